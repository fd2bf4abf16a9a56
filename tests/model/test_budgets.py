import pytest

import dflpb
from dflpb._model.budgets import paper_budget
from tests import published


def test_the_reference_budgets_follow_from_the_plans_without_one():
    rows = {(row["instance"], row["case"]): row for row in published.references()}
    derived = [(name, case) for name, case in rows if case.startswith("type")]
    assert len(derived) > 30
    for name, case in derived:
        budget = paper_budget(rows[name, "none"]["spend"], int(case[-1]))
        assert budget.tolist() == rows[name, case]["budget"]


@pytest.mark.parametrize(
    ("spend", "kind", "first_period", "budget"),
    [
        ([0, 10, 0, 1], 1, None, [0, 3, 3, 3]),
        ([0, 10, 0, 2], 1, True, [3, 3, 3, 3]),
        ([6, 0, 3], 1, None, [3, 3, 3]),
        ([0], 1, None, [0]),
        ([0, 1.5], 2, None, [0, 0.75]),
        ([0, 10 * 2**53 + 10], 3, None, [0, 11 * 2**53 + 11]),
    ],
)
def test_budgets_by_hand(spend, kind, first_period, budget):
    assert paper_budget(spend, kind, first_period=first_period).tolist() == budget


def test_there_are_three_types():
    with pytest.raises(dflpb.InputError, match="1, 2 or 3"):
        paper_budget([0, 1], 4)
