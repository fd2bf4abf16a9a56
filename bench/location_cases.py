"""The plants on locations on which `bench.recipes` measures the search.

Each has a target, or too little work to reach its best plan on every seed.
"""

import numpy as np

import dflpb
from dflpb import generate_plant
from tests import published
from tests.halls import cells_in_halls
from tests.plants import cheap_to_move, random_flows, with_closed_routes, with_even_flows

FLOORS = ("open", "aisles", "storeys", "closed")
LOOSE, TIGHT = {"budget_share": 0.1}, {"budget_share": 0.02}


def given(iterations, *problems):
    return [(problem, {"iterations": iterations}) for problem in problems]


def to_the_references(*names):
    """With and without a budget. From 30 departments on, the target is 0.1% above the reference."""
    cases = []
    for row in published.references():
        if row["instance"] in names and row["case"] in ("none", "type2"):
            problem = published.instance(row["instance"], row["budget"])
            target = row["cost"] * (1.001 if problem.n_departments >= 30 else 1)
            cases.append((problem, {"iterations": 10**7, "target": target}))
    return cases


def read(*names):
    return [dflpb.read(published.data_path(f"{name}.dat")) for name in names]


def with_general_costs(plant):
    handling = np.einsum("tik,jl->tijkl", plant.flow, plant.distance)
    return dflpb.Problem.from_costs(handling, plant.shift_cost)


def cases():
    today = {"today": True, "spare_locations": 5}
    floors = [generate_plant(42, 6, seed=k, floor=floor, **LOOSE) for k, floor in enumerate(FLOORS)]
    per_metre = generate_plant(42, 6, seed=4, cost_per_metre=True, **LOOSE)
    return {
        "published": to_the_references("P17", "P18", "P19", "P33", "P34", "P35"),
        "one period": given(
            1_000_000,
            *read("qaplib/tai60a", "qaplib/sko64", "qaplib/tai100b"),
            generate_plant(64, 1, seed=1, floor="open"),
            generate_plant(100, 1, seed=1, floor="storeys"),
            generate_plant(100, 1, seed=1),
        ),
        "grids": given(
            500_000,
            cheap_to_move(generate_plant(40, 8, seed=2)),
            generate_plant(60, 5, seed=3, floor="hall"),
        ),
        "tight budgets": given(
            500_000,
            generate_plant(50, 6, seed=5, **TIGHT).replace(carry_over=False),
            generate_plant(30, 8, seed=6, floor="open", **TIGHT),
        ),
        "real floors": given(600_000, *floors) + given(100_000, per_metre),
        "even flows": given(600_000, *map(with_even_flows, floors[:3]))
        + given(50_000, with_even_flows(per_metre)),
        "today": given(
            400_000,
            generate_plant(40, 6, seed=7, **today, **LOOSE),
            generate_plant(56, 6, seed=8, floor="aisles", **today, budget_share=0.05),
        ),
        "many periods": given(
            250_000,
            cheap_to_move(generate_plant(16, 40, seed=9)),
            cheap_to_move(generate_plant(24, 20, seed=10, floor="open")),
            random_flows(24, 24, seed=11),
        ),
        "closed routes": given(200_000, with_closed_routes(generate_plant(24, 3, seed=12), 0.2)),
        "general costs": given(100_000, with_general_costs(generate_plant(14, 6, seed=13))),
        "groups": given(600_000, *read("structured/tai75e01"), cells_in_halls((4, 4, 6), 14)[0]),
        "large": given(
            60_000,
            generate_plant(500, 2, seed=15, floor="aisles"),
            generate_plant(300, 6, seed=16, budget_share=0.05),
            generate_plant(400, 4, seed=17, **today, **LOOSE),
        ),
    }
