"""Finds the flows and the floor where the options say, or else in the problem's own file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.frames import is_frame
from dflpb._base.names import Matcher, listed
from dflpb._base.types import Names, Numbers
from dflpb._base.validation import as_real
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_source, read_sheets, shown
from dflpb._io.parts import floors, routings
from dflpb._io.parts.floors import Floor
from dflpb._io.parts.flows import (
    Flows,
    added,
    closeness_weights,
    flows_from,
    in_sequence,
    period_titles,
)
from dflpb._io.parts.options import Options, several
from dflpb._io.parts.rules import typed_number
from dflpb._io.tables import survey
from dflpb._io.tables.keyed import amounts_by_name, keyed_tables
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEMAND, DEPARTMENTS, LINKS, PERIODS, POINTS
from dflpb._io.tables.vocabulary import words


class Finder:
    def __init__(self, sheets: list[Sheet], options: Options, reading: Reading) -> None:
        self.sheets, self.options, self.reading = sheets, options, reading
        self.short_sheets = [s for s in sheets if len(s.rows) < 20_000]  # searched for any list
        self.weights = closeness_weights(options.letter_weights())
        self._survey = cache(survey.tables_in)

    def _tables(self, sheets: Sequence[Sheet]) -> list[survey.Table]:
        return [table for sheet in sheets for table in self._survey(sheet)]

    @cached_property
    def _own_points(self) -> floors.Points | None:
        return floors.find_points(self.sheets, alone=False)

    @cached_property
    def _own_routes(self) -> Records | None:
        return routings.route_table(self.short_sheets, alone=False)

    @cached_property
    def _own(self) -> tuple[list[survey.Table], survey.Table | None]:
        """The file's flow tables and its distance table, as far as the options leave them open."""
        lists = [
            table
            for schema in (POINTS, PERIODS, DEPARTMENTS, DEMAND)
            for table in find_records(self.short_sheets, schema)
            if len(table.roles) > 1 or schema is DEMAND
        ]
        taken = {(id(t.sheet), r, c) for t in lists for r in t.rows for c in t.columns}
        tables = [
            table
            for table in self._tables(self.sheets)
            if (id(table.sheet), table.rows[-1], table.columns[-1]) not in taken
            or (
                table.top is not None
                if isinstance(table, Records)
                else None not in (table.label_row, table.label_column) and not table.by_position
            )
        ]
        if self.options.given("distance", "grid", "coordinates", "aisles"):
            return survey.flow_tables(tables), None
        charted = {"flow", "closeness"} & set(map(survey.subject_of, tables))
        if self.options.given("flow", "routings") or (self._own_routes and not charted):
            return [], survey.distance_table(tables)
        return survey.flows_and_distances(tables)

    def flows(self) -> Flows | None:
        options = self.options
        if options.flow is not None and options.routings is not None:
            raise InputError("give either --flow or --routings, not both")
        flows = None
        if options.flow is not None:
            flows = self._charted(options.flow, "flow")
        elif options.routings is not None:
            table = routings.route_table(read_sheets(options.routings, self.reading))
            if table is None:
                raise InputError(f"{shown(options.routings)} has no products with their steps")
            flows = self._routed(table)
        elif self._own[0] and (not self._own_routes or survey.subject_of(self._own[0][0])):
            flows = self._joined(self._own[0])
        elif self._own_routes:
            return self._with_closeness(self._routed(self._own_routes))
        if options.routings is None and (flags := options.given("demand", "load_size")):
            raise InputError(f"{flags[0]} needs --routings")
        return self._with_closeness(flows)

    def _with_closeness(self, flows: Flows | None) -> Flows | None:
        if self.options.closeness is None:
            return flows
        letters = self._charted(self.options.closeness, "closeness")
        return letters if flows is None else added(flows, letters, self.reading)

    def _charted(self, sources: Any, what: str) -> Flows:
        tables: list[survey.Table] = []
        for source in several(sources):
            every = self._tables(read_sheets(source, self.reading))
            found = survey.flow_tables(every) if what == "flow" else survey.choose(every, what)
            if not found:
                raise InputError(
                    f"{shown(source)} has no {what} table: neither a from-to chart, nor a list "
                    "with the columns from, to and " + ("volume" if what == "flow" else "rating")
                )
            tables += found
        if not tables:
            raise InputError(f"--{what} needs a file")
        return self._joined(tables, letters=what == "closeness")

    def _joined(self, tables: list[survey.Table], *, letters: bool = False) -> Flows:
        tables = survey.without_page_breaks(tables)
        parts = [flows_from(table, self.weights, letters=letters) for table in tables]
        return in_sequence(parts, [period_titles(table) for table in tables], self.reading)

    def _routed(self, table: Records) -> Flows:
        routes = routings.read_routes(table)
        products = Matcher(routes.products, "product with a route")
        tables: list[Records] = []
        for source in several(self.options.demand):
            found = _demand_tables(read_sheets(source, self.reading), products, table)
            if not found:
                raise InputError(f"{shown(source)} has no demand for {listed(routes.products)}")
            tables += found
        if not tables and (own := routings.own_demand(routes)):
            tables = [own]
        elif not tables:
            named = self.options.routings
            sheets = self.sheets if named is None else read_sheets(named, self.reading)
            tables = list(filter(_says_demand, _demand_tables(sheets, products, table)))
        if not tables:
            raise InputError(f"{table} has routes but no demand; pass it as --demand FILE")
        demands = [routings.demand_from(found, products) for found in tables]
        periods: Names | None = demands[0][0]
        if len(tables) > 1:
            stubs = [
                Flows(np.zeros((len(d), 1, 1)), None, p, str(t))
                for (p, d), t in zip(demands, tables, strict=True)
            ]
            periods = in_sequence(stubs, list(map(period_titles, tables)), self.reading).periods
        loads = np.concatenate([demand for _, demand in demands])
        sizes = self._load_sizes([table, *tables], products)
        return routings.flows_along(routes, periods, loads if (sizes == 1).all() else loads / sizes)

    def _load_sizes(self, tables: list[Records], products: Matcher) -> Numbers:
        given = self.options.load_size
        sizes = np.ones(len(products.names))
        if is_source(given) or is_frame(given):
            found = keyed_tables(read_sheets(given, self.reading), DEMAND, products)
            if not found:
                raise InputError(f"{shown(given)} has no load sizes for {listed(products.names)}")
            if "load_size" not in found[0].roles:
                found[0].roles.pop("volume", None)
            sizes = amounts_by_name(found[0], "product", "load_size", products, None)
        elif given is not None:
            size = typed_number("--load-size", given) if isinstance(given, str) else given
            sizes *= as_real("--load-size", size)
        else:
            for table in tables:
                if "load_size" in table.roles:
                    routings.load_sizes(table, products, sizes)
        if (sizes <= 0).any():
            raise InputError("--load-size must be above 0 for every product")
        return sizes

    def _named_points(self) -> floors.Points | None:
        options = self.options
        if options.grid is not None:
            return floors.grid_points(*options.grid_shape(), options.cell())
        if options.coordinates is None:
            return None
        points = floors.find_points(read_sheets(options.coordinates, self.reading))
        if points is None:
            raise InputError(f"{shown(options.coordinates)} has no columns x and y")
        return points

    def _named_distances(self) -> survey.Table | None:
        aisles = self.options.aisles is not None
        source = self.options.aisles if aisles else self.options.distance
        if source is None:
            return None
        sheets = read_sheets(source, self.reading)
        lists = find_records(sheets, LINKS) if aisles else []
        table = survey.distance_table(self._tables(sheets) or lists)
        if table is None:
            what = "aisles" if aisles else "distances"
            raise InputError(f"{shown(source)} has no table of {what}")
        return table

    def floor(self) -> Floor | None:
        options, reading = self.options, self.reading
        for rivals in (("grid", "distance", "aisles"), ("grid", "coordinates")):
            if len(flags := options.given(*rivals)) > 1:
                raise InputError(f"give either {flags[0]} or {flags[1]}, not both")
        if options.cell_size is not None and options.grid is None:
            raise InputError("--cell-size needs --grid")
        metric, blocked = options.metric_name(), options.blocked_names()
        points, table = self._named_points(), self._named_distances()
        aisles = options.aisles is not None
        if table is None and points is None and self.sheets:
            table, points = self._own[1], self._own_points
            aisles = table is not None and "aisle" in words(f"{table.sheet.name} {table.titles}")
        if aisles and isinstance(table, Records):
            return floors.from_aisles(table, points, metric, blocked)
        if options.aisles is not None:
            raise InputError(f"{table} is a chart; aisles are a list of from, to and length")
        if table is not None:
            if options.metric is not None:
                raise InputError("--metric applies to a grid or coordinates, not to a table")
            floor = floors.from_table(table)
            if points is not None:
                drawn = points.of(floor.locations, len(floor.distance))[:, :2]
                floor = replace(floor, coordinates=drawn)
        elif points is not None:
            reading.note(f"distances between the points of {points.source} are {metric}")
            floor = floors.from_points(points, metric)
        else:
            return None
        return floors.without(floor, blocked)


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
