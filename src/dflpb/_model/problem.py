"""The problem: flows, a floor, moving costs, a budget and the rules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dflpb import _core
from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.frames import aligned, by_label, layout_by_label, points_by_label
from dflpb._base.types import Names, Numbers, Plan, Reals
from dflpb._base.validation import (
    Axis,
    as_layout,
    as_names,
    as_numbers,
    as_real,
    check_values,
    is_text,
    refuse_where,
    shape_of,
)
from dflpb._model.arithmetic import in_one_arithmetic, is_whole, spending_limits
from dflpb._model.feasibility import check_allowed


class Problem:
    """N departments to place on L >= N locations in each of T periods. Immutable.

    Args:
        flow: (T, N, N), or (N, N) for one period. A negative flow keeps two departments apart.
        distance: (L, L).
        shift_cost: What moving a department costs: one number, (N,) or (T, N). Or by origin and
            destination: (N, L, L) or (T, N, L, L).
        budget: T allocations for moves, or None for no limit.
        carry_over: Whether unspent budget stays available.
        initial_layout: Each department's location before the first period, by index or name.
        allowed: (N, L); false bars a department from a location in every period.
        discount_rate: Period t's costs are divided by (1 + rate)^t. The budget is not.
        departments, locations, periods: Names for outputs and messages.
        shift_cost_per_distance: Added to a move's cost for each unit of distance moved:
            one number, (N,) or (T, N).
        coordinates: (L, 2), the locations' x and y, used only for drawing.
        name: A title for outputs.

    pandas frames and series, and mappings, are aligned by label, and supply the names. `flow` may
    be a frame, a list of frames, or a mapping from period to frame.

    The attributes hold the arguments at their full shapes, read-only. Handling is either `flow`
    and `distance`, or `handling`; moving is either `shift_cost` (with `shift_cost_per_distance`,
    if any), or `rearrangement`. The form not in use is None.
    """

    flow: Numbers | None
    distance: Numbers | None
    handling: Numbers | None
    shift_cost: Numbers | None
    shift_cost_per_distance: Numbers | None
    rearrangement: Numbers | None
    budget: Numbers | None
    carry_over: bool
    initial_layout: Plan | None
    allowed: NDArray[np.bool_] | None
    discount_rate: float
    departments: Names
    locations: Names
    periods: Names
    coordinates: Reals | None
    name: str | None

    _integer: bool  # whether the cost arrays are int64; totals are too unless discounted
    _weight: Reals  # each period's discount factor
    _limit: Numbers | None  # see spending_limits
    _model: _core.Model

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
        self._build({key: value for key, value in locals().items() if key != "self"})

    @classmethod
    def from_costs(cls, handling: ArrayLike, rearrangement: ArrayLike, **keywords: Any) -> Problem:
        """A problem from the paper's general costs, with the constructor's keywords.

        `handling[t, i, j, k, l]` (C) is paid when department i stands at location j and k at l.
        `rearrangement[t, i, j, l]` (A) is spent to move i from j to l at the start of period t;
        it takes every shape that `shift_cost` does.
        """
        return _from_arguments({"handling": handling, "rearrangement": rearrangement}, keywords)

    def replace(self, **changes: Any) -> Problem:
        """A copy with some of the constructor's arguments changed."""
        arguments = self._arguments()
        if "shift_cost" in changes or "rearrangement" in changes:
            arguments.pop("shift_cost", None)
            arguments.pop("rearrangement", None)
        costs = {key: changes.pop(key) for key in _COST_ARGUMENTS if key in changes}
        return _from_arguments(arguments | costs, changes)

    @property
    def n_departments(self) -> int:
        return len(self.departments)

    @property
    def n_locations(self) -> int:
        return len(self.locations)

    @property
    def n_periods(self) -> int:
        return len(self.periods)

    def _arguments(self) -> dict[str, Any]:
        """What rebuilds this problem, without the arguments that are None."""
        values = {key: getattr(self, key) for key in (*_COST_ARGUMENTS, *_KEYWORDS)}
        return {key: value for key, value in values.items() if value is not None}

    def _move_costs(self, t: int) -> Numbers:
        """(N, L, L): what each department spends in period t, by origin and destination."""
        if self.shift_cost is None:
            assert self.rearrangement is not None
            return np.asarray(self.rearrangement[t])
        costs = self.shift_cost[t, :, None, None]
        if self.shift_cost_per_distance is not None:
            costs = costs + self.shift_cost_per_distance[t, :, None, None] * self.distance
        return np.asarray(costs * ~np.eye(self.n_locations, dtype=bool))

    def _build(self, given: dict[str, Any]) -> None:
        if "_model" in vars(self):
            self._refuse_change()
        given = aligned(_KEYWORDS | given)
        costs, (t, n, locations) = _handling_arrays(given)
        period: Axis = ("period", as_names("period", given["periods"], t, ""))
        department: Axis = ("department", as_names("department", given["departments"], n, "D"))
        location: Axis = ("location", as_names("location", given["locations"], locations, "L"))
        axes = {
            "flow": [period, department, department],
            "distance": [location, location],
            "handling": [period, department, location, department, location],
        }
        for key, array in costs.items():
            check_values(key, array, axes[key], negative=True)
        costs |= _moving_arrays(given, costs.get("distance"), period, department, location)
        integer, costs = in_one_arithmetic(costs)

        if not isinstance(given["carry_over"], bool | np.bool_):
            raise InputError(f"carry_over must be true or false, not {given['carry_over']!r:.60}")
        if given["name"] is not None and not is_text(given["name"]):
            raise InputError(f"name must be text, not {given['name']!r:.60}")
        carry_over = bool(given["carry_over"])
        budget = _budget(given["budget"], period)
        if budget is not None:
            costs["limit"] = spending_limits(budget, carry_over, integer)
        initial = layout_by_label(given["initial_layout"])
        if initial is not None:
            initial = as_layout("initial_layout", initial, department[1], location[1])
        allowed = _allowed(given["allowed"], department, location)
        rate = as_real("discount_rate", given["discount_rate"], least=0)
        # Repeated division rounds alike on every platform, which a power does not.
        weight = np.divide.accumulate([1.0] + [1 + rate] * (t - 1))

        start = None if initial is None else initial.tolist()
        model = _core.Model(
            n, locations, weight.tolist(), integer, costs, carry_over, start, allowed
        )
        fields = {
            "flow": costs.get("flow"),
            "distance": costs.get("distance"),
            "handling": costs.get("handling"),
            "shift_cost": costs.get("shift"),
            "shift_cost_per_distance": costs.get("rate"),
            "rearrangement": costs.get("rearrangement"),
            "budget": budget,
            "carry_over": carry_over,
            "initial_layout": initial,
            "allowed": allowed,
            "discount_rate": rate,
            "departments": department[1],
            "locations": location[1],
            "periods": period[1],
            "coordinates": _coordinates(given["coordinates"], location),
            "name": given["name"],
            "_integer": integer,
            "_weight": weight,
            "_limit": costs.get("limit"),
            "_model": model,
        }
        vars(self).update({key: _frozen(value) for key, value in fields.items()})
        check_allowed(self)

    def _refuse_change(self, *_: object) -> NoReturn:
        raise AttributeError("a Problem is immutable; replace() makes a changed copy")

    __setattr__ = __delattr__ = _refuse_change

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_arguments, (self._arguments(), {})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        mine, theirs = self._arguments(), other._arguments()
        return mine.keys() == theirs.keys() and all(
            np.array_equal(mine[key], theirs[key]) for key in mine
        )

    def __hash__(self) -> int:
        return hash((self.departments, self.locations, self.periods))

    def __repr__(self) -> str:
        title = "" if self.name is None else f" {self.name!r}"
        budget = "no budget" if self.budget is None else "a budget"
        return (
            f"<Problem{title}: {self.n_departments} departments, {self.n_locations} locations, "
            f"{self.n_periods} periods, {budget}>"
        )


_COST_ARGUMENTS = ("flow", "distance", "handling", "shift_cost", "rearrangement")
_KEYWORDS: dict[str, Any] = dict(Problem.__init__.__kwdefaults__ or {})


def _from_arguments(arguments: dict[str, Any], keywords: dict[str, Any]) -> Problem:
    for key in keywords:
        if key not in _KEYWORDS:
            raise TypeError(f"Problem got an unexpected keyword argument {key!r}")
    problem = Problem.__new__(Problem)
    problem._build(arguments | keywords)
    return problem


def _frozen(value: object) -> object:
    """Arrays become views of a read-only base, so that nobody can set them writeable again."""
    if not isinstance(value, np.ndarray):
        return value
    for array in (value.base, value):
        if isinstance(array, np.ndarray):
            array.flags.writeable = False
    return value.view()


def _handling_arrays(given: dict[str, Any]) -> tuple[dict[str, Numbers], tuple[int, int, int]]:
    """The arrays behind handling costs, and T, N and L."""
    if "handling" in given:
        if "flow" in given or "distance" in given:
            raise InputError("give either flow and distance, or handling, not both")
        shape = shape_of("handling", given["handling"])
        if len(shape) == 5:
            limits.check_size(*shape[:3])
        handling = as_numbers("handling", given["handling"])
        if handling.ndim != 5 or handling.shape[1:3] != handling.shape[3:] or not handling.size:
            raise InputError(f"handling must have the shape (T, N, L, N, L), not {handling.shape}")
        arrays, (t, n, locations) = {"handling": handling}, handling.shape[:3]
    else:
        shape, floor = (shape_of(key, given[key]) for key in ("flow", "distance"))
        if len(shape) in (2, 3) and len(floor) == 2:
            limits.check_size(shape[0] if len(shape) == 3 else 1, shape[-2], floor[0])
        flow, distance = (as_numbers(key, given[key]) for key in ("flow", "distance"))
        if flow.ndim not in (2, 3) or flow.shape[-1] != flow.shape[-2] or not flow.size:
            raise InputError(
                f"flow must hold a square table for each period, shape (T, N, N), not {flow.shape}"
            )
        if distance.ndim != 2 or distance.shape[0] != distance.shape[1]:
            raise InputError(f"distance must be a square table, shape (L, L), not {distance.shape}")
        flow = flow.reshape(-1, *flow.shape[-2:])
        arrays, (t, n), locations = (
            {"flow": flow, "distance": distance},
            flow.shape[:2],
            len(distance),
        )
    if locations < n:
        raise InputError(f"there are {n} departments but only {locations} locations")
    return arrays, (t, n, locations)


def _moving_arrays(
    given: dict[str, Any], distance: Numbers | None, period: Axis, department: Axis, location: Axis
) -> dict[str, Numbers]:
    def spread(key: str, axes: list[Axis], array: Numbers) -> Numbers:
        shape = tuple(len(names) for _, names in axes)
        if array.shape not in ((), shape, shape[1:]):
            raise InputError(
                f"{key} has the shape {array.shape}, where {shape[1:]} or {shape} is needed: "
                "a value for each department, or for each period and department"
            )
        limits.check_shape(key, shape)
        check_values(key, array, axes, negative=False)
        return np.broadcast_to(array, shape).copy()

    key = "rearrangement" if "rearrangement" in given else "shift_cost"
    moving = as_numbers(key, by_label(key, given.get(key, 0), period, department))
    if moving.ndim <= 2:
        arrays = {"shift": spread(key, [period, department], moving)}
    else:
        axes = [period, department, location, location]
        moving = spread(key, axes, moving)
        stays = (moving != 0) & np.eye(len(location[1]), dtype=bool)
        refuse_where(stays, key, moving, axes, "staying in place must cost 0")
        arrays = {"rearrangement": moving}

    key = "shift_cost_per_distance"
    rate = as_numbers(key, by_label(key, given[key], period, department))
    rate = spread(key, [period, department], rate)
    if rate.any():
        if distance is None or "rearrangement" in arrays:
            raise InputError(f"{key} cannot be combined with general costs; add it to them")
        why = f"{key} would make that move's cost negative"
        refuse_where(distance < 0, "distance", distance, [location, location], why)
        arrays["rate"] = rate
    return arrays


def _budget(given: object, period: Axis) -> Numbers | None:
    if given is None:
        return None
    budget = np.atleast_1d(as_numbers("budget", by_label("budget", given, period)))
    if budget.shape != (len(period[1]),):
        found = len(budget) if budget.ndim == 1 else f"the shape {budget.shape}"
        raise InputError(f"budget needs {len(period[1])} allocations, one a period, not {found}")
    check_values("budget", budget, [period], negative=False)
    return budget.astype(np.int64) if is_whole(budget) else budget


def _allowed(given: object, department: Axis, location: Axis) -> NDArray[np.bool_] | None:
    if given is None:
        return None
    array = as_numbers("allowed", by_label("allowed", given, department, location))
    shape = (len(department[1]), len(location[1]))
    if array.shape != shape:
        raise InputError(
            f"allowed must have the shape {shape}, departments by locations, not {array.shape}"
        )
    bad = (array != 0) & (array != 1)
    refuse_where(bad, "allowed", array, [department, location], "it must be true or false")
    return None if array.all() else array.astype(bool)


def _coordinates(given: object, location: Axis) -> Reals | None:
    if given is None:
        return None
    array = as_numbers("coordinates", points_by_label(given, location)).astype(np.float64)
    shape = (len(location[1]), 2)
    if array.shape != shape:
        raise InputError(f"coordinates must have the shape {shape}, not {array.shape}")
    check_values("coordinates", array, [location, ("axis", ("x", "y"))], negative=True)
    return array
