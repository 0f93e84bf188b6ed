"""Solves each case with every step, and then without each step that ran, in turn."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice

import ablation_report
import drawn
import full
import scenarios
import steps
import suite
import systems
from ablation_report import Pair
from measure import takes_seed, version
from runner import Runner, common_parser, parse_with_runner_options, positive
from suite import Entry

# The time of a quick case is mostly noise, so a multiple of it is too short a limit.
LEAST_CUT_OFF_S = 1


def _whole_systems(arguments: argparse.Namespace) -> Iterator[Entry]:
    """In a folder of their own, since they depend on the program that sizes them."""
    return (whole for whole, _ in full.entries(arguments, [0], arguments.out / "ablation-full"))


# The folder of shared cases that each family needs, and its cases.
FAMILIES: dict[str, tuple[str | None, Callable[[argparse.Namespace], Iterable[Entry]]]] = {
    "public": ("pglib-uc", lambda given: suite.entries(given.shared)),
    "hard": ("hard", lambda given: suite.hard_entries(given.shared)),
    "full": ("pglib-uc", _whole_systems),
    "scenarios": ("scenarios", lambda given: scenarios.entries(given.shared).values()),
    "systems": ("systems", lambda given: systems.entries(given.shared)),
    "drawn": (None, drawn.entries),
}


def parse_arguments() -> argparse.Namespace:
    parser = common_parser(__doc__)
    add = parser.add_argument
    add("--families", choices=FAMILIES, nargs="+", default=list(FAMILIES), help="default: all")
    add("--steps", nargs="+", metavar="STEP", help="leave out only these")
    add("--repeats", type=positive, default=3, metavar="N", help="the solver's seeds 1 to N")
    add(
        "--every",
        type=positive,
        default=1,
        metavar="K",
        help="each K-th case of a family; only an odd K meets every shape of drawn case",
    )
    drawn.add_options(parser, "tuning")
    arguments = parse_with_runner_options(parser, ["auto"], compares=False)
    if fixed := steps.ALWAYS_RUN.intersection(arguments.steps or ()):
        parser.error(f"--steps: {min(fixed)} cannot be skipped")
    if not takes_seed(arguments.program):
        parser.error(f"--program: {arguments.program} has no --seed")
    return arguments


def entries(arguments: argparse.Namespace) -> Iterator[tuple[str, Entry]]:
    for family in dict.fromkeys(arguments.families):
        folder, cases = FAMILIES[family]
        if folder and not (arguments.shared / "cases" / folder).is_dir():
            print(f"Skipped {family}: its cases are not in {arguments.shared}; see --shared.")
            continue
        for entry in islice(cases(arguments), 0, None, arguments.every):
            yield family, replace(entry, cap_s=arguments.cap or entry.cap_s)


def pairs(runner: Runner, family: str, entry: Entry) -> Iterator[Pair]:
    arguments = runner.arguments
    for seed in range(1, arguments.repeats + 1):
        if not (own := runner.run(entry, steps.solver(seed), arguments.threads)):
            continue
        for step in steps.skippable(own.steps):
            if arguments.steps and step not in arguments.steps:
                continue
            if without := runner.run(entry, steps.solver(seed, [step]), arguments.threads, own):
                yield Pair(step, family, entry.label, own, without)


def main() -> int:
    arguments = parse_arguments()
    runner = Runner(arguments, "ablation.csv", LEAST_CUT_OFF_S)
    made = [pair for case in entries(arguments) for pair in pairs(runner, *case)]
    setting = f"{version(arguments.program)}, {arguments.threads} threads"
    setting += f", seeds 1 to {arguments.repeats}"
    setting += f", a cap of {arguments.cap:g} s" if arguments.cap else ""
    setting += f", cut off at {arguments.cut_off:g} times" if arguments.cut_off else ""
    text = f"## Without each step\n\n{setting}.\n\n{ablation_report.table(made)}"
    if idle := set(arguments.steps or ()) - {pair.step for pair in made}:
        text += f"\nThese ran on no case: {', '.join(sorted(idle))}.\n"
    (arguments.out / "ablation.md").write_text(text)
    print(text, flush=True)
    return runner.verdict()


if __name__ == "__main__":
    sys.exit(main())
