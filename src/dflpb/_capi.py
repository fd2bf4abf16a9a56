"""The Python side of the C interface. Compiled extensions import `api` from here by name."""

from pathlib import Path

from dflpb import _core
from dflpb._core.capi import api
from dflpb._model.problem import Problem
from dflpb._solve.locations.batch import require_problem

__all__ = ["api", "get_include", "model_of"]


def get_include() -> str:
    """The folder that holds dflpb.h and dflpb_api.pxd, for building extensions."""
    return str(Path(__file__).parent / "include")


def model_of(problem: Problem) -> _core.Model:
    require_problem(problem)
    return problem._model
