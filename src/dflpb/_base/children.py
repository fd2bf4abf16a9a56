"""Starts Python in a child process, in the programs where there is a Python to start."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress

from dflpb._base.shutdown import delays_exit, unwind_if_exiting

POLL_SECONDS = 0.01

# What follows this in a child's output is its own. Without it, Python itself did not start.
_STARTED = b"dflpb started\n"
_PRELUDE = f"import sys; sys.stdout.buffer.write({_STARTED!r}); sys.stdout.flush()\n"


class NoChildError(Exception):
    """No child could be started, so the caller must do the work itself."""


def has_interpreter() -> bool:
    """Whether `sys.executable` is Python. In a frozen or embedding program it is that program."""
    if getattr(sys, "frozen", False) or "__compiled__" in globals():  # the latter is Nuitka's
        return False
    name = os.path.basename(sys.executable or "").lower()
    return bool(re.fullmatch(r"(platform-)?python[\d.]*[dtw]*(_d)?(\.exe)?", name))


def run_child(
    code: str, request: bytes, flags: list[str], stopped: Callable[[], bool] = lambda: False
) -> bytes | None:
    """What the code writes, with `request` as its input; None if stopped first.

    A child that dies leaves its output empty or cut off. The exit code would not tell, since it is
    lost in a program that ignores SIGCHLD.
    """
    import tempfile

    if not has_interpreter():
        raise NoChildError
    with delays_exit():
        try:
            # Unlike a pipe, a file cannot block, or raise SIGPIPE if the child dies.
            with tempfile.TemporaryFile() as given:
                given.write(request)
                given.seek(0)
                child = subprocess.Popen(
                    [sys.executable, *flags, "-c", _PRELUDE + code],
                    stdin=given,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,  # what Ctrl-C means is for the parent to say
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except (OSError, RuntimeError) as error:
            raise NoChildError from error
        with child:
            try:
                output = _output(child, stopped)
            finally:
                child.kill()
    if output is None:
        return None
    _, started, own = output.partition(_STARTED)
    if not started:
        raise NoChildError
    return own


def _output(child: subprocess.Popen[bytes], stopped: Callable[[], bool]) -> bytes | None:
    while not stopped():
        unwind_if_exiting()
        with suppress(subprocess.TimeoutExpired):
            return child.communicate(timeout=POLL_SECONDS)[0]
    return None
