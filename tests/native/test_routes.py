"""A tour of the core for the sanitizers to watch, at sizes around the widths of the vectors."""

import contextlib

import numpy as np
import pytest

import dflpb
from dflpb import blocks
from tests import area_reference, reference
from tests.area_maker import plant_and_plan
from tests.halls import halls_with_rules
from tests.native.work import (
    large_plant,
    open_plant,
    plant,
    solve_briefly,
    sparse_plant,
    use_blocks,
)
from tests.solve.locations.test_sampler import solvable


def assert_sound(result):
    plan = result.plan.tolist()
    assert reference.is_feasible(result.problem, plan)
    assert result.cost == pytest.approx(reference.cost(result.problem, plan))
    assert result.lower_bound <= result.cost + 1e-9 * abs(result.cost)


@pytest.mark.parametrize("method", ["hybrid", "search", "paper", "exact", "annealing", "pairwise"])
def test_each_method_on_the_whole_model(method):
    for _, problem in solvable(range(16)):
        assert_sound(solve_briefly(problem, method, threads=3))


@pytest.mark.parametrize(("n", "size"), [(7, 9), (16, 16), (17, 32), (33, 35)])
def test_the_kernels_at_the_edges_of_their_vectors(instruction_set, n, size):
    for problem in (plant(n, size, pinned=True), plant(n, size, real=True)):
        assert_sound(solve_briefly(problem, "search", threads=2))
        drawn, *_, improved = use_blocks(problem, count=17)
        assert blocks.is_feasible(problem, [*drawn, improved]).all()


@pytest.mark.parametrize("seed", [0, 11, 21, 30])
def test_flocks_under_each_rule(instruction_set, seed):
    assert_sound(dflpb.solve(sparse_plant(seed), "search", iterations=30_000, threads=2))


@pytest.mark.parametrize("seed", [0, 11, 53, 62])
def test_slots_under_each_rule(instruction_set, seed):
    assert_sound(dflpb.solve(open_plant(seed), "search", iterations=10_000, threads=2))


@pytest.mark.parametrize("seed", [9, 62])
def test_lists_under_each_rule(seed):
    assert_sound(dflpb.solve(large_plant(seed), "search", iterations=2000, threads=2))


@pytest.mark.parametrize("seed", [0, 9, 22])
def test_groups_under_each_rule(instruction_set, seed):
    assert_sound(dflpb.solve(halls_with_rules(seed), "search", iterations=20_000, threads=2))


def test_the_blocks_on_the_whole_model():
    for _, problem in solvable(range(25), departments=6):
        drawn, _, _, _, repaired, *_, improved = use_blocks(problem, count=10)
        assert blocks.is_feasible(problem, [*drawn, *repaired, improved]).all()


@pytest.mark.parametrize("seed", range(200, 206))
def test_rectangles_under_all_rules(instruction_set, seed):
    rules, plan = plant_and_plan(seed, most=10)
    problem = dflpb.AreaProblem(**rules)
    for start in (plan, None):
        with contextlib.suppress(dflpb.NoPlanError):  # so little work need not find one
            result = dflpb.solve(problem, iterations=20_000, start=start, threads=2)
            area_reference.assert_sound(rules, result)


@pytest.mark.parametrize(("n", "periods"), [(2, 1), (9, 1), (17, 3), (33, 1)])
def test_rectangles_on_a_full_floor(instruction_set, n, periods):
    problem = dflpb.generate_area_plant(n, periods, fill=1, today=True, budget_share=0.5)
    assert dflpb.check(problem, dflpb.solve(problem, iterations=20_000, threads=2)).feasible


@pytest.mark.parametrize("fill", [1, 0.8])
def test_rectangles_of_equal_area(instruction_set, fill):
    flow = np.random.default_rng(1).integers(0, 9, (3, 6, 6))
    problem = dflpb.AreaProblem(flow, [4] * 6, (6, 4 / fill), 5, max_aspect=3, budget=[0, 10, 10])
    assert dflpb.check(problem, dflpb.solve(problem, iterations=20_000, threads=2)).feasible
