"""Routes as a table of products against machines, with each step's number in its cell."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from dflpb._base.errors import InputError
from dflpb._base.names import label
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import DASH, EMPTY, NUMBER, WORD, Cell, kind
from dflpb._io.tables.lists import with_rows
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import ROUTINGS
from dflpb._io.tables.unclaimed import RUN, Unclaimed
from dflpb._io.tables.vocabulary import (
    DEPARTMENT,
    NOTE,
    PRODUCT,
    STEP,
    any_of,
    is_total,
    is_year,
    words,
)

_VISITS = re.compile(r"[0-9]{1,4}(?:\.0)?(?:\s*(?:[,;/&+ ]|and)\s*[0-9]{1,4})*")
_ORDINAL = any_of("first second third fourth fifth last next then \\d+_(?:st|nd|rd|th)")


def _visits(cell: Cell) -> list[int] | None:
    """The steps at which a product is at a machine, such as "2, 5". None for anything else."""
    if kind(cell) in (EMPTY, DASH):
        return []
    if not _VISITS.fullmatch(label(cell)):
        return None
    return [int(n) for n in re.findall("[0-9]+", label(cell).replace(".0", "")) if int(n)]


def _is_a_sequence(table: Records, r: int, columns: Sequence[int]) -> bool:
    """1, 2, 3 or 10, 20, 40, in any order."""
    cells = [_visits(table.sheet.cell(r, c)) for c in columns]
    steps = sorted(n for visits in cells for n in visits or ())
    tens = steps[:1] == [10] and len(set(steps)) == len(steps) and not any(n % 5 for n in steps)
    return None not in cells and (tens or steps == list(range(1, len(steps) + 1)))


def _are_a_series(headings: Sequence[str]) -> bool:
    """Such as M1, M2, M3, which may be the machines or the places in a route."""
    return len({re.sub(r"\d+", "#", heading) for heading in headings}) == 1


def _has_holes(table: Records, columns: Sequence[int]) -> bool:
    lines = ([bool(_visits(table.sheet.cell(r, c))) for c in columns] for r in table.rows)
    return any(line != sorted(line, reverse=True) for line in lines)


def machine_columns(table: Records) -> list[int] | None:
    """The columns that are headed by machines, if the table is of this form."""
    roles, sample = table.roles, table.rows[:200]
    if any(
        table.holds_text(roles[role]) for role in ("route", "step", "department") if role in roles
    ):
        return None
    taken = [roles.get(role) for role in ("product", "volume", "load_size", "period", "unused")]
    taken += table.rivals.get("volume", [])
    headings = {c: table.heading(c) for c in table.columns if c not in taken}
    columns = [
        c
        for c, heading in headings.items()
        if not (is_total(heading) or is_year(heading) or NOTE.search(words(heading)))
        and 2 * sum(_visits(table.sheet.cell(r, c)) is None for r in sample) <= len(sample)
    ]
    if 2 * sum(bool(STEP.search(words(headings[c]))) for c in columns) > len(columns):
        return None
    # Other numbers, such as the demand, may stand at either end.
    for start, cut in sorted(((a, b) for a in range(3) for b in range(7)), key=sum):
        inner = columns[start : max(len(columns) - cut, 0)]
        if len(inner) < 2 or not all(_is_a_sequence(table, r, inner) for r in sample):
            continue
        beside = columns[max(start - 1, 0) : start] + columns[start + len(inner) :][:1]
        fitting = [sum(_is_a_sequence(table, r, [*inner, c]) for r in sample) for c in beside]
        longest = max(
            sum(len(_visits(table.sheet.cell(r, c)) or ()) for c in inner) for r in sample
        )
        if longest < 2 or 2 * max(fitting, default=0) >= len(sample):
            return None
        in_doubt = _are_a_series([table.heading(c) for c in inner]) and not _has_holes(table, inner)
        return None if in_doubt else inner
    return None


def steps_by_number(table: Records, columns: Sequence[int]) -> list[list[Cell]]:
    routes: list[list[Cell]] = []
    for r in table.rows:
        if not _is_a_sequence(table, r, columns):
            raise _no_sequence(table, r, columns)
        steps = sorted((n, c) for c in columns for n in _visits(table.sheet.cell(r, c)) or ())
        routes.append([table.heading(c) for _, c in steps])
    table.sheet.reading.note(f"{table}: each number is a product's step at that column's machine")
    return routes


def _no_sequence(table: Records, r: int, columns: Sequence[int]) -> InputError:
    return InputError(
        f"{table.sheet}, {table.sheet.range(r, columns[0], r, columns[-1])} does not number a "
        "product's steps, as 1, 2, 3 or 10, 20, 30 would; if these cells are machines, head their "
        "columns Step 1, Step 2 and so on"
    )


def check_numbers_are_machines(table: Records, columns: Sequence[int]) -> None:
    """For columns of steps that hold only numbers. Under machines' names they may be times."""
    headings = [table.heading(c) for c in columns]
    if len(columns) < 2 or table.top is None or any(map(table.holds_text, columns)):
        return
    if any(p.search(words(heading)) for p in (STEP, _ORDINAL) for heading in headings):
        return
    odd = [r for r in table.rows if not _is_a_sequence(table, r, columns)]
    whole = all(_visits(cell) is not None for c in columns for cell in table.cells(c))
    named = [heading for heading in headings if heading]
    may_be_places = _are_a_series(named) and whole and not _has_holes(table, columns)
    if odd and len(named) > 1 and not may_be_places:
        raise _no_sequence(table, odd[0], columns)
    if not odd:
        table.sheet.reading.warn(
            f"{table}: its numbers were read as machines; if they are steps, head each column "
            "with its machine's name"
        )


def step_table(sheets: Sequence[Sheet], *, alone: bool) -> Records | None:
    """Either way round, and under any header if the file was named as routings."""
    for sheet in sheets:
        views = [sheet, sheet.transposed()] if len(sheet.rows) < 500 and alone else [sheet]
        found = [table for view in views for table in islice(_step_tables(view, alone), 1)]
        if found:
            corner = words(found[0].heading(found[0].roles["product"]))
            machine, product = DEPARTMENT.search(corner), PRODUCT.search(corner)
            machines_first = machine and not (product and product.start() < machine.start())
            return found[-1 if machines_first else 0]
    return None


def _step_tables(sheet: Sheet, alone: bool) -> Iterator[Records]:
    for top in islice(Unclaimed(sheet).header_rows(), 12):
        shape = sheet.shapes[top]
        run = max(RUN.finditer(shape), key=lambda found: len(found[0]))
        if not 2 <= len(run[0]) <= 500 or (
            run[0][1:].count(WORD) < 2 and not PRODUCT.search(words(sheet.cell(top, run.start())))
        ):
            continue
        below = "".join(sheet.shapes[top + 1 : top + 4])
        if NUMBER not in below:
            continue
        free = Unclaimed(sheet)
        left = run.start() - (free.kind(top + 1, run.start() - 1) != EMPTY)
        table = Records(sheet, top, list(range(left, run.end())), {})
        table.name_columns(ROUTINGS, top + 1)
        if "product" not in table.roles and not alone:
            continue
        product = table.roles.get("product", left)
        table.roles = {role: c for role, c in table.roles.items() if c != product}
        table.roles["product"] = product
        for found in islice(with_rows(free, table, ROUTINGS, top), 1):
            if len(set(found.cells(product))) == len(found.rows) and machine_columns(found):
                yield found
