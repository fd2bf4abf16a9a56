"""The floors of invented plants: where the locations are, and how far it is between them."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from dflpb._base.errors import InputError
from dflpb._base.types import Numbers

FLOORS = ("square", "hall", "open", "aisles", "storeys", "closed")
CELL_METRES = 10
HALL_ROWS_PER_COLUMN = 0.15
CELLS_BETWEEN_CROSSINGS = 3
LIFT_METRES = 40
CLOSED_SHARE, NO_ROUTE = 0.01, 10**9

Cells = NDArray[np.int64]


def make_floor(floor: str, locations: int, rng: np.random.RandomState) -> tuple[Numbers, Numbers]:
    """Coordinates and distances, in whole metres."""
    if floor not in FLOORS:
        raise InputError(f"floor must be one of {', '.join(map(repr, FLOORS))}, not {floor!r}")
    rows = max(2, round(math.sqrt(locations * (HALL_ROWS_PER_COLUMN if floor == "hall" else 1))))
    cells = np.column_stack(np.divmod(np.arange(locations), rows))
    if floor == "open":
        distance = np.rint(CELL_METRES * np.linalg.norm(cells[:, None] - cells, axis=2))
    elif floor == "aisles":
        distance = _along_one_way_aisles(int(cells[-1, 0]) + 1, rows)[:locations, :locations]
    elif floor == "storeys":
        distance = _over_two_storeys(cells)
    else:
        distance = _rectilinear(cells)
    if floor == "closed":
        closed = np.triu(rng.random_sample(distance.shape) < CLOSED_SHARE, 1)
        distance[closed | closed.T] = NO_ROUTE
    return CELL_METRES * cells, distance.astype(np.int64)


def _rectilinear(cells: Cells) -> Numbers:
    return np.asarray(CELL_METRES * np.abs(cells[:, None] - cells).sum(axis=2))


def _along_one_way_aisles(columns: int, rows: int) -> Numbers:
    """Neighbouring rows run opposite ways. Two-way crossings join them, also at both ends."""
    from scipy.sparse import lil_array
    from scipy.sparse.csgraph import dijkstra

    number = np.arange(columns * rows).reshape(columns, rows)
    steps = lil_array((number.size, number.size))
    for row, aisle in enumerate(number.T):
        ordered = aisle[::-1] if row % 2 else aisle
        steps[ordered[:-1], ordered[1:]] = CELL_METRES
    for crossing in (*number[::CELLS_BETWEEN_CROSSINGS], number[-1]):
        steps[crossing[:-1], crossing[1:]] = steps[crossing[1:], crossing[:-1]] = CELL_METRES
    return np.asarray(dijkstra(steps.tocsr()))


def _over_two_storeys(cells: Cells) -> Numbers:
    """The right half of the drawing is upstairs. A lift stands at each half's first location."""
    is_upstairs, column = np.divmod(cells[:, 0], cells[-1, 0] // 2 + 1)
    level = _rectilinear(np.column_stack([column, cells[:, 1]]))
    by_lift = level[0][:, None] + LIFT_METRES + level[0]
    return np.where(is_upstairs[:, None] == is_upstairs, level, by_lift)
