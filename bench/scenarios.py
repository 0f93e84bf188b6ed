"""Times two-stage commitment beside the one big model, and as the scenarios grow in number."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path

from markup import markdown, mean_ratio, ratio, settled
from measure import version
from runner import Runner, common_parser, parse_with_runner_options
from suite import Entry, references

SOLVERS = ("auto", "tight")
CAP_S = 600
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
BESIDE_TIGHT = ("load-3", "load-10", "wind-3", "wind-10")
# Each pair is timed at the gap of its second, which has ten times the scenarios.
TENFOLD = (("load-10", "load-100"), ("wind-10", "wind-100"), ("wind-100", "wind-1000"))


def entries(shared: Path, cap_s: float) -> dict[str, Entry]:
    known = dict(references(shared / "reference" / "version-2.csv"))
    files = {name: f"scenarios/{name}.json.gz" for name in GAPS}
    return {
        name: Entry(
            "scenarios", name, shared / "cases" / file, GAPS[name], (), known.get(file), None, cap_s
        )
        for name, file in files.items()
    }


def _dollars(amount: float | None) -> str:
    return "" if amount is None else f"{amount:,.2f}"


def main() -> int:
    arguments = parse_with_runner_options(common_parser(__doc__), SOLVERS)
    if not (arguments.shared / "cases" / "scenarios").is_dir():
        print(f"Skipped: there are no cases with scenarios in {arguments.shared}; see --shared.")
        return 0
    runner = Runner(arguments, "scenarios.csv")
    threads, cap_s = arguments.threads, arguments.cap or CAP_S
    cases = entries(arguments.shared, cap_s)
    rows, growth, pairs = [], [], []
    for name, entry in cases.items():
        if auto := runner.run(entry, "auto", threads):
            tight = runner.run(entry, "tight", threads, auto) if name in BESIDE_TIGHT else None
            pairs.append((tight, auto))
            found = [_dollars(auto.cost), _dollars(auto.bound), f"{auto.megabytes:.0f}"]
            beside = [settled(entry, tight), ratio(tight, auto)]
            rows.append([name, f"{100 * entry.gap:g}%", settled(entry, auto), *found, *beside])
    for few, many in TENFOLD:
        pair = [replace(cases[name], gap=GAPS[many]) for name in (few, many)]
        runs = [runner.run(entry, "auto", threads) for entry in pair]
        if all(runs):
            times = [*map(settled, pair, runs), ratio(runs[1], runs[0])]
            growth.append([f"{few} to {many}", f"{100 * GAPS[many]:g}%", *times])
    mean = mean_ratio(pairs)
    text = "\n".join(
        [
            "## Scenarios\n",
            f"{version(arguments.program)}, {threads} threads, a cap of {cap_s:g} s.",
            "Times are seconds of the whole process.\n",
            *([f"Times faster than tight, as a geometric mean: {mean}.\n"] if mean else []),
            markdown(["Case", "Gap", "auto", "Cost", "Bound", "MB", "tight", "Times faster"], rows),
            markdown(["Ten times the scenarios", "Gap", "From", "To", "Times the time"], growth),
        ]
    )
    (arguments.out / "scenarios.md").write_text(text)
    print(text, flush=True)
    return runner.verdict()


if __name__ == "__main__":
    sys.exit(main())
