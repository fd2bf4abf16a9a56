"""The chart of the floor and the flock's kernels, against the naive model."""

import itertools

import numpy as np
import pytest

import dflpb
from dflpb import _core
from dflpb._model.kinds import model_of
from tests import reference


def grid(rows, columns):
    return np.array(list(itertools.product(range(rows), range(columns))))


def rectilinear(points):
    return np.abs(points[:, None] - points).sum(axis=2)


def chart_of(distance):
    """The distances that the chart gives, and its own estimate of their error."""
    chart = _core.search.chart(model_of(dflpb.Problem(np.ones((1, 2, 2)), distance)).native)
    if chart is None:
        return None
    cells, step, error = chart
    assert len(set(cells)) == len(distance)
    return step * rectilinear(np.column_stack(np.divmod(cells, 256))), error


@pytest.mark.parametrize("shape", [(1, 2), (1, 30), (2, 40), (4, 5), (10, 10), (15, 20)])
@pytest.mark.parametrize("bay", [1, 12, 0.003])
def test_a_shuffled_grid_is_charted_exactly(shape, bay):
    distance = bay * rectilinear(np.random.default_rng(0).permutation(grid(*shape)))
    charted, error = chart_of(distance)
    assert charted == pytest.approx(distance)
    assert error == pytest.approx(0, abs=1e-9)


def test_an_uneven_floor_is_charted_closely():
    points = grid(6, 7) + np.random.default_rng(0).uniform(-0.2, 0.2, (42, 2))
    charted, error = chart_of(rectilinear(points))
    assert np.abs(charted - rectilinear(points)).mean() < 0.25
    assert 0 < error <= 0.1


def test_what_is_no_plane_or_too_long_gets_no_chart():
    cube = np.array(list(itertools.product(range(3), repeat=3)))
    noise = np.random.default_rng(0).integers(1, 50, (20, 20))
    for distance in (rectilinear(cube), noise, rectilinear(grid(1, 200)), np.zeros((5, 5))):
        assert chart_of(distance) is None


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
        *_core.search.probe_flock(model_of(problem).native, plans, *pair, 1), strict=True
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
            _core.search.probe_flock(model_of(p).native, plans, 0, 1, 1) for p in (free, problem)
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
    after = [plan for plan, _ in _core.search.probe_flock(model_of(problem).native, plans, 0, 1, 1)]
    assert (dflpb.evaluate(problem, after) <= dflpb.evaluate(problem, plans)).all()


@pytest.mark.parametrize("shift", [0, 10**13])
@pytest.mark.parametrize("heavy", [1, 10**12])
def test_a_hidden_grid_is_found_beside_extreme_costs(shift, heavy):
    """Flows join the neighbours of a shuffled grid, so no plan costs less than their sum."""
    rng = np.random.default_rng(0)
    distance = rectilinear(grid(5, 6))
    order = rng.permutation(30)
    flow = rng.integers(5, 9, (3, 30, 30)) * (distance == 1)[np.ix_(order, order)]
    flow[:, 0, flow[0, 0].argmax()] *= heavy
    problem = dflpb.Problem(flow, distance, shift)
    assert dflpb.solve(problem, "search", target=flow.sum()).cost == flow.sum()
