"""The plants of rectangles on which `bench.recipes` measures the search."""

import dflpb
from bench.areas import ANY_PLAN, PLANTS
from tests import published
from tests.area_maker import plant_and_plan

SIZES = (10, 16, 24, 40)
PUBLISHED = ("vC10Rs", "Ba12", "AB20-ar5", "SC30", "SC35", "FBS-DFLP-3", "plant30-today", "hall")
SEARCH = {"iterations": 600_000}
FIRST_PLAN = {"iterations": 600_000, "target": ANY_PLAN}
FIRST_PLANS = 400


def cases():
    def of(plants, limits):
        return [(dflpb.AreaProblem(**plant), limits) for plant in plants]

    generated = {
        kind: [(dflpb.generate_area_plant(n, seed=100 + n, **settings), SEARCH) for n in SIZES]
        for kind, settings in PLANTS.items()
    }
    return generated | {
        "published": of(map(published.area_plant, PUBLISHED), SEARCH),
        "squares": of((plant for plant, _ in published.unit_squares().values()), SEARCH)[:2],
        "first plan": of((plant_and_plan(seed)[0] for seed in range(FIRST_PLANS)), FIRST_PLAN),
    }
