"""What a problem of any kind can say about a plan. The layers above the solvers ask only this."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dflpb._base.errors import InputError
from dflpb._base.text import counted, period_title
from dflpb._base.types import Names, Numbers, Plan
from dflpb._base.validation import Axis, as_real, as_scalar, is_text
from dflpb._model.arguments import as_budget, steady
from dflpb._model.arithmetic import spending_limits

# The arguments that hold handling costs and moving costs. Each has an entry for each period.
HANDLING = ("flow", "handling")
SHIFTING = ("shift_cost", "shift_cost_per_distance")
MOVING = (*SHIFTING, "rearrangement")
# What the axes of each table of costs count.
NOUNS = {
    "flow": ("period", "department", "department"),
    "distance": ("location", "location"),
    "handling": ("period", "department", "location", "department", "location"),
    "shift_cost": ("period", "department"),
    "rearrangement": ("period", "department", "location", "location"),
}


class Adapted(NamedTuple):
    """Today's layout, where departments must change though nobody means to move them."""

    rough: Plan  # each is changed where it stands, whatever it then overlaps
    changes: dict[str, Any]  # to the problem, which hold each in its place


class Model(ABC):
    """A problem's validated arguments, each under its own name, and its native model.

    `plan[t, i]` is the *place* of department i in period t. Only a subclass knows what that is.
    """

    parameters: tuple[str, ...]  # the names of the arguments
    placement_rules: str  # what a plan must keep besides the budget, in words for a message
    place_shape: tuple[int, ...] = ()  # that of one place in a plan
    is_continuous = False  # whether a place is measured, and not one of a few
    format = 1  # the oldest format of files that holds the problem
    flow: Numbers | None
    initial_layout: Plan | None
    native: Any  # what the kind's solvers work on. It answers the next three
    cost: Callable[[Plan], float]  # the discounted total; the plan need not keep the rules
    period_costs: Callable[[Plan], tuple[Numbers, Numbers]]  # handling and spend, undiscounted
    is_feasible: Callable[[Plan], bool]

    def __init__(self, given: dict[str, Any], axes: dict[str, Names], integer: bool) -> None:
        """`axes` has the names of each thing that is counted: "department", "period" and others."""
        if not isinstance(as_scalar("carry_over", given["carry_over"]), bool):
            raise InputError(f"carry_over must be true or false, not {given['carry_over']!r:.60}")
        if given["name"] is not None and not is_text(given["name"]):
            raise InputError(f"name must be text, not {given['name']!r:.60}")
        self.axes, self.departments, self.periods = axes, axes["department"], axes["period"]
        self.plan_shape = (len(self.periods), len(self.departments), *self.place_shape)
        self.name, self.carry_over = given["name"], bool(given["carry_over"])
        self.integer = integer  # whether the cost arrays are int64; totals too, unless discounted
        self.budget = budget = as_budget(given["budget"], ("period", self.periods))
        self.limit = None if budget is None else spending_limits(budget, self.carry_over, integer)
        self.discount_rate = rate = as_real("discount_rate", given["discount_rate"], least=0)
        # Repeated division rounds alike on every platform, which a power does not.
        self.weight = np.divide.accumulate([1.0] + [1 + rate] * (len(self.periods) - 1))

    def adopt(self, native: Any) -> None:
        self.native, self.cost = native, native.cost
        self.period_costs, self.is_feasible = native.period_costs, native.is_feasible

    def arguments(self) -> dict[str, Any]:
        """What rebuilds the problem, without the arguments that are None."""
        return {key: value for key in self.parameters if (value := getattr(self, key)) is not None}

    def stored_arguments(self) -> dict[str, Any]:
        """The same as a person would type them: briefly, and with the large tables last."""
        given = self.arguments()
        return given | {key: steady(given[key]) for key in SHIFTING if key in given}

    def strictest(self) -> dict[str, Any]:
        """The rules that may differ by period, as a layout that is held throughout keeps them."""
        return {}

    def rules(self) -> dict[str, Any]:
        """The floor and the rules on places, by name, for programs."""
        return {}

    def rules_by_department(self) -> dict[str, list[Any]]:
        """The columns of a table for people, with None where a rule does not concern one."""
        return {}

    def floor_in_words(self) -> list[str]:
        """What those columns leave to be said."""
        return []

    def demand(self) -> Numbers:
        """The flows, or the general handling costs."""
        return np.asarray(next(value for key, value in self.arguments().items() if key in HANDLING))

    def entries(self) -> int:
        """How many numbers the arguments hold."""
        return sum(a.size for a in self.arguments().values() if isinstance(a, np.ndarray))

    def axes_of(self, *nouns: str) -> list[Axis]:
        return [(noun, self.axes[noun]) for noun in nouns]

    def size_in_words(self, *, brief: bool = False) -> str:
        """`brief` leaves out a single period that does not matter."""
        nouns = [noun for noun in self.axes if noun != "period" or not (brief and self.is_static)]
        return ", ".join(counted(len(self.axes[noun]), noun) for noun in nouns)

    @property
    def is_static(self) -> bool:
        """Whether there is one period in which nothing can be spent, so only handling matters."""
        return len(self.periods) == 1 and (self.initial_layout is None or not self.most_spend())

    def title_of(self, t: int) -> str:
        """A heading for a period's layout."""
        return "The plan" if self.is_static else period_title(self.periods[t])

    def spend(self, plan: Plan) -> Numbers:
        return self.period_costs(plan)[1]

    def charged(self, spend: Numbers) -> Numbers:
        """What counts against each period's limit."""
        return spend.cumsum(axis=-1) if self.carry_over else spend

    def spend_between(self, plan: Plan, gaps: NDArray[np.bool_]) -> Numbers:
        """Of a plan that leaves some places open. A move to or from one counts as free."""
        t, i = np.nonzero(self.moved(plan) & ~gaps & ~np.vstack([gaps[:1], gaps[:-1]]))
        spent = np.zeros(len(plan), np.int64 if self.integer else np.float64)
        np.add.at(spent, t, self.move_costs(t, i, self.layouts_before(plan)[t, i], plan[t, i]))
        return spent

    def discounted(self, by_period: Numbers) -> Numbers:
        """Integers stay exact where there is no discounting."""
        return by_period * self.weight if self.discount_rate else by_period

    def as_plan(self, plan: Any, name: str = "plan") -> Plan:
        """From a plan as dflpb stores it. What users give goes through `_plans.as_plan`."""
        try:
            layouts = list(plan)
        except TypeError:
            message = f"{name} must hold a layout for each period, not {plan!r:.60}"
            raise InputError(message) from None
        if len(layouts) != (count := len(self.periods)):
            raise InputError(f"{name} needs {count} layouts, one a period, not {len(layouts)}")
        names = (f"{name}, period {period!r}," for period in self.periods)
        return np.array(list(map(self.as_layout, names, layouts)))

    def can_stand_still(self) -> bool:
        """Whether one layout may serve in all periods."""
        return True

    def adapted_today(self, plan: Plan) -> Adapted | None:
        """None if today's layout needs no adapting. `plan` says where to put what is new."""
        return None

    def place_columns(self, plan: Plan) -> tuple[list[str], list[list[Any]]]:
        """Headings, and a row of cells for each period and department."""
        return ["Location"], [[name] for layout in plan for name in self.place_names(layout)]

    def warn_if_names(self, name: str, plans: Numbers) -> None:  # noqa: B027
        """Warns if the numbers of some plans could also be meant as the names of places."""

    def held(self, layout: Plan) -> Plan:
        """The plan that keeps one layout throughout."""
        return layout[None].repeat(len(self.periods), axis=0)

    def layouts_before(self, plan: Plan) -> Plan:
        """Where the departments stand just before each period."""
        first = plan[0] if self.initial_layout is None else self.initial_layout
        return np.concatenate([first[None], plan[:-1]])

    def moved(self, plan: Plan) -> NDArray[np.bool_]:
        """(T, N): whether a department's place changes in any way at the start of a period."""
        differs = plan != self.layouts_before(plan)
        return np.asarray(differs if plan.ndim == 2 else differs.any(axis=2))

    def handling_table(self, t: int, layout: Plan) -> Numbers:
        """(N, N): the undiscounted cost of carrying from each department to each."""
        assert self.flow is not None
        return np.asarray(self.flow[t] * self.distances(layout))

    def least_spend(self) -> Numbers:
        """(T,): what the moves that the rules force spend at the least."""
        plan = self.least_spend_plan()
        return np.zeros(len(self.periods)) if plan is None else self.spend(plan)

    def plain_places(self, places: Plan) -> list[Any]:
        """Some places as `as_layout` takes them back."""
        return self.place_names(places)

    @abstractmethod
    def as_layout(self, name: str, given: object) -> Plan:
        """One period of a plan, from a user's input. An InputError begins with `name`."""

    @abstractmethod
    def place_names(self, places: Plan) -> list[str]:
        """What people call each of some places, such as those of a layout."""

    @abstractmethod
    def distances(self, layout: Plan) -> Numbers | None:
        """(N, N), between the departments. None if costs do not come from distances."""

    @abstractmethod
    def move_costs(self, t: Numbers, i: Numbers, origin: Plan, destination: Plan) -> Numbers:
        """What each of some moves spends. The arguments have an entry for each move."""

    @abstractmethod
    def most_spend(self) -> float:
        """No plan spends more in all."""

    @abstractmethod
    def least_spend_plan(self) -> Plan | None:
        """A feasible plan that spends as little as any; None if it takes a search to find one.

        Raises InfeasibleError where it is proven that there is none.
        """
