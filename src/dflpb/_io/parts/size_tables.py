"""Finds the table of sizes, and matches its rows with the departments of the flows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label, listed, look_alike
from dflpb._base.types import Names
from dflpb._base.validation import suggestion
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import NUMBER, WORD, Cell, kind
from dflpb._io.parts.flows import Flows, periods_of
from dflpb._io.parts.rectangles import SIDES, name_column, purpose_of, side_roles
from dflpb._io.parts.sizes import area_columns, has_sizes, sides_in
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.keyed import bare_numbers, keyed_tables
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import LINKS, SIZES
from dflpb._io.tables.survey import Table, selector, without_page_breaks
from dflpb._io.tables.units import split_unit
from dflpb._io.tables.vocabulary import HALL, SIZE, is_total, names_a_period, says_only, words

_HALL = re.compile(rf"{HALL.pattern}|{SIZE.pattern}|\b(?:main|shop|available|new|[a-cx]|\d)\b")
_SIDE = re.compile("|".join(SIZES.roles[role].pattern for role in (*SIDES, "area")))


def margin_sizes(tables: Sequence[Table]) -> list[Records]:
    """The rows or columns of sizes that are joined to charts."""
    margins = [m for table in tables if isinstance(table, Chart) for m in table.margins]
    for margin in margins:
        named = "department" in margin.roles
        margin.name_columns(SIZES)
        if not named:
            margin.roles.pop("department", None)
    return list(filter(has_sizes, margins))


def listed_sizes(sheets: Sequence[Sheet], departments: Matcher, *, labelled: bool) -> list[Records]:
    """The lists with sizes for most departments, either way round. Today's rectangles come last."""
    turned = [sheet.transposed() for sheet in sheets if len(sheet.rows) < 200]
    for views in (sheets, turned):
        sized = filter(has_sizes, without_page_breaks(find_records(views, SIZES)))
        tables = [
            t for t in map(_under_two_rows, sized) if _is_by_department(t, departments, labelled)
        ]
        if tables:
            return sorted(tables, key=lambda table: purpose_of(table) is not None)
    return []


def _under_two_rows(table: Records) -> Records:
    """Under a heading such as "Dimensions", the next row may head the two sides."""
    sheet, top = table.sheet, (table.top or 0) + 1
    if top == table.rows[0] or side_roles(table):
        return table
    columns = list(range(table.columns[0], max(table.columns[-1] + 1, len(sheet.shapes[top]))))
    lower = Records(sheet, top, columns, {}, table.rows, table.titles)
    lower.name_columns(SIZES, table.rows[0])
    return lower if side_roles(lower) else table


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
    columns = [c for c in table.spare() if any(sides_in(x) or is_length(x) for x in table.cells(c))]
    if len(columns) > 1 and columns[0] == table.columns[0] and table.counts_rows(columns[0]):
        del columns[0]
    headings = [table.heading(c) for c in columns]
    dated = table.top is not None and all(
        names_a_period(h) or periods.find(h) is not None for h in headings
    )
    is_unclear = not dated and (len(columns) > 2 or len(columns) == 2 == len(periods.names))
    if not columns or table.roles.keys() & set(SIDES) or is_unclear:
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


def is_length(cell: Cell) -> bool:
    return kind(split_unit(cell)[0]) == NUMBER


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
        named = zip(table.rows, table.cells(table.roles["department"]), strict=True)
        table.rows = [r for r, name in named if _is_a_department(table, r, name, departments)]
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


def _is_a_department(table: Records, r: int, name: Cell, departments: Matcher) -> bool:
    """An unknown name may be the hall or a total, and is a remark if it stands alone."""
    if departments.find(name) is not None:
        return True
    others = [table.sheet.cell(r, c) for c in table.columns if c != table.roles["department"]]
    is_remark = all(cell is None for cell in others)
    return not (is_remark or is_total(name) or is_hall(_SIDE.sub("", words(name)), departments))


def _check_new(table: Records, cells: list[Cell], new: list[str], departments: Matcher) -> None:
    """A name that the flows lack is a slip if one of theirs has no size."""
    found = set(map(departments.find, cells))
    missing = [name for i, name in enumerate(departments.names) if i not in found]
    if missing:
        slip = next(
            (x for x in new[:20] if any(look_alike(x, name) for name in missing[:20])), new[0]
        )
        k = [label(cell) for cell in cells].index(slip)
        hint = suggestion(slip, missing) or f", and {listed(missing)} has no size; spell them alike"
        place = table.place(k, table.roles["department"])
        raise InputError(f"{place}: {slip!r:.60} is no department{hint}")


def _periods(table: Records) -> Names:
    return periods_of(table, area_columns(table))[0] or () if "area" in table.roles else ()
