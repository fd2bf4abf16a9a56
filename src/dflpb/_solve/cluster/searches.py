"""Solves on workers, which report each better plan at once so that an early end loses none."""

from __future__ import annotations

import dataclasses
import queue
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from dflpb._base.errors import NoPlanError
from dflpb._base.types import Plan
from dflpb._model.kinds import AnyProblem
from dflpb._model.result import Result
from dflpb._solve.cluster.jobs import abandoned

# A scheduler keeps every topic for ever, so all runs share one and sort by their channel.
TOPIC = "dflpb-plans"
REPORT_SECONDS = 0.1

_inboxes: dict[str, queue.SimpleQueue[Any]] = {}


class News(NamedTuple):
    job: int
    plan: Plan
    lower_bound: float
    method: str


class Channel:
    """The receiving end of `search`'s reports."""

    def __init__(self) -> None:
        self.name = uuid.uuid4().hex
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def news(self) -> Iterator[News]:
        """What has arrived since the last call."""
        for _ in range(self.inbox.qsize()):
            job, dtype, shape, data, bound, method = self.inbox.get()
            yield News(job, np.frombuffer(data, dtype).reshape(shape).copy(), bound, method)


@contextmanager
def open_channel(client: Any) -> Iterator[Channel]:
    channel = Channel()
    _inboxes[channel.name] = channel.inbox
    try:
        client.subscribe_topic(TOPIC, _deliver)  # each time: the last may have been undone
        yield channel
    finally:
        del _inboxes[channel.name]


def _deliver(event: tuple[float, Any]) -> None:
    name, *report = event[1]
    if (inbox := _inboxes.get(name)) is not None:
        inbox.put(report)


def search(
    solve: Callable[..., Result],
    problem: AnyProblem,
    *,
    settings: dict[str, Any],
    channel: str,
    job: int,
) -> dict[str, Any]:
    """Runs on a worker. Returns the Result's fields, less the problem, which the client has."""
    from distributed import get_worker

    worker = get_worker()
    told, due = None, 0.0

    def report(result: Result) -> bool:
        nonlocal told, due
        if (result.cost, result.lower_bound) != told and result.runtime >= due:
            told, due = (result.cost, result.lower_bound), result.runtime + REPORT_SECONDS
            plan = (result.plan.dtype.str, result.plan.shape, result.plan.tobytes())
            worker.log_event(TOPIC, (channel, job, *plan, result.lower_bound, result.method))
        return abandoned()

    began = time.perf_counter()
    try:
        result = solve(problem, callback=report, **settings)
    except NoPlanError as error:  # another worker may find one
        return {"plan": None, "failure": str(error), "runtime": time.perf_counter() - began}
    names = (field.name for field in dataclasses.fields(result))
    return {name: getattr(result, name) for name in names if name != "problem"}
