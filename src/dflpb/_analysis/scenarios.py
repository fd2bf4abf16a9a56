"""One plan for several weighted demand scenarios."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dflpb._analysis.results import Outcome, Uncertainty
from dflpb._analysis.sheets import read_chart, read_scenarios
from dflpb._analysis.study import Study, has_plan
from dflpb._base.errors import InputError
from dflpb._base.frames import by_known_label, depth_of, is_series
from dflpb._base.types import Names, Numbers, Plan
from dflpb._base.validation import as_names, as_numbers, as_real, in_order
from dflpb._model.kinds import AnyProblem, model_of, require_problem

RULE = "Plans are ranked by expected cost: the weighted mean of their costs in the scenarios."


def solve_scenarios(
    problem: AnyProblem,
    scenarios: Mapping[str, Any] | Sequence[Any] | str | os.PathLike[str],
    weights: Mapping[str, float] | Sequence[float] | None = None,
    *,
    method: str = "auto",
    **settings: Any,
) -> Uncertainty:
    """Finds the one plan of least expected cost, and its regret in each scenario.

    Args:
        problem: The floor, moving costs, budget and rules, which all scenarios share.
        scenarios: By name or as a list. Each is the flows, (T, N, N) or (N, N) for all periods;
            or the path of a table of them; or a factor on the problem's flows, one number or one
            a period; or a Problem that differs only in its flows. With general costs, `handling`
            takes the flows' place. Or the path of one spreadsheet of all scenarios.
        weights: How likely each is, in any unit. By default the spreadsheet's, or else equal.
        method: As for `solve`.
        **settings: `time_limit` (for the whole analysis), `iterations`, `seed`, `threads`,
            `start`, `bound_time`, `client` and the method's options, as for `solve`.

    Raises:
        Interrupted: On Ctrl-C. Its `result` is the Uncertainty so far.
    """
    require_problem(problem, "solve_scenarios")
    model_of(problem).least_spend_plan()
    if isinstance(scenarios, str | os.PathLike):
        scenarios, listed = read_scenarios(scenarios, problem)
        weights = listed if weights is None else weights
    cases = {name: _case(problem, name, given) for name, given in _named(scenarios).items()}
    chances = _chances(weights, tuple(cases))
    first, *others = (model_of(case).demand() for case in cases.values())
    # Cost is linear in the flows. Summing differences leaves what all scenarios share exact.
    pairs = zip(chances[1:], others, strict=True)
    mean = with_demand(problem, first + sum(p * (flow - first) for p, flow in pairs))
    cases = {name: mean if case == mean else case for name, case in cases.items()}
    study = Study(problem, method, settings)

    def conclude() -> Uncertainty:
        result = study.result(mean)
        outcomes = tuple(
            outcome(study, result.plan, name, case, chance)
            for (name, case), chance in zip(cases.items(), chances, strict=True)
        )
        costs = [entry.cost for entry in outcomes]
        return Uncertainty(
            kind="scenarios",
            rule=RULE,
            result=result,
            low=min(costs),
            expected=min(max(result.cost, min(costs)), max(costs)),
            high=max(costs),
            outcomes=outcomes,
            complete=study.complete,
            runtime=study.elapsed(),
        )

    return study.conduct(lambda: study.solve_around(mean, list(cases.values())), conclude)


def outcome(study: Study, plan: Plan, name: str, case: AnyProblem, weight: float | None) -> Outcome:
    known = study.is_solved(case) and has_plan(case)
    return Outcome(
        name=name,
        weight=weight,
        cost=model_of(case).cost(plan),
        within_budget=model_of(case).is_feasible(plan),
        best=study.result(case, favourite=plan) if known else None,
    )


def flows_from(given: Any, problem: AnyProblem) -> Any:
    """Reads a path, and puts what has labels in the problem's order."""
    if not isinstance(given, str | os.PathLike):
        period, department = ("period", problem.periods), ("department", problem.departments)
        if depth_of("flow", given) == 1:
            return by_known_label("flow", given, period)
        if problem.flow is None:
            return given
        return by_known_label("flow", given, period, department, department)
    return read_chart(given, problem)


def with_demand(problem: AnyProblem, array: Numbers) -> AnyProblem:
    return problem.replace(**{"handling" if problem.flow is None else "flow": array})


def _named(scenarios: Any) -> dict[str, Any]:
    if isinstance(scenarios, Mapping):
        names, given = list(scenarios), list(scenarios.values())
    elif isinstance(scenarios, list | tuple) or np.ndim(scenarios):
        names, given = None, list(scenarios)
    else:
        raise InputError(f"scenarios must be a dict, a list or a path, not {scenarios!r:.60}")
    if not given:
        raise InputError("scenarios is empty; give at least one")
    return dict(zip(as_names("scenario", names, len(given), "S"), given, strict=True))


def _case(problem: AnyProblem, name: str, given: Any) -> AnyProblem:
    base = model_of(problem).demand()
    try:
        if isinstance(given, AnyProblem):
            _check_only_flows_differ(problem, given)
            given = model_of(given).demand()
        array = as_numbers("flow", flows_from(given, problem))
        if array.shape in ((), base.shape[:1]):
            if not (np.isfinite(array) & (array >= 0)).all():
                raise InputError(f"a factor must be finite and at least 0, not {given!r:.60}")
            array = base * array.astype(np.float64).reshape(-1, *[1] * (base.ndim - 1))
        elif array.shape not in (base.shape, base.shape[1:]):
            raise InputError(
                f"it has the shape {array.shape}, where flows of the shape {base.shape} or "
                f"{base.shape[1:]} are needed, or a factor, or a factor for each period"
            )
        return with_demand(problem, np.broadcast_to(array, base.shape))
    except InputError as error:
        raise InputError(f"scenario {name!r}: {error}") from None


def _check_only_flows_differ(problem: AnyProblem, case: AnyProblem) -> None:
    mine, theirs = model_of(problem).arguments(), model_of(case).arguments()
    for key in sorted((mine.keys() | theirs.keys()) - {"flow", "handling", "name", "coordinates"}):
        if not np.array_equal(mine.get(key), theirs.get(key)):  # type: ignore[arg-type]
            raise InputError(f"its {key} is not the problem's; only the flows may differ")


def _chances(weights: Any, names: Names) -> list[float]:
    if weights is None:
        weights = [1] * len(names)
    if is_series(weights):
        weights = by_known_label("weights", weights, ("scenario", names))
    if isinstance(weights, Mapping):
        weights = in_order("weights", weights, names, "scenario", "weight")
    if as_numbers("weights", weights).shape != (len(names),):
        raise InputError(f"weights needs {len(names)} numbers, one a scenario")
    values = [
        as_real(f"the weight of scenario {name!r}", weight, least=0)
        for name, weight in zip(names, weights, strict=True)
    ]
    if not any(values):
        raise InputError("weights are all 0; at least one scenario must be possible")
    values = [value / max(values) for value in values] if max(values) > 1e300 else values
    return [value / math.fsum(values) for value in values]
