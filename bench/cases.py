"""The timed parts. Each takes a plant and returns a function that does a fixed amount of work.

What a benchmark needs is looked up when it runs, so that an older commit fails only in the
benchmarks that it lacks.
"""

from functools import cache, partial

import numpy as np

import dflpb

SIZES = (6, 15, 30, 100, 300)
PERIODS = 5


@cache
def plant(n):
    return dflpb.generate_plant(n, PERIODS, seed=n, budget_share=0.1)


def weights(problem):
    shape = (problem.n_periods, problem.n_departments, problem.n_locations)
    return np.random.RandomState(0).exponential(size=shape)


def evaluate(problem):
    order = np.random.RandomState(0).rand(1000, problem.n_periods, problem.n_locations)
    return partial(dflpb.evaluate, problem, order.argsort(axis=2))


def lp_build(problem):
    return partial(dflpb.paper.build, problem)


def lp_build_tight(problem):
    return partial(dflpb.paper.build, problem, "tight")


def lp_solve(problem):
    if problem.n_departments <= 30:
        program = dflpb.paper.build(problem)
    else:  # that program would take minutes
        program = dflpb.paper.build(dflpb.Problem(problem.flow[0], problem.distance), "tight")
    return partial(dflpb.paper.relax, program)


def table(problem):
    return partial(dflpb.paper.probability_table, problem, weights(problem), smoothing=0.1)


def sampler(problem):
    return partial(dflpb.blocks.sample, problem, weights(problem), 1000, threads=1)


def search(problem):
    return partial(dflpb.solve, problem, "search", iterations=50_000, threads=1)


def solve_paper(problem):
    return partial(dflpb.solve, problem, "paper")


def solve_auto(problem):
    return partial(dflpb.solve, problem)


CASES = {
    case.__name__: case
    for case in (
        evaluate,
        lp_build,
        lp_build_tight,
        lp_solve,
        table,
        sampler,
        search,
        solve_paper,
        solve_auto,
    )
}


def every():
    return [(name, n) for name in CASES for n in SIZES]
