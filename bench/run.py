"""Runs ucsolve and its peers side by side, checks every schedule, and prints the tables."""

from __future__ import annotations

import argparse
import os
import re
import sys
from pathlib import Path

import suite
from consistency import faults, verdict
from measure import PROGRAM, ROOT, measure, require_same_highs, version

import report


def common_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--only", default="", metavar="PATTERN", help="a regular expression for FAMILY/CASE"
    )
    parser.add_argument(
        "--cap",
        type=float,
        metavar="SECONDS",
        help="the longest that one run may take; by default 60, 120 or 300, by family",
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
        help="where the results go",
    )
    return parser


def parse_arguments() -> argparse.Namespace:
    parser = common_parser(__doc__)
    parser.add_argument(
        "--peers",
        choices=["sample", "all", "none"],
        default="sample",
        help="the cases on which the peers run",
    )
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    if not (arguments.shared / "cases").is_dir():
        print(f"Skipped: there are no benchmark cases in {arguments.shared}; see --shared.")
        return 0
    if arguments.peers != "none":
        require_same_highs(PROGRAM)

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
    print(f"{version(PROGRAM)}, {arguments.threads} threads\n\n{text}")
    (arguments.out / "tables.md").write_text(text)
    report.plot(results, arguments.out / "gap-against-time.png")
    return verdict([fault for entry, runs in results for fault in faults(entry, runs)])


if __name__ == "__main__":
    sys.exit(main())
