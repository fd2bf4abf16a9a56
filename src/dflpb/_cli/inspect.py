"""dflpb inspect: shows what was read from a problem's files."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np

from dflpb._base.errors import InfeasibleError
from dflpb._base.names import listed
from dflpb._base.text import amount, counted, percent
from dflpb._base.types import Numbers
from dflpb._cli import console
from dflpb._cli.inputs import add_problem_arguments, given_options
from dflpb._io.formats.json_format import FORMAT, plain
from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.problem import Problem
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
    today = None
    if problem.initial_layout is not None:
        places = (
            model_of(problem).plain_places(problem.initial_layout)
            if isinstance(problem, AreaProblem)
            else model_of(problem).place_names(problem.initial_layout)
        )
        today = dict(zip(problem.departments, places, strict=True))
    return summary | {
        "budget": problem.budget,
        "carry_over": problem.carry_over,
        "discount_rate": problem.discount_rate,
        **(_of_areas(problem) if isinstance(problem, AreaProblem) else _of_locations(problem)),
        "initial_layout": today,
    }


def _of_locations(problem: Problem) -> dict[str, Any]:
    pins, barred = {}, {}
    for name, row in zip(
        problem.departments, () if problem.allowed is None else problem.allowed, strict=False
    ):
        if row.sum() == 1:
            pins[name] = problem.locations[row.argmax()]
        elif not row.all():
            barred[name] = [problem.locations[j] for j in np.flatnonzero(~row)]
    return {"pins": pins, "barred": barred}


def _of_areas(problem: AreaProblem) -> dict[str, Any]:
    keys = "floor unit areas sizes rotate max_aspect min_side clearance obstacles pins zones metric"
    total = problem.areas.sum(axis=1).max()
    return {key: getattr(problem, key) for key in keys.split()} | {"total_area": total}


def _show(found: Inspection, summary: dict[str, Any]) -> None:
    problem = found.problem
    sizes = {"department": found.departments, "location": found.locations, "period": found.periods}
    title = ", ".join(counted(len(names), word) for word, names in sizes.items() if names)
    console.say(f"{summary['name']}: {title}" if summary["name"] else title, "bold")
    if found.flow is not None:
        console.say(f"Total flow: {summary['total_flow']:.12g}")
    if found.periods:
        console.heading("Periods")
        _columns(
            {
                "Period": found.periods,
                "Flow": summary["flow_by_period"],
                "Budget": summary.get("budget"),
            }
        )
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
        _columns(columns | (_rules(problem, summary) if problem else {}))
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
    if isinstance(problem, AreaProblem):
        _show_floor(problem, summary["total_area"])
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


def _show_floor(problem: AreaProblem, total: float) -> None:
    (width, height), unit = problem.floor, f" {problem.unit}" if problem.unit else ""
    console.heading("Floor")
    console.say(
        f"  {amount(width)} by {amount(height)}{unit}. The departments need an area of "
        f"{amount(total)}, or {percent(total / (width * height))} of it."
    )
    if problem.clearance:
        console.say(f"  They keep {amount(problem.clearance)}{unit} apart.")
    if len(problem.obstacles):
        places = model_of(problem).place_names(problem.obstacles)
        console.say(f"  {counted(len(places), 'obstacle')}: {listed(places, 6, quoted=False)}")


def _ranges(values: Numbers | None) -> list[str] | None:
    """Each department's value, or its least and greatest over the periods."""
    if values is None:
        return None
    pairs = zip(values.min(axis=0).tolist(), values.max(axis=0).tolist(), strict=True)
    return [" to ".join(map(amount, sorted({*pair}))) for pair in pairs]


def _area_rules(problem: AreaProblem) -> dict[str, Any]:
    model = model_of(problem)

    def rectangles(rows: Numbers | None) -> list[str | None] | None:
        if rows is None or not rows.any():
            return None
        return [model.place_name(row) if row.any() else None for row in rows]

    sides = [
        size and " × ".join(map(amount, size)) + ("" if turns else ", not turned")
        for size, turns in zip(problem.sizes, problem.rotate, strict=True)
    ]
    return {
        "Area": _ranges(problem.areas),
        "Rigid": sides if any(sides) else None,
        "Max aspect": _ranges(problem.max_aspect)
        if np.isfinite(problem.max_aspect).any()
        else None,
        "Min side": _ranges(problem.min_side) if problem.min_side.any() else None,
        "Shift cost": _ranges(model.shift_cost) if model.shift_cost.any() else None,
        "Per distance": _ranges(problem.shift_cost_per_distance),
        "Today": rectangles(problem.initial_layout),
        "Pinned to": rectangles(model.pins),
        "Zone": rectangles(model.zones),
    }


def _rules(problem: AnyProblem, summary: dict[str, Any]) -> dict[str, Any]:
    if isinstance(problem, AreaProblem):
        return _area_rules(problem)
    barred = {name: listed(places, 4, quoted=False) for name, places in summary["barred"].items()}
    by_name = {
        "Today": summary["initial_layout"],
        "Pinned to": summary["pins"],
        "Barred from": barred,
    }
    return {
        "Shift cost": _ranges(problem.shift_cost) or ["by move"] * problem.n_departments,
        "Per distance": _ranges(problem.shift_cost_per_distance),
    } | {
        h: [given.get(name) for name in problem.departments]
        for h, given in by_name.items()
        if given
    }


def _columns(columns: dict[str, Any]) -> None:
    shown = {heading: values for heading, values in columns.items() if values is not None}
    texts = ("Period", "Department", "Today", "Pinned to", "Barred from", "Zone")
    align = "".join("l" if heading in texts else "r" for heading in shown)
    console.table(list(shown), zip(*shown.values(), strict=True), align=align)
