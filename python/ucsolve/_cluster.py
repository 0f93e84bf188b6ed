"""The Dask cluster behind a batch. No call here waits without a limit."""

from __future__ import annotations

import asyncio
import logging
import sys
import time
import uuid
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import dask.config
from distributed import Client, Event, KilledWorker, LocalCluster
from tqdm import tqdm

from ucsolve._attempt import Attempt, attempt
from ucsolve._core import InputError

_ANSWER_WAIT_S = 60.0
# The first worker may stand in a queue of jobs. One that is lost is restarted at once, or never.
_FIRST_WORKER_WAIT_S = 3600.0
_NEXT_WORKER_WAIT_S = 60.0
_TIMEOUTS = (TimeoutError, asyncio.TimeoutError)
_WAY_OUT = "Finished cases are kept, and the same command does what is missing."


class ClusterError(InputError, ConnectionError):
    """The scheduler is lost, or has no workers."""


@dataclass(frozen=True)
class Job:
    """An attempt that has been sent."""

    future: Any
    began: str
    """The name of an event on the scheduler, which outlives the worker that sets it."""


def _attempt_once(key: str, label: str, *details: Any) -> Attempt:
    """Dask runs a lost worker's tasks again by itself. Only the batch may, since it counts them."""
    began = Event(key)
    if began.is_set():
        return _lost(label)
    began.set()
    return attempt(label, *details)


def _lost(label: str) -> Attempt:
    return Attempt(1, None, f"{label}: its worker was lost.")


class Cluster:
    def __init__(self, client: Any, name: str, worker_wait: float | None, is_local: bool) -> None:
        self._client = client
        self._name = name
        self._worker_wait = worker_wait
        self._had_workers = is_local
        self._deserted_since: float | None = None
        self._counted_at = 0.0
        self.slots = 0
        """How many cases its workers can run at once."""
        self._count_workers()

    def submit(self, label: str, *details: Any) -> Job:
        """It takes what `attempt` takes."""
        key = f"ucsolve-{uuid.uuid4().hex}"
        with self._reachable():
            future = self._client.submit(_attempt_once, key + "-began", label, *details, key=key)
            return Job(future, key + "-began")

    def wait(self, jobs: Collection[Job]) -> Job | None:
        """A job that has ended, or None if there is none within a second."""
        while time.monotonic() < self._counted_at + 1:
            if ended := next((job for job in jobs if job.future.done()), None):
                return ended
            time.sleep(0.02)
        self._count_workers()
        return None

    def collect(self, job: Job, label: str) -> Attempt | None:
        """None if the job went down with other cases' workers before it began."""
        try:
            done: Attempt | None = job.future.result(timeout=_ANSWER_WAIT_S)
        except KilledWorker:
            done = _lost(label) if self._ask("event_is_set", name=job.began) else None
        except Exception as error:  # Such as a worker that lacks this package.
            done = Attempt(1, None, f"{label}: {type(error).__name__}: {error}")
        self._ask("event_clear", name=job.began)
        job.future.release()
        return done

    def _count_workers(self) -> None:
        self.slots = sum(self._ask("ncores").values())
        self._counted_at = now = time.monotonic()
        if self.slots:
            self._had_workers, self._deserted_since = True, None
            return
        longest = self._worker_wait
        if longest is None:
            longest = _NEXT_WORKER_WAIT_S if self._had_workers else _FIRST_WORKER_WAIT_S
        if self._deserted_since is None:
            self._deserted_since = now
            tqdm.write(f"{self._name} has no worker; waiting up to {longest:g} s.", sys.stderr)
        if now - self._deserted_since > longest:
            raise ClusterError(f"{self._name} has had no worker for {longest:g} s. {_WAY_OUT}")

    def _ask(self, question: str, **details: Any) -> Any:
        with self._reachable():
            call = getattr(self._client.scheduler, question)
            return self._client.sync(call, callback_timeout=_ANSWER_WAIT_S, **details)

    @contextmanager
    def _reachable(self) -> Iterator[None]:
        lost = ClusterError(f"{self._name} was lost. {_WAY_OUT}")
        if self._client.status != "running":
            raise lost
        try:
            yield
        except Exception as error:
            if isinstance(error, (OSError, *_TIMEOUTS)) or self._client.status != "running":
                raise lost from error
            raise


@contextmanager
def connect(scheduler: str | None, workers: int, worker_wait: float | None) -> Iterator[Cluster]:
    """The scheduler at this address, or else so many local processes."""
    name = f"The scheduler {scheduler}" if scheduler else "The local scheduler"
    with ExitStack() as stack:
        target = scheduler or stack.enter_context(_local_cluster(workers))
        try:
            client = Client(target, set_as_default=False)
        except (OSError, ValueError, *_TIMEOUTS) as error:
            raise InputError(f"{name} does not answer: {error}.") from error
        stack.callback(_close, client)
        yield Cluster(client, name, worker_wait, is_local=not scheduler)


def _close(client: Any) -> None:
    with suppress(OSError, *_TIMEOUTS):
        client.close(timeout=5)


@contextmanager
def _local_cluster(workers: int) -> Iterator[Any]:
    # Dask gives a worker up for good if it finds it in the middle of a restart after this time.
    with (
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1000d"}),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        yield cluster
