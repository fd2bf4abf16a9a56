"""The bound, and what is called optimal or infeasible."""

import math

import numpy as np
import pytest

import dflpb
from dflpb._model.kinds import model_of
from dflpb._solve.areas.near_miss import near_miss
from tests import area_reference as reference
from tests import published
from tests.area_maker import plant_and_plan
from tests.solve.areas import mixed_integer

METRICS = ["rectilinear", "straight-line"]
PAIR = [[0, 3], [1, 0]]


def test_no_proof_contradicts_a_known_plan():
    for seed in range(250):
        plant, plan = plant_and_plan(seed, most=3 + seed % 8)
        problem = dflpb.AreaProblem(**plant)
        assert dflpb.lower_bound(problem) <= reference.cost(plant, plan), seed
        assert (model_of(problem).forced.spend <= np.add(reference.spend(plant, plan), 1e-9)).all()


def test_no_proof_contradicts_the_mixed_integer_program():
    for seed in range(30):
        plant = mixed_integer.machines(seed, 2, 1 + seed % 2)
        if (best := mixed_integer.optimum(plant)) is not None:
            assert dflpb.lower_bound(dflpb.AreaProblem(**plant)) <= best + 1e-9, seed


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("clearance", [0, 0.5])
@pytest.mark.parametrize(("columns", "rows"), [(15, 15), (41, 1), (31, 3)])
def test_crowding_comes_near_a_hub_with_squares_all_around(metric, clearance, columns, rows):
    cells = [(x, y) for x in range(columns) for y in range(rows)]
    layout = np.array([(x * (1 + clearance), y * (1 + clearance), 1, 1) for x, y in cells])
    hub, n = len(cells) // 2, len(cells)
    floor = (layout[:, :2] + 1).max(axis=0)
    given = {"metric": metric, "clearance": clearance, "max_aspect": 1}
    flow = np.zeros((n, n))
    flow[hub] = 1
    problem = dflpb.AreaProblem(flow, 1, floor, **given)
    # Each of a pair answers for half its flow, and only the hub's half is crowded.
    assert 0.45 < dflpb.lower_bound(problem) / dflpb.evaluate(problem, layout) < 0.7
    problem = problem.replace(flow=np.ones((n, n)))
    assert 0.55 < dflpb.lower_bound(problem) / dflpb.evaluate(problem, layout) < 1


def test_the_bound_lies_below_every_published_cost():
    for name, case in published.area_references().items():
        bound = dflpb.lower_bound(dflpb.AreaProblem(**published.area_plant(name)))
        assert 0.15 * case["cost"] < bound < case["cost"], name


@pytest.mark.parametrize("metric", METRICS)
def test_pairs_are_bounded_exactly(metric):
    def bound(flow=PAIR, **given):
        return dflpb.lower_bound(dflpb.AreaProblem(flow, floor=(10, 8), metric=metric, **given))

    length = math.hypot if metric == "straight-line" else lambda x, y: x + y
    assert bound(sizes=[(3, 2), (1, 4)], clearance=1) == pytest.approx(4 * 2.5)
    assert bound(sizes=[(3, 2), (1, 4)], rotate=False) == pytest.approx(4 * 2)
    assert bound(areas=[4, 16], max_aspect=4) == pytest.approx(4 * 1.5)
    assert bound(pins=[(0, 0, 2, 2), (3, 4, 2, 2)]) == pytest.approx(4 * length(3, 4))
    assert bound(-np.array(PAIR), sizes=[(2, 2)] * 2) == pytest.approx(-4 * length(8, 6))
    zones = [(0, 0, 3, 8), (7, 0, 3, 8)]
    assert bound(sizes=[(2, 2)] * 2, zones=zones) == pytest.approx(4 * 6)


def test_a_plant_in_which_nothing_can_move_is_optimal_without_a_search():
    plant = dflpb.generate_area_plant(8, 3, today=True, budget_share=0)
    result = dflpb.solve(plant)
    assert (result.status, result.iterations, result.method) == ("optimal", 0, "search")
    assert (result.plan == plant.initial_layout).all()
    assert dflpb.solve(plant.replace(budget=None), iterations=0).status == "feasible"


def test_the_bound_of_a_result_is_never_above_its_cost():
    problem = dflpb.AreaProblem(PAIR, floor=(100, 2), sizes=[(1, 1)] * 2)
    result = dflpb.solve(problem, start=[(0, 0, 1, 1), (0.999995, 0, 1, 1)])
    assert result.lower_bound == result.cost < 4


TODAY = [(0, 0, 2, 2), (4, 0, 2, 2)]


@pytest.mark.parametrize(
    ("changes", "least", "who"),
    [
        ({"areas": [[4, 4], [4, 6]]}, [0, 7], "'D2'"),
        ({"areas": [[4, 4], [0, 4]]}, [0, 5], "'D1'"),
        ({"initial_layout": [TODAY[0], None]}, [7, 0], "'D2'"),
        ({"initial_layout": [TODAY[0], (1, 0, 2, 2)]}, [5, 0], "'D1', 'D2'"),
        ({"initial_layout": TODAY, "obstacles": [(5, 1, 1, 1)]}, [7, 0], "'D2'"),
        ({"initial_layout": TODAY, "areas": [4, 4.01]}, [7, 0], "'D2'"),
        (
            {"initial_layout": TODAY, "pins": {"D1": (0, 3, 2, 2)}, "shift_cost_per_distance": 2},
            [11, 0],
            "'D1'",
        ),
    ],
)
@pytest.mark.parametrize("carry_over", [True, False])
def test_forced_moves_count_in_the_bound_and_against_the_budget(changes, least, who, carry_over):
    given = {"flow": np.zeros((2, 2, 2)), "areas": 4, "floor": (10, 8), "shift_cost": [5, 7]}
    problem = dflpb.AreaProblem(**given | changes, budget=least, carry_over=carry_over)
    assert dflpb.lower_bound(problem) == pytest.approx(sum(least), rel=1e-5)
    message = f"{who} cannot stay unchanged.* at least {sum(least)} .* where there is"
    with pytest.raises(dflpb.InfeasibleError, match=message):
        dflpb.solve(problem.replace(budget=np.multiply(least, 0.99)))


def test_the_proof_shows_a_rounded_rectangle_that_forces_a_move():
    today = [(0, 0, 3.33, 3), TODAY[1]]
    problem = dflpb.AreaProblem(PAIR, [10, 4], (10, 8), 5, budget=[0], initial_layout=today)
    with pytest.raises(dflpb.InfeasibleError, match=r"today's layout, 'D1' has an area of 9\.99,"):
        dflpb.solve(problem)


def test_a_change_too_small_to_be_a_move_forces_none():
    today = [(0, 0, 2, 2.000003), (50, 0, 2, 2)]
    problem = dflpb.AreaProblem(PAIR, 4, (100, 8), 5, budget=[0], initial_layout=today)
    assert dflpb.solve(problem, start=[(0, 0, 2, 2), today[1]]).spend.tolist() == [0]


def test_a_near_miss_says_what_is_wrong_and_what_to_loosen():
    given = {"max_aspect": 2, "clearance": 1, "budget": [0, 3], "departments": ["Saw", "Weld"]}
    model = model_of(dflpb.AreaProblem([PAIR] * 2, 4, (10, 8), 5, **given))
    assert near_miss(model, np.array([TODAY, TODAY[::-1]], float)) == (
        "The nearest is 7 over the budget up to period '2'. "
        "You could raise the budget, or search for longer"
    )
    assert near_miss(model, np.array([[TODAY[0], (0, 0, 0, 0)]] * 2, float)) == (
        "The nearest has no room for 'Weld' in period '1'. You could enlarge the floor (10% full), "
        "loosen the shape limit max_aspect, reduce the clearance of 1, raise the budget, "
        "or search for longer"
    )
    assert "give it longer" in near_miss(model, None)
