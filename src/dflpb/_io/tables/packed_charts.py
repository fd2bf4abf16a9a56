"""Charts whose rows were typed without the diagonal, or without the blanks before a triangle."""

from __future__ import annotations

from dataclasses import replace

from dflpb._base.names import key
from dflpb._io.cells.values import EMPTY, WORD, is_nil, rating, rough_value
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.unclaimed import Unclaimed

_DOUBTS = {
    "diagonal": "each row has one value too few, and was read as typed without the diagonal",
    "left": "each row is shorter than the last, and was read as an upper triangle",
}


def _lengths(free: Unclaimed, chart: Chart) -> list[int] | None:
    """Of the rows, if each starts in the first column and has no blank."""
    left, end = chart.columns[0], chart.columns[-1] + 1
    if end - left != len(chart.columns) or chart.rows[-1] >= len(free.shapes):
        return None
    shapes = [free.shapes[r][left:end].rstrip() for r in chart.rows]
    return None if any(EMPTY in shape for shape in shapes) else list(map(len, shapes))


def _has_a_value(chart: Chart, places: list[tuple[int, int]]) -> bool:
    cells = (chart.sheet.cell(*place) for place in places)
    return any(not is_nil(cell) or rating(cell) not in (None, "X") for cell in cells)


def _pack(chart: Chart, how: str) -> None:
    chart.packed = how
    chart.doubts.append(_DOUBTS[how])


def unpack(free: Unclaimed, chart: Chart) -> None:
    """Sets `packed` where the values as they stand would put flows on the diagonal."""
    lengths, n, cell = _lengths(free, chart), len(chart.columns), chart.sheet.cell
    if lengths is None or len(lengths) < 2 or lengths[-1] == n:
        return
    diagonal = list(zip(chart.rows, chart.columns, strict=False))
    in_order = True
    if chart.label_row is not None and chart.label_column is not None and not chart.by_position:
        column_of = {key(cell(chart.label_row, c - chart.shift)): c for c in chart.columns}
        own = [(r, column_of.get(key(cell(r, chart.label_column)))) for r in chart.rows]
        in_order = own == diagonal
        diagonal = [(r, c) for r, c in own if c is not None]
    if not _has_a_value(chart, diagonal):
        return
    shorten = lengths == list(range(lengths[0], lengths[-1] - 1, -1))
    if lengths == [n - 1] * n and in_order:
        _pack(chart, "diagonal")
    elif lengths[0] >= n - 1 and lengths[-1] <= 1 and shorten:
        _pack(chart, "left")


def without_diagonal(free: Unclaimed, chart: Chart) -> Chart | None:
    """Of a block with one row more than it has columns, and no labels above it but a full set."""
    rows, columns, cell = chart.rows, chart.columns, chart.sheet.cell
    n, more = len(rows), columns[-1] + 1
    if n < 3 or _lengths(free, chart) != [n - 1] * n or len(columns) != n - 1:
        return None
    above = [free.kind(rows[0] - 1, c) == WORD for c in (*columns, more)]
    if sum(above) == n - 1 or any(free.kind(r, more) != EMPTY for r in rows):
        return None
    ends = [[rough_value(cell(r, c)) for c in columns[:2]] for r in rows]
    is_list = n == 4 and all(a != b and {a, b} <= set(range(6)) for a, b in ends)
    # A full row before or after a square chart is more likely each department's size.
    if n > 3 and chart.label_column is None:
        for extra, rest in ((rows[0], rows[1:]), (rows[-1], rows[:-1])):
            is_full = not any(is_nil(cell(extra, c)) for c in columns)
            if is_full and not _has_a_value(chart, list(zip(rest, columns, strict=True))):
                return None
    if is_list or not _has_a_value(chart, list(zip(rows, columns, strict=False))):
        return None
    mended = replace(chart, columns=[*columns, more], defect=None, remarks=[], doubts=[])
    if all(above):
        mended.label_row, mended.by_position = rows[0] - 1, True
    _pack(mended, "diagonal")
    return mended
