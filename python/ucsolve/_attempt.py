"""One attempt at one case, on a worker. It runs the program, so a crash takes nothing with it."""

from __future__ import annotations

import ctypes
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ucsolve._files import PROGRAM

PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Attempt:
    status: int
    """The program's exit status; below 0 for the signal that ended it."""
    result: str | None
    messages: str


def attempt(
    label: str,
    case: bytes,
    arguments: list[str],
    deadline: float | None = None,
    commitment: bytes = b"",
) -> Attempt:
    """The case, and a commitment to evaluate, travel with the task: workers share no disk."""
    prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
    with tempfile.TemporaryDirectory(prefix="ucsolve-") as name:
        source, output = Path(name) / "case", Path(name) / "result.json"
        source.write_bytes(case)
        inputs = [source]
        if commitment:
            inputs.append(Path(name) / "commitment.json")
            inputs[1].write_bytes(commitment)
        try:
            done = subprocess.run(
                [PROGRAM, *arguments, *inputs, "-o", output, "--quiet"],
                capture_output=True,
                text=True,
                errors="replace",
                timeout=deadline,
                # The program must not outlive a worker that is killed.
                preexec_fn=prctl and (lambda: prctl(PR_SET_PDEATHSIG, signal.SIGKILL)),
            )
        except subprocess.TimeoutExpired:
            return Attempt(1, None, f"{label}: the program had not ended after {deadline:g} s.")
        result = output.read_text(encoding="utf-8") if output.exists() else None
    return Attempt(done.returncode, result, done.stderr.replace(str(source), label).strip())
