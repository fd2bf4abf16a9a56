import copy
import itertools
import pickle

import numpy as np
import pytest

import dflpb
from dflpb import blocks
from tests import reference
from tests.solve.locations.test_sampler import solvable
from tests.solve.test_evaluate import plans_for


def swapped(plan, a, b, first, last):
    plan = plan.copy()
    part = plan[first : last + 1]
    part[...] = np.where(part == a, b, np.where(part == b, a, part))
    return plan.tolist()


def spans(problem):
    return itertools.combinations_with_replacement(range(problem.n_periods), 2)


def test_spend_and_feasibility_agree_with_the_reference():
    verdicts = set()
    for seed in range(150):
        problem = reference.random_problem(seed)
        plans = plans_for(problem, 6, seed)
        expected = [reference.is_feasible(problem, plan) for plan in plans.tolist()]
        assert blocks.is_feasible(problem, plans).tolist() == expected
        assert blocks.is_feasible(problem, plans[0]) is expected[0]
        verdicts.update(expected)
        spends = np.array([reference.spends(problem, plan) for plan in plans.tolist()])
        assert blocks.spend(problem, plans) == pytest.approx(spends)
        assert blocks.spend(problem, plans[0]) == pytest.approx(spends[0])
    assert verdicts == {True, False}


def test_each_swap_score_is_the_true_change():
    larger = solvable(range(8), departments=6, periods=4)
    for seed, problem in [*solvable(range(100)), *larger]:
        plan = blocks.sample(problem, seed=seed) if seed % 3 else plans_for(problem, 1, seed)[0]
        before = reference.cost(problem, plan.tolist())
        for first, last in spans(problem):
            change, feasible = blocks.swap_scores(problem, plan, first, last)
            assert (change == change.T).all() and (feasible == feasible.T).all()
            for a, b in itertools.combinations_with_replacement(range(problem.n_locations), 2):
                after = swapped(plan, a, b, first, last)
                assert change[a, b] == pytest.approx(
                    reference.cost(problem, after) - before, abs=1e-8
                )
                assert feasible[a, b] == reference.is_feasible(problem, after)


def test_swap_scores_are_exact_beyond_doubles():
    problem = dflpb.Problem([[0, 2**58 + 1], [0, 0]], [[0, 1], [4, 0]])
    assert blocks.swap_scores(problem, [[0, 1]]).change[0, 1].item() == 3 * (2**58 + 1)


def test_a_swap_that_undoes_all_moves_fits_a_budget_of_nothing():
    problem = dflpb.Problem(np.ones((2, 3, 3)), np.ones((3, 3)), [0.1, 0.7, 1e9], budget=[0, 0])
    feasible = blocks.swap_scores(problem, [[0, 1, 2], [2, 1, 0]], 1).feasible
    assert np.argwhere(feasible).tolist() == [[0, 2], [2, 0]]


@pytest.mark.parametrize("departments", [None, 8, 25])
def test_repair_gives_feasible_plans_and_keeps_those_that_are(departments):
    for seed, problem in solvable(range(60), departments=departments):
        plans = plans_for(problem, 4, seed)
        given = plans.copy()
        repaired = blocks.repair(problem, plans)
        assert (plans == given).all()
        assert all(reference.is_feasible(problem, plan) for plan in repaired.tolist())
        feasible = np.vstack([repaired, blocks.sample(problem, count=20, seed=seed)])
        assert (blocks.repair(problem, feasible, threads=2) == feasible).all()


@pytest.mark.parametrize("pinned", [False, True])
def test_repair_spends_on_whole_exchanges_and_catches_up_later(pinned):
    allowed = np.ones((7, 7), bool)
    allowed[6, :6] = not pinned
    problem = dflpb.Problem(
        np.ones((2, 7, 7)),
        np.ones((7, 7)),
        10,
        budget=[45, 15],
        initial_layout=range(7),
        allowed=allowed,
    )
    wanted = [3, 4, 5, 0, 1, 2, 6]
    assert blocks.repair(problem, [wanted, wanted]).tolist() == [[3, 4, 2, 0, 1, 5, 6], wanted]


def test_improve_ends_feasible_no_dearer_and_at_a_local_optimum():
    larger = solvable(range(25), departments=9, periods=3)
    for seed, problem in [*solvable(range(60)), *larger]:
        starts = blocks.sample(problem, count=2, seed=seed)
        ends = blocks.improve(problem, starts)
        assert (blocks.evaluate(problem, ends) <= blocks.evaluate(problem, starts)).all()
        for first, last in [(0, None), *((t, t) for t in range(problem.n_periods))]:
            change, feasible = blocks.swap_scores(problem, ends[0], first, last)
            assert change[feasible].min() >= -1e-6
        from_anywhere = blocks.improve(problem, plans_for(problem, 1, seed)[0])
        assert reference.is_feasible(problem, from_anywhere.tolist())


def test_sample_gives_one_plan_or_a_batch_from_a_table_for_all_periods():
    problem = dflpb.Problem(np.ones((2, 2, 2)), np.ones((3, 3)))
    assert blocks.sample(problem, [[0, 0, 5], [1, 0, 0]]).tolist() == [[2, 0], [2, 0]]
    assert (blocks.sample(problem, count=9, seed=4)[0] == blocks.sample(problem, seed=4)).all()
    assert blocks.sample(problem, count=0).shape == (0, 2, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: blocks.sample(p, np.ones((2, 2))), r"shape \(2, 2, 3\)"),
        (lambda p: blocks.sample(p, count=-1), "count must be"),
        (lambda p: blocks.sample(p, seed=1.5), "seed must be"),
        (lambda p: blocks.sample(p, threads=0), "threads must be"),
        (lambda p: blocks.sample("plant.json"), "must be a Problem"),
        (lambda p: blocks.improve(None, [[0, 1]]), "must be a Problem"),
        (lambda p: blocks.repair(p, [[[0, 1], [1, 1]]]), "plan 0, period '2', puts both"),
        (lambda p: blocks.swap_scores(p, [[0, 1], [0, 3]]), "department 'D2' at 3"),
        (lambda p: blocks.swap_scores(p, [[0, 1], [0, 1]], 1, 0), "last must be from 1 to 1"),
        (lambda p: blocks.swap_scores(p, [[[0, 1], [0, 1]]]), "not a batch"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(dflpb.InputError, match=message):
        call(dflpb.Problem(np.ones((2, 2, 2)), np.ones((3, 3))))


def test_repair_explains_an_infeasible_problem():
    problem = dflpb.Problem(
        [[1]], np.ones((2, 2)), 5, budget=[4], initial_layout=[0], allowed=[[0, 1]]
    )
    with pytest.raises(dflpb.InfeasibleError, match="need a budget of 5"):
        blocks.repair(problem, [[0]])


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_problems_and_results_survive_pickling(protocol):
    for seed, problem in solvable(range(25)):
        plans = plans_for(problem, 3, seed)
        costs = dflpb.evaluate(problem, plans)  # the problem now keeps native tables
        result = dflpb.solve(problem, "search", iterations=100, threads=1)
        moves = result.breakdown.moves
        for twin in (pickle.loads(pickle.dumps(result, protocol)), copy.deepcopy(result)):
            assert twin.problem == problem and twin.problem.departments == problem.departments
            assert (dflpb.evaluate(twin.problem, plans) == costs).all()
            assert dflpb.evaluate(twin.problem, twin.plan) == twin.cost == result.cost
            assert (twin.status, twin.history) == (result.status, result.history)
            assert twin.breakdown.moves == moves
