"""The benchmark's cases."""

from __future__ import annotations

import csv
import gzip
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import perturb

DEFAULT_GAP = 1e-4
PGLIB_GAP = 1e-3
HARD_GAP = 1e-3
CAP_S = 60
# The peers finish few of the pglib-uc days in less.
PGLIB_CAP_S = 120
GRID_GAPS = {"case1354pegase": 1e-3, "case1888rte": 1e-3, "case6468rte": 5e-3}

# A hard case is of the first kind that matches its name.
HARD_KINDS = {
    "batteries": "batteries",
    "long horizons": "-days|-year",
    "short steps or derates": "-minutes|-derated",
    "congested grids": "",
}
SCALED = {
    "ca/2014-09-01_reserves_3",
    "ca/Scenario400_reserves_5",
    "ferc/2015-01-01_lw",
    "ferc/2015-10-01_hw",
    "rts_gmlc/2020-07-06",
}
SCALINGS = {
    "ten times the units": partial(perturb.more_units, times=10),
    "a week": partial(perturb.longer, periods=168),
}


@dataclass(frozen=True)
class Entry:
    family: str
    name: str
    file: Path
    gap: float
    peers: tuple[str, ...] = ("tight",)
    known: tuple[float, float] | None = None
    """A known bound and a known cost, each infinite if there is none."""
    cap_s: float = CAP_S
    kind: str | None = None
    """Its row in the table by family, if that is not its family."""
    change: perturb.Change | None = None
    """Makes the case from the one in `file`."""

    @property
    def label(self) -> str:
        return f"{self.family}/{self.name}"

    @property
    def table_row(self) -> str:
        return self.kind or self.family


def references(file: Path) -> Iterator[tuple[str, tuple[float, float]]]:
    with file.open(newline="") as table:
        for row in csv.DictReader(table):
            yield row["case"], (float(row["bound"] or "-inf"), float(row["cost"] or "inf"))


def case_file(entry: Entry, folder: Path) -> Path:
    """A changed case is written to `folder`, where it lasts until the next one is."""
    if entry.change is None:
        return entry.file
    file = folder / "variant.json"
    file.write_text(json.dumps(entry.change(document(entry.file))))
    return file


def sample(entries: Iterable[Entry], count: int | None) -> set[str]:
    """The labels of `count` cases of each row of the table, evenly spread over those with peers."""
    by_row: dict[str, list[str]] = {}
    for entry in entries:
        if entry.peers:
            by_row.setdefault(entry.table_row, []).append(entry.label)
    return {
        labels[(2 * part + 1) * len(labels) // (2 * parts)]
        for labels in by_row.values()
        for parts in [count or len(labels)]
        for part in range(parts)
    }


def varied(entry: Entry, change: perturb.Change) -> Entry:
    """A copy that guards against tuning to the case as it is given."""
    return replace(entry, name=f"{entry.name}, varied", peers=(), known=None, change=change)


def entries(shared: Path) -> Iterator[Entry]:
    yield from _paper(shared)
    yield from _pglib_uc(shared)
    yield from _unit_commitment_jl(shared)


def _paper(shared: Path) -> Iterator[Entry]:
    for seed, (name, known) in enumerate(references(shared / "reference" / "ostrowski.csv")):
        file = shared / "cases" / "ostrowski" / f"{name}.json"
        given = Entry("paper", name, file, DEFAULT_GAP, known=known)
        yield given
        if seed % 2 == 1:
            yield varied(given, partial(perturb.other_fleet, seed=100 + seed))


def _pglib_uc(shared: Path) -> Iterator[Entry]:
    for seed, (label, known) in enumerate(references(shared / "reference" / "pglib-uc.csv")):
        family, name = label.split("/")
        file = shared / "cases" / "pglib-uc" / f"{label}.json"
        given = Entry(family, name, file, PGLIB_GAP, ("tight", "egret"), known, PGLIB_CAP_S)
        for entry in (given, varied(given, partial(perturb.other_day, seed=100 + seed))):
            yield entry
            closer = replace(entry, family=f"{family}, 0.01%", gap=DEFAULT_GAP, cap_s=CAP_S)
            yield replace(closer, peers=entry.peers[:1])
        if label in SCALED:
            for scaling, change in SCALINGS.items():
                yield Entry(scaling, label, file, PGLIB_GAP, peers=(), change=change)


def _unit_commitment_jl(shared: Path) -> Iterator[Entry]:
    for label, known in references(shared / "reference" / "networks.csv"):
        file = shared / "cases" / label
        family, name = file.parent.name, file.name.removesuffix(".json.gz")
        if name in GRID_GAPS:
            yield Entry("grid", name, file, GRID_GAPS[name], known=known)
        elif family in ("or-lib", "tejada19"):
            kind = "or-lib, tejada19"
            yield Entry(family, name, file, PGLIB_GAP, known=known, kind=kind)


def hard_entries(shared: Path) -> Iterator[Entry]:
    for label, known in references(shared / "reference" / "hard.csv"):
        file = shared / "cases" / label
        if file.parent.name == "hard":
            name = file.name.removesuffix(".json.gz")
            kind = next(kind for kind, pattern in HARD_KINDS.items() if re.search(pattern, name))
            yield Entry("hard", name, file, HARD_GAP, known=known, kind=kind)


def document(file: Path) -> perturb.Document:
    data = file.read_bytes()
    case: perturb.Document = json.loads(gzip.decompress(data) if file.suffix == ".gz" else data)
    return case
