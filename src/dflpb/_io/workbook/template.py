"""The small plant that `dflpb template` writes out as an example."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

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
