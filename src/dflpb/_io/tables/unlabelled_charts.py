"""Finds charts among the numbers that are left: with no labels, or labels on one side only."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dflpb._io.cells.values import DASH, EMPTY, NUMBER, WORD, is_nil, rating
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.unclaimed import Canvas
from dflpb._io.tables.vocabulary import is_total

_VALUES = re.compile(f"[{NUMBER}{DASH}]+")


@dataclass
class Block:
    rows: list[int]
    columns: list[int]


def bare_charts(canvas: Canvas) -> list[Chart]:
    _count_letters_as_values(canvas)
    whole = _whole_sheet(canvas)
    blocks = [whole] if whole else _joined(canvas, list(_blocks(canvas)))
    return [chart for block in blocks for chart in _charts(canvas, block)]


def _count_letters_as_values(canvas: Canvas) -> None:
    rows = [r for r, shape in enumerate(canvas.shapes) if WORD in shape and NUMBER not in shape]
    if sum(rating(cell) not in (None, "X") for r in rows for cell in canvas.sheet.rows[r]) > 1:
        for r in rows:
            shape = canvas.shapes[r]
            cells = canvas.sheet.rows[r]
            letters = [x == WORD and rating(cells[c]) is not None for c, x in enumerate(shape)]
            if sum(letters) >= max(1, shape.count(WORD) - 1):
                canvas.shapes[r] = "".join(
                    NUMBER if letter else x for x, letter in zip(shape, letters, strict=True)
                )


def _whole_sheet(canvas: Canvas) -> Block | None:
    """A square from A1 on a sheet without text, in which whole rows or columns may be blank."""
    shapes, sheet = canvas.shapes, canvas.sheet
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
    if not _nil_diagonal(canvas, block):
        return None
    # Blank rows with zeros typed on the diagonal elsewhere are spacing, and not a department's.
    if any(canvas.kind(k, k) != EMPTY for k in range(n)) and len(used) < n:
        return None
    return block


def _blocks(canvas: Canvas) -> Iterator[Block]:
    """Bands of rows with values, cut where a column has none."""
    band: list[int] = []
    for r, shape in enumerate([*canvas.shapes, ""]):
        if NUMBER in shape or (DASH in shape and WORD not in shape):
            band.append(r)
            continue
        if not band:
            continue
        if shape.count(WORD) == 1 and len(shape) == len(canvas.shapes[r - 1]) > len(band):
            band.append(r)  # the last row of an upper triangle, with text on the diagonal
        used = [False] * max((len(canvas.shapes[x]) for x in band), default=0)
        for x in band:
            for run in _VALUES.finditer(canvas.shapes[x]):
                used[run.start() : run.end()] = [True] * len(run[0])
        for run in re.finditer("1+", "".join("01"[flag] for flag in used)):
            canvas.spend(len(band))
            rows = [x for x in band if canvas.shapes[x][run.start() : run.end()].strip()]
            yield Block(list(range(rows[0], rows[-1] + 1)), list(range(*run.span())))
        band = []


def _joined(canvas: Canvas, blocks: list[Block]) -> list[Block]:
    """Puts together the pieces that empty rows or columns have made of one chart."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if (
            last
            and last.rows == block.rows
            and len(last.columns) + len(block.columns) <= len(block.rows)
        ):
            last.columns += block.columns
            continue
        for above in joined[-3:][::-1]:
            between = range(above.rows[-1] + 1, block.rows[0])
            left, end = above.columns[0], above.columns[-1] + 1
            canvas.spend(len(between))
            if (
                between
                and len(above.rows) < len(above.columns) + (len(above.rows) == 1)
                and len(above.columns) > 1
                and len(above.rows) + len(block.rows) <= len(above.columns) + 2
                and left <= block.columns[0] <= block.columns[-1] < end
                and not any(canvas.shapes[r][left:end].strip(EMPTY + DASH) for r in between)
            ):
                above.rows += block.rows
                break
        else:
            joined.append(block)
    return [block for block in joined if len(block.rows) > 1 and len(block.columns) > 1]


def _nil_diagonal(canvas: Canvas, block: Block) -> bool:
    canvas.spend(len(block.rows))
    pairs = zip(block.rows, block.columns, strict=False)
    return all(is_nil(canvas.sheet.cell(r, c)) and not _letter(canvas, r, c) for r, c in pairs)


def _letter(canvas: Canvas, r: int, c: int) -> bool:
    return rating(canvas.sheet.cell(r, c)) not in (None, "X")


def _trimmed(canvas: Canvas, block: Block, remarks: list[str]) -> Block:
    """Without lines such as "Year, 2027" above and below, numbers in the margin, and totals."""
    rows, columns, cell = block.rows[:], block.columns[:], canvas.sheet.cell

    def count(r: int) -> int:
        return canvas.shapes[r][columns[0] : columns[-1] + 1].count(NUMBER)

    if is_total(cell(rows[-1], columns[0] - 1)):
        rows.pop()
        remarks.append("the totals were left out")
    if is_total(cell(rows[0] - 1, columns[-1])):
        columns.pop()
        remarks.append("the totals were left out")
    while len(rows) > len(columns) > 2 and count(rows[0]) <= 1 < count(rows[len(rows) // 2]):
        canvas.spend(len(rows) // 64 + 1)
        rows.pop(0)
    while len(rows) > len(columns) > 2 and count(rows[-1]) <= 1 < count(rows[len(rows) // 2]):
        rows.pop()
    if min(len(rows), len(columns)) > 2 and canvas.sheet.reading.labels is None:
        down = canvas.sums_up([[(r, c) for r in rows] for c in columns[:-1]])
        across = canvas.sums_up([[(r, c) for c in columns] for r in rows[:-1]])
        if len(rows) - down == len(columns) - across and (down or across):
            rows, columns = rows[: len(rows) - down], columns[: len(columns) - across]
            remarks.append("a last row or column sums the others, and was left out")
    return Block(rows, columns)


def _under_its_labels(canvas: Canvas, block: Block) -> Block:
    """Labels on one side may reach further than the values, where a row or a column is blank."""
    rows, columns = block.rows, block.columns
    if not rows or not columns:
        return block
    top, side = rows[0] - 1, columns[0] - 1
    for run in re.finditer(f"{WORD}+", canvas.shapes[top] if top >= 0 else ""):
        n = len(run[0])
        within = run.start() <= columns[0] and columns[-1] < run.end() and len(rows) <= n
        square = Block(list(range(rows[0], rows[0] + n)), list(range(*run.span())))
        if within and n - 1 <= len(columns) and _is_blank_around(canvas, block, square):
            return square
    first = last = rows[0]
    while canvas.kind(first - 1, side) == WORD and first > rows[0] - 1:
        first -= 1
    while canvas.kind(last + 1, side) == WORD and last <= rows[-1]:
        last += 1
    for start in dict.fromkeys((rows[0], first)):
        n = last + 1 - start
        square = Block(list(range(start, last + 1)), list(range(columns[0], columns[0] + n)))
        if last >= rows[-1] and len(columns) <= n and _is_blank_around(canvas, block, square):
            return square
    if len(rows) == len(columns):  # an upper triangle, whose first column is blank
        start, n = side, len(rows) + 1
        square = Block(list(range(rows[0], rows[0] + n)), list(range(start, start + n)))
        named = all(canvas.kind(r, start - 1) == WORD for r in square.rows)
        if named and _is_blank_around(canvas, block, square):
            return square
    return block


def _is_blank_around(canvas: Canvas, block: Block, square: Block) -> bool:
    """Whether a square adds only blanks to a block, and so gives it the diagonal that it lacks."""
    if _nil_diagonal(canvas, block) and len(block.rows) == len(block.columns):
        return False
    rows, columns = set(block.rows), set(block.columns)
    canvas.spend(len(square.rows) * len(square.columns) // 4)
    added = (
        (r, c) for r in square.rows for c in square.columns if r not in rows or c not in columns
    )
    # Without a blank among the values, a missing row is a loss and no row of zeros.
    sparse = any(canvas.kind(r, c) == EMPTY for r in block.rows for c in block.columns)
    return (
        sparse and all(canvas.kind(*at) == EMPTY for at in added) and _nil_diagonal(canvas, square)
    )


def _charts(canvas: Canvas, block: Block) -> Iterator[Chart]:
    sheet, remarks = canvas.sheet, list[str]()
    block = _under_its_labels(canvas, _trimmed(canvas, block, remarks))
    rows, columns = block.rows, block.columns
    height, width = len(rows), len(columns)
    if min(height, width) < 2:
        return
    told = sheet.reading.labels
    if height > width and height % width == 0 and told in (None, "none"):
        parts = [Block(rows[k : k + width], columns) for k in range(0, height, width)]
        if all(_nil_diagonal(canvas, part) for part in parts):
            yield from (Chart(sheet, part.rows, part.columns) for part in parts)
            return

    chart = Chart(sheet, rows, columns, remarks=remarks)
    above, beside = rows[0] - 1, columns[0] - 1
    if above > 0 and not canvas.shapes[above][columns[0] : columns[-1] + 1].strip():
        above -= 1
    worded_top = all(canvas.kind(above, c) == WORD for c in columns)
    worded_side = all(canvas.kind(r, beside) == WORD for r in rows)
    top_row = [sheet.cell(rows[0], c) for c in columns]
    first_column = [sheet.cell(r, columns[0]) for r in rows]
    if told == "both" or (height == width and _has_labels_apart(canvas, block) and told is None):
        chart = Chart(sheet, rows[1:], columns[1:], rows[0], columns[0], by_position=True)
    elif height == width + 1 and told != "none" and not worded_top and _distinct(top_row):
        chart.rows, chart.label_row = rows[1:], rows[0]
        if told is None and not _nil_diagonal(canvas, Block(rows[1:], columns)):
            chart.defect = (
                f"{chart.not_square()} If its first row holds labels, pass --labels columns"
            )
    elif width == height + 1 and told != "none" and not worded_side and _distinct(first_column):
        if told is None and not _nil_diagonal(canvas, Block(rows, columns[1:])):
            chart.defect = (
                chart.not_square() + " If its first column holds labels, pass --labels rows"
            )
        else:
            chart.columns, chart.label_column = columns[1:], columns[0]
    elif height == width and not (worded_top or worded_side):
        _complete_triangle(canvas, chart)
    if worded_top and chart.label_row is None and told != "none":
        chart.label_row = above
    if worded_side and chart.label_column is None and told != "none":
        chart.label_column = beside
    if chart.label_row is not None and chart.label_column is not None and not chart.by_position:
        chart.by_position = True
        if worded_top:
            chart.label_column = None
        if worded_top and worded_side:
            chart.defect = (
                (
                    f"{sheet.place(above, beside)}: no row has the name of a column; "
                    "pass --labels position to pair them in order"
                )
                if told != "position"
                else None
            )
    if len(chart.rows) != len(chart.columns) and not chart.defect:
        chart.defect = _ragged(canvas, chart) or chart.not_square()
    top = rows[0] if chart.label_row is None else chart.label_row
    chart.titles = canvas.titles(top, columns[0], columns[-1])
    chart.defect = chart.defect or _short_line(chart)
    yield chart


def _distinct(cells: Sequence[object]) -> bool:
    return None not in cells and len(set(cells)) == len(cells)


def _has_labels_apart(canvas: Canvas, block: Block) -> bool:
    """Whether the rows count from 0 and the columns from 1, or the like, around an empty corner."""
    rows, columns, cell = block.rows, block.columns, canvas.sheet.cell
    lines = [cell(rows[0], c) for c in columns[1:]], [cell(r, columns[0]) for r in rows[1:]]
    counts = [[str(k + start) for k in range(len(rows) - 1)] for start in (0, 1)]
    blank = canvas.kind(rows[0], columns[0]) != NUMBER
    return blank and len(rows) > 3 and all([str(x) for x in line] in counts for line in lines)


def _complete_triangle(canvas: Canvas, chart: Chart) -> None:
    """A triangle typed without its diagonal looks like a chart with one name too few."""
    rows, columns = chart.rows, chart.columns
    left, end = columns[0], columns[-1] + 1
    if len(columns) != end - left or rows[-1] >= len(canvas.shapes):
        return
    shapes = [canvas.shapes[r][left:end] for r in rows]
    lower = all(not shape[k + 1 :].strip() for k, shape in enumerate(shapes))
    upper = all(not shape[:k].strip() for k, shape in enumerate(shapes))
    flush_left = all(len(shape.rstrip()) == len(rows) - k for k, shape in enumerate(shapes))
    if flush_left and len(rows) > 2 and not any(EMPTY in shape.rstrip() for shape in shapes):
        chart.defect = (
            f"{chart}: each row is shorter than the last; if this is an upper triangle, "
            "put each value under its column"
        )
    elif lower != upper and not _nil_diagonal(canvas, Block(rows, columns)):
        chart.padding = "lower" if lower else "upper"
        chart.doubts.append(f"read as one triangle of {len(rows) + 1} names, without its diagonal")


def _ragged(canvas: Canvas, chart: Chart) -> str | None:
    lengths = [len(canvas.shapes[r]) if r < len(canvas.shapes) else 0 for r in chart.rows]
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
