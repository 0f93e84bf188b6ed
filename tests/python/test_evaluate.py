import json
import subprocess
import sys

import pytest

import ucsolve
from ucsolve.batch import evaluate_batch


@pytest.fixture
def days(small):
    """The plan for `small` has gas on in period 2 alone."""
    case = small.copy()
    case["shortage_cost_per_mwh"] = 1000
    case["scenarios"] = [
        {"name": "usual", "probability": 0.5},
        {"name": "late", "probability": 0.2, "load_mw": [80, 140, 110]},
        {"name": "mild", "probability": 0.3, "load_mw": [80, 90, 90]},
        {"name": "never", "probability": 0, "load_mw": [80, 100, 90]},
    ]
    return case


COSTS = {"usual": 7500, "late": 17700, "mild": 5600, "never": 5800}


def costs(result):
    return {name: round(own.cost, 3) for name, own in result.scenarios.items()}


def test_a_plan_is_tried_in_each_scenario(small, days, tmp_path):
    plan = ucsolve.solve(small)
    plan.write(tmp_path / "plan.json")
    days["units"].reverse()
    for given in (plan, tmp_path / "plan.json"):
        result = ucsolve.evaluate(days, given, gap=0, threads=1)
        assert costs(result) == COSTS and result.cost == pytest.approx(8970)
    assert ucsolve.check(days, result)
    assert ucsolve.evaluate(small, result).cost == pytest.approx(plan.cost)
    days["units"][0]["name"] = "oil"
    with pytest.raises(ucsolve.InputError, match="lacks the case's unit oil"):
        ucsolve.evaluate(days, plan)


def test_solve_compares_on_request(days):
    data = ucsolve.solve(days, gap=0, threads=1, compare=True).data
    assert data["foresight_cost"] < data["cost"] < data["mean_plan_cost"]


def test_a_batch_gives_the_same_result_and_keeps_its_parts(small, days, tmp_path):
    plan = ucsolve.solve(small)
    days["units"][1]["fast_start"] = True
    alone = ucsolve.evaluate(days, plan, gap=0, threads=1, prices=True)
    options = {"gap": 0, "prices": True, "progress": False}
    spread = evaluate_batch(days, plan, tmp_path, workers=1, **options)
    assert ucsolve.check(days, spread) and costs(spread) == costs(alone)
    assert (spread.status, spread.data["units"]) == (alone.status, alone.data["units"])
    assert (spread.cost, spread.bound) == pytest.approx((alone.cost, alone.bound))
    assert (spread.prices == alone.prices).all()
    kept = {file: file.stat().st_mtime_ns for file in tmp_path.glob("*.result.json")}
    assert evaluate_batch(days, plan, tmp_path, workers=1, **options).cost == spread.cost
    assert len(kept) == 4 and kept == {file: file.stat().st_mtime_ns for file in kept}
    with pytest.raises(ucsolve.InputError, match="no scenarios"):
        evaluate_batch(small, plan)


def test_the_command_spreads_scenarios_that_may_fail(small, days, tmp_path):
    def run(*words):
        line = [sys.executable, "-m", "ucsolve", "evaluate", "days.json", "plan.json", *words]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)

    ucsolve.solve(small).write(tmp_path / "plan.json")
    del days["shortage_cost_per_mwh"]
    days.write(tmp_path / "days.json")
    small.write(tmp_path / "small.json")
    assert "would replace a case" in run("--workers=1", "-o", "small.json").stderr
    done = run("--workers", "1", "-o", "tried.json", "--report", "tried.html", "--quiet")
    assert done.returncode == 3 and "Scenario late: " in done.stdout, done.stderr
    scenarios = json.loads((tmp_path / "tried.json").read_text())["scenarios"]
    assert {name: own["cost"] for name, own in scenarios.items()} == {**COSTS, "late": None}
    assert not (tmp_path / "tried.json.parts").exists()
