import numpy as np
import pytest

import dflpb

NAMES = {"departments": ["Saw", "Weld", "Paint"], "locations": ["North", "Middle", "South"]}
GOOD = {"flow": np.ones((2, 3, 3)), "distance": 1 - np.eye(3), "periods": ["May", "June"], **NAMES}


def with_entry(shape, index, value):
    array = np.zeros(shape)
    array[index] = value
    return array


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flow": np.ones((2, 3, 2))}, r"square table.*\(2, 3, 2\)"),
        ({"flow": [[1, 2], [3]]}, "flow is ragged"),
        ({"flow": [[1, "x"], [3, 4]]}, r"flow\[0, 1\] is 'x'"),
        ({"flow": with_entry((2, 3, 3), (1, 0, 2), np.nan)}, "'June'.*'Saw'.*'Paint'.*nan"),
        ({"distance": with_entry((3, 3), (2, 1), np.inf)}, "'South'.*'Middle'.*inf"),
        ({"distance": np.ones((2, 2))}, "3 departments but only 2 locations"),
        ({"shift_cost": [1, -2, 3]}, "'Weld'.*negative"),
        ({"shift_cost": [1, 2]}, r"shift_cost has the shape \(2,\)"),
        ({"shift_cost": np.ones((3, 3, 3))}, "staying in place must cost 0"),
        ({"budget": [1, -1]}, "'June'.*negative"),
        ({"budget": [1, 2, 3]}, "needs 2 allocations"),
        ({"initial_layout": [0, 1, 1]}, "both 'Weld' and 'Paint' at location 'Middle'"),
        ({"initial_layout": ["North", "Midle", "South"]}, "did you mean 'Middle'"),
        ({"initial_layout": [0, 1, 3]}, "'Paint' at 3"),
        ({"departments": ["Saw", "Weld", "Saw"]}, "duplicate name 'Saw'"),
        ({"allowed": [[1, 0, 0], [1, 0, 0], [1, 1, 1]]}, "'Saw', 'Weld'.*only at 'North'"),
        ({"allowed": [[1, 1, 1], [0, 0, 0], [1, 1, 1]]}, "'Weld' is allowed at no location"),
        ({"discount_rate": -0.1}, "discount_rate must be at least 0"),
        ({"carry_over": "no"}, "carry_over must be true or false"),
        ({"flow": np.full((2, 3, 3), 2**60), "distance": np.full((3, 3), 9)}, r"2\^61"),
    ],
)
def test_a_mistake_is_named_with_its_place(change, message):
    with pytest.raises(dflpb.InputError, match=message):
        dflpb.Problem(**GOOD | change)


def test_a_problem_cannot_be_changed():
    flow = np.ones((2, 3, 3), dtype=np.int64)
    problem = dflpb.Problem(**GOOD | {"flow": flow})
    flow[0, 0, 1] = 7
    assert problem.flow.sum() == 18
    with pytest.raises(AttributeError, match="immutable"):
        problem.budget = [1, 1]
    with pytest.raises(ValueError, match="WRITEABLE"):
        problem.flow.flags.writeable = True
    assert problem.replace(budget=[1, 2]).budget.tolist() == [1, 2] and problem.budget is None


def test_rounding_does_not_break_a_budget_but_a_real_excess_does():
    def fits(budget):
        problem = dflpb.Problem(**GOOD, shift_cost=[0.1, 0.2, 5], budget=[0, budget])
        return dflpb.breakdown(problem, [[0, 1, 2], [1, 0, 2]]).feasible

    assert fits(0.3) and not fits(0.3 - 1e-9)


def test_an_unaffordable_forced_move_says_what_budget_would_do():
    allowed = [[0, 1, 1], [1, 1, 1], [1, 1, 1]]
    rules = {"initial_layout": [0, 1, 2], "allowed": allowed, "shift_cost": [10, 7, 5]}
    with pytest.raises(dflpb.InfeasibleError, match=r"'Saw'.*budget of 15 in period 'May'"):
        dflpb.solve(dflpb.Problem(**GOOD, **rules, budget=[14, 99]))
    assert dflpb.solve(dflpb.Problem(**GOOD, **rules, budget=[15, 0])).spend.tolist() == [15, 0]
