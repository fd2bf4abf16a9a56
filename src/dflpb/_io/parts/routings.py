"""Flows from each product's route and its demand."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, label, listed, natural
from dflpb._base.types import Names, Numbers
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.source import within
from dflpb._io.cells.values import DASH, EMPTY, Cell, kind
from dflpb._io.parts.flows import Flows, distinct_names, periods_of, summed
from dflpb._io.parts.step_numbers import (
    check_numbers_are_machines,
    machine_columns,
    step_table,
    steps_by_number,
)
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import ROUTINGS
from dflpb._io.tables.vocabulary import DEPARTMENT, STEP, any_of, is_date, names_a_period, words

_ARROWS = (r"-*>|→|=>|⇒", ";", r"\|", ",", r" [-–] ", "[-–]", "/", " ")
_STEP_ROLES = {"route", "step", "department"}
_NO_STEP = any_of("name time times minutes hours cost price weight unit")


@dataclass(frozen=True)
class Routes:
    table: Records
    products: list[str]
    steps: list[list[Cell]]
    step_columns: list[int]


def route_table(sheets: Sequence[Sheet], *, alone: bool = True) -> Records | None:
    """`alone` says that the file was named as routings, so that its headers need not say so."""
    tables = [t for t in find_records(sheets, ROUTINGS) if len(t.columns) > 1]
    routed = [t for t in tables if t.roles.keys() & _STEP_ROLES]
    if not alone:
        routed = [t for t in routed if t.roles.keys() & {"route", "step"}]
    if not any(t.holds_text(t.roles[r]) for t in routed for r in t.roles.keys() & _STEP_ROLES) and (
        numbered := step_table(sheets, alone=alone)
    ):
        return numbered
    if routed:
        first, header = routed[0], list(map(routed[0].heading, routed[0].columns))
        for table in routed[1:]:  # the header is repeated on each page
            is_same = table.roles == first.roles and table.sheet is first.sheet
            if is_same and list(map(table.heading, table.columns)) == header:
                first.rows += table.rows
        return first
    if tables and alone:
        return tables[0]
    for sheet in sheets if alone else ():
        rows = [r for r, shape in enumerate(sheet.shapes) if len(shape.strip()) > 1]
        if rows and not any(map(ROUTINGS.heads_a_column, sheet.rows[rows[0]][1:])):
            left = len(sheet.shapes[rows[0]]) - len(sheet.shapes[rows[0]].lstrip())
            sheet.reading.warn(
                f"{sheet} has no header such as Product, Step 1, Step 2; "
                f"each row from {rows[0] + 1} on was read as a product and its steps"
            )
            return Records(sheet, None, [left, left + 1], {"product": left}, rows)
    return None


def read_routes(table: Records) -> Routes:
    roles, table.holds = table.roles, "routes"
    if machines := machine_columns(table):
        products = [label(cell) for cell in table.labels("product")]
        table.check_unique("product", products)
        table.use("step at this machine", *machines)
        return Routes(table, products, steps_by_number(table, machines), machines)
    _name_the_department(table)
    numbered = [c for c in table.columns if re.search(r"\d", table.heading(c))]
    if "department" in roles and roles["department"] not in numbered:
        return _one_step_a_row(table)
    columns = _step_columns(table)
    products = [label(cell) for cell in table.labels("product")]
    if len(columns) < 3 and len(set(products)) < len(products) and table.top is not None:
        raise InputError(
            f"{table} has a product in several rows; if each row is a step, name the column of "
            f'machines, as in --column "department={table.heading(columns[-1])}"'
        )
    table.check_unique("product", products)
    check_numbers_are_machines(table, columns)
    steps = []
    for r in table.rows:
        last = max(columns)
        while last >= table.columns[-1] and table.sheet.shapes[r][last + 1 : last + 2].strip(EMPTY):
            last += 1  # a route may be longer than the header
        used = [*columns, *range(max(columns) + 1, last + 1)]
        for c in used:
            table.sheet.check_known(r, c)
        table.use("step", *used)
        cells = [table.sheet.cell(r, c) for c in used]
        steps.append([cell for cell in cells if kind(cell) not in (EMPTY, DASH)])
    table.columns = sorted({*table.columns, *table.used})
    if max(map(len, steps)) == 1:
        steps = _split([label(route[0]) if route else "" for route in steps], table)
    return Routes(table, products, steps, columns)


def _name_the_department(table: Records) -> None:
    """Where each row is a numbered step, and just one column could say where it is done."""
    products, step = table.cells(table.roles["product"]), table.roles.get("step")
    if "department" in table.roles or step is None or len(set(products)) == len(products):
        return
    texts = [c for c in table.spare() if table.holds_text(c) and not is_date(table.cells(c)[0])]
    if len(texts) == 1 and table.holds_numbers(step):
        table.roles["department"] = texts[0]


def _step_columns(table: Records) -> list[int]:
    own = [table.roles[role] for role in ("route", "step", "department") if role in table.roles]
    spare = table.spare()
    stepped = {c for c in spare if STEP.search(words(table.heading(c)))}
    free = [c for c in sorted(own + spare) if c > table.roles["product"] or c in {*own, *stepped}]
    free = [c for c in free if not _NO_STEP.search(words(table.heading(c))) or own == [c]]
    headed = [c for c in free if any(p.search(words(table.heading(c))) for p in (STEP, DEPARTMENT))]
    stems = {c: re.sub(r"\d", "", table.heading(c)) for c in (*own, *spare)}
    if (route := table.roles.get("route")) is not None and len(headed) < 2:
        alike = [c for c in free if c >= route and stems[c] in ("", stems[route])]
        headed = [c for c in alike if table.holds_text(c) == table.holds_text(route)]
    columns = headed or [c for c in free if not _holds_demand(table, c)]
    columns = [c for c in columns if not is_date(table.sheet.cell(table.rows[0], c))]
    if any(map(table.holds_text, columns)):  # beside names, numbers are times or step numbers
        uses = Counter(stems[c] for c in columns)
        named = {stems[c] for c in columns if table.holds_text(c)}
        columns = [c for c in columns if stems[c] in named or not table.holds_numbers(c)]
        series = [c for c in columns if uses[stems[c]] > 1 and stems[c]]
        if not headed and series:
            columns = [c for c in columns if c in series or not stems[c]]
    if not columns:
        raise InputError(f"{table} has no columns of steps, such as Step 1, Step 2, or Route")
    numbers = [re.fullmatch(r"(\D*)(\d{1,9})", table.heading(c)) for c in columns]
    if all(numbers) and len({found[1] for found in numbers if found}) == 1:
        columns.sort(key=lambda c: natural(table.heading(c)))
    return columns


def _holds_demand(table: Records, column: int) -> bool:
    """Numbers under a period's name. A small number alone may as well head a step."""
    heading = table.heading(column)
    is_period = bool(re.search(r"[^\W\d]|\d{4}", heading)) and names_a_period(heading)
    return is_period and table.holds_numbers(column)


def _split(routes: list[str], table: Records) -> list[list[Cell]]:
    """Routes typed in one cell each, such as A > B > C."""
    for arrow in _ARROWS:
        if 2 * sum(bool(re.search(arrow, route)) for route in routes) >= len(routes):
            split = [[step.strip() for step in re.split(arrow, route)] for route in routes]
            table.sheet.reading.note(
                f"{table}: a route such as {routes[0]!r:.60} is {split[0]!r:.80}"
            )
            return [[step for step in route if step] for route in split]
    raise InputError(
        f"{table}: no route has two steps; give each step a column, or write them as A > B > C"
    )


def _one_step_a_row(table: Records) -> Routes:
    products = distinct_names(table.labels("product", ditto=True), table.sheet.reading, table)
    owners = table.indices("product", Matcher(products), ditto=True).tolist()
    order = list(range(len(owners)))
    column = table.roles.get("step")
    if column is not None and table.holds_numbers(column):
        order = table.numbers([column])[0].tolist()
        table.check_unique("step", list(zip(owners, order, strict=True)))
    places = table.labels("department")
    steps: list[list[Cell]] = [[] for _ in products]
    for k in sorted(range(len(owners)), key=order.__getitem__):
        steps[owners[k]].append(places[k])
    if max(map(len, steps)) == 1:
        steps = _split([label(route[0]) for route in steps], table)
    return Routes(
        table, products, steps, [c for c in (column, table.roles["department"]) if c is not None]
    )


def own_demand(routes: Routes) -> Records | None:
    """The routings' table without its steps, if it has the demand as well."""
    table = routes.table
    columns = [c for c in table.columns if c not in routes.step_columns]
    roles = {role: c for role, c in table.roles.items() if c in columns}
    rest = Records(table.sheet, table.top, columns, roles, table.rows, rivals=table.rivals)
    dated = [c for c in rest.spare() if names_a_period(rest.heading(c))]
    rest.holds = "demand"
    if len(table.rows) == len(routes.products):
        return rest if "volume" in roles or dated else None
    if "volume" not in roles or "period" in roles or "volume" in table.rivals:
        return None
    # With a row for each step, a product's demand stands in its first row, or in each.
    owners = table.indices("product", Matcher(routes.products), ditto=True).tolist()
    first: dict[int, int] = {}
    for k, cell in enumerate(cells := table.cells(table.column("volume"))):
        if cells[first.setdefault(owners[k], k)] != cell and cell is not None:
            raise InputError(
                f"{table.place(k, roles['volume'])} differs from the product's demand in its "
                "first row; give it once, or pass it as --demand FILE"
            )
    rest.rows = [table.rows[k] for k in first.values()]
    return rest


def demand_from(table: Records, products: Matcher) -> tuple[Names | None, Numbers]:
    """The periods, and (T, products)."""
    table.holds = "demand"
    columns = table.series("volume")
    amounts = table.amounts(columns, "a demand", blank_warns=len(columns) == 1)
    which = table.indices("product", products, ditto=True)
    periods, when = periods_of(table, columns)
    if len(columns) == 1 and len(set(zip(when[0], which, strict=True))) < len(which):
        table.sheet.reading.warn(f"{table} has a product twice in one period; the two were added")
    table.sheet.reading.note(f"{table}: demand, under {listed(map(table.heading, columns))}")
    shape = (len(periods or "1"), len(products.names))
    return periods, summed(shape, (when, which), amounts)


def load_sizes(table: Records, products: Matcher, sizes: Numbers) -> None:
    """Fills `sizes` from their column. A blank leaves the product's as it is."""
    column = table.column("load_size")
    which = table.indices("product", products, ditto=True)
    seen: dict[int, float] = {}
    pairs = zip(table.cells(column), table.numbers([column])[0].tolist(), strict=True)
    for k, (cell, size) in enumerate(pairs):
        if cell is None:
            continue
        if size <= 0:
            raise InputError(f"{table.place(k, column)}: a load size must be above 0, not {cell}")
        if seen.setdefault(int(which[k]), size) != size:
            raise InputError(f"{table.place(k, column)}: the product has another load size above")
        sizes[which[k]] = size
    table.sheet.reading.note(f"{table}: demand was divided by {table.heading(column)!r}")


def warn_of_blank_sizes(tables: list[Records], products: Matcher, sizes: Numbers) -> None:
    """`sizes` is NaN for the products that none of the tables gives one."""
    lacking = np.flatnonzero(np.isnan(sizes)).tolist()
    for table in tables[:1] if lacking else ():
        which = table.indices("product", products, ditto=True).tolist()
        blanks = [which.index(p) for p in lacking[:20] if p in which]
        cells = [table.sheet.address(table.rows[k], table.roles["load_size"]) for k in blanks]
        table.sheet.reading.warn(
            f"{table.sheet}{', cell ' * bool(cells)}{listed(cells, quoted=False)}: no load "
            "size for "
            f"{listed(products.names[p] for p in lacking)}, so each unit counts as a trip"
        )


def flows_along(routes: Routes, periods: Names | None, loads: Numbers) -> Flows:
    """`loads` is (T, products). Each travels from every step of its route to the next."""
    table, reading = routes.table, routes.table.sheet.reading
    names = distinct_names((step for route in routes.steps for step in route), reading, table)
    with within(table):
        limits.check_size(len(loads), len(names), len(names))
    if len(names) < 2:
        raise InputError(
            f"{table}: every step is {listed(names)}, so nothing gives their order; write each "
            "step's number under its machine, or each machine under Step 1, Step 2"
        )
    names.sort(key=natural)
    departments = Matcher(names)
    legs = [
        (product, a, b)
        for product, route in enumerate(routes.steps)
        for a, b in zip(
            map(departments.find, route), map(departments.find, route[1:]), strict=False
        )
        if a != b
    ]
    product, source, target = np.array(legs, dtype=np.intp).reshape(-1, 3).T
    limits.check_shape("the legs of all routes in all periods", (len(loads), len(legs)))
    where = (np.arange(len(loads))[:, None], source, target)
    values = summed((len(loads), len(names), len(names)), where, loads[:, product])
    reading.note(
        f"{table}: routes of {len(routes.products)} products through {len(names)} departments"
    )
    idle = [name for name, used in zip(routes.products, loads.sum(axis=0), strict=True) if not used]
    if idle:
        reading.warn(f"{table}: there is no demand for {listed(idle)}")
    short = [
        name for name, route in zip(routes.products, routes.steps, strict=True) if len(route) < 2
    ]
    if short:
        reading.warn(f"{table}: the route of {listed(short)} has fewer than two steps")
    return Flows(values, tuple(names), periods, str(table), in_file_order=False)
