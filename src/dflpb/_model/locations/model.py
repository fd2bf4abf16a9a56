"""The model in which a department's place is the number of a location."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from dflpb._base.errors import InfeasibleError
from dflpb._base.frames import aligned, layout_by_label
from dflpb._base.names import listed
from dflpb._base.types import Numbers, Plan
from dflpb._base.validation import Axis, as_entries, as_names, check_values
from dflpb._core import Model as NativeModel
from dflpb._core.blocks import Evaluator
from dflpb._model.arithmetic import in_one_arithmetic, worst_spend
from dflpb._model.locations.arguments import (
    as_allowed,
    as_coordinates,
    handling_arrays,
    moving_arrays,
)
from dflpb._model.locations.layouts import Numbering, as_layout, as_typed_layout
from dflpb._model.model import NOUNS, Model

COST_ARGUMENTS = ("flow", "distance", "handling", "shift_cost", "rearrangement")


class LocationModel(Model):
    placement_rules = "the allowed locations"
    native: NativeModel

    def __init__(self, given: dict[str, Any], parameters: tuple[str, ...]) -> None:
        given = aligned(given)
        costs, (t, n, locations) = handling_arrays(given)
        period: Axis = ("period", as_names("period", given["periods"], t, ""))
        department: Axis = ("department", as_names("department", given["departments"], n, "D"))
        location: Axis = ("location", as_names("location", given["locations"], locations, "L"))
        axes = dict([department, location, period])
        for key, array in costs.items():
            check_values(key, array, [(noun, axes[noun]) for noun in NOUNS[key]], negative=True)
        costs |= moving_arrays(given, costs.get("distance"), period, department, location)
        integer, self.costs = in_one_arithmetic(costs)
        super().__init__(given, axes, integer)

        self.parameters, self.locations = parameters, location[1]
        self.flow, self.distance = self.costs.get("flow"), self.costs.get("distance")
        self.handling = self.costs.get("handling")
        self.shift_cost = self.costs.get("shift")
        self.shift_cost_per_distance = self.costs.get("rate")
        self.rearrangement = self.costs.get("rearrangement")
        self.initial_layout = self._as_initial_layout(given["initial_layout"])
        self.allowed = as_allowed(given["allowed"], department, location)
        self.coordinates = as_coordinates(given["coordinates"], location)

        arrays = self.costs if self.limit is None else self.costs | {"limit": self.limit}
        start = None if self.initial_layout is None else self.initial_layout.tolist()
        weight, carry_over = self.weight.tolist(), self.carry_over
        native = NativeModel(n, locations, weight, integer, arrays, carry_over, start, self.allowed)
        self.adopt(native)
        self.evaluators: dict[str, Evaluator] = {}  # by instruction set, made on first use
        self.stand_ins: tuple[Any, ...] | None = None  # the solver's, likewise
        if self.allowed is not None and not self.native.least_spend_layout():
            self._refuse_crowding(self.allowed)

    @cached_property
    def numbering(self) -> Numbering:
        return Numbering(self.locations)

    def _as_initial_layout(self, given: Any) -> Plan | None:
        if given is None:
            return None
        if type(given) is not np.ndarray:
            given = as_entries("initial_layout", layout_by_label(given))
        return as_typed_layout("initial_layout", given, self.departments, self.numbering)

    def stored_arguments(self) -> dict[str, Any]:
        given = super().stored_arguments()
        if self.initial_layout is not None and self.numbering.index:
            # Indices would read like the names of other locations.
            given["initial_layout"] = self.place_names(self.initial_layout)
        tables = {key: given.pop(key) for key in reversed(COST_ARGUMENTS) if key in given}
        return given | tables

    def rules(self) -> dict[str, Any]:
        pins, barred = {}, {}
        rows = () if self.allowed is None else self.allowed
        for name, row in zip(self.departments, rows, strict=False):
            if row.sum() == 1:
                pins[name] = self.locations[row.argmax()]
            elif not row.all():
                barred[name] = self.place_names(np.flatnonzero(~row))
        return {"pins": pins, "barred": barred}

    def rules_by_department(self) -> dict[str, list[Any]]:
        rules, today = self.rules(), self.initial_layout
        barred = {name: listed(places, 4, quoted=False) for name, places in rules["barred"].items()}
        columns: dict[str, list[Any]] = {} if today is None else {"Today": self.place_names(today)}
        for heading, given in (("Pinned to", rules["pins"]), ("Barred from", barred)):
            if given:
                columns[heading] = list(map(given.get, self.departments))
        return columns

    def warn_if_names(self, name: str, plans: Numbers) -> None:
        self.numbering.warn_if_names(name, plans)

    def as_layout(self, name: str, given: object) -> Plan:
        return as_layout(name, given, self.departments, self.locations)

    def place_names(self, places: Plan) -> list[str]:
        return [self.locations[j] for j in places.tolist()]

    def distances(self, layout: Plan) -> Numbers | None:
        return None if self.distance is None else self.distance[np.ix_(layout, layout)]

    def handling_table(self, t: int, layout: Plan) -> Numbers:
        if self.handling is None:
            return super().handling_table(t, layout)
        i = np.arange(len(layout))
        return np.asarray(self.handling[t, i[:, None], layout[:, None], i, layout])

    def move_costs(self, t: Numbers, i: Numbers, origin: Plan, destination: Plan) -> Numbers:
        if self.shift_cost is None:
            return np.asarray(self.costs["rearrangement"][t, i, origin, destination])
        cost = self.shift_cost[t, i]
        if self.shift_cost_per_distance is not None:
            cost += self.shift_cost_per_distance[t, i] * self.costs["distance"][origin, destination]
        return np.asarray(cost)

    def move_table(self, t: int) -> Numbers:
        """(N, L, L): what each department spends in period t, by origin and destination."""
        if self.shift_cost is None:
            return np.asarray(self.costs["rearrangement"][t])
        costs = self.shift_cost[t, :, None, None]
        if self.shift_cost_per_distance is not None:
            costs = costs + self.shift_cost_per_distance[t, :, None, None] * self.distance
        return np.asarray(costs * ~np.eye(len(self.locations), dtype=bool))

    def most_spend(self) -> float:
        return worst_spend(self.costs)

    def least_spend_plan(self) -> Plan:
        plan = self.held(np.array(self.native.least_spend_layout(), dtype=np.int32))
        if self.is_feasible(plan):
            return plan
        initial, allowed, budget = self.initial_layout, self.allowed, self.budget
        assert initial is not None and allowed is not None and budget is not None
        barred = np.flatnonzero(~allowed[np.arange(len(initial)), initial])
        who = listed((self.departments[i] for i in barred), 8)
        raise InfeasibleError(
            f"no feasible plan: {who} may not stay as in "
            f"the initial layout, and the moves that this forces need a budget of "
            f"{self.spend(plan)[0]} in period {self.periods[0]!r}, which has {budget[0]}"
        )

    def _refuse_crowding(self, allowed: Numbers) -> NoReturn:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import maximum_bipartite_matching

        # Hall's theorem: from a department left over by a largest matching, alternating paths reach
        # a group with too few locations.
        holder = maximum_bipartite_matching(csr_matrix(allowed), perm_type="row")
        group = {min(set(range(len(allowed))) - set(holder.tolist()))}
        while True:
            places = np.flatnonzero(allowed[sorted(group)].any(axis=0))
            if len(places) < len(group):
                break
            group.update(holder[places].tolist())
        who = listed((self.departments[i] for i in sorted(group)), 8)
        if not len(places):
            raise InfeasibleError(f"no feasible plan: department {who} is allowed at no location")
        raise InfeasibleError(
            f"no feasible plan: the {len(group)} departments {who} are pinned or allowed only at "
            f"{listed((self.locations[j] for j in places), 8)}, which cannot hold them all"
        )
