import html
import json
import pickle
import subprocess
import sys

import matplotlib
import pandas as pd
import pytest

import ucsolve

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("error::ucsolve.CaseWarning")

HOURLY_COST = 20 * 270 + 50 * 40 + 100
HALF_HOURLY_COST = (20 * 270 + 50 * 40) / 2 + 100
TIMES = pd.date_range("2030-01-05 23:00", periods=3, freq="30min", name="when")


def cost(case):
    return ucsolve.solve(case, gap=0, threads=1).cost


@pytest.fixture
def units():
    """Those of `small`."""
    columns = {"min_mw": [40, 10], "max_mw": [100, 60], "cost_linear": [20, 50]}
    columns |= {"startup_cost": [None, 100], "initial_h": [None, -4]}
    return pd.DataFrame(columns, index=["coal", "gas"])


@pytest.fixture
def load():
    return pd.Series([80, 140, 90], index=TIMES)


@pytest.fixture
def timed(small, load):
    return ucsolve.Case(units=small["units"], load_mw=load)


def test_periods_are_inferred(small):
    del small["periods"]
    assert (small.periods, small["period_minutes"], cost(small)) == (3, 60, HOURLY_COST)
    small["buses"] = [{"name": "a", "load_mw": small.pop("load_mw")}]
    assert small["periods"] == 3


@pytest.mark.parametrize(
    "index",
    [
        TIMES,
        TIMES.to_period("30min"),
        TIMES.astype(str),
        pd.date_range("2030-03-31 01:30", periods=3, freq="30min", tz="Europe/Berlin"),
        TIMES - TIMES[0],
        ["8:00", "8:30", "9:00"],
    ],
)
def test_an_index_of_times_sets_the_length_of_a_period(timed, units, index):
    timed["load_mw"].index = index
    assert cost(timed) == HALF_HOURLY_COST
    assert (
        cost(ucsolve.Case(units=units, load=timed["load_mw"].to_frame("load_mw")))
        == HALF_HOURLY_COST
    )


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_times_come_back(timed, zone, tmp_path):
    index = pd.date_range("2030-03-31 01:30", periods=3, freq="30min", tz=zone)
    timed["load_mw"].index = index
    for result in (ucsolve.solve(timed), ucsolve.roll(timed, 1, 0.5)):
        pd.testing.assert_index_equal(pickle.loads(pickle.dumps(result)).frame().index, index)
    timed.write(tmp_path / "case.json")
    assert list(ucsolve.solve(tmp_path / "case.json").frame("on").index) == list(index)


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (
            TIMES + pd.Timedelta(days=1),
            "start_time is 2030-01-05T23:00:00 by the index of load_mw, but 2030-01-06",
        ),
        (TIMES.tz_localize("UTC"), "start_time is"),
        (pd.date_range(TIMES[0], periods=3, freq="h"), 'but 60 by the index of max_mw of "wind"'),
        (TIMES[::-1], "must rise evenly"),
        (pd.DatetimeIndex([*TIMES[:2], TIMES[2] + pd.Timedelta(hours=1)]), "90 minutes, not 30"),
        (["05/01/2030 23:00", "05/01/2030 23:30", "06/01/2030 00:00"], "pandas.to_datetime"),
    ],
)
def test_times_must_agree(timed, index, message):
    timed.renewables = [{"name": "wind", "max_mw": pd.Series([1, 2, 3], index=index)}]
    with pytest.raises(ucsolve.InputError, match=message):
        ucsolve.solve(timed)
    assert repr(timed).startswith("<Case")


def test_a_stated_period_must_agree_with_the_index(timed):
    assert cost(ucsolve.Case(timed, period_minutes=30, start_time=TIMES[0])) == HALF_HOURLY_COST
    with pytest.raises(ucsolve.InputError, match="period_minutes is 60 by its key, but 30"):
        cost(ucsolve.Case(timed, period_minutes=60))


def test_frames_are_read_as_tables(units, load):
    case = ucsolve.Case(units=units, load_mw=load)
    assert cost(case) == HALF_HOURLY_COST
    assert (
        cost(ucsolve.Case(units=units.rename_axis("name").reset_index(), load=load))
        == HALF_HOURLY_COST
    )
    assert (
        cost(
            ucsolve.Case(units=units.rename(columns={"max_mw": "Pmax (MW)"}), load_mw=[80, 140, 90])
        )
        == HOURLY_COST
    )
    case.units.loc["coal", "max_mw"] = 140
    assert cost(case) == 20 * 310 / 2
    case.unit("coal")["cost"] = {"linear": 10}
    assert cost(case) == 10 * 310 / 2


def test_frames_mix_with_lists(timed, units, load):
    wind = pd.DataFrame({"wind": [0, 40, 0]}, index=TIMES)
    assert cost(ucsolve.Case(timed, renewables=wind)) == 20 * 270 / 2
    with pytest.raises(ucsolve.InputError):
        cost(ucsolve.Case(timed, renewables=wind.shift(freq="1D")))
    case = ucsolve.Case(units=units.assign(reserves=[[], ["spinning"]]), load_mw=load, reserve_mw=5)
    assert cost(case) == HALF_HOURLY_COST + 2 * 10 * (50 - 20) / 2
    buses = [{"name": "north"}, {"name": "south", "load_mw": load}]
    lines = pd.DataFrame(
        {"name": ["tie"], "from": "north", "to": "south", "reactance_pu": 0.1, "limit_mw": 90}
    )
    grid = ucsolve.Case(units=units.assign(bus=["north", "south"]), buses=buses, lines=lines)
    assert cost(grid) == HALF_HOURLY_COST + 10 * (50 - 20) / 2


def test_a_frame_of_entries_goes_back(small):
    frame = pd.DataFrame(small["units"]).set_index("name")
    frame.loc["coal", "max_mw"] = 140
    small.units = frame
    assert cost(small) == 20 * 310


def test_a_fault_names_the_frame_and_its_row(units, load):
    units.loc["gas", "min_mw"] = 70
    with pytest.raises(ucsolve.InputError, match=r'^case\["units"\], row 2 \(gas\): min_mw 70'):
        cost(ucsolve.Case(units=units, load_mw=load))


def test_no_edit_does_nothing_in_silence(small, tmp_path):
    small.load_mw = [80, 100, 90]
    assert small["load_mw"] == small.load_mw and cost(small) == 20 * 270
    with pytest.warns(ucsolve.CaseWarning, match="lod_mw is not a key"):
        small.lod_mw = [1, 2, 3]
    small["reserv_mw"] = 5
    for use in (cost, ucsolve.bound, lambda case: case.write(tmp_path / "case.json")):
        with pytest.warns(ucsolve.CaseWarning, match="the nearest is reserve_mw") as warned:
            use(small)
        assert warned[0].filename == __file__
    with pytest.raises(AttributeError):
        ucsolve.read_case(tmp_path / "case.json").unit("coal").max_mw = 5


def test_a_limit_that_was_never_given_follows_the_maximum(tmp_path):
    (tmp_path / "load.csv").write_text("hour,load\n1,300\n2,300\n")
    (tmp_path / "units.csv").write_text(
        "name,min_mw,max_mw,cost_linear,initial_state,initial_h\n"
        "Alder,20,200,20,off,5\nBirch,10,300,50,off,5\n"
    )
    case = ucsolve.read_case(tmp_path).copy()
    case.unit("Alder").update(max_mw=300, cost={"linear": 20})
    assert (case.unit("Alder")["startup_limit_mw"], cost(case)) == (300, 12_000)
    assert "startup_limit_mw" not in json.dumps(case)


def test_reprs_are_short(timed, units):
    assert repr(timed) == "<Case: 3 periods of 30 min from 2030-01-05T23:00:00, units (2)>"
    assert repr(ucsolve.Case(name="a", units=units)) == "<Case 'a': units (2 x 5 frame)>"
    result = ucsolve.solve(timed, gap=0)
    assert repr(result) == "<Result optimal, cost 3,800.00, bound 3,800.00, gap 0.0000%>"


def test_the_plot_stacks_kinds_over_clock_times(timed):
    timed.unit("coal").update(kind="$solid$ fuel", count=2, min_mw=20, max_mw=50)
    result = ucsolve.solve(timed, prices=True)
    ax = result.plot()
    ax.figure.canvas.draw()
    assert [layer.get_label() for layer in ax.collections] == ["$solid$ fuel", "gas"]
    assert ax.collections[0].get_paths()[0].vertices[:, 1].max() == 100
    assert "23:30" in [label.get_text() for label in ax.get_xticklabels()]
    assert list(result.plot("prices").lines[0].get_ydata()) == pytest.approx([20, 50, 20, 20])


def test_a_notebook_shows_the_report_apart(small):
    small["name"] = '"></iframe><script>alert(1)</script>'
    page = ucsolve.solve(small)._repr_html_()
    assert page.startswith('<iframe sandbox=""') and page.count("<") == 2
    assert "<h2>Dispatch</h2>" in html.unescape(page) and "<script" not in html.unescape(page)


def test_a_plain_case_needs_no_extras(root):
    script = """
import sys, ucsolve
repr(ucsolve.solve(ucsolve.read_case(sys.argv[1]), gap=0.05, threads=1))
assert not {"pandas", "matplotlib"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script, root / "examples/island.json"], check=True)


def test_the_reader_s_question_is_asked_and_answered(units, load):
    shares = units.drop(columns="min_mw").assign(Pmin=[0.4, 0.2], kind=["solid", "gas"])
    case = ucsolve.Case(units=shares, load_mw=load)
    with pytest.raises(ucsolve.InputError, match="units.csv,Pmin,min_mw,share of capacity"):
        cost(case)
    case.columns = ["units.csv,Pmin,min_mw,share of capacity"]
    assert (case.unit("gas")["min_mw"], case.unit("coal")["kind"]) == (12, "solid")
    assert (case.start_time, cost(case)) == (TIMES[0].isoformat(), HALF_HOURLY_COST)
