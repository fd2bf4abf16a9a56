"""The best cost at each total budget, from nothing to enough."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate, compress
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dflpb._analysis.results import Frontier, FrontierPoint
from dflpb._analysis.study import Study
from dflpb._base.errors import InfeasibleError, InputError, NoPlanError
from dflpb._base.text import amount
from dflpb._base.types import Numbers, Plan
from dflpb._base.validation import as_count, as_numbers, check_values
from dflpb._model.arithmetic import is_cheaper
from dflpb._model.kinds import AnyProblem, model_of, require_problem

MOST_POINTS = 10_000
STEP = 1e-9  # "just below" a budget, relatively; well outside the model's rounding tolerance


def frontier(
    problem: AnyProblem,
    method: str = "auto",
    *,
    points: int | Literal["all"] = 10,
    budgets: ArrayLike | None = None,
    shares: ArrayLike | None = None,
    **settings: Any,
) -> Frontier:
    """Finds the best plan at each of several total budgets.

    Args:
        problem: What to solve.
        method: As for `solve`.
        points: How many totals, evenly spaced from the least that any plan needs to the least
            beyond which nothing is gained. "all" finds every total at which the cost drops.
        budgets: The totals, in place of `points`. One at which no plan is found gets no point.
        shares: How a total is divided among the periods: T numbers, in any unit. By default as
            the problem's own budget is; without one, all of it is available from the start, or
            without carry-over, equal parts go to the periods in which moves are possible.
        **settings: `time_limit` (for the whole frontier), `iterations`, `seed`, `threads`,
            `start`, `bound_time`, `client` and the method's options, as for `solve`.

    Raises:
        Interrupted: On Ctrl-C. Its `result` is the Frontier of the plans found so far.
    """
    require_problem(problem, "frontier")
    count = None if isinstance(points, str) and points == "all" else _point_count(points)
    family = _Budgets(problem, shares)
    totals = None if budgets is None else _given_totals(budgets, family)
    if totals is None and count is None and family.is_continuous:
        raise InputError(
            "with a moving cost per distance, every total is a step of its own; "
            "give a number of points, or the budgets"
        )
    study = Study(problem, method, settings)

    def enough() -> float:
        return _steps(study, family)[-1]

    def chosen_totals() -> list[float]:
        if totals is not None:
            return totals
        steps = _steps(study, family)
        if count is None:
            return steps
        return _spaced(steps[0], steps[-1], count, model_of(problem).integer)

    def work() -> None:
        nonlocal totals
        later = len(totals or ()) or count or 20
        if family.thrifty is None:
            study.solve([family.without_flows()], later=2 + later)
        study.solve([family.unlimited, problem], later=later)
        if totals is None and count is None:
            _descend(study, family, enough())
        else:
            totals, top = chosen_totals(), enough()
            study.solve([family.at(total) for total in totals if total < top])

    def conclude() -> Frontier:
        reached = [total for total in chosen_totals() if study.found_plan(family.at(total))]
        if not reached:
            least = amount(_steps(study, family)[0])
            raise NoPlanError(f"no plan was found within these budgets; one was with {least}")
        found = _points(study, family, reached)
        return Frontier(
            points=found,
            shares=tuple(map(float, family.shares)),
            enough=enough(),
            result=study.result(problem) if study.found_plan(problem) else found[0].result,
            complete=study.complete,
            runtime=study.elapsed(),
        )

    return study.conduct(work, conclude)


class _Budgets:
    """The problem at any total budget, divided by fixed shares."""

    def __init__(self, problem: AnyProblem, shares: ArrayLike | None) -> None:
        self.problem = problem
        self.variants: dict[float, AnyProblem] = {}
        free = problem if problem.budget is None else problem.replace(budget=None)
        self.thrifty = model_of(free).least_spend_plan()
        forced = model_of(free).least_spend()
        parts = _default_shares(problem, forced) if shares is None else _shares(problem, shares)
        self.shares = [part / sum(parts) for part in parts]
        self.caps = _caps(problem, self.shares)
        for period, spend, cap in zip(problem.periods, forced.tolist(), self.caps, strict=True):
            if spend and not cap:
                raise InfeasibleError(
                    f"no feasible plan at any budget: {model_of(problem).placement_rules} force "
                    f"moves that cost {spend} in period {period!r}, and shares gives it nothing"
                )
        self.least = self._total_for(forced)  # no plan needs less
        rate = problem.shift_cost_per_distance
        self.is_continuous = model_of(problem).is_continuous and rate is not None
        if all(self.caps[problem.initial_layout is None :]):
            self.unlimited = free
        else:
            ample = 2 * model_of(problem).most_spend()
            self.unlimited = problem.replace(budget=[ample if cap else 0 for cap in self.caps])

    def at(self, total: float) -> AnyProblem:
        if total not in self.variants:
            budget = [_number(Fraction(total) * share) for share in self.shares]
            self.variants[total] = self.problem.replace(budget=budget)
        return self.variants[total]

    def without_flows(self) -> AnyProblem:
        """The variant whose best plan spends least, for where that takes a search."""
        return self.unlimited.replace(flow=0 * model_of(self.problem).demand())

    def needed(self, plan: Plan) -> float:
        """The least total that the plan fits; infinite if it spends where there is no share."""
        return self._total_for(model_of(self.problem).spend(plan))

    def _total_for(self, spend: Numbers) -> float:
        spends: Iterable[Fraction] = map(Fraction, spend.tolist())
        pairs = zip(
            accumulate(spends) if self.problem.carry_over else spends, self.caps, strict=True
        )
        least = max((spent / cap if cap else math.inf for spent, cap in pairs if spent), default=0)
        return math.inf if least == math.inf else _number(Fraction(least))


def _number(value: Fraction) -> float:
    """An int if it is one, else the nearest float that is no smaller."""
    if value.denominator == 1 and value < 2**62:
        return int(value)
    return float(value) if float(value) >= value else math.nextafter(float(value), math.inf)


def _caps(problem: AnyProblem, shares: list[Fraction]) -> list[Fraction]:
    return list(accumulate(shares)) if problem.carry_over else shares


def _default_shares(problem: AnyProblem, forced: Numbers) -> list[Fraction]:
    budget, count = problem.budget, problem.n_periods
    if budget is not None and budget.any():
        own = list(map(Fraction, budget.tolist()))
        if all(compress(_caps(problem, own), forced)):
            return own
    if problem.carry_over or count == 1:
        return [Fraction(t == 0) for t in range(count)]
    return [Fraction(t > 0 or problem.initial_layout is not None) for t in range(count)]


def _shares(problem: AnyProblem, given: ArrayLike) -> list[Fraction]:
    shares = np.atleast_1d(as_numbers("shares", given))
    if shares.shape != (problem.n_periods,):
        raise InputError(
            f"shares needs {problem.n_periods} numbers, one a period, not {shares.size}"
        )
    check_values("shares", shares, [("period", problem.periods)], negative=False)
    if not shares.any():
        raise InputError("shares are all 0; at least one period must get a part of the budget")
    return list(map(Fraction, shares.tolist()))


def _point_count(points: object) -> int:
    if isinstance(points, str):
        raise InputError(f"points must be a whole number or 'all', not {points!r:.60}")
    return as_count("points", points, 2, MOST_POINTS)


def _given_totals(budgets: ArrayLike, family: _Budgets) -> list[float]:
    totals = np.atleast_1d(as_numbers("budgets", budgets))
    if totals.ndim != 1 or not 0 < totals.size <= MOST_POINTS:
        raise InputError(f"budgets must be a list of 1 to {MOST_POINTS} totals")
    for total in totals.tolist():
        if not 0 <= total < 1e290:
            raise InputError(f"budgets holds {total}; each must be a finite number, at least 0")
        if total < family.least:
            raise InfeasibleError(
                f"no feasible plan at a total budget of {total}: the moves that "
                f"{model_of(family.problem).placement_rules} force need {family.least}"
            )
    return sorted({_number(Fraction(total)) for total in totals.tolist()})


def _spaced(least: float, enough: float, count: int, whole: bool) -> list[float]:
    inner = [least + (enough - least) * k / (count - 1) for k in range(1, count - 1)]
    if whole:
        inner = [math.ceil(total) for total in inner]
    return sorted({least, enough, *(total for total in inner if least < total < enough)})


def _descend(study: Study, family: _Budgets, total: float) -> None:
    """Solves just below what the last plan needs, again and again, which passes over no step."""
    while study.complete and total * (1 - STEP) > family.least:
        below = total * (1 - STEP)
        study.solve([family.at(below)], later=10)
        if not study.found_plan(family.at(below)):
            return
        total = min(below, family.needed(study.result(family.at(below)).plan))
    if total > family.least:
        study.solve([family.at(family.least)])


def _steps(study: Study, family: _Budgets) -> list[float]:
    """The totals at which a known plan becomes the cheapest."""
    totals: list[float] = []
    least = math.inf
    cost = model_of(family.problem).cost
    plans = study.plans if family.thrifty is None else [family.thrifty, *study.plans]
    plans = plans or [study.result(family.unlimited).plan]  # which says why there is none
    for total, value in sorted((family.needed(plan), cost(plan)) for plan in plans):
        if total < math.inf and (not totals or is_cheaper(value, least)):
            totals.append(total)
            least = value
    return sorted(set(totals))


def _points(study: Study, family: _Budgets, totals: list[float]) -> tuple[FrontierPoint, ...]:
    top = study.result(family.unlimited)
    # A bound holds for every smaller budget too.
    bounds = [(total, study.bound(variant)) for total, variant in family.variants.items()]
    results, previous = [], None
    for total in totals:
        bound = max([top.lower_bound, *(bound for at, bound in bounds if at >= total)])
        results.append(study.result(family.at(total), previous, bound))
        previous = results[-1].plan
    ahead = [(total, result.cost) for total, result in zip(totals, results, strict=True)][1:]
    ahead.append((_steps(study, family)[-1], top.cost))
    return tuple(
        FrontierPoint(
            budget=total,
            needed=min(total, family.needed(result.plan)),
            marginal=max(0.0, (result.cost - cost) / (then - total)) if then > total else 0.0,
            result=result,
        )
        for total, result, (then, cost) in zip(totals, results, ahead, strict=True)
    )
