"""The paper's tables in Markdown. Each cell has our figure, then the printed one in brackets."""

from __future__ import annotations

import csv
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from measurements import Answer

# Every figure of the paper's tables. The 13402 rows that it prints for F2-Y on instance 3 are a
# slip for 23402.
with (Path(__file__).parent / "printed.csv").open(newline="") as table:
    PRINTED = {
        (row["experiment"], int(row["instance"]), row["formulation"]): row
        for row in csv.DictReader(table)
    }


@dataclass
class Instance:
    """Sizes, LP bounds and searches are by formulation."""

    number: int
    best_cost: float | None
    sizes: dict[str, Answer] = field(default_factory=dict)
    bounds: dict[str, float] = field(default_factory=dict)
    searches: dict[str, Answer] = field(default_factory=dict)

    def igap(self, formulation: str) -> float | None:
        if not self.best_cost or formulation not in self.bounds:
            return None
        return 100 * abs(self.best_cost - self.bounds[formulation]) / self.best_cost

    def reduction(self, formulation: str, plain: str) -> float | None:
        before, after = self.igap(plain), self.igap(formulation)
        return 100 * (before - after) / before if before and after is not None else None


def _time(seconds: object, end_gap_pct: object) -> str:
    return f"{seconds}" if seconds else f"gap {end_gap_pct}%" if end_gap_pct else "none"


def _our_time(search: Answer) -> str:
    if search["status"] == "optimal":
        return f"{search['seconds']:.1f}"
    return _time(None, search["gap"] and f"{100 * search['gap']:.2f}")


def _figure(value: float | None, digits: int) -> str:
    return "none" if value is None else f"{value:.{digits}f}"


Cell = Callable[[Instance, str], object]


class Tables:
    def __init__(
        self, experiment: str, formulations: tuple[str, ...], instances: list[Instance]
    ) -> None:
        self._experiment = experiment
        self._all = formulations
        self._instances = instances

    def sizes(self) -> str:
        def size(key: str) -> Cell:
            return lambda instance, name: instance.sizes[name][key]

        return self._table(
            ("columns", self._all[:1], "columns", size("columns")),
            ("integer", self._all[:1], "integer_columns", size("integer_columns")),
            ("rows", self._all, "rows", size("rows")),
        )

    def gaps(self) -> str:
        plain = self._all[0]
        table = self._table(
            ("IGap %", self._all, "igap_pct", lambda i, name: _figure(i.igap(name), 3)),
            (
                "reduction %",
                self._all[1:],
                "reduction_pct",
                lambda i, name: _figure(i.reduction(name, plain), 1),
            ),
        )
        worst = ", ".join(f"{name} {self._worst_difference(name):.3f}" for name in self._all)
        return f"{table}\nLargest difference from the printed IGap, in points: {worst}.\n"

    def searches(self) -> str:
        return self._table(
            ("seconds", self._all, "seconds", lambda i, name: _our_time(i.searches[name])),
            ("nodes", self._all, "nodes", lambda i, name: i.searches[name]["nodes"] or 0),
            (
                "cuts",
                self._all[1:],
                "cuts",
                lambda i, name: sum((i.searches[name]["cuts"] or {}).values()),
            ),
        )

    def _printed(self, instance: Instance, name: str, key: str) -> str:
        row = PRINTED[self._experiment, instance.number, name]
        return _time(row[key], row["end_gap_pct"]) if key == "seconds" else row[key] or "none"

    def _worst_difference(self, name: str) -> float:
        return max(
            (
                abs(igap - float(self._printed(instance, name, "igap_pct")))
                for instance in self._instances
                if (igap := instance.igap(name)) is not None
            ),
            default=0,
        )

    def _table(self, *groups: tuple[str, tuple[str, ...], str, Cell]) -> str:
        columns = [(title, name, key, cell) for title, names, key, cell in groups for name in names]
        rows = [["Instance", *(f"{name} {title}" for title, name, _, _ in columns)]]
        for instance in self._instances:
            cells = (
                f"{cell(instance, name)} ({self._printed(instance, name, key)})"
                for _, name, key, cell in columns
            )
            rows.append([str(instance.number), *cells])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        rows.insert(1, ["-" * (width - 1) + ":" for width in widths])
        return "".join("| " + " | ".join(map(str.rjust, row, widths)) + " |\n" for row in rows)
