import itertools
import math
import subprocess
import sys

import numpy as np
import pytest

import dflpb
from dflpb._core import bounds
from dflpb._model.kinds import model_of
from dflpb._solve.locations.quick_bound import prove_quickly
from dflpb._solve.locations.run import LocationRun
from tests import published, reference
from tests.solve.locations.bounds import cases


def quick(problem, **settings):
    run = LocationRun(problem, "search", **settings)
    prove_quickly(run)
    return run.lower_bound


def test_no_bound_exceeds_the_optimum():
    for problem, optimum in cases.feasible(range(200)):
        assert -math.inf < quick(problem) <= optimum
        assert bounds.coarse(model_of(problem).native) <= optimum


def test_placement_costs_are_below_every_plan():
    for problem, _ in cases.feasible(range(40)):
        first, _ = bounds.stages(model_of(problem).native)
        table = bounds.placement_costs(LocationRun(problem, "search").monitor)
        for cost, plan in reference.feasible_plans(problem)[::7]:
            assert all(len(set(plan[a:b])) == 1 for a, b in itertools.pairwise(first))
            places = [(s, i, j) for s, t in enumerate(first[:-1]) for i, j in enumerate(plan[t])]
            assert sum(table[place] for place in places) <= cost


@pytest.mark.parametrize(("n", "size"), [(2, 2), (5, 9), (13, 13), (17, 18), (34, 37)])
def test_placement_costs_are_least_scalar_products(n, size):
    rng = np.random.default_rng(n)
    flow, distance = rng.integers(-9, 30, (n, n)), rng.integers(0, 20, (size, size))
    table = bounds.placement_costs(LocationRun(dflpb.Problem(flow, distance), "search").monitor)
    for i, j in np.ndindex(n, size):
        heavy = sorted([*np.delete(flow[i], i), *[0] * (size - n)], reverse=True)
        near = sorted(np.delete(distance[j], j))
        assert table[0, i, j] == np.dot(heavy, near) + flow[i, i] * distance[j, j]


def test_a_plant_that_cannot_move_is_bounded_exactly():
    layout = [3, 1, 0, 5, 4, 2]
    problem = cases.on_grid(2, 3, 3, budget=[79, 0, 0], initial_layout=layout)
    assert quick(problem) == reference.cost(problem, [layout] * 3)


@pytest.mark.parametrize("flow", [2**29 + 1, 2**52 + 1, 2**58 + 129, 1e-200, 0.1, 1e200])
def test_extreme_costs_keep_the_bound_valid_and_close(flow):
    problem = dflpb.Problem([[0, flow], [flow, 0]], [[0, 3], [3, 0]])
    cost = dflpb.evaluate(problem, [[0, 1]])
    assert cost * (1 - 1e-12) <= quick(problem) <= cost


def test_a_short_limit_falls_back_to_the_coarse_bound():
    problem = cases.on_grid(8, 10, 4)
    assert quick(problem, time_limit=0.01) == bounds.coarse(model_of(problem).native)
    assert 0.85 * quick(problem) < bounds.coarse(model_of(problem).native) < quick(problem)


def test_published_cases():
    for row in published.references():
        bound = quick(published.instance(row["instance"], row["budget"]))
        assert 0.7 * row["cost"] < bound <= row["cost"]


def test_scipy_is_not_imported():
    code = "import sys, dflpb._solve.locations.quick_bound; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
