"""Finds charts among the numbers that are left: with no labels, or labels on one side only."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from dflpb._io.cells.values import DASH, EMPTY, NUMBER, WORD, counts_up, is_nil, rating, rough_value
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.margins import heads_a_margin
from dflpb._io.tables.packed_charts import unpack, without_diagonal
from dflpb._io.tables.unclaimed import Unclaimed
from dflpb._io.tables.vocabulary import is_total

_VALUES = re.compile(f"[{NUMBER}{DASH}]+")


@dataclass
class Block:
    rows: list[int]
    columns: list[int]


def unlabelled_charts(free: Unclaimed) -> list[Chart]:
    if not any(free.shapes):
        return []
    _count_letters_as_values(free)
    whole = _whole_sheet(free)
    blocks = [whole] if whole else _joined(free, list(_blocks(free)))
    return [chart for block in blocks for chart in _charts(free, block)]


def _count_letters_as_values(free: Unclaimed) -> None:
    rows = [r for r, shape in enumerate(free.shapes) if WORD in shape and NUMBER not in shape]
    if sum(rating(cell) not in (None, "X") for r in rows for cell in free.sheet.rows[r]) > 1:
        for r in rows:
            shape = free.shapes[r]
            cells = free.sheet.rows[r]
            letters = [x == WORD and rating(cells[c]) is not None for c, x in enumerate(shape)]
            if sum(letters) >= max(1, shape.count(WORD) - 1):
                free.shapes[r] = "".join(
                    NUMBER if letter else x for x, letter in zip(shape, letters, strict=True)
                )


def _whole_sheet(free: Unclaimed) -> Block | None:
    """A square from A1 on a sheet without text, in which whole rows or columns may be blank."""
    shapes, sheet = free.shapes, free.sheet
    used = [r for r, shape in enumerate(shapes) if shape]
    if not used or shapes != sheet.shapes or sheet.reading.labels not in (None, "none"):
        return None
    width = max(map(len, shapes))
    n = max(used[-1] + 1, width)
    if sheet.separator is not None and {len(row) for row in sheet.rows} == {len(shapes)}:
        n = len(shapes)
    elif n - min(used[-1] + 1, width) > 1:
        return None
    if any(shape.count(WORD) > (shape[r : r + 1] == WORD) for r, shape in enumerate(shapes)):
        return None
    left = min(len(shape) - len(shape.lstrip()) for shape in shapes if shape)
    sparse = any(EMPTY in shapes[r][left:].ljust(width - left) for r in used)
    if not sparse or min(used[0], left) or n < 3:
        return None
    shapes += [""] * (n - len(shapes))
    block = Block(list(range(n)), list(range(n)))
    if not _nil_diagonal(free, block):
        return None
    # Blank rows with zeros typed on the diagonal elsewhere are spacing, and not a department's.
    if any(free.kind(k, k) != EMPTY for k in range(n)) and len(used) < n:
        return None
    return block


def _blocks(free: Unclaimed) -> Iterator[Block]:
    """Bands of rows with values, cut where a column has none."""
    band: list[int] = []
    for r, shape in enumerate([*free.shapes, ""]):
        if NUMBER in shape or (DASH in shape and WORD not in shape):
            band.append(r)
            continue
        if not band:
            continue
        if shape.count(WORD) == 1 and len(shape) == len(free.shapes[r - 1]) > len(band):
            band.append(r)  # the last row of an upper triangle, with text on the diagonal
        used = [False] * max((len(free.shapes[x]) for x in band), default=0)
        for x in band:
            for run in _VALUES.finditer(free.shapes[x]):
                used[run.start() : run.end()] = [True] * len(run[0])
        for run in re.finditer("1+", "".join("01"[flag] for flag in used)):
            free.spend(len(band))
            rows = [x for x in band if free.shapes[x][run.start() : run.end()].strip()]
            yield Block(list(range(rows[0], rows[-1] + 1)), list(range(*run.span())))
        band = []


def _joined(free: Unclaimed, blocks: list[Block]) -> list[Block]:
    """Puts together the pieces that empty rows or columns have made of one chart."""
    joined: list[Block] = []
    for block in blocks:
        beside = joined[-1] if joined and joined[-1].rows == block.rows else None
        if beside and len(beside.columns) + len(block.columns) <= len(block.rows):
            beside.columns += block.columns
            continue
        for above in joined[-3:][::-1]:
            between = range(above.rows[-1] + 1, block.rows[0])
            left, end = above.columns[0], above.columns[-1] + 1
            free.spend(len(between))
            if (
                between
                and len(above.rows) < len(above.columns) + (len(above.rows) == 1)
                and len(above.columns) > 1
                and len(above.rows) + len(block.rows) <= len(above.columns) + 2
                and left <= block.columns[0] <= block.columns[-1] < end
                and not any(free.shapes[r][left:end].strip(EMPTY + DASH) for r in between)
            ):
                above.rows += block.rows
                break
        else:
            joined.append(block)
    return [block for block in joined if len(block.rows) > 1 and len(block.columns) > 1]


def _nil_diagonal(free: Unclaimed, block: Block | Chart) -> bool:
    free.spend(len(block.rows))
    diagonal = map(free.sheet.cell, block.rows, block.columns)
    return all(is_nil(cell) and rating(cell) in (None, "X") for cell in diagonal)


def _trim(free: Unclaimed, chart: Chart) -> None:
    """Cuts off lines such as "Year, 2027" above and below, numbers in the margin, and totals."""
    rows, columns, cell = chart.rows, chart.columns, free.sheet.cell

    def count(r: int) -> int:
        return free.shapes[r][columns[0] : columns[-1] + 1].count(NUMBER)

    def cut_totals(row: bool, column: bool) -> None:
        top, left, bottom, right = (
            max(rows[0] - 1, 0),
            max(columns[0] - 1, 0),
            rows[-1],
            columns[-1],
        )
        chart.passed += [((bottom, left, bottom, right), "totals")] * row
        chart.passed += [((top, right, bottom, right), "totals")] * column
        del rows[len(rows) - row :], columns[len(columns) - column :]

    cut_totals(is_total(cell(rows[-1], columns[0] - 1)), is_total(cell(rows[0] - 1, columns[-1])))
    above, beside = rows[0] - 1, columns[0] - 1
    for lines, margins, headings in (
        (columns, chart.margin_columns, {c: cell(above, c) for c in columns}),
        (rows, chart.margin_rows, {r: cell(r, beside) for r in rows}),
    ):
        names = [name for name in headings.values() if name is not None]
        edges = [x for x in lines if x in (*lines[:4], *lines[-4:])]
        found = [x for x in edges if heads_a_margin(free, headings[x], names)]
        if found and len(lines) - len(found) >= max(2, min(len(rows), len(columns)) - 1):
            margins += found
            lines[:] = [x for x in lines if x not in found]
    while len(rows) > len(columns) > 2 and count(rows[0]) <= 1 < count(rows[len(rows) // 2]):
        free.spend(len(rows) // 64 + 1)
        rows.pop(0)
    is_short = len(rows) > len(columns) > max(count(rows[0]), 2) if rows else False
    if is_short and rough_value(cell(rows[0], columns[0])) == len(columns):  # such as "3 3"
        rows.pop(0)
    if len(rows) == len(columns) + 1 and _is_a_row_of_sizes(free, Block(rows, columns)):
        rows.pop(0)
    while len(rows) > len(columns) > 2 and count(rows[-1]) <= 1 < count(rows[len(rows) // 2]):
        rows.pop()
    if min(len(rows), len(columns)) > 2 and free.sheet.reading.labels is None:
        down = free.last_row_sums(rows, columns[:-1])
        across = free.last_column_sums(rows[:-1], columns)
        if len(rows) - down == len(columns) - across and (down or across):
            cut_totals(down, across)


def _is_a_row_of_sizes(free: Unclaimed, block: Block) -> bool:
    """As in the files of single rows: the number of departments, their lengths, their flows."""
    top, cell = block.rows[0], free.sheet.cell
    before = next((r for r in range(top - 1, max(top - 4, -1), -1) if free.shapes[r]), None)
    if before is None or free.shapes[before].strip() != NUMBER or free.sheet.reading.labels:
        return False
    size = rough_value(cell(before, free.shapes[before].index(NUMBER)))
    return (
        size == len(block.columns)
        and not counts_up([cell(top, c) for c in block.columns])
        and _nil_diagonal(free, Block(block.rows[1:], block.columns))
    )


def _under_its_labels(free: Unclaimed, block: Block) -> Block:
    """Labels on one side may reach further than the values, where a row or a column is blank."""
    rows, columns = block.rows, block.columns
    if not rows or not columns:
        return block
    top, side = rows[0] - 1, columns[0] - 1
    for run in re.finditer(f"{WORD}+", free.shapes[top] if top >= 0 else ""):
        n = len(run[0])
        within = run.start() <= columns[0] and columns[-1] < run.end() and len(rows) <= n
        square = Block(list(range(rows[0], rows[0] + n)), list(range(*run.span())))
        if within and n - 1 <= len(columns) and _is_blank_around(free, block, square):
            return square
    first = last = rows[0]
    while free.kind(first - 1, side) == WORD and first > rows[0] - 1:
        first -= 1
    while free.kind(last + 1, side) == WORD and last <= rows[-1]:
        last += 1
    for start in dict.fromkeys((rows[0], first)):
        n = last + 1 - start
        square = Block(list(range(start, last + 1)), list(range(columns[0], columns[0] + n)))
        if last >= rows[-1] and len(columns) <= n and _is_blank_around(free, block, square):
            return square
    if len(rows) == len(columns):  # an upper triangle, whose first column is blank
        start, n = side, len(rows) + 1
        square = Block(list(range(rows[0], rows[0] + n)), list(range(start, start + n)))
        named = all(free.kind(r, start - 1) == WORD for r in square.rows)
        if named and _is_blank_around(free, block, square):
            return square
    return block


def _is_blank_around(free: Unclaimed, block: Block, square: Block) -> bool:
    """Whether a square adds only blanks to a block, and so gives it the diagonal that it lacks."""
    if _nil_diagonal(free, block) and len(block.rows) == len(block.columns):
        return False
    rows, columns = set(block.rows), set(block.columns)
    free.spend(len(square.rows) * len(square.columns) // 4)
    added = (
        (r, c) for r in square.rows for c in square.columns if r not in rows or c not in columns
    )
    # Without a blank among the values, a missing row is a loss and no row of zeros.
    sparse = any(free.kind(r, c) == EMPTY for r in block.rows for c in block.columns)
    return sparse and all(free.kind(*at) == EMPTY for at in added) and _nil_diagonal(free, square)


def _charts(free: Unclaimed, block: Block) -> list[Chart]:
    sheet, chart = free.sheet, Chart(free.sheet, block.rows[:], block.columns[:])
    _trim(free, chart)
    block = _under_its_labels(free, Block(chart.rows, chart.columns))
    rows, columns = chart.rows, chart.columns = block.rows, block.columns
    if min(len(rows), len(columns)) < 2:
        return []
    if parts := _stacked(free, block):
        return [Chart(sheet, part.rows, part.columns) for part in parts]
    chart.remarks += ["the totals were left out"] * bool(chart.passed)
    above, beside = rows[0] - 1, columns[0] - 1
    if above > 0 and not free.shapes[above][columns[0] : columns[-1] + 1].strip():
        above -= 1
    top = above if all(free.kind(above, c) == WORD for c in columns) else None
    beside -= sum(c < columns[0] for c in chart.margin_columns)
    side = beside if all(free.kind(r, beside) == WORD for r in rows) else None
    _take_numbers_as_labels(free, chart, top is None, side is None)
    if sheet.reading.labels != "none":
        _take_words_as_labels(chart, top, side)
    if len(chart.rows) != len(chart.columns) and not chart.defect:
        chart.defect = _ragged(free, chart) or chart.not_square()
    first = rows[0] if chart.label_row is None else chart.label_row
    chart.titles = free.titles(first, columns[0], columns[-1])
    if chart.defect and (slip := _number_with_text(free, block)):
        chart.defect = slip
    elif chart.defect:
        whole = Chart(sheet, rows, columns, label_column=side, titles=chart.titles)
        chart.mended = without_diagonal(free, whole)
    is_as_found = not chart.defect and not chart.passed
    if is_as_found and len(rows) > 3 and free.last_row_sums(rows, columns[:-1]):
        chart.doubts.append(f"row {rows[-1] + 1} sums the others, but was read as a department")
    if not chart.packed:
        chart.defect = chart.defect or _short_line(chart)
    return [chart]


def _stacked(free: Unclaimed, block: Block) -> list[Block]:
    """The squares, if the block is several of them with nothing between."""
    height, width = len(block.rows), len(block.columns)
    if height == width or height % width or free.sheet.reading.labels not in (None, "none"):
        return []
    parts = [Block(block.rows[k : k + width], block.columns) for k in range(0, height, width)]
    return parts if all(_nil_diagonal(free, part) for part in parts) else []


def _take_numbers_as_labels(free: Unclaimed, chart: Chart, top: bool, side: bool) -> None:
    """`top` and `side` say which edges have no words beside them, and so may be labels."""
    rows, columns, cell = chart.rows, chart.columns, chart.sheet.cell
    told = chart.sheet.reading.labels
    surplus = len(rows) - len(columns)
    if told == "both" or (told is None and not surplus and _has_labels_apart(free, chart)):
        chart.label_row, *chart.rows = rows
        chart.label_column, *chart.columns = columns
        chart.by_position = True
    elif surplus == 0 and top and side:
        _complete_triangle(free, chart)
    elif surplus == 0:
        _unpack_beside_labels(free, chart, top)
    elif told == "none":
        return
    elif surplus == 1 and top and _distinct([cell(rows[0], c) for c in columns]):
        first = [rough_value(cell(rows[0], c)) for c in columns]
        in_doubt = first != sorted(first) or (len(columns) == 2 and first[1] - first[0] != 1)
        if told is None and (in_doubt or not _nil_diagonal(free, Block(rows[1:], columns))):
            chart.defect = (
                f"{chart.not_square()}. If its first row holds labels, pass --labels columns"
            )
            return
        chart.label_row, *chart.rows = rows
        if told is None and len({b - a for a, b in pairwise(first)}) > 1:
            chart.doubts.append(f"row {rows[0] + 1} was taken for the names of the columns")
    elif surplus == -1 and side and _distinct([cell(r, columns[0]) for r in rows]):
        first = [rough_value(cell(r, columns[0])) for r in rows]
        if told is None and (
            first != sorted(first) or not _nil_diagonal(free, Block(rows, columns[1:]))
        ):
            chart.defect = (
                f"{chart.not_square()}. If its first column holds labels, pass --labels rows"
            )
        else:
            chart.label_column, *chart.columns = columns


def _unpack_beside_labels(free: Unclaimed, chart: Chart, down: bool) -> None:
    """A triangle without its diagonal has one more name, `down` its side or else along its top."""
    rows, columns = chart.rows, chart.columns
    unpack(free, chart)
    if chart.packed == "left" and not _nil_diagonal(free, Block(rows, [columns[0]] * len(rows))):
        last = (rows[-1] + 1, columns[0] - 1) if down else (rows[0] - 1, columns[-1] + 1)
        if free.kind(*last) != WORD:
            chart.defect = (
                f"{free.sheet.place(*last)} is empty, where the triangle needs a last name"
            )
        chart.rows, chart.columns = [*rows, rows[-1] + 1], [*columns, columns[-1] + 1]


def _take_words_as_labels(chart: Chart, top: int | None, side: int | None) -> None:
    """`top` and `side` are the lines of words. Labels on both edges are paired by position."""
    chart.label_row = top if chart.label_row is None else chart.label_row
    chart.label_column = side if chart.label_column is None else chart.label_column
    if chart.label_row is None or chart.label_column is None or chart.by_position:
        return
    chart.by_position = True
    if top is not None:
        chart.label_column = None
        if side is not None and chart.sheet.reading.labels != "position":
            chart.defect = (
                f"{chart.sheet.place(top, side)}: no row has the name of a column; "
                "pass --labels position to pair them in order"
            )


def _distinct(cells: Sequence[object]) -> bool:
    return None not in cells and len(set(cells)) == len(cells)


def _has_labels_apart(free: Unclaimed, chart: Chart) -> bool:
    """Whether the rows count from 0 and the columns from 1, or the like, around an empty corner."""
    rows, columns, cell = chart.rows, chart.columns, chart.sheet.cell
    lines = [cell(rows[0], c) for c in columns[1:]], [cell(r, columns[0]) for r in rows[1:]]
    counts = [[str(k + start) for k in range(len(rows) - 1)] for start in (0, 1)]
    blank = free.kind(rows[0], columns[0]) != NUMBER
    return blank and len(rows) > 3 and all([str(x) for x in line] in counts for line in lines)


def _complete_triangle(free: Unclaimed, chart: Chart) -> None:
    """A triangle typed without its diagonal looks like a chart with one name too few."""
    rows, columns = chart.rows, chart.columns
    left, end = columns[0], columns[-1] + 1
    if len(columns) != end - left or rows[-1] >= len(free.shapes):
        return
    shapes = [free.shapes[r][left:end] for r in rows]
    lower = all(not shape[k + 1 :].strip() for k, shape in enumerate(shapes))
    upper = all(not shape[:k].strip() for k, shape in enumerate(shapes))
    unpack(free, chart)
    if chart.packed == "left":
        lacks_diagonal = not _nil_diagonal(free, Block(rows, [left] * len(rows)))
        lower, upper = False, lacks_diagonal and len(shapes[0].rstrip()) == len(columns)
    if lower != upper and (chart.packed or not _nil_diagonal(free, chart)):
        chart.padding = "lower" if lower else "upper"
        chart.doubts.append(f"read as one triangle of {len(rows) + 1} names, without its diagonal")


def _number_with_text(free: Unclaimed, block: Block) -> str | None:
    c = block.columns[-1] + 1
    for r in block.rows if len(block.rows) > len(block.columns) else ():
        if free.kind(r, c) == WORD and str(cell := free.sheet.cell(r, c))[0].isdigit():
            place = free.sheet.place(r, c)
            return f"{place} holds {cell!r:.60}, which is not a number; put # before a remark"
    return None


def _ragged(free: Unclaimed, chart: Chart) -> str | None:
    lengths = [len(free.shapes[r]) if r < len(free.shapes) else 0 for r in chart.rows]
    usual = sorted(lengths)[len(lengths) // 2]
    odd = [r for r, length in zip(chart.rows, lengths, strict=True) if length > usual]
    if 0 < len(odd) <= len(lengths) // 4 and usual - chart.columns[0] == len(chart.rows):
        return f"{chart.sheet.place(odd[0], usual)}: the row has more values than the others"
    return None


def _short_line(chart: Chart) -> str | None:
    """In a text file a blank has its separator, so a line without enough has lost a value."""
    sheet = chart.sheet
    if sheet.separator is None or len(chart.rows) < 3 or chart.rows[-1] >= len(sheet.rows):
        return None
    short = [r for r in chart.rows if 0 < len(sheet.rows[r]) <= chart.columns[-1]]
    if len(short) != 1:
        return None
    return f"{sheet}: row {short[0] + 1} has fewer values than the others; is it cut off?"
