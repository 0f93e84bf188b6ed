"""The benchmark's cases."""

from __future__ import annotations

import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import perturb

PAPER_GAP = 1e-4
PGLIB_GAP = 1e-3

# Where the peers run by default: the first, middle and last of the paper's instances, and for
# pglib-uc the cases on which the reference tables show HiGHS at its fastest.
PEER_SAMPLE = {
    "paper/01",
    "paper/10",
    "paper/20",
    "ca/2015-03-01_reserves_0",
    "ferc/2015-01-01_lw",
    "rts_gmlc/2020-07-06",
    "rts_gmlc/2020-10-27",
}
SCALED = {
    "ca/2014-09-01_reserves_3",
    "ca/Scenario400_reserves_5",
    "ferc/2015-01-01_lw",
    "ferc/2015-10-01_hw",
    "rts_gmlc/2020-07-06",
}


@dataclass(frozen=True)
class Entry:
    family: str
    name: str
    file: Path
    gap: float
    peers: tuple[str, ...] = ()
    known: tuple[float, float] | None = None
    """A known bound and a known cost."""
    scaled_from: str | None = None

    @property
    def label(self) -> str:
        return f"{self.family}/{self.name}"


def _references(file: Path) -> Iterator[tuple[str, tuple[float, float]]]:
    with file.open(newline="") as table:
        for row in csv.DictReader(table):
            yield row["case"], (float(row["bound"]), float(row["cost"]))


def _saved(case: perturb.Document, folder: Path) -> Path:
    file = folder / "variant.json"
    file.write_text(json.dumps(case))
    return file


def entries(shared: Path, folder: Path) -> Iterator[Entry]:
    """A variant's file lasts only until the next entry is drawn."""
    for seed, (name, known) in enumerate(_references(shared / "reference" / "ostrowski.csv")):
        file = shared / "cases" / "ostrowski" / f"{name}.json"
        yield Entry("paper", name, file, PAPER_GAP, ("tight",), known)
        if seed % 2 == 1:
            variant = perturb.other_fleet(json.loads(file.read_text()), 100 + seed)
            yield Entry("paper, varied", name, _saved(variant, folder), PAPER_GAP, ("tight",))

    for seed, (label, known) in enumerate(_references(shared / "reference" / "pglib-uc.csv")):
        family, name = label.split("/")
        file = shared / "cases" / "pglib-uc" / f"{label}.json"
        peers = ("tight", "egret")
        yield Entry(family, name, file, PGLIB_GAP, peers, known)
        case = json.loads(file.read_text())
        yield Entry(
            f"{family}, varied",
            name,
            _saved(perturb.other_day(case, 100 + seed), folder),
            PGLIB_GAP,
            peers,
        )
        if label in SCALED:
            yield Entry(
                "ten times the units",
                label,
                _saved(perturb.more_units(case, 10), folder),
                PGLIB_GAP,
                scaled_from=label,
            )
            yield Entry(
                "a week",
                label,
                _saved(perturb.longer(case, 168), folder),
                PGLIB_GAP,
                scaled_from=label,
            )
