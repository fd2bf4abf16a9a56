"""Makes a call that cannot be interrupted elsewhere, so that the caller can still stop at once."""

from __future__ import annotations

import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

T = TypeVar("T")

POLL_SECONDS = 0.01

_CHILD = """
import pickle, sys
sys.path[:], call = pickle.load(sys.stdin.buffer)
pickle.dump(pickle.loads(call)(), sys.stdout.buffer)
"""


def in_thread(call: Callable[[], T], stopped: Callable[[], bool]) -> T | None:
    """For short calls. None if stopped first; the call then runs to its end unseen.

    The thread is no daemon, since one that returns from native code while Python shuts down aborts
    the process. It is new each time, since HiGHS keeps its workers for the life of the thread that
    called it, and would wait for them in vain after a fork.
    """
    pool = ThreadPoolExecutor(1, "dflpb-highs")
    try:
        future = pool.submit(call)
        while not wait([future], POLL_SECONDS).done:
            if stopped():
                return None
    finally:
        pool.shutdown(wait=False)
    return future.result()


def in_process(call: Callable[[], T], stopped: Callable[[], bool]) -> T | None:
    """For long calls, which must be ended for the interpreter to exit. None if stopped first."""
    import tempfile

    if not sys.executable or getattr(sys, "frozen", False):
        return in_thread(call, stopped)
    with tempfile.TemporaryFile() as request:
        pickle.dump((sys.path, pickle.dumps(call)), request)
        request.seek(0)
        with subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD],
            stdin=request,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        ) as child:
            try:
                answer = _output(child, stopped)
            finally:
                child.kill()
    if answer is None or stopped():
        return None
    # Failing here too gives the caller the real error.
    return in_thread(call, stopped) if child.returncode else pickle.loads(answer)


def _output(child: subprocess.Popen[bytes], stopped: Callable[[], bool]) -> bytes | None:
    while not stopped():
        try:
            return child.communicate(timeout=POLL_SECONDS)[0]
        except subprocess.TimeoutExpired:
            continue
    return None
