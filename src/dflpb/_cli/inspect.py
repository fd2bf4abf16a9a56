"""dflpb inspect: shows what was read from a problem's files."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np

from dflpb._base.errors import InfeasibleError
from dflpb._base.names import listed
from dflpb._base.text import amount, counted
from dflpb._base.types import Numbers
from dflpb._cli import console
from dflpb._cli.inputs import add_problem_arguments, given_options
from dflpb._io.formats.json_format import FORMAT, plain
from dflpb._model.kinds import model_of
from dflpb._model.problem import Problem
from dflpb.inputs import Inspection, inspect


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
        "notes": found.notes,
        "warnings": list(found.warnings),
    }
    if problem is None:
        return summary
    try:
        model_of(problem).least_spend_plan()
    except InfeasibleError as error:
        summary["warnings"].append(str(error))
    pins, barred = {}, {}
    for name, row in zip(
        problem.departments, () if problem.allowed is None else problem.allowed, strict=False
    ):
        if row.sum() == 1:
            pins[name] = problem.locations[row.argmax()]
        elif not row.all():
            barred[name] = [problem.locations[j] for j in np.flatnonzero(~row)]
    today = None
    if problem.initial_layout is not None:
        places = model_of(problem).place_names(problem.initial_layout)
        today = dict(zip(problem.departments, places, strict=True))
    return summary | {
        "budget": problem.budget,
        "carry_over": problem.carry_over,
        "discount_rate": problem.discount_rate,
        "pins": pins,
        "barred": barred,
        "initial_layout": today,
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
    for heading, lines in (("How it was read", found.notes), ("Warnings", summary["warnings"])):
        if lines:
            console.heading(heading)
        for line in lines:
            console.say(f"  {line}", "yellow" if heading == "Warnings" else "")


def _rules(problem: Problem, summary: dict[str, Any]) -> dict[str, Any]:
    def costs(values: Numbers | None) -> list[str] | None:
        if values is None:
            return None
        pairs = zip(values.min(axis=0).tolist(), values.max(axis=0).tolist(), strict=True)
        return [" to ".join(map(amount, sorted({*pair}))) for pair in pairs]

    barred = {name: listed(places, 4, quoted=False) for name, places in summary["barred"].items()}
    by_name = {
        "Today": summary["initial_layout"],
        "Pinned to": summary["pins"],
        "Barred from": barred,
    }
    return {
        "Shift cost": costs(problem.shift_cost) or ["by move"] * problem.n_departments,
        "Per distance": costs(problem.shift_cost_per_distance),
    } | {
        h: [given.get(name) for name in problem.departments]
        for h, given in by_name.items()
        if given
    }


def _columns(columns: dict[str, Any]) -> None:
    shown = {heading: values for heading, values in columns.items() if values is not None}
    texts = ("Period", "Department", "Today", "Pinned to", "Barred from")
    align = "".join("l" if heading in texts else "r" for heading in shown)
    console.table(list(shown), zip(*shown.values(), strict=True), align=align)
