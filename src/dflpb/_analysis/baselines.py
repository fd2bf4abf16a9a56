"""What a plan is worth: its cost beside never moving, and beside keeping today's layout."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from dflpb._base.errors import InputError, NoPlanError
from dflpb._base.types import Numbers, Plan
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.model import HANDLING, MOVING, Adapted
from dflpb._model.result import Result
from dflpb._solve.entry import solve
from dflpb._solve.kinds import solver_for

BASELINE_SECONDS = 1.0
_LEAST_SECONDS = 0.05  # for finding room for what arrives, without which there is no figure


@dataclass(frozen=True, eq=False)
class Baseline:
    """One layout, held in every period.

    Attributes:
        layout: Each department's place.
        cost: Its discounted total.
        saving: How much less the result costs; negative if it costs more.
        feasible: Whether it keeps the rules. Today's layout may break them.
        proven: For never moving, whether no other single layout can cost less.
        adapted: For today's layout, whether it is costed with the moves that changing areas force.
    """

    layout: Plan
    cost: float
    saving: float
    feasible: bool
    proven: bool = False
    adapted: bool = False

    def flaw(self, rules: str) -> str:
        """Why it is not feasible, to follow its name as the subject."""
        return f"could not be made to keep {rules}" if self.adapted else f"breaks {rules}"

    @property
    def share(self) -> float | None:
        """The saving as a fraction of this cost; None if that is zero."""
        return self.saving / abs(self.cost) if self.cost else None


@dataclass(frozen=True, eq=False)
class Baselines:
    """The alternatives to a plan.

    Attributes:
        never_moving: The best single layout found. With an initial layout, its cost includes
            the moves that reach it, which fit the first period's budget. None where areas change.
        today: The initial layout, if there is one.
        cumulative_saving: (T,), the discounted saving over today's layout up to each period.
        payback: The name of the period from which that stays at or above zero. None if the plan
            spends no more than it must, or never pays back.
    """

    never_moving: Baseline | None
    today: Baseline | None = None
    cumulative_saving: Numbers | None = None
    payback: str | None = None


# So that the terminal, the workbook and the report of one result show the same figures.
_known: WeakKeyDictionary[Result, Baselines] = WeakKeyDictionary()


def baselines(result: Result, seconds: float = BASELINE_SECONDS) -> Baselines:
    """Searches for at most `seconds`, the first time that it is asked about a result."""
    if result not in _known:
        can_stay = model_of(result.problem).can_stand_still()
        single = _never_moving(result, seconds) if can_stay else None
        _known[result] = Baselines(single, *_against_today(result, seconds))
    return _known[result]


def share_baselines(result: Result, other: Result) -> None:
    """Saves searching again, if the other has the same plan."""
    if result in _known and np.array_equal(result.plan, other.plan):
        _known[other] = _known[result]


def _baseline(result: Result, layout: Plan, proven: bool = False) -> Baseline:
    model = model_of(result.problem)
    cost = model.cost(plan := model.held(layout))
    return Baseline(layout, cost, cost - result.cost, model.is_feasible(plan), proven)


def _never_moving(result: Result, seconds: float) -> Baseline:
    problem = result.problem
    thrifty = model_of(problem).least_spend_plan()
    layouts = [*np.unique(result.plan, axis=0), *([] if thrifty is None else thrifty[:1])]
    known = [_baseline(result, layout) for layout in layouts]
    best = min(known, key=lambda one: (not one.feasible, one.cost))
    if best.feasible and best.saving <= 0 and result.status == "optimal":
        return _baseline(result, best.layout, proven=True)
    # With one period the result is itself a single layout, and a rival search would only confuse.
    if seconds <= 0 or problem.n_periods == 1 or not best.feasible:
        return best
    found = _brief_search(summed(problem), best.layout[None], seconds, result.settings)
    rival = _baseline(result, found.plan[0], found.status == "optimal")
    return rival if rival.feasible and rival.cost <= best.cost else best


def _brief_search(
    problem: AnyProblem, start: Plan, seconds: float, settings: dict[str, Any]
) -> Result:
    # The method's own amount of work gives the same figure every time. The callback only cuts
    # it short, and comes too seldom to keep a very short limit, and not before there is a plan.
    is_known = model_of(problem).is_feasible(start)
    return solve(
        problem,
        solver_for(problem).quickest(problem),
        start=start if is_known else None,
        time_limit=None if is_known and seconds >= 0.1 else seconds,
        callback=lambda so_far: so_far.runtime >= seconds - 0.05,
        threads=settings.get("threads"),
    )


def summed(problem: AnyProblem) -> AnyProblem:
    """The problem of one period in which a layout costs what holding it throughout does."""
    model = model_of(problem)
    changes: dict[str, Any] = {"periods": None, "discount_rate": 0.0} | model.strictest()
    for key, values in model.arguments().items():
        if key in HANDLING:
            weight = model.discounted(np.ones(len(values), values.dtype))
            changes[key] = np.einsum("t,t...->...", weight, values)[None]
        elif key in (*MOVING, "budget"):
            changes[key] = values[:1]
    return problem.replace(**changes)


def _against_today(
    result: Result, seconds: float
) -> tuple[Baseline | None, Numbers | None, str | None]:
    problem, today = result.problem, result.problem.initial_layout
    if today is None:
        return None, None, None
    model = model_of(problem)
    staying, baseline = model.held(today), _baseline(result, today)
    if adapted := model.adapted_today(result.plan):
        staying = _best_adapted(result, adapted, seconds)
        cost = model.cost(staying)
        feasible = model_of(problem.replace(budget=None)).is_feasible(staying)
        baseline = Baseline(today, cost, cost - result.cost, feasible, adapted=True)
    (kept, forced), (handling, spend) = map(model.period_costs, (staying, result.plan))
    cumulative = np.cumsum(model.discounted(kept + forced - handling - spend))
    payback = None
    if (spend > forced).any() and cumulative[-1] >= 0:
        first_spend = np.flatnonzero(spend > forced)[0]
        payback = problem.periods[max([first_spend, *(np.flatnonzero(cumulative < 0) + 1)])]
    return baseline, cumulative, payback


def _best_adapted(result: Result, adapted: Adapted, seconds: float) -> Plan:
    """The best plan found that leaves everyone in place; else one that ignores the overlaps."""
    try:
        held = result.problem.replace(**adapted.changes)
        start = result.plan if model_of(held).is_feasible(result.plan) else adapted.rough
        return _brief_search(held, start, max(seconds, _LEAST_SECONDS), result.settings).plan
    except (InputError, NoPlanError):  # today's layout breaks a rule, or has no room to grow
        return adapted.rough
