"""Runs the hard family beside its peers, and studies of it; checks every schedule."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import baseline
import hard_report
import perturb
import suite
from consistency import faults, verdict
from journal import Journal, Key
from measure import PROGRAM, Run, measure, require_same_highs, version
from pypsa_peer import can_state
from run import common_parser
from suite import Entry

SOLVERS = ("auto", baseline.COMMIT, "tight", "pypsa")
GROWTH_GAP = 0.01


class Bench:
    """Makes the runs that were asked for, and takes all others from the journal."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.journal = Journal(arguments.out / "hard.csv", arguments.resume or arguments.again)
        self.failures: list[str] = []
        self.seen: dict[str, tuple[Entry, dict[str, Run]]] = {}
        self.made: set[Key] = set()

    def entries(self) -> Iterator[Entry]:
        for entry in suite.hard_entries(self.arguments.shared):
            yield replace(entry, cap_s=self.arguments.cap or entry.cap_s)

    def variant(self, entry: Entry, family: str, case: perturb.Document) -> Entry:
        """Its file lasts until the next variant is made."""
        file = suite.saved(case, self.arguments.out)
        return replace(entry, family=family, file=file, known=None)

    def run(self, entry: Entry, solver: str, threads: int, own: Run | None = None) -> Run | None:
        """Our `own` run of the case sets the time at which a peer may be cut off."""
        arguments = self.arguments
        key = Key(entry.label, solver, threads, entry.gap, entry.cap_s)
        limit_s = entry.cap_s
        if own and arguments.cut_off and solver != baseline.COMMIT:
            limit_s = min(limit_s, arguments.cut_off * own.seconds)
        kept = self.journal.runs.get(key)
        due = arguments.again or kept is None or (kept.capped and kept.seconds < limit_s)
        chosen = solver in arguments.solvers and re.search(arguments.only, entry.label)
        if due and chosen and key not in self.made:
            self.made.add(key)
            self._measure(key, entry.file, limit_s)
        if run := self.journal.runs.get(key):
            name = solver if threads == arguments.threads else f"{solver} on {threads}"
            self.seen.setdefault(entry.label, (entry, {}))[1][name] = run
        return run

    def _measure(self, key: Key, file: Path, limit_s: float) -> None:
        solver, program, checker = key.solver, self.arguments.program, self.arguments.program
        if solver == baseline.COMMIT:
            solver, program = "auto", self.arguments.baseline or baseline.built()
        if solver == "pypsa":
            require_same_highs(program)
        try:
            run = measure(
                solver,
                file,
                key.asked_gap,
                limit_s,
                key.threads,
                self.arguments.out,
                program,
                checker,
            )
        except RuntimeError as error:
            self.failures.append(f"{key.case}, {key.solver}: {error}")
            print(self.failures[-1], file=sys.stderr)
            return
        self.journal.add(key, run)
        print(
            f"{key.case}: {key.solver} {run.seconds:.2f} s{' (capped)' * run.capped}",
            file=sys.stderr,
        )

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
    add("--solvers", choices=SOLVERS, nargs="*", default=SOLVERS, help="with none, only print")
    add("--resume", action="store_true", help="keep the runs in hard.csv, and make the missing")
    add("--again", action="store_true", help="as --resume, but make the chosen runs anew")
    add("--cut-off", type=float, metavar="N", help="stop tight and PyPSA at N times our time")
    add("--seed", type=int, default=1, help="of the varied copies")
    add("--program", type=Path, default=PROGRAM, help="our program, which also checks")
    add("--baseline", type=Path, metavar="PROGRAM", help=f"a ready build of {baseline.COMMIT}")
    arguments = parser.parse_args()
    if arguments.cut_off is not None and not arguments.cut_off >= 1:
        parser.error("--cut-off must be at least 1, to show that a peer is slower")
    for name in ("program", "baseline"):
        if program := getattr(arguments, name):
            if not program.is_file():
                parser.error(f"--{name}: there is no program {program}")
            setattr(arguments, name, program.resolve())
    return arguments


def main() -> int:
    arguments = parse_arguments()
    if not (arguments.shared / "cases" / "hard").is_dir():
        print(f"Skipped: there are no hard cases in {arguments.shared}; see --shared.")
        return 0
    arguments.out.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments)
    cap_s = arguments.cap or suite.HARD_CAP_S
    setting = f"{version(arguments.program)}, {arguments.threads} threads, a cap of {cap_s:g} s."
    for name in arguments.studies:
        text = f"## Hard cases: {name}\n\n{setting}\n\n{STUDIES[name](bench)}"
        (arguments.out / f"hard-{name}.md").write_text(text)
        print(text, flush=True)
    return verdict(bench.failures + [f for seen in bench.seen.values() for f in faults(*seen)])


if __name__ == "__main__":
    sys.exit(main())
