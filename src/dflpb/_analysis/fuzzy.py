"""Triangular fuzzy flows and moving costs, with the budget held at a level of confidence.

Confidence is credibility: the mean of an event's possibility and its necessity. The value that a
triangular number stays within at a given credibility is linear in its three corners, and a plan's
cost and spends are sums of such numbers. So one crisp problem ranks all plans exactly.
"""

from __future__ import annotations

import os
from typing import Any, NamedTuple

import numpy as np

from dflpb._analysis.results import Uncertainty
from dflpb._analysis.scenarios import flows_from, outcome
from dflpb._analysis.sheets import read_ranges
from dflpb._analysis.study import Study
from dflpb._base.errors import InfeasibleError, InputError
from dflpb._base.frames import by_known_label
from dflpb._base.types import Numbers, Plan
from dflpb._base.validation import Axis, as_numbers, as_real, check_values, refuse_where
from dflpb._model.kinds import AnyProblem, model_of, require_problem
from dflpb._model.model import NOUNS
from dflpb._model.problem import Problem

CORNERS = ("low", "likely", "high")


class Triangle(NamedTuple):
    low: Numbers
    likely: Numbers
    high: Numbers

    def at(self, confidence: float) -> Numbers:
        """The least value that is not exceeded, with this credibility."""
        if confidence in (0, 0.5, 1):
            return self[int(2 * confidence)]
        end = self.high if confidence > 0.5 else self.low
        return np.asarray(self.likely + abs(2 * confidence - 1) * (end - self.likely))


def solve_fuzzy(
    problem: AnyProblem,
    ranges: str | os.PathLike[str] | None = None,
    *,
    flow: Any = None,
    shift_cost: Any = None,
    confidence: float = 0.9,
    method: str = "auto",
    **settings: Any,
) -> Uncertainty:
    """Finds the plan of least cost at a level of confidence that keeps to the budget at that level.

    Args:
        problem: It holds the most likely values.
        ranges: The path of a spreadsheet of low and high flows and moving costs.
        flow: A spread, such as 0.2 for 20% either way; or (low, high), or (low, likely, high),
            each an array or the path of a table. With general costs it stands for `handling`.
        shift_cost: Likewise, with arrays only. A spread covers `shift_cost_per_distance` too.
        confidence: From 0 to 1. At 0.5 the likely values count, at 1 the high ones.
        method: As for `solve`.
        **settings: `time_limit` (for the whole analysis), `iterations`, `seed`, `threads`,
            `start`, `bound_time`, `client` and the method's options, as for `solve`.

    Raises:
        Interrupted: On Ctrl-C. Its `result` is the Uncertainty so far.
    """
    require_problem(problem, "solve_fuzzy")
    confidence = as_real("confidence", confidence)
    if not 0 <= confidence <= 1:
        raise InputError(f"confidence must be from 0 to 1, such as 0.9, not {confidence:g}")
    if ranges is not None:
        flow, shift_cost = _from_file(ranges, problem, flow, shift_cost)
    if isinstance(flow, tuple | list):
        flow = [flows_from(corner, problem) for corner in flow]
    triangles = _triangles(problem, flow, shift_cost)
    variants: list[AnyProblem] = []
    for level in (confidence, 0, 0.5, 1):
        variant = _crisp(problem, triangles, level)
        variants.append(next((known for known in variants if known == variant), variant))
    ranked, *cases = variants
    try:
        model_of(ranked).least_spend_plan()
    except InfeasibleError as error:
        raise InfeasibleError(f"{error}, at a confidence of {confidence:g}") from None
    study = Study(problem, method, settings)

    def conclude() -> Uncertainty:
        result = study.result(ranked)
        outcomes = tuple(
            outcome(study, result.plan, name, case, None)
            for name, case in zip(CORNERS, cases, strict=True)
        )
        low, likely, high = (entry.cost for entry in outcomes)
        return Uncertainty(
            kind="fuzzy",
            rule=(
                f"Plans are ranked by the cost that they stay within at {100 * confidence:g}% "
                "confidence, among those that keep to the budget at that confidence."
            ),
            result=result,
            low=low,
            expected=likely if low == high else (low + 2 * likely + high) / 4,
            high=high,
            outcomes=outcomes,
            confidence=confidence,
            budget_confidence=max(confidence, _budget_confidence(cases, result.plan)),
            spend=np.array([model_of(case).spend(result.plan) for case in cases]),
            complete=study.complete,
            runtime=study.elapsed(),
        )

    return study.conduct(lambda: study.solve_around(ranked, cases), conclude)


def _from_file(path: Any, problem: AnyProblem, flow: Any, shift_cost: Any) -> tuple[Any, Any]:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"ranges must be a path, not {path!r:.60}; pass numbers as flow=")
    listed = read_ranges(path, problem)
    for name, given, read in zip(
        ("flows", "moving costs"), (flow, shift_cost), listed, strict=True
    ):
        if given is not None and read is not None:
            raise InputError(f"{os.fspath(path)} has ranges for {name}; do not give them twice")
    return listed[0] or flow, listed[1] or shift_cost


def _triangles(problem: AnyProblem, flow: Any, shift_cost: Any) -> dict[str, Triangle]:
    """By the name of Problem's argument."""
    handling = "handling" if problem.flow is None else "flow"
    moving = "rearrangement" if problem.shift_cost is None else "shift_cost"
    axes = [model_of(problem).axes_of(*NOUNS[key]) for key in (handling, moving)]
    triangles = {
        handling: _triangle("flow", flow, model_of(problem).demand(), axes[0]),
        moving: _triangle("shift_cost", shift_cost, getattr(problem, moving), axes[1]),
    }
    check_values("the low shift_cost", triangles[moving].low, axes[1], negative=False)
    rate = problem.shift_cost_per_distance
    if rate is not None and not isinstance(shift_cost, tuple | list):
        triangles["shift_cost_per_distance"] = _triangle("shift_cost", shift_cost, rate, axes[1])
    return triangles


def _triangle(name: str, given: Any, likely: Numbers, axes: list[Axis]) -> Triangle:
    if given is None:
        return Triangle(likely, likely, likely)
    if not isinstance(given, tuple | list):
        if np.ndim(given):
            raise InputError(f"{name} must be a spread, or a tuple (low, high), not one array")
        spread = as_real(f"the spread of {name}", given, least=0)
        if spread > 1:
            raise InputError(f"the spread of {name} must be at most 1 (100%), not {spread:g}")
        width = np.abs(likely) * spread if spread else 0
        return Triangle(likely - width, likely, likely + width)
    if len(given) not in (2, 3):
        raise InputError(f"{name} must be a spread, (low, high) or (low, likely, high)")
    corners = []
    for corner, values in zip(
        CORNERS, given if given[2:] else (given[0], likely, given[1]), strict=True
    ):
        label = f"the {corner} {name}"
        array = as_numbers(label, by_known_label(label, values, *axes))
        if array.shape not in ((), likely.shape, likely.shape[1:]):
            shapes = f"{likely.shape[1:]} or {likely.shape}"
            raise InputError(f"{label} has the shape {array.shape}, where {shapes} is needed")
        corners.append(np.broadcast_to(array, likely.shape))
        check_values(label, corners[-1], axes, negative=True)
    low, likely, high = corners
    refuse_where(low > likely, f"the low {name}", low, axes, "it is above the likely value")
    refuse_where(high < likely, f"the high {name}", high, axes, "it is below the likely value")
    return Triangle(low, likely, high)


def _crisp(problem: AnyProblem, triangles: dict[str, Triangle], confidence: float) -> AnyProblem:
    """The problem in which each plan costs and spends what it stays within at this confidence."""
    arrays = {key: triangle.at(confidence) for key, triangle in triangles.items()}
    given = model_of(problem).arguments() | arrays
    distance = given.get("distance")
    if distance is None or (distance >= 0).all():
        return problem.replace(**arrays)
    # Over a negative distance it is the lower flow that costs more.
    mirrored = triangles["flow"].at(1 - confidence)
    if np.array_equal(mirrored, arrays["flow"]):
        return problem.replace(**arrays)
    flows, distance = (arrays["flow"], mirrored), distance[:, None, :].astype(np.float64)
    costs = [flow[:, :, None, :, None] * distance for flow in flows]
    del given["flow"], given["distance"]
    moving = given.pop("shift_cost" if "shift_cost" in given else "rearrangement")
    return Problem.from_costs(np.where(distance >= 0, *costs), moving, **given)


def _budget_confidence(cases: list[AnyProblem], plan: Plan) -> float:
    """The greatest confidence at which the plan keeps to the budget."""
    if model_of(cases[2]).is_feasible(plan):
        return 1.0
    problem = cases[0]
    assert problem.budget is not None
    rows = np.array([*(model_of(case).spend(plan) for case in cases), problem.budget], float)
    levels = [1.0]
    for low, likely, high, cap in model_of(problem).charged(rows).T.tolist():
        if likely <= cap * (1 + 1e-12) < high:
            levels.append(0.5 + max(0, cap - likely) / (high - likely) / 2)
        elif cap < likely and cap * (1 + 1e-12) < high:
            levels.append((cap - low) / (likely - low) / 2 if cap > low else 0.0)
    return min(levels)
