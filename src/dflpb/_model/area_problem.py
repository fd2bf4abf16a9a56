"""The problem of unequal areas: departments are rectangles on a floor."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dflpb._base.types import Reals
from dflpb._model.areas.arguments import ARGUMENTS, attribute
from dflpb._model.areas.model import AreaModel
from dflpb._model.base_problem import BaseProblem, model_of, refuse_unknown

Rectangle = tuple[float, float, float, float]
_Each = ArrayLike | Sequence[Any] | Mapping[Any, Any] | None  # something for each department


def from_arguments(arguments: dict[str, Any], changes: dict[str, Any]) -> AreaProblem:
    refuse_unknown("AreaProblem", changes, PARAMETERS)
    return AreaProblem(**arguments | changes)


class AreaProblem(BaseProblem[AreaModel]):
    """N departments to place as rectangles on a floor, in each of T periods. Immutable.

    A rectangle is (x, y, width, height), and `plan[t, i]` is department i's in period t.

    Args:
        flow: (T, N, N), or (N, N) for one period. A negative flow keeps two departments apart.
        areas: (N,) or (T, N). 0 means absent: no flows, and a rectangle of zeros.
        floor: (width, height), with its corner at (0, 0).
        shift_cost: What any change of a department's rectangle costs: one number, (N,) or (T, N).
        sizes: A rigid (width, height) or None for each department. A size overrides the area and
            the limits on the shape.
        rotate: Whether a rigid department may be turned by 90°: once, or (N,).
        max_aspect, min_side: Limits on the shape: one, (N,) or (T, N). None is no limit.
        clearance: Any two departments are at least this far apart, in x or in y.
        apart: Rows (a, b, length): these two are at least so far apart, in x or in y.
        obstacles: Rectangles where nothing stands.
        pins: From a department to the rectangle that it stands on.
        zones: From a department to a rectangle that it stays inside.
        walls: From a department to letters of "NESW": it touches an outer wall on one of these
            sides. North is the far end of y.
        metric: "rectilinear" or "straight-line", between centres.
        budget: T allocations for moves, or None for no limit.
        carry_over: Whether unspent budget stays available.
        initial_layout: Today's rectangles, (N, 4) or by department; None for one yet to arrive.
            Where one breaks a rule, it has to move.
        discount_rate: Period t's costs are divided by (1 + rate)^t. The budget is not.
        shift_cost_per_distance: Added to a move's cost for each unit that the centre travels.
        departments, periods: Names for outputs and messages.
        name: A title for outputs.
        unit: Of lengths, for drawings only: "mm", "cm", "m", "km", "in", "ft" or "yd".

    pandas frames and series, and mappings, are aligned by label. Those that describe rectangles
    may leave out the departments that they do not concern. The attributes hold the arguments at
    their full shapes, read-only.

    Raises:
        InputError: For a bad argument, or (InfeasibleError) where the departments cannot fit.
    """

    flow: Reals
    areas: Reals
    floor: tuple[float, float]
    sizes: tuple[tuple[float, float] | None, ...]
    rotate: NDArray[np.bool_]
    max_aspect: Reals
    min_side: Reals
    clearance: float
    apart: list[tuple[str, str, float]]
    obstacles: Reals
    pins: dict[str, Rectangle]
    zones: dict[str, Rectangle]
    walls: dict[str, str]
    metric: str
    unit: str | None

    _rebuild = staticmethod(from_arguments)

    def __init__(
        self,
        flow: ArrayLike,
        areas: _Each = None,
        floor: ArrayLike | None = None,
        shift_cost: ArrayLike = 0,
        *,
        sizes: _Each = None,
        rotate: _Each = True,
        max_aspect: _Each = None,
        min_side: _Each = None,
        clearance: float = 0,
        obstacles: ArrayLike | None = None,
        pins: _Each = None,
        zones: _Each = None,
        metric: str = "rectilinear",
        budget: ArrayLike | None = None,
        carry_over: bool = True,
        initial_layout: _Each = None,
        discount_rate: float = 0.0,
        shift_cost_per_distance: ArrayLike = 0,
        departments: Iterable[object] | None = None,
        periods: Iterable[object] | None = None,
        name: str | None = None,
        unit: str | None = None,
        apart: ArrayLike | Sequence[Sequence[Any]] | None = None,
        walls: _Each = None,
    ) -> None:
        given = {key: value for key, value in locals().items() if key in PARAMETERS}
        super().__init__(AreaModel(given, PARAMETERS))


PARAMETERS = ("flow", "areas", "floor", "shift_cost", *(AreaProblem.__init__.__kwdefaults__ or ()))


def _shown(key: str) -> property:
    """Made anew for each caller, who may change it."""
    return property(lambda problem: attribute(key, model_of(problem)))


for _key in (key for key, row in ARGUMENTS.items() if row.shown):
    setattr(AreaProblem, _key, _shown(_key))
