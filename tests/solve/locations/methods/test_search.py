import itertools

import numpy as np
import pytest

import dflpb
from dflpb import _core
from tests import published, reference
from tests.native.work import large_plant, open_plant, sparse_plant


@pytest.mark.parametrize("method", ["search", "hybrid"])
@pytest.mark.parametrize("block", range(6))
def test_tiny_problems_equal_enumeration(method, block):
    for seed in range(50 * block, 50 * block + 50):
        problem = reference.random_problem(seed)
        best = reference.optimum(problem)
        if best is None:
            with pytest.raises(dflpb.InfeasibleError):
                dflpb.solve(problem, method)
            continue
        result = dflpb.solve(problem, method, seed=seed, threads=1)
        assert reference.is_feasible(problem, result.plan), seed
        assert result.cost == pytest.approx(reference.cost(problem, result.plan), rel=1e-12), seed
        assert result.cost == pytest.approx(best, rel=1e-12), seed
        assert result.lower_bound <= best + 1e-12 * abs(best), seed


def assert_reproducible(problem, iterations):
    before, plans = _core.instruction_set(), []
    try:
        for name, threads in zip(itertools.cycle(_core.instruction_sets()), [1, 2, 4]):
            _core.use_instruction_set(name)
            result = dflpb.solve(problem, "search", iterations=iterations, threads=threads)
            plans.append(result.plan)
    finally:
        _core.use_instruction_set(before)
    assert reference.is_feasible(problem, plans[0])
    assert np.array_equal(plans[0], plans[1]) and np.array_equal(plans[0], plans[2])


@pytest.mark.parametrize("seed", range(24))
def test_one_seed_gives_one_plan_on_any_threads_and_instruction_set(seed):
    size = [5, 9, 10, 16, 17, 31, 33, 50][seed % 8]
    problem = reference.random_problem(seed, departments=size, periods=3)
    if problem.initial_layout is not None:
        problem = problem.replace(allowed=None)
    assert_reproducible(problem, 12_000)


@pytest.mark.parametrize("seed", range(32))
def test_one_seed_gives_one_plan_with_flocks(seed):
    assert_reproducible(sparse_plant(seed, periods=1 + seed % 7), 40_000)


@pytest.mark.parametrize("seed", range(0, 64, 3))
def test_one_seed_gives_one_plan_with_slots(seed):
    assert_reproducible(open_plant(seed, periods=1 + seed % 7), 20_000)


@pytest.mark.parametrize("seed", range(0, 64, 9))
def test_one_seed_gives_one_plan_with_lists(seed):
    assert_reproducible(large_plant(seed), 10_000)


@pytest.mark.parametrize("name", ["P05", "conway", "P17", "P18"])
def test_default_work_reaches_the_references(name):
    for row in published.references():
        if row["instance"] == name:
            problem = published.instance(name, row["budget"])
            assert dflpb.solve(problem, "search", target=row["cost"]).cost <= row["cost"]


@pytest.mark.parametrize("seed", range(40))
def test_middling_problems_equal_the_exact_method(seed):
    """Single precision, which tiny problems do not use."""
    problem = reference.random_problem(seed, departments=3, locations=9 + seed % 4, periods=3)
    try:
        best = dflpb.solve(problem, "exact").cost
    except dflpb.InfeasibleError:
        problem = problem.replace(budget=None)
        best = dflpb.solve(problem, "exact").cost
    assert dflpb.solve(problem, "search", iterations=60_000).cost == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("factor", [1e-3, 10**6, 1e-30])
@pytest.mark.parametrize(
    ("size", "work"), [((14, 4), 150_000), ((18, 3), 400_000)], ids=["walkers", "flocks"]
)
def test_the_unit_of_cost_does_not_matter(factor, size, work):
    plant = dflpb.generate_plant(*size, seed=3, budget_share=0.05)
    scaled = plant.replace(
        flow=plant.flow * factor, shift_cost=plant.shift_cost * factor, budget=plant.budget * factor
    )
    costs = [dflpb.solve(problem, "search", iterations=work).cost for problem in (plant, scaled)]
    assert costs[1] / factor == pytest.approx(costs[0], rel=1e-9)


@pytest.mark.parametrize("size", [2**31, 2**53])
def test_large_integer_costs_are_told_apart(size):
    rng = np.random.default_rng(0)
    distance = rng.integers(1, 5, (4, 4)) * (1 - np.eye(4, dtype=int))
    flow = rng.integers(0, 9, (3, 4, 4)) + size // (3 * distance.sum())
    problem = dflpb.Problem(flow, distance, [3, 1, 4, 1], budget=[0, 4, 2])
    result = dflpb.solve(problem, "search")
    assert type(result.cost) is int
    assert result.cost == reference.optimum(problem) > size


def test_one_huge_flow_does_not_hide_the_others():
    plant = dflpb.generate_plant(9, 1, seed=5)
    flow = plant.flow.copy()
    flow[0, 0, 1] = 10**12
    problem = plant.replace(flow=flow)
    assert dflpb.solve(problem, "search").cost == dflpb.solve(problem, "exact").cost


@pytest.mark.parametrize("seed", range(4))
def test_a_hidden_grid_is_found_again(seed):
    """Flows join the neighbours of a shuffled grid, so no plan costs less than their sum."""
    rng = np.random.default_rng(seed)
    cells = np.array(list(itertools.product(range(6), range(7))))
    distance = np.abs(cells[:, None] - cells).sum(axis=2)
    order = rng.permutation(len(cells))
    flow = rng.integers(5, 9, (3, 42, 42)) * (distance == 1)[np.ix_(order, order)]
    problem = dflpb.Problem(flow, distance, 10, budget=[0, 30, 30])
    assert dflpb.solve(problem, "search", target=flow.sum(), seed=seed).cost == flow.sum()


def test_hybrid_shows_its_relaxation_and_auto_its_choice():
    plant = dflpb.generate_plant(14, 3, seed=1)
    result = dflpb.solve(plant, iterations=5_000)
    assert (result.method, result.details["relaxation"]) == ("hybrid", "tight")
    assert result.lower_bound >= dflpb.solve(plant, "search", iterations=0).lower_bound
    proven = dflpb.solve(dflpb.generate_plant(5, 3))
    assert (proven.method, proven.status) == ("exact", "optimal")
