"""Tables with a row for each department, product or period, found by the names in them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, listed
from dflpb._base.types import Numbers
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import EMPTY, NUMBER, WORD, kind
from dflpb._io.tables.lists import find_records, with_rows
from dflpb._io.tables.records import Records, Schema
from dflpb._io.tables.unclaimed import RUN, Unclaimed


def keyed_tables(sheets: Sequence[Sheet], schema: Schema, names: Matcher) -> list[Records]:
    """By their headers, or else by the column or the row in which most of `names` stand."""
    role = schema.required[0]
    headed = [
        table
        for table in find_records(sheets, schema)
        if len(table.columns) > 1
        and any(names.find(cell) is not None for cell in table.cells(table.roles[role])[:1000])
    ]
    if headed:
        return headed
    for sheet in sheets:
        count, table = _anchored(sheet, schema, names)
        if count < len(names.names) and len(sheet.rows) < 10_000:
            more, turned = _anchored(sheet.transposed(), schema, names)
            table = turned if more > count else table
        if table is not None:
            return [table]
    return []


def _anchored(sheet: Sheet, schema: Schema, names: Matcher) -> tuple[int, Records | None]:
    seen: dict[tuple[int, int], int] = {}
    for r, row in enumerate(sheet.rows[:10_000]):
        for c, cell in enumerate(row[:50]):
            k = None if cell is None else names.find(cell)
            if k is not None and sheet.shapes[r][c + 1 :]:
                seen.setdefault((c, k), r)
    counts = Counter(c for c, _ in sorted(seen))
    if not counts:
        return 0, None
    column, count = counts.most_common(1)[0]
    first = min(r for (c, _), r in seen.items() if c == column)
    if sheet.shapes[first][column] == NUMBER and 2 * count <= len(names.names):
        return 0, None  # amounts that happen to equal a name
    free = Unclaimed(sheet)
    shape = free.shapes[first]
    # Rows of the same kind above the first known name are records with an unknown one.
    while first and NUMBER in shape[column + 1 :] and sheet.shapes[first - 1] == shape:
        row = sheet.rows[first - 1]
        if shape[column + 1 :].count(NUMBER) > 1 or any(
            p.search(str(row[column]).lower()) for p in schema.roles.values()
        ):
            break
        first -= 1
    above = sheet.shapes[first - 1] if first else ""
    top = first - 1 if above[column + 1 :].strip() else None
    run = RUN.search(above if top is not None else shape, column + 1)
    assert run is not None
    left = column - (column > 0 and free.kind(first, column - 1) != EMPTY)
    table = Records(sheet, top, list(range(left, run.end())), {schema.required[0]: column})
    if top is not None:
        table.name_columns(schema)
    return count, next(with_rows(free, table, schema, first - 1), None)


def bare_numbers(sheets: Sequence[Sheet], count: int, most_lines: int = 1) -> Records | None:
    """The only rows or columns of numbers in a file, if each has `count` of them and no names."""
    for sheet in sheets:
        rows = [r for r, shape in enumerate(sheet.shapes) if NUMBER in shape]
        if len(rows) > 1 and len(rows) != count and len(rows) > most_lines:
            continue
        lines = {tuple(c for c, x in enumerate(sheet.shapes[r]) if x == NUMBER) for r in rows}
        if len(lines) != 1:
            continue
        view, columns = sheet, list(lines.pop())
        if len(rows) != count:
            view, rows, columns = sheet.transposed(), columns, rows
        elif count > 1 and any(WORD in sheet.shapes[r] for r in rows):
            continue
        if len(rows) == count and len(columns) <= most_lines:
            headed = all(kind(view.cell(rows[0] - 1, c)) == WORD for c in columns)
            return Records(view, rows[0] - 1 if headed else None, columns, {}, rows)
    return None


def amounts_by_name(
    table: Records, role: str, amount: str, names: Matcher, periods: Matcher | None
) -> Numbers:
    """(names,), or (periods, names) if the table has a column of periods or one for each."""
    dated = [c for c in table.spare() if periods and periods.find(table.heading(c)) is not None]
    columns = dated if len(dated) > 1 else table.series(amount)
    values = table.amounts(columns, f"a {amount.replace('_', ' ')}")
    result = spread_by_name(table, role, columns, values, names, periods)
    table.sheet.reading.note(f"{table}: {amount.replace('_', ' ')} by {names.word}")
    return result


def spread_by_name(
    table: Records,
    role: str,
    columns: list[int],
    values: Numbers,
    names: Matcher,
    periods: Matcher | None,
) -> Numbers:
    """Puts the values from some columns, none of them negative, in the order of the names."""
    which = table.indices(role, names, ditto="period" in table.roles and role != "period")
    long = periods is not None and "period" in table.roles and len(columns) == 1
    when = np.zeros((1, 1), np.intp)
    if periods is not None and long:
        when = table.indices("period", periods, ditto=True)[None]
    elif len(columns) > 1:
        if periods is None or len(columns) != len(periods.names):
            wanted = 1 if periods is None else len(periods.names)
            raise InputError(f"{table} has {len(columns)} columns of amounts, not {wanted}")
        found = [periods.find(table.heading(c)) for c in columns]
        if set(found) != set(range(len(columns))):
            found = list(range(len(columns)))
            table.sheet.reading.warn(f"{table}: its columns were taken as the periods, in order")
        when = np.array(found)[:, None]
    table.check_unique(role, (which + len(names.names) * when[0] * long).tolist())
    by_period = periods is not None and (long or len(columns) > 1)
    result = np.full(
        (len(periods.names) if periods and by_period else 1, len(names.names)), -1, values.dtype
    )
    result[when, which] = values
    for t in np.flatnonzero((result < 0).any(axis=1))[:1].tolist():
        missing = listed(names.names[k] for k in np.flatnonzero(result[t] < 0).tolist())
        period = f" in period {periods.names[t]!r}" if periods and by_period else ""
        raise InputError(f"{table} has no row for {missing}{period}; add one, with 0 if need be")
    return result if by_period else result[0]
