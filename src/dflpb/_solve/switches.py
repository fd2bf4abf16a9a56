"""Lets the environment switch off parts of the searches, to measure what each earns.

This is for the project's benchmarks and tests. The names change as the searches do.
"""

import os

from dflpb._base.errors import InputError
from dflpb._core import areas, search

VARIABLE = "DFLPB_WITHOUT"


def switched_off() -> list[str]:
    """The recipes and kinds of change that the variable names, with commas between them."""
    names = os.environ.get(VARIABLE, "").replace(",", " ").split()
    known = {*areas.RECIPES, *areas.CHANGES, *search.RECIPES, *search.CHANGES}
    if unknown := [name for name in names if name not in known]:
        choices = ", ".join(sorted(known))
        raise InputError(f"{VARIABLE} names {unknown[0]!r}: unset it, or choose from {choices}")
    return names
