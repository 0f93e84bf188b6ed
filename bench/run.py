"""Runs ucsolve and its peers side by side, checks every schedule, and prints the tables."""

from __future__ import annotations

import argparse
import importlib.metadata
import os
import re
import subprocess
import sys
from pathlib import Path

import suite
from measure import PROGRAM, ROOT, Run, measure

import report


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--peers",
        choices=["sample", "all", "none"],
        default="sample",
        help="the cases on which the peers run",
    )
    parser.add_argument(
        "--only", default="", metavar="PATTERN", help="a regular expression for FAMILY/CASE"
    )
    parser.add_argument(
        "--cap",
        type=float,
        metavar="SECONDS",
        help="the longest that one run may take; by default 60 or 300, by family",
    )
    parser.add_argument("--threads", type=int, default=os.cpu_count(), help="for every solver")
    parser.add_argument(
        "--shared",
        type=Path,
        default=ROOT.parent / "shared",
        help="the folder with cases/ and reference/",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=ROOT / "build" / "bench",
        help="where the tables and the plot go",
    )
    return parser.parse_args()


def faults(entry: suite.Entry, runs: dict[str, Run]) -> list[str]:
    """Our own solvers must pass the checker, and agree with the reference and with every peer."""
    costs = [run.cost for run in runs.values() if run.cost is not None]
    bounds = [run.bound for run in runs.values() if run.bound is not None]
    if entry.known:
        bounds.append(entry.known[0])
        costs.append(entry.known[1])
    found = [
        f"{solver}'s schedule breaks a rule"
        for solver, run in runs.items()
        if run.rejected and solver != "egret"
    ]
    if costs and bounds and max(bounds) > min(costs) + 1e-6 * abs(min(costs)):
        found.append(f"the bound {max(bounds)} is above the cost {min(costs)}")
    return [f"{entry.label}: {fault}." for fault in found]


def main() -> int:
    arguments = parse_arguments()
    if not (arguments.shared / "cases").is_dir():
        print(f"Skipped: there are no benchmark cases in {arguments.shared}; see --shared.")
        return 0
    version = subprocess.check_output([PROGRAM, "--version"], text=True).strip()
    if (
        arguments.peers != "none"
        and f"HiGHS {importlib.metadata.version('highspy')})" not in version
    ):
        print(
            f"highspy is not the HiGHS of {version}; change bench/requirements.txt.",
            file=sys.stderr,
        )
        return 2

    arguments.out.mkdir(parents=True, exist_ok=True)
    results: report.Results = []
    for entry in suite.entries(arguments.shared, arguments.out):
        if not re.search(arguments.only, entry.label):
            continue
        with_peers = arguments.peers == "all" or (
            arguments.peers == "sample" and suite.PEER_SAMPLE.fullmatch(entry.label)
        )
        runs = {}
        for solver in ("auto", *(entry.peers if with_peers else ())):
            runs[solver] = measure(
                solver,
                entry.file,
                entry.gap,
                arguments.cap or entry.cap_s,
                arguments.threads,
                arguments.out,
            )
            print(f"{entry.label}: {solver} {runs[solver].seconds:.2f} s", file=sys.stderr)
        results.append((entry, runs))

    text = report.tables(results)
    print(f"{version}, {arguments.threads} threads\n\n{text}")
    (arguments.out / "tables.md").write_text(text)
    report.plot(results, arguments.out / "gap-against-time.png")
    found = [fault for entry, runs in results for fault in faults(entry, runs)]
    print("\n".join(found) or "Every bound and cost is consistent.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
