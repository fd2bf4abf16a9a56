import numpy as np
import pytest

import dflpb
from dflpb._analysis.baselines import baselines, summed
from tests import reference


def starting_at(problem, plan):
    return dflpb.solve(problem, "search", iterations=0, time_limit=0, start=plan)


@pytest.mark.parametrize("seed", range(60))
def test_never_moving_equals_enumeration(seed):
    problem = reference.random_problem(seed, periods=2 + seed % 2)
    held = [[layout] * problem.n_periods for layout in reference.layouts(problem)]
    for plan in held[:5]:
        cost = dflpb.evaluate(summed(problem), plan[:1])
        assert cost == pytest.approx(reference.cost(problem, plan))
    held = [plan for plan in held if reference.is_feasible(problem, plan)]
    if held:
        result = starting_at(problem, held[-1])
        found = baselines(result, 10).never_moving
        assert found.cost == pytest.approx(min(reference.cost(problem, plan) for plan in held))
        assert reference.is_feasible(problem, [found.layout.tolist()] * problem.n_periods)
        assert found.saving == found.cost - result.cost


def test_a_search_proves_nothing_and_is_done_once():
    result = dflpb.solve(reference.random_problem(0, departments=14, periods=3), time_limit=0)
    found = baselines(result, 0.05)
    assert not found.never_moving.proven
    assert baselines(result) is found


def one_way_street(flows, shift_cost, **keywords):
    """Swapping the two departments saves each period's flow."""
    flow = [[[0, volume], [0, 0]] for volume in flows]
    return dflpb.Problem(
        flow, [[0, 2], [1, 0]], shift_cost, initial_layout=[0, 1], periods=[*"abcd"], **keywords
    )


def holding(problem, plan):
    cost, parts = dflpb.evaluate(problem, plan), dflpb.breakdown(problem, plan)
    fields = {"status": "feasible", "runtime": 0, "method": "search", "lower_bound": -np.inf}
    return dflpb.Result(
        problem=problem, plan=np.array(plan, np.int32), cost=cost, spend=parts.spend, **fields
    )


@pytest.mark.parametrize(
    ("flows", "first_move", "rate", "payback"),
    [
        ([4, 4, 4, 4], 0, 0, "c"),
        ([5, 5, 5, 5], 0, 0, "b"),
        ([5, 5, 5, 5], 0, 0.1, "c"),
        ([12, -6, 2, 9], 0, 0, "d"),
        ([2, 2, 2, 2], 0, 0, None),
        ([20, 20, 20, 20], 2, 0, "c"),
        ([20, 20, 20, 20], 4, 0, None),
    ],
)
def test_payback_is_when_the_saving_covers_the_spend_for_good(flows, first_move, rate, payback):
    problem = one_way_street(flows, 5, discount_rate=rate)
    found = baselines(holding(problem, [[0, 1]] * first_move + [[1, 0]] * (4 - first_move)))
    assert found.payback == payback
    assert found.today.cost == pytest.approx(reference.cost(problem, [[0, 1]] * 4))
    assert found.cumulative_saving[-1] == pytest.approx(found.today.saving)


def test_todays_layout_may_break_the_rules():
    problem = one_way_street([1] * 4, 5, allowed=[[False, True], [True, True]])
    found = baselines(holding(problem, [[1, 0]] * 4))
    assert (found.today.feasible, found.today.saving) == (False, -6)
    assert (found.never_moving.feasible, found.never_moving.saving) == (True, 0)
