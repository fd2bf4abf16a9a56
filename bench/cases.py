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


@cache
def area_plant(n):
    """Loose, with today's layout and each kind of rule."""
    some = {rule: max(1, n // 10) for rule in ("machines", "pins", "arrivals", "pillars")}
    return dflpb.generate_area_plant(n, PERIODS, seed=n, today=True, budget_share=0.1, **some)


@cache
def full_floor(n):
    return dflpb.generate_area_plant(n, seed=n, fill=1)


def plant_for(name, n):
    return {"areas_full": full_floor}.get(name, area_plant if "areas" in name else plant)(n)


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


def areas_build(problem):
    return problem.replace


def areas_evaluate(problem):
    plans = np.random.RandomState(0).uniform(1, 9, (100, *problem.areas.shape, 4))
    return partial(dflpb.evaluate, problem, plans)


def areas_bound(problem):
    return partial(dflpb.lower_bound, problem)


def areas_full(problem):
    return partial(dflpb.solve, problem, iterations=200_000, threads=1)


def areas_loose(problem):
    return areas_full(problem)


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
        areas_build,
        areas_evaluate,
        areas_bound,
        areas_full,
        areas_loose,
    )
}


def every():
    return [(name, n) for name in CASES for n in SIZES]
