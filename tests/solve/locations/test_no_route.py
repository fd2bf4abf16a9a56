"""A huge distance that says "no route" spoils neither the search nor the bounds."""

import itertools

import numpy as np
import pytest

import dflpb
from dflpb import blocks
from dflpb._core import bounds
from dflpb._solve.locations.no_route import stand_ins
from dflpb._solve.locations.run import LocationRun

PLANT = dflpb.generate_plant(16, 3, seed=3)


def used_pairs(problem, plan):
    used = np.eye(problem.n_locations, dtype=bool)
    for layout, flow in zip(plan, problem.flow, strict=True):
        i, k = flow.nonzero()
        used[layout[i], layout[k]] = used[layout[k], layout[i]] = True
    return used


@pytest.fixture(scope="module")
def best():
    return dflpb.solve(PLANT, "search", iterations=40_000, threads=1)


def marked(best, huge):
    far = (PLANT.distance >= np.quantile(PLANT.distance, 0.8)) & ~used_pairs(PLANT, best.plan)
    return PLANT.replace(distance=np.where(far, huge, PLANT.distance))


@pytest.mark.parametrize("huge", [99_999, 10**9, 1e30, 1e9 * (1 + PLANT.distance)], ids=range(4))
def test_plans_and_bounds_are_as_good_as_without(best, huge):
    problem = marked(best, huge)
    result = dflpb.solve(problem, "search", iterations=40_000, threads=1)
    assert result.cost == dflpb.evaluate(problem, result) <= 1.005 * best.cost
    assert best.lower_bound <= result.lower_bound <= best.cost


def test_hybrid_and_the_ladder_keep_their_bounds(best):
    problem = marked(best, 1e30)
    plain, hard = (dflpb.solve(one, "hybrid", iterations=0) for one in (PLANT, problem))
    assert best.lower_bound < 0.999 * plain.lower_bound <= hard.lower_bound <= best.cost
    assert hard.timings.keys() == plain.timings.keys()
    bounded = dflpb.solve(problem, "search", iterations=0, bound_time=0.3)
    assert 0 < bounded.details["bounds"]["gilmore_lawler"] <= bounded.lower_bound <= best.cost


def test_a_seed_gives_one_plan_on_any_threads(best):
    one, two = (
        dflpb.solve(marked(best, 1e9), "search", iterations=9000, threads=k) for k in (1, 2)
    )
    assert (one.plan == two.plan).all()


def tiny(seed):
    rng = np.random.default_rng(seed)
    n, size = 3 + seed % 2, 4
    flow = rng.integers(0, 9, (2, n, n)) * (rng.random((2, n, n)) < 0.35) / rng.choice([1, 3])
    distance = np.where(rng.random((size, size)) < 0.25, rng.choice([1e9, 1e18, 1e30]), 0)
    distance += rng.integers(1, 9, (size, size))
    rules = {
        "budget": [5, 9] if seed % 3 else None,
        "initial_layout": range(n) if seed % 4 < 2 else None,
        "discount_rate": 0.1 * (seed % 7 == 0),
    }
    if seed % 6 == 5:
        return dflpb.Problem.from_costs(np.einsum("tik,jl->tijkl", flow, distance), 2, **rules)
    return dflpb.Problem(flow, distance, 2, shift_cost_per_distance=seed % 5 == 0, **rules)


def test_against_enumeration():
    made = 0
    for problem in map(tiny, range(36)):
        layouts = list(itertools.permutations(range(4), problem.n_departments))
        plans = np.array(list(itertools.product(layouts, repeat=2)))
        costs, fits = dflpb.evaluate(problem, plans), blocks.is_feasible(problem, plans)
        for milder in stand_ins(LocationRun(problem, "search")):
            made += 1
            assert (dflpb.evaluate(milder, plans) <= costs * (1 + 1e-14)).all()
            assert blocks.is_feasible(milder, plans)[fits].all()
        least = costs[fits].min()
        assert dflpb.solve(problem, "exact").cost == pytest.approx(least, rel=1e-12)
        assert 0 <= dflpb.solve(problem, "search", iterations=50).lower_bound <= least
    assert made > 100


def test_what_gets_no_stand_in(best):
    near = PLANT.distance.astype(float)
    near[0, 1] = 1e-6
    apart = marked(best, 1e9)
    for problem in (PLANT, PLANT.replace(distance=near), apart.replace(flow=apart.flow - 1)):
        assert not stand_ins(LocationRun(problem, "search"))
    unavoidable = LocationRun(apart.replace(flow=apart.flow + 1), "search")
    assert stand_ins(unavoidable)
    unavoidable.prove(bounds.gilmore_lawler(unavoidable.monitor))
    assert not stand_ins(unavoidable)


def test_outlying_costs_leave_an_assignment_its_plainest_bound():
    rng = np.random.default_rng(0)
    costs = np.where(rng.random((12, 12)) < 0.4, 1e9, rng.integers(1, 99, (12, 12)))
    assert bounds.least_assignment(costs, plain=True) >= costs.min(axis=1).sum()
