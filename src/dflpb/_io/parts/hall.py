"""The two sides of the floor, where a sheet states them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import WORD
from dflpb._io.parts.rectangles import SIDES, side_roles
from dflpb._io.parts.size_tables import is_hall, is_length
from dflpb._io.parts.sizes import sides_in, sides_in_one_column
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import SIZES
from dflpb._io.tables.units import Units
from dflpb._io.tables.vocabulary import HALL, words

_TWO_SIDES = replace(SIZES, required=(" ".join(SIDES),), unnamed_first=False)


def hall_tables(
    sheets: Sequence[Sheet], departments: Matcher, *, alone: bool = False
) -> list[Records]:
    """Each has the hall alone. `alone` says that the file was named for it."""
    found = []
    for table in filter(side_roles, find_records(sheets, _TWO_SIDES)):
        sheet = table.sheet
        others = [c for c in table.columns if c not in map(table.roles.get, SIDES)][:3]
        rows = [
            r for r in table.rows if any(is_hall(sheet.cell(r, c), departments) for c in others)
        ]
        titled = alone or any(
            is_hall(title, departments) for title in (*table.titles[:1], sheet.name)
        )
        if not rows and titled and len(table.rows) == 1:
            rows = table.rows
        for r in rows:
            found.append(Records(sheet, table.top, table.columns, table.roles, [r], table.titles))
    loose = (table for sheet in sheets for table in _loose_halls(sheet, departments, alone))
    return found or list(loose)[:1]


def _loose_halls(sheet: Sheet, departments: Matcher, alone: bool) -> Iterator[Records]:
    """A label with its values to the right or below: "Hall, 60, 40", or "Floor width, 60"."""
    if len(sheet.rows) > 2_000:
        return
    texts = [
        (r, found.start(), words(sheet.cell(r, found.start())))
        for r, shape in enumerate(sheet.shapes)
        for found in re.finditer(WORD, shape)
    ]
    halls = [(r, c) for r, c, text in texts if HALL.search(text)][:50]
    is_named = alone or is_hall(sheet.name, departments)
    if not halls and not is_named:
        return
    for view in (sheet.transposed(), sheet):
        sides: dict[int, dict[str, int]] = {}
        for r, c, text in texts:
            top, column = (c, r) if view.turned else (r, c)
            first, second, third = (view.cell(top + k, column) for k in (1, 2, 3))
            if is_hall(sheet.cell(r, c), departments):
                if sides_in(first):
                    yield Records(view, top, [column], {"size": column}, [top + 1])
                elif is_length(first) and is_length(second) and not is_length(third):
                    yield Records(view, top, [column], {"sides": column}, [top + 1, top + 2])
                continue
            role = SIZES.role_of(HALL.sub("", text).strip()) if is_length(first) else None
            is_titled = is_named or any(0 <= r - y <= 3 and abs(c - x) <= 1 for y, x in halls)
            if role in SIDES and is_titled and not is_length(second):
                sides.setdefault(top, {}).setdefault(role, column)
        for top, roles in sides.items():
            table = Records(view, top, sorted(roles.values()), roles, [top + 1])
            if side_roles(table):
                yield table


def read_hall(tables: Sequence[Records], units: Units) -> tuple[float, float]:
    table = tables[0]
    if len(tables) > 1:
        raise InputError(
            f"{table.place(0, table.columns[0])} and {tables[1].place(0, tables[1].columns[0])} "
            "both give the hall; state the one to use, as in --floor 60x40"
        )
    table.holds = "the floor"
    if roles := side_roles(table):
        sides = units.measures(table, [table.column(role) for role in roles])
    elif "size" in table.roles:
        sides = sides_in_one_column(table, units)
    else:
        sides = units.measures(table, [table.column("sides")])
    if "department" in table.roles:
        table.use("name", table.roles["department"])
    width, height = sides.ravel().tolist()
    if min(width, height) <= 0:
        raise InputError(f"{table.place(0, table.columns[0])}: the hall needs two sides above 0")
    table.sheet.reading.note(f"{table}: the floor is {width:g} by {height:g}")
    return width, height
