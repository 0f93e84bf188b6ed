"""Where the processor's time goes, by perf's samples, and what a second core gains."""

from __future__ import annotations

import argparse
import re
import statistics
import subprocess
import tempfile
import timeit
from collections import Counter
from functools import partial
from pathlib import Path

from measure import PROGRAM, ROOT

# The gap of each, and the pattern of its files.
FAMILIES = {
    "paper": (1e-4, "ostrowski/?[05].json"),
    "ca": (1e-3, "pglib-uc/ca/*.json"),
    "ferc": (1e-3, "pglib-uc/ferc/*.json"),
    "rts_gmlc": (1e-3, "pglib-uc/rts_gmlc/*.json"),
    "grid": (5e-3, "ucjl/matpower/case[0-9][0-9][0-9][0-9][a-z]*.json.gz"),
}
# The first pattern that a function's name matches decides. The C library counts as the rest.
PARTS = {
    "Pricing": r"Pricer|Outlook|ValueFunction|make_column|value_of|PriceList|period_costs",
    "Separation": r"Round(er|ingCuts)|cuts::|_cuts|ramp_rows",
    "Own simplex": r"DualSimplex|BasisFactor|RatioTest|WorkingLp",
    "HiGHS": r"^(?!.*ucsolve::).*(H(Ekk|Factor|Vector|ighs|Presolve|Simplex|yper)|Kkt|assess)",
    "The rest": r"",
}


def command(case: Path, gap: float, threads: int) -> list[str | Path]:
    return [PROGRAM, "solve", case, "--quiet", "--gap", str(gap), "--threads", str(threads)]


def shares(case: Path, gap: float, data: Path) -> Counter[str]:
    """In hundredths of a percent."""
    subprocess.run(
        ["perf", "record", "-q", "-o", data, *command(case, gap, 1)],
        check=True,
        capture_output=True,
    )
    report = subprocess.run(
        ["perf", "report", "-i", data, "--sort", "symbol", "--stdio"],
        check=True,
        capture_output=True,
        text=True,
    )
    found: Counter[str] = Counter()
    for percent, name in re.findall(r"^\s*([\d.]+)%\s+\[.\] (.*)$", report.stdout, re.MULTILINE):
        found[next(part for part, sign in PARTS.items() if re.search(sign, name))] += round(
            100 * float(percent)
        )
    return found


def seconds(case: Path, gap: float, threads: int) -> float:
    """The median of five runs, since most take less than a second."""
    run = partial(subprocess.run, command(case, gap, threads), check=True, capture_output=True)
    return statistics.median(timeit.repeat(run, number=1, repeat=5))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    folder = parser.parse_args().shared / "cases"
    if not folder.is_dir():
        print(f"Skipped: there are no benchmark cases in {folder}; see --shared.")
        return
    print(
        f"| Family | {' | '.join(PARTS)} | Times faster on two cores |\n"
        f"|---|{'---:|' * (len(PARTS) + 1)}"
    )
    for family, (gap, pattern) in FAMILIES.items():
        cases = sorted(folder.glob(pattern))
        with tempfile.TemporaryDirectory() as work:
            total = sum(
                (shares(case, gap, Path(work) / "perf.data") for case in cases), Counter[str]()
            )
        gain = statistics.geometric_mean(
            seconds(case, gap, 1) / seconds(case, gap, 2) for case in cases
        )
        cells = " | ".join(f"{100 * total[part] / total.total():.0f}%" for part in PARTS)
        print(f"| {family} | {cells} | {gain:.2f} |", flush=True)


if __name__ == "__main__":
    main()
