"""Runs independent jobs, on a cluster's workers or here."""

from __future__ import annotations

import re
import sys
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from dflpb._solve.cluster.connection import POLL_SECONDS, Watch, ask, check_client, worker_threads

Job = TypeVar("Job")
Answer = TypeVar("Answer")

KEY_PREFIX = "dflpb-"
WANTED_SECONDS = 0.2  # a job on a worker asks this often whether it is still wanted

_this_thread = threading.local()


def map_jobs(
    function: Callable[[Job], Answer],
    jobs: Iterable[Job],
    client: Any,
) -> Generator[tuple[int, Answer], None, None]:
    """Yields (index, function(job)) as jobs finish; in order and in this process without a client.

    Dask runs a killed worker's job again elsewhere, and what the cluster cannot finish is run
    here. A job's exception is raised here. Closing the generator abandons the unfinished jobs.
    """
    check_client(client)
    calls = [partial(function, job) for job in jobs]
    left = set(range(len(calls)))
    if client is not None:
        for index, answer in run_on_workers(calls, client):
            left.remove(index)
            yield index, answer
        if left:
            warn_of_working_alone()
    for index in sorted(left):
        yield index, calls[index]()


def await_workers(client: Any, stopped: Callable[[], bool], patience: float) -> dict[str, int]:
    """As `worker_threads`, but with a job in the queue, without which no adaptive cluster grows."""
    if client.status != "running":
        return {}
    job = submit(client, int)
    try:
        return worker_threads(client, stopped, patience)
    finally:
        job.release()


def run_on_workers(
    calls: Sequence[Callable[..., Answer]],
    client: Any,
    *,
    arguments: Sequence[Any] = (),
    workers: Sequence[str] | None = None,
    stopped: Callable[[], bool] = lambda: False,
) -> Generator[tuple[int, Answer], None, None]:
    """Yields (index, answer) until all are in, `stopped()` is true, or the cluster is lost.

    Each call gets `arguments`, which may be futures, and prefers its own entry of `workers`.
    """
    running: dict[int, Any] = {}
    fetching: dict[Any, dict[int, Any]] = {}  # by the exchange that brings their answers
    watch = Watch(client)
    try:
        for index, call in enumerate(calls):
            if client.status != "running" or stopped():
                return
            place = {"workers": [workers[index]], "allow_other_workers": True} if workers else {}
            running[index] = submit(client, call, *arguments, **place)
        while (running or fetching) and not stopped() and watch.is_alive():
            time.sleep(POLL_SECONDS)
            _drop_failed(running)
            if done := [index for index, job in running.items() if job.status == "finished"]:
                batch = {index: running.pop(index) for index in done}
                fetching[ask(client, client.gather, list(batch.values()))] = batch
            for exchange in [exchange for exchange in fetching if exchange.done()]:
                batch = fetching.pop(exchange)
                if exchange.result() is not None:
                    yield from zip(batch, exchange.result(), strict=True)
    finally:
        for batch in fetching.values():
            running |= batch
        for job in running.values():
            job.release()


def _drop_failed(futures: dict[int, Any]) -> None:
    """Raises a job's own exception, and forgets the jobs that the cluster gave up."""
    from distributed import KilledWorker

    for index, future in list(futures.items()):
        if future.status == "error" and not isinstance(future.exception(), KilledWorker):
            future.result()
        if future.status in ("error", "cancelled"):
            del futures[index]


def submit(client: Any, call: Callable[..., Any], *arguments: Any, **place: Any) -> Any:
    # Dask's advice, to scatter, would lose the data with the worker that holds it. The filter is
    # put in and taken out by hand, since `catch_warnings` undoes what other threads do meanwhile.
    quiet = ("ignore", re.compile("Sending large graph"), UserWarning, None, 0)
    filters: Any = warnings.filters
    filters.insert(0, quiet)
    try:
        return client.submit(call, *arguments, key=KEY_PREFIX + uuid.uuid4().hex, **place)
    finally:
        with suppress(ValueError):
            filters.remove(quiet)


def abandoned(_: object = None) -> bool:
    """Whether this thread runs a worker's job that nobody waits for. Fits `solve`'s callback.

    Dask cannot stop a running job. Its scheduler only forgets it, also when the client dies.
    """
    distributed = sys.modules.get("distributed")
    if distributed is None:
        return False
    try:
        worker = distributed.get_worker()
        key = worker.get_current_task()
    except (ValueError, KeyError):
        return False
    if not (isinstance(key, str) and key.startswith(KEY_PREFIX)):
        return False
    job = getattr(_this_thread, "job", None)
    if job is None or job.key != key:
        job = _this_thread.job = _RunningJob(key, worker.address)
    return job.is_abandoned()


class _RunningJob:
    def __init__(self, key: str, worker: str) -> None:
        self.key, self.worker = key, worker
        self.asked = time.monotonic()
        self.client: Any = None
        self.answer: Any = None

    def is_abandoned(self) -> bool:
        from distributed import get_client

        if self.answer is not None and self.answer.done():
            processing = self.answer.result()
            if processing is not None and self.key not in processing.get(self.worker, ()):
                return True
            self.answer = None
        if self.answer is None and time.monotonic() - self.asked > WANTED_SECONDS:
            with suppress(OSError):  # a scheduler that stalls may come back
                self.client = self.client or get_client()
                self.answer = ask(self.client, self.client.processing, [self.worker])
            self.asked = time.monotonic()
        return self.client is not None and self.client.status == "closed"


def warn_of_working_alone() -> None:
    message = "no worker of the cluster is answering, so the work is done on this machine"
    warnings.warn(message, RuntimeWarning, stacklevel=3)
