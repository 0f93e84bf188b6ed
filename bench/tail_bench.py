"""Runs a family that is judged by its tail, beside the one big model."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from dataclasses import replace

import report
import rows
import tail
from measure import version
from runner import Runner, parse_with_runner_options
from suite import Entry

SOLVERS = ("auto", "tight")


def fraction(text: str) -> float:
    gap = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    if not 0 <= gap <= 1:
        raise argparse.ArgumentTypeError(f"{text} is not from 0 to 1; 0.001 means 0.1%")
    return gap


def parse(parser: argparse.ArgumentParser) -> argparse.Namespace:
    parser.add_argument("--gap", type=fraction, help="by default 0.1%%; 1 times a first schedule")
    return parse_with_runner_options(parser, SOLVERS)


def run(arguments: argparse.Namespace, name: str, title: str, entries: Iterable[Entry]) -> int:
    """Writes the files whose names begin with `name`, and gives the exit status."""
    runner = Runner(arguments, f"{name}.csv")
    if arguments.gap is not None:
        entries = (replace(entry, gap=arguments.gap) for entry in entries)
    cases = runner.beside_peers(entries)
    cap_s = max(entry.cap_s for entry, _ in cases)
    text = "\n".join(
        [
            f"## {title}\n",
            f"{version(arguments.program)}, {arguments.threads} threads, a cap of {cap_s:g} s.\n",
            report.publish(rows.of(cases), arguments.out / name),
            tail.publish([runs for _, runs in cases], arguments.out / name),
        ]
    )
    (arguments.out / f"{name}.md").write_text(text)
    print(text, flush=True)
    return runner.verdict()
