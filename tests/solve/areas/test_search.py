"""What `solve` promises for rectangles. bench/areas.py has the long runs of the same kinds."""

import signal

import numpy as np
import pytest

import dflpb
from dflpb import _core
from tests import area_reference as reference
from tests import published
from tests.area_maker import plant_and_plan
from tests.native.work import hall
from tests.solve.areas import mixed_integer

ANY_PLAN = 1e300
A_SECOND = 2_000_000  # iterations, on two threads


def solve(plant, **settings):
    result = dflpb.solve(dflpb.AreaProblem(**plant), **settings)
    reference.assert_sound(plant, result)
    return result


@pytest.mark.parametrize("seed", range(40))
def test_a_plan_is_found_where_one_is_known(seed):
    solve(plant_and_plan(seed)[0], iterations=A_SECOND, target=ANY_PLAN)


@pytest.mark.parametrize("seed", [83, 935, 1161, 1423])
def test_a_plan_is_found_where_the_clearance_leaves_almost_no_room(seed):
    solve(plant_and_plan(seed)[0], iterations=5 * A_SECOND, target=ANY_PLAN)


def test_a_large_full_floor_has_a_plan_at_once():
    plant = dflpb.generate_area_plant(600, seed=1, fill=1)
    assert dflpb.check(plant, dflpb.solve(plant, iterations=1000)).feasible


def test_a_plan_that_nothing_ties_down_stands_against_the_walls():
    plan = dflpb.solve(dflpb.generate_area_plant(8, 2, fill=0.4), iterations=50_000).plan
    assert (plan[..., :2].min(axis=(0, 1)) == 0).all()


@pytest.mark.parametrize("name", ["hall", "FBS-DFLP-4", "Lacksonen12"])
def test_a_plan_is_found_where_areas_change(name):
    solve(published.area_plant(name), iterations=A_SECOND, target=ANY_PLAN)


@pytest.mark.parametrize("seed", range(100, 116))
def test_a_start_is_improved_within_the_rules_and_never_beats_the_bound(seed):
    plant, plan = plant_and_plan(seed, most=8)
    result = solve(plant, iterations=30_000, start=plan)
    bound, known = dflpb.lower_bound(result.problem), reference.cost(plant, plan)
    assert bound <= result.cost <= known + 1e-9 * abs(known)


@pytest.mark.parametrize(
    ("n", "periods", "seed"),
    [
        (2, 2, 0),
        (2, 2, 1),
        (2, 2, 2),
        (3, 1, 1),
        (3, 1, 3),
        (3, 2, 0),
        (3, 2, 2),
        (4, 1, 2),
        (4, 1, 3),
        (4, 2, 0),
    ],
)
def test_a_few_machines_cost_what_a_mixed_integer_program_proves(n, periods, seed):
    plant = mixed_integer.machines(seed, n, periods)
    best = mixed_integer.optimum(plant)
    result = solve(plant, iterations=A_SECOND, target=best + 1e-7 * abs(best))
    assert result.cost == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize("case", ["none", "type2", "type3"])
def test_unit_squares_cost_no_more_than_locations(case):
    plant, cost = published.unit_squares()[case]
    enough = cost * (1 + 1e-9)
    assert solve(plant, iterations=5 * A_SECOND, target=enough).cost <= enough


def in_unit(problem, factor):
    return problem.replace(
        areas=problem.areas * factor**2,
        floor=np.multiply(problem.floor, factor),
        sizes=[size and np.multiply(size, factor) for size in problem.sizes],
        clearance=problem.clearance * factor,
        obstacles=problem.obstacles * factor,
        shift_cost=problem.shift_cost * factor,
    )


@pytest.mark.parametrize(
    "rules", [{"fill": 1}, {"fill": 0.7, "machines": 2, "pillars": 1, "clearance": 1}]
)
def test_millimetres_and_kilometres_are_as_good_as_metres(rules):
    plant = dflpb.generate_area_plant(6, seed=3, **rules)
    metres, *others = (
        dflpb.solve(in_unit(plant, factor), iterations=400_000).cost / factor
        for factor in (1, 1000, 0.001)
    )
    assert others == pytest.approx([metres] * 2, rel=0.01)


@pytest.mark.parametrize(
    "problem", [hall(), dflpb.generate_area_plant(9, 2, fill=1, budget_share=0.3)], ids=repr
)
def test_a_seed_gives_one_plan_on_any_number_of_threads(problem):
    one, *others = (dflpb.solve(problem, iterations=150_000, seed=5, threads=k) for k in (1, 2, 5))
    for other in others:
        assert (other.plan == one.plan).all() and other.iterations == one.iterations
    again = dflpb.solve(problem, **one.settings)
    assert (again.plan == one.plan).all() and again.method == "search"


@pytest.mark.parametrize(
    "rules",
    [{"fill": 1}, {"fill": 0.8}, {"fill": 0.8, "today": True, "pillars": 2, "clearance": 0.5}],
)
def test_a_seed_gives_one_plan_on_every_instruction_set(instruction_set, rules):
    problem = dflpb.generate_area_plant(18, 3, budget_share=0.2, **rules)
    plan = dflpb.solve(problem, iterations=60_000).plan
    _core.use_instruction_set("portable")
    assert (dflpb.solve(problem, iterations=60_000).plan == plan).all()


def test_the_default_work_grows_with_the_problem():
    result = dflpb.solve(dflpb.generate_area_plant(4, 2))
    assert result.iterations == pytest.approx(40_000 * 4 * 2, rel=0.5)


def test_a_target_ends_the_run():
    plant = dflpb.generate_area_plant(8, today=True)
    target = 0.95 * dflpb.evaluate(plant, plant.initial_layout)
    assert dflpb.solve(plant, target=target, time_limit=3600).cost <= target


def test_a_plan_that_meets_the_bound_ends_the_run():
    plant = {
        "flow": [[[0, 3], [1, 0]]],
        "floor": [10, 8],
        "sizes": [[3, 2], [1, 4]],
        "clearance": 1,
    }
    result = solve(plant, time_limit=3600)
    assert (result.status, result.cost) == ("optimal", pytest.approx(10))


@pytest.mark.parametrize(
    "plant",
    [
        {"flow": [[[0]]], "areas": [4], "floor": [2, 2]},
        {"flow": [[[0]], [[0]]], "areas": [[0], [0]], "floor": [2, 2]},
        {
            "flow": [[[0, 0], [0, 0]]] * 3,
            "areas": [[1, 2], [0, 0], [3, 1]],
            "floor": [2, 2],
            "shift_cost": 1,
        },
        {"flow": [[[7, -1], [-1, 7]]], "areas": [1, 1], "floor": [50, 0.1]},
    ],
)
def test_the_smallest_plants(plant):
    solve(plant, iterations=20_000)


def test_no_time_gives_todays_layout_or_says_so():
    plant = dflpb.generate_area_plant(30, 3, today=True)
    assert (dflpb.solve(plant, time_limit=0).plan == plant.initial_layout).all()
    with pytest.raises(dflpb.NoPlanError, match=r"not proven.*longer"):
        dflpb.solve(plant.replace(initial_layout=None), time_limit=0)


def test_finding_no_room_is_not_called_a_proof():
    problem = dflpb.AreaProblem(np.ones((2, 2)), floor=(5, 5), sizes=[(3, 3)] * 2, clearance=0.1)
    message = r"not proven.*has no room for 'D[12]'.*enlarge the floor \(72% full\).*clearance"
    with pytest.raises(dflpb.NoPlanError, match=message) as caught:
        dflpb.solve(problem, iterations=50_000)
    assert not isinstance(caught.value, dflpb.InfeasibleError)


def test_finding_no_plan_within_the_budget_says_so():
    """The newcomer fits only once the one in the middle has moved aside."""
    today, sizes = [(2, 0, 2, 2), None], [(2, 2), (3, 2)]
    problem = dflpb.AreaProblem(
        np.zeros((2, 2)), None, (6, 2), 5, sizes=sizes, initial_layout=today, budget=[7]
    )
    with pytest.raises(dflpb.NoPlanError, match=r"not proven.*The nearest.*raise the budget"):
        dflpb.solve(problem, iterations=50_000)
    assert dflpb.solve(problem.replace(budget=[10]), iterations=50_000).cost == 10


@pytest.mark.parametrize("method", ["paper", "hybrid", "exact", "annealing", "pairwise"])
def test_methods_for_locations_refuse(method):
    with pytest.raises(dflpb.InputError, match="takes no AreaProblem; use one of auto, search"):
        dflpb.solve(hall(), method)


def test_functions_for_locations_refuse(tmp_path):
    problem, plan = hall(), np.zeros((2, 4), int)
    names = ("is_feasible", "spend", "swap_scores", "repair", "improve")
    calls = [(getattr(dflpb.blocks, name), plan) for name in names]
    calls += [(dflpb.blocks.sample,), (dflpb.paper.build,), (dflpb.write, tmp_path / "hall.dat")]
    for function, *arguments in calls:
        with pytest.raises(
            dflpb.InputError, match=r"on locations|needs a Problem, not AreaProblem"
        ):
            function(problem, *arguments)


def test_the_callback_sees_valid_plans_and_stops_the_run():
    plant, seen = plant_and_plan(0)[0], []
    result = solve(plant, time_limit=3600, callback=lambda r: seen.append(r) or len(seen) > 2)
    for so_far in seen:
        reference.assert_sound(plant, so_far)
    costs = [one.cost for one in (*seen, result)]
    assert len(costs) > 3 and costs == sorted(costs, reverse=True)
    with pytest.raises(ZeroDivisionError):
        solve(plant, time_limit=3600, callback=lambda so_far: 1 / 0)


def test_ctrl_c_carries_the_best_plan():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(dflpb.Interrupted) as caught:
            dflpb.solve(
                hall(), time_limit=3600, callback=lambda _: signal.raise_signal(signal.SIGINT)
            )
    finally:
        signal.signal(signal.SIGINT, before)
    assert dflpb.check(hall(), caught.value.result).feasible
