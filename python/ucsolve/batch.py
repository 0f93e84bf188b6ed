"""Many cases or scenarios at once, on local processes or a Dask cluster.

Needs the extra "ucsolve[batch]". See docs/python.md.
"""

from __future__ import annotations

import hashlib
import json
import os
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dask.system import cpu_count
from tqdm import tqdm

from ucsolve._attempt import Attempt
from ucsolve._case import CaseLike, case_text
from ucsolve._cluster import Cluster, Job, connect
from ucsolve._core import InputError
from ucsolve._files import AnyPath
from ucsolve._ledger import Ledger, Outcome

__all__ = ["Outcome", "run_batch"]

_ANSWERED = (0, 3, 4)
_BAD_INPUT = 2
_MOST_TRIES = 3
_MOST_RETURNS = 10


def run_batch(
    cases: Iterable[AnyPath] | Mapping[str, CaseLike],
    folder: AnyPath,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    gap: float = 1e-4,
    time_limit: float | None = None,
    threads: int = 1,
    formulation: str = "auto",
    prices: bool = False,
    window_h: float | None = None,
    step_h: float | None = None,
    progress: bool = True,
    worker_wait: float | None = None,
) -> list[Outcome]:
    """Solves each case, or rolls it if a window and a step are given, and returns the summary.

    `cases` are paths, or cases by name. The folder gets NAME.result.json for each, and summary.csv.
    A case that has its result there from the same data and options is not solved again. A bad case
    gets the status "error"; one whose program crashes or whose worker is lost is tried three times.

    The work goes to the Dask `scheduler` at this address, or else to `workers` local processes: by
    default, as many as the usable cores hold with `threads` each. A script that uses local
    processes must call this under `if __name__ == "__main__":`.

    It raises InputError if the scheduler is lost, or has had no worker for `worker_wait` seconds:
    by default an hour at the start, and a minute later on.
    """
    if (window_h is None) != (step_h is None):
        raise InputError("A window and a step go together; give both or neither.")
    if workers is not None and (scheduler or workers < 1):
        raise InputError("workers must be at least 1, and does not go with a scheduler.")
    if worker_wait is not None and not worker_wait >= 0:
        raise InputError(f"The wait for a worker is {worker_wait}, but must be at least 0 seconds.")
    arguments = (
        ["solve"] if window_h is None else ["roll", f"--window={window_h}", f"--step={step_h}"]
    )
    arguments += [f"--gap={float(gap)}", f"--formulation={formulation}"]
    arguments += ["--prices"] if prices else []
    arguments += [] if time_limit is None else [f"--time-limit={float(time_limit)}"]
    named = cases if isinstance(cases, Mapping) else _by_name(cases)
    # Far past its time limit, a solve is stuck. The limit of a roll is that of one window.
    deadline = 2 * time_limit + 300 if time_limit and time_limit < 1e5 and not window_h else None
    batch = _Batch(named, Ledger(Path(folder)), arguments, threads, deadline)
    try:
        with tqdm(total=len(named), unit="case", disable=not progress) as bar:
            missing = batch.find_missing(bar)
            if missing:
                local = workers or (max(1, cpu_count() // threads) if threads > 0 else 1)
                with connect(scheduler, min(local, len(missing)), worker_wait) as cluster:
                    batch.run(missing, cluster, bar)
    finally:
        batch.ledger.write_summary(batch.outcomes.values())
    return list(batch.outcomes.values())


def _by_name(cases: Iterable[AnyPath]) -> dict[str, CaseLike]:
    """A case is called by its file's stem, or by its whole path if another has that stem too."""
    listed = [cases] if isinstance(cases, str | os.PathLike) else cases
    paths = list({Path(case).resolve(): Path(case) for case in listed}.values())
    stems = [Path(os.path.abspath(path).removesuffix(".gz")).stem for path in paths]
    uses = Counter(stems)
    return {
        stem if uses[stem] == 1 else str(path): path
        for stem, path in zip(stems, paths, strict=True)
    }


def _own_file(case: CaseLike) -> Path | None:
    """The file that can be sent to a worker as it is, if there is one."""
    if isinstance(case, Mapping) or os.path.isdir(case) or Path(case).suffix.lower() == ".xlsx":
        return None
    return Path(case)


def _as_first_written(data: bytes) -> Iterator[bytes]:
    """The texts that release 0.2 may have had for the same case.

    It had no labels, and spelt out a start or stop limit that was not given: as max_mw or as 1e30.
    """
    for is_native in (True, False):
        case = json.loads(data)
        case["version"] = 1
        case.pop("start_time", None)
        for section in ("units", "renewables", "storage"):
            for entry in case.get(section, []):
                entry.pop("kind", None)
        for unit in case["units"]:
            head = {key: unit[key] for key in ("name", "bus", "min_mw", "max_mw") if key in unit}
            for key in ("startup_limit_mw", "shutdown_limit_mw"):
                head[key] = unit["max_mw"] if is_native else 1e30
            head.update(unit)
            unit.clear()
            unit.update(head)
        yield json.dumps(case).encode()


@dataclass
class _Task:
    name: str
    digest: str
    tries: int = 0
    returns: int = 0
    """How often it came back without having begun."""

    def shuns(self, other: _Task) -> bool:
        """A last try does not run beside a case that may be the one that kills their worker."""
        fewer, more = sorted((self.tries, other.tries))
        return fewer > 0 and more == _MOST_TRIES - 1


class _Batch:
    """Only this process writes to the folder, so no worker can leave a result twice or in part."""

    def __init__(
        self,
        cases: Mapping[str, CaseLike],
        ledger: Ledger,
        arguments: Sequence[str],
        threads: int,
        deadline: float | None,
    ) -> None:
        self.ledger = ledger
        self.outcomes = {name: Outcome(name, "pending") for name in cases}
        self._cases = cases
        self._arguments = list(arguments)
        self._threads = threads
        self._deadline = deadline

    def find_missing(self, bar: Any) -> deque[_Task]:
        missing: deque[_Task] = deque()
        for name in self._cases:
            loaded = self._load(name, bar)
            if loaded is None:
                continue
            if known := self.ledger.find(name, self._digests(name, *loaded)):
                self._finish(known, bar)
            else:
                missing.append(_Task(name, loaded[1]))
        return missing

    def run(self, waiting: deque[_Task], cluster: Cluster, bar: Any) -> None:
        running: dict[Job, _Task] = {}
        while waiting or running:
            # Cases are read as they are needed, so memory does not grow with their number.
            while waiting and len(running) < 2 * cluster.slots + 16:
                if any(waiting[0].shuns(other) for other in running.values()):
                    break
                task = waiting.popleft()
                if (loaded := self._load(task.name, bar)) is None:
                    continue
                case, task.digest = loaded
                arguments = [*self._arguments, f"--threads={self._threads}"]
                running[cluster.submit(self._label(task), case, arguments, self._deadline)] = task
            if running and (job := cluster.wait(running)):
                task = running.pop(job)
                self._settle(task, cluster.collect(job, self._label(task)), waiting, bar)

    def _label(self, task: _Task) -> str:
        source = self._cases[task.name]
        return task.name if isinstance(source, Mapping) else str(source)

    def _settle(self, task: _Task, done: Attempt | None, waiting: deque[_Task], bar: Any) -> None:
        if done is None:
            task.returns += 1
            if task.returns < _MOST_RETURNS:
                waiting.append(task)
                return
            done = Attempt(
                1, None, f"{self._label(task)}: workers were lost before it could begin."
            )
        task.tries += 1
        if (
            done.status in _ANSWERED
            and done.result
            and '"stopped_by": "interrupt"' not in done.result[:200]
        ):
            self._finish(self.ledger.keep(task.name, task.digest, done.result, done.messages), bar)
        elif done.status != _BAD_INPUT and task.tries < _MOST_TRIES:
            waiting.append(task)
        else:
            ended = f"{self._label(task)}: the program was ended early, with status {done.status}."
            tried = "" if done.status == _BAD_INPUT else f" It was tried {task.tries} times."
            message = (done.messages or ended) + tried
            self._finish(Outcome(task.name, "error", message=message), bar)

    def _load(self, name: str, bar: Any) -> tuple[bytes, str] | None:
        """The case, and a digest of it and the options. A bad one is finished here."""
        case = self._cases[name]
        try:
            file = _own_file(case)
            data = file.read_bytes() if file else case_text(case).encode()
        except (InputError, OSError) as error:
            self._finish(Outcome(name, "error", message=str(error)), bar)
            return None
        return data, self._digest(data)

    def _digest(self, data: bytes) -> str:
        return hashlib.sha256(data + repr(self._arguments).encode()).hexdigest()

    def _digests(self, name: str, data: bytes, digest: str) -> Iterator[str]:
        yield digest
        if not _own_file(self._cases[name]):
            yield from map(self._digest, _as_first_written(data))

    def _finish(self, outcome: Outcome, bar: Any) -> None:
        self.outcomes[outcome.name] = outcome
        bar.update()
