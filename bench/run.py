"""Runs the public benchmarks beside the peers, checks every schedule, and reports by family."""

from __future__ import annotations

import sys

import report
import rows
import suite
from markup import markdown, mean_ratio
from measure import version
from runner import Runner, common_parser, parse_with_runner_options

SOLVERS = ("auto", "tight", "egret")


def scaling_table(families: dict[str, list[rows.Case]]) -> str:
    own = {f"{f}/{case.own.case}": case.own for f, cases in families.items() for case in cases}
    lines = []
    for scaling in suite.SCALINGS:
        scaled = (case.own for case in families.get(scaling, []))
        pairs = [(large, own[large.case]) for large in scaled if large.case in own]
        if mean := mean_ratio(pairs):
            time = max(large.seconds / small.seconds for large, small in pairs)
            memory = max(large.megabytes / small.megabytes for large, small in pairs)
            lines.append([scaling, mean, f"{time:.1f}", f"{memory:.1f}"])
    header = ["Change", "Times the time", "At most", "Times the memory, at most"]
    return "\n" + markdown(header, lines) if lines else ""


def main() -> int:
    arguments = parse_with_runner_options(common_parser(__doc__), SOLVERS)
    if not (arguments.shared / "cases").is_dir():
        print(f"Skipped: there are no benchmark cases in {arguments.shared}; see --shared.")
        return 0
    runner = Runner(arguments, "public.csv")
    made = rows.of(runner.beside_peers(suite.entries(arguments.shared)))
    families = rows.by_family(made)
    cap = f", a cap of {arguments.cap:g} s" if arguments.cap else ""
    text = (
        f"## Public cases\n\n{version(arguments.program)}, {arguments.threads} threads{cap}.\n\n"
        + report.publish(made, arguments.out / "public")
        + scaling_table(families)
    )
    (arguments.out / "public-family.md").write_text(text)
    print(text, flush=True)
    return runner.verdict()


if __name__ == "__main__":
    sys.exit(main())
