"""A plan's workbook: a summary, the layouts, the moves and the costs by period."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from dflpb._analysis.baselines import baselines
from dflpb._base.text import amount, gap_in_words
from dflpb._io.cells.spelling import sheet_text, spelt_for_cells
from dflpb._model.breakdown import breakdown
from dflpb._model.fingerprint import fingerprint
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report.colours import BLUE, MOVED
from dflpb._report.labels import text_width
from dflpb._report.tables import Table, cost_table

WIDEST_COLUMN = 60  # characters; longer text wraps

_HOW_TO_EDIT = (
    "To try a change, edit the sheet Layouts, where a tinted cell is a move, and run: "
    "dflpb check PROBLEM THIS_FILE. The other sheets do not follow such edits."
)


def workbook_bytes(result: Result) -> bytes:
    problem = spelt_for_cells(result.problem)
    model, costs = model_of(problem), breakdown(problem, result.plan)
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = f"dflpb {result.version}"

    summary = _add_sheet(
        book, "Summary", Table(["Layout plan", problem.name or ""], _summary(result))
    )
    for cell in (*summary["A"], *summary["B"]):
        cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)

    rows = [
        [name, *model.place_names(result.plan[:, i])] for i, name in enumerate(problem.departments)
    ]
    layouts = _add_sheet(book, "Layouts", Table(["Department", *problem.periods], rows))
    layouts.freeze_panes = "B2"
    tint, font = (
        PatternFill("solid", fgColor="FFEDD5"),
        Font(name="Calibri", size=11, color=MOVED[1:], bold=True),
    )
    for t, i in zip(*model.moved(result.plan).nonzero(), strict=True):
        cell = layouts.cell(int(i) + 2, int(t) + 2)
        cell.fill, cell.font = tint, font

    moves = [list(astuple(move)) for move in costs.moves]
    _add_sheet(book, "Moves", Table(["Period", "Department", "From", "To", "Cost"], moves))
    _add_sheet(book, "Costs", cost_table(problem, costs))
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _summary(result: Result) -> list[list[Any]]:
    problem, others = result.problem, baselines(result)
    rows: dict[str, Any] = {
        "Total cost": result.cost,
        "Spend on moves": sum(result.spend.tolist()),
        "Moves": len(result.breakdown.moves),
        "Cost of never moving": others.never_moving.cost,
        "Saving over never moving": others.never_moving.saving,
    }
    if others.today is not None:
        rows["Cost of today's layout"] = others.today.cost
        rows["Saving over today's layout"] = others.today.saving
        rows["Pays back in period"] = others.payback
    rows |= {
        "Lower bound": result.lower_bound if math.isfinite(result.lower_bound) else None,
        "Status": result.status,
        "How good is it?": gap_in_words(result.status, result.lower_bound, result.gap),
        "Discount rate": problem.discount_rate,
        "Method": result.method,
        "Seed": str(result.settings.get("seed", "")),  # a cell's number would round a large one
        "Version": result.version,
        "Fingerprint of the inputs": fingerprint(problem)[:16],
        "Editing": _HOW_TO_EDIT,
    }
    return [list(row) for row in rows.items()]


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
            cell.font, cell.border = (
                Font(name="Calibri", size=11, bold=True),
                Border(top=Side("thin")),
            )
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
