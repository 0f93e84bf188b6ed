"""Links, hydro, reserves, limits and scenarios in the package."""

import json
import math

import numpy as np
import pandas as pd
import pytest

import ucsolve

pytestmark = pytest.mark.filterwarnings("error::ucsolve.CaseWarning")
TIMES = pd.date_range("2030-01-05", periods=3, freq="h")


def written(tmp_path, case, **keys):
    file = tmp_path / "result.json"
    file.write_text(json.dumps({"format": "ucsolve-result", "version": 2, **keys}))
    return ucsolve.read_result(file, case)


def dispatch(coal, gas):
    on = {"coal": [1, 1, 1], "gas": [0, 1, 0]}
    return {name: {"on": on[name], "power": mw} for name, mw in (("coal", coal), ("gas", gas))}


@pytest.mark.parametrize(
    "keys",
    [
        {"ramp_up_mw_per_h": np.array([50, math.inf, 60])},
        {"shutdown_cost": pd.Series([1, 2, 3], TIMES)},
        {"startup_cost": [1, 2, 3]},
        {"startup_cost": [{"after_h": 0, "cost": (1, 2, 3)}]},
        {"startup_cost": [{"after_h": 0, "cost": 1, "fuel": 2}]},
        {"startup_curve_mw": np.array([5.0])},
    ],
)
def test_a_later_form_of_a_key_needs_no_version(small, keys, tmp_path):
    small.unit("gas").update(keys)
    small.write(tmp_path / "case.json")
    copy = ucsolve.read_case(tmp_path / "case.json")
    assert copy["version"] == 2 and keys.keys() <= copy.unit("gas").keys()


def test_a_renewable_may_take_power(small, tmp_path):
    small.renewables = [{"name": "export", "min_mw": np.array([0, -5, 0]), "max_mw": 0}]
    small.write(tmp_path / "case.json")
    assert ucsolve.read_case(tmp_path / "case.json").renewables[0]["min_mw"] == [0, -5, 0]


def test_a_limits_blocks_have_times_of_their_own(small):
    term = {"unit": "gas", "quantity": "energy", "weight": pd.Series([1, 2, 3], TIMES)}
    budget = pd.Series([90, math.inf], TIMES[::2])
    small.limits = [{"name": "gas", "over": 2, "max": budget, "terms": [term]}]
    small.scenarios = [{"name": "dry", "limits": {"gas": {"max": budget / 2}}}]
    assert small.start_time == "2030-01-05T00:00:00"
    assert small.scenario("dry").limits[0]["max"] == [45, None]


@pytest.fixture
def system(small, tmp_path):
    del small.load_mw
    small.buses = [{"name": "a", "load_mw": [70, 130, 80]}, {"name": "b", "load_mw": 9}]
    for unit in small.units:
        unit["bus"] = "a"
    small.unit("gas")["reserve_offers"] = {"raise": {"offline_mw": 5}}
    small.surplus_cost_per_mwh = 1
    small.links = [{"name": "cable", "from": "a", "to": "b", "max_mw": 20}]
    small.reserves = [{"name": "raise", "mw": 2}, {"name": "lower", "mw": 3, "direction": "down"}]
    lake = {"name": "lake", "bus": "b", "max_level_mwh": 9, "initial_level_mwh": 5, "inflow_mw": 4}
    rates = {"max_charge_mw": 0, "max_discharge_mw": 5, "reserve_offers": {"raise": {}}}
    small.storage = [lake | rates]
    term = {"unit": "coal", "quantity": "energy"}
    small.limits = [{"name": "coal", "over": 2, "max": 180, "terms": [term]}]
    units = dispatch([80, 100, 90], [0, 40, 0])
    units["coal"]["reserves"] = {"lower": [3, 3, 3]}
    units["gas"] |= {"reserve": [0, 1, 0], "reserves": {"raise": [2, 1, 0]}}
    idle = {"charge": [0] * 3, "discharge": [0] * 3, "level": [5] * 3, "spill": [4] * 3}
    return written(
        tmp_path,
        small,
        units=units,
        storage={"lake": idle | {"reserves": {"raise": [0, 1, 2]}}},
        links={"cable": {"flow": [10] * 3}},
        surplus={"b": [1] * 3},
        limits={"coal": {"value": [180, 90], "price": [30, 0]}},
        prices={"a": [20, 50, 20]},
    )


def test_each_new_part_of_a_result_is_a_frame(small, system):
    def columns(*which):
        return system.frame(*which).to_dict("list")

    assert ucsolve.check(small, system).cost == 270 * 20 + 40 * 50 + 100 + 3
    assert ucsolve.check(small, system)
    assert columns("links") == {"cable": [10] * 3}
    assert columns("surplus") == {"b": [1] * 3}
    assert columns("spill") == {"lake": [4] * 3}
    assert columns("reserves") == {"raise": [2] * 3, "lower": [3] * 3}
    assert columns("reserve") == {"coal": [0] * 3, "gas": [0, 1, 0]}
    assert columns("reserve", "raise") == {"coal": [0] * 3, "gas": [2, 1, 0]}
    assert columns("storage_reserve") == {"lake": [0, 1, 2]}
    assert columns("storage_reserve", "lower") == {"lake": [0] * 3}
    assert system.frame("limits")["coal"].dropna().to_dict() == {1: 180, 3: 90}
    assert system.frame("limit_prices")["coal"].ffill().tolist() == [30, 30, 0]
    with pytest.raises(ValueError, match="no reserve 'fast'"):
        system.frame("reserve", "fast")
    with pytest.raises(ValueError, match="power is not"):
        system.frame("power", "raise")


def test_surplus_and_limits_are_drawn(system):
    from matplotlib.figure import Figure

    layers = system.plot(ax=Figure().subplots()).collections
    assert "surplus" in [layer.get_label() for layer in layers]
    line = system.plot("limit_prices", Figure().subplots()).lines[0]
    assert list(line.get_ydata()) == [30, 30, 0, 0]


def test_the_only_reserve_gets_all_that_is_held(small):
    small.reserve_mw = 5
    result = ucsolve.solve(small, threads=1)
    assert (result.array("reserve", "spinning") == result.reserve).all()
    assert (result.array("reserves") >= 5).all()
    assert result.scenarios == {} and result.probability == 1


def test_scenarios_come_from_arrays_and_frames(small):
    small.renewables = [{"name": "wind", "max_mw": 0}]
    wind = pd.DataFrame({"calm": [0, 1, 2], "gusty": [7, 8, 9]}, TIMES)
    small.scenarios = ucsolve.scenarios_from(
        load_mw=np.array([[80, 81], [140, 141], [90, 91]]),
        renewables={"wind": {"max_mw": wind, "min_mw": wind[["gusty", "calm"]] / 2}},
        probability=pd.Series({"gusty": 0.25, "calm": 0.75}),
    )
    assert [entry["probability"] for entry in small.scenarios] == [0.75, 0.25]
    gusty = small.scenario("gusty")
    assert gusty.load_mw == [81, 141, 91] and gusty.start_time == "2030-01-05T00:00:00"
    assert gusty.renewables[0]["min_mw"] == [3.5, 4, 4.5]
    assert [entry["name"] for entry in ucsolve.scenarios_from(load_mw=[[1, 2]])] == ["s1", "s2"]
    with pytest.raises(KeyError, match="no scenario 'wet'"):
        small.scenario("wet")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "at least one series"),
        ({"load_mw": [1, 2, 3]}, "load_mw must be a table"),
        ({"load_mw": np.ones((2, 3)), "names": "ab"}, "transpose it"),
        ({"load_mw": np.ones((2, 3))}, 'scenario "s1": load_mw has 2 values, but periods is 3'),
        ({"load_mw": pd.DataFrame({"a": [1] * 3}), "names": "ab"}, "load_mw lacks 'b'"),
        ({"load_mw": np.ones((3, 2)), "probability": [1]}, "one value for each of 2"),
        ({"load_mw": np.ones((3, 2)), "probability": [0.5, 0.6]}, "adds up to 1.1"),
        ({"load_mw": np.full((3, 2), np.nan)}, 'load_mw in period 1 is "NaN"'),
    ],
)
def test_bad_scenarios_are_refused(small, keys, message):
    with pytest.raises(ucsolve.InputError, match=message):
        ucsolve.Case(small, scenarios=ucsolve.scenarios_from(**keys)).describe()


def test_each_scenario_is_a_result(small, tmp_path):
    small.shortage_cost_per_mwh = 1000
    small.scenarios = [{"name": "usual"}, {"name": "high", "load_mw": [80, 161, 90]}]
    high = {"units": dispatch([80, 100, 90], [0, 60, 0]), "shortage": {"system": [0, 1, 0]}}
    result = written(
        tmp_path,
        small,
        cost=8500,
        mean_plan_cost=None,
        units=high["units"],
        scenarios={"usual": {"units": dispatch([80, 100, 90], [0, 40, 0]), "cost": 7500}}
        | {"high": high | {"cost": 9500}},
    )
    assert ucsolve.check(small, result) and result.mean_plan_cost == math.inf
    assert result.on.shape == (3, 2) and result.power.shape == (2, 3, 2)
    assert result.frame("shortage")["system"].groupby("scenario").sum()["high"] == 1
    assert result.frame().loc["usual"].equals(result.scenarios["usual"].frame())
    own = result.scenarios["high"]
    assert (own.cost, own.probability) == (9500, 0.5) and "9,500.00" in str(own)
    assert ucsolve.check(small.scenario("high"), own)
    assert not ucsolve.check(small.scenario("usual"), own)
    with pytest.raises(ValueError, match="Plot one scenario"):
        result.plot()


def test_frames_of_links_and_limits_name_plain_entries(small, system):
    small.unit("gas")["count"] = 2
    small.renewables = [{"name": "wind", "bus": "b", "max_mw": 3}]
    small.lines = [{"name": "ac", "from": "a", "to": "b", "reactance_pu": 0.1}]
    small.links = pd.DataFrame({"from": ["a"], "to": ["b"], "max_mw": [7]}, index=["dc"])
    small.limits = pd.DataFrame(
        [
            {"name": "starts", "unit": "gas", "quantity": "starts", "max": 1, "over": "horizon"},
            {"name": "cut", "line": "ac", "link": "dc", "max": 12},
            {
                "name": "green",
                "renewable": "wind",
                "storage": "lake",
                "quantity": "power",
                "min": 1,
            },
        ]
    )
    case = ucsolve.Case(small, scenarios=[{"name": "only"}]).scenario("only")
    assert [len(limit["terms"]) for limit in case.limits] == [2, 2, 2]
    assert case.limits[0]["terms"][1] == {"unit": "gas-2", "quantity": "starts"}
    assert case.unit("gas-1")["max_mw"] == 60 and "fuel" not in case.unit("gas-1")
    assert case.links[0]["max_mw"] == 7


def test_a_frame_may_have_scenarios_in_its_index(small):
    index = pd.MultiIndex.from_product([["low", "high"], TIMES], names=["scenario", "time"])
    small.load_mw = pd.DataFrame({"load_mw": [80, 90, 70, 85, 140, 75]}, index)
    assert small.scenario("high").load_mw == [85, 140, 75]


def test_scenarios_are_solved(small):
    small.scenarios = ucsolve.scenarios_from(load_mw=[[80, 80], [95, 140], [90, 90]])
    result = ucsolve.solve(small, gap=0, threads=1, prices=True)
    assert result.on[:, 1].tolist() == [False, True, False]
    assert result.power[:, 1].tolist() == [[85, 10], [100, 40]]
    assert result.frame("prices").loc[("s2", 2), "system"] == 50
    assert ucsolve.solve(small, gap=0, threads=1, start=result).cost == result.cost == 6600
