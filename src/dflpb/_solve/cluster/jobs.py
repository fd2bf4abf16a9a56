"""Runs independent jobs, on a cluster's workers or here."""

from __future__ import annotations

import sys
import time
import uuid
import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

from dflpb._solve.cluster.connection import POLL_SECONDS, STALL_SECONDS, ask, check_client

Job = TypeVar("Job")
Answer = TypeVar("Answer")

PATIENCE_SECONDS = 5.0  # without any worker for this long, the rest is done here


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
    watch = _Watch(client)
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
                if not exchange.cancelled() and exchange.result() is not None:
                    yield from zip(batch, exchange.result(), strict=True)
    finally:
        for exchange, batch in fetching.items():
            exchange.cancel()
            running |= batch
        for job in running.values():
            job.release()


class _Watch:
    """Asks the scheduler now and then whether it still has workers."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.census: Any = None
        self.asked = self.seen = time.monotonic()

    def is_alive(self) -> bool:
        now = time.monotonic()
        if self.census is not None and self.census.done():
            if not self.census.cancelled() and self.census.result():
                self.seen = now
            elif now - self.seen > PATIENCE_SECONDS:
                return False
            self.census = None
        if self.census is None and now - self.asked > PATIENCE_SECONDS / 5:
            self.census, self.asked = ask(self.client, self.client.nthreads), now
        return bool(self.client.status == "running" and now - self.asked < STALL_SECONDS)


def _drop_failed(futures: dict[int, Any]) -> None:
    """Raises a job's own exception, and forgets the jobs that the cluster gave up."""
    from distributed import KilledWorker

    for index, future in list(futures.items()):
        if future.status == "error" and not isinstance(future.exception(), KilledWorker):
            future.result()
        if future.status in ("error", "cancelled"):
            del futures[index]


def submit(client: Any, call: Callable[..., Any], *arguments: Any, **place: Any) -> Any:
    with warnings.catch_warnings():
        # Dask's advice, to scatter, would lose the data with the worker that holds it.
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(call, *arguments, key=f"dflpb-{uuid.uuid4().hex}", **place)


def abandoned(_: object = None) -> bool:
    """Whether this thread runs a worker's job that nobody waits for. Fits `solve`'s callback.

    Dask cannot stop a running job; it only marks it, also when the client dies.
    """
    distributed = sys.modules.get("distributed")
    if distributed is None:
        return False
    try:
        worker = distributed.get_worker()
    except ValueError:
        return False
    task = worker.state.tasks.get(worker.get_current_task())
    return task is None or task.state == "cancelled"


def warn_of_working_alone() -> None:
    message = "no worker of the cluster is answering, so the work is done on this machine"
    warnings.warn(message, RuntimeWarning, stacklevel=3)
