"""Timed runs that can be chosen, cut off and resumed."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

import baseline
from consistency import faults, verdict
from journal import Journal, Key
from measure import PROGRAM, Run, measure, require_same_highs
from suite import Entry


class Runner:
    """Makes the runs that were asked for, and takes all others from the journal."""

    def __init__(self, arguments: argparse.Namespace, journal: str) -> None:
        self.arguments = arguments
        self.journal = Journal(arguments.out / journal, arguments.resume or arguments.again)
        self.failures: list[str] = []
        self.seen: dict[str, tuple[Entry, dict[str, Run]]] = {}
        self.made: set[Key] = set()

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

    def verdict(self) -> int:
        return verdict(self.failures + [f for seen in self.seen.values() for f in faults(*seen)])


def parse_with_runner_options(
    parser: argparse.ArgumentParser, solvers: Sequence[str]
) -> argparse.Namespace:
    add = parser.add_argument
    add("--solvers", choices=solvers, nargs="*", default=solvers, help="with none, only print")
    add("--resume", action="store_true", help="keep the runs made so far, and make the missing")
    add("--again", action="store_true", help="as --resume, but make the chosen runs anew")
    add("--cut-off", type=float, metavar="N", help="stop a peer at N times our time")
    add("--program", type=Path, default=PROGRAM, help="our program, which also checks")
    arguments = parser.parse_args()
    if arguments.cut_off is not None and not arguments.cut_off >= 1:
        parser.error("--cut-off must be at least 1, to show that a peer is slower")
    for name in ("program", "baseline"):
        if program := getattr(arguments, name, None):
            if not program.is_file():
                parser.error(f"--{name}: there is no program {program}")
            setattr(arguments, name, program.resolve())
    return arguments
