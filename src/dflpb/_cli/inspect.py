"""dflpb inspect: shows what was read from a problem's files."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np

from dflpb._base.errors import InfeasibleError
from dflpb._base.names import listed
from dflpb._base.text import amount, counted, spans
from dflpb._base.types import Numbers
from dflpb._cli import console
from dflpb._cli.inputs import add_problem_arguments, given_options
from dflpb._io.formats.json_format import FORMAT, plain
from dflpb._model.kinds import AnyProblem, model_of
from dflpb.inputs import Inspection, inspect

_MOST_LINES = 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, for programs")


def run(args: argparse.Namespace) -> int:
    found = inspect(args.file, **given_options(args))
    summary = _summary(found)
    if args.json:
        console.print_json(plain(summary))
    else:
        _show(found, summary)
    return 0


def _sums(flow: Numbers, axis: tuple[int, ...] | None) -> Any:
    exact = np.abs(flow, dtype=float).sum() < 2**62
    return flow.sum(axis=axis, dtype=None if exact else float).tolist()


def _summary(found: Inspection) -> dict[str, Any]:
    problem, flow = found.problem, found.flow
    summary: dict[str, Any] = {
        "format": FORMAT,
        "name": problem and problem.name,
        "departments": found.departments,
        "locations": found.locations,
        "periods": found.periods,
        "total_flow": None if flow is None else _sums(flow, None),
        "flow_by_period": None if flow is None else _sums(flow, (1, 2)),
        "tables": found.tables,
        "passed_over": found.passed_over,
        "notes": found.notes,
        "warnings": list(found.warnings),
    }
    if problem is None:
        return summary
    try:
        model_of(problem).least_spend_plan()
    except InfeasibleError as error:
        summary["warnings"].append(str(error))
    model, today = model_of(problem), problem.initial_layout
    places = None if today is None else model.plain_places(today)
    return summary | {
        "budget": problem.budget,
        "carry_over": problem.carry_over,
        "discount_rate": problem.discount_rate,
        **model.rules(),
        "initial_layout": places and dict(zip(problem.departments, places, strict=True)),
    }


def _show(found: Inspection, summary: dict[str, Any]) -> None:
    problem = found.problem
    sizes = {"department": found.departments, "location": found.locations, "period": found.periods}
    title = ", ".join(counted(len(names), word) for word, names in sizes.items() if names)
    console.say(f"{summary['name']}: {title}" if summary["name"] else title, "bold")
    if found.flow is not None:
        console.say(f"Total flow: {summary['total_flow']:.12g}")
    if found.periods:
        console.heading("Periods")
        flows, budget = summary["flow_by_period"], summary.get("budget")
        _columns({"Period": found.periods, "Flow": flows, "Budget": budget})
    if problem is not None:
        carried = "carries over" if problem.carry_over else "does not carry over"
        console.say("  No budget." if problem.budget is None else f"  Unspent budget {carried}.")
        if problem.discount_rate:
            console.say(f"  Costs are discounted by {100 * problem.discount_rate:.6g}% a period.")
    if found.departments:
        console.heading("Departments")
        columns: dict[str, Any] = {"Department": found.departments}
        if found.flow is not None:
            columns |= {"Sends": _sums(found.flow, (0, 2)), "Receives": _sums(found.flow, (0, 1))}
        _columns(columns | (_rules(problem) if problem else {}))
    if found.locations:
        console.heading("Locations")
        console.say("  " + listed(found.locations, 40, quoted=False))
    if found.distance is not None and len(found.distance) > 1:
        apart = found.distance[~np.eye(len(found.distance), dtype=bool)]
        low, high = (amount(value.item()) for value in (apart.min(), apart.max()))
        both = np.array_equal(found.distance, found.distance.T)
        console.say(
            f"  Distances from {low} to {high}, {'' if both else 'not '}the same both ways."
        )
    if problem is not None and (lines := model_of(problem).floor_in_words()):
        console.heading("Floor")
        for line in lines:
            console.say(f"  {line}")
    _show_reading(found, summary["warnings"])


def _show_reading(found: Inspection, warnings: list[str]) -> None:
    tables = [
        f"{table['place']}: {table['holds']}; "
        + listed((f"{c}: {role}" for c, role in table["columns"].items()), 12, quoted=False)
        for table in found.tables
    ]
    passed = [f"{cells['place']}: {cells['what']}" for cells in found.passed_over]
    if len(passed) > _MOST_LINES:
        passed[_MOST_LINES:] = [f"and {len(passed) - _MOST_LINES} more, which --json shows"]
    for heading, lines in (
        ("Tables", tables),
        ("Passed over", passed),
        ("How it was read", found.notes),
        ("Warnings", warnings),
    ):
        if lines:
            console.heading(heading)
        for line in lines:
            console.say(f"  {line}", "yellow" if heading == "Warnings" else "")


def _rules(problem: AnyProblem) -> dict[str, Any]:
    shift, rate = problem.shift_cost, problem.shift_cost_per_distance
    costs = ["by move"] * problem.n_departments if shift is None else spans(shift)
    return {
        "Shift cost": costs if shift is None or shift.any() else None,
        "Per distance": None if rate is None else spans(rate),
        **model_of(problem).rules_by_department(),
    }


def _columns(columns: dict[str, Any]) -> None:
    shown = {heading: values for heading, values in columns.items() if values is not None}
    texts = ("Period", "Department", "Today", "Pinned to", "Barred from", "Zone")
    align = "".join("l" if heading in texts else "r" for heading in shown)
    console.table(list(shown), zip(*shown.values(), strict=True), align=align)
