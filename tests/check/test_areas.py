"""`check`, `evaluate` and `breakdown` on rectangles, against the naive reference."""

import json
import random
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import dflpb
from tests import area_reference as reference
from tests.area_maker import plant_and_plan

NAMES = ["Saw", "Weld", "Paint"]
GOOD = [(0, 0, 2, 2), (3, 0, 3, 2), (7, 0, 3, 3)]
SHOP = dflpb.AreaProblem(
    [[0, 5, 0], [0, 0, 3], [1, 0, 0]],
    [4, 6, 9],
    (10, 8),
    7,
    sizes={"Weld": (3, 2)},
    rotate=False,
    max_aspect={"Paint": 2},
    min_side={"Paint": 2},
    clearance=1,
    obstacles=[(0, 7, 1, 1)],
    pins={"Saw": GOOD[0]},
    zones={"Paint": (5, 0, 9, 7)},
    departments=NAMES,
    periods=["May"],
)
COST = 5 * 3.5 + 3 * 4.5 + 8


def spoilt(rng, plant, plan):
    """A few changes, some of them about as small as the tolerance."""
    plan, slack = [[list(own) for own in layout] for layout in plan], reference.slack_of(plant)
    for _ in range(rng.randint(0, 3)):
        layout = rng.choice(plan)
        own, step = rng.choice(layout), slack * rng.choice((0.3, 0.8, 1.3, 3, 1e5, 1e6))
        draw, axis = rng.random(), rng.randint(0, 1)
        if not any(own):
            own[:] = rng.choice(layout)
        elif draw < 0.5:
            own[axis] += rng.choice((-step, step))
        elif draw < 0.7:
            own[2 + axis] += step
        elif draw < 0.85:
            own[2:] = own[2] * 3, own[3] / 3
        else:
            own[2:] = own[3], own[2]
    return plan


def test_costs_moves_and_broken_rules_are_the_references():
    seen = Counter()
    for seed in range(120):
        plant, known = plant_and_plan(seed, most=9)
        problem, rng = dflpb.AreaProblem(**plant), random.Random(seed)
        assert not reference.broken(plant, known)
        plans = [known, *(spoilt(rng, plant, known) for _ in range(4))]
        costs = [pytest.approx(reference.cost(plant, plan), rel=1e-11, abs=1e-9) for plan in plans]
        assert dflpb.evaluate(problem, np.array(plans), threads=2).tolist() == costs
        for plan, cost in zip(plans, costs, strict=True):
            found, expected = dflpb.check(problem, plan), reference.broken(plant, plan)
            assert sorted((int(v.period) - 1, v.rule) for v in found.violations) == expected, seed
            parts = found.breakdown
            assert (parts.cost, parts.feasible) == (cost, not expected)
            assert parts.handling.tolist() == pytest.approx(reference.handling(plant, plan))
            assert parts.spend.tolist() == pytest.approx(reference.spend(plant, plan))
            assert [(m.period, m.department, m.cost) for m in parts.moves] == [
                (str(t + 1), f"D{i + 1}", pytest.approx(c))
                for t, i, c in reference.moves(plant, plan)
            ]
            seen.update(rule for _, rule in expected)
    assert len(seen) == 12, seen


@pytest.mark.parametrize(
    ("who", "rectangle", "rule", "message"),
    [
        (0, (0, 0.5, 2, 2), "pin", "'Saw' is 0.5 off its pin, which is 2 × 2 at (0, 0)"),
        (
            1,
            (3, 0, 2, 3),
            "size",
            "'Weld' is 2 × 3, where its size is 3 × 2, and it may not be turned",
        ),
        (1, (1.5, 0, 3, 2), "overlap", "'Saw' and 'Weld' overlap by 0.5"),
        (
            1,
            (2.25, 0, 3, 2),
            "clearance",
            "'Saw' and 'Weld' are 0.25 apart, where the clearance is 1",
        ),
        (
            1,
            (0.75, 6, 3, 2),
            "obstacle",
            "'Weld' reaches 0.25 into the obstacle of 1 × 1 at (0, 7)",
        ),
        (1, None, "assignment", "'Weld' has no rectangle"),
        (
            1,
            (3, 0, -3, 2),
            "assignment",
            "the rectangle of 'Weld' is -3 by 2, and both sides must be above 0",
        ),
        (1, 4, "assignment", "the rectangle of 'Weld' must be (x, y, width, height), not 4"),
        (2, (7.001, 0, 3, 3), "floor", "'Paint' sticks out of the floor by 0.001"),
        (2, (7, 0, 3, 3.00001), "area", "'Paint' has an area of 9.00003, where it needs 9"),
        (
            2,
            (7, 0, 2, 4.5),
            "aspect",
            "'Paint' is 2.25 times as long as wide, where the limit is 2",
        ),
        (
            2,
            (7, 5, 3, 3),
            "zone",
            "'Paint' sticks out of its zone by 1; the zone is 9 × 7 at (5, 0)",
        ),
    ],
)
def test_a_broken_rule_is_named_with_its_amounts(who, rectangle, rule, message):
    found = dflpb.check(SHOP, [[*GOOD[:who], rectangle, *GOOD[who + 1 :]]])
    assert [(v.rule, v.period, v.message) for v in found.violations] == [
        (rule, "May", f"period 'May': {message}")
    ]
    assert (found.cost is None) == (rule == "assignment")


def test_a_gap_invents_no_overspend_and_hides_none():
    problem = SHOP.replace(initial_layout=GOOD, budget=[5])
    found = dflpb.check(problem, {"Saw": GOOD[0], "Wled": GOOD[1], "Paint": GOOD[2]})
    assert [v.rule for v in found.violations] == ["assignment"] * 2
    assert "'Wled' is no department; did you mean 'Weld'?" in found.violations[0].message
    found = dflpb.check(problem, {"Saw": GOOD[0], "Paint": (7, 1, 3, 3)})
    assert "the moves cost 7, which is 2 over the budget of 5" in found.violations[-1].message


def forms():
    by_name = dict(zip(NAMES[::-1], GOOD[::-1], strict=True))
    frame = pd.DataFrame.from_dict(by_name, "index", columns=["x", "y", "width", "height"])
    turned = dflpb.AreaProblem(np.zeros((3, 3)), [9, 6, 4], (10, 8), departments=NAMES[::-1])
    result = dflpb.solve(turned, start=[GOOD[::-1]])
    arrays = [np.array([GOOD]), np.array([GOOD], np.float32), np.asfortranarray([GOOD], float)]
    return [[GOOD], GOOD, by_name, [by_name], {"May": by_name}, frame, [frame], result, *arrays]


@pytest.mark.parametrize("plan", forms(), ids=lambda plan: type(plan).__name__)
def test_a_plan_is_taken_in_any_form(plan):
    assert dflpb.check(SHOP, plan).cost == dflpb.breakdown(SHOP, plan).cost == COST
    assert dflpb.evaluate(SHOP, plan) == COST
    assert dflpb.solve(SHOP, start=plan, iterations=0).cost <= COST


def test_a_batch_is_taken_in_any_form():
    by_name = dict(zip(NAMES, GOOD, strict=True))
    result = dflpb.solve(SHOP, start=GOOD, target=COST)
    for plan in ([GOOD], [by_name], {"May": by_name}, result):
        assert dflpb.evaluate(SHOP, [plan, plan]).tolist() == [COST, COST]
    assert dflpb.evaluate(SHOP, np.zeros((0, 1, 3, 4))).shape == (0,)


@pytest.mark.parametrize(
    ("rectangle", "message"),
    [
        ((3, np.nan, 3, 2), "plan 1, period 'May', department 'Weld', has the y nan"),
        ((3, 0, 0, 2), "plan 1, period 'May', department 'Weld', is 0 by 2"),
        ((0, 0, 0, 0), "plan 1, period 'May', gives 'Weld' no rectangle"),
    ],
)
def test_evaluate_names_what_is_no_plan(rectangle, message):
    with pytest.raises(dflpb.InputError, match=message):
        dflpb.evaluate(SHOP, np.array([[GOOD], [[GOOD[0], rectangle, GOOD[2]]]]))


@pytest.mark.parametrize("plan", [None, 3, [], [[0, 1, 2]], np.ones((2, 3, 4)), np.ones((1, 3, 3))])
def test_evaluate_refuses_other_shapes(plan):
    with pytest.raises(dflpb.InputError):
        dflpb.evaluate(SHOP, plan)


def test_json_is_read_as_a_result_or_as_a_plan_alone(tmp_path):
    path, by_name = tmp_path / "plan.json", dict(zip(NAMES, GOOD, strict=True))
    reordered = {"plan": [GOOD[::-1]], "departments": NAMES[::-1]}
    for data in (
        [GOOD],
        {"plan": [GOOD]},
        {"layouts": {"May": by_name}},
        {"May": by_name},
        reordered,
    ):
        path.write_text(json.dumps(data), "utf-8")
        assert dflpb.check(SHOP, path).cost == COST
    dflpb.write(dflpb.solve(SHOP, start=GOOD, target=COST), path)
    assert dflpb.check(SHOP, path).feasible
    data = json.loads(path.read_text("utf-8"))
    data["layouts"]["May"]["Paint"][1] += 1
    path.write_text(json.dumps(data), "utf-8")
    with pytest.warns(dflpb.InputWarning, match="'plan' and 'layouts' differ"):
        dflpb.check(SHOP, path)
