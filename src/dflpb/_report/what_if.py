"""The page's sections on the budget frontier, sensitivity and uncertainty."""

from __future__ import annotations

from typing import Any

import numpy as np

from dflpb._analysis.results import Frontier, Response, Sensitivity, Uncertainty
from dflpb._base.errors import InputError
from dflpb._base.text import amount, percent, period_title
from dflpb._model.result import Result
from dflpb._report.charts import Chart
from dflpb._report.tables import Table

_TITLES = {"moving": "Moving costs", "handling": "Handling costs", "discount_rate": "Discount rate"}
_ENDS = {
    "cheaper plan": "another plan costs less",
    "budget": "the plan breaks the budget",
    "not examined": "nothing was examined",
}


def what_if_sections(
    result: Result, frontier: Any = None, sensitivity: Any = None, uncertainty: Any = None
) -> list[dict[str, Any]]:
    kinds: list[tuple[str, str, Any, type[Any], Any]] = [
        ("frontier", "Budget", frontier, Frontier, _frontier),
        ("sensitivity", "Sensitivity", sensitivity, Sensitivity, _sensitivity),
        ("uncertainty", "Uncertainty", uncertainty, Uncertainty, _uncertainty),
    ]
    sections = []
    for key, link, analysis, kind, describe in kinds:
        if analysis is None:
            continue
        if not isinstance(analysis, kind):
            raise InputError(f"{key} must be a {kind.__name__}, not {type(analysis).__name__}")
        notes = [] if analysis.complete else ["This analysis was stopped early and is partial."]
        if key != "frontier" and not np.array_equal(analysis.result.plan, result.plan):
            notes.append("The plan in this section is the analysis's own, not the one shown above.")
        sections.append({"id": key, "link": link, "notes": notes} | describe(analysis))
    return sections


def basis(result: Result, uncertainty: Uncertainty | None) -> str | None:
    """What the page's figures mean, if they are not those of a single forecast."""
    if uncertainty is None or uncertainty.result is not result:
        return None
    if uncertainty.confidence is None:
        return "Flows and costs on this page are expected values over the scenarios."
    return (
        f"Flows and costs on this page are those at {percent(uncertainty.confidence)} confidence, "
        "not the likely ones."
    )


def staircase(frontier: Frontier) -> tuple[list[float], list[float]]:
    """The corners of cost against budget. A plan counts from the least budget that it fits."""
    first = frontier.points[0]
    budgets, costs = [first.budget], [first.cost]
    for point in frontier.points[1:]:
        drop = max(point.needed, budgets[-1])
        budgets += [drop, drop, point.budget]
        costs += [costs[-1], point.cost, point.cost]
    return budgets, costs


def own_budget(frontier: Frontier) -> float | None:
    """The total of the problem's own budget, if it lies within the frontier's range."""
    budget = frontier.result.problem.budget
    total = None if budget is None else sum(budget.tolist())
    inside = total is not None and frontier.points[0].budget <= total <= frontier.points[-1].budget
    return total if inside else None


def _frontier(frontier: Frontier) -> dict[str, Any]:
    points, own = frontier.points, own_budget(frontier)
    first, last = points[0], points[-1]
    budgets, costs = staircase(frontier)
    chart = Chart("Total budget", budgets, "Total cost", [*costs, frontier.result.cost])
    lead = f"No budget above {amount(first.budget)} was found to lower the cost."
    if last.cost < first.cost:
        lead = (
            f"Raising the budget from {amount(first.budget)} to {amount(last.needed)} lowers the "
            f"total cost by {amount(first.cost - last.cost)}, after paying for the moves."
        )
        if frontier.complete and last.budget >= frontier.enough:
            lead += " No larger budget was found to save more."
    rows = [
        [amount(p.budget), p.cost, first.cost - p.cost, p.result.spend.sum(), p.marginal]
        for p in points
    ]
    head = ["Budget", "Total cost", "Saving", "Spend", "Return"]
    return {
        "lead": lead,
        "chart": chart,
        "line": chart.points(budgets, costs),
        "points": chart.points([p.budget for p in points], [p.cost for p in points]),
        "own": None if own is None else chart.points([own], [frontier.result.cost])[0],
        "table": Table(head, rows),
        "proven": all(point.result.status == "optimal" for point in points),
        "shares": ", ".join(map(percent, frontier.shares)),
    }


def _value(value: float) -> str:
    return f"{100 * value:,.0f}%" if value >= 10 else f"{100 * value:.4g}%"


def _range_in_words(response: Response) -> str:
    best = "optimal" if response.proven else "the best found"
    unit = "a period" if response.parameter == "discount_rate" else "of the given costs"
    span = f"from {_value(response.low)} to {_value(response.high)} {unit}"
    words = f"The plan stays {best} {span}."
    if response.below == response.above == "not examined":
        return f"{words} That is the whole range examined."
    if response.low > 0:
        words += f" Below that, {_ENDS[response.below]}."
    return f"{words} Above that, {_ENDS[response.above]}."


def _response(response: Response) -> dict[str, Any]:
    points, title = response.points, _TITLES[response.parameter]
    kept = [(100 * p.value, p.plan_cost) for p in points if p.plan_cost is not None]
    best = [(100 * p.value, p.result.cost) for p in points if p.result is not None]
    chart = Chart(
        title, [100 * p.value for p in points], "Total cost", [c for _, c in kept + best], "%"
    )
    span = [100 * response.low, 100 * response.high]
    ends = np.clip(span, chart.x.values[0], chart.x.values[-1])
    rows = [
        [
            _value(p.value),
            "Over budget" if p.plan_cost is None else p.plan_cost,
            "None fits" if p.result is None else p.result.cost,
            p.regret,
            None if p.result is None else len(p.result.breakdown.moves),
        ]
        for p in points
    ]
    return {
        "title": title,
        "lead": _range_in_words(response),
        "chart": chart,
        "band": chart.x.at(ends).tolist(),
        "kept": chart.points([x for x, _ in kept], [y for _, y in kept]),
        "best": chart.points([x for x, _ in best], [y for _, y in best]),
        "table": Table([title, "This plan", "Best plan", "Loss by keeping", "Moves in best"], rows),
        "marked": [k for k, point in enumerate(points) if point.value == response.base],
    }


def _sensitivity(sensitivity: Sensitivity) -> dict[str, Any]:
    return {"responses": [_response(response) for response in sensitivity.responses]}


def _uncertainty(found: Uncertainty) -> dict[str, Any]:
    weighted = found.kind == "scenarios"
    rows = [
        [
            outcome.name if weighted else outcome.name.capitalize(),
            *([] if outcome.weight is None else [percent(outcome.weight)]),
            outcome.cost,
            "None fits" if outcome.best is None else outcome.best.cost,
            outcome.regret if outcome.within_budget else "Over budget",
        ]
        for outcome in found.outcomes
    ]
    first = ["Scenario", "Weight"] if weighted else ["If all figures are"]
    lead = (
        f"The plan's cost lies between {amount(found.low)} and {amount(found.high)}, "
        f"and is expected to be {amount(found.expected)}."
    )
    spend = None
    if found.spend is not None and found.result.problem.budget is not None:
        problem = found.result.problem
        titles = map(period_title, problem.periods)
        columns = [*found.spend.tolist(), found.result.problem.budget.tolist()]
        head = ["Period", "Low spend", "Likely spend", "High spend", "Allocation"]
        spend = Table(head, [list(row) for row in zip(titles, *columns, strict=True)])
        if found.confidence is not None and found.budget_confidence is not None:
            lead += (
                f" It keeps to the budget with a confidence of {percent(found.budget_confidence)};"
                f" {percent(found.confidence)} was asked for."
            )
    longest = max(abs(outcome.cost) for outcome in found.outcomes) or 1
    bars = [
        (row[0], o.cost, 100 * abs(o.cost) / longest, 100 * abs(o.regret or 0) / longest)
        for row, o in zip(rows, found.outcomes, strict=True)
    ]
    return {
        "lead": lead,
        "rule": found.rule,
        "bars": bars,
        "table": Table([*first, "This plan", "Best with foresight", "Regret"], rows),
        "spend": spend,
    }
