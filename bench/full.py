"""Times whole power systems beside the one big model, and beside the plain days they come from."""

from __future__ import annotations

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import perturb
import suite
from full_case import whole_system
from measure import version
from runner import Runner, common_parser, parse_with_runner_options
from suite import CAP_S, Entry

SOLVERS = ("auto", "tight")
FAMILIES = ("ferc", "ca", "rts_gmlc")
# The plain schedule only sizes the zones and the cap.
SIZING_GAP = 0.01


def write_cases(day: Path, seed: int, program: Path, plain: Path, full: Path) -> None:
    """Seed 0 keeps the day's own costs and load."""

    def ucsolve(*words: str | Path) -> None:
        done = subprocess.run([program, *words], capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(f"{program} {words[0]} failed on {day}:\n{done.stderr}")

    ucsolve("convert", day, "-o", plain)
    if seed:
        plain.write_text(json.dumps(perturb.other_native_day(suite.document(plain), seed)))
    result = plain.with_suffix(".result.json")
    ucsolve("solve", plain, "-o", result, "--gap", str(SIZING_GAP), "--threads", "1")
    case = whole_system(suite.document(plain), suite.document(result), seed)
    result.unlink()
    full.write_text(json.dumps(case | {"name": full.stem}))


def entries(
    arguments: argparse.Namespace, seeds: Iterable[int], folder: Path
) -> Iterator[tuple[Entry, Entry]]:
    """Each whole system and its plain day. A resumed benchmark keeps the cases that it began on."""
    (folder / "plain").mkdir(parents=True, exist_ok=True)
    for seed in seeds:
        for family in FAMILIES:
            for day in sorted((arguments.shared / "cases" / "pglib-uc" / family).glob("*.json")):
                name = f"{family}/{day.stem}" + f", seed {seed}" * bool(seed)
                file = f"{family}-{day.stem}" + f"-seed-{seed}" * bool(seed) + ".json"
                kind = f"{family}, whole system"
                full = Entry("full", name, folder / file, suite.PGLIB_GAP, kind=kind)
                plain = replace(full, family="plain of full", file=folder / "plain" / file)
                kept = arguments.resume and full.file.exists()
                if re.search(arguments.only, full.label) and not kept:
                    write_cases(day, seed, arguments.program, plain.file, full.file)
                yield full, plain


def main() -> int:
    parser = common_parser(__doc__)
    parser.add_argument(
        "--seeds", type=int, nargs="+", default=[0], help="0 is the days as given; others vary them"
    )
    arguments = parse_with_runner_options(parser, SOLVERS)
    if not (arguments.shared / "cases" / "pglib-uc").is_dir():
        print(f"Skipped: there are no pglib-uc cases in {arguments.shared}; see --shared.")
        return 0
    runner = Runner(arguments, "full.csv")
    pairs = list(entries(arguments, arguments.seeds, arguments.out / "full"))
    setting = f"{version(arguments.program)}, {arguments.threads} threads"
    text = f"## Whole systems\n\n{setting}, a cap of {arguments.cap or CAP_S:g} s.\n\n"
    text += runner.against_plain_days(pairs, "full")
    (arguments.out / "full.md").write_text(text)
    print(text, flush=True)
    return runner.verdict()


if __name__ == "__main__":
    sys.exit(main())
