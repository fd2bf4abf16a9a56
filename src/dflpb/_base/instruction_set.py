"""Lets the environment choose narrower vector kernels than the CPU could run."""

import os
import warnings

from dflpb._core import instruction_sets, use_instruction_set

VARIABLE = "DFLPB_INSTRUCTION_SET"


def follow_environment() -> None:
    wanted, usable = os.environ.get(VARIABLE), instruction_sets()
    if wanted in usable:
        use_instruction_set(wanted)
    elif wanted:
        message = f"{VARIABLE}={wanted!r} is ignored: this CPU runs {', '.join(usable)}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
