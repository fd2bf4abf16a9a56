"""The kinds of problem, as one type. Code that holds an AnyProblem asks `model_of` about plans."""

from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from dflpb._base.errors import InputError
from dflpb._model.area_problem import AreaProblem
from dflpb._model.base_problem import model_of, require_problem
from dflpb._model.problem import Problem

__all__ = ["AnyProblem", "by_kind", "model_of", "on_locations", "require_problem"]

AnyProblem = Problem | AreaProblem

P = ParamSpec("P")
T = TypeVar("T")


def by_kind(
    problem: AnyProblem,
    locations: Callable[Concatenate[Problem, P], T],
    areas: Callable[Concatenate[AreaProblem, P], T],
    /,
    *args: P.args,
    **keywords: P.kwargs,
) -> T:
    """Hands a problem to its kind's own part of a layer, for what a model must not know."""
    if isinstance(problem, AreaProblem):
        return areas(problem, *args, **keywords)
    return locations(problem, *args, **keywords)


def on_locations(problem: AnyProblem, caller: str) -> Problem:
    """For what has no meaning for the other kinds."""
    if not isinstance(problem, Problem):
        raise InputError(f"{caller} is for departments on locations, not for rectangles on a floor")
    return problem
