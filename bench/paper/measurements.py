"""Calls of the program whose answers are kept on disk, so that a run resumes where it stopped."""

from __future__ import annotations

import hashlib
import json
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Answer = dict[str, Any]
ANSWERED = (0, 3, 4)  # A schedule, a proof that there is none, or the time limit.


@dataclass(frozen=True)
class Measurements:
    program: Path
    folder: Path

    def call(self, *arguments: str | Path) -> str:
        done = subprocess.run([self.program, *arguments, "--quiet"], capture_output=True, text=True)
        if done.returncode not in ANSWERED:
            raise SystemExit(done.stderr.strip() or f"{self.program} ended with {done.returncode}.")
        return done.stdout

    def cases(self, sources: list[Path], *arguments: str | Path) -> Path:
        """The folder that `generate` fills. It is named for everything that goes into it."""
        made = self.folder / f"cases-{_digest(sources, arguments)}"
        if not made.is_dir():
            draft = made.with_suffix(".draft")
            shutil.rmtree(draft, ignore_errors=True)
            draws = self.call("generate", *arguments, "-o", draft)
            (draft / "draws.txt").write_text(draws)
            draft.rename(made)
        return made

    def bound(self, case: Path, formulation: str) -> Answer:
        return self._kept(case, ["bound", "--formulation", formulation], json.loads)

    def size(self, case: Path, formulation: str) -> Answer:
        model = self.folder / "model.mps"
        answer = self._kept(case, ["export", "--formulation", formulation], json.loads, model)
        model.unlink(missing_ok=True)
        return answer

    def solve(self, case: Path, *options: str) -> Answer:
        output = self.folder / "result.json"

        def read(_: str) -> Answer:
            result = json.loads(output.read_text())
            if result["stopped_by"] == "interrupt":
                raise KeyboardInterrupt
            return {
                key: result.get(key)
                for key in ("status", "cost", "gap", "seconds", "nodes", "cuts")
            }

        return self._kept(case, ["solve", *options], read, output)

    def _kept(
        self,
        case: Path,
        command: list[str],
        read: Callable[[str], Answer],
        output: Path | None = None,
    ) -> Answer:
        file = self.folder / "answers" / f"{_digest([case], command)}.json"
        if not file.exists():
            print(f"{case.stem}: {' '.join(command)}", file=sys.stderr)
            answer = read(self.call(*command, case, *(["-o", str(output)] if output else [])))
            file.parent.mkdir(exist_ok=True)
            file.with_suffix(".draft").write_text(json.dumps(answer))
            file.with_suffix(".draft").rename(file)
        kept: Answer = json.loads(file.read_text())
        return kept


def _digest(files: list[Path], words: object) -> str:
    digest = hashlib.sha256(repr(words).encode())
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
