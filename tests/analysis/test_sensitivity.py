import numpy as np
import pytest

import dflpb
from tests import reference
from tests.analysis.enumeration import feasible, small, two_seasons


def costs_at(problem, table, parameter, value):
    """The cost of each plan that fits the budget at this value of the parameter."""
    moving, handling = (value if parameter == name else 1 for name in ("moving", "handling"))
    rate = value if parameter == "discount_rate" else problem.discount_rate
    return {
        plan: sum(
            (handling * h + moving * s) / (1 + rate) ** t
            for t, (h, s) in enumerate(zip(hs, ss, strict=True))
        )
        for plan, hs, ss in table
        if reference.fits_budget(problem, [moving * s for s in ss])
    }


def is_best(plan, costs):
    return plan in costs and costs[plan] <= min(costs.values()) + 1e-9


@pytest.mark.parametrize("seed", feasible(range(21)))
def test_ranges_and_points_equal_enumeration(seed):
    problem, table = small(seed)
    found = dflpb.sensitivity(
        problem, "exact", moving=[0.1, 6], handling=[0.1, 6], discount_rates=[0, 2]
    )
    plan = tuple(map(tuple, found.result.plan.tolist()))
    for response in found.responses:
        name, low, high = response.parameter, response.low, response.high
        assert low <= response.base <= high
        assert response.proven or name == "discount_rate"
        for share in (1e-6, 0.2, 0.4, 0.6, 0.8, 1 - 1e-6):
            assert is_best(plan, costs_at(problem, table, name, low + share * (high - low)))
        ends = [(low, response.below, -1e-6, 0), (high, response.above, 1e-6, -1)]
        for end, reason, step, k in ends:
            if reason == "not examined":
                assert end == response.points[k].value
                continue
            beyond = costs_at(problem, table, name, end + step)
            assert not is_best(plan, beyond)
            assert (reason == "budget") == (plan not in beyond)
        for point in response.points:
            costs = costs_at(problem, table, name, point.value)
            assert point.plan_cost == pytest.approx(costs.get(plan))
            best = point.result and point.result.cost
            assert best == pytest.approx(min(costs.values(), default=None))
            assert point.same_plan == is_best(plan, costs)


def test_a_swap_pays_until_it_costs_what_it_saves():
    found = dflpb.sensitivity(two_seasons())
    assert (found.moving.low, found.moving.below) == (0.25, "not examined")
    assert (found.moving.high, found.moving.above) == (2.5, "cheaper plan")
    assert (found.handling.low, found.handling.below) == (0.4, "cheaper plan")
    assert [point.regret for point in found.moving.points] == [0, 0, 0, 0, 0, 0, 12]


def test_dearer_moves_outgrow_the_budget():
    moving = dflpb.sensitivity(two_seasons(budget=[0, 12])).moving
    assert (moving.high, moving.above) == (1.5, "budget")
    assert (moving.points[-1].plan_cost, moving.points[-1].result.cost) == (None, 120)


def test_cheaper_moves_bring_a_better_plan_within_the_budget():
    moving = dflpb.sensitivity(two_seasons(budget=[0, 6]), "exact").moving
    assert (moving.low, moving.below, moving.proven) == (0.75, "cheaper plan", True)


def test_a_search_proves_nothing():
    problem = reference.random_problem(2, departments=9, periods=3).replace(budget=None)
    found = dflpb.sensitivity(problem, "search", iterations=1, handling=[], discount_rates=[])
    assert not found.moving.proven
    assert [point.value for point in found.handling.points] == [1]
    for point in found.moving.points:
        assert point.regret >= 0
        assert point.same_plan or not found.moving.low <= point.value <= found.moving.high


@pytest.mark.parametrize(
    "arguments",
    [{"moving": [0]}, {"handling": [np.inf]}, {"discount_rates": [-0.1]}, {"moving": "x"}],
)
def test_bad_values(arguments):
    with pytest.raises(dflpb.InputError, match=next(iter(arguments))):
        dflpb.sensitivity(two_seasons(), **arguments)
