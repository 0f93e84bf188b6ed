"""Many cases or scenarios at once, on local processes or a Dask cluster.

Needs the extra "ucsolve[batch]". See docs/python.md.
"""

from __future__ import annotations

import hashlib
import logging
import os
import uuid
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster, as_completed
from tqdm import tqdm

from ucsolve._attempt import Attempt, attempt
from ucsolve._case import CaseLike, case_text
from ucsolve._core import InputError
from ucsolve._files import AnyPath
from ucsolve._ledger import Ledger, Outcome

__all__ = ["Outcome", "run_batch"]

_ANSWERED = (0, 3, 4)
_BAD_INPUT = 2
_MOST_TRIES = 3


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
) -> list[Outcome]:
    """Solves each case, or rolls it if a window and a step are given, and returns the summary.

    `cases` are paths, or cases by name. The folder gets NAME.result.json for each, and summary.csv.
    A case that has its result there from the same data and options is not solved again. A bad case
    gets the status "error"; one whose program crashes or whose worker is lost is tried again.

    The work goes to the Dask `scheduler` at this address, or else to `workers` local processes: by
    default, as many as the cores hold with `threads` each. A script that uses local processes must
    call this under `if __name__ == "__main__":`.
    """
    if (window_h is None) != (step_h is None):
        raise InputError("A window and a step go together; give both or neither.")
    if workers is not None and (scheduler or workers < 1):
        raise InputError("workers must be at least 1, and does not go with a scheduler.")
    arguments = (
        ["solve"] if window_h is None else ["roll", f"--window={window_h}", f"--step={step_h}"]
    )
    arguments += [f"--gap={float(gap)}", f"--formulation={formulation}"]
    arguments += ["--prices"] if prices else []
    arguments += [] if time_limit is None else [f"--time-limit={float(time_limit)}"]
    named = cases if isinstance(cases, Mapping) else _by_name(cases)
    batch = _Batch(named, Ledger(Path(folder)), arguments, threads)
    try:
        with tqdm(total=len(named), unit="case", disable=not progress) as bar:
            missing = batch.find_missing(bar)
            if missing:
                local = workers or max(1, (os.cpu_count() or 1) // max(1, threads))
                with _client(scheduler, min(local, len(missing))) as client:
                    batch.run(missing, client, bar)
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


@contextmanager
def _client(scheduler: str | None, workers: int) -> Iterator[Client]:
    if scheduler:
        try:
            client = Client(scheduler, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"The scheduler {scheduler} does not answer: {error}.") from error
        with client:
            yield client
        return
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=logging.ERROR,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@dataclass
class _Task:
    name: str
    digest: str
    tries: int = 0


class _Batch:
    """Only this process writes to the folder, so no worker can leave a result twice or in part."""

    def __init__(
        self, cases: Mapping[str, CaseLike], ledger: Ledger, arguments: Sequence[str], threads: int
    ) -> None:
        self.ledger = ledger
        self.outcomes = {name: Outcome(name, "pending") for name in cases}
        self._cases = cases
        self._arguments = list(arguments)
        self._threads = threads

    def find_missing(self, bar: Any) -> deque[_Task]:
        missing: deque[_Task] = deque()
        for name in self._cases:
            loaded = self._load(name, bar)
            if loaded is None:
                continue
            if known := self.ledger.find(name, loaded[1]):
                self._finish(known, bar)
            else:
                missing.append(_Task(name, loaded[1]))
        return missing

    def run(self, waiting: deque[_Task], client: Client, bar: Any) -> None:
        running: dict[Any, _Task] = {}
        finished = as_completed(loop=client.loop)
        while waiting or running:
            # Cases are read as they are needed, so memory does not grow with their number.
            room = 2 * sum(client.nthreads().values()) + 16
            while waiting and len(running) < room:
                task = waiting.popleft()
                if (loaded := self._load(task.name, bar)) is None:
                    continue
                case, task.digest = loaded
                source = self._cases[task.name]
                label = task.name if isinstance(source, Mapping) else str(source)
                arguments = [*self._arguments, f"--threads={self._threads}"]
                future = client.submit(
                    attempt, label, case, arguments, key=f"ucsolve-{uuid.uuid4().hex}"
                )
                running[future] = task
                finished.add(future)
            if running:
                future = next(finished)
                self._settle(running.pop(future), future, waiting, bar)

    def _settle(self, task: _Task, future: Any, waiting: deque[_Task], bar: Any) -> None:
        try:
            done: Attempt = future.result()
        except Exception as error:  # A lost worker shows as any of several exceptions.
            done = Attempt(1, None, f"{type(error).__name__}: {error}")
        future.release()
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
            message = done.messages or f"The program was ended early, with status {done.status}."
            self._finish(Outcome(task.name, "error", message=message), bar)

    def _load(self, name: str, bar: Any) -> tuple[bytes, str] | None:
        """The case, and a digest of it and the options. A bad one is finished here."""
        case = self._cases[name]
        try:
            if (
                isinstance(case, Mapping)
                or os.path.isdir(case)
                or Path(case).suffix.lower() == ".xlsx"
            ):
                data = case_text(case).encode()
            else:
                data = Path(case).read_bytes()
        except (InputError, OSError) as error:
            self._finish(Outcome(name, "error", message=str(error)), bar)
            return None
        return data, hashlib.sha256(data + repr(self._arguments).encode()).hexdigest()

    def _finish(self, outcome: Outcome, bar: Any) -> None:
        self.outcomes[outcome.name] = outcome
        bar.update()
