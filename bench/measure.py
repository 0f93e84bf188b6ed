"""One timed and checked run of one solver."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "build" / "ucsolve"
# An engine may overrun its time limit; a run is killed this long after it.
GRACE_S = 15


@dataclass
class Run:
    seconds: float
    """Wall time of the whole process; the cap if the gap was not reached."""
    capped: bool
    megabytes: float
    first_schedule_s: float | None
    gaps: list[tuple[float, float]]
    """The gap at each moment that the solver showed one."""
    gap: float | None
    cost: float | None
    """The checker's cost; None without a schedule that passes."""
    bound: float | None
    rejected: bool
    """It gave a schedule that breaks a rule, so its cost is not comparable."""

    def seconds_to(self, gap: float) -> float | None:
        return next((moment for moment, reached in self.gaps if reached <= gap), None)


def _limited(seconds: float, memory: Path) -> list[str]:
    """GNU time measures the peak memory, since a direct child would count this process's too."""
    limit = ["timeout", "--foreground", "--signal=KILL", str(seconds)]
    return ["/usr/bin/time", "--format=%M", f"--output={memory}", *limit]


def _command(solver: str) -> list[str]:
    if solver == "egret":
        return [sys.executable, str(ROOT / "bench" / "egret_peer.py")]
    return [str(PROGRAM), "solve", "--formulation", solver]


def _dollars(text: str) -> float | None:
    return None if text == "-" else float(text.replace(",", ""))


def _checked_cost(case: Path, result: Path) -> float | None:
    check = subprocess.run([PROGRAM, "check", case, result], capture_output=True, text=True)
    return _dollars(check.stdout.split()[-1].rstrip(".")) if check.returncode == 0 else None


def measure(solver: str, case: Path, gap: float, cap_s: float, threads: int, folder: Path) -> Run:
    output = folder / "result.json"
    output.unlink(missing_ok=True)
    memory = folder / "kilobytes.txt"
    options = f"--gap {gap} --time-limit {cap_s} --threads {threads}".split()
    began = time.monotonic()
    process = subprocess.Popen(
        [*_limited(cap_s + GRACE_S, memory), *_command(solver), case, "-o", output, *options],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    first_schedule_s = None
    gaps = []
    other_lines = []
    # Progress is timed as it arrives, so that reading the case and building the model count.
    for line in process.stderr or []:
        moment = time.monotonic() - began
        if not (progress := re.match(r"\s*[\d.]+ s\s+(\S+)\s+(\S+)", line)):
            other_lines.append(line)
            continue
        cost, bound = map(_dollars, progress.groups())
        if cost is not None and first_schedule_s is None:
            first_schedule_s = moment
        if cost and bound is not None:
            gaps.append((moment, (cost - bound) / abs(cost)))
    process.wait()
    seconds = time.monotonic() - began
    if seconds < cap_s and process.returncode not in (0, 4):
        raise RuntimeError(f"{solver} failed on {case}:\n{''.join(other_lines[-20:])}")

    result = json.loads(output.read_text()) if output.exists() else {}
    capped = result.get("status") != "optimal" or seconds > cap_s
    cost = _checked_cost(case, output) if "units" in result else None
    if result.get("gap") is not None:
        gaps.append((min(seconds, cap_s), result["gap"]))
    return Run(
        seconds=cap_s if capped else seconds,
        capped=capped,
        megabytes=int(memory.read_text().split()[-1]) / 1024,
        first_schedule_s=first_schedule_s,
        gaps=gaps,
        gap=gaps[-1][1] if gaps else None,
        cost=cost,
        bound=result.get("bound"),
        rejected="units" in result and cost is None,
    )
