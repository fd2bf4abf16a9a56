import numpy as np
import pytest

import dflpb
from dflpb._model.kinds import model_of
from tests import reference


@pytest.mark.parametrize("seed", range(100))
def test_breakdown_matches_the_reference(seed):
    problem = reference.random_problem(seed)
    plan = reference.random_plan(problem, np.random.default_rng(seed))
    found = dflpb.breakdown(problem, plan)
    assert found.cost == pytest.approx(reference.cost(problem, plan), rel=1e-12)
    assert found.spend.tolist() == pytest.approx(reference.spends(problem, plan))
    assert sum(move.cost for move in found.moves) == pytest.approx(found.spend.sum())
    assert found.feasible == reference.is_feasible(problem, plan)


@pytest.mark.parametrize(
    ("carry_over", "available", "left_over"),
    [(True, [4, 14, 8], [4, 7, 8]), (False, [4, 10, 1], [4, 3, 1])],
)
def test_budget_and_moves_by_period(carry_over, available, left_over):
    problem = dflpb.Problem(
        np.ones((3, 2, 2)),
        [[0, 1], [1, 0]],
        [3, 4],
        budget=[4, 10, 1],
        carry_over=carry_over,
        departments=["Saw", "Paint"],
        locations=["North", "South"],
        periods=["May", "June", "July"],
    )
    found = dflpb.breakdown(problem, [[0, 1], ["South", "North"], {"Paint": 0, "Saw": "South"}])
    assert (found.available.tolist(), found.left_over.tolist()) == (available, left_over)
    assert found.moves == (
        dflpb.Move("June", "Saw", "North", "South", 3),
        dflpb.Move("June", "Paint", "South", "North", 4),
    )


@pytest.mark.parametrize("seed", range(200))
def test_a_problem_is_infeasible_exactly_when_enumeration_finds_no_plan(seed):
    problem = reference.random_problem(seed, periods=2)
    if reference.optimum(problem) is None:
        with pytest.raises(dflpb.InfeasibleError, match="need a budget of"):
            model_of(problem).least_spend_plan()
    else:
        assert reference.is_feasible(problem, model_of(problem).least_spend_plan())
