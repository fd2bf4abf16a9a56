"""The number of BLAS threads, which most libraries keep for the whole process, some by thread."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from dflpb._base.threads import HelperThreads

_lock = threading.RLock()
_holders: list[int] = []  # a thread for each call that wants the limit
_limited: dict[str, tuple[Any, int]] = {}  # by its file, a library and its own number of threads


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limits the libraries that are loaded by now, until the last overlapping call has ended."""
    from threadpoolctl import ThreadpoolController

    blas = ThreadpoolController().select(user_api="blas")
    _holders.append(threading.get_ident())
    try:
        with _lock:
            _in_passing_thread(partial(_limit, blas.lib_controllers))
            by_thread = [lib.filepath for lib in blas.lib_controllers if lib.get_num_threads() != 1]
        with blas.select(filepath=by_thread).limit(limits=1):
            yield
    finally:
        with _lock:
            _holders.remove(threading.get_ident())
            _restore_if_unwanted()


def _in_passing_thread(call: Callable[[], None]) -> None:
    """threadpoolctl may let only the thread that set a limit change it, for as long as it lives."""
    with HelperThreads(1, "dflpb-blas") as helper:
        helper.submit(call).result()


def _limit(libraries: list[Any]) -> None:
    for library in libraries:
        if (count := library.get_num_threads()) not in (None, 1):
            _limited[library.filepath] = library, count
            library.set_num_threads(1)


def _restore() -> None:
    while _limited:
        library, count = _limited.popitem()[1]
        if library.get_num_threads() == 1:  # else the program has chosen anew meanwhile
            library.set_num_threads(count)


def _restore_if_unwanted() -> None:
    if _limited and not _holders:
        _in_passing_thread(_restore)


def _forget_other_threads() -> None:
    global _lock
    _lock = threading.RLock()
    _holders[:] = [thread for thread in _holders if thread == threading.get_ident()]
    _restore_if_unwanted()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)
