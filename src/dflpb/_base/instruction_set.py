"""Lets the environment choose narrower vector kernels than the CPU could run."""

import os
import warnings

from dflpb import _core

VARIABLE = "DFLPB_INSTRUCTION_SET"


def follow_environment() -> None:
    wanted, usable = os.environ.get(VARIABLE), _core.instruction_sets()
    if wanted in usable:
        _core.use_instruction_set(wanted)
    elif wanted:
        message = f"{VARIABLE}={wanted!r} is ignored: this CPU runs {', '.join(usable)}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
