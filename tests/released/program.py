"""A program written against commit 690ff78, which uses all that its package made public.

It must run as it stands, in an empty folder. Its argument is the folder of examples.
"""

import math
import signal
import sys
import warnings
from pathlib import Path

import ucsolve
from ucsolve.batch import Outcome, run_batch

# Coal gives 80, 100 and 90 MW at 20 $/MWh; gas starts for 100 $ and gives 40 MW at 50 $/MWh.
OPTIMUM = 7500
SERIES = "on power reserve renewables flexible_loads charge discharge level shortage flows prices"
OPTIONS = {
    "gap": 0,
    "time_limit": 600,
    "threads": 1,
    "formulation": "f1-x",
    "engine": "highs",
    "cuts": "pool",
    "bare_engine": True,
    "prices": True,
    "stop": lambda: False,
}


def near(value, wanted):
    return math.isclose(value, wanted, abs_tol=1e-3)


def small_case():
    coal = {"name": "coal", "min_mw": 40, "max_mw": 100, "cost": {"linear": 20}, "initial": "free"}
    gas = {"name": "gas", "min_mw": 10, "max_mw": 60, "cost": {"linear": 50}, "startup_cost": 100}
    gas["initial"] = {"on": False, "hours": 4}
    return ucsolve.Case(name="small", periods=3, load_mw=[80, 140, 90], units=[coal, gas])


def cases(examples):
    case = small_case()
    assert isinstance(case, dict) and "small" in case.describe()
    other = case.copy()
    other.unit("gas")["startup_cost"] = 0
    assert near(ucsolve.solve(other).cost, OPTIMUM - 100)
    for path in ("case.json", "tables/", "case.xlsx"):
        case.write(path)
        again = ucsolve.read_case(path)
        assert again["load_mw"] == [80, 140, 90] and near(ucsolve.solve(again).cost, OPTIMUM)
        assert again.unit("coal")["cost"]["points"][-1] == [100, 2000]
    case.export("model.mps")
    case.export("model.lp", "f1-x", user_cuts=True)
    assert "Minimize" in Path("model.lp").read_text()
    grid = ucsolve.read_case(
        examples / "three-bus.m",
        load_profile=examples / "three-bus-load.csv",
        unit_table=examples / "three-bus-units.csv",
        all_outages=True,
    )
    assert len(grid["outages"]) == len(grid["buses"]) == 3


def results():
    case, seen = small_case(), []
    start = ucsolve.solve(case, prices="hull")
    result = ucsolve.solve(case, start=start, on_progress=seen.append, **OPTIONS)
    assert isinstance(result, ucsolve.Result) and "optimal" in str(result) + repr(result)
    assert (result.status, result.stopped_by, result.periods_done) == ("optimal", "gap", 3)
    assert near(result.cost, OPTIMUM) and near(result.bound, OPTIMUM) and near(result.gap, 0)
    assert result.seconds >= 0 and result.diagnosis == [] and result.data["cost"] == result.cost
    last = seen[-1]
    assert last == ucsolve.Progress(last.seconds, last.cost, last.bound, last.gap)
    assert result.names() == ["coal", "gas"] and result.on[:, 1].tolist() == [False, True, False]
    assert near(result.power[1, 1], 40) and near(result.prices[1, 0], 50)
    assert result.reserve.shape == (3, 2) and near(result.frame().loc[2, "gas"], 40)
    for series in [*SERIES.split(), "reserve_prices"]:
        assert result.array(series).shape == (3, len(result.names(series)))
        assert list(result.frame(series).index) == [1, 2, 3]
    result.write("result.json")
    result.write_tables("results")
    result.write_report("report.html")
    assert ucsolve.read_result("result.json", case).cost == result.cost
    verdict = ucsolve.check(case, "result.json")
    assert verdict and verdict.violations == [] and near(verdict.cost, OPTIMUM)
    result.data["units"]["gas"]["power"][1] = 0
    assert not ucsolve.check(case, result) and not ucsolve.Verdict(["broken"], 0)
    assert ucsolve.bound(case, "tight", threads=1) <= ucsolve.bound(case) + 1e-3 <= OPTIMUM + 2e-3


def rolling():
    seen = []
    result = ucsolve.roll(
        small_case(), 2, 1, journal="journal", start=None, on_window=seen.append, **OPTIONS
    )
    assert result.status == "feasible" and near(result.cost, OPTIMUM)
    first = seen[0]
    assert (first.first_period, first.last_period, first.resumed) == (1, 2, False)
    assert first == ucsolve.Window(1, 2, first.status, first.gap, first.seconds, False)


def failures():
    reason = ucsolve.solve(ucsolve.Case(small_case(), load_mw=[80, 500, 90])).diagnosis[0]
    assert reason == ucsolve.Reason("load", reason.where, 2, reason.mw, reason.text)
    try:
        ucsolve.solve(ucsolve.Case(small_case(), periods=4))
        raise AssertionError("a bad case was solved")
    except ucsolve.InputError as error:
        assert isinstance(error, ValueError) and "load_mw" in str(error)
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        ucsolve.solve(ucsolve.Case(small_case(), colour="red"))
    assert issubclass(found[0].category, ucsolve.CaseWarning)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        ucsolve.solve(small_case(), stop=lambda: signal.raise_signal(signal.SIGINT))
        raise AssertionError("Ctrl-C was not heard")
    except ucsolve.Interrupted as error:
        assert isinstance(error, KeyboardInterrupt) and isinstance(error.result, ucsolve.Result)


def inequalities():
    unit = ucsolve.UnitLimits(8, 80, 10, 10, 15, 15, 5)
    cut = ucsolve.separate_cuts(unit, [0, 40, 40], [0, 0.5, 0.5], tolerance=1e-6)[0]
    assert cut == ucsolve.Cut("prop1", False, 1, {1: 1}, {0: 65, 1: 15}, 32.5)


def batches():
    (done,) = run_batch(
        {"day": small_case()},
        "batch",
        scheduler=None,
        workers=1,
        gap=0,
        time_limit=600,
        threads=1,
        formulation="auto",
        prices=True,
        window_h=3,
        step_h=3,
        progress=False,
    )
    assert near(done.cost, OPTIMUM) and Path("batch/summary.csv").exists()
    assert done == Outcome(
        "day", "feasible", done.cost, done.bound, done.gap, done.seconds, "day.result.json", ""
    )


if __name__ == "__main__":
    assert ucsolve.__version__[0].isdigit()
    cases(Path(sys.argv[1]))
    results()
    rolling()
    failures()
    inequalities()
    batches()
    print("done")
