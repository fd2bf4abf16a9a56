"""Fills the templates of the HTML page."""

from __future__ import annotations

import dataclasses
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from dflpb._analysis.baselines import share_baselines
from dflpb._base import text
from dflpb._base.files import PathLike, atomic_write, check_output
from dflpb._base.validation import as_real, require_type
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report import colours, svg
from dflpb._report.answer import answer
from dflpb._report.editor import editor_data, editor_scripts, why_editing_is_off
from dflpb._report.kinds import floor_view
from dflpb._report.periods import period_views
from dflpb._report.picture import NEVER, WIDTHS
from dflpb._report.provenance import origin
from dflpb._report.samples import sample
from dflpb._report.tables import cost_table
from dflpb._report.what_if import basis, what_if_sections
from dflpb._solve.lower_bound import narrowed, worthwhile_seconds


def report(
    result: Result,
    path: PathLike,
    *,
    frontier: Any = None,
    sensitivity: Any = None,
    uncertainty: Any = None,
    bound_time: float | None = None,
) -> None:
    """Writes a plan as one HTML file that works offline and prints well.

    Args:
        result: What `solve` returned.
        path: The file to write. It is replaced whole or not at all.
        frontier: What `dflpb.frontier` returned, for a section on the budget.
        sensitivity: What `dflpb.sensitivity` returned, for a section on costs that change.
        uncertainty: What `dflpb.solve_scenarios` or `dflpb.solve_fuzzy` returned.
        bound_time: Seconds for a tighter lower bound on the page. By default up to 5, where that
            helps and the solve had none. A plan that an analysis chose keeps its bound.
    """
    analyses = {"frontier": frontier, "sensitivity": sensitivity, "uncertainty": uncertainty}
    if bound_time is not None:
        bound_time = as_real("bound_time", bound_time, least=0)
    chosen = any(getattr(one, "result", None) is result for one in analyses.values())
    if isinstance(result, Result) and result.status != "optimal" and not chosen:
        if bound_time is None and "bound_time" not in result.settings:
            bound_time = worthwhile_seconds(result.problem, None)
        if bound_time:
            check_output(path, [])
            given, result = result, narrowed(result, bound_time, keep_plan=True)
            # The settings are those that make the plan again.
            result = dataclasses.replace(result, settings=given.settings)
            share_baselines(given, result)
    write_report(result, path, **analyses)


def write_report(
    result: Result, path: PathLike, *, command: str | None = None, **analyses: Any
) -> None:
    """`command` is the command line that made the result; `analyses` are those of `report`."""
    hint = "; pass its .result" if hasattr(result, "result") else ""
    require_type("a report", result, Result, hint)
    page = render_page(result, command, analyses)
    with atomic_write(path) as file:
        file.write(page.encode())


def render_page(result: Result, command: str | None, analyses: dict[str, Any]) -> str:
    problem = result.problem
    sections = what_if_sections(result, **analyses)
    from_analysis = any(one is not None and one.result is result for one in analyses.values())
    view, initial = floor_view(result), problem.initial_layout
    editing_off = why_editing_is_off(result, view)
    scripts = ["stepper.js", "follow.js", "printing.js"]
    scripts += [] if initial is None else ["beside.js"]
    scripts += [] if editing_off else editor_scripts(view)
    template = templates().get_template("page.html")
    return template.render(
        result=result,
        problem=problem,
        costs=result.breakdown,
        answer=answer(result),
        view=view,
        today=None if initial is None else view.picture(initial, initial),
        static=model_of(problem).is_static,
        scripts=scripts,
        editing_off=editing_off,
        editor_data=None if editing_off else editor_data(result, view),
        periods=period_views(result, view),
        size=model_of(problem).size_in_words(brief=True).replace(", ", " · "),
        places=list(map(model_of(problem).place_names, result.plan)),
        moved=model_of(problem).moved(result.plan),
        cost_table=cost_table(problem, result.breakdown, text.period_title),
        sections=sections,
        basis=basis(result, analyses.get("uncertainty")),
        origin=origin(result, view, from_analysis=from_analysis),
        command=command,
    )


def _shown(value: object) -> object:
    """Plain text loses its unprintable characters; markup that a macro made is left alone."""
    if isinstance(value, str) and not hasattr(value, "__html__") and not value.isprintable():
        return text.printable(value)
    return value


def _characters(rows: list[list[Any]]) -> int:
    """How wide a table's numbers make it. Text wraps, and numbers must not."""
    return sum(
        2 + max(8 if isinstance(cell, str) else len(text.amount(cell)) for cell in column)
        for column in zip(*rows, strict=True)
    )


@cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("dflpb._report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "amount": text.amount,
        "counted": text.counted,
        "svg": svg.number,
    }
    environment.globals |= {
        "colour": colours.department_colour,
        "characters": _characters,
        "colours": colours,
        "fonts": svg.FONTS,
        "svg": svg.svg,
        "sample": sample,
        "widths": WIDTHS,
        "never": NEVER,
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
