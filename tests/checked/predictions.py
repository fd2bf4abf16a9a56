"""Searches long enough to breed, so that the assertions see the steps of every recipe."""

import numpy as np
import pytest

import dflpb
from tests.halls import halls_with_rules
from tests.native.test_routes import assert_sound
from tests.native.work import large_plant, open_plant, plant, sparse_plant
from tests.plants import with_even_flows


@pytest.mark.parametrize("seed", [0, 7, 14, 27])
def test_flocks_and_regions(seed):
    assert_sound(dflpb.solve(sparse_plant(seed, n=20), "search", iterations=60_000, threads=2))


@pytest.mark.parametrize("seed", [0, 7, 14, 27, 43, 62])
def test_slots(seed):
    assert_sound(dflpb.solve(open_plant(seed), "search", iterations=40_000, threads=2))


@pytest.mark.parametrize("floor", ["aisles", "closed"])
def test_slots_on_one_way_aisles_and_closed_routes(floor):
    problem = with_even_flows(
        dflpb.generate_plant(24, 3, floor=floor, budget_share=0.2, today=True)
    )
    assert_sound(dflpb.solve(problem, "search", iterations=40_000, threads=2))


@pytest.mark.parametrize("seed", [0, 63])
def test_lists(seed):
    assert_sound(dflpb.solve(large_plant(seed), "search", iterations=10_000, threads=2))


@pytest.mark.parametrize("seed", [0, 4, 9, 22, 45])
def test_exchanges_of_groups(seed):
    assert_sound(dflpb.solve(halls_with_rules(seed), "search", iterations=40_000, threads=2))


@pytest.mark.parametrize("carry_over", [False, True])
def test_regions_where_neither_table_is_symmetric(carry_over):
    problem = plant(20, 22, real=True, pinned=True).replace(
        carry_over=carry_over, discount_rate=0.1
    )
    assert_sound(dflpb.solve(problem, "search", iterations=40_000, threads=2))


@pytest.mark.parametrize("method", ["search", "annealing", "pairwise"])
def test_moves_that_are_priced_by_distance(method):
    problem = plant(10, 12).replace(shift_cost_per_distance=np.arange(10) / 4)
    assert_sound(dflpb.solve(problem, method, iterations=5 if method == "pairwise" else 10_000))
