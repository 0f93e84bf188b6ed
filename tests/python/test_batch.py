import csv
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from distributed import Client

import ucsolve
from ucsolve.batch import run_batch


def wait_for(find):
    for _ in range(1200):
        if found := find():
            return found
        time.sleep(0.05)
    raise TimeoutError


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on loopback, as separate processes."""
    file = tmp_path / "scheduler.json"
    common = [
        "--host",
        "127.0.0.1",
        "--scheduler-file",
        file,
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    scheduler = [sys.executable, "-m", "distributed.cli.dask_scheduler", "--port", "0", *common]
    worker = [
        sys.executable,
        "-m",
        "distributed.cli.dask_worker",
        "--nthreads",
        "1",
        "--no-nanny",
        *common,
    ]
    processes = [
        psutil.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
        for command in (scheduler, worker, worker)
    ]
    try:
        wait_for(file.exists)
        with Client(scheduler_file=str(file), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        yield address, processes[1:]
    finally:
        for process in processes:
            if process.poll() is None:
                process.kill()
            process.wait()


def solver_of(worker):
    return next((child for child in worker.children() if child.name() == "ucsolve"), None)


def summary(folder):
    with (folder / "summary.csv").open(newline="", encoding="utf-8-sig") as table:
        return list(csv.DictReader(table))


def test_a_lost_worker_and_a_crash_cost_only_their_attempts(cluster, hard, tmp_path):
    address, workers = cluster
    cases = {}
    for k in range(5):
        cases[f"day {k}"] = case = ucsolve.read_case(hard)
        case["load_mw"] = [mw * (1 - k / 20) for mw in case["load_mw"]]
    folder = tmp_path / "out"
    with ThreadPoolExecutor() as pool:
        batch = pool.submit(run_batch, cases, folder, scheduler=address, gap=0, time_limit=1)
        orphan = wait_for(lambda: solver_of(workers[0]))
        workers[0].kill()
        wait_for(lambda: solver_of(workers[1])).kill()
        outcomes = batch.result(timeout=120)
    assert not orphan.is_running() or orphan.status() == psutil.STATUS_ZOMBIE
    assert [row["name"] for row in summary(folder)] == [o.name for o in outcomes] == list(cases)
    assert sorted(file.name for file in folder.iterdir()) == [
        *(o.file for o in outcomes),
        "summary.csv",
    ]
    for outcome in outcomes:
        verdict = ucsolve.check(cases[outcome.name], folder / outcome.file)
        assert verdict and verdict.cost == pytest.approx(outcome.cost)


def test_running_again_does_only_what_is_missing(small, tmp_path):
    def batch():
        command = [sys.executable, "-m", "ucsolve", "batch", *files, "-o", "out", "--workers", "1"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        stamps = {file.name: file.stat().st_mtime_ns for file in (tmp_path / "out").glob("*.json")}
        return done, stamps, [row["status"] for row in summary(tmp_path / "out")]

    files = ["=a.json", "tables/", "bad.json", "absent.json", "short.json"]
    small.write(tmp_path / "=a.json")
    small.write(f"{tmp_path}/tables/")
    (tmp_path / "bad.json").write_text("{")
    ucsolve.Case(small, load_mw=[1, 500, 1]).write(tmp_path / "short.json")
    done, before, statuses = batch()
    assert statuses == ["optimal", "optimal", "error", "error", "infeasible"]
    assert done.returncode == 2
    assert "bad.json: line 1" in done.stderr and "5/5" in done.stderr
    assert summary(tmp_path / "out")[0]["name"] == "'=a"

    for name in ("bad.json", "absent.json", "short.json"):
        small.write(tmp_path / name)
    done, after, statuses = batch()
    assert (done.returncode, set(statuses)) == (0, {"optimal"})
    assert {name for name in after if after[name] == before.get(name)} == {
        "=a.result.json",
        "tables.result.json",
    }
