"""Tells the rows and columns of a chart that are about the departments, such as their areas."""

from __future__ import annotations

from collections.abc import Sequence

from dflpb._base.names import key, label
from dflpb._io.cells.values import EMPTY, NUMBER, WORD, Cell, is_nil, rating
from dflpb._io.tables.unclaimed import Unclaimed
from dflpb._io.tables.vocabulary import FIXED, is_total, names_a_trait, words


def heads_a_margin(free: Unclaimed, cell: Cell, names: Sequence[Cell]) -> bool:
    """Among names of one letter, W is one of them and no width."""
    if cell is None:
        return False
    told = free.sheet.reading.columns
    if roles := [role for role, heading in told.items() if key(heading) == key(cell)]:
        free.sheet.reading.columns_found.update(roles)
        return True
    if free.sheet.reading.labels == "distinct" or not names_a_trait(cell):
        return False
    return len(label(cell)) > 2 or 2 * sum(len(label(x)) <= 2 for x in names) <= len(names)


def is_margin_row(free: Unclaimed, name: Cell, shape: str, header: Sequence[Cell]) -> bool:
    return 2 * (len(shape) - shape.count(EMPTY)) > len(header) and heads_a_margin(
        free, name, header
    )


def is_margin_before_names(free: Unclaimed, top: int, column: int) -> bool:
    kinds = free.kind(top, column), free.kind(top + 1, column), free.kind(top + 1, column + 1)
    heading = free.sheet.cell(top, column)
    return (
        kinds == (WORD, NUMBER, WORD)
        and len(label(heading)) > 1
        and heads_a_margin(free, heading, ())
    )


def is_margin_past_a_gap(free: Unclaimed, top: int, run: tuple[int, int], count: int) -> bool:
    """Whether some columns have a number for each of a chart's `count` rows, and no names."""
    free.spend(count)
    is_full = all(
        free.kind(top + 1 + k, c) == NUMBER for k in range(count) for c in range(*run)[:4]
    )
    return is_full and all(
        heads_a_margin(free, free.sheet.cell(top, c), ()) for c in range(*run)[:9]
    )


def margin_columns(
    free: Unclaimed, rows: list[int], columns: list[int], header: list[Cell], paired: list[bool]
) -> list[int]:
    """Of those without a row. Beyond the first at the chart's end, all are such."""
    sheet = free.sheet
    lone = [k for k, has_row in enumerate(paired) if not has_row and not is_total(header[k])]
    if not lone:
        return []
    inner = [c for c, has_row in zip(columns, paired, strict=True) if has_row]
    cells = [sheet.cell(r, c) for r in rows[:30] for c in inner[:30]]
    letters = sum(rating(cell) not in (None, "X") for cell in cells)
    is_rated = letters > sum(not is_nil(cell) for cell in cells)
    found: list[int] = []
    for k in lone:
        free.spend(len(rows))
        c = columns[k]
        kinds = [free.kind(r, c) for r in rows]
        filled = 2 * kinds.count(EMPTY) < len(rows) or bool(FIXED.search(words(header[k])))
        beyond = bool(found) and bool(inner) and found[-1] > inner[-1]
        counts = is_rated and NUMBER in kinds and WORD not in kinds  # such as each row's A's
        if beyond or counts or (filled and heads_a_margin(free, header[k], header)):
            found.append(c)
    return found if len(columns) - len(found) > 1 else []
