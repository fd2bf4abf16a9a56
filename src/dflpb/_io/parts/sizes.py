"""Each department's area or two sides, and what else its row says of its rectangle."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label, listed, look_alike
from dflpb._base.types import Names, Reals
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import DASH, EMPTY, NUMBER, WORD, Cell, kind
from dflpb._io.parts.flows import Flows, periods_of
from dflpb._io.parts.rectangles import SIDES, has_rectangles, name_column, purpose_of, side_roles
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.keyed import bare_numbers, keyed_tables, spread_by_name
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import LINKS, SIZES
from dflpb._io.tables.survey import Table, selector, without_page_breaks
from dflpb._io.tables.units import Units, split_unit
from dflpb._io.tables.vocabulary import HALL, SIZE, is_total, names_a_period, says_only, words

BY = re.compile(r"(?<=[\d\s'\"mtn])\s*(?:[xX×*]|by)\s*(?=\d)")  # between two sides
_HALL = re.compile(rf"{HALL.pattern}|{SIZE.pattern}|\b(?:main|shop|available|new|[a-cx]|\d)\b")
_SIDE = re.compile("|".join(SIZES.roles[role].pattern for role in (*SIDES, "area")))


def has_sizes(table: Records) -> bool:
    return bool(table.roles.keys() & {"area", "size"} or side_roles(table))


def margin_sizes(tables: Sequence[Table]) -> list[Records]:
    """The rows or columns of sizes that are joined to charts."""
    margins = [m for table in tables if isinstance(table, Chart) for m in table.margins]
    for margin in margins:
        named = "department" in margin.roles
        margin.name_columns(SIZES)
        if not named:
            margin.roles.pop("department", None)
    return list(filter(has_sizes, margins))


def size_tables(sheets: Sequence[Sheet], departments: Matcher, *, labelled: bool) -> list[Records]:
    """The lists with sizes for most departments, either way round. Today's rectangles come last."""
    turned = [sheet.transposed() for sheet in sheets if len(sheet.rows) < 200]
    for views in (sheets, turned):
        tables = [t for t in without_page_breaks(find_records(views, SIZES)) if has_sizes(t)]
        tables = [t for t in tables if _is_by_department(t, departments, labelled)]
        # In a header of two rows, the upper one may only say "Dimensions".
        tops = {(id(t.sheet), t.top) for t in tables}
        tables = [t for t in tables if (id(t.sheet), (t.top or 0) + 1) not in tops]
        if tables:
            return sorted(tables, key=lambda table: purpose_of(table) is not None)
    return []


def _is_by_department(table: Records, departments: Matcher, labelled: bool) -> bool:
    headings = [table.heading(c) for c in table.columns]
    is_chart = (
        sum(kind(h or None) == WORD and departments.find(h) is not None for h in headings) > 1
    )
    is_link = {"from", "to"} <= {LINKS.role_of(heading, whole=True) for heading in headings}
    column = name_column(table, departments)
    if is_chart or is_link or column is None or purpose_of(table) not in (None, "today"):
        return False
    cells, n = table.cells(column), len(departments.names)
    known = set(map(departments.find, cells)) - {None}
    return 2 * len(known) > n or (
        not labelled and sum(not is_hall(x, departments) for x in cells) == n
    )


def one_of(tables: Sequence[Records], periods: Matcher) -> Records:
    """Each period's chart may repeat the sizes, but different ones need a choice."""

    def content(table: Records) -> set[tuple[str, ...]]:
        roles = [role for role in ("department", "area", "size", *SIDES) if role in table.roles]
        return set(zip(*(map(key, table.cells(table.roles[role])) for role in roles), strict=True))

    first = tables[0]
    for other in (table for table in tables[1:] if purpose_of(table) == purpose_of(first)):
        if content(other) != content(first):
            hint = "; for areas that change, give one table a column for each period" * (
                len(periods.names) > 1
            )
            raise InputError(
                f"{first} and {other} give different sizes; name one, as in "
                f"--areas {selector(first)}{hint}"
            )
        other.holds = "the same sizes again"
        other.use("size", *other.roles.values())
    return first


def unheaded_sizes(
    sheets: Sequence[Sheet], departments: Matcher, periods: Matcher
) -> Records | None:
    """In a file that was named for sizes: one column of numbers is areas, and two are sides."""
    table = next(iter(keyed_tables(sheets, SIZES, departments)), None)
    if table is None and (
        table := bare_numbers(sheets, len(departments.names), max(2, len(periods.names)))
    ):
        table.name_columns(SIZES)
        table.roles.pop("department", None)
    if table is None or has_sizes(table):
        return table
    columns = [
        c
        for c in table.spare()
        if any(sides_in(x) or kind(split_unit(x)[0]) == NUMBER for x in table.cells(c))
    ]
    columns = [
        c for c in columns if len(columns) == 1 or not table.counts_rows(c) or c != table.columns[0]
    ]
    headings = [table.heading(c) for c in columns]
    dated = table.top is not None and all(
        names_a_period(h) or periods.find(h) is not None for h in headings
    )
    if (
        not columns
        or table.roles.keys() & set(SIDES)
        or (not dated and len(columns) > 2)
        or (not dated and len(columns) == 2 == len(periods.names))
    ):
        numbers = [table.heading(c) for c in table.columns if table.holds_numbers(c)]
        first, second, *_ = [*numbers[table.counts_rows(table.columns[0]) :], "HEADER", "HEADER"]
        raise InputError(
            f"{table}: nothing says which columns are the sizes; name them, as in "
            f'--column "area={first}", or --column "width={first}" --column "depth={second}"'
        )
    if len(columns) == 2 and not dated:
        table.roles["width"], table.roles["depth"] = columns
        table.doubts.append(f"{table}: {listed(headings, last=' and ')} were read as two sides")
    else:
        table.roles["size" if len(columns) == 1 else "area"] = columns[0]
        table.rivals |= {"area": columns} if len(columns) > 1 else {}
    return table


def is_hall(cell: Cell, departments: Matcher) -> bool:
    """Such as "Facility" or "Main hall", but not "Assembly hall"."""
    text = words(cell)
    return bool(HALL.search(text)) and says_only(_HALL, text) and departments.find(cell) is None


def covering(flows: Flows, table: Records, departments: Matcher) -> Flows:
    """The flows for all departments and periods that have a size. Drops the hall's row."""
    reading, n = table.sheet.reading, len(departments.names)
    if "department" not in table.roles and not flows.in_file_order:
        reading.warn(f"{table} names no departments; the order is {listed(departments.names)}")
    if "department" in table.roles:
        cells = table.cells(table.roles["department"])
        own = [
            departments.find(x) is not None
            or not (is_hall(_SIDE.sub("", words(x)), departments) or is_total(x))
            for x in cells
        ]
        table.rows = [r for r, is_own in zip(table.rows, own, strict=True) if is_own]
        cells = table.labels("department", ditto="period" in table.roles)
        new = list({key(x): label(x) for x in cells if departments.find(x) is None}.values())
        if flows.departments is None and len(new) == n == len(set(map(key, cells))):
            reading.warn(f"{flows.source} has no labels, and follows the order of {table}")
            flows = replace(flows, departments=tuple(new))
        elif new:
            _check_new(table, cells, new, departments)
            reading.warn(f"{table} adds {listed(new)}, without any flow")
            values = np.pad(flows.values, ((0, 0), (0, len(new)), (0, len(new))))
            flows = replace(flows, values=values, departments=(*departments.names, *new))
    periods = _periods(table)
    if flows.periods is None and len(flows.values) == len(periods):
        flows = replace(flows, periods=periods)
    elif len(flows.values) == 1 and len(periods) > 1:
        reading.note(f"{flows.source}: the same flows hold in each period of the areas")
        flows = replace(flows, values=flows.values.repeat(len(periods), axis=0), periods=periods)
    return flows


def _check_new(table: Records, cells: list[Cell], new: list[str], departments: Matcher) -> None:
    """A name that the flows lack is a slip if one of theirs has no size."""
    found = set(map(departments.find, cells))
    missing = [name for i, name in enumerate(departments.names) if i not in found]
    if missing:
        slip = next(
            (x for x in new[:20] if any(look_alike(x, name) for name in missing[:20])), new[0]
        )
        k = [label(cell) for cell in cells].index(slip)
        Matcher(missing, "department").index(slip, table.place(k, table.roles["department"]))


def _periods(table: Records) -> Names:
    return periods_of(table, area_columns(table))[0] or () if "area" in table.roles else ()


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
    areas = (
        blank_as_nan(table, columns, units.measures(table, columns, 2))
        if columns
        else np.full((1, len(table.rows)), np.nan)
    )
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
    return (
        [part.strip() for part in parts[:2]]
        if len(parts) in (2, 3) and parts[0][0].isdigit()
        else None
    )


def sides_in_one_column(table: Records, units: Units) -> Reals:
    """(records, 2) from the cells under Size such as "4 x 2.5 m", with zeros for the others."""
    column = table.column("size")
    lines: tuple[list[Cell], list[Cell]] = [], []
    for pair in map(sides_in, table.cells(column)):
        first, second = pair or (None, None)
        unit = None if split_unit(first)[1] else split_unit(second)[1]
        lines[0].append(f"{first} {unit}" if unit else first)
        lines[1].append(second)
    return (
        units.measures(table, [column] * 2, cells=lines).T
        if any(lines[0])
        else np.zeros((len(table.rows), 2))
    )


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
