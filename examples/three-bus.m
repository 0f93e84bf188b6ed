function mpc = three_bus
% A cheap plant in the north, and two towns with dearer ones.
mpc.version = '2';
mpc.baseMVA = 100;

% bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
  1  3    0  0  0  0  1  1  0  220  1  1.1  0.9;
  2  2  120  0  0  0  1  1  0  220  1  1.1  0.9;
  3  2  180  0  0  0  1  1  0  220  1  1.1  0.9;
];

% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
  1  0  0  0  0  1  100  1  400  80;
  2  0  0  0  0  1  100  1  120  30;
  3  0  0  0  0  1  100  1  100  10;
];

% from to r x b rateA rateB rateC ratio angle status angmin angmax
mpc.branch = [
  1  2  0  0.10  0  150  150  200  0  0  1  -360  360;
  1  3  0  0.10  0  130  130  200  0  0  1  -360  360;
  2  3  0  0.05  0  100  100  120  0  0  1  -360  360;
];

% model start stop n $/MWh $/h
mpc.gencost = [
  2  2000  0  2  18  300;
  2   600  0  2  35  200;
  2   100  0  2  60   50;
];
