import math
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import psutil
import pytest

import ucsolve

SMALL_COST = 20 * 270 + 50 * 40 + 100


def test_a_built_case_gives_arrays_and_frames(small):
    result = ucsolve.solve(small, prices=True)
    assert (result.status, result.cost) == ("optimal", SMALL_COST)
    assert result.on.tolist() == [[True, False], [True, True], [True, False]]
    assert result.frame().loc[2].to_dict() == {"coal": 100, "gas": 40}
    assert result.prices[:, 0] == pytest.approx([20, 50, 20])
    assert result.array("flows").shape == (3, 0)
    assert "cost    7,500.00" in str(pickle.loads(pickle.dumps(result)))
    assert ucsolve.bound(small) == pytest.approx(SMALL_COST - 100 / 3)


def test_a_copy_is_changed_with_arrays(small):
    changed = small.copy()
    changed["load_mw"] = pd.Series(np.array([80, 100, 90]))
    changed.unit("coal").update(ramp_up_mw_per_h=math.inf, min_mw=np.float32(30))
    assert ucsolve.solve(changed, start=ucsolve.solve(small)).cost == 20 * 270
    assert small.unit("coal")["min_mw"] == 40


def test_the_checker_sees_an_edit(small, tmp_path):
    result = ucsolve.solve(small)
    result.write(tmp_path / "result.json")
    assert ucsolve.check(small, tmp_path / "result.json").cost == SMALL_COST
    again = ucsolve.read_result(tmp_path / "result.json", small)
    again.data["units"]["gas"]["power"][1] = 70
    verdict = ucsolve.check(small, again)
    assert not verdict
    assert "gas, period 2: output plus reserve is 70.0000 MW" in verdict.violations[0]


def test_errors_have_the_messages_of_the_command(small, tmp_path):
    file = tmp_path / "bad.json"
    small.write(file)
    file.write_text(file.read_text().replace('"min_mw": 40', '"min_mw": 400, "mx_mw": 1'))
    command = subprocess.run(
        [sys.executable, "-m", "ucsolve", "solve", file], capture_output=True, text=True
    )
    with pytest.warns(ucsolve.CaseWarning) as warned, pytest.raises(ucsolve.InputError) as raised:
        ucsolve.read_case(file)
    assert command.returncode == 2
    assert (
        command.stderr == "".join(f"warning: {w.message}\n" for w in warned) + f"{raised.value}\n"
    )
    assert warned[0].filename == __file__
    small["load_mw"][1] = math.nan
    with pytest.raises(ValueError, match='load_mw in period 2 is "NaN", but must be a number'):
        ucsolve.solve(small)
    with pytest.raises(ucsolve.InputError, match="engine is 'gurobi'"):
        ucsolve.solve(small, engine="gurobi")


def test_no_schedule_comes_with_its_reason(small):
    small["load_mw"][1] = 200
    result = ucsolve.solve(small)
    assert (result.diagnosis[0].period, result.diagnosis[0].mw) == (2, 40)
    with pytest.raises(ValueError, match="at most 160 MW can be supplied"):
        result.frame()
    rolled = ucsolve.roll(small, 1, 1)
    assert (rolled.status, rolled.periods_done) == ("unknown", 1)


def test_a_rolling_run_resumes(small, tmp_path):
    windows = []
    options = {"journal": tmp_path / "journal", "on_window": windows.append}
    assert ucsolve.roll(small, 1, 1, stop=lambda: bool(windows), **options).periods_done == 1
    result = ucsolve.roll(small, 1, 1, **options)
    assert [window.resumed for window in windows[2:]] == [True, False, False]
    assert (result.status, result.cost, result.bound) == ("feasible", SMALL_COST, None)
    assert not (tmp_path / "journal").exists()


def test_cuts_are_violated_by_as_much_as_they_say():
    unit = ucsolve.UnitLimits(8, 80, 10, 10, 15, 15, 5)
    x, y = np.array([0, 40, 40]), [0, 0.5, 0.5]
    found = ucsolve.separate_cuts(unit, x, y)
    assert ucsolve.Cut("prop1", False, 1, {1: 1}, {0: 65, 1: 15}, 32.5) in found
    for cut in found:
        left = sum(factor * x[t] for t, factor in cut.output.items())
        assert left - sum(factor * y[t] for t, factor in cut.on.items()) == pytest.approx(
            cut.violation
        )
    with pytest.raises(ValueError, match="differ in length"):
        ucsolve.separate_cuts(unit, x, y[1:])


def test_ctrl_c_keeps_the_best_schedule(hard):
    def press(progress):
        if progress.cost:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as raised:
        ucsolve.solve(hard, gap=0, on_progress=press)
    assert raised.value.result.stopped_by == "interrupt"
    assert ucsolve.check(hard, raised.value.result)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_callback_s_exception_ends_the_search(hard):
    with pytest.raises(ZeroDivisionError):
        ucsolve.solve(hard, gap=0, on_progress=lambda _: 1 / 0)


def test_other_threads_run_during_a_solve(hard):
    began, seen = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as pool:
        search = pool.submit(
            ucsolve.solve, hard, gap=0, on_progress=lambda _: began.set(), stop=seen.is_set
        )
        began.wait()
        assert sum(range(10**6)) > 0 and not search.done()
        seen.set()
    assert search.result().stopped_by == "interrupt"


def test_a_thousand_solves_leave_memory_and_threads_flat(small):
    def solve(k):
        case = small.copy()
        case["load_mw"][1] = 400 if k % 50 == 0 else 120 + k % 40
        formulation = "f1-x" if k % 10 == 1 else "auto"
        result = ucsolve.solve(case, threads=1 + k % 2, formulation=formulation, prices=k % 3 == 0)
        expected = None if k % 50 == 0 else pytest.approx(SMALL_COST + 50 * (k % 40 - 20))
        assert result.cost == expected

    process = psutil.Process()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(solve, range(300)))
        memory, threads, files = process.memory_info().rss, process.num_threads(), process.num_fds()
        list(pool.map(solve, range(1000)))
        assert process.memory_info().rss - memory < 8e6
        assert process.num_threads() <= threads + 2
        assert process.num_fds() == files


@pytest.mark.parametrize("order", ["highspy, ucsolve", "ucsolve, highspy"])
def test_it_works_beside_highspy(order, root):
    script = f"""
import sys, {order}
for _ in range(2):
    other = highspy.Highs()
    other.silent()
    other.maximize(other.addIntegral(0, 7.5))
    assert other.getObjectiveValue() == 7
    assert ucsolve.solve(sys.argv[1], gap=0.05, formulation="tight").status == "optimal"
"""
    subprocess.run([sys.executable, "-c", script, root / "examples/island.json"], check=True)


def test_the_tutorial_runs(root, tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/tutorial.md").read_text(), re.DOTALL)
    for name, code in (("tutorial.py", "\n".join(blocks[:-1])), ("study.py", blocks[-1])):
        (tmp_path / name).write_text(code)
        subprocess.run([sys.executable, name], cwd=tmp_path, check=True)
    assert "<h2>Dispatch</h2>" in (tmp_path / "report.html").read_text()
    assert set(pd.read_csv(tmp_path / "study/summary.csv")["status"]) == {"optimal"}
