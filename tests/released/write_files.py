"""Writes the files that later releases must open. Commit 690ff78 ran it; do not run it again.

It read fleet.json, grid.json, wide-quadratic.m, quadratic-loads.m and profile.csv.
The first two have older results.
"""

import os
import subprocess
import sys
from pathlib import Path

import ucsolve


def run(line):
    subprocess.run([sys.executable, "-m", "ucsolve", *line.split()])


if __name__ == "__main__":
    os.chdir(Path(__file__).parent / "files")
    for name in ("fleet", "grid"):
        run(f"convert {name}.json -o {name}-converted.json")
        run(f"convert {name}.json -o {name}-tables/")
        ucsolve.read_case(f"{name}.json").write(f"{name}.xlsx")
    run("init starter-tables")
    run("solve grid.json --gap 0 --prices -o grid-priced-result.json")
    ucsolve.solve("fleet.json", gap=0, prices="hull").write("fleet-hull-result.json")
    run("solve wide-quadratic.m -o wide-quadratic-result.json")
    run("solve quadratic-loads.m --gap 0 --prices -o quadratic-loads-result.json")
    short = ucsolve.read_case("fleet.json")
    short["load_mw"][5] = 900
    short.write("short.json")
    run("solve short.json -o short-result.json")
    seen = []
    ucsolve.roll(
        "fleet.json", 12, 4, journal="journal", on_window=seen.append, stop=lambda: len(seen) >= 2
    )
    run("batch fleet.json short.json grid-tables fleet.xlsx -o batch --workers 1")
    run("batch starter-tables -o starter-batch")
    network = ucsolve.read_case("wide-quadratic.m", load_profile="profile.csv")
    network.write("network.json")
    seen.clear()
    ucsolve.roll(
        network, 1, 1, journal="network-journal", on_window=seen.append, stop=lambda: len(seen) >= 1
    )
