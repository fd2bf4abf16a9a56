"""The kinds of problem, as one type. Code that holds an AnyProblem asks `model_of` about plans."""

from dflpb._model.base_problem import model_of, require_problem
from dflpb._model.problem import Problem

__all__ = ["AnyProblem", "model_of", "require_problem"]

AnyProblem = Problem  # a union, once there are several
