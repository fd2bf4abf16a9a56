"""Each department's area or two sides, and what else its row says of its rectangle."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher
from dflpb._base.types import Reals
from dflpb._io.cells.values import DASH, EMPTY, Cell, kind
from dflpb._io.parts.rectangles import has_rectangles, side_roles
from dflpb._io.tables.keyed import spread_by_name
from dflpb._io.tables.records import Records
from dflpb._io.tables.units import Units, split_unit
from dflpb._io.tables.vocabulary import names_a_period

BY = re.compile(r"(?<=[\d\s'\"mtn])\s*(?:[xX×*]|by)\s*(?=\d)")  # between two sides


def has_sizes(table: Records) -> bool:
    return bool(table.roles.keys() & {"area", "size"} or side_roles(table))


def area_columns(table: Records) -> list[int]:
    """One, or one for each period."""
    if "area" in table.roles and any(map(sides_in, table.cells(table.roles["area"]))):
        table.roles["size"] = table.roles.pop("area")
    if "area" not in table.roles:
        return []
    columns = table.rivals.get("area", [])
    if len(columns) > 1 and all(
        names_a_period(re.sub(r"(?i)m[2²]", "", table.heading(c))) for c in columns
    ):
        table.use("area", *columns)
        return columns
    return [table.column("area")]


@dataclass
class Sizes:
    """By department. NaN is no area or no limit, and zeros are no sides."""

    areas: Reals  # (T, N)
    sides: Reals  # (N, 2)
    limits: dict[str, Reals]


def read_sizes(table: Records, departments: Matcher, periods: Matcher, units: Units) -> Sizes:
    table.holds, n = "sizes", len(departments.names)
    if "department" not in table.roles and len(table.rows) != n:
        raise InputError(
            f"{table} has {len(table.rows)} sizes for {n} departments; add their names"
        )
    columns, roles = area_columns(table), side_roles(table)
    told = table.sheet.reading.columns.keys()
    if columns and roles and told & set(roles) and "area" not in told:
        columns = []
    areas = np.full((1, len(table.rows)), np.nan)
    if columns:
        areas = blank_as_nan(table, columns, units.measures(table, columns, 2))
    sides = np.zeros((len(table.rows), 2))
    if roles and "period" not in table.roles:
        lines = [table.column(role) for role in roles]
        sides = np.nan_to_num(blank_as_nan(table, lines, units.measures(table, lines))).T
    elif not columns and "size" in table.roles:
        sides, column = sides_in_one_column(table, units), table.column("size")
        single = [None if sides_in(cell) else cell for cell in table.cells(column)]
        if any(single):
            areas = blank_as_nan(
                table, [column], units.measures(table, [column], 2, cells=[single])
            )
            areas[0, sides.any(axis=1)] = np.nan
    sides = _rigid(table, areas, sides, columns)
    if len(columns) > 1:
        for t, k in np.argwhere(np.isnan(areas) & ~sides.any(axis=1))[:1].tolist():
            table.sheet.reading.warn(f"{table.place(k, columns[t])} is empty, so it is absent then")
        areas = np.where(np.isnan(areas) & ~sides.any(axis=1), 0, areas)
    table.sheet.reading.note(f"{table}: {_in_words(table, sides, roles)}")
    if "department" in table.roles:
        areas = spread_by_name(table, "department", columns, areas, departments, periods)
    elif len(areas) not in (1, len(periods.names)):
        raise InputError(f"{table} has {len(areas)} columns of areas, not {len(periods.names)}")
    areas = np.broadcast_to(areas, (len(periods.names), n)).copy()
    if "period" in table.roles:
        return Sizes(areas, np.zeros((n, 2)), {})
    order = np.argsort(record_owners(table, departments))
    limits = {
        role: _limit(table, role, units)[order]
        for role in ("max_aspect", "min_side")
        if table.has(role)
    }
    return Sizes(areas, sides[order], limits)


def record_owners(table: Records, departments: Matcher) -> list[int]:
    """Each record's department. A table without names is in their order."""
    if "department" not in table.roles:
        return list(range(len(table.rows)))
    return table.indices("department", departments).tolist()  # type: ignore[no-any-return]


def blank_as_nan(table: Records, columns: Sequence[int], values: Reals) -> Reals:
    for t, k in np.argwhere(values < 0)[:1].tolist():
        raise InputError(f"{table.place(k, columns[t])}: a size cannot be negative")
    blank = [[kind(cell) in (EMPTY, DASH) for cell in table.cells(c)] for c in columns]
    return np.where(blank, np.nan, values)


def sides_in(cell: Cell) -> list[str] | None:
    parts = BY.split(cell) if isinstance(cell, str) else []
    if len(parts) not in (2, 3) or not parts[0][0].isdigit():
        return None
    return [part.strip() for part in parts[:2]]


def sides_in_one_column(table: Records, units: Units) -> Reals:
    """(records, 2) from the cells under Size such as "4 x 2.5 m", with zeros for the others."""
    column = table.column("size")
    lines: tuple[list[Cell], list[Cell]] = [], []
    for pair in map(sides_in, table.cells(column)):
        first, second = pair or (None, None)
        unit = None if split_unit(first)[1] else split_unit(second)[1]
        lines[0].append(f"{first} {unit}" if unit else first)
        lines[1].append(second)
    if not any(lines[0]):
        return np.zeros((len(table.rows), 2))
    return units.measures(table, [column] * 2, cells=lines).T


def _rigid(table: Records, areas: Reals, sides: Reals, columns: list[int]) -> Reals:
    """The sides that are rigid. Beside an area and a place, sides are only today's shape."""
    has_area, has_sides = np.asarray(~np.isnan(areas).all(axis=0)), sides.min(axis=1) > 0
    for k in np.flatnonzero(~has_area & ~has_sides)[:1].tolist():
        lines = [table.roles[role] for role in side_roles(table)][int(sides[k, 0] > 0) :]
        column = (lines if sides[k].any() else columns or lines or [table.roles["size"]])[:1]
        raise InputError(
            f"{table.place(k, (column or table.columns)[0])} gives no size; a department needs an "
            "area, or two sides above 0"
        )
    told = table.sheet.reading.columns.keys()
    if columns and (has_rectangles(table) or len(columns) > 1 or "area" in told):
        return np.where((has_sides & ~has_area)[:, None], sides, 0)
    differs = has_area & has_sides & ~np.isclose(sides.prod(axis=1), areas[0], rtol=0.02, atol=0)
    for k in np.flatnonzero(differs & (np.abs(sides.prod(axis=1) - areas[0]) > 0.5))[:1].tolist():
        area, side = (table.heading(table.roles[role]) for role in ("area", side_roles(table)[0]))
        raise InputError(
            f"{table.place(k, columns[0])} is not the product of the two sides beside it; choose "
            f'areas with --column "area={area}", or rigid sides with '
            f'--column "{side_roles(table)[0]}={side}"'
        )
    return np.where(has_sides[:, None], sides, 0)


def _limit(table: Records, role: str, units: Units) -> Reals:
    """An aspect may be written as 3:1, or as the shorter side over the longer."""
    column = table.column(role)
    if role == "min_side":
        return blank_as_nan(table, [column], units.measures(table, [column]))[0]  # type: ignore[no-any-return]
    cells = [
        re.sub(r"^1 ?: ?| ?: ?1$", "", x, count=1) if isinstance(x, str) else x
        for x in table.cells(column)
    ]
    values: Reals = blank_as_nan(
        table, [column], table.numbers([column], cells=cells).astype(float)
    )[0]
    for k in np.flatnonzero(values < 1)[:1].tolist():
        raise InputError(
            f"{table.place(k, column)}: an aspect is the longer side over the shorter, so at "
            "least 1; leave it empty for no limit"
        )
    return values


def _in_words(table: Records, sides: Reals, roles: list[str]) -> str:
    if not sides.any():
        return "each department's area" + (
            "" if "department" in table.roles else ", in their order"
        )
    along = "" if not roles else f", with {table.heading(table.roles[roles[0]])!r:.40} along x"
    return f"rigid sides of {np.count_nonzero(sides[:, 0])} departments{along}"
