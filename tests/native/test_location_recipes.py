"""Short searches that between them use every recipe on locations, for the sanitizers to watch."""

import pytest

import dflpb
from dflpb._core import search
from tests.halls import cells_in_halls
from tests.native.test_routes import assert_sound
from tests.native.work import large_plant, open_plant, plant, sparse_plant
from tests.plants import with_closed_routes

# A plant, the iterations, and what the search must use.
TOUR = {
    "walkers": (
        lambda: plant(20, 22, real=True, pinned=True),
        80_000,
        "coarse fresh reheat cross splice blocks flatten regions windows walker.departments"
        " regions.blocks regions.flatten regions.rigid",
    ),
    "flocks": (lambda: sparse_plant(7, n=20), 60_000, "flock flock.outline flock.replace"),
    "one period": (lambda: sparse_plant(0, n=20, periods=1), 120_000, "flock.cross"),
    "slots": (lambda: open_plant(11), 10_000, "slots slots.whole slots.returns slots.followers"),
    "lists": (lambda: large_plant(9), 2000, "lists lists.partners lists.returns"),
    "groups": (lambda: cells_in_halls((2, 3, 4), 0)[0], 60_000, "groups"),
    "detours": (lambda: with_closed_routes(dflpb.generate_plant(12, 2), 0.25), 3000, "detours"),
}


def test_the_tour_leaves_nothing_out():
    reached = {part for *_, parts in TOUR.values() for part in parts.split()}
    assert reached == {*search.RECIPES, *search.CHANGES}


@pytest.mark.parametrize("name", TOUR)
def test_the_search_reaches(name):
    make, iterations, parts = TOUR[name]
    result = dflpb.solve(make(), "search", iterations=iterations, threads=2)
    assert_sound(result)
    assert result.details["recipes"].keys() >= set(parts.split())
