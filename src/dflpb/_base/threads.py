"""Python threads that help with one call."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from dflpb._base.shutdown import delays_exit, is_exiting, unwind_if_exiting

T = TypeVar("T")


class HelperThreads(Executor):
    """Unlike `ThreadPoolExecutor`, it takes work after the main script has ended.

    Where no thread can be started, `submit` makes the call itself. Unless `awaited` is false,
    Python's exit waits a while for a running call.
    """

    def __init__(self, count: int, name: str, *, awaited: bool = True) -> None:
        self._count, self._name, self._awaited = count, name, awaited
        self._threads: list[threading.Thread] = []
        self._jobs: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._cancelled = False

    def submit(self, call: Callable[..., T], /, *arguments: Any, **keywords: Any) -> Future[T]:
        future: Future[T] = Future()
        job = partial(self._settle, future, partial(call, *arguments, **keywords))
        if len(self._threads) < self._count and not is_exiting():
            thread = threading.Thread(target=self._work, name=self._name, daemon=True)
            with suppress(RuntimeError):
                thread.start()
                self._threads.append(thread)
        if self._threads and not is_exiting():
            self._jobs.put(job)
        else:
            job()
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._cancelled = cancel_futures
        self._jobs.put(None)
        for thread in self._threads:
            while wait and thread.is_alive() and not is_exiting():
                thread.join(0.02)

    def _work(self) -> None:
        with delays_exit(self._awaited):
            for job in iter(self._jobs.get, None):
                job()
            self._jobs.put(None)  # for the next thread

    def _settle(self, future: Future[T], call: Callable[[], T]) -> None:
        if self._cancelled:
            future.cancel()
        if future.set_running_or_notify_cancel():
            try:
                unwind_if_exiting()
                future.set_result(call())
            except BaseException as error:
                future.set_exception(error)


def in_background(call: Callable[[], T], name: str, *, awaited: bool = True) -> Future[T]:
    """Makes one call in a new thread."""
    helper = HelperThreads(1, name, awaited=awaited)
    try:
        return helper.submit(call)
    finally:
        helper.shutdown(wait=False)
