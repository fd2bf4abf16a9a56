"""The small plants that `dflpb template` writes out as examples."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from dflpb._model.area_problem import AreaProblem
from dflpb._model.problem import Problem

_SHIFT_COSTS = {
    "Receiving": 0,
    "Sawing": 4000,
    "Machining": 9000,
    "Welding": 5000,
    "Painting": 12000,
    "Assembly": 3000,
    "Shipping": 0,
}
# Each product's route between the docks, and its loads in each year.
_PRODUCTS = (
    (("Sawing", "Welding", "Painting", "Assembly"), (900, 500, 200)),
    (("Machining", "Assembly"), (150, 700, 1400)),
    (("Sawing", "Machining", "Painting"), (200, 250, 300)),
)


def example_plant() -> Problem:
    names = list(_SHIFT_COSTS)
    flow = np.zeros((3, len(names), len(names)), np.int64)
    for route, loads in _PRODUCTS:
        for a, b in pairwise(map(names.index, ("Receiving", *route, "Shipping"))):
            flow[:, a, b] += loads
    bays = [f"{side} {k}" for side in ("North", "South") for k in range(1, 5)]
    points = np.array([(20 * k, y) for y in (0, 15) for k in range(4)])
    allowed = np.ones((len(names), len(bays)), bool)
    allowed[names.index("Receiving")] = [bay == "North 1" for bay in bays]
    allowed[names.index("Shipping")] = [bay == "North 4" for bay in bays]
    allowed[names.index("Painting"), bays.index("North 2")] = False
    return Problem(
        flow,
        np.abs(points[:, None] - points).sum(axis=2),
        list(_SHIFT_COSTS.values()),
        budget=[5000, 10000, 5000],
        initial_layout=[
            "North 1",
            "South 1",
            "South 4",
            "South 2",
            "South 3",
            "North 2",
            "North 4",
        ],
        allowed=allowed,
        discount_rate=0.05,
        departments=names,
        locations=bays,
        periods=["Year 1", "Year 2", "Year 3"],
        coordinates=points,
        name="Example plant",
    )


def example_hall() -> AreaProblem:
    """The same plant, with areas, two rigid machines, a pillar and a dock that cannot move."""
    plant = example_plant()
    today = {
        "Receiving": (0, 0, 10, 12),
        "Sawing": (0, 14, 12, 5),
        "Machining": (36, 14, 20, 15),
        "Welding": (12, 0, 15, 12),
        "Painting": (14, 14, 14, 9),
        "Assembly": (29, 0, 20, 12),
        "Shipping": (50, 0, 10, 12),
    }
    rigid = {name: today[name][2:] for name in ("Sawing", "Painting")}
    return AreaProblem(
        np.asarray(plant.flow),
        {name: width * height for name, (_, _, width, height) in today.items()},
        (60, 30),
        list(_SHIFT_COSTS.values()),
        sizes=rigid,
        max_aspect=3,
        clearance=1,
        obstacles=[(30, 24, 1, 1)],
        pins={"Receiving": today["Receiving"]},
        zones={"Shipping": (40, 0, 20, 30)},
        budget=plant.budget,
        initial_layout=today,
        discount_rate=plant.discount_rate,
        departments=plant.departments,
        periods=plant.periods,
        name="Example hall",
        unit="m",
    )
