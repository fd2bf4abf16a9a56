"""The model in which a department's place is a rectangle: x, y, width, height."""

from __future__ import annotations

from functools import cached_property
from graphlib import TopologicalSorter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.errors import InfeasibleError, InputError
from dflpb._base.frames import aligned
from dflpb._base.names import listed
from dflpb._base.text import amount
from dflpb._base.types import Numbers, Plan, Reals
from dflpb._base.validation import Axis, as_names, check_values, refuse_where, shape_of
from dflpb._core.areas import Model as NativeModel
from dflpb._model.areas import summary
from dflpb._model.areas.arguments import ARGUMENTS, FIRST_FORMAT, attribute, in_use
from dflpb._model.areas.changing import held_in_place, in_place, resized
from dflpb._model.areas.forced import Forced, forced_moves
from dflpb._model.areas.geometry import centres
from dflpb._model.areas.room import refuse_lack_of_room
from dflpb._model.areas.rules import Fault, Rules
from dflpb._model.areas.values import as_rectangles
from dflpb._model.arguments import as_amounts, as_flow, whole
from dflpb._model.arithmetic import in_reals
from dflpb._model.model import Adapted, Model

MOST_FAULTS = 100_000


class AreaModel(Model, Rules):
    placement_rules = "the rules of the floor"
    place_shape = (4,)
    is_continuous = True
    native: NativeModel
    flow: Reals

    def __init__(self, given: dict[str, Any], parameters: tuple[str, ...]) -> None:
        given = aligned(given)
        if len(shape := shape_of("flow", given["flow"])) in (2, 3):
            limits.check_size(shape[0] if len(shape) == 3 else 1, shape[-1], 0)
        flow = as_flow(given["flow"])
        t, n = flow.shape[:2]
        period: Axis = ("period", as_names("period", given["periods"], t, ""))
        department: Axis = ("department", as_names("department", given["departments"], n, "D"))
        check_values("flow", flow, [period, department, department], negative=True)
        Model.__init__(self, given, dict([department, period]), integer=False)
        Rules.__init__(self, period, department)
        self.parameters = parameters
        needs = {key: row.needs for key, row in ARGUMENTS.items()}
        for key in TopologicalSorter(needs).static_order():
            setattr(self, key, ARGUMENTS[key].read(key, given[key], self))
        self.format = max(row.format for row in in_use(self).values())
        self.confinements = [each for row in ARGUMENTS.values() for each in row.confinements(self)]
        self.spacings = [each for row in ARGUMENTS.values() for each in row.spacings(self)]
        self._refuse_specks()
        self._refuse_flows_of_the_absent(flow, [period, department, department])

        today = self.initial_layout
        self.reach = sum(self.floor) + (0 if today is None else 3 * float(np.abs(today).max()))
        shift, rate = (
            as_amounts(key, given[key], period, department)
            for key in ("shift_cost", "shift_cost_per_distance")
        )
        costs = in_reals({"flow": flow, "shift": shift, "rate": rate}, self.reach)
        self.flow, self.shift_cost, self.rate = costs["flow"], costs["shift"], costs["rate"]
        self.shift_cost_per_distance = self.rate if self.rate.any() else None
        self.adopt(self._native(costs))
        self._refuse_bad_pins()
        refuse_lack_of_room(self)

    def _native(self, costs: dict[str, Numbers]) -> NativeModel:
        arrays = costs | {"weight": self.weight, "limit": self.limit, "ends": self.end_shares()}
        for row in ARGUMENTS.values():
            arrays |= row.native(self)
        arrays = {key: np.asarray(a, np.float64) for key, a in arrays.items() if a is not None}
        confinements = [each[:3] for each in self.confinements]
        is_straight = self.metric == "straight-line"
        return NativeModel(arrays, confinements, self.spacings, is_straight, self.carry_over)

    def end_shares(self) -> Reals:
        """(N, 2, 2): where each one's trips begin and end, as shares of its width and height."""
        return np.full((len(self.departments), 2, 2), 0.5)

    def arguments(self) -> dict[str, Any]:
        """An argument that a later format adds leaves a problem without it as it was."""
        later = {key for key, row in ARGUMENTS.items() if row.format > FIRST_FORMAT}
        unused = later - in_use(self).keys() if self.format > FIRST_FORMAT else later
        return {key: value for key, value in super().arguments().items() if key not in unused}

    def stored_arguments(self) -> dict[str, Any]:
        given = {k: v for k, v in super().stored_arguments().items() if k not in ARGUMENTS}
        given |= {key: whole(given[key]) for key in ("flow", "shift_cost")}
        given |= {key: row.stored(attribute(key, self)) for key, row in in_use(self).items()}
        order = ("name", "departments", "periods", "floor", *self.parameters[1:], "flow")
        return {key: given[key] for key in order if key in given}

    def strictest(self) -> dict[str, Any]:
        rows = ((key, ARGUMENTS[key]) for key in self.arguments().keys() & ARGUMENTS.keys())
        return {k: row.strictest(getattr(self, k), axis=0) for k, row in rows if row.strictest}

    def rules(self) -> dict[str, Any]:
        return {key: attribute(key, self) for key in ARGUMENTS} | {"total_area": self.total_area}

    def rules_by_department(self) -> dict[str, list[Any]]:
        return summary.columns(self)

    def floor_in_words(self) -> list[str]:
        return summary.lines(self)

    def _refuse_flows_of_the_absent(self, flow: Numbers, axes: list[Axis]) -> None:
        if not self.present.all():
            both = self.present[:, :, None] & self.present[:, None]
            stray = (flow != 0) & ~both & ~np.eye(flow.shape[1], dtype=bool)
            for t, *pair in np.argwhere(stray)[:1]:
                who = self.departments[min(pair, key=self.present[t].__getitem__)]
                why = f"{who!r} has an area of 0 then, so it is absent and can have no flows"
                refuse_where(stray, "flow", flow, axes, why)

    def _refuse_bad_pins(self) -> None:
        plan = self.pins * self.present[..., None]
        for fault in self.faults(plan, 1):
            areas = self.areas[:, fault.department]
            grows = fault.rule == "area" and np.ptp(areas[areas > 0]) > 0
            hint = "; a zone would let its area change" if grows else ""
            when = f" in period {self.periods[fault.period]!r}" if fault.period else ""
            raise InfeasibleError(
                f"no feasible plan: as pinned{when}, {self.in_words(plan, fault)}{hint}"
            )

    def faults(self, plan: Plan, most: int = MOST_FAULTS) -> list[Fault]:
        """The broken rules, by period, but for the budget and for rectangles that are missing."""
        return [Fault(*fault) for fault in self.native.faults(plan, most)]

    def missing(self, plan: Plan) -> NDArray[np.bool_]:
        """(T, N): whether a department is present and has no rectangle."""
        return np.asarray(self.present & ~plan.any(axis=-1))

    def as_layout(self, name: str, given: object) -> Plan:
        if given is None:
            raise InputError(f"{name} has no layout")
        return as_rectangles(name.rstrip(","), given, self.department_axis)

    def as_plan(self, plan: Any, name: str = "plan") -> Plan:
        plan = super().as_plan(plan, name)
        for t, i in np.argwhere(self.missing(plan))[:1]:
            period, department = self.periods[t], self.departments[i]
            raise InputError(f"{name}, period {period!r}, gives {department!r} no rectangle")
        return np.asarray(plan)

    def place_names(self, places: Plan) -> list[str]:
        return [self.place_name(rectangle) for rectangle in places]

    def plain_places(self, places: Plan) -> list[Any]:
        return list(map(tuple, places.tolist()))

    def place_columns(self, plan: Plan) -> tuple[list[str], list[list[Any]]]:
        unit = f" ({self.unit})" if self.unit else ""
        head = [title + unit for title in ("x", "y", "Width", "Height")]
        return head, [row if any(row) else [""] * 4 for row in plan.reshape(-1, 4).tolist()]

    def can_stand_still(self) -> bool:
        return not np.ptp(self.areas, axis=0).any()

    def adapted_today(self, plan: Plan) -> Adapted | None:
        return Adapted(in_place(self, plan), held_in_place(self)) if resized(self).any() else None

    def norm(self, steps: Reals) -> Reals:
        """The lengths of some steps (x, y), by the problem's metric."""
        order = 2 if self.metric == "straight-line" else 1
        return np.asarray(np.linalg.norm(steps, order, axis=-1))

    def distances(self, layout: Plan) -> Reals:
        return self.norm(centres(layout)[:, None] - centres(layout))

    def moved(self, plan: Plan) -> NDArray[np.bool_]:
        return np.asarray((np.abs(plan - self.layouts_before(plan)) > self.slack).any(axis=2))

    def move_costs(self, t: Numbers, i: Numbers, origin: Plan, destination: Plan) -> Numbers:
        way = self.norm(centres(destination) - centres(origin))
        way *= origin.any(axis=-1) & destination.any(axis=-1)
        return np.asarray(self.shift_cost[t, i] + self.rate[t, i] * way)

    def most_spend(self) -> float:
        return float(self.shift_cost.sum() + self.rate.sum() * self.reach)

    @cached_property
    def forced(self) -> Forced:
        today = self.initial_layout
        faults = [] if today is None else self.faults(self.held(today))
        first = [fault for fault in faults if fault.period == 0]
        return forced_moves(self, today, first, self.shift_cost, self.rate, self.norm)

    def least_spend(self) -> Numbers:
        return self.forced.spend

    def least_spend_plan(self) -> Plan | None:
        """Today's layout and the pins, if they keep the rules: all that then moves has to."""
        layout = self.pins if self.initial_layout is None else self.initial_layout
        for one in (layout, np.where(self.pinned[:, None], self.pins, layout)):
            if self.is_feasible(plan := one * self.present[..., None] + 0.0):
                return plan
        if self.limit is not None:
            self._refuse_forced_moves(self.limit)
        return None

    def _refuse_forced_moves(self, limit: Numbers) -> None:
        spend, involved, cause = self.forced
        if self.carry_over:
            spend, involved = spend.cumsum(), np.logical_or.accumulate(involved)
        for t in np.flatnonzero(spend > limit * (1 + 1e-12))[:1]:
            who = listed((self.departments[i] for i in np.flatnonzero(involved[t])), 8)
            when = "up to" if self.carry_over and t else "in"
            why = "arriving, closing and a new area each count as a move"
            if cause and self.initial_layout is not None and (self.carry_over or not t):
                why = f"in today's layout, {self.in_words(self.initial_layout[None], cause)}"
            raise InfeasibleError(
                f"no feasible plan: {who} cannot stay unchanged, which needs a budget of at least "
                f"{amount(spend[t])} {when} period {self.periods[t]!r}, where there is "
                f"{amount(limit[t])}; {why}"
            )
