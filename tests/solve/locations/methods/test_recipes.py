"""Each recipe and kind of change of the search does its part on a plant that it is made for."""

import numpy as np
import pytest

import dflpb
from dflpb import generate_plant
from dflpb._core import search
from dflpb._solve.switches import VARIABLE
from tests.halls import cells_in_halls
from tests.plants import cheap_to_move, random_flows, with_closed_routes, with_even_flows

PARTS = search.RECIPES + search.CHANGES
SEEDS = range(12)


def tethered(n):
    return generate_plant(n, 4, seed=1, today=True, spare_locations=5, budget_share=0.1)


# A plant, the iterations, and the parts. The plans are plainly dearer without one of these.
WORTH_MUCH = [
    (lambda: generate_plant(64, 1, seed=1), 300_000, ["flock", "flock.replace"]),
    (lambda: generate_plant(48, 8, seed=1, floor="open"), 40_000, ["coarse"]),
    (lambda: with_even_flows(generate_plant(60, 6, floor="open")), 50_000, ["slots.whole"]),
    (lambda: tethered(50), 50_000, ["slots", "slots.returns", "slots.followers"]),
    (lambda: generate_plant(500, 4, seed=1), 20_000, ["lists"]),
    (lambda: tethered(200), 20_000, ["lists.returns"]),
    (lambda: generate_plant(400, 1, seed=1, floor="aisles"), 20_000, ["lists.partners"]),
    (lambda: with_closed_routes(generate_plant(20, 3), 0.3), 20_000, ["detours"]),
    (lambda: cells_in_halls((5, 5, 5), seed=1)[0], 300_000, ["groups"]),
]
# Others take over the work of one of these, and it takes hundreds of runs to see the loss.
WORTH_LITTLE = [
    (lambda: random_flows(30, 1, seed=1), 60_000, ["fresh", "reheat", "cross", "blocks"]),
    (lambda: random_flows(24, 12, seed=1), 100_000, ["splice", "flatten", "walker.departments"]),
    (
        lambda: cheap_to_move(generate_plant(36, 8, seed=1, floor="open")),
        150_000,
        ["regions", "windows", "regions.blocks", "regions.flatten", "regions.rigid"],
    ),
    (lambda: generate_plant(80, 1, seed=1), 300_000, ["flock.cross"]),
    (lambda: cheap_to_move(generate_plant(30, 12, seed=1)), 100_000, ["flock.outline"]),
]


def by_part(rows):
    return [pytest.param(*row[:2], part, id=part) for row in rows for part in row[2]]


def solve(plant, iterations, seed):
    return dflpb.solve(plant, "search", iterations=iterations, seed=seed, threads=1)


def test_every_part_has_a_plant():
    assert sorted(part for row in WORTH_MUCH + WORTH_LITTLE for part in row[2]) == sorted(PARTS)


@pytest.mark.parametrize(("make", "iterations", "part"), by_part(WORTH_MUCH))
def test_plans_are_dearer_without(make, iterations, part, monkeypatch):
    plant = make()
    usual = [solve(plant, iterations, seed) for seed in SEEDS]
    monkeypatch.setenv(VARIABLE, part)
    without = [solve(plant, iterations, seed) for seed in SEEDS]
    assert part in usual[0].details["recipes"].keys() - without[0].details["recipes"].keys()
    assert np.mean([r.cost for r in without]) > 1.002 * np.mean([r.cost for r in usual])


@pytest.mark.parametrize(("make", "iterations", "part"), by_part(WORTH_LITTLE))
def test_it_finds_the_best_plan_so_far_in_some_run(make, iterations, part):
    plant = make()
    runs = (solve(plant, iterations, seed).details["recipes"] for seed in range(40))
    assert any(tallies[part]["gain"] > 0 for tallies in runs if part in tallies)


@pytest.mark.parametrize("n", [30, 200], ids=["population", "lists"])
def test_the_engines_tallies_account_for_the_run(n):
    result = solve(generate_plant(n, 4, budget_share=0.1), 60_000, 0)
    tallies = result.details["recipes"]
    assert tallies.keys() <= {"walker", *PARTS}
    engines = [tallies[name] for name in ("walker", "flock", "slots", "lists") if name in tallies]
    assert sum(tally["work"] for tally in engines) == pytest.approx(result.iterations, abs=1)
    assert 0 < sum(tally["gain"] for tally in engines) <= result.history[0][1] - result.cost


def test_the_tallies_do_not_depend_on_the_threads():
    plant = generate_plant(30, 4, budget_share=0.1)
    one, four = (dflpb.solve(plant, "search", iterations=60_000, threads=k) for k in (1, 4))
    assert one.details["recipes"] == four.details["recipes"]


def test_walkers_alone_still_search(monkeypatch):
    plant = generate_plant(30, 4, budget_share=0.1)
    monkeypatch.setenv(VARIABLE, ",".join(PARTS))
    result = solve(plant, 60_000, 0)
    assert result.details["recipes"].keys() == {"walker"}
    assert dflpb.check(plant, result).feasible
