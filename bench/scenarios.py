"""Times two-stage commitment beside the one big model, and as the scenarios grow in number."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path

import report
import rows
from markup import mean_ratio
from measure import version
from runner import Runner, common_parser, parse_with_runner_options
from suite import CAP_S, Entry, references

SOLVERS = ("auto", "tight")
# The gap of each case. That of load-25 and load-100 is the one that mpi-sppy reaches.
GAPS = {
    "load-3": 1e-4,
    "load-10": 1e-4,
    "wind-3": 1e-4,
    "wind-10": 1e-4,
    "load-25": 3.2e-4,
    "load-100": 3.2e-4,
    "wind-100": 1e-3,
    "wind-1000": 1e-3,
}
FEW = ("load-3", "load-10", "wind-3", "wind-10")
TOO_LARGE_FOR_ONE_MODEL = "wind-1000"
# Each pair is timed at the gap of its second, which has ten times the scenarios.
TENFOLD = (("load-10", "load-100"), ("wind-10", "wind-100"), ("wind-100", "wind-1000"))


def entries(shared: Path, cap_s: float = CAP_S) -> dict[str, Entry]:
    known = dict(references(shared / "reference" / "version-2.csv"))

    def entry(name: str) -> Entry:
        file = f"scenarios/{name}.json.gz"
        return Entry(
            "scenarios",
            name,
            shared / "cases" / file,
            GAPS[name],
            peers=() if name == TOO_LARGE_FOR_ONE_MODEL else ("tight",),
            known=known.get(file),
            cap_s=cap_s,
            kind="3 to 10 scenarios" if name in FEW else "25 to 1,000 scenarios",
        )

    return {name: entry(name) for name in GAPS}


def main() -> int:
    arguments = parse_with_runner_options(common_parser(__doc__), SOLVERS)
    if not (arguments.shared / "cases" / "scenarios").is_dir():
        print(f"Skipped: there are no cases with scenarios in {arguments.shared}; see --shared.")
        return 0
    runner = Runner(arguments, "scenarios.csv")
    threads, cap_s = arguments.threads, arguments.cap or CAP_S
    cases = entries(arguments.shared, cap_s)
    made = rows.of(runner.beside_peers(cases.values()))
    growth = mean_ratio(
        (
            runner.run(cases[many], "auto", threads),
            runner.run(replace(cases[few], gap=GAPS[many]), "auto", threads),
        )
        for few, many in TENFOLD
    )
    text = "\n".join(
        [
            "## Scenarios\n",
            f"{version(arguments.program)}, {threads} threads, a cap of {cap_s:g} s.\n",
            report.publish(made, arguments.out / "scenarios"),
            *([f"Times the time for ten times the scenarios: {growth}.\n"] if growth else []),
        ]
    )
    (arguments.out / "scenarios.md").write_text(text)
    print(text, flush=True)
    return runner.verdict()


if __name__ == "__main__":
    sys.exit(main())
