"""A plan's workbook: a summary, the layouts, the moves and the costs by period."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from dflpb._analysis.baselines import baselines
from dflpb._base.text import amount
from dflpb._base.types import Plan
from dflpb._io.cells.spelling import sheet_text, spelt_for_cells
from dflpb._model.breakdown import breakdown_of
from dflpb._model.fingerprint import fingerprint
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.result import Result
from dflpb._report.colours import BLUE, MOVED
from dflpb._report.labels import text_width
from dflpb._report.quality import quality_in_words
from dflpb._report.tables import Table, cost_table, is_timeless, move_table, plan_table

WIDEST_COLUMN = 60  # characters; longer text wraps

_OVER_TIME = (
    "Spend on moves",
    "Cost of never moving",
    "Saving over never moving",
    "Pays back in period",
    "Discount rate",
)
_HOW_TO_EDIT = (
    "To try a change, edit the sheet Layouts, where a tinted cell is a move, and run: "
    "dflpb check PROBLEM THIS_FILE. The other sheets do not follow such edits."
)


def workbook_bytes(result: Result) -> bytes:
    problem = spelt_for_cells(result.problem)
    costs = breakdown_of(problem, result.plan)
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = f"dflpb {result.version}"

    summary = _add_sheet(
        book, "Summary", Table(["Layout plan", problem.name or ""], _summary(result))
    )
    for cell in (*summary["A"], *summary["B"]):
        cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)

    _add_layouts(book, problem, result.plan)
    timeless = is_timeless(problem)
    if costs.moves or not timeless:
        _add_sheet(book, "Moves", move_table(costs, static=timeless))
    if not timeless:
        _add_sheet(book, "Costs", cost_table(problem, costs))
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _add_layouts(book: Any, problem: AnyProblem, plan: Plan) -> None:
    """Locations make a grid of departments and periods. Rectangles need a row each."""
    model = model_of(problem)
    moved = np.argwhere(model.moved(plan)).tolist()
    if model.is_continuous:
        table = plan_table(problem, plan)
        sheet = _add_sheet(book, "Layouts", table.only(table.head[is_timeless(problem) :]))
        numbers = [row[2 - len(table.head) :] for row in sheet.iter_rows(min_row=2)]
        for cell in chain.from_iterable(numbers):
            cell.number_format = "General"  # a CSV file saved from it has the digits shown
        tinted = [cell for t, i in moved for cell in numbers[t * problem.n_departments + i]]
    else:
        rows = [[name, *model.place_names(plan[:, i])] for i, name in enumerate(model.departments)]
        sheet = _add_sheet(book, "Layouts", Table(["Department", *problem.periods], rows))
        sheet.freeze_panes = "B2"
        tinted = [sheet.cell(i + 2, t + 2) for t, i in moved]
    tint = PatternFill("solid", fgColor="FFEDD5")
    font = Font(name="Calibri", size=11, color=MOVED[1:], bold=True)
    for cell in tinted:
        cell.fill, cell.font = tint, font


def _summary(result: Result) -> list[list[Any]]:
    problem, others = result.problem, baselines(result)
    rows: dict[str, Any] = {
        "Total cost": result.cost,
        "Spend on moves": sum(result.spend.tolist()),
        "Moves": len(result.breakdown.moves),
    }
    if others.never_moving is not None:
        rows["Cost of never moving"] = others.never_moving.cost
        rows["Saving over never moving"] = others.never_moving.saving
    if others.today is not None:
        rows["Cost of today's layout"] = others.today.cost
        rows["Saving over today's layout"] = others.today.saving
        rows["Pays back in period"] = others.payback
    rows |= {
        "Lower bound": result.lower_bound if math.isfinite(result.lower_bound) else None,
        "Status": result.status,
        "How good is it?": quality_in_words(result),
        "Discount rate": problem.discount_rate,
        "Method": result.method,
        "Seed": str(result.settings.get("seed", "")),  # a cell's number would round a large one
        "Version": result.version,
        "Fingerprint of the inputs": fingerprint(problem)[:16],
        "Editing": _HOW_TO_EDIT,
    }
    left_out = _OVER_TIME if is_timeless(problem) else ()
    return [[title, value] for title, value in rows.items() if title not in left_out]


def _add_sheet(book: Any, title: str, table: Table) -> Any:
    sheet = book.create_sheet(title)
    rows = [table.head, *table.rows, *([table.total] if table.total else [])]
    for column, values in enumerate(zip(*rows, strict=True), 1):
        _fill_column(sheet, column, values)
    for cell in sheet[1]:
        cell.font = Font(name="Calibri", size=11, color="FFFFFF", bold=True)
        cell.fill = PatternFill("solid", fgColor=BLUE[1:])
    if table.total:
        for cell in sheet[len(rows)]:
            cell.font = Font(name="Calibri", size=11, bold=True)
            cell.border = Border(top=Side("thin"))
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    return sheet


def _characters(text: str) -> float:
    return 3 + 1.9 * text_width(text)


def _fill_column(sheet: Any, column: int, values: Sequence[Any]) -> None:
    shown = {value if isinstance(value, str) else amount(value) for value in values}
    width = max(map(_characters, shown))
    sheet.column_dimensions[get_column_letter(column)].width = min(max(width, 10), WIDEST_COLUMN)
    whole = all(
        value % 1 == 0 or abs(value) < 1 for value in values if isinstance(value, int | float)
    )
    wrapped = Alignment(vertical="top", wrap_text=True)
    for row, value in enumerate(values, 1):
        cell = sheet.cell(row, column)
        if isinstance(value, str) and value:
            cell.value = sheet_text(value)
            # Or else `=1+1` would be stored as a formula, and a retyped `007` as a number.
            cell.data_type, cell.number_format = "s", "@" if len(value) < 256 else "General"
            if value[0] in "=+-@'":
                cell.quotePrefix = True
            if width > WIDEST_COLUMN:
                cell.alignment = wrapped
                lines = math.ceil(_characters(value) / WIDEST_COLUMN)
                size = sheet.row_dimensions[row]  # not every program fits a row to its text
                size.height = max(size.height or 0, min(15 * lines, 400))
        elif isinstance(value, int | float):
            cell.value = value
            cell.number_format = (
                "General" if 0 < abs(value) < 1 else "#,##0" if whole else "#,##0.00"
            )
    if len(values) > 1 and isinstance(values[1], int | float):
        sheet.cell(1, column).alignment = Alignment(horizontal="right")
