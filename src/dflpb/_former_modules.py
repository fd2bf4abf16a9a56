"""Keeps the pickles of earlier releases loading: they name the module that a class was in then."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

MOVED = {
    "_breakdown": "_model.breakdown",
    "_check.draft": "_check",
    "_errors": "_base.errors",
    "_problem": "_model.problem",
    "_relaxation.program": "_solve.locations.relaxation.program",
    "_relaxation.replications": "_solve.locations.relaxation.replications",
    "_result": "_model.result",
}
RENAMED = {"_from_arguments": "from_arguments"}


def register() -> None:
    """Puts a stand-in at each former name, which imports today's module when it is first used."""
    for former, present in MOVED.items():
        stand_in = sys.modules[f"dflpb.{former}"] = ModuleType(f"dflpb.{former}")
        vars(stand_in)["__getattr__"] = partial(_find, f"dflpb.{present}")


def _find(module: str, name: str) -> object:
    if name.startswith("__"):  # tools that look through all modules must not cause imports
        raise AttributeError(name)
    return getattr(import_module(module), RENAMED.get(name, name))
