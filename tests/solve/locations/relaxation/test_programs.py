import dataclasses
import itertools

import numpy as np
import pytest

import dflpb
from dflpb import paper
from dflpb._solve.locations.relaxation.relax import count_variables, relax_by_period, relax_for
from dflpb._solve.locations.relaxation.tight import dual_bound
from dflpb._solve.locations.run import LocationRun
from tests import published, reference
from tests.solve.locations.bounds import cases


def solved(problem, kind):
    return paper.relax(paper.build(problem, kind))


def test_literal_and_reduced_programs_agree():
    binding = 0
    for problem, _ in cases.feasible(range(80)):
        reduced = solved(problem, "paper")
        assert solved(problem, "literal").objective == pytest.approx(reduced.objective, abs=1e-5)
        free = solved(problem.replace(budget=None), "paper").objective
        assert relax_by_period(LocationRun(problem, "paper"), "paper").objective == pytest.approx(
            free
        )
        binding += reduced.objective > free + 1e-6
    assert binding > 0


def test_literal_and_reduced_programs_agree_on_a_published_instance():
    problem = published.instance("P05", [0, 500, 500, 500, 500])
    assert solved(problem, "literal").objective == pytest.approx(solved(problem, "paper").objective)


def test_reduced_objective_is_the_interpolated_cost():
    for seed in range(15):
        problem = reference.random_problem(seed, departments=3, locations=4, periods=2)
        problem = problem.replace(budget=None, initial_layout=None)
        x = np.eye(4)[reference.random_plan(problem, np.random.default_rng(seed))]
        total = 0
        for t, i, j, k, m in np.ndindex(2, 3, 4, 3, 4):
            if problem.handling is None:
                amount = problem.flow[t, i, k] * problem.distance[j, m]
            else:
                amount = problem.handling[t, i, j, k, m]
            if (i == k) == (j == m):
                total += reference.discounted(problem, t, amount) * (x[t, i, j] + x[t, k, m]) / 2
            if t == 1 and i == k:
                move = reference.spend(problem, 1, [0] * i + [j], [0] * i + [m])
                total += reference.discounted(problem, 1, move) * (x[0, i, j] + x[1, i, m]) / 2
        assert paper.build(problem).cost @ x.ravel() == pytest.approx(total)


def test_tight_program_bounds_the_optimum():
    for problem, optimum in cases.feasible(range(120)):
        relaxation = solved(problem, "tight")
        assert relaxation.bound <= optimum
        assert relaxation.bound == pytest.approx(relaxation.objective, rel=1e-6, abs=1e-6)
        assert relaxation.x.sum(axis=2) == pytest.approx(1)
        assert relaxation.x.sum(axis=1).max() < 1 + 1e-6


def test_any_multipliers_give_a_valid_bound():
    rng = np.random.default_rng(0)
    for problem, optimum in cases.feasible(range(40)):
        program = paper.build(problem, "tight")
        duals = (rng.normal(0, 30, len(side)) for side in (program.b_eq, program.b_ub))
        assert dual_bound(program, *duals) <= optimum


def test_moving_costs_and_the_budget_raise_the_tight_bound():
    free = cases.on_grid(1, 6, 3, shift=0)
    dear = free.replace(shift_cost=1)
    bounds = [solved(p, "tight").bound for p in (free, dear, dear.replace(budget=[0, 2, 0]))]
    assert all(low + 1 < high for low, high in itertools.pairwise(bounds))


@pytest.mark.parametrize("kind", ["paper", "tight", "literal"])
@pytest.mark.parametrize("factor", [1e-12, 1e17])
def test_the_unit_of_money_does_not_matter(kind, factor):
    problem = cases.on_grid(1, 3, 3, shift=4, budget=[0, 9, 1])
    scaled = dflpb.Problem(
        problem.flow * factor, problem.distance, 4 * factor, budget=problem.budget * factor
    )
    assert solved(scaled, kind).objective / factor == pytest.approx(solved(problem, kind).objective)


@pytest.mark.parametrize("kind", ["paper", "tight", "literal"])
def test_variables_are_counted_beforehand(kind):
    problem = cases.on_grid(2, 3, 3, departments=4)
    assert len(paper.build(problem, kind).cost) == count_variables(problem, kind)


def test_relax_for_proves_its_bound_or_steps_aside():
    run = LocationRun(cases.on_grid(2, 3, 3), "hybrid")
    assert relax_for(run, "tight", 1e-4) is None
    assert run.lower_bound == -np.inf
    assert run.lower_bound < relax_for(run, "tight", np.inf).bound <= run.lower_bound
    assert relax_for(LocationRun(cases.on_grid(10, 10, 10), "hybrid"), "tight", np.inf) is None


def test_failures_are_told_apart():
    program = paper.build(cases.on_grid(2, 2, 2))
    with pytest.raises(TimeoutError):
        paper.relax(program, time_limit=0)
    with pytest.raises(dflpb.InputError, match="no solution"):
        paper.relax(dataclasses.replace(program, upper=0 * program.upper))
    with pytest.raises(dflpb.InputError, match="same optimum"):
        paper.build(cases.on_grid(5, 6, 5), "literal")
