"""The plants of rectangles on which `bench.recipes` measures the search."""

import dflpb
from bench.areas import ANY_PLAN, PLANTS
from tests import published
from tests.area_maker import plant_and_plan

SIZES = (10, 16, 24, 40)
PUBLISHED = (
    "Slaughterhouse",
    "Ba12",
    "AB20-ar5",
    "SC30",
    "SC35",
    "FBS-DFLP-3",
    "plant30-today",
    "hall",
)
SEARCH = {"iterations": 600_000}
FIRST_PLAN = {"iterations": 600_000, "target": ANY_PLAN}
PLANTED, AT_ONCE = 1500, 10_000  # plants with a known plan; iterations that find most a plan


def fitted(n):
    """A plant from nothing, with machines and a clearance, on an L-shaped floor with pillars."""
    plant = dflpb.generate_area_plant(
        n, seed=100 + n, fill=0.7, machines=n // 4, pillars=3, clearance=1
    )
    width, height = plant.floor
    corner = (width, height / 2, width / 3, height / 2)
    return plant.replace(floor=(4 * width / 3, height), obstacles=[*plant.obstacles, corner])


def restless(n):
    """A full floor whose flows are new in each period, and on which moves are cheap."""
    plant = dflpb.generate_area_plant(n, 4, seed=100 + n, fill=1)
    flow = [dflpb.generate_area_plant(n, seed=t).flow[0] for t in range(4)]
    return plant.replace(flow=flow, shift_cost=plant.shift_cost / 5)


def is_hard(problem):
    try:
        dflpb.solve(problem, iterations=AT_ONCE, target=ANY_PLAN, threads=1, seed=PLANTED)
    except dflpb.NoPlanError:
        return True
    return False


def cases():
    def of(plants, limits):
        return [(dflpb.AreaProblem(**plant), limits) for plant in plants]

    generated = {
        kind: [(dflpb.generate_area_plant(n, seed=100 + n, **settings), SEARCH) for n in SIZES]
        for kind, settings in PLANTS.items()
    }
    planted = of((plant_and_plan(seed)[0] for seed in range(PLANTED)), FIRST_PLAN)
    return generated | {
        "fittings": [(fitted(n), SEARCH) for n in SIZES],
        "restless": [(restless(n), SEARCH) for n in SIZES],
        "published": of(map(published.area_plant, PUBLISHED), SEARCH),
        "squares": of((plant for plant, _ in published.unit_squares().values()), SEARCH)[:2],
        "first plan": planted[:100],
        "hard first plan": [case for case in planted if is_hard(case[0])],
    }
