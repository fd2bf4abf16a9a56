"""What exchanges of whole groups find. Their predictions are tested in tests/checked."""

import itertools

import numpy as np
import pytest

import dflpb
from tests import published
from tests.halls import cells_in_halls, halls_with_rules, symmetric
from tests.solve.locations.methods.test_search import assert_reproducible


@pytest.mark.parametrize("seed", range(4))
def test_cells_get_the_best_of_all_assignments_to_bays(seed):
    """Within a cell the flows are so heavy that no good plan parts it."""
    rng, cells, size = np.random.RandomState(seed), 8, 7
    cell, bay = (rng.permutation(cells * size) // size for _ in range(2))
    ways = symmetric(rng.randint(10, 40, (cells, cells))) + np.eye(cells, dtype=int)
    loads = symmetric(rng.randint(0, 4, (cells, cells))) + 500 * np.eye(cells, dtype=int)
    apart = 1 - np.eye(cells * size, dtype=int)
    flow, distance = loads[np.ix_(cell, cell)] * apart, ways[np.ix_(bay, bay)] * apart

    orders = np.array(list(itertools.permutations(range(cells))))
    totals = np.array(
        [[flow[np.ix_(cell == a, cell == b)].sum() for b in orders[0]] for a in orders[0]]
    )
    best = (totals * ways[orders[:, :, None], orders[:, None]]).sum(axis=(1, 2)).min()
    result = dflpb.solve(dflpb.Problem(flow, distance), "search", iterations=5_000_000, target=best)
    assert result.cost == best


@pytest.mark.parametrize("mixed", [False, True])
def test_a_planted_plan_is_beaten_by_far(mixed):
    """Its cells are whole, but nothing has put them in good bays."""
    problem, planted = cells_in_halls((7, 5, 5), seed=1, mixed=mixed)
    target = 0.9 * dflpb.evaluate(problem, planted)
    assert dflpb.solve(problem, "search", iterations=1_500_000, target=target).cost <= target


def test_taillards_groups_come_within_a_thousandth_of_the_best_known():
    problem = dflpb.read(published.data_path("structured/tai75e01.dat"))
    assert dflpb.solve(problem, "search", iterations=10**7, target=14502).cost <= 1.001 * 14488


@pytest.mark.parametrize("seed", range(0, 64, 5))
def test_one_seed_gives_one_plan_under_each_rule(seed):
    assert_reproducible(halls_with_rules(seed), 30_000)
