"""Small problems with their optima, shared by the tests of the bounds."""

from functools import cache

import numpy as np

import dflpb
from tests import reference


@cache
def solved(seed):
    """A tiny problem with all features at random, and its optimum; None if it has no plan."""
    problem = reference.random_problem(seed)
    return problem, reference.optimum(problem)


def feasible(seeds):
    return [solved(seed) for seed in seeds if solved(seed)[1] is not None]


def grid(rows, columns):
    places = np.indices((rows, columns)).reshape(2, -1).T
    return np.abs(places[:, None] - places).sum(axis=2)


def on_grid(rows, columns, periods, *, seed=0, departments=None, shift=40, **keywords):
    n = departments or rows * columns
    flow = np.random.default_rng(seed).integers(0, 50, (periods, n, n))
    return dflpb.Problem(flow, grid(rows, columns), shift, **keywords)
