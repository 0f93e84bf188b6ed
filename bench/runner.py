"""Timed runs that can be chosen, cut off and resumed."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import baseline
import report
import rows
import suite
from consistency import faults, verdict
from journal import Journal, Key
from markup import markdown, mean_ratio
from measure import (
    GRACE_S,
    OUTSIDE_PEERS,
    PROGRAM,
    ROOT,
    Run,
    measure,
    require_same_highs,
    takes_seed,
)
from suite import Entry

OUT = ROOT / "build" / "bench"
# A run that is cut off shows only that it is slower, so its last schedule is not worth a wait.
CUT_OFF_GRACE_S = 1
# PyPSA's time limit begins only after its imports and the building of its model.
PYPSA_GRACE_S = 3 * GRACE_S


class Runner:
    """Makes the runs that were asked for, and takes all others from the journal."""

    def __init__(
        self, arguments: argparse.Namespace, journal: str, least_cut_off_s: float = 0
    ) -> None:
        self.arguments = arguments
        self.least_cut_off_s = least_cut_off_s
        arguments.out.mkdir(parents=True, exist_ok=True)
        self.journal = Journal(arguments.out / journal, arguments.resume)
        self.failures: list[str] = []
        self.seen: dict[str, tuple[Entry, dict[str, Run]]] = {}
        self.made: set[Key] = set()

    def run(self, entry: Entry, solver: str, threads: int, own: Run | None = None) -> Run | None:
        """Our `own` run of the case sets the time at which a peer may be cut off."""
        arguments = self.arguments
        key = Key(entry.label, solver, threads, entry.gap, entry.cap_s)
        limit_s = entry.cap_s
        if own and arguments.cut_off and solver != baseline.COMMIT:
            limit_s = min(limit_s, max(self.least_cut_off_s, arguments.cut_off * own.seconds))
        kept = self.journal.runs.get(key)
        due = arguments.again or kept is None or (kept.capped and kept.seconds < limit_s)
        chosen = solver.split()[0] in arguments.solvers and re.search(arguments.only, entry.label)
        if due and chosen and key not in self.made:
            self.made.add(key)
            self._measure(key, suite.case_file(entry, arguments.out), limit_s)
        if run := self.journal.runs.get(key):
            name = solver if threads == arguments.threads else f"{solver} on {threads}"
            self.seen.setdefault(entry.label, (entry, {}))[1][name] = run
        return run

    def capped(self, entry: Entry) -> Entry:
        return replace(entry, cap_s=self.arguments.cap or entry.cap_s)

    def beside_peers(self, entries: Iterable[Entry]) -> rows.Compared:
        """Our run of each case and then the other solvers', as far as they have been made."""
        cases: rows.Compared = [(self.capped(entry), {}) for entry in entries]
        sample = suite.sample((entry for entry, _ in cases), self.arguments.sample)
        for entry, runs in cases:
            for solver in ("auto", baseline.COMMIT, *entry.peers * (entry.label in sample)):
                if run := self.run(entry, solver, self.arguments.threads, runs.get("auto")):
                    runs[solver] = run
        return cases

    def against_plain_days(self, pairs: Sequence[tuple[Entry, Entry]], name: str) -> str:
        """The tables of cases that were each made from a plain day, which is timed too."""
        cases = self.beside_peers(entry for entry, _ in pairs)
        times: dict[str, list[tuple[Run, Run | None]]] = {}
        for (entry, runs), (_, plain) in zip(cases, pairs, strict=True):
            if "auto" in runs:
                day = self.run(self.capped(plain), "auto", self.arguments.threads)
                times.setdefault(entry.table_row, []).append((runs["auto"], day))
        slower = ([family, mean_ratio(own)] for family, own in times.items())
        table = report.publish(rows.of(cases), self.arguments.out / name)
        return f"{table}\n" + markdown(["Family", "Times the plain day's time"], slower)

    def _measure(self, key: Key, file: Path, limit_s: float) -> None:
        solver, program, checker = key.solver, self.arguments.program, self.arguments.program
        if solver == baseline.COMMIT:
            solver, program = "auto", self.arguments.baseline or baseline.built()
        if solver in OUTSIDE_PEERS:
            require_same_highs(program)
        grace_s = GRACE_S if limit_s == key.cap_s else CUT_OFF_GRACE_S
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
                PYPSA_GRACE_S if solver == "pypsa" else grace_s,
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


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not 1 or more")
    return int(text)


def program_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no program {text}")
    return Path(text).resolve()


def common_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--only", default="", metavar="PATTERN", help="a regular expression for FAMILY/CASE"
    )
    parser.add_argument(
        "--cap",
        type=float,
        metavar="SECONDS",
        help="the longest that one run may take; by default, the family's own",
    )
    parser.add_argument("--threads", type=int, default=os.cpu_count(), help="for every solver")
    parser.add_argument(
        "--shared",
        type=Path,
        default=ROOT.parent / "shared",
        help="the folder with cases/ and reference/",
    )
    parser.add_argument("--out", type=Path, default=OUT, help="where the results go")
    return parser


def parse_with_runner_options(
    parser: argparse.ArgumentParser, solvers: Sequence[str], compares: bool = True
) -> argparse.Namespace:
    """A benchmark that `compares` solvers also runs the last release, if that is asked for."""
    add = parser.add_argument
    choices = (*solvers, baseline.COMMIT) if compares else solvers
    add("--solvers", choices=choices, nargs="*", help="with none, only report the runs kept")
    if compares:
        add("--sample", type=positive, metavar="N", help="run the peers on N cases of a family")
        add(
            "--baseline",
            type=program_file,
            metavar="PROGRAM",
            help=f"a ready build of {baseline.COMMIT}",
        )
    add("--resume", action="store_true", help="keep the runs made so far, and make the missing")
    add("--again", action="store_true", help="as --resume, but make the chosen runs anew")
    add("--cut-off", type=float, metavar="N", help="stop any other run at N times our time")
    add("--program", type=program_file, default=str(PROGRAM), help="our program, which also checks")
    arguments = parser.parse_args()
    if arguments.cut_off is not None and not arguments.cut_off >= 1:
        parser.error("--cut-off must be at least 1, to show that a peer is slower")
    old = getattr(arguments, "baseline", None)
    # Later commits have its version number too, but it has no --seed.
    if old and takes_seed(old):
        parser.error(f"--baseline: {old} is later than commit {baseline.COMMIT}")
    if arguments.solvers is None:
        arguments.solvers = (*solvers, baseline.COMMIT) if old else solvers
    arguments.resume |= arguments.again or not arguments.solvers
    return arguments
