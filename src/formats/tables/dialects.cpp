// The tables of other tools. Each is told as columns.csv would tell it: column, means, unit, value
// and a note for the user. Columns that share a line have semicolons between them.
#include <algorithm>
#include <array>

#include "formats/tables/guide.hpp"

namespace ucsolve {
namespace {

constexpr std::string_view genx_resources = R"(
Existing_Cap_MW=0,ignore,,,they have no existing capacity
STOR=1|2,storage
HYDRO=1,?,,,"they are reservoirs, which need a table of storage and one of inflow"
FLEX=1|2;DR=1|2,?,,,the model cannot hold loads that are put off
THERM=1|2,units
VRE=1;DISP=1;NDISP=1;MUST_RUN=1,renewables
NDISP=1;MUST_RUN=1,must_run,,1
Resource,name
Existing_Cap_MW,total_mw,MW
Existing_Cap_MWh,max_level_mwh,MWh
Existing_Charge_Cap_MW,max_charge_mw,MW
Cap_size,max_mw,MW
Min_Power,min_mw,share of capacity
Ramp_Up_Percentage,ramp_up_mw_per_h,share of capacity per h
Ramp_Dn_Percentage,ramp_down_mw_per_h,share of capacity per h
Up_Time,min_up_h,h
Down_Time,min_down_h,h
Var_OM_Cost_per_MWh,vom discharge_cost_per_mwh,$/MWh
Var_OM_Cost_per_MWh_In,charge_cost_per_mwh,$/MWh
Eff_Up,charge_efficiency,share
Eff_Down,discharge_efficiency,share
Self_Disch,loss_per_h,share
Ratio_power_to_energy,power_to_energy
Zone,bus
R_ID;region;cluster;voltage_level;Model;Commit;New_Build;Can_Retire;CapRes*;RPS;CES;ESR*,ignore
THERM;DISP;NDISP;VRE;MUST_RUN;STOR;DR;FLEX;HYDRO;HEAT;NACC*;TRADER;LDS;Num_VRE_Bins,ignore
Min_Cap*;Max_Cap*;Min_Charge_Cap*;Max_Charge_Cap*;Min_Share*;Max_Share*;M*_Duration,ignore
unmodified_*;*_iqr;*_std;*capex*;*_miles;MinCapTag*;MaxCapTag*;Max_DSM_delay;Reg_*;Rsv_*,ignore
)";

constexpr std::string_view genx_demand = R"(
Load_MW_z*;Demand_MW_z*,load_mw,MW
Time_Index,time
Voll;Demand_Segment;Cost_of_Demand_Curtailment*;Max_Demand_Curtailment;$/MWh,ignore
Rep_Periods;Subperiods;Timesteps_per*;Hours_per_period;Sub_Weights,ignore
,load,,,all of its load must be served and its representative periods follow one another
)";

constexpr std::string_view dispa_set_units = R"(
Technology=PHOT|WTON|WTOF|HROR|WAVE,renewables
Technology=BATS|HPHS|CAES,storage
Technology=HDAM|SCSP,?,,,"they are reservoirs, which need a table of storage and one of inflow"
Technology=BEVS|P2GS|P2HT|HOBO|THMS|ABHP|ASHP|GSHP|HYHP|WSHP|REHE,?,,,they serve another sector
PowerCapacity,max_mw max_discharge_mw,MW
PartLoadMin,min_mw,share of capacity
RampUpRate,ramp_up_mw_per_h,share of capacity per min
RampDownRate,ramp_down_mw_per_h,share of capacity per min
MinUpTime,min_up_h,h
MinDownTime,min_down_h,h
StartUpCost_pu,startup_cost,$ per MW of capacity
NoLoadCost_pu,cost_constant,$/h per MW of capacity
Efficiency,efficiency discharge_efficiency,share
STOCapacity,max_level_mwh,MWh
STOMaxChargingPower,max_charge_mw,MW
STOChargingEfficiency,charge_efficiency,share
Zone,bus
Zone_*;MinEfficiency;Water*;COP;coef_COP*;Tnominal,ignore
)";

constexpr std::string_view matpower_gen = R"(
status,in_service
Pmax,max_mw,MW
Pmin,min_mw,MW
Pg;Qg;Qmax;Qmin;Vg;mBase;Pc1;Pc2;Qc1m*;Qc2m*;ramp_agc;ramp_q;apf;mu_*,ignore
)";

constexpr std::string_view matpower_gencost = R"(
model=1,?,,,"their costs are points, which need the headers mw_1, cost_1, mw_2 and so on"
startup,startup_cost,$
shutdown,shutdown_cost,$
model;n;ncost,ignore
)";

constexpr std::string_view matpower_branch = R"(
rateA;rate_a,limit_mw,MW
rateA=0;rate_a=0,limit_mw,,none
ratio;tap,tap_ratio
angle;shift,phase_shift_deg,degrees
status,in_service
rateB;rateC;rate_b;rate_c;angmin;angmax;mu_*;PF;QF;PT;QT,ignore
)";

constexpr std::string_view matpower_bus = R"(
type=4;bus_type=4,ignore,,,they are isolated
type=3;bus_type=3,reference,,1
type;bus_type;Qd;Bs;Vm;Va;Vmax;Vmin;lam_*;mu_*,ignore
)";

constexpr std::string_view pypsa_generators = R"(
p_nom,max_mw,MW
p_min_pu,min_mw,share of capacity
ramp_limit_up,ramp_up_mw_per_h,share of capacity per period
ramp_limit_down,ramp_down_mw_per_h,share of capacity per period
ramp_limit_start_up,startup_limit_mw,share of capacity
ramp_limit_shut_down,shutdown_limit_mw,share of capacity
min_up_time,min_up_h,periods
min_down_time,min_down_h,periods
stand_by_cost,cost_constant,$/h
marginal_cost,cost_linear,$/MWh
marginal_cost_quadratic,cost_quadratic
efficiency;control;p_nom_opt,ignore
)";

constexpr std::string_view pypsa_links = R"(
p_nom,max_mw,MW
p_min_pu,min_mw,share of capacity
)";

constexpr std::string_view rts_gen = R"(
Unit Type=STORAGE,storage
GEN UID,name
PMax MW,max_mw max_discharge_mw,MW
Storage Roundtrip Efficiency,round_trip_efficiency,%
MW Inj;Gen ID,ignore
Pump Load MW,max_charge_mw,MW
)";

constexpr std::string_view rts_storage = R"(
position=tail,ignore
GEN UID,name
Storage;position;Start Energy;Inflow Limit GWh;Rating MVA,ignore
)";

constexpr std::string_view rts_reserves = R"(
Eligible Device Categories,ignore
)";

// clang-format off
constexpr std::array dialects = std::to_array<Dialect>({
    {"GenX", "units", "resource existingcapmw", genx_resources, "region Resource cluster"},
    {"GenX", "renewables", "resource existingcapmw", genx_resources, "region Resource cluster"},
    {"GenX", "storage", "resource existingcapmw", genx_resources, "region Resource cluster"},
    {"GenX", "load", "timeindex loadmwz1|demandmwz1", genx_demand, ""},
    {"GenX", "fuels", "timeindex none", "Time_Index=0,ignore\n*,fuels,$/MMBtu", ""},
    {"Dispa-SET", "units", "powercapacity partloadmin", dispa_set_units, ""},
    {"MATPOWER", "units", "pg pmax mbase", matpower_gen, ""},
    {"MATPOWER", "units", "model startup n|ncost", matpower_gencost, ""},
    {"MATPOWER", "lines", "ratea", matpower_branch, ""},
    {"MATPOWER", "buses", "busi pd", matpower_bus, ""},
    {"PyPSA", "units", "pnom pminpu", pypsa_generators, ""},
    {"PyPSA", "links", "bus0 bus1 pnom", pypsa_links, ""},
    {"RTS-GMLC", "units", "genuid unittype pmaxmw hravg0", rts_gen, ""},
    {"RTS-GMLC", "storage", "genuid maxvolumegwh position", rts_storage, ""},
    {"RTS-GMLC", "reserves", "reserveproduct eligibledevicesubcategories", rts_reserves, ""},
    {"RTS-GMLC", "links", "controlmode meteredend mwload", "MW Load,limit_mw,MW\n*,ignore", ""},
    {"RTS-GMLC", "series", "simulation scalingfactor datafile", ",ignore", ""}});
// clang-format on

}  // namespace

const Dialect* dialect_of(std::string_view role, const std::vector<std::string>& header) {
  std::vector<std::string> names(header.size());
  std::transform(header.begin(), header.end(), names.begin(), folded);
  const auto is_there = [&](const std::string& choices) {
    const std::vector<std::string> each = split_at(choices, "|");
    return std::find_first_of(names.begin(), names.end(), each.begin(), each.end()) != names.end();
  };
  const auto* const found = std::find_if(dialects.begin(), dialects.end(), [&](const Dialect& d) {
    const std::vector<std::string> needed = split_at(d.signature);
    return d.role == role && std::all_of(needed.begin(), needed.end(), is_there);
  });
  return found == dialects.end() ? nullptr : found;
}

}  // namespace ucsolve
