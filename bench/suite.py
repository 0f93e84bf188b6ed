"""The benchmark's cases."""

from __future__ import annotations

import csv
import gzip
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import perturb

PAPER_GAP = 1e-4
PGLIB_GAP = 1e-3
HARD_GAP = 1e-3
HARD_CAP_S = 120
GRID_GAPS = {"case1354pegase": 1e-3, "case1888rte": 1e-3, "case6468rte": 5e-3}

# Where the peers run by default: the first, middle and last of the paper's instances; one or two
# cases of each pglib-uc family, of those on which HiGHS is known to be fastest; and all the others
# but the largest grid.
PEER_SAMPLE = re.compile(
    r"paper/(01|10|20)|ca/2015-03-01_reserves_0|ferc/2015-01-01_lw|rts_gmlc/2020-(07-06|10-27)"
    r"|or-lib/.*|tejada19/.*|grid/case1.*"
)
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
    """A known bound and a known cost, each infinite if there is none."""
    scaled_from: str | None = None
    cap_s: float = 300

    @property
    def label(self) -> str:
        return f"{self.family}/{self.name}"


def references(file: Path) -> Iterator[tuple[str, tuple[float, float]]]:
    with file.open(newline="") as table:
        for row in csv.DictReader(table):
            yield row["case"], (float(row["bound"] or "-inf"), float(row["cost"] or "inf"))


def saved(case: perturb.Document, folder: Path) -> Path:
    file = folder / "variant.json"
    file.write_text(json.dumps(case))
    return file


def entries(shared: Path, folder: Path) -> Iterator[Entry]:
    """A variant's file lasts only until the next entry is drawn."""
    for seed, (name, known) in enumerate(references(shared / "reference" / "ostrowski.csv")):
        file = shared / "cases" / "ostrowski" / f"{name}.json"
        yield Entry("paper", name, file, PAPER_GAP, ("tight",), known)
        if seed % 2 == 1:
            variant = perturb.other_fleet(json.loads(file.read_text()), 100 + seed)
            yield Entry("paper, varied", name, saved(variant, folder), PAPER_GAP, ("tight",))

    for seed, (label, known) in enumerate(references(shared / "reference" / "pglib-uc.csv")):
        family, name = label.split("/")
        file = shared / "cases" / "pglib-uc" / f"{label}.json"
        peers = ("tight", "egret")
        yield Entry(family, name, file, PGLIB_GAP, peers, known)
        if family != "rts_gmlc":
            yield Entry(f"{family}, 0.01%", name, file, PAPER_GAP, known=known)
        case = json.loads(file.read_text())
        yield Entry(
            f"{family}, varied",
            name,
            saved(perturb.other_day(case, 100 + seed), folder),
            PGLIB_GAP,
            peers,
        )
        if label in SCALED:
            yield Entry(
                "ten times the units",
                label,
                saved(perturb.more_units(case, 10), folder),
                PGLIB_GAP,
                scaled_from=label,
            )
            yield Entry(
                "a week",
                label,
                saved(perturb.longer(case, 168), folder),
                PGLIB_GAP,
                scaled_from=label,
            )

    for label, known in references(shared / "reference" / "networks.csv"):
        file = shared / "cases" / label
        family, name = file.parent.name, file.name.removesuffix(".json.gz")
        if family in ("or-lib", "tejada19") or name in GRID_GAPS:
            gap = GRID_GAPS.get(name, PGLIB_GAP)
            family, cap_s = ("grid", 300) if name in GRID_GAPS else (family, 60)
            yield Entry(family, name, file, gap, ("tight",), known, cap_s=cap_s)


def hard_entries(shared: Path) -> Iterator[Entry]:
    for label, known in references(shared / "reference" / "hard.csv"):
        file = shared / "cases" / label
        if file.parent.name == "hard":
            name = file.name.removesuffix(".json.gz")
            yield Entry("hard", name, file, HARD_GAP, known=known, cap_s=HARD_CAP_S)


def document(file: Path) -> perturb.Document:
    data = file.read_bytes()
    case: perturb.Document = json.loads(gzip.decompress(data) if file.suffix == ".gz" else data)
    return case
