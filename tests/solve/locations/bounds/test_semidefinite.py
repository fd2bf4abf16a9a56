import numpy as np
import pytest

import dflpb
from dflpb._solve.locations.bounds import lapack
from dflpb._solve.locations.bounds.lifted_costs import LiftedCosts
from dflpb._solve.locations.bounds.lifting import Lifting
from dflpb._solve.locations.bounds.mirrors import mirror_group
from dflpb._solve.locations.bounds.splitting import Splitting
from dflpb._solve.locations.bounds.stages import Stages
from tests import reference
from tests.solve.locations.bounds import cases


def splitting_of(problem, group=None, coupled=True, filled=True):
    group = mirror_group(problem, floor_only=False) if group is None else group
    lifting = Lifting(np.array(group), problem.n_locations if filled else problem.n_departments)
    costs = LiftedCosts(Stages(problem), lifting, coupled, lambda: None)
    return Splitting(costs, lambda function, items: list(map(function, items)))


def bounds_after(splitting, steps):
    found = [splitting.bound()]
    for step in range(1, steps + 1):
        splitting.step()
        if step & (step - 1) == 0 or step == steps:
            found.append(splitting.bound())
    return found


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


def test_any_multipliers_give_a_valid_bound():
    rng = np.random.default_rng(0)
    for problem, optimum in cases.feasible(range(40)):
        splitting = splitting_of(problem)
        splitting._multipliers += rng.normal(0, 0.01, splitting._multipliers.shape)
        splitting._budget_prices += rng.random(len(splitting._budget_prices)) / 100
        assert splitting.bound() <= optimum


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
