"""Gives each location a cell of its own in a drawing, so that no two can overlap."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dflpb._base.types import Reals
from dflpb._model.problem import Problem

Cells = NDArray[np.int64]  # (L, 2): column and row, from the top left

MOST_CELLS_PER_LOCATION = 3  # a sparser grid would leave too little room for the names


@dataclass(frozen=True, eq=False)
class Floor:
    cells: Cells
    schematic: bool  # derived from distances, because the problem has no coordinates

    @property
    def columns(self) -> int:
        return int(self.cells[:, 0].max()) + 1

    @property
    def rows(self) -> int:
        return int(self.cells[:, 1].max()) + 1

    @property
    def caption(self) -> str:
        if self.schematic:
            return "Schematic: derived from the distances, not a map of the building."
        return "Arranged by the locations' coordinates; not to scale."


def arrange_floor(problem: Problem) -> Floor:
    return known_floor(problem) or Floor(_schematic(_separation(problem)), schematic=True)


def known_floor(problem: Problem) -> Floor | None:
    """From coordinates, or from distances that are a grid's. Otherwise None."""
    if problem.coordinates is None:
        cells = _numbered_grid(_separation(problem))
        return None if cells is None else Floor(cells, schematic=True)
    points = _normalised(problem.coordinates)
    cells = _on_own_grid(points)
    return Floor(_snapped(points, 1.5) if cells is None else cells, schematic=False)


def _normalised(points: Reals) -> Reals:
    points = points / (np.abs(points).max() or 1)
    points = points - points.min(axis=0)
    return np.asarray(points / (points.max() or 1))


def _ranks(values: NDArray[np.generic]) -> Cells:
    """Each axis renumbered without gaps."""
    return np.column_stack([np.unique(axis, return_inverse=True)[1] for axis in values.T])


def _on_own_grid(points: Reals) -> Cells | None:
    """The cells of points that already stand in rows and columns."""
    cells = _ranks(points.round(6))
    distinct = len(np.unique(cells, axis=0)) == len(cells)
    compact = (cells.max(axis=0) + 1).prod() <= MOST_CELLS_PER_LOCATION * len(cells)
    return cells if distinct and compact else None


def _snapped(points: Reals, cells_per_location: float, more_rows: int = 0) -> Cells:
    """Distinct cells of a grid of the points' own shape, each as near its point as can be."""
    from scipy.optimize import linear_sum_assignment

    # One far location would otherwise squeeze all the others into a line.
    low, high = np.quantile(points, [0.1, 0.9], axis=0)
    if reach := (high - low).max() / 2:
        points = points.clip(low - reach, high + reach)
    points = _normalised(points)
    width, height = np.maximum(points.max(axis=0), 1e-3)
    count = cells_per_location * len(points)
    rows = min(max(1, round(math.sqrt(count * height / width)) + more_rows), len(points))
    columns = math.ceil(count / rows)
    grid = np.indices((columns, rows)).reshape(2, -1).T
    centres = (grid + 0.5) * [width / columns, height / rows]
    shift = ((points[:, None] - centres[None]) ** 2).sum(axis=2)
    return _ranks(grid[linear_sum_assignment(shift)[1]])


def _separation(problem: Problem) -> Reals:
    """Symmetric distances from 0 to 1; general costs give theirs by their mean size."""
    if problem.distance is not None:
        distance = problem.distance.astype(np.float64)
    else:
        assert problem.handling is not None
        distance = np.mean([np.abs(costs).mean(axis=(0, 2)) for costs in problem.handling], axis=0)
    np.fill_diagonal(distance, 0)
    distance /= np.abs(distance).max() or 1
    distance = distance + distance.T - 2 * distance.min()
    np.fill_diagonal(distance, 0)
    return np.asarray(distance / (distance.max() or 1))


def _numbered_grid(distance: Reals) -> Cells | None:
    """The cells, if the distances are those of a grid that is numbered row by row."""
    count = len(distance)
    if count <= 2:
        return np.column_stack([np.arange(count), np.zeros(count, dtype=np.int64)])
    for columns in range(count, 1, -1):
        cells = np.column_stack(np.divmod(np.arange(count), columns)[::-1])
        points = cells * [distance[0, 1], distance[0, columns % count]]
        for norm in (1, 2):
            # The first row alone rules out nearly every shape, and costs little.
            if np.allclose(np.linalg.norm(points, norm, axis=1), distance[0]) and np.allclose(
                np.linalg.norm(points[:, None] - points, norm, axis=2), distance
            ):
                tall = cells[-1, 1] > 2 * columns
                return (cells[:, ::-1] if tall else cells) if distance.any() else None
    return None


def _schematic(distance: Reals) -> Cells:
    """Classical scaling, turned and snapped to the cells whose distances agree best."""
    squared = distance**2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = vectors[:, [-1, -2]] * np.sqrt(np.maximum(values[[-1, -2]], 1e-12))
    points *= np.where(points[0] > 0, -1, 1)  # the first location goes to the top left

    def agreement(cells: Cells) -> float:
        drawn = np.abs(cells[:, None] - cells).sum(axis=2)
        return round(float((drawn * distance).sum() / np.linalg.norm(drawn)), 9)

    trials = [(0, 1.0, 0)]  # a turn in degrees, cells for each location, and rows to add
    if len(points) <= 150:
        trials += [(0, 1, -1), (0, 1, 1), *itertools.product((0, 22, -22, 45), (1, 1.3), (0,))]
    drawings = []
    for degrees, room, more_rows in trials:
        turned = (points @ [1, 1j]) * np.exp(1j * np.radians(degrees))
        drawings.append(_snapped(np.column_stack([turned.real, turned.imag]), room, more_rows))
    return max(drawings, key=agreement)
