"""The problem: flows, a floor, moving costs, a budget and the rules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dflpb._base.types import Names, Numbers, Reals
from dflpb._model.base_problem import BaseProblem, refuse_unknown
from dflpb._model.locations.model import COST_ARGUMENTS, LocationModel


def from_arguments(arguments: dict[str, Any], changes: dict[str, Any]) -> Problem:
    """Unlike the constructor, this takes costs in either form."""
    refuse_unknown("Problem", changes, PARAMETERS)
    moving = {"shift_cost", "rearrangement"}
    if moving & changes.keys():
        arguments = {key: value for key, value in arguments.items() if key not in moving}
    problem = Problem.__new__(Problem)
    BaseProblem.__init__(problem, LocationModel(KEYWORDS | arguments | changes, PARAMETERS))
    return problem


class Problem(BaseProblem[LocationModel]):
    """N departments to place on L >= N locations in each of T periods. Immutable.

    Args:
        flow: (T, N, N), or (N, N) for one period. A negative flow keeps two departments apart.
        distance: (L, L). Where there is no route, a huge number such as 1e9.
        shift_cost: What moving a department costs: one number, (N,) or (T, N). Or by origin and
            destination: (N, L, L) or (T, N, L, L).
        budget: T allocations for moves, or None for no limit.
        carry_over: Whether unspent budget stays available.
        initial_layout: Each department's location before the first period, by index or name. In a
            mapping, a number that is a location's name means that location.
        allowed: (N, L); false bars a department from a location in every period.
        discount_rate: Period t's costs are divided by (1 + rate)^t. The budget is not.
        departments, locations, periods: Names for outputs and messages.
        shift_cost_per_distance: Added to a move's cost for each unit of distance moved:
            one number, (N,) or (T, N).
        coordinates: (L, 2), the locations' x and y, used only for drawing.
        name: A title for outputs.

    Frames, series and mappings are aligned by label, and supply the names. `flow` may be a frame,
    a list of frames, or a mapping from period to frame. See docs/tool-authors/api.md.

    The attributes hold the arguments at their full shapes, read-only. Handling is either `flow`
    and `distance`, or `handling`; moving is either `shift_cost` (with `shift_cost_per_distance`,
    if any), or `rearrangement`. The form not in use is None.
    """

    distance: Numbers | None
    handling: Numbers | None
    rearrangement: Numbers | None
    allowed: NDArray[np.bool_] | None
    locations: Names
    coordinates: Reals | None

    _rebuild = staticmethod(from_arguments)

    def __init__(
        self,
        flow: ArrayLike,
        distance: ArrayLike,
        shift_cost: ArrayLike = 0,
        *,
        budget: ArrayLike | None = None,
        carry_over: bool = True,
        initial_layout: ArrayLike | Sequence[str] | Mapping[str, str | int] | None = None,
        allowed: ArrayLike | None = None,
        discount_rate: float = 0.0,
        departments: Iterable[object] | None = None,
        locations: Iterable[object] | None = None,
        periods: Iterable[object] | None = None,
        shift_cost_per_distance: ArrayLike = 0,
        coordinates: ArrayLike | None = None,
        name: str | None = None,
    ) -> None:
        given = {key: value for key, value in locals().items() if key in PARAMETERS}
        super().__init__(LocationModel(given, PARAMETERS))

    @classmethod
    def from_costs(cls, handling: ArrayLike, rearrangement: ArrayLike, **keywords: Any) -> Problem:
        """A problem from the paper's general costs, with the constructor's keywords.

        `handling[t, i, j, k, l]` (C) is paid when department i stands at location j and k at l.
        `rearrangement[t, i, j, l]` (A) is spent to move i from j to l at the start of period t;
        it takes every shape that `shift_cost` does.
        """
        refuse_unknown("Problem", keywords, KEYWORDS)
        return from_arguments({"handling": handling, "rearrangement": rearrangement}, keywords)

    @property
    def n_locations(self) -> int:
        return len(self.locations)


KEYWORDS: dict[str, Any] = dict(Problem.__init__.__kwdefaults__ or {})
PARAMETERS = (*COST_ARGUMENTS, *KEYWORDS)
