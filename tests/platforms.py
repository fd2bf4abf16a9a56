"""Marks for tests that need what not every system has."""

import os
import signal
import sys

import pytest

IS_POSIX = os.name == "posix" and hasattr(os, "fork") and hasattr(signal, "SIGKILL")


def posix_only(needs):
    return pytest.mark.skipif(not IS_POSIX, reason=f"needs {needs}, which only POSIX systems have")


def linux_only(needs):
    is_linux = IS_POSIX and sys.platform == "linux"
    return pytest.mark.skipif(not is_linux, reason=f"needs {needs}, which only Linux has")


sends_signals = posix_only("signals between processes")
