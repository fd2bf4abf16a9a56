"""The flags of every command that solves."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Collection
from typing import Any

from dflpb._base.cpus import MAX_THREADS
from dflpb._base.validation import suggestion
from dflpb._solve.kinds import METHODS

_SETTINGS = ("method", "time_limit", "iterations", "target", "seed", "threads")


def amount(text: str) -> float:
    """An argparse type for any finite number, which keeps a whole one exact."""
    for kind in (int, float):
        try:
            value: float = kind(text)
            if math.isfinite(value):
                return value
        except (ValueError, OverflowError):
            continue
    raise argparse.ArgumentTypeError(f"{text!r:.40} is not a finite number")


def duration(text: str) -> float:
    """An argparse type for seconds."""
    value = amount(text)
    if value < 0:
        raise argparse.ArgumentTypeError(f"{text} seconds is negative")
    return float(value)


def count(least: int, most: int = 2**63 - 1) -> Callable[[str], int]:
    """An argparse type for a whole number in a range; 1e6 is one."""

    def parse(text: str) -> int:
        value = amount(text)
        if value != int(value) or value < least:
            raise argparse.ArgumentTypeError(f"{text} is not a whole number of at least {least}")
        if value > most:
            raise argparse.ArgumentTypeError(f"{text:.40} is more than {most}")
        return int(value)

    return parse


def method_name(text: str) -> str:
    if text not in METHODS:
        choices = suggestion(text, METHODS) or f"; the methods are {', '.join(METHODS)}"
        raise argparse.ArgumentTypeError(f"{text!r:.40} is no method{choices}")
    return text


_FLAGS: dict[str, tuple[Callable[[str], object], str, str]] = {
    "method": (method_name, "M", f"{', '.join(METHODS)} (default: auto)"),
    "time_limit": (duration, "SECONDS", "wall clock (default: work that grows with the problem)"),
    "iterations": (count(0), "K", "a fixed amount of work, in the method's own unit"),
    "target": (amount, "COST", "stop at a plan that costs at most this"),
    "seed": (count(0, 2**64 - 1), "K", "without a time limit, a seed gives one plan (default: 0)"),
    "threads": (count(1, MAX_THREADS), "K", "default: all usable cores"),
    "scheduler": (str, "ADDRESS", "spread the work over the Dask cluster with this scheduler"),
}


def add_solve_arguments(
    parser: argparse.ArgumentParser, *, without: Collection[str] = ()
) -> argparse._ArgumentGroup:
    """Adds a flag for each of `solve`'s settings and --scheduler, but for the names `without`."""
    group = parser.add_argument_group("solving")
    for name, (kind, metavar, text) in _FLAGS.items():
        if name not in without:
            group.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar=metavar, help=text)
    return group


def given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name, None) is not None}


def solve_settings(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `solve` that were given. The scheduler is for `connect`."""
    return given(args, *_SETTINGS)
