"""Reads a draft of rectangles from a file."""

from __future__ import annotations

from collections.abc import Sequence

from dflpb._base.errors import InputError
from dflpb._base.names import key, label
from dflpb._check.accounts import account_for_plan
from dflpb._check.areas.draft import Draft, draft_from_layouts
from dflpb._check.names import quoted
from dflpb._check.opening import Written, open_draft
from dflpb._io.cad.conventions import period_layers
from dflpb._io.cad.site import is_drawing, open_site
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import split_source
from dflpb._io.cells.source import PathLike, within
from dflpb._io.parts.rectangles import rectangle_tables, rectangles_in
from dflpb._io.tables.records import Records
from dflpb._io.tables.units import Units
from dflpb._model.area_problem import AreaProblem


def draft_from_file(problem: AreaProblem, given: PathLike) -> Draft:
    if is_drawing(given):
        return _from_drawing(problem, given)
    with within(split_source(given)[0]):
        return open_draft(problem, given, draft_from_layouts, _from_sheets)


def _from_drawing(problem: AreaProblem, given: PathLike) -> Draft:
    draft, units = Draft(problem), Units(Reading(), problem.unit)
    site, chosen = open_site(given, units, draft.departments)
    site.used.update(site.marked)  # the problem has its own obstacles
    layers = period_layers(problem)
    for t, layer in enumerate(layers):
        if len(layers) > 1 and key(layer) not in site.layers():
            raise InputError(f"{site.path} has no departments on a layer called {quoted(layer)}")
        for name, rectangle, where in site.layout(chosen, layer):
            draft.place(t, problem.departments.index(name), rectangle.tolist(), where)
    units.reading.issue_warnings()
    return draft


def _from_sheets(problem: AreaProblem, sheets: Sequence[Sheet], written: Written) -> Draft:
    tables = rectangle_tables(sheets)
    if not tables:
        period = "Period, " if problem.n_periods > 1 else ""
        raise InputError(
            f"found no plan: it needs the columns {period}Department, x, y, Width and Height"
        )
    draft, units = Draft(problem, written), Units(tables[0].sheet.reading, problem.unit)
    for table in tables:
        found = rectangles_in(table, units, draft.departments)
        if not any(map(label, found.names)):
            raise InputError(f"{table} names no departments; add a column Department")
        for k, t in enumerate(_periods(draft, table)):
            if found.values[k].any():
                where = found.place(k)
                if (i := draft.department(t, found.names[k], where)) is not None:
                    draft.place(t, i, found.values[k].tolist(), where)
    account_for_plan(tables, problem.departments)
    return draft


def _periods(draft: Draft, table: Records) -> list[int]:
    """Each record's: from its column, where a blank continues the one above, or from a title."""
    periods = draft.problem.periods
    if "period" not in table.roles:
        titles = [*table.titles, table.sheet.name, *periods[: len(periods) == 1]]
        t = next((t for t in map(draft.find_period, titles) if t is not None), None)
        if t is None:
            raise InputError(
                f"{table} names no period; add a column Period, with {quoted(periods[0])} and so on"
            )
        return [t] * len(table.rows)
    found: list[int] = []
    for k, cell in enumerate(table.cells(column := table.column("period"))):
        t = draft.find_period(cell) if label(cell).strip() or not found else found[-1]
        if t is None:
            hint = draft.hint(cell, periods)
            raise InputError(f"{table.place(k, column)}: {quoted(cell)} is no period{hint}")
        found.append(t)
    return found
