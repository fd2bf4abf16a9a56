"""Short searches that between them use every recipe for rectangles, for the sanitizers to watch."""

import numpy as np
import pytest

import dflpb
from dflpb._core import areas
from dflpb._solve.areas import search
from dflpb._solve.areas.run import AreaRun
from tests.area_maker import generated_with

BOTH = ["apart", "walls"]
SEEKERS = {"mend", "squeeze", "jigsaw"}


def twins_round_a_stair():
    flow = np.random.default_rng(1).integers(0, 9, (2, 6, 6))
    return dflpb.AreaProblem(flow, [4] * 6, (7, 5), 5, max_aspect=3, obstacles=[(5, 3, 2, 2)])


# A plant, and what the search must use.
TOUR = {
    "full": (
        lambda: generated_with(BOTH, 8, 0, periods=3, fill=1, budget_share=0.5),
        "tile slice stage reslice repack",
    ),
    "today": (
        lambda: generated_with(BOTH, 8, 0, periods=2, today=True, budget_share=0.5, clearance=1),
        "repack jostle hop",
    ),
    "twins": (twins_round_a_stair, "slice repack"),
}


def test_the_tour_leaves_nothing_out():
    reached = {recipe for _, recipes in TOUR.values() for recipe in recipes.split()}
    assert reached | SEEKERS == set(areas.RECIPES)


@pytest.mark.parametrize("name", TOUR)
def test_the_search_reaches(name):
    make, recipes = TOUR[name]
    result = dflpb.solve(make(), iterations=20_000, threads=2)
    assert dflpb.check(result.problem, result).feasible
    assert result.details["recipes"].keys() >= set(recipes.split())


def test_a_search_that_finds_no_plan_reaches_all_that_seek_one():
    """Five squares fill 96% of this floor, and only four fit."""
    problem = dflpb.AreaProblem(np.ones((5, 5)), floor=(2.28, 2.28), sizes=[(1, 1)] * 5)
    run = AreaRun(problem, "search", iterations=5000, threads=2)
    search.apply(run)
    assert not run.has_plan()
    assert run.monitor.tallies().keys() >= SEEKERS
