"""Makes a call that cannot be interrupted elsewhere, so that the caller can still stop at once."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from dflpb._base.children import POLL_SECONDS, NoChildError, run_child
from dflpb._base.threads import in_background

T = TypeVar("T")

_CHILD = """
import os, pickle, threading, time
sys.path[:], parent, call = pickle.load(sys.stdin.buffer)
def end_with_parent():
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
if os.name == "posix":
    threading.Thread(target=end_with_parent, daemon=True).start()
pickle.dump(pickle.loads(call)(), sys.stdout.buffer)
"""


def in_thread(call: Callable[[], T], stopped: Callable[[], bool]) -> T | None:
    """For short calls. None if stopped first; the call then runs to its end unseen.

    The thread is new each time, since HiGHS keeps its workers for the life of the thread that
    called it, and would wait for them in vain after a fork.
    """
    future = in_background(call, "dflpb-highs")
    while not wait([future], POLL_SECONDS).done:
        if stopped():
            return None
    return future.result()


def in_process(call: Callable[[], T], stopped: Callable[[], bool]) -> T | None:
    """For long calls, which must not run on unseen. None if stopped first."""
    request = pickle.dumps((sys.path, os.getpid(), pickle.dumps(call)))
    try:
        answer = run_child(_CHILD, request, ["-P"], stopped)
        return None if answer is None or stopped() else pickle.loads(answer)
    except (NoChildError, EOFError, pickle.UnpicklingError):
        # If the call failed, failing here too gives the caller the real error.
        return in_thread(call, stopped)
