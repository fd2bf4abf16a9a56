"""Finds charts that have names along the top and down the side."""

from __future__ import annotations

from itertools import islice, pairwise

from dflpb._base.names import Matcher, key, label
from dflpb._io.cells.values import (
    DASH,
    EMPTY,
    NUMBER,
    WORD,
    Cell,
    address,
    is_nil,
    rating,
    rough_value,
)
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.unclaimed import RUN, Canvas
from dflpb._io.tables.vocabulary import FROM_TO, is_total, names_a_period, subject, words


def chart_at(canvas: Canvas, top: int) -> Chart | None:
    """The first chart whose column labels are in this row. Its cells are claimed."""
    if canvas.sheet.reading.labels in ("none", "rows", "columns"):
        return None
    shape = canvas.shapes[top]
    if chart := _named_on_the_right(canvas, top):
        return chart
    for run in RUN.finditer(shape):
        first = run.start()
        if NUMBER * 2 in run[0] and NUMBER * 2 in _shape_above(canvas, top, first, run.end()):
            continue  # the middle of a block of numbers
        for side in (first - 1, first, first + 1, first - 2):
            if side >= 0 and (chart := _grow(canvas, top, side)):
                return chart
    return None


def _named_on_the_right(canvas: Canvas, top: int) -> Chart | None:
    """A chart whose last column has every row's name, as on a sheet that runs right to left."""
    run, sheet = RUN.search(canvas.shapes[top]), canvas.sheet
    if run is None or set(run[0]) != {WORD} or len(run[0]) < 3:
        return None
    for side in (run.end(), run.end() - 1):
        columns = list(range(run.start(), side))
        rows = list(range(top + 1, top + 1 + len(columns)))
        if canvas.kind(rows[0], side) != WORD or canvas.kind(rows[0], run.start() - 1) != EMPTY:
            continue
        canvas.spend(len(rows))
        names = {key(sheet.cell(top, c)) for c in columns}
        named_left = {key(sheet.cell(r, columns[0])) for r in rows} == names
        if len(names) > 2 and {key(sheet.cell(r, side)) for r in rows} == names and not named_left:
            chart = Chart(sheet, rows, columns, top, side, canvas.titles(top, columns[0], side))
            canvas.claim(top, columns[0], rows[-1], side)
            return chart
    return None


def _shape_above(canvas: Canvas, top: int, first: int, end: int) -> str:
    return canvas.shapes[top - 1][first:end] if top else ""


def _grow(canvas: Canvas, top: int, side: int) -> Chart | None:
    sheet = canvas.sheet
    columns = _header(canvas, top, side)
    if not columns:
        return None
    shift = int(_lacks_corner(canvas, top, side, columns))
    if shift:
        columns = [side + 1, *(c + 1 for c in columns)]
    header = [sheet.cell(top, c - shift) for c in columns]
    across = Matcher([label(cell) for cell in header])
    rows, totals, bottom, defect = _body(canvas, top, side, columns, across)
    if not rows:
        return None
    down = Matcher([label(sheet.cell(r, side)) for r in rows])
    paired = [down.find(cell) is not None for cell in header]
    if not any(paired):
        paired = [across.find(sheet.cell(r, side)) is not None for r in rows][: len(columns)]
        paired += [False] * (len(columns) - len(paired))
    kept = _value_columns(canvas, rows, columns, header, paired)
    if not kept:
        return None
    chart = Chart(sheet, rows, kept, top, side, shift=shift, defect=defect)
    if not _is_chart(canvas, chart, sum(paired)):
        return None
    sums = [c for c in columns if c > kept[-1] and is_total(sheet.cell(top, c))][:1]
    _settle_totals(canvas, chart, totals, sums, paired[columns.index(kept[-1])], across)
    right = max([kept[-1], *sums, *(c for c in columns if c - 1 in (kept[-1], *sums))])
    _note_spill(canvas, chart, right)
    chart.titles = canvas.titles(top, side, right)
    canvas.claim(top, side, bottom, right)
    return chart


def _header(canvas: Canvas, top: int, side: int) -> list[int]:
    """The columns right of `side` that have a label. Past a gap, only a row's name goes on."""
    shape, sheet = canvas.shapes[top], canvas.sheet
    under = [r for r, _ in islice(canvas.below(top, side, side), 3)]
    if not under or not shape[side + 1 : side + 4].strip():
        return []
    if not any(canvas.shapes[r][side + 1 :].strip() for r in under) and len(under) > 1:
        return []
    columns: list[int] = []
    names: Matcher | None = None
    for run in RUN.finditer(shape, side + 1):
        canvas.spend(len(run[0]))
        if columns:
            if names is None:
                rows = islice(canvas.below(top, side, side), 2 * len(shape))
                names = Matcher(list({label(sheet.cell(r, side)) for r, _ in rows}))
            cell = sheet.cell(top, run.start())
            seen = any(key(cell) == key(sheet.cell(top, c)) for c in columns)
            lone = len(columns) == 1 and run.start() == columns[0] + 2
            if seen or (names.find(cell) is None and not is_total(cell) and not lone):
                break
        columns += range(run.start(), run.end())
    return columns


def _lacks_corner(canvas: Canvas, top: int, side: int, columns: list[int]) -> bool:
    """Whether the header line starts with the first name, one place left of its values."""
    sheet = canvas.sheet
    if sheet.separator is None or canvas.kind(top, side) != WORD:
        return False
    rows = [r for r, _ in islice(canvas.below(top, side, side), len(columns) + 1)]
    named = key(sheet.cell(top, side)) in {key(sheet.cell(r, side)) for r in rows}
    return named and all(len(sheet.rows[r]) == columns[-1] + 2 for r in rows)


def _body(
    canvas: Canvas, top: int, side: int, columns: list[int], across: Matcher
) -> tuple[list[int], list[int], int, str | None]:
    """The rows of values, the rows of totals, the last row, and what spoils the chart."""
    sheet, first, end = canvas.sheet, columns[0], columns[-1] + 1
    header = [key(sheet.cell(top, c)) for c in columns]
    rows: list[int] = []
    totals: list[int] = []
    seen: set[int] = set()
    bottom, defect, strangers = top, None, 0
    for r, gap in canvas.below(top, side, end - 1):
        shape = canvas.shapes[r][first:end]
        canvas.spend(len(shape) // 8)
        name = sheet.cell(r, side) if canvas.kind(r, side) != EMPTY else None
        known = None if name is None else across.find(name)
        filled = NUMBER in shape or _has_letters(canvas, r, first, end)
        complete = len(seen) >= len(columns) - 1 - sum(map(is_total, header[-2:]))
        if known is None or known in seen:
            again = key(sheet.cell(r, first)) == header[0] and len(columns) > 1
            if again and [key(sheet.cell(r, c)) for c in columns] == header:
                break
            if shape.count(WORD) > 1 and shape.count(WORD) > shape.count(NUMBER) and not filled:
                if rows or r > top + 1:
                    break
                continue  # a second line of the header
            if (
                not rows
                and shape.count(WORD) > shape.count(NUMBER) + shape.count(DASH)
                and not filled
            ):
                break
        if is_total(name):
            totals.append(r)
            bottom = r
        elif name is None or canvas.kind(r, side) == DASH:
            if not filled:
                continue
            if gap or not rows:
                break
            totals.append(r)
            bottom = r
        elif known is not None and known not in seen:
            seen.add(known)
            rows.append(r)
            bottom = r
        elif rows and (gap or totals) and (complete or known is not None):
            break
        elif filled or DASH in shape or known is not None:
            strangers += 1
            if strangers > len(columns) + 2:
                break
            rows.append(r)
            bottom = r
    for r in totals:
        if canvas.kind(r, side) == EMPTY and not canvas.sums_up(
            [[(x, c) for x in [*rows, r]] for c in columns]
        ):
            defect = f"{sheet.place(r, side)} is empty, but its row has values; give it a name"
    return rows, totals, bottom, defect


def _has_letters(canvas: Canvas, r: int, first: int, end: int) -> bool:
    if WORD not in canvas.shapes[r][first:end]:
        return False
    cells = [cell for cell in canvas.sheet.rows[r][first:end] if cell is not None]
    return 2 * sum(rating(cell) is not None for cell in cells) > len(cells)


def _value_columns(
    canvas: Canvas, rows: list[int], columns: list[int], header: list[Cell], paired: list[bool]
) -> list[int]:
    """Without totals, notes, second labels, and what belongs to a table further right."""
    kept: list[int] = []
    for c, cell, has_row in zip(columns, header, paired, strict=True):
        if is_total(cell):
            continue
        if not has_row:
            canvas.spend(len(rows))
            kinds = [canvas.kind(r, c) for r in rows]
            texts = sum(
                x == WORD and not rating(canvas.sheet.cell(r, c))
                for r, x in zip(rows, kinds, strict=True)
            )
            notes = words(cell) in ("note", "notes", "comment", "comments", "remark", "remarks")
            if (
                notes
                or (texts > 1 and texts > kinds.count(NUMBER))
                or (texts and NUMBER not in kinds and kept and any(paired))
            ):
                if kept:
                    break
                continue
            if len(label(cell).split()) > 3 and set(kinds) == {EMPTY}:
                break
        kept.append(c)
    return kept


def _is_chart(canvas: Canvas, chart: Chart, paired: int) -> bool:
    """Whether the labels are labels. Sets `by_position` and `defect` where that is in doubt."""
    assert chart.label_row is not None and chart.label_column is not None
    sheet, top, side = canvas.sheet, chart.label_row, chart.label_column
    rows, columns = chart.rows, chart.columns
    corner = sheet.cell(top, side)
    named_corner = bool(FROM_TO.search(words(corner)))
    if min(len(rows), len(columns)) < 2 and not (named_corner and paired):
        return False
    kinds = {canvas.kind(top, c - chart.shift) for c in columns}
    enough = paired >= (1 if named_corner or len(rows) == 2 == len(columns) else 2)
    enough = enough and 2 * paired >= min(len(rows), len(columns)) - 1
    if sheet.reading.labels == "both" and enough:
        return True
    if not named_corner and _header_is_values(canvas, chart, paired):
        return False
    if enough and WORD in kinds and not _is_diagonal_text(canvas, chart):
        return True
    if enough and DASH not in kinds:
        return _numbers_are_labels(canvas, chart, paired)
    square = len(rows) == len(columns)
    side_kinds = {canvas.kind(r, side) for r in rows}
    if DASH in kinds or (kinds != {WORD} and side_kinds != {WORD}) or len(rows) < 2:
        return False
    if named_corner and kinds == {WORD} and sheet.reading.labels == "distinct":
        return True
    diagonal = [sheet.cell(r, c) for r, c in zip(rows, columns, strict=False)]
    filled = any(NUMBER in canvas.shapes[r][columns[0] : columns[-1] + 1] for r in rows)
    header = [sheet.cell(top, c) for c in columns]
    if not square or not (filled or chart.is_closeness) or len(set(header)) < len(header):
        return False
    if sheet.reading.labels != "position" and not all(map(is_nil, diagonal)):
        return False
    if WORD not in kinds and not _evenly_spaced([rough_value(cell) for cell in header]):
        return False
    chart.by_position = True
    if side_kinds != {WORD}:
        chart.label_column = None
    if kinds == side_kinds and sheet.reading.labels != "position":
        chart.doubts.append(
            f"rows and columns have different labels, and were paired by position "
            f"({sheet.cell(rows[0], side)!r:.40} with {header[0]!r:.40}, and so on)"
        )
    return True


def _header_is_values(canvas: Canvas, chart: Chart, paired: int) -> bool:
    """Whether it is the first record of a list, or the first row of closeness letters."""
    assert chart.label_row is not None and chart.label_column is not None
    top, cell = chart.label_row, canvas.sheet.cell
    if all(rating(cell(top, c)) for c in chart.columns):
        first = chart.rows[0], chart.columns[0]
        same = canvas.kind(top, chart.label_column) == canvas.kind(*first)
        if same and any(rating(cell(first[0], c)) for c in chart.columns[1:]):
            return True
    like = [r for r in chart.rows[:3] if canvas.shapes[r] == canvas.shapes[top]]
    return paired < 2 and len(like) > 1 and NUMBER in canvas.shapes[top]


def _is_diagonal_text(canvas: Canvas, chart: Chart) -> bool:
    """Whether the header's only words are those of a bare chart's diagonal, such as inf."""
    assert chart.label_row is not None
    texts = [c for c in chart.columns if canvas.kind(chart.label_row, c - chart.shift) == WORD]
    if len(texts) > 1 or len(chart.columns) < 3:
        return False
    cell = canvas.sheet.cell
    return cell(chart.label_row, texts[0]) == cell(chart.rows[0], texts[0] + 1)


def _evenly_spaced(values: list[float]) -> bool:
    steps = {b - a for a, b in pairwise(sorted(values))}
    return len(steps) == 1 and 0 not in steps


def _numbers_are_labels(canvas: Canvas, chart: Chart, paired: int) -> bool:
    """The first row of a symmetric chart without labels also equals its first column."""
    assert chart.label_row is not None and chart.label_column is not None
    sheet, top, side = canvas.sheet, chart.label_row, chart.label_column
    rows, columns = chart.rows, chart.columns
    header = [sheet.cell(top, c) for c in columns]
    corner, corner_kind = sheet.cell(top, side), canvas.kind(top, side)
    if paired < max(len(rows), len(columns)) - 1 or not is_nil(corner):
        return False
    position = {key(cell): c for cell, c in zip(header, columns, strict=True)}
    diagonal = [(r, position[k]) for r in rows if (k := key(sheet.cell(r, side))) in position]
    if not diagonal:
        return False
    like_diagonal = all(canvas.kind(r, c) == corner_kind for r, c in diagonal)
    if corner_kind == WORD and (subject(corner) or FROM_TO.search(words(corner))):
        return True
    values = [rough_value(cell) for cell in header]
    if len(position) < len(header):
        return False
    if any(
        label(cell).startswith("0") and len(label(cell)) > 1 and label(cell).isdigit()
        for cell in header
    ):
        return True
    if corner_kind != NUMBER and not like_diagonal:
        return True
    in_line = rows == list(range(top + 1, rows[-1] + 1)) and columns[0] == side + 1
    if not in_line or len(values) < 3:
        return False
    even = _evenly_spaced(values)
    # Places along one aisle: each distance is the difference of two in the first row.
    aisle = [abs(rough_value(sheet.cell(rows[0], c))) for c in columns] == [
        v - values[0] for v in values
    ]
    if corner_kind == NUMBER and (aisle or not even or len(values) < 4) and values[0] != 0:
        return False
    mirrored = all(
        rough_value(sheet.cell(r, c)) == rough_value(sheet.cell(rows[k], columns[i]))
        for i, r in enumerate(rows[: len(columns)][:20])
        for k, c in enumerate(columns[: len(rows)][:i])
    )
    counting = values == sorted(values) and not any(value % 1 for value in values)
    if corner_kind != NUMBER and (not mirrored or (counting and even and not aisle)):
        return True
    if not counting:
        return False
    chart.defect = (
        f"{sheet.place(top, side)}: row {top + 1} and the first column may be labels or values; "
        "pass --labels both or --labels none"
    )
    return True


def _settle_totals(
    canvas: Canvas,
    chart: Chart,
    rows: list[int],
    columns: list[int],
    last_paired: bool,
    across: Matcher,
) -> None:
    """Drops a last row or column that sums the others under any name, and checks stated totals."""
    sheet, top, side = canvas.sheet, chart.label_row, chart.label_column
    if top is None or side is None or sheet.reading.labels == "distinct":
        return

    def row_sums(last: int) -> bool:
        return canvas.sums_up(
            [[(r, c) for r in chart.rows if r != last] + [(last, c)] for c in chart.columns]
        )

    def column_sums(last: int) -> bool:
        return canvas.sums_up(
            [[(r, c) for c in chart.columns if c != last] + [(r, last)] for r in chart.rows]
        )

    if rows or columns:
        chart.remarks.append("the totals were left out")
        stated = [
            (r, c, [(x, c) for x in chart.rows])
            for r in rows[:1]
            if len(rows) == 1
            for c in chart.columns
        ]
        stated += [(r, c, [(r, x) for x in chart.columns]) for c in columns for r in chart.rows]
        for r, c, parts in stated:
            said, found = (
                rough_value(sheet.cell(r, c)),
                sum(rough_value(sheet.cell(*p)) for p in parts),
            )
            if said and abs(said - found) > 0.01 * abs(said) + 0.5:
                chart.doubts.append(f"the total in {address(r, c)} is not the sum of its cells")
                break
    name, heading = sheet.cell(chart.rows[-1], side), sheet.cell(top, chart.columns[-1])
    if names_a_period(name) or min(len(chart.rows), len(chart.columns)) < 4:
        return
    drop_row = not rows and row_sums(chart.rows[-1])
    drop_column = not columns and column_sums(chart.columns[-1])
    both = drop_row and drop_column
    if both or (drop_row and across.find(name) is None):
        chart.rows.pop()
        chart.doubts.append(f"the row {name!r:.40} sums the others, and was left out")
    if both or (drop_column and not last_paired):
        chart.columns.pop()
        chart.doubts.append(f"the column {heading!r:.40} sums the others, and was left out")


def _note_spill(canvas: Canvas, chart: Chart, right: int) -> None:
    """Numbers right beside the last column may be values that have slipped."""
    for c in sorted(set(range(chart.columns[0], right)) - set(chart.columns)):
        canvas.spend(len(chart.rows))
        for r in chart.rows:
            if canvas.kind(r, c) == NUMBER and canvas.kind(chart.label_row or 0, c) == EMPTY:
                place = canvas.sheet.place(r, c)
                chart.defect = f"{place} holds a number, but its column has no name"
                return
    spilt = [r for r in chart.rows if canvas.kind(r, right + 1) == NUMBER]
    if not spilt or canvas.sums_up(
        [[(r, c) for c in [*chart.columns, right + 1]] for r in chart.rows]
    ):
        return
    if canvas.sheet.separator is not None and not chart.defect:
        chart.defect = (
            f"{canvas.sheet.place(spilt[0], right + 1)} holds a number, but its column has no "
            "name; has the row a value too many?"
        )
    chart.doubts.append(f"{address(spilt[0], right + 1)} has no column name, and was left out")
