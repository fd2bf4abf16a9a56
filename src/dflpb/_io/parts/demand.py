"""Finds the demand and the load sizes for a table of routes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, listed
from dflpb._base.types import Names, Numbers
from dflpb._base.validation import as_real
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_table, read_sheets, shown
from dflpb._io.parts import routings
from dflpb._io.parts.contents import Contents
from dflpb._io.parts.flows import (
    Flows,
    in_sequence,
    period_titles,
)
from dflpb._io.parts.options import several, typed_number
from dflpb._io.tables import survey
from dflpb._io.tables.keyed import amounts_by_name, keyed_tables
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEMAND
from dflpb._io.tables.vocabulary import words


def routed_flows(table: Records, contents: Contents) -> Flows:
    options, reading = contents.options, contents.reading
    routes = routings.read_routes(table)
    products = Matcher(routes.products, "product with a route")
    tables: list[Records] = []
    for source in several(options.demand):
        found = _demand_tables(read_sheets(source, reading), products, table)
        if not found:
            raise InputError(f"{shown(source)} has no demand for {listed(routes.products)}")
        tables += found
    if not tables and (own := routings.own_demand(routes)):
        tables = [own]
    elif not tables:
        named = options.routings
        sheets = contents.sheets if named is None else read_sheets(named, reading)
        tables = list(filter(_says_demand, _demand_tables(sheets, products, table)))
    if not tables:
        spare = [c for c in table.spare() if c not in table.used and table.holds_numbers(c)]
        hint = ""
        if spare:
            hint = f', or name its column, as in --column "volume={table.heading(spare[0])}"'
        raise InputError(f"{table} has routes but no demand; pass it as --demand FILE{hint}")
    demands = [routings.demand_from(found, products) for found in tables]
    periods: Names | None = demands[0][0]
    if len(tables) > 1:
        stubs = [
            Flows(np.zeros((len(d), 1, 1)), None, p, str(t))
            for (p, d), t in zip(demands, tables, strict=True)
        ]
        periods = in_sequence(stubs, list(map(period_titles, tables)), reading).periods
    loads = np.concatenate([demand for _, demand in demands])
    sizes = _load_sizes([table, *tables], products, options.load_size, reading)
    return routings.flows_along(routes, periods, loads if (sizes == 1).all() else loads / sizes)


def _load_sizes(tables: list[Records], products: Matcher, given: Any, reading: Reading) -> Numbers:
    sizes = np.ones(len(products.names))
    if is_table(given):
        found = keyed_tables(read_sheets(given, reading), DEMAND, products)
        if not found:
            raise InputError(f"{shown(given)} has no load sizes for {listed(products.names)}")
        if "load_size" not in found[0].roles:
            found[0].roles.pop("volume", None)
        sizes = amounts_by_name(found[0], "product", "load_size", products, None)
    elif given is not None:
        size = typed_number("--load-size", given) if isinstance(given, str) else given
        sizes *= as_real("--load-size", size)
    else:
        tables = [table for table in tables if "load_size" in table.roles]
        sizes *= np.nan
        for table in tables:
            routings.load_sizes(table, products, sizes)
        routings.warn_of_blank_sizes(tables, products, sizes)
        sizes = np.nan_to_num(sizes, nan=1)
    if (sizes <= 0).any():
        raise InputError("--load-size must be above 0 for every product")
    return sizes


def _says_demand(table: Records) -> bool:
    titles = words(f"{table.sheet.name} {table.titles}")
    return "volume" in table.roles or bool(re.search("demand|forecast|volume", titles))


def _demand_tables(sheets: Sequence[Sheet], products: Matcher, routes: Records) -> list[Records]:
    found = [
        table
        for table in keyed_tables(sheets, DEMAND, products)
        if (table.sheet, table.top) != (routes.sheet, routes.top)
    ]
    return survey.without_page_breaks([t for t in found if _says_demand(t)] or found[:1])
