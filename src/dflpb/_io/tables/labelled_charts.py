"""Finds charts that have names along the top and down the side."""

from __future__ import annotations

from itertools import islice

from dflpb._base.names import Matcher, key, label
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import DASH, EMPTY, NUMBER, WORD, Cell, address, rating, rough_value
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.chart_labels import Labels
from dflpb._io.tables.margins import (
    is_margin_before_names,
    is_margin_past_a_gap,
    is_margin_row,
    margin_columns,
)
from dflpb._io.tables.packed_charts import unpack
from dflpb._io.tables.unclaimed import RUN, Unclaimed
from dflpb._io.tables.vocabulary import REMARK, is_total, mentions_total, names_a_period, words


def chart_at(free: Unclaimed, top: int) -> Chart | None:
    """The first chart whose column labels are in this row. Its cells are claimed."""
    if free.sheet.reading.labels in ("none", "rows", "columns"):
        return None
    shape = free.shapes[top]
    if chart := _named_on_the_right(free, top):
        return chart
    for run in RUN.finditer(shape):
        first = run.start()
        if NUMBER * 2 in run[0] and top and NUMBER * 2 in free.shapes[top - 1][first : run.end()]:
            continue  # the middle of a block of numbers
        for side in (first - 1, first, first + 1, first - 2):
            may_have_names = side >= 0 and not is_margin_before_names(free, top, side)
            if may_have_names and (chart := _grow(free, top, side)):
                return chart
    return None


def _named_on_the_right(free: Unclaimed, top: int) -> Chart | None:
    """A chart whose last column has every row's name, as on a sheet that runs right to left."""
    run, sheet = RUN.search(free.shapes[top]), free.sheet
    if run is None or set(run[0]) != {WORD} or len(run[0]) < 3:
        return None
    for side in (run.end(), run.end() - 1):
        columns = list(range(run.start(), side))
        rows = list(range(top + 1, top + 1 + len(columns)))
        if free.kind(rows[0], side) != WORD or free.kind(rows[0], run.start() - 1) != EMPTY:
            continue
        free.spend(len(rows))
        names = {key(sheet.cell(top, c)) for c in columns}
        named_left = {key(sheet.cell(r, columns[0])) for r in rows} == names
        if len(names) > 2 and {key(sheet.cell(r, side)) for r in rows} == names and not named_left:
            chart = Chart(sheet, rows, columns, top, side, free.titles(top, columns[0], side))
            free.claim(top, columns[0], rows[-1], side)
            return chart
    return None


def _grow(free: Unclaimed, top: int, side: int) -> Chart | None:
    sheet = free.sheet
    columns = _header(free, top, side)
    if not columns:
        return None
    shift = int(_lacks_corner(free, top, side, columns))
    if shift:
        columns = [side + 1, *(c + 1 for c in columns)]
    header = [sheet.cell(top, c - shift) for c in columns]
    across = Matcher([label(cell) for cell in header])
    rows, totals, margin_rows = _body(free, top, side, columns, across)
    if not rows:
        return None
    down = Matcher([label(sheet.cell(r, side)) for r in rows])
    paired = [down.find(cell) is not None for cell in header]
    if not any(paired):
        paired = [across.find(sheet.cell(r, side)) is not None for r in rows][: len(columns)]
        paired += [False] * (len(columns) - len(paired))
    margins = margin_columns(free, rows, columns, header, paired)
    kept = _value_columns(free, rows, columns, header, paired, margins)
    if not kept:
        return None
    chart = Chart(sheet, rows, kept, top, side, shift=shift)
    left = side - is_margin_before_names(free, top, side - 1)
    chart.margin_rows, chart.margin_columns = margin_rows, [*range(left, side), *margins]
    chart.defect = _nameless_row(free, side, rows, totals, columns)
    if not Labels(free, chart, sum(paired)).are_labels():
        return None
    sums = [c for c in columns if c > kept[-1] and is_total(sheet.cell(top, c))][:1]
    bottom = max(rows + totals + margin_rows)
    chart.passed += [((r, side, r, columns[-1]), "totals") for r in totals]
    chart.passed += [
        ((top, c, bottom, c), "totals")
        for c, cell in zip(columns, header, strict=True)
        if c not in kept and mentions_total(cell)
    ]
    unpack(free, chart)
    if chart.label_column is not None and sheet.reading.labels != "distinct":
        _check_totals(chart, totals, sums)
        _drop_sums(free, chart, totals, sums, across, paired[columns.index(kept[-1])])
    ends = [kept[-1], *sums, *margins]
    right = max([*ends, *(c for c in columns if c - 1 in ends)])
    _note_spill(free, chart, right)
    chart.titles = free.titles(top, side, right)
    free.claim(top, left, bottom, right)
    return chart


def _header(free: Unclaimed, top: int, side: int) -> list[int]:
    """The columns right of `side` that have a label. Past a gap, only a row's name goes on."""
    shape, sheet = free.shapes[top], free.sheet
    under = [r for r, _ in islice(free.below(top, side, side), 3)]
    if not under or not shape[side + 1 : side + 4].strip():
        return []
    if not any(free.shapes[r][side + 1 :].strip() for r in under) and len(under) > 1:
        return []
    columns: list[int] = []
    names: Matcher | None = None
    for run in RUN.finditer(shape, side + 1):
        free.spend(len(run[0]))
        if columns:
            if names is None:
                rows = islice(free.below(top, side, side), 2 * len(shape))
                names = Matcher(list({label(sheet.cell(r, side)) for r, _ in rows}))
            cell = sheet.cell(top, run.start())
            seen = any(key(cell) == key(sheet.cell(top, c)) for c in columns)
            lone = len(columns) == 1 and run.start() == columns[0] + 2
            is_margin = is_margin_past_a_gap(free, top, run.span(), len(columns))
            if seen or (
                not is_margin and names.find(cell) is None and not is_total(cell) and not lone
            ):
                break
        columns += range(run.start(), run.end())
    return columns


def _lacks_corner(free: Unclaimed, top: int, side: int, columns: list[int]) -> bool:
    """Whether the header line starts with the first name, one place left of its values."""
    sheet = free.sheet
    if sheet.separator is None or free.kind(top, side) != WORD:
        return False
    rows = [r for r, _ in islice(free.below(top, side, side), len(columns) + 1)]
    named = key(sheet.cell(top, side)) in {key(sheet.cell(r, side)) for r in rows}
    return named and all(len(sheet.rows[r]) == columns[-1] + 2 for r in rows)


def _body(
    free: Unclaimed, top: int, side: int, columns: list[int], across: Matcher
) -> tuple[list[int], list[int], list[int]]:
    """The rows of values, of totals, and of something else about each department."""
    sheet, first, end = free.sheet, columns[0], columns[-1] + 1
    header = [key(sheet.cell(top, c)) for c in columns]
    enough = len(columns) - 1 - sum(map(is_total, header[-2:]))
    rows: list[int] = []
    totals: list[int] = []
    margins: list[int] = []
    seen: set[int | None] = set()
    for r, gap in free.below(top, side, end - 1):
        shape = free.shapes[r][first:end]
        free.spend(len(shape) // 8)
        name = sheet.cell(r, side) if free.kind(r, side) != EMPTY else None
        known = None if name is None else across.find(name)
        is_new = known is not None and known not in seen
        filled = NUMBER in shape or _has_letters(free, r, first, end)
        nameless = free.kind(r, side) in (EMPTY, DASH)
        texts = 0 if is_new or filled else shape.count(WORD)
        if not is_new and _repeats(sheet, r, columns, header):
            break
        if texts > 1 and r == top + 1:
            continue  # a second line of the header
        is_other_text = texts > 1 or (texts and not rows and DASH not in shape)
        if is_other_text or (nameless and filled and (gap or not rows)):
            break
        if nameless and not filled:
            continue
        if (
            nameless
            or is_total(name)
            or (not is_new and _is_subtotal(free, name, [*rows, r], columns))
        ):
            totals.append(r)
        elif known is None and is_margin_row(free, name, shape, header):
            margins.append(r)
        elif is_new:
            seen.add(known)
            rows.append(r)
        elif rows and (gap or totals) and (len(seen) >= enough or known is not None):
            break
        elif filled or DASH in shape or known is not None:
            if len(rows) - len(seen) > len(columns) + 1:  # too many rows without a column
                break
            rows.append(r)
    return rows, totals, margins


def _is_subtotal(free: Unclaimed, name: Cell, rows: list[int], columns: list[int]) -> bool:
    return mentions_total(name) and free.sums_the_last_few(
        [[(r, c) for c in columns] for r in rows]
    )


def _repeats(sheet: Sheet, r: int, columns: list[int], header: list[str]) -> bool:
    cells = (key(sheet.cell(r, c)) for c in columns)
    return len(columns) > 1 and all(map(str.__eq__, cells, header))


def _nameless_row(
    free: Unclaimed, side: int, rows: list[int], totals: list[int], columns: list[int]
) -> str | None:
    for r in reversed(totals):
        if free.kind(r, side) == EMPTY and not free.last_row_sums([*rows, r], columns):
            return f"{free.sheet.place(r, side)} is empty, but its row has values; give it a name"
    return None


def _has_letters(free: Unclaimed, r: int, first: int, end: int) -> bool:
    if WORD not in free.shapes[r][first:end]:
        return False
    cells = [cell for cell in free.sheet.rows[r][first:end] if cell is not None]
    return 2 * sum(rating(cell) is not None for cell in cells) > len(cells)


def _value_columns(
    free: Unclaimed,
    rows: list[int],
    columns: list[int],
    header: list[Cell],
    paired: list[bool],
    margins: list[int],
) -> list[int]:
    """Without totals, notes, second labels, and what belongs to a table further right."""
    kept: list[int] = []
    for c, cell, has_row in zip(columns, header, paired, strict=True):
        if is_total(cell) or c in margins:
            continue
        if not has_row:
            lines = [[(r, x) for r in rows] for x in (*kept, c)] if mentions_total(cell) else []
            if lines and free.sums_the_last_few(lines):
                continue
            free.spend(len(rows))
            kinds = [free.kind(r, c) for r in rows]
            texts = sum(
                x == WORD and not rating(free.sheet.cell(r, c))
                for r, x in zip(rows, kinds, strict=True)
            )
            only_text = texts and NUMBER not in kinds and kept and any(paired)
            if texts > max(1, kinds.count(NUMBER)) or only_text or REMARK.fullmatch(words(cell)):
                if kept:
                    break
                continue
            if len(label(cell).split()) > 3 and set(kinds) == {EMPTY}:
                break
        kept.append(c)
    return kept


def _check_totals(chart: Chart, rows: list[int], columns: list[int]) -> None:
    """Compares the rows and columns of totals with the sums of the values."""
    if not rows and not columns:
        return
    chart.remarks.append("the totals were left out")
    if chart.is_closeness:  # its totals follow the author's own weights
        return
    sheet, top, side = chart.sheet, chart.label_row or 0, chart.label_column or 0
    values = {(r, c): rough_value(sheet.cell(r, c)) for r in chart.rows for c in chart.columns}
    sent = {key(sheet.cell(r, side)): sum(values[r, c] for c in chart.columns) for r in chart.rows}
    got = {key(sheet.cell(top, c)): sum(values[r, c] for r in chart.rows) for c in chart.columns}
    stated = [
        (r, c, (r, side), (top, c), got)
        for r in rows
        if len(rows) == 1 and r > chart.rows[-1]
        for c in chart.columns
    ]
    stated += [(r, c, (top, c), (r, side), sent) for c in columns for r in chart.rows]
    for r, c, heading, owner, sums in stated:
        said, name = rough_value(sheet.cell(r, c)), key(sheet.cell(*owner))
        # A department's total may also count both directions.
        right = (sums[name], sent.get(name, 0) + got.get(name, 0))
        is_sum = words(sheet.cell(*heading)) not in ("average", "mean")
        if said and is_sum and all(abs(said - x) > 0.01 * abs(said) + 0.5 for x in right):
            chart.doubts.append(f"the total in {address(r, c)} is not the sum of its cells")
            break


def _drop_sums(
    free: Unclaimed, chart: Chart, totals: list[int], sums: list[int], across: Matcher, paired: bool
) -> None:
    """Drops a last row or column that sums the others. `paired` says that the column has a row."""
    name = chart.sheet.cell(chart.rows[-1], chart.label_column or 0)
    heading = chart.sheet.cell(chart.label_row or 0, chart.columns[-1])
    if names_a_period(name) or min(len(chart.rows), len(chart.columns)) < 4:
        return
    row = not totals and free.last_row_sums(chart.rows, chart.columns)
    column = not sums and free.last_column_sums(chart.rows, chart.columns)
    if row and (column or across.find(name) is None):
        r = chart.rows.pop()
        chart.passed.append(((r, chart.label_column or 0, r, chart.columns[-1]), "totals"))
        chart.doubts.append(f"the row {name!r:.40} sums the others, and was left out")
    if column and (row or not paired):
        c = chart.columns.pop()
        chart.passed.append(((chart.label_row or 0, c, chart.rows[-1] + row, c), "totals"))
        chart.doubts.append(f"the column {heading!r:.40} sums the others, and was left out")


def _note_spill(free: Unclaimed, chart: Chart, right: int) -> None:
    """Numbers right beside the last column may be values that have slipped."""
    for c in sorted(set(range(chart.columns[0], right)) - set(chart.columns)):
        free.spend(len(chart.rows))
        for r in chart.rows:
            if free.kind(r, c) == NUMBER and free.kind(chart.label_row or 0, c) == EMPTY:
                place = free.sheet.place(r, c)
                chart.defect = f"{place} holds a number, but its column has no name"
                return
    spilt = [r for r in chart.rows if free.kind(r, right + 1) == NUMBER]
    if not spilt:
        return
    if free.last_column_sums(chart.rows, [*chart.columns, right + 1]):
        chart.passed.append(((spilt[0], right + 1, chart.rows[-1] + 1, right + 1), "totals"))
        return
    chart.passed.append(((spilt[0], right + 1, spilt[-1], right + 1), "numbers, not used"))
    if free.sheet.separator is not None and not chart.defect:
        chart.defect = (
            f"{free.sheet.place(spilt[0], right + 1)} holds a number, but its column has no "
            "name; has the row a value too many?"
        )
    chart.doubts.append(f"{address(spilt[0], right + 1)} has no column name, and was left out")
