"""The flock's kernels against the naive model, through probe.cpp."""

import itertools

import numpy as np
import pytest

import dflpb
from dflpb import _core
from dflpb._model.kinds import model_of
from tests import reference
from tests.solve.locations.methods.test_flock import grid, rectilinear


def wandering_plans(problem, rng):
    """Most departments stay from one period to the next, so that a span's ends matter."""
    n, size = problem.n_departments, problem.n_locations
    plans = []
    for _ in range(32):
        layout, plan = np.arange(size), []
        for _ in range(problem.n_periods):
            for _ in range(rng.integers(4)):
                pair = rng.choice(size, 2, replace=False)
                layout[pair] = layout[pair[::-1]]
            plan.append(layout[:n].copy())
        plans.append(np.array(plan, np.int32))
    return plans


def small_plant(rng, heaviest=9):
    distance = rectilinear(grid(rng.integers(1, 4), rng.integers(3, 5)))
    n, periods = len(distance) - rng.integers(2), rng.integers(1, 6)
    flow = rng.integers(1, heaviest, (periods, n, n)) * (rng.random((periods, n, n)) < 0.3)
    return dflpb.Problem(
        flow * (1 - np.eye(n, dtype=int)),
        distance,
        rng.integers(0, heaviest, (periods, n)),
        initial_layout=range(n) if rng.random() < 0.5 else None,
    )


def best_swap(problem, plan, pair):
    costs = [reference.cost(problem, plan)]
    for first, end in itertools.combinations(range(problem.n_periods + 1), 2):
        swapped = plan.copy()
        swapped[first:end, pair] = plan[first:end, pair[::-1]]
        costs.append(reference.cost(problem, swapped))
    return min(costs)


@pytest.mark.parametrize("seed", range(30))
def test_each_lane_takes_the_best_span_and_knows_its_cost(instruction_set, seed):
    rng = np.random.default_rng(seed)
    problem = small_plant(rng, heaviest=9 if seed % 3 else 200)  # heavy flows take several ties
    plans = wandering_plans(problem, rng)
    pair = rng.choice(problem.n_departments, 2, replace=False)
    after, seen = zip(
        *_core.probe.swap_in_flock(model_of(problem).native, plans, *pair), strict=True
    )
    costs = [reference.cost(problem, plan) for plan in after]
    assert costs == [best_swap(problem, plan, pair) for plan in plans]
    assert len(set(np.subtract(costs, seen))) == 1


def test_a_swap_is_refused_only_where_a_location_is_barred(instruction_set):
    refused = taken = 0
    for seed in range(20):
        rng = np.random.default_rng(seed)
        free = small_plant(rng)
        allowed = np.ones((free.n_departments, free.n_locations), bool)
        allowed[0, 1] = False
        problem = free.replace(allowed=allowed)
        plans = [plan for plan in wandering_plans(free, rng) if (plan[:, 0] != 1).all()]
        answers = [
            _core.probe.swap_in_flock(model_of(p).native, plans, 0, 1) for p in (free, problem)
        ]
        for plan, (wanted, _), (given, _) in zip(plans, *answers, strict=True):
            barred = (wanted[:, 0] == 1).any()
            assert np.array_equal(given, plan if barred else wanted)
            refused += barred
            taken += not np.array_equal(given, plan)
    assert refused > 10 and taken > 10


@pytest.mark.parametrize("seed", range(5))
def test_costs_beyond_sixteen_bits_never_make_a_plan_worse(instruction_set, seed):
    rng = np.random.default_rng(seed)
    flow = np.zeros((3, 100, 100), int)
    flow[:, 0, 2:7] = flow[:, 1, 7:12] = 1000
    problem = dflpb.Problem(flow, rectilinear(grid(1, 100)), 8000)
    plans = [np.tile(rng.permutation(100).astype(np.int32), (3, 1)) for _ in range(32)]
    after = [plan for plan, _ in _core.probe.swap_in_flock(model_of(problem).native, plans, 0, 1)]
    assert (dflpb.evaluate(problem, after) <= dflpb.evaluate(problem, plans)).all()
