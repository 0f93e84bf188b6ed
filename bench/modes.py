"""Times pglib-uc days with combined cycles beside `tight`, and beside the plain days."""

from __future__ import annotations

import json
import random
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import suite
from perturb import Document
from runner import Runner, common_parser, parse_with_runner_options
from suite import Entry

CAPACITY_SHARE = 0.25


def cost_at(points: list[list[float]], mw: float) -> float:
    mw = min(mw, points[-1][0])
    (x0, y0), (x1, y1) = next(pair for pair in pairwise(points) if pair[1][0] >= mw)
    return y0 + (y1 - y0) * (mw - x0) / (x1 - x0)


def add_modes(unit: Document, draw: random.Random) -> None:
    """A chain of three to five configurations. Each is most efficient at its own top, and the next
    may overlap it or leave a gap."""
    count, least, most = draw.randint(3, 5), unit["min_mw"], unit["max_mw"]
    points, width = unit["cost"]["points"], (most - least) / count
    unit["modes"] = []
    for k in range(count):
        low = least + width * (k + draw.uniform(-0.4, 0.15)) if k else least
        high = min(most, least + width * (k + 1))
        dearer = 1 + draw.uniform(0.01, 0.05) * bool(k)
        cost = [[low, dearer * cost_at(points, low)], [high, cost_at(points, high)]]
        keys = {"min_mw": low, "max_mw": high, "min_up_h": draw.randint(1, 3)}
        unit["modes"].append({"name": f"{k + 1}x1", "cost": {"points": cost}} | keys)
    names = [mode["name"] for mode in unit["modes"]]
    # A move up costs what the added capacity does in a quarter of an hour to an hour.
    step = draw.uniform(0.25, 1) * width * abs(cost_at(points, most)) / most
    moves = [("off", names[0], 0), (names[0], "off", 0)]
    moves += [move for a, b in pairwise(names) for move in ((a, b, step), (b, a, 0))]
    unit["transitions"] = [{"from": a, "to": b, "cost": cost} for a, b, cost in moves]
    if unit["initial"]["on"]:
        mw = unit["initial"]["mw"]
        mode = next((mode for mode in unit["modes"] if mode["max_mw"] >= mw), unit["modes"][-1])
        unit["initial"] |= {"mode": mode["name"], "mw": max(mw, mode["min_mw"])}


def with_combined_cycles(case: Document, seed: int) -> Document:
    """They are drawn among the units of over 100 MW that have a wide range."""
    draw = random.Random(seed)
    left = CAPACITY_SHARE * sum(unit["max_mw"] for unit in case["units"])
    for unit in draw.sample(case["units"], len(case["units"])):
        if left > 0 and unit["max_mw"] > max(100, 1.5 * unit["min_mw"]):
            add_modes(unit, draw)
            left -= unit["max_mw"]
    return case | {"version": 3}


def write_case(day: Path, seed: int, program: Path, file: Path) -> None:
    subprocess.run([program, "convert", day, "-o", file, "--quiet"], check=True)
    file.write_text(json.dumps(with_combined_cycles(suite.document(file), seed)))


def main() -> int:
    parser = common_parser(__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the units and their modes")
    arguments = parse_with_runner_options(parser, ("auto", "tight"))
    days = sorted((arguments.shared / "cases" / "pglib-uc").glob("*/*.json"))
    if not days:
        print(f"Skipped: there are no pglib-uc cases in {arguments.shared}; see --shared.")
        return 0
    runner = Runner(arguments, "modes.csv")
    (arguments.out / "modes").mkdir(parents=True, exist_ok=True)
    pairs = []
    for day in days:
        family = day.parent.name
        file = arguments.out / "modes" / f"{family}-{day.stem}-{arguments.seed}.json"
        write_case(day, arguments.seed, arguments.program, file)
        kind = f"{family}, combined cycles"
        entry = Entry("modes", f"{family}/{day.stem}", file, suite.PGLIB_GAP, kind=kind)
        pairs.append((entry, replace(entry, family="plain of modes", file=day)))
    print(runner.against_plain_days(pairs, "modes"))
    return runner.verdict()


if __name__ == "__main__":
    sys.exit(main())
