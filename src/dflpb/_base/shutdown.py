"""Lets Python exit cleanly while daemon threads are still at work in dflpb.

BLAS and HiGHS free their memory and join their workers when the process ends, even under a running
call. So work that may call them is marked with `delays_exit`. At the last moment before Python
stops all other threads, that work is made to unwind, which also ends its child processes, and its
thread is parked. The caller never sees an exception, or a result that was cut short.
"""

from __future__ import annotations

import atexit
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from threading import get_ident

from dflpb._core import park_instead_of_terminating

LONGEST_DELAY = 5.0  # seconds

_busy: set[int] = set()  # the threads that the exit waits for
_exiting_thread: int | None = None


def is_exiting() -> bool:
    return _exiting_thread is not None or sys.is_finalizing()


def unwind_if_exiting() -> None:
    """Work under `delays_exit` calls this now and then, as every run's monitor does."""
    if _exiting_thread not in (None, get_ident()):
        raise SystemExit


@contextmanager
def delays_exit(delays: bool = True) -> Iterator[None]:
    """With false, it marks a part of such work that must not be waited for: a user's callback."""
    thread = get_ident()
    before = thread in _busy
    try:
        _mark(thread, delays)
        if not before:
            unwind_if_exiting()
        yield
    finally:
        _mark(thread, before)
        while not before and _exiting_thread not in (None, thread):
            time.sleep(3600)


def _mark(thread: int, busy: bool) -> None:
    (_busy.add if busy else _busy.discard)(thread)


class _LastHandler:
    """Acts when `atexit` lets go of it, since a later handler may still wait for a solve."""

    is_due = False  # `atexit` also lets go without calling, as in a child of `multiprocessing`

    def __call__(self) -> None:
        self.is_due = True

    def __del__(self) -> None:
        global _exiting_thread
        if not self.is_due:
            return
        _exiting_thread, end = get_ident(), time.monotonic() + LONGEST_DELAY
        while _busy - {_exiting_thread} and time.monotonic() < end:
            time.sleep(0.002)
        if others := sys._current_frames().keys() - {_exiting_thread}:  # noqa: SLF001
            park_instead_of_terminating(list(others))


def _import_thread_pools() -> None:
    """SciPy imports them, which fails once the script has ended and their exit hook is refused.

    The hook is then called at once, which leaves them as an import in good time would have.
    """
    try:
        import_module("concurrent.futures.thread")
    except RuntimeError:
        names = vars(threading)
        register, names["_register_atexit"] = names["_register_atexit"], lambda hook: hook()
        try:
            import_module("concurrent.futures.thread")
        finally:
            names["_register_atexit"] = register


_import_thread_pools()
atexit.register(_LastHandler())
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _busy.intersection_update({get_ident()}))
