"""The effect of the paper's cuts on each engine: the gaps and nodes after a fixed time."""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

from measure import PROGRAM

WAYS = {
    "f1": "--formulation f1",
    "f1-x, separation": "--formulation f1-x",
    "f1-x, pool": "--formulation f1-x --cuts pool",
}


def solve(case: Path, options: str) -> dict[str, object]:
    output = case.with_name("result.json")
    subprocess.run(
        [PROGRAM, "solve", case, "-o", output, "--quiet", *options.split()],
        stdout=subprocess.DEVNULL,
    )
    result: dict[str, object] = json.loads(output.read_text())
    output.unlink()
    return result


def percent(low: object, high: object) -> str:
    if not isinstance(low, float) or not isinstance(high, float):
        return "none"
    return f"{100 * (high - low) / high:.3f}%"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, nargs="+", default=[1])
    parser.add_argument("--time-limit", type=float, default=30, metavar="SECONDS")
    arguments = parser.parse_args()
    print("| Instance | Engine | Formulation | Bound below the best cost | Gap | Nodes | Cuts |")
    print("|---:|---|---|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [PROGRAM, "generate", "paper", "-o", folder], check=True, capture_output=True
        )
        for number in arguments.instances:
            case = Path(folder) / f"{number:02}.json"
            best = solve(case, "")["cost"]
            for engine in ("highs", "cbc"):
                for way, options in WAYS.items():
                    limits = f"--threads 1 --time-limit {arguments.time_limit}"
                    found = solve(case, f"{options} --engine {engine} {limits}")
                    cuts = found.get("cuts")
                    count = sum(cuts.values()) if isinstance(cuts, dict) else 0
                    gaps = [percent(found["bound"], cost) for cost in (best, found["cost"])]
                    cells = [number, engine, way, *gaps, found.get("nodes"), count]
                    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main()
