"""The kinds of problem, as one type. Code that holds an AnyProblem asks `model_of` about plans."""

from dflpb._base.errors import InputError
from dflpb._model.area_problem import AreaProblem
from dflpb._model.base_problem import model_of, require_problem
from dflpb._model.problem import Problem

__all__ = ["AnyProblem", "model_of", "on_locations", "require_problem"]

AnyProblem = Problem | AreaProblem


def on_locations(problem: AnyProblem, caller: str) -> Problem:
    """For what has no meaning for the other kinds."""
    if not isinstance(problem, Problem):
        raise InputError(f"{caller} is for departments on locations, not for rectangles on a floor")
    return problem
