"""What the page's editor is given, so that it can cost a changed plan with no server."""

from __future__ import annotations

from typing import Any

from dflpb._base.text import printable
from dflpb._io.formats.json_format import FORMAT, plain
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report.colours import department_colour
from dflpb._report.labels import wrappings
from dflpb._report.provenance import is_embedded
from dflpb._report.view import FloorView

EXACT_IN_A_BROWSER = 2**53

_SHARED = ("text", "costing", "history", "board", "figures", "command", "pointer", "tools")


def why_editing_is_off(result: Result, view: FloorView) -> str | None:
    if unknown := view.unknown_to_editor():
        return f"the editor cannot allow for {', '.join(unknown)}"
    if not is_embedded(result.problem):
        return "the problem is too large to keep in this page"
    if isinstance(result.cost, int) and 4 * abs(result.cost) > EXACT_IN_A_BROWSER:
        return "the costs have more digits than a browser can add exactly"
    return None


def editor_scripts(view: FloorView) -> list[str]:
    return [f"editor/{name}.js" for name in (*_SHARED, *view.scripts, "editor", "opening")]


def editor_data(result: Result, view: FloorView) -> Any:
    problem, model = result.problem, model_of(result.problem)
    labels = [printable(name) for name in problem.departments]
    data = {
        "format": FORMAT,
        "departments": problem.departments,
        "labels": labels,
        "wrappings": list(map(wrappings, labels)),
        "colours": list(map(department_colour, range(problem.n_departments))),
        "titles": list(map(model.title_of, range(problem.n_periods))),
        "plan": result.plan,
        "today": problem.initial_layout,
        "shift_cost": problem.shift_cost,
        "rate": problem.shift_cost_per_distance,
        "weight": model.weight,
        "budget": problem.budget,
        "limit": model.limit,
        "carry_over": problem.carry_over,
        "least_spend": model.least_spend(),
    }
    return plain(data | view.editor_data())
