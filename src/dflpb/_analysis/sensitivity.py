"""How the plan and its cost respond to moving costs, handling costs and the discount rate."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dflpb._analysis.ranges import STEP, Curve, curve, range_end
from dflpb._analysis.results import Parameter, Response, Sensitivity, SensitivityPoint
from dflpb._analysis.study import Study, has_plan
from dflpb._base.errors import InputError
from dflpb._base.types import Plan
from dflpb._base.validation import as_numbers
from dflpb._model.arithmetic import is_cheaper
from dflpb._model.kinds import AnyProblem, model_of, require_problem
from dflpb._model.model import HANDLING, MOVING

FACTORS = (0.25, 0.5, 0.8, 1.25, 2, 4)
RATES = (0, 0.05, 0.1, 0.2, 0.5)
MOST_VALUES = 1000
MOST_PASSES = 50  # a search may go on finding slightly better plans


def sensitivity(
    problem: AnyProblem,
    method: str = "auto",
    *,
    moving: ArrayLike = FACTORS,
    handling: ArrayLike = FACTORS,
    discount_rates: ArrayLike = RATES,
    **settings: Any,
) -> Sensitivity:
    """Solves the problem, and again with one parameter changed at a time.

    The range in which the plan stays the best is sought between the least and the greatest value
    of each list, and further solves test its ends. An empty list leaves that parameter out.

    Args:
        problem: What to solve.
        method: As for `solve`.
        moving: Factors on every moving cost. The budget stays, so dearer moves may not fit it.
        handling: Factors on every handling cost.
        discount_rates: Rates to put in place of the problem's.
        **settings: `time_limit` (for the whole analysis), `iterations`, `seed`, `threads`,
            `start`, `bound_time`, `client` and the method's options, as for `solve`.

    Raises:
        Interrupted: On Ctrl-C. Its `result` is the Sensitivity of the values solved so far.
    """
    require_problem(problem, "sensitivity")
    sweeps = [
        _Sweep(problem, "moving", _values("moving", moving, factors=True)),
        _Sweep(problem, "handling", _values("handling", handling, factors=True)),
        _Sweep(problem, "discount_rate", _values("discount_rates", discount_rates, factors=False)),
    ]
    model_of(problem).least_spend_plan()
    study = Study(problem, method, settings)

    def work() -> None:
        variants = [sweep.at(value) for sweep in sweeps for value in sweep.values]
        tests = 4 * sum(len(sweep.values) > 1 for sweep in sweeps)
        study.solve_around(problem, variants, later=tests)
        for _ in range(MOST_PASSES):
            plan = study.result(problem).plan
            probes = [probe for sweep in sweeps for probe in sweep.probes(study.plans, plan)]
            probes = [probe for probe in probes if not study.is_solved(probe) and has_plan(probe)]
            if not probes or not study.complete:
                return
            study.solve(probes, later=max(4, len(probes)))

    def conclude() -> Sensitivity:
        result = study.result(problem)
        return Sensitivity(
            result=result,
            **{sweep.parameter: sweep.response(study, result.plan) for sweep in sweeps},
            complete=study.complete,
            runtime=study.elapsed(),
        )

    return study.conduct(work, conclude)


def _values(name: str, given: ArrayLike, *, factors: bool) -> list[float]:
    values = np.atleast_1d(as_numbers(name, given))
    if values.ndim != 1 or values.size > MOST_VALUES:
        raise InputError(f"{name} must be a list of at most {MOST_VALUES} numbers")
    for value in values.tolist():
        if not (1e-6 if factors else 0) <= value <= 1e6:
            span = "a factor must be from 0.000001" if factors else "a rate must be from 0"
            raise InputError(f"{name} holds {value}; {span} to 1000000")
    return [float(value) for value in values.tolist()]


class _Sweep:
    """The problem at any value of one parameter."""

    def __init__(self, problem: AnyProblem, parameter: Parameter, values: list[float]) -> None:
        self.problem, self.parameter = problem, parameter
        self.base = problem.discount_rate if parameter == "discount_rate" else 1.0
        self.values = sorted({self.base, *values})
        self._variants = {(self.base, self.base): problem}
        self._curves: dict[bytes, Curve] = {}

    def at(self, value: float, charged: float | None = None) -> AnyProblem:
        """With `charged`, moves count against the budget at that factor instead of `value`."""
        problem = self.problem
        if charged is None or self.parameter != "moving" or problem.budget is None:
            charged = value
        if (value, charged) not in self._variants:
            changes: dict[str, Any] = {"discount_rate": value}
            if self.parameter != "discount_rate":
                scaled = MOVING if self.parameter == "moving" else HANDLING
                given = model_of(problem).arguments()
                changes = {key: given[key] * value for key in scaled if key in given}
            if charged != value and problem.budget is not None:
                changes["budget"] = problem.budget * (value / charged)
            self._variants[value, charged] = problem.replace(**changes)
        return self._variants[value, charged]

    def _curve(self, plan: Plan) -> Curve:
        if (key := plan.tobytes()) not in self._curves:
            self._curves[key] = curve(self.problem, self.parameter, plan)
        return self._curves[key]

    def _ends(self, plans: list[Plan], plan: Plan) -> list[Any]:
        rivals = [self._curve(rival) for rival in plans]
        edges = self.values[0], self.values[-1]
        return [range_end(self._curve(plan), rivals, self.base, edge) for edge in edges]

    def probes(self, plans: list[Plan], plan: Plan) -> Iterator[AnyProblem]:
        """Variants whose optima either beat the plan somewhere in its range, or confirm the range.

        Costs are linear in a factor, so a plan that is best at both ends of a stretch is best all
        along it, among the plans that are affordable at its lower end. Stretches are cut where a
        known plan that would be cheaper stops being affordable.
        """
        (low, _), (high, _) = self._ends(plans, plan)
        if low == high:
            return
        if self.parameter != "moving" or self.problem.budget is None:
            yield from (self.at(low), self.at(high))
            if self.parameter == "discount_rate" and self.problem.n_periods > 2:
                yield from (self.at((end + self.base) / 2) for end in (low, high))
            return
        own = self._curve(plan)
        cuts = {
            rival.limit
            for rival in map(self._curve, plans)
            if low < rival.limit < high and (rival.beats(own, low) or rival.beats(own, high))
        }
        for near, far in pairwise(sorted({low, high, *cuts})):
            if near * (1 + STEP) < far:
                yield from (self.at(end, near * (1 + STEP)) for end in (near, far))

    def response(self, study: Study, plan: Plan) -> Response:
        (low, below), (high, above) = self._ends(study.plans, plan)
        is_linear = self.parameter != "discount_rate" or self.problem.n_periods <= 2
        proven = (
            study.complete
            and (is_linear or low == high)
            and all(
                study.is_solved(probe)
                and not is_cheaper(study.bound(probe), model_of(probe).cost(plan))
                for probe in (self.problem, *self.probes(study.plans, plan))
            )
        )
        points = [self._point(study, plan, value) for value in self.values]
        return Response(
            parameter=self.parameter,
            base=self.base,
            low=low,
            high=high,
            below=below,
            above=above,
            proven=proven,
            points=tuple(point for point in points if point is not None),
        )

    def _point(self, study: Study, plan: Plan, value: float) -> SensitivityPoint | None:
        """None for a value that was not solved."""
        variant = self._variants.get((value, value))
        if variant is None:
            return None
        if study.was_fruitless(variant):
            return SensitivityPoint(value=value, plan_cost=None, result=None, same_plan=False)
        if value != self.base and not study.is_solved(variant):
            return None
        result = study.result(variant, favourite=plan)
        return SensitivityPoint(
            value=value,
            plan_cost=model_of(variant).cost(plan) if model_of(variant).is_feasible(plan) else None,
            result=result,
            same_plan=bool((result.plan == plan).all()),
        )
