"""The Python side of the C interface. Compiled extensions import `api` from here by name."""

from pathlib import Path

from dflpb._core import Model
from dflpb._core.capi import api
from dflpb._model import kinds
from dflpb._model.problem import Problem

__all__ = ["api", "get_include", "model_of"]


def get_include() -> str:
    """The folder that holds dflpb.h and dflpb_api.pxd, for building extensions."""
    return str(Path(__file__).parent / "include")


def model_of(problem: Problem) -> Model:
    kinds.require_problem(problem, kind=Problem)
    return kinds.model_of(problem).native
