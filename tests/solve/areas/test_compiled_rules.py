"""The rules that reach the engines only as regions and gaps, from the constructor to the plan."""

import json
import pickle
import random

import numpy as np
import pandas as pd
import pytest

import dflpb
from tests import area_reference as reference
from tests.area_maker import generated_with, planted_with
from tests.check.test_areas import spoilt
from tests.solve.areas.test_search import A_SECOND, ANY_PLAN, solve

RULES = {"apart": "apart", "walls": "wall"}  # the argument, and its faults' name
NAMES = ["Saw", "Weld", "Paint"]


def shop(names=NAMES, **more):
    flow = [[0, 5, 0], [0, 0, 3], [1, 0, 0]]
    return dflpb.AreaProblem(flow, None, (12, 8), 7, sizes=[(2, 2)] * 3, departments=names, **more)


@pytest.mark.parametrize("rule", RULES)
def test_check_finds_what_the_reference_does(rule):
    broken = 0
    for seed in range(60):
        plant, known = planted_with([rule], seed, most=8)
        problem, rng = dflpb.AreaProblem(**plant), random.Random(seed)
        for plan in (known, *(spoilt(rng, plant, known) for _ in range(6))):
            found = [(int(v.period) - 1, v.rule) for v in dflpb.check(problem, plan).violations]
            assert sorted(found) == reference.broken(plant, plan), seed
            broken += RULES[rule] in dict(found).values()
    assert broken >= 5


@pytest.mark.parametrize("seed", range(300, 330))
def test_a_plan_is_found_where_one_is_known_and_never_beats_the_bound(seed):
    plant, plan = planted_with(RULES, seed, most=12)
    solve(plant, iterations=A_SECOND, target=ANY_PLAN)
    result, known = solve(plant, iterations=20_000, start=plan), reference.cost(plant, plan)
    assert dflpb.lower_bound(result.problem) <= result.cost <= known + 1e-9 * abs(known)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    "settings",
    [
        {"fill": 1},
        {"fill": 0.8},
        {"periods": 3, "today": True, "budget_share": 0.2, "clearance": 1},
    ],
    ids=["full", "loose", "today"],
)
def test_few_jobs_end_without_a_plan(rule, settings):
    tallies = []
    for seed in range(3):
        result = dflpb.solve(generated_with([rule], 20, seed, **settings), iterations=500_000)
        tallies += result.details["recipes"].values()
    assert sum(one["without_plan"] for one in tallies) < 0.1 * sum(one["jobs"] for one in tallies)


@pytest.mark.parametrize("names", [NAMES, ["2", "0", "1"]])
def test_a_problem_comes_back_whole_from_copies_and_json(tmp_path, names):
    rules = {"apart": [(names[0], names[2], 2.5)], "walls": {names[1]: "NS"}}
    problem, path = shop(names, **rules), tmp_path / "shop.json"
    dflpb.write(problem, path)
    assert json.loads(path.read_text())["format"] == 3
    for copy in (dflpb.read(path), pickle.loads(pickle.dumps(problem)), problem.replace()):
        assert copy == problem != shop(names)
        assert {key: getattr(copy, key) for key in rules} == rules
    assert problem.replace(departments=NAMES).apart == [("Saw", "Paint", 2.5)]
    with pytest.raises(dflpb.InputError, match="no place for"):
        dflpb.write(problem, tmp_path / "shop.xlsx")


@pytest.mark.parametrize(
    "given",
    [
        [("Paint", "Saw", 4)],
        [["Saw", "Paint", 3], ["Paint", "Saw", 4.0]],
        [(0, 2, 4)],
        np.array([[2, 0, 4.0]]),
        pd.DataFrame({"one": ["Saw"], "other": ["Paint"], "length": [4]}),
    ],
)
def test_the_forms_of_apart(given):
    assert shop(apart=given).apart == [("Saw", "Paint", 4)]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"apart": ("Saw", "Paint", 4)}, r"apart\[0\] must be \(department, department, length\)"),
        ({"apart": {"Saw": "Paint"}}, "apart must be a list of"),
        ({"apart": [("Saw", "Piant", 4)]}, "'Piant', which is no department.*Paint"),
        ({"apart": [("Saw", "Saw", 4)]}, "names 'Saw' twice"),
        ({"apart": [("Saw", "Paint", -1)]}, r"apart\[0\], the length,"),
        ({"apart": [("Saw", "Paint", float("nan"))]}, r"apart\[0\], the length,"),
        ({"apart": [("Saw", "Paint", None)]}, r"apart\[0\] must be"),
        ({"apart": [("Saw", "Paint", 1)] * 5001}, "limit"),
        ({"walls": "N"}, "walls needs letters of NESW or None for each of 3"),
        ({"walls": ["N", "S"]}, "walls needs letters"),
        ({"walls": {"Saw": "north"}}, "department 'Saw', must be letters of NESW"),
        ({"walls": {"Saw": True}}, "department 'Saw', must be letters of NESW"),
        ({"walls": {"Sow": "N"}}, "'Sow', which is no department"),
        (
            {"walls": {"Saw": "NE"}, "pins": {"Saw": (0, 0, 2, 2)}},
            "as pinned, 'Saw' does not touch the north or east wall, by 6",
        ),
        (
            {"apart": [("Saw", "Weld", 4)], "pins": {"Saw": (0, 0, 2, 2), "Weld": (3, 0, 2, 2)}},
            "as pinned, 'Saw' and 'Weld' are 1 apart, where the least allowed is 4",
        ),
    ],
)
def test_a_bad_rule_is_refused(rules, message):
    with pytest.raises(dflpb.InputError, match=message):
        shop(**rules)


def test_two_that_must_keep_apart_stand_at_that_gap_and_it_is_proven():
    plant = {"flow": [[[0, 3], [1, 0]]], "floor": [20, 8], "sizes": [[2, 2], [4, 4]]}
    result = solve(plant | {"apart": [["D1", "D2", 9]]}, iterations=A_SECOND)
    assert (result.status, result.cost) == ("optimal", pytest.approx(4 * (1 + 9 + 2)))


def test_of_two_that_are_too_near_today_only_one_has_to_move():
    today = [(0, 0, 2, 2), (2, 0, 2, 2), (0, 2, 2, 2)]
    problem = shop(initial_layout=today, apart=[("Saw", "Weld", 3)], budget=[7])
    assert dflpb.solve(problem, iterations=50_000).spend.tolist() == [7]
    with pytest.raises(dflpb.InfeasibleError, match=r"at least 7.*'Saw' and 'Weld' are 0 apart"):
        dflpb.solve(problem.replace(budget=[6]))


@pytest.mark.parametrize(
    "given", [{"Weld": "sn"}, [None, "NS", ""], {1: "NS"}, pd.Series({"Weld": "NS", "Saw": None})]
)
def test_the_forms_of_walls(given):
    assert shop(walls=given).walls == {"Weld": "NS"}


@pytest.mark.parametrize(("sides", "length"), [("WE", 12), ("NS", 8)])
def test_two_at_opposite_walls_stretch_towards_each_other(sides, length):
    """Each is as deep as its shape allows, which is 4, so the centres lie 2 from the walls."""
    plant = {"flow": [[[0, 1], [0, 0]]], "floor": [12, 8], "areas": [4, 4], "max_aspect": 4}
    result = solve(plant | {"walls": {"D1": sides[0], "D2": sides[1]}}, iterations=20_000)
    assert result.cost == pytest.approx(length - 4)


def test_a_wall_is_chosen_that_the_zone_reaches():
    problem = shop(walls={"Saw": "NESW"}, zones={"Saw": (3, 2, 9, 3)})
    assert dflpb.solve(problem, iterations=20_000).plan[0, 0, 0] == 10
