"""Tables of rectangles: today's layout, pins, zones, obstacles and plans."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, label
from dflpb._base.types import Reals
from dflpb._io.cad.site import is_drawing, open_site
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import read_sheets, shown
from dflpb._io.cells.values import DASH, EMPTY, kind
from dflpb._io.tables.lists import find_records, headless
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import RECTANGLES
from dflpb._io.tables.survey import without_page_breaks
from dflpb._io.tables.unclaimed import Unclaimed
from dflpb._io.tables.units import Units
from dflpb._io.tables.vocabulary import PURPOSES, words

SIDES: tuple[str, ...] = ("width", "long_side", "depth", "height")
_FOUR = ("x", "y", "width", "depth")


@dataclass(frozen=True)
class Rectangles:
    """`values` is (K, 4): x and y of the lower left corner, width and height."""

    values: Reals
    names: Sequence[Any]  # a cell for each; None where it has no name
    source: str
    place: Callable[[int], str]  # of the k-th, for messages


def read_rectangles(source: Any, units: Units, names: Matcher | None, purpose: str) -> Rectangles:
    """From the file that an option names. `purpose` is today, pins, zones or obstacles."""
    if is_drawing(source):
        return _drawn(source, units, names, purpose)
    tables = rectangle_tables(read_sheets(source, units.reading))
    tables = [table for table in tables if purpose_of(table) == purpose] or tables
    if not tables:
        raise InputError(
            f"{shown(source)} has no rectangles; head its columns x, y, width and height, "
            'or name them, as in --column "x=HEADER"'
        )
    if len(tables) > 1:
        raise InputError(
            f"{shown(source)} has several tables of rectangles; name one: "
            + ", ".join(t.sheet.selector(t.sheet.range(*t.span)) for t in tables[:6])
        )
    return rectangles_in(tables[0], units, names, purpose)


def _drawn(source: Any, units: Units, names: Matcher | None, purpose: str) -> Rectangles:
    site, layer = open_site(source, units, names)
    if purpose == "obstacles":
        values = site.obstacles(layer)
        return Rectangles(values, [None] * len(values), str(source), lambda _: str(source))
    named, rectangles, places = zip(*site.layout(layer), strict=True)
    return Rectangles(np.array(rectangles), named, str(source), places.__getitem__)


def rectangle_tables(sheets: Sequence[Sheet], *, alone: bool = True) -> list[Records]:
    """`alone` says that the file was named for rectangles, so that it needs no header."""
    tables = [table for table in find_records(sheets, RECTANGLES) if has_rectangles(table)]
    forms = {"nnnn": _FOUR, "wnnnn": ("department", *_FOUR), "nnnnn": ("department", *_FOUR)}
    for sheet in sheets if alone else ():
        tables = tables or headless(Unclaimed(sheet), RECTANGLES, forms)
    return without_page_breaks(tables)


def purpose_of(table: Records) -> str | None:
    """What its title, its sheet's name or the heading of its names says its rectangles are."""
    named = table.heading(table.roles["department"]) if "department" in table.roles else ""
    for title in (named, *table.titles[:1], table.sheet.name):
        for purpose, pattern in PURPOSES.items():
            if pattern.search(words(title)):
                return purpose
    return None


def side_roles(table: Records) -> list[str]:
    """The roles of the sides along x and y. Beside two other sides, a height is upwards."""
    roles = table.roles
    sides = [role for role in SIDES if role in roles][:2]
    if sides == ["width", "long_side"]:
        sides.sort(key=roles.__getitem__)
    return sides if len(sides) == 2 else []


def _place_roles(table: Records) -> list[str]:
    """The four roles that make a rectangle, or none."""
    have, sides = table.roles.keys(), side_roles(table)
    if have >= {"x", "y"}:
        extent = sides or (["right", "top"] if have >= {"right", "top"} else [])
        return ["x", "y", *extent] if extent else []
    return ["centre_x", "centre_y", *sides] if sides and have >= {"centre_x", "centre_y"} else []


def has_rectangles(table: Records) -> bool:
    return bool(_place_roles(table))


def name_column(table: Records, names: Matcher | None) -> int | None:
    """The column with the most of `names`, be it the id or the name, is the department's."""
    own = table.roles.get("department")
    others = [c for c in table.columns if c not in table.roles.values()]
    choices = [c for c in (own, *others) if c is not None]
    if names is not None and choices and "department" not in table.sheet.reading.columns:
        found = {c: len(set(map(names.find, table.cells(c))) - {None}) for c in choices}
        best = max(choices, key=found.__getitem__)
        own = best if found[best] else own
    if own is None:
        own = next((c for c in others if table.holds_text(c)), None)
    if own is not None:
        table.roles["department"] = own
    return own


def rectangles_in(
    table: Records, units: Units, names: Matcher | None = None, holds: str | None = None
) -> Rectangles:
    """One for each record. A record without x and y has zeros."""
    roles, table.holds = _place_roles(table), holds or table.holds
    columns = [table.column(role) for role in roles]
    values = units.measures(table, columns, alike=False).T
    blank = np.array([[kind(x) in (EMPTY, DASH) for x in table.cells(c)] for c in columns]).T
    placed = ~(blank[:, 0] & blank[:, 1])
    for k, j in np.argwhere(blank & placed[:, None])[:1].tolist():
        raise InputError(f"{table.place(k, columns[j])} is empty; a rectangle needs four numbers")
    if roles[2] == "right":
        corners = values.reshape(-1, 2, 2)
        values = np.hstack([corners.min(axis=1), np.ptp(corners, axis=1)])
    elif roles[0] == "centre_x":
        values[:, :2] -= values[:, 2:] / 2
    values[~placed] = 0
    for k, j in np.argwhere((values[:, 2:] <= 0) & values.any(axis=1, keepdims=True))[:1].tolist():
        raise InputError(f"{table.place(k, columns[2 + j])}: a rectangle's side must be above 0")
    named = name_column(table, names)
    if named is not None and table.holds == "obstacles":
        table.use("name", named)
    cells = [None] * len(values) if named is None else table.cells(table.column("department"))
    at = columns[0] if named is None else named
    return Rectangles(values, cells, str(table), lambda k: table.place(k, at))


def by_department(rectangles: Rectangles, departments: Matcher) -> dict[int, Reals]:
    """Without names, there must be one for each department, in their order."""
    names, n = rectangles.names, len(departments.names)
    if not any(map(label, names)):
        if len(names) != n:
            raise InputError(
                f"{rectangles.source} has {len(names)} rectangles for {n} departments; "
                "add a column Department with their names"
            )
        names = departments.names
    found: dict[int, Reals] = {}
    for k, (name, rectangle) in enumerate(zip(names, rectangles.values, strict=True)):
        if rectangle.any():
            i = departments.index(name, rectangles.place(k))
            if i in found:
                raise InputError(f"{rectangles.place(k)}: {name!r:.60} has a rectangle above")
            found[i] = rectangle
    return found
