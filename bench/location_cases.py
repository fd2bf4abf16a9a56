"""The plants on locations on which `bench.recipes` measures the search.

Each gets too little work to reach its best plan on every seed, or no recipe could show its worth.
"""

import numpy as np

import dflpb
from dflpb import generate_plant
from tests import published
from tests.halls import cells_in_halls
from tests.plants import random_flows, with_closed_routes, with_even_flows

FLOORS = ("open", "aisles", "storeys", "closed")
LOOSE, TIGHT = {"budget_share": 0.1}, {"budget_share": 0.02}


def given(iterations, *problems):
    return [(problem, {"iterations": iterations}) for problem in problems]


def with_budgets(*names):
    rows = [row for row in published.references() if row["case"] in ("none", "type2")]
    return [published.instance(r["instance"], r["budget"]) for r in rows if r["instance"] in names]


def read(*names):
    return [dflpb.read(published.data_path(f"{name}.dat")) for name in names]


def on_real_floors(n):
    plants = [generate_plant(n, 6, seed=k, floor=floor, **LOOSE) for k, floor in enumerate(FLOORS)]
    return [*plants, generate_plant(n, 6, seed=4, cost_per_metre=True, **LOOSE)]


def cheap_to_move(plant):
    return plant.replace(shift_cost=plant.shift_cost // 4)


def with_general_costs(plant):
    handling = np.einsum("tik,jl->tijkl", plant.flow, plant.distance)
    return dflpb.Problem.from_costs(handling, plant.shift_cost)


def cases():
    today = {"today": True, "spare_locations": 5}
    return {
        "published": given(40_000, *with_budgets("P17", "P18"))
        + given(1_000_000, *with_budgets("P33", "P35")),
        "one period": given(300_000, *read("qaplib/chr25a", "qaplib/tai50b"))
        + given(1_500_000, *read("qaplib/tai60a", "qaplib/sko64", "qaplib/tai100b")),
        "grids": given(
            500_000,
            generate_plant(20, 10, seed=1, floor="hall"),
            cheap_to_move(generate_plant(40, 8, seed=2)),
            generate_plant(60, 5, seed=3, floor="hall"),
        ),
        "tight budgets": given(
            500_000,
            generate_plant(30, 10, seed=4, **TIGHT),
            generate_plant(50, 6, seed=5, **TIGHT).replace(carry_over=False),
            generate_plant(30, 8, seed=6, floor="open", **TIGHT),
        ),
        "real floors": given(1_000_000, *on_real_floors(42)[:4])
        + given(100_000, on_real_floors(42)[4]),
        "even flows": given(1_000_000, *map(with_even_flows, on_real_floors(42)[:3]))
        + given(100_000, with_even_flows(on_real_floors(42)[4])),
        "today": given(
            800_000,
            generate_plant(40, 6, seed=7, **today, **LOOSE),
            generate_plant(56, 6, seed=8, floor="aisles", **today, budget_share=0.05),
        ),
        "many periods": given(
            250_000,
            cheap_to_move(generate_plant(16, 40, seed=9)),
            cheap_to_move(generate_plant(24, 20, seed=10, floor="open")),
            random_flows(24, 24, seed=11),
        ),
        "closed routes": given(200_000, with_closed_routes(generate_plant(24, 3, seed=12), 0.15)),
        "general costs": given(100_000, with_general_costs(generate_plant(14, 6, seed=13))),
        "groups": given(600_000, *read("structured/tai75e01"), cells_in_halls((4, 4, 6), 14)[0]),
        "large": given(
            100_000,
            generate_plant(300, 6, seed=15),
            generate_plant(300, 6, seed=16, budget_share=0.05),
            generate_plant(250, 4, seed=17, **today, **LOOSE),
        ),
    }
