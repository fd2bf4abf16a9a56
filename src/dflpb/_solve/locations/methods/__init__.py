"""One method a module. Each has `apply(run, *, its_own_options)`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib import import_module

from dflpb._base.errors import InputError
from dflpb._base.validation import suggestion

METHODS = ("auto", "hybrid", "search", "paper", "exact", "annealing", "pairwise")


def find_method(name: str, options: Iterable[str] = ()) -> Callable[..., None]:
    """The method's `apply`, once it is known to take these options."""
    if name not in METHODS:
        hint = suggestion(name, METHODS)
        raise InputError(f"unknown method {name!r}: the methods are {', '.join(METHODS)}{hint}")
    apply: Callable[..., None] = import_module(f"{__name__}.{name}").apply
    known = apply.__kwdefaults__ or {}
    for option in options:
        if option not in known:
            hint = suggestion(option, [*known, "time_limit", "iterations", "threads", "target"])
            raise InputError(f"method {name!r} has no option {option!r}{hint}")
    return apply
