import math
import pickle

import numpy as np
import pandas as pd
import pytest

import dflpb
from dflpb import AreaProblem, InfeasibleError, InputError, InputWarning
from dflpb._model.fingerprint import fingerprint
from tests.native.work import hall

NAMES = ["Saw", "Weld", "Paint"]
FLOW = [[0, 5, 0], [0, 0, 3], [1, 0, 0]]
NO_PAINT = [[0, 5, 0], [0, 0, 0], [0, 0, 0]]
TODAY = [(0, 0, 2, 2), (2, 0, 3, 2), (5, 0, 3, 3)]


def shop(**changes):
    given = {"flow": FLOW, "areas": [4, 6, 9], "floor": (10, 6), "departments": NAMES}
    return AreaProblem(**given | changes)


def test_the_attributes_have_their_full_shapes():
    problem = shop(max_aspect=[2, None, 3], sizes=[None, (3, 2), None], pins={"Saw": TODAY[0]})
    assert problem.flow.shape == (1, 3, 3) and problem.areas.tolist() == [[4, 6, 9]]
    assert problem.max_aspect.tolist() == [[2, math.inf, 3]]
    assert (problem.sizes, problem.pins, problem.zones) == (
        (None, (3, 2), None),
        {"Saw": TODAY[0]},
        {},
    )
    assert (problem.floor, problem.obstacles.shape) == ((10, 6), (0, 4))
    assert repr(problem) == "<AreaProblem: 3 departments, 1 period, no budget>"


def test_it_is_immutable_and_keeps_nothing_of_the_callers():
    flow, areas = np.array([FLOW], float), np.array([[4.0, 6, 9]])
    problem = shop(flow=flow, areas=areas, initial_layout=TODAY, obstacles=[(9, 5, 1, 1)])
    before = fingerprint(problem)
    flow[0, 0, 1] = areas[0, 0] = 1
    problem.pins["Saw"] = TODAY[0]
    for name in ("flow", "areas", "max_aspect", "rotate", "initial_layout", "obstacles"):
        with pytest.raises(ValueError, match="WRITEABLE"):
            getattr(problem, name).flags.writeable = True
    with pytest.raises(AttributeError, match="immutable"):
        problem.pins = {}
    assert fingerprint(problem) == before and not problem.pins


@pytest.mark.parametrize(
    "change",
    [
        {"floor": (13, 9)},
        {"clearance": 0.25},
        {"rotate": False},
        {"sizes": None},
        {"pins": None},
        {"zones": None},
        {"obstacles": None},
        {"min_side": 1},
        {"max_aspect": None},
        {"metric": "straight-line"},
        {"initial_layout": None},
        {"unit": "ft"},
        {"departments": list("ABCD")},
    ],
    ids=lambda change: next(iter(change)),
)
def test_each_argument_counts_in_copies_and_comparisons(change):
    problem = hall()
    changed = problem.replace(**change)
    assert changed != problem and fingerprint(changed) != fingerprint(problem)
    assert pickle.loads(pickle.dumps(changed)) == changed
    back = changed.replace(**{key: getattr(problem, key) for key in change})
    assert back == problem and hash(back) == hash(problem)


def test_replace_refuses_an_argument_of_the_other_kind():
    with pytest.raises(TypeError, match="AreaProblem got an unexpected keyword argument 'allowed'"):
        shop().replace(allowed=None)


def test_labels_say_what_is_whose():
    given = {"flow": [FLOW, FLOW], "periods": ["May", "June"]}
    expected = shop(
        **given,
        areas=[[4, 6, 9], [4, 6, 10]],
        sizes=[None, (3, 2), None],
        rotate=[True, False, True],
        max_aspect=[None, None, 3],
        zones=[None, None, (4, 0, 6, 6)],
        initial_layout=TODAY,
        obstacles=[(0, 5, 1, 1)],
    )
    by_mapping = shop(
        **given,
        areas={"Paint": {"June": 10, "May": 9}, "Saw": 4},
        sizes={"Weld": (3, 2)},
        rotate={"Weld": False},
        max_aspect={"Paint": [3, 3]},
        zones={2: {"width": 6, "height": 6, "x": 4, "y": 0}},
        initial_layout=dict(zip(NAMES[::-1], TODAY[::-1], strict=True)),
        obstacles={"Stairs": (0, 5, 1, 1)},
    )
    today = pd.DataFrame(TODAY, NAMES, ["x", "y", "Width", "Height"])
    by_frame = shop(
        **given,
        areas=pd.DataFrame({"June": [10, 4, None], "May": [9, 4, None]}, ["Paint", "Saw", "Weld"]),
        sizes=pd.DataFrame({"height": [None, 2], "width": [None, 3]}, ["Saw", "Weld"]),
        rotate=pd.Series({"Weld": False}),
        max_aspect=pd.Series({"Paint": 3, "Saw": None}),
        zones=pd.Series({"Paint": (4, 0, 6, 6)}),
        initial_layout=today.iloc[::-1, ::-1],
        obstacles=pd.DataFrame([{"w": 1, "h": 1, "x": 0, "y": 5, "note": "stairs"}]),
    )
    assert by_mapping == expected == by_frame


def test_a_number_that_is_a_name_means_that_department():
    problem = shop(departments=[1, 2, 3], pins={1: TODAY[0]})
    assert list(problem.pins) == ["1"]
    with pytest.raises(InputError, match="pins names '0', which is no department"):
        shop(departments=[1, 2, 3], pins={0: TODAY[0]})


@pytest.mark.parametrize("areas", [None, [0, 0, 0], [None, 77, math.nan]])
def test_a_size_overrides_the_area_and_the_shape_limits(areas):
    problem = shop(areas=areas, sizes=[(1, 4), (3, 2), (3, 3)], max_aspect=1, min_side=5)
    assert problem.areas.tolist() == [[4, 6, 9]]
    assert dflpb.check(problem, [[(0, 0, 1, 4), *TODAY[1:]]]).feasible


def test_a_pin_gives_a_department_without_an_area_its_own():
    assert shop(areas={"Weld": 6, "Paint": 9}, pins={"Saw": (0, 0, 1, 3)}).areas[0, 0] == 3


def test_what_looks_like_a_slip_warns():
    with pytest.warns(InputWarning, match="'Paint' has a size, so it stands in every period"):
        shop(flow=[FLOW] * 2, areas=[[4, 6, 0], [4, 6, 9]], sizes={"Paint": (3, 3)})
    today = dict(zip(NAMES, TODAY[:2], strict=False))
    with pytest.warns(InputWarning, match="leaves out 'Paint', which therefore arrives"):
        shop(initial_layout=today)


@pytest.mark.filterwarnings("error")
def test_a_department_that_is_yet_to_arrive_needs_no_rectangle_today():
    today = dict(zip(NAMES, TODAY[:2], strict=False))
    later = shop(flow=[NO_PAINT, FLOW], areas=[[4, 6, 0], [4, 6, 9]], initial_layout=today)
    at_once = shop(initial_layout=today | {"Paint": None})
    assert not later.initial_layout[2].any() and not at_once.initial_layout[2].any()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"floor": None}, "floor is needed"),
        ({"floor": 60}, r"floor must be \(width, height\)"),
        ({"floor": "60x40"}, r"floor must be \(width, height\)"),
        ({"floor": (10, 0)}, "both sides must be above 0"),
        ({"floor": (10, math.inf)}, "floor has the height inf"),
        ({"floor": (1e9, 1e9)}, "'Saw' is only 2 across.*one unit"),
        ({"areas": None}, "'Saw' has no area; give it areas or sizes"),
        ({"areas": [4, math.nan, 9]}, "'Weld' has no area"),
        ({"areas": [4, -6, 9]}, "'Weld'.*cannot be negative"),
        ({"areas": [4, math.inf, 9]}, "'Weld'.*finite"),
        ({"areas": [4, "six", 9]}, "not a real number"),
        ({"areas": [4, 6]}, r"areas has the shape \(2,\)"),
        ({"areas": [[4, 6, 9]] * 2}, r"areas has the shape \(2, 3\)"),
        ({"areas": {"Saw": [4, 5], "Weld": 6}}, "'Saw', needs one value or 1"),
        ({"areas": {"Sav": 4}}, "'Sav', which is no department; did you mean 'Saw'"),
        ({"areas": pd.Series([4, 6], ["Saw", "Saw"])}, "'Saw' twice"),
        ({"areas": [4, 6, 0]}, "'Paint' has an area of 0 then, so it is absent"),
        ({"max_aspect": [2, 0.5, 2]}, "'Weld'.*at least 1"),
        ({"max_aspect": math.nan}, "finite number or None"),
        ({"min_side": -1}, "cannot be negative"),
        ({"sizes": [(2, 2), (3, 0), None]}, "'Weld', is 3 by 0"),
        ({"sizes": [(2, 2), 6, None]}, r"'Weld', must be \(width, height\)"),
        ({"sizes": (2, 2)}, "for each of 3 departments"),
        ({"rotate": [1, 2, 0]}, "'Weld'.*true or false"),
        ({"rotate": [True]}, "once or for each department"),
        ({"clearance": -1}, "clearance must be at least 0"),
        ({"clearance": [1, 1, 1]}, "clearance must be a number"),
        ({"obstacles": [(1, 1, 2, 2), (1, 1, 2)]}, r"obstacles\[1\] must be \(x, y, width"),
        ({"obstacles": [(1, 1, -2, 2)]}, r"obstacles\[0\] is -2 by 2"),
        ({"obstacles": 4}, "obstacles must be a list"),
        ({"obstacles": np.ones((5001, 4))}, "too many obstacles"),
        ({"obstacles": pd.DataFrame([[0, 0, 1, 1]], columns=["x1", "y1", "x2", "y2"])}, "column"),
        ({"pins": {"Saw": (0, math.nan, 2, 2)}}, "'Saw', has the y nan"),
        ({"zones": {"Pack": (0, 0, 2, 2)}}, "zones names 'Pack'"),
        ({"initial_layout": TODAY[:2]}, "initial_layout needs"),
        ({"initial_layout": [0, 1, 2]}, r"'Saw', must be \(x, y, width, height\)"),
        ({"metric": "straight line"}, "did you mean 'straight-line'"),
        ({"unit": "furlong"}, "unit must be one of"),
        ({"shift_cost": [1, -1, 1]}, "'Weld'.*cannot be negative"),
        ({"budget": [1, 2]}, "budget needs 1 allocations"),
        ({"flow": np.full((3, 3), 1e299)}, "use a larger unit"),
    ],
)
def test_a_bad_argument_is_named(changes, message):
    with pytest.raises(InputError, match=message) as caught:
        shop(**changes)
    assert not isinstance(caught.value, InfeasibleError)


WALL = (4, 0, 2, 6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"areas": [20, 20, 21]}, "need an area of 61, 1.7% too much: on the floor of 10 × 6 "),
        ({"areas": [20, 20, 9], "obstacles": [WALL, WALL]}, "beside the obstacles, there is 48"),
        ({"clearance": 10}, "with the clearance of 10"),
        ({"zones": dict.fromkeys(NAMES[1:], (0, 0, 4, 3))}, "'Weld', 'Paint' need an area of 15"),
        (
            {"zones": dict.fromkeys(NAMES[1:], (1, 0, 4, 4)), "pins": {"Saw": TODAY[0]}},
            "beside the pinned departments, there is 14",
        ),
        ({"flow": [FLOW] * 2, "areas": [[4, 6, 9], [4, 6, 51]]}, "in period '2', the departments"),
        ({"sizes": {"Saw": (11, 1)}}, "'Saw' is 11 × 1, which does not fit on the floor"),
        ({"sizes": {"Saw": (1, 7)}, "rotate": False}, "may not be turned, which does not fit"),
        ({"sizes": {"Saw": (7, 1)}, "obstacles": [WALL]}, "fits nowhere between the obstacles"),
        ({"sizes": {"Saw": (7, 1)}, "areas": [7, 12, 9], "pins": {"Weld": WALL}}, "the pinned"),
        ({"min_side": 2.1}, "'Saw' needs an area of 4 with min_side 2.1, which no rectangle has"),
        ({"floor": (30, 1), "max_aspect": 8}, "'Paint' needs an area of 9 with max_aspect 8"),
        ({"zones": {"Paint": (8, 0, 9, 4)}}, r"does not fit in the zone of 2 × 4 at \(8, 0\)"),
        ({"zones": {"Paint": (20, 20, 9, 9)}}, "lies off the floor"),
        ({"pins": {"Saw": (0, 0, 2, 2), "Weld": (1, 0, 3, 2)}}, "'Saw' and 'Weld' overlap by 1"),
        ({"pins": dict(zip(NAMES, TODAY, strict=True)), "clearance": 0.1}, "are 0 apart"),
        ({"pins": {"Saw": (9, 0, 2, 2)}}, "as pinned, 'Saw' sticks out of the floor by 1"),
        ({"pins": {"Saw": (0, 0, 3, 1.33333)}}, "an area of 3.99999, where it needs 4$"),
        ({"pins": {"Saw": (0, 0, 4, 1)}, "max_aspect": 3}, "4 times as long as wide"),
        ({"pins": {"Saw": (3, 0, 2, 2)}, "obstacles": [WALL]}, "reaches 1 into the obstacle"),
        (
            {"flow": [FLOW] * 2, "areas": [[4, 6, 9], [5, 6, 9]], "pins": {"Saw": TODAY[0]}},
            "as pinned in period '2', 'Saw' has an area of 4.*a zone would let its area change",
        ),
    ],
)
def test_what_cannot_fit_is_proven_so(changes, message):
    with pytest.raises(InfeasibleError, match=message):
        shop(**changes)


@pytest.mark.parametrize(
    ("changes", "layout"),
    [
        ({"areas": [18, 18, 24.000001]}, [(0, 0, 3, 6), (3, 0, 3, 6), (6, 0, 4, 6)]),
        (
            {"areas": [12, 12, 24], "obstacles": [WALL, (4, 1, 2, 2), (9, 6, 5, 5)]},
            [(0, 0, 2, 6), (2, 0, 2, 6), (6, 0, 4, 6)],
        ),
        (
            {"areas": [12, 12, 24], "clearance": 1, "obstacles": [(2, 0, 1, 6), (5, 0, 1, 6)]},
            [(0, 0, 2, 6), (3, 0, 2, 6), (6, 0, 4, 6)],
        ),
        ({"sizes": {"Saw": (1, 10)}}, [(0, 5, 10, 1), *TODAY[1:]]),
        ({"min_side": 2, "max_aspect": [1, 1.5, 1]}, TODAY),
    ],
)
def test_what_just_fits_is_taken(changes, layout):
    assert dflpb.check(shop(**changes), [layout]).feasible


def test_two_may_be_pinned_to_one_place_at_different_times():
    flow, pins = np.zeros((2, 3, 3)), dict.fromkeys(NAMES[:2], TODAY[0])
    assert shop(flow=flow, areas=[[4, 0, 9], [0, 4, 9]], pins=pins).n_periods == 2


@pytest.mark.parametrize(
    "settings",
    [
        {"fill": 1},
        {"fill": 1, "machines": 2, "pins": 2, "arrivals": 2, "clearance": 3, "budget_share": 0},
        {"fill": 0.99, "pillars": 6, "machines": 6},
        {"fill": 0.05, "pillars": 3, "machines": 3, "clearance": 3},
        {"pillars": 3, "machines": 1, "pins": 3, "arrivals": 2, "budget_share": 0.1},
    ],
)
def test_a_generated_plant_can_keep_todays_layout(settings):
    for seed in range(12):
        n = 6 + 5 * seed
        problem = dflpb.generate_area_plant(n, 3, seed=seed, today=True, **settings)
        # The same seed draws the same layout, in which those that arrive have their places too.
        everyone = settings | {"arrivals": 0, "today": True}
        layout = dflpb.generate_area_plant(n, 3, seed=seed, **everyone).initial_layout
        assert dflpb.check(problem, layout * (problem.areas > 0)[..., None]).feasible
        assert len(problem.pins) == settings.get("pins", 0)
        assert sum(map(bool, problem.sizes)) == settings.get("machines", 0)
        assert len(problem.obstacles) == settings.get("pillars", 0)
        assert (problem.areas[0] == 0).sum() == settings.get("arrivals", 0)


def test_a_seed_gives_one_plant_and_a_full_floor_is_full():
    plant = dflpb.generate_area_plant(9, fill=1)
    assert (
        plant
        == dflpb.generate_area_plant(9, fill=1)
        != dflpb.generate_area_plant(9, seed=1, fill=1)
    )
    assert plant.areas.sum() == pytest.approx(math.prod(plant.floor), rel=1e-12)
    assert plant.initial_layout is None and plant.flow.any()


@pytest.mark.parametrize(
    "settings",
    [{"fill": 1.1}, {"fill": 1, "pillars": 1}, {"arrivals": 1}, {"machines": 4, "pins": 2}],
)
def test_the_generator_refuses_what_it_cannot_build(settings):
    with pytest.raises(InputError, match=list(settings)[-1]):
        dflpb.generate_area_plant(5, **settings)
