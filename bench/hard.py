"""Runs the hard family beside its peers, and studies of it; checks every schedule."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import baseline
import hard_report
import perturb
import suite
from measure import Run, version
from pypsa_peer import can_state
from run import common_parser
from runner import Runner, parse_with_runner_options
from suite import Entry

SOLVERS = ("auto", baseline.COMMIT, "tight", "pypsa")
GROWTH_GAP = 0.01


class Bench(Runner):
    def entries(self) -> Iterator[Entry]:
        for entry in suite.hard_entries(self.arguments.shared):
            yield replace(entry, cap_s=self.arguments.cap or entry.cap_s)

    def variant(self, entry: Entry, family: str, case: perturb.Document) -> Entry:
        """Its file lasts until the next variant is made."""
        file = suite.saved(case, self.arguments.out)
        return replace(entry, family=family, file=file, known=None)

    def beside_peers(self, entries: Iterable[Entry]) -> str:
        results = []
        for entry in entries:
            peers = SOLVERS[1:] if can_state(suite.document(entry.file)) else SOLVERS[1:-1]
            runs: dict[str, Run] = {}
            for solver in ("auto", *peers):
                if run := self.run(entry, solver, self.arguments.threads, runs.get("auto")):
                    runs[solver] = run
            if runs:
                results.append((replace(entry, peers=peers), runs))
        return hard_report.family(results)


def family(bench: Bench) -> str:
    return bench.beside_peers(bench.entries())


def varied(bench: Bench) -> str:
    seed = bench.arguments.seed
    return f"Seed {seed}.\n\n" + bench.beside_peers(
        bench.variant(entry, f"varied-{seed}", perturb.other_native_day(case, seed))
        for entry in bench.entries()
        if perturb.is_native(case := suite.document(entry.file))
    )


def growth(bench: Bench) -> str:
    pairs = []
    for entry in bench.entries():
        if entry.name == "utility-12-units-365-days":
            year = suite.document(entry.file)
            sizes = {f"first {days} days": perturb.first_days(year, days) for days in (30, 300)}
        elif entry.name in ("ca-5-minutes", "rts-5-minutes"):
            day = suite.document(entry.file)
            sizes = {"hourly": perturb.hourly_average(day), "as given": day}
        else:
            continue
        small, large = (
            bench.run(
                bench.variant(
                    replace(entry, name=f"{entry.name}, {size}", gap=GROWTH_GAP), "growth", case
                ),
                "auto",
                bench.arguments.threads,
            )
            for size, case in sizes.items()
        )
        if small and large:
            few, many = (case["periods"] for case in sizes.values())
            named = replace(entry, name=f"{entry.name}: {' and '.join(sizes)}")
            pairs.append((named, many / few, small, large))
    return hard_report.growth(pairs)


def threads(bench: Bench) -> str:
    pairs = []
    for entry in bench.entries():
        two = bench.run(entry, "auto", 2)
        if two and not two.capped and (one := bench.run(entry, "auto", 1)):
            pairs.append((entry, one, two))
    return hard_report.threads(pairs)


STUDIES = {"family": family, "growth": growth, "threads": threads, "varied": varied}


def parse_arguments() -> argparse.Namespace:
    parser = common_parser(__doc__)
    add = parser.add_argument
    add("--studies", choices=STUDIES, nargs="+", default=["family"], help="default: family")
    add("--seed", type=int, default=1, help="of the varied copies")
    add("--baseline", type=Path, metavar="PROGRAM", help=f"a ready build of {baseline.COMMIT}")
    return parse_with_runner_options(parser, SOLVERS)


def main() -> int:
    arguments = parse_arguments()
    if not (arguments.shared / "cases" / "hard").is_dir():
        print(f"Skipped: there are no hard cases in {arguments.shared}; see --shared.")
        return 0
    arguments.out.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments, "hard.csv")
    cap_s = arguments.cap or suite.HARD_CAP_S
    setting = f"{version(arguments.program)}, {arguments.threads} threads, a cap of {cap_s:g} s."
    for name in arguments.studies:
        text = f"## Hard cases: {name}\n\n{setting}\n\n{STUDIES[name](bench)}"
        (arguments.out / f"hard-{name}.md").write_text(text)
        print(text, flush=True)
    return bench.verdict()


if __name__ == "__main__":
    sys.exit(main())
