"""Each recipe and kind of change of the search does its part on a plant that it is made for."""

import pytest

import dflpb
from dflpb import generate_area_plant
from dflpb._core import areas
from dflpb._solve.switches import VARIABLE
from tests.area_maker import plant_and_plan
from tests.native.test_area_recipes import TOUR
from tests.solve.areas.test_search import ANY_PLAN

SEEDS = range(4)


def planted(*seeds):
    return [dflpb.AreaProblem(**plant_and_plan(seed)[0]) for seed in seeds]


IMPROVERS = {
    "slice": lambda: generate_area_plant(30, seed=1, fill=1),
    "stage": lambda: generate_area_plant(12, 6, seed=1, fill=1).replace(shift_cost=0),
    "reslice": lambda: generate_area_plant(20, 3, seed=1, fill=1, today=True, budget_share=0.5),
    "repack": lambda: generate_area_plant(30, 4, seed=1, fill=1, today=True, budget_share=0.1),
    "hop": lambda: generate_area_plant(20, seed=1, fill=0.6, machines=20),
    "jostle": lambda: generate_area_plant(12, 3, seed=1, fill=0.9, today=True, budget_share=0.3),
}
SEEKERS = {
    "tile": lambda: [generate_area_plant(100, seed=1, fill=1)],
    "mend": lambda: [generate_area_plant(30, 3, seed=1, today=True, arrivals=3, budget_share=0.1)],
    "squeeze": lambda: planted(212, 862, 916, 1255, 1359),
    "jigsaw": lambda: planted(71, 562, 1420, 1455, 1456),
}


def test_every_recipe_has_a_plant():
    assert sorted([*IMPROVERS, *SEEKERS]) == sorted(areas.RECIPES)


@pytest.mark.parametrize("recipe", IMPROVERS)
def test_it_finds_the_best_plan_so_far_in_most_runs(recipe):
    plant, gains = IMPROVERS[recipe](), 0
    for seed in SEEDS:
        tallies = dflpb.solve(plant, iterations=100_000, seed=seed).details["recipes"]
        gains += tallies.get(recipe, {}).get("gain", 0) > 0
    assert gains > len(SEEDS) / 2


def work_to_a_plan(plant, seed, most=200_000):
    try:
        return dflpb.solve(plant, iterations=most, seed=seed, target=ANY_PLAN).iterations
    except dflpb.NoPlanError:
        return most


@pytest.mark.parametrize("recipe", SEEKERS)
def test_a_first_plan_takes_more_work_without(recipe, monkeypatch):
    plants = SEEKERS[recipe]()
    usual = sum(work_to_a_plan(plant, seed) for plant in plants for seed in SEEDS)
    monkeypatch.setenv(VARIABLE, recipe)
    assert sum(work_to_a_plan(plant, seed) for plant in plants for seed in SEEDS) > 1.3 * usual


@pytest.mark.parametrize("change", areas.CHANGES)
def test_a_kind_of_change_is_drawn_until_it_is_switched_off(change, monkeypatch):
    def tallies(name):
        return dflpb.solve(TOUR[name][0](), iterations=20_000).details["recipes"]

    usual = {name: tallies(name) for name in TOUR}
    monkeypatch.setenv(VARIABLE, change)
    assert any(tallies(name) != usual[name] for name in TOUR)


def test_the_tallies_account_for_the_run_on_any_number_of_threads():
    plant = IMPROVERS["jostle"]()
    one, four = (dflpb.solve(plant, iterations=60_000, threads=k) for k in (1, 4))
    tallies = one.details["recipes"]
    assert tallies == four.details["recipes"]
    assert sum(tally["work"] for tally in tallies.values()) == pytest.approx(one.iterations, abs=1)
    gain = sum(tally["gain"] for tally in tallies.values())
    assert gain == pytest.approx(one.history[0][1] - one.cost)


def test_the_general_path_alone_still_searches(monkeypatch):
    plant = generate_area_plant(12, 2, machines=2, clearance=1, budget_share=0.3)
    monkeypatch.setenv(VARIABLE, ",".join(set(areas.RECIPES) - {"tile", "mend", "repack"}))
    result = dflpb.solve(plant, iterations=50_000)
    assert result.details["recipes"]["repack"]["gain"] > 0 and dflpb.check(plant, result).feasible
