"""Single runs as the rows of a CSV file, from which the table and the plot by family are made."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any

from baseline import COMMIT
from measure import Run
from suite import Entry

NEAR_GAP = 0.01
# Each case with its runs, by solver.
Compared = list[tuple[Entry, dict[str, Run]]]


@dataclass
class Row:
    family: str
    case: str
    solver: str
    outcome: str
    """One of solved, infeasible and stopped."""
    check: str
    """Whether its schedule "passes" or "fails"; empty without one."""
    asked_gap: float
    seconds: float
    """For a run that was stopped, its limit."""
    megabytes: float
    first_schedule_s: float | None
    to_1_percent_s: float | None
    gap: float | None
    cost: float | None
    bound: float | None

    @property
    def capped(self) -> bool:
        return self.outcome == "stopped"


@dataclass
class Case:
    """Our run of a case, and those that it is compared with."""

    own: Row
    peer: Row | None
    """The fastest peer's."""
    baseline: Row | None


def _rounded(number: float | None, digits: int) -> float | None:
    return None if number is None else round(number, digits)


def row(entry: Entry, solver: str, run: Run) -> Row:
    return Row(
        family=entry.table_row,
        case=entry.name,
        solver=solver,
        outcome="stopped" if run.capped else "infeasible" if run.infeasible else "solved",
        check="fails" if run.rejected else "" if run.cost is None else "passes",
        asked_gap=entry.gap,
        seconds=round(run.seconds, 4),
        megabytes=round(run.megabytes),
        first_schedule_s=_rounded(run.first_schedule_s, 2),
        to_1_percent_s=_rounded(run.seconds_to(NEAR_GAP), 2),
        gap=_rounded(run.gap, 6),
        cost=_rounded(run.cost, 2),
        bound=_rounded(run.bound, 2),
    )


def of(cases: Compared) -> list[Row]:
    return [row(entry, solver, run) for entry, runs in cases for solver, run in runs.items()]


def write(rows: Iterable[Row], file: Path) -> None:
    with file.open("w", newline="") as table:
        writer = csv.writer(table, lineterminator="\n")
        writer.writerow(field.name for field in fields(Row))
        writer.writerows(map(astuple, rows))


def read(file: Path) -> list[Row]:
    with file.open(newline="") as table:
        header, *lines = csv.reader(table)
    if header != [field.name for field in fields(Row)]:
        raise SystemExit(f"{file} is not a table of single runs, such as public-runs.csv.")

    def value(text: str, kind: object) -> Any:
        return text if kind == "str" else float(text) if text else None

    return [Row(*map(value, line, (field.type for field in fields(Row)))) for line in lines]


def by_family(rows: Iterable[Row]) -> dict[str, list[Case]]:
    """A later row replaces an earlier one of the same case and solver."""
    solvers: dict[tuple[str, str], dict[str, Row]] = {}
    for made in rows:
        solvers.setdefault((made.family, made.case), {})[made.solver] = made
    families: dict[str, list[Case]] = {}
    for (family, _), runs in solvers.items():
        if own := runs.pop("auto", None):
            old = runs.pop(COMMIT, None)
            peer = min(runs.values(), key=lambda run: run.seconds, default=None)
            families.setdefault(family, []).append(Case(own, peer, old))
    return families
