"""Times what surrounds a solve: a month rolled day by day, a batch, and reading a large case."""

from __future__ import annotations

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from measure import PROGRAM, ROOT


def resident_mb(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 1e6


def timed(*command: str | Path) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    began = time.monotonic()
    done = subprocess.run(
        ["/usr/bin/time", "--format=%M", *command], check=True, capture_output=True, text=True
    )
    return time.monotonic() - began, int(done.stderr.split()[-1]) / 1024


def rolled_month(shared: Path, work: Path) -> None:
    """July on the RTS-GMLC tables, network included, with a price on load not served."""
    for table in (shared / "cases" / "rts-gmlc-tables").glob("*.csv"):
        (work / table.name).symlink_to(table)
    settings = {"first_period": 182 * 24 + 1, "periods": 31 * 24, "shortage_cost_per_mwh": 1000}
    (work / "settings.csv").write_text(
        "setting,value\n" + "".join(f"{k},{v}\n" for k, v in settings.items())
    )
    options = ["--window", "36", "--step", "24", "--gap", "0.002"]
    process = subprocess.Popen(
        [PROGRAM, "roll", work, *options, "-o", work / "month.json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
    windows, last = [], time.monotonic()
    for line in process.stderr or []:
        if re.match(r"periods \d+ to", line):
            windows.append((time.monotonic() - last, resident_mb(process.pid)))
        last = time.monotonic()
    print(process.communicate()[0])
    subprocess.run(
        [PROGRAM, "check", work, work / "month.json"], check=True, stderr=subprocess.DEVNULL
    )
    print("\n| Days | Median s a window | Longest s | Resident MB |\n|---|---:|---:|---:|")
    for first in range(0, len(windows), 8):
        seconds, megabytes = zip(*windows[first : first + 8], strict=True)
        days = f"{first + 1} to {first + len(seconds)}"
        times = f"{statistics.median(seconds):.2f} | {max(seconds):.2f}"
        print(f"| {days} | {times} | {max(megabytes):.0f} |")


def batch(_: Path, work: Path) -> None:
    """The paper's instances, twice each. The times include starting the local cluster."""
    for copy in ("a", "b"):
        subprocess.run(
            [PROGRAM, "generate", "paper", "-o", work / copy], check=True, capture_output=True
        )
    cases = sorted(work.glob("?/*.json"))
    seconds = [
        timed(
            sys.executable,
            "-m",
            "ucsolve",
            "batch",
            *cases,
            "--workers",
            str(n),
            "-o",
            work / f"on-{n}",
        )[0]
        for n in (1, 2)
    ]
    print(
        f"{len(cases)} cases: {seconds[0]:.1f} s on one worker and {seconds[1]:.1f} s on two,"
        f" a ratio of {seconds[0] / seconds[1]:.2f}."
    )


def _copies(things: Sequence[dict[str, Any]], times: int) -> list[dict[str, Any]]:
    names = ("name", "bus", "from", "to")
    return [
        thing | {key: f"{thing[key]}/{copy}" for key in names if key in thing}
        for copy in range(times)
        for thing in things
    ]


def _tenfold(case: dict[str, Any], result: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Ten copies side by side: each network is an island, and the reserves are shared."""
    large = case | {
        kind: _copies(case[kind], 10)
        for kind in ("units", "renewables", "buses", "lines")
        if kind in case
    }
    if "load_mw" in case:
        large["load_mw"] = [10 * mw for mw in case["load_mw"]]
    large["outages"] = [f"{name}/{copy}" for copy in range(10) for name in case.get("outages", [])]
    sections = ("units", "renewables", "shortage", "lines")
    copied = {
        key: {f"{name}/{copy}": entry for copy in range(10) for name, entry in result[key].items()}
        for key in sections
        if key in result
    }
    return large, {"format": result["format"], "version": 1} | copied


def reading(shared: Path, work: Path) -> None:
    """`ucsolve check` on the largest fleet and the largest network, and on ten copies of each."""
    print("| Case | s | MB | Ten copies: s | MB |\n|---|---:|---:|---:|---:|")
    for name in ("pglib-uc/ferc/2015-07-01_hw.json", "ucjl/matpower/case6468rte.json.gz"):
        files = [work / f"{part}.json" for part in ("case", "result", "large-case", "large-result")]
        timed(PROGRAM, "convert", shared / "cases" / name, "-o", files[0])
        timed(PROGRAM, "solve", files[0], "--gap", "0.05", "-o", files[1])
        for file, large in zip(
            files[2:], _tenfold(*(json.loads(f.read_text()) for f in files[:2])), strict=True
        ):
            file.write_text(json.dumps(large))
        one, ten = (
            min(timed(PROGRAM, "check", *pair) for _ in range(2)) for pair in (files[:2], files[2:])
        )
        print(f"| {name} | {one[0]:.2f} | {one[1]:.0f} | {ten[0]:.2f} | {ten[1]:.0f} |")


STUDIES = {"month": rolled_month, "batch": batch, "reading": reading}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=STUDIES, nargs="+", default=list(STUDIES))
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    arguments = parser.parse_args()
    for name in arguments.only:
        print(f"\n## {name}\n", flush=True)
        if name != "batch" and not (arguments.shared / "cases").is_dir():
            print(f"Skipped: there are no benchmark cases in {arguments.shared}; see --shared.")
            continue
        with tempfile.TemporaryDirectory() as work:
            STUDIES[name](arguments.shared.resolve(), Path(work))


if __name__ == "__main__":
    main()
