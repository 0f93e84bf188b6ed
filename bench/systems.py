"""Times real power systems, from a day to a fortnight, and reports the tail."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import tail_bench
from runner import common_parser
from suite import Entry, references

GAP = 1e-3
MOST_DAYS = 14


def entries(shared: Path) -> Iterator[Entry]:
    for label, known in references(shared / "reference" / "systems.csv"):
        file = shared / "cases" / label
        days = re.search(r"-(\d+)\.json\.gz$", label)
        if not days or int(days[1]) <= MOST_DAYS:
            name = file.name.removesuffix(".json.gz")
            yield Entry("systems", name, file, GAP, known=known)


def main() -> int:
    arguments = tail_bench.parse(common_parser(__doc__))
    if not (arguments.shared / "cases" / "systems").is_dir():
        print(f"Skipped: there are no real systems in {arguments.shared}; see --shared.")
        return 0
    return tail_bench.run(arguments, "systems", "Real systems", entries(arguments.shared))


if __name__ == "__main__":
    sys.exit(main())
