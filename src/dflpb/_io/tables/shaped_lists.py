"""Finds a from-to list by what its columns hold, where no header says it in known words."""

from __future__ import annotations

import re
from itertools import combinations, islice

from dflpb._base.names import key
from dflpb._io.cells.values import (
    EMPTY,
    NUMBER,
    WORD,
    Cell,
    address,
    counts_up,
    is_nil,
    rough_value,
)
from dflpb._io.tables.lists import are_units, with_rows
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import LINKS
from dflpb._io.tables.unclaimed import RUN, Unclaimed
from dflpb._io.tables.vocabulary import is_date, is_year, names_a_period

_SAMPLE = 200  # records that are looked at


def list_by_shape(free: Unclaimed, *, sure: bool) -> list[Records]:
    """With `sure`, some name must stand at both ends."""
    filled = list(islice((r for r, shape in enumerate(free.shapes) if shape), 50))
    for r in filled:
        for run in islice(RUN.finditer(free.shapes[r]), 4):
            columns = list(range(*run.span()))
            if not 3 <= len(columns) <= 60 or NUMBER not in run[0]:
                continue
            shape = free.shapes[r][run.start() : run.end()]
            if r and free.shapes[r - 1][run.start() : run.end()] == shape:
                continue  # the middle of something whose start was no such list
            below = [x for x, _ in islice(free.below(r - 1, columns[0], columns[-1]), _SAMPLE)]
            first = _first_record(free, below, columns)
            table = _with_header(free, first, columns)
            table.rows = below[table.top == r :]
            first += table.top == r
            if table.rows and _name_roles(free, table, sure):
                table.rows, table.by_shape = [], True
                roles = sorted(table.roles, key=table.roles.__getitem__)
                (table.remarks if WORD in run[0] else table.doubts).append(
                    f"{free.sheet}: with no header that is known, the list from "
                    f"{address(first, columns[0])} was read by its shape: "
                    + ", ".join(f"{table.heading(table.roles[x])!r:.40} as {x}" for x in roles)
                )
                return list(
                    with_rows(free, table, LINKS, first - 1 if table.top is None else table.top)
                )
    return []


def _first_record(free: Unclaimed, rows: list[int], columns: list[int]) -> int:
    """Records without an amount may come before the first that has one."""
    cell, first = free.sheet.cell, rows[0]
    texts = [c for c in columns if free.kind(first, c) == WORD][:3]
    names = {key(cell(r, c)) for r in rows[:50] for c in texts} - {""}
    while first > max(rows[0] - 50, 0) and len(texts) > 1:
        above = [cell(first - 1, c) for c in texts[:2]]
        is_header = first == 1 and free.shapes[0].count(WORD) > 2
        if is_header or None in above or names.isdisjoint(map(key, above)):
            break
        first -= 1
    return first


def _with_header(free: Unclaimed, r: int, columns: list[int]) -> Records:
    """The header is the line of text above the first record, or that line if it has years."""
    sheet, left, end = free.sheet, columns[0], columns[-1] + 1
    numbers = [rough_value(sheet.cell(r, c)) for c in columns if free.kind(r, c) == NUMBER]
    top = r if len(numbers) > 1 and all(map(is_year, numbers)) else None
    for above in range(r - 1, max(r - 4, -1), -1) if top is None else ():
        shape = free.shapes[above][left:end]
        texts = [str(sheet.cell(above, left + k)) for k, x in enumerate(shape) if x != EMPTY]
        if not are_units(texts):
            if NUMBER not in shape and shape.count(WORD) >= max(3, len(shape) - 1):
                top = above
            break
    while top is not None and free.kind(top, end) != EMPTY:
        end += 1
    table = Records(sheet, top, list(range(left, end)), {})
    table.name_columns(LINKS, r + (top == r))
    table.titles = free.titles(r if top is None else top, left, end - 1)
    return table


def _name_roles(free: Unclaimed, table: Records, sure: bool) -> bool:
    """Whether the sample in `table.rows` is such a list. If so, its roles are set."""
    rows, roles = table.rows, table.roles
    free.spend(min(len(rows), 20) * len(table.columns))
    ends = _ends(free, table, sure)
    if ends is None:
        return False
    roles["from"], roles["to"] = ends
    amounts = [c for c in table.spare() if free.kind(rows[0], c) != WORD and table.holds_numbers(c)]
    named = [roles[role] for role in ("volume", "length") if role in roles]
    if len(amounts + named) > 1:
        uncounted = [c for c in amounts if not counts_up(table.cells(c)[:20])]
        amounts = uncounted if uncounted or named else amounts[-1:]
    if len(amounts) == 2 and amounts[0] < min(ends) and "period" not in roles:
        values = [rough_value(cell) for cell in table.cells(amounts[0])]
        if len(set(values)) < len(values) or all(map(is_year, values)):
            roles["period"] = amounts.pop(0)
    if len(amounts) == 1 and not named:
        roles["volume"] = amounts[0]
    # A title with a number in it is followed by no row like itself.
    used = [*ends, *(named + amounts)[:1]]
    alike = [r for r in rows[1:4] if all(free.kind(r, c) == free.kind(rows[0], c) for c in used)]
    starts = len(rows) == 1 or rows[1] in alike or (alike and free.kind(rows[1], used[-1]) != WORD)
    return len(used) == 3 and bool(starts)


def _ends(free: Unclaimed, table: Records, sure: bool) -> tuple[int, int] | None:
    """The two columns of names that have the most in common."""
    rows, roles, cell = table.rows, table.roles, free.sheet.cell
    known = [roles[role] for role in ("from", "to") if role in roles]
    texts = [
        c for c in table.spare() if free.kind(rows[0], c) == WORD and not is_date(cell(rows[0], c))
    ][:6]
    if len(texts + known) < 2 or free.shapes[rows[0]][table.columns[0] :].startswith(NUMBER * 3):
        return None if sure else _numbered_ends(free, table)
    names = {c: [key(name) for name in table.cells(c)] for c in texts + known}
    shared = {
        (a, b): len(set(names[a]) & set(names[b]) - {""})
        for a, b in combinations(sorted(names), 2)
        if {a, b} >= set(known) and 2 * sum(map(str.__eq__, names[a], names[b])) <= len(rows)
    }
    if not shared:
        return None
    a, b = max(shared, key=shared.__getitem__)
    if not shared[a, b] and len(known) < 2:
        has_chart = sum(x.lstrip().startswith(NUMBER * 2) for x in free.shapes[:_SAMPLE]) > 2
        if sure or has_chart or b != a + 1 or free.kind(rows[0], b + 1) != NUMBER:
            return None
        if any(_is_a_time(cell(rows[0], c)) for c in (a, b)):
            return None
        table.doubts.append(
            f"{free.sheet.place(rows[0], a)}: no name stands under both {table.heading(a)!r:.40} "
            f"and {table.heading(b)!r:.40}; are they where flows start and end?"
        )
    return (b, a) if a == roles.get("to") or b == roles.get("from") else (a, b)


def _is_a_time(cell: Cell) -> bool:
    """Such as a month. P1 and T2 may as well be places."""
    return names_a_period(cell) and not re.fullmatch(r"\w ?\d+", str(cell))


def _numbered_ends(free: Unclaimed, table: Records) -> tuple[int, int] | None:
    """Three columns of numbers are a list if they are too long for a chart."""
    rows, left = table.rows, table.columns[0]
    shapes = [free.shapes[r][left:] for r in rows[:20]]
    records = sum(shape[:3] == NUMBER * 3 and shape[3:4] != NUMBER for shape in shapes)
    starts, ends = (set(table.cells(c)) for c in (left, left + 1))
    is_linked = (
        bool(starts & ends)
        and 0 not in map(rough_value, starts | ends)
        and len(starts | ends) <= len(rows) + 1
    )
    enough = records > 4 or (table.top is not None and records == len(rows) > 2 and is_linked)
    diagonal = (free.sheet.cell(r, left + k) for k, r in enumerate(rows[:3]))
    if not enough or shapes[0][:3] != NUMBER * 3 or all(map(is_nil, diagonal)):
        return None
    taken = [c for role, c in table.roles.items() if role not in ("from", "to")]
    if left in taken or left + 1 in taken:
        return None
    return (left + 1, left) if table.roles.get("to") == left else (left, left + 1)
