"""Runs the hard family beside its peers, and studies of it; checks every schedule."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import hard_report
import perturb
import report
import rows
import suite
from measure import version
from pypsa_peer import can_state
from runner import Runner, common_parser, parse_with_runner_options
from suite import Entry

SOLVERS = ("auto", "tight", "pypsa")
GROWTH_GAP = 0.01
HOURS_AND_STEPS: dict[str, perturb.Change] = {"hourly": perturb.hourly_average, "as given": dict}
# The cases whose growth is studied, each at a smaller and a larger size.
SIZES: dict[str, dict[str, perturb.Change]] = {
    "utility-12-units-365-days": {
        f"first {days} days": partial(perturb.first_days, days=days) for days in (30, 300)
    },
    "ca-5-minutes": HOURS_AND_STEPS,
    "rts-5-minutes": HOURS_AND_STEPS,
}


class Bench(Runner):
    def entries(self) -> Iterator[Entry]:
        return map(self.capped, suite.hard_entries(self.arguments.shared))

    def table(self, entries: Iterable[Entry], name: str) -> str:
        cases = self.beside_peers(
            replace(entry, peers=SOLVERS[1:]) if can_state(suite.document(entry.file)) else entry
            for entry in entries
        )
        return report.publish(rows.of(cases), self.arguments.out / name) + hard_report.NOTES


def family(bench: Bench) -> str:
    return bench.table(bench.entries(), "hard")


def varied(bench: Bench) -> str:
    seed = bench.arguments.seed
    change = partial(perturb.other_native_day, seed=seed)
    copies = (
        replace(
            entry, family=f"varied-{seed}", kind=f"{entry.kind}, varied", known=None, change=change
        )
        for entry in bench.entries()
        if perturb.is_native(suite.document(entry.file))
    )
    return f"Seed {seed}.\n\n" + bench.table(copies, "hard-varied")


def growth(bench: Bench) -> str:
    pairs = []
    for entry in bench.entries():
        if sizes := SIZES.get(entry.name):
            rough = replace(entry, family="growth", gap=GROWTH_GAP, known=None)
            small, large = (
                bench.run(
                    replace(rough, name=f"{entry.name}, {size}", change=change),
                    "auto",
                    bench.arguments.threads,
                )
                for size, change in sizes.items()
            )
            if small and large:
                case = suite.document(entry.file)
                few, many = (change(case)["periods"] for change in sizes.values())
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
    return parse_with_runner_options(parser, SOLVERS)


def main() -> int:
    arguments = parse_arguments()
    if not (arguments.shared / "cases" / "hard").is_dir():
        print(f"Skipped: there are no hard cases in {arguments.shared}; see --shared.")
        return 0
    bench = Bench(arguments, "hard.csv")
    cap_s = arguments.cap or suite.CAP_S
    setting = f"{version(arguments.program)}, {arguments.threads} threads, a cap of {cap_s:g} s."
    for name in arguments.studies:
        text = f"## Hard cases: {name}\n\n{setting}\n\n{STUDIES[name](bench)}"
        (arguments.out / f"hard-{name}.md").write_text(text)
        print(text, flush=True)
    return bench.verdict()


if __name__ == "__main__":
    sys.exit(main())
