"""Writes files with the first keys of version 2. Commit e45178c ran it; do not run it again.

It read version-2/coast.json. Its argument is the program.
"""

import json
import os
import subprocess
import sys
from pathlib import Path


def run(line):
    subprocess.run([sys.argv[1], *line.split(), "--quiet"])


if __name__ == "__main__":
    os.chdir(Path(__file__).parent / "files/version-2")
    run("convert coast.json -o coast-converted.json")
    run("convert coast.json -o coast-tables/")
    run("solve coast.json --gap 1e-8 --prices -o coast-result.json")
    short = json.loads(Path("coast.json").read_text())
    short["load_mw"][5] = 900
    Path("short.json").write_text(json.dumps(short) + "\n")
    run("roll short.json --window 2 --step 2 -o short-result.json")
