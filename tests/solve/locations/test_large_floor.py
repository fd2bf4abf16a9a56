"""Under a short time limit, a few departments are placed on a part of a large floor."""

import numpy as np
import pytest

import dflpb
from dflpb import blocks
from dflpb._solve.locations import large_floor
from tests import reference

SIZE = 600
POINTS = np.stack(np.divmod(np.arange(SIZE), 25), axis=1)
FLOW = np.random.default_rng(0).integers(0, 9, (2, 5, 5))
PLANT = dflpb.Problem(FLOW, abs(POINTS[:, None] - POINTS).sum(2), 3)
CORNER = np.ones((5, SIZE), bool)
CORNER[0, :-2] = False


@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"initial_layout": [599, 0, 300, 17, 450], "budget": [6, 3]},
        {"allowed": CORNER},
        {"flow": FLOW - 8 * np.eye(5, k=1, dtype=int), "discount_rate": 0.1},
    ],
)
def test_a_part_gives_a_plan_of_the_whole_floor(monkeypatch, rules):
    monkeypatch.setattr(large_floor, "SETUP_SECONDS", 1e-3)
    monkeypatch.setattr(large_floor, "COARSE_SECONDS", 1)
    problem, seen = PLANT.replace(**rules), []
    result = dflpb.solve(problem, "search", time_limit=600, iterations=50_000, callback=seen.append)
    assert result.details["locations_searched"] < SIZE / 2
    assert all(blocks.is_feasible(problem, one) for one in [*seen, result])
    assert result.lower_bound <= result.cost < result.history[0][1]
    if not rules:
        whole = dflpb.solve(problem, "search", iterations=50_000)
        assert "locations_searched" not in whole.details
        assert result.cost <= whole.cost


@pytest.mark.parametrize("seed", range(60))
def test_the_plainest_bound_is_one(seed):
    problem = reference.random_problem(seed).replace(budget=None)
    if problem.flow is not None:
        bound = large_floor.plainest_bound(problem)
        assert bound <= dflpb.solve(problem, "exact").cost
        assert bound >= 0 or min(problem.flow.min(), problem.distance.min()) < 0
