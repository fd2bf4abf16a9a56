import numpy as np
import pytest

import dflpb
from dflpb._solve.locations.bounds import lapack
from dflpb._solve.locations.bounds.lifted_costs import LiftedCosts
from dflpb._solve.locations.bounds.lifting import Lifting
from dflpb._solve.locations.bounds.mirrors import mirror_group
from dflpb._solve.locations.bounds.negative_part import NegativePart
from dflpb._solve.locations.bounds.splitting import StagesApart, StagesCoupled
from dflpb._solve.locations.bounds.stages import Stages
from tests import reference
from tests.solve.locations.bounds import cases


def each(function, items):
    return list(map(function, items))


def splitting_of(problem, group=None, coupled=True, filled=True, bands=(9, 9)):
    group = mirror_group(problem, floor_only=False) if group is None else group
    lifting = Lifting(np.array(group), problem.n_locations if filled else problem.n_departments)
    stages = Stages(problem)
    coupled = coupled and len(stages) > 1
    kind = StagesCoupled if coupled else StagesApart
    splitting = kind(LiftedCosts(stages, lifting, coupled, each), each, 4)
    splitting.use_bands(*bands)
    return splitting


def bounds_after(splitting, steps):
    found = [splitting.bound()]
    for step, penalty in enumerate(np.geomspace(4, 0.2, steps), 1):
        splitting.step(penalty, exactly=step % 3 != 2 or step == steps)
        if step & (step - 1) == 0 or step == steps:
            found.append(splitting.bound())
    return found


def from_today(seeds):
    """Tiny problems with today's layout and a budget, and their optima."""
    for seed in seeds:
        problem = reference.random_problem(seed)
        n, rng = problem.n_departments, np.random.default_rng(seed)
        today = rng.permutation(problem.n_locations)[:n]
        problem = problem.replace(
            initial_layout=today, budget=rng.integers(0, 40, problem.n_periods)
        )
        if (optimum := reference.optimum(problem)) is not None:
            yield problem, optimum


def test_valid_at_every_step_and_nearly_exact_at_the_end():
    exact = 0
    problems = cases.feasible(range(40))
    for problem, optimum in problems:
        found = bounds_after(splitting_of(problem), 64)
        assert max(found) <= optimum
        exact += max(found) >= optimum - 0.01 * abs(optimum) - 1e-6
    assert exact > 0.75 * len(problems)


@pytest.mark.parametrize("coupled", [False, True])
def test_mirrors_that_are_no_symmetry_keep_it_valid(coupled):
    groups = {
        2: [[0, 1], [1, 0]],
        3: [[0, 1, 2], [2, 1, 0]],
        4: [[0, 1, 2, 3], [1, 0, 2, 3], [0, 1, 3, 2], [1, 0, 3, 2]],
    }
    for problem, optimum in cases.feasible(range(60, 100)):
        splitting = splitting_of(problem, groups.get(problem.n_locations), coupled, coupled)
        assert max(bounds_after(splitting, 24)) <= optimum


@pytest.mark.parametrize("coupled", [False, True])
@pytest.mark.parametrize("bands", [(1, 1), (2, 9)])
def test_valid_from_todays_layout_with_any_bands(coupled, bands):
    for problem, optimum in from_today(range(30)):
        splitting = splitting_of(problem, coupled=coupled, bands=bands)
        assert max(bounds_after(splitting, 24)) <= optimum


@pytest.mark.parametrize("coupled", [False, True])
def test_no_plan_exceeds_what_any_multipliers_allow(coupled):
    """This is all that the bound's validity asks of a cone."""
    rng, limits = np.random.default_rng(0), 0
    for problem, _ in from_today(range(40)):
        size = problem.n_locations
        splitting = splitting_of(problem, [range(size)], coupled, bands=(2, 9))
        splitting.step(1, exactly=True)
        cone = splitting.cones[0]
        found = cone.multipliers[0]
        found.sums, found.blocks = (rng.normal(size=a.shape) for a in (found.sums, found.blocks))
        found.total, found.prices = rng.normal(), 100 * rng.random(found.prices.shape)
        limits += len(found.prices)
        [matrix], most, _ = cone.exact_multipliers()
        periods = Stages(problem).first[: len(matrix) // size**2]
        for _, plan in reference.feasible_plans(problem)[::7]:
            filled = [[*plan[t], *set(range(size)) - set(plan[t])] for t in periods]
            x = np.eye(size)[filled].ravel()
            assert x @ matrix @ x <= most + 1e-9
    assert limits > 5


def test_the_budget_from_todays_layout_raises_it_nearly_to_the_optimum():
    free = cases.on_grid(2, 4, 1, shift=1, initial_layout=range(8))
    flow = free.flow * (np.random.default_rng(1).random((8, 8)) < 0.25)
    free, short = free.replace(flow=flow), free.replace(flow=flow, budget=[3])
    least, optimum = (dflpb.solve(problem, "exact").cost for problem in (free, short))
    assert 1.05 * least < 0.98 * optimum < bounds_after(splitting_of(short), 150)[-1] <= optimum


@pytest.mark.parametrize("departments", [4, 6])
def test_mirrors_lose_nothing(departments):
    problem = cases.on_grid(2, 3, 2, departments=departments, shift=10)
    split, whole = (bounds_after(splitting_of(problem, g), 200)[-1] for g in (None, [range(6)]))
    assert split == pytest.approx(whole, rel=1e-3)


def test_moving_costs_and_the_budget_each_raise_it():
    free = cases.on_grid(1, 4, 3, shift=6, seed=1)
    short = free.replace(budget=[0, 12, 0])
    apart = bounds_after(splitting_of(free, coupled=False), 200)[-1]
    coupled, limited = (bounds_after(splitting_of(p), 200)[-1] for p in (free, short))
    assert apart + 10 < coupled <= reference.optimum(free) < limited <= reference.optimum(short)


@pytest.mark.parametrize("factor", [1e-150, 1e-3, 1e150])
def test_the_unit_of_money_does_not_matter(factor):
    problem = cases.on_grid(2, 2, 2, shift=5)
    scaled = dflpb.Problem(problem.flow * factor, problem.distance, 5 * factor)
    one, other = (bounds_after(splitting_of(p), 50)[-1] for p in (problem, scaled))
    assert other / factor == pytest.approx(one, rel=1e-4)


@pytest.mark.parametrize(("rows", "columns", "order"), [(1, 7, 2), (3, 5, 4), (4, 4, 4), (5, 6, 4)])
def test_mirrors_are_found_in_any_numbering(rows, columns, order):
    shuffle = np.random.default_rng(0).permutation(rows * columns)
    distance = 0.3 * cases.grid(rows, columns)[np.ix_(shuffle, shuffle)]
    problem = dflpb.Problem(np.ones((3, 3)), distance, 1, initial_layout=[0, 1, 2])
    group = mirror_group(problem, floor_only=True)
    assert len(group) == order
    for g, h in np.ndindex(order, order):
        assert (group[g][group[h]] == group[g ^ h]).all()
        assert (distance[np.ix_(group[g], group[g])] == distance).all()
    assert len(mirror_group(problem, floor_only=False)) == 1


def test_single_precision_eigenvectors():
    assert lapack._ssyevd() is not None
    matrix = np.random.default_rng(0).normal(size=(70, 70)).astype(np.float32)
    matrix = matrix + matrix.T
    values, vectors = lapack.eigh(matrix)
    assert vectors.T @ (values[:, None] * vectors) == pytest.approx(matrix, abs=1e-4)


def test_the_negative_part_is_estimated_to_first_order():
    rng = np.random.default_rng(0)
    matrix, change = (a + a.T for a in rng.normal(size=(2, 30, 30)).astype(np.float32))
    part = NegativePart(30)
    before = part.of(matrix, exactly=True)
    estimate, exact = (part.of(matrix + 1e-3 * change, exactly=way) for way in (False, True))
    assert np.linalg.eigvalsh(matrix + before).min() == pytest.approx(0, abs=1e-4)
    assert np.abs(estimate - exact).max() < 0.02 * np.abs(before - exact).max()
