"""Finds the flows and the floor where the options say, or else in the problem's own file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, listed
from dflpb._base.types import Names, Numbers
from dflpb._base.validation import as_real
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_table, read_sheets, shown
from dflpb._io.parts import floors, routings, trip_costs
from dflpb._io.parts.floors import Floor
from dflpb._io.parts.flows import (
    Flows,
    added,
    closeness_weights,
    flows_from,
    in_sequence,
    period_titles,
)
from dflpb._io.parts.options import LOCATION_OPTIONS, SAME_NAMES, Options, several, typed_number
from dflpb._io.parts.sizes import has_sizes
from dflpb._io.tables import survey
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.keyed import amounts_by_name, keyed_tables
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEMAND, DEPARTMENTS, LINKS, PERIODS, POINTS, SIZES
from dflpb._io.tables.vocabulary import words


def short(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Those that are searched for any kind of list."""
    return [sheet for sheet in sheets if len(sheet.rows) < 20_000]


class Finder:
    def __init__(self, sheets: list[Sheet], options: Options, reading: Reading) -> None:
        self.sheets, self.options, self.reading = sheets, options, reading
        self.short_sheets = short(sheets)
        self.weights = closeness_weights(options.letter_weights())
        self._survey = cache(survey.tables_in)
        self.flow_sheets = list(sheets)  # also those of the files that options name for flows
        self.departments: Sequence[str] = ()

    def _tables(self, sheets: Sequence[Sheet]) -> list[survey.Table]:
        return survey.without_sketches([t for sheet in sheets for t in self._survey(sheet)])

    def tables_of_flows(self) -> list[survey.Table]:
        return [table for sheet in self.flow_sheets for table in sheet.tables]

    def _apart_from_lists(self, sheets: Sequence[Sheet]) -> list[survey.Table]:
        """Without the numbers of other lists, which may look like a chart."""
        tables = self._tables(sheets)
        unsure = [
            t
            for t in tables
            if (t.by_shape if isinstance(t, Records) else not t.is_labelled or t.by_position)
        ]
        lists = [
            table
            for schema in (POINTS, PERIODS, DEPARTMENTS, DEMAND, SIZES)
            for table in find_records(short(list(dict.fromkeys(t.sheet for t in unsure))), schema)
            if (
                has_sizes(table) and "department" in table.roles and _is_all_headed(table)
                if schema is SIZES
                else len(table.roles) > 1 or schema is DEMAND
            )
        ]
        taken = {(id(t.sheet), r, c) for t in lists for r in t.rows for c in t.columns}
        return [
            t
            for t in tables
            if t not in unsure or (id(t.sheet), t.rows[-1], t.columns[-1]) not in taken
        ]

    @cached_property
    def _own_routes(self) -> Records | None:
        return routings.route_table(self.short_sheets, alone=False)

    @cached_property
    def _own(self) -> tuple[list[survey.Table], survey.Table | None]:
        """The file's flow tables and its distance table, as far as the options leave them open."""
        tables = self._apart_from_lists(self.sheets)
        if self.options.given(*LOCATION_OPTIONS, "floor", "areas"):
            if self.options.given("flow", "routings"):
                return [], None
            return survey.flow_tables(tables), None
        charted = {"flow", "closeness"} & set(map(survey.subject_of, tables))
        if self.options.given("flow", "routings") or (self._own_routes and not charted):
            return [], survey.distance_table(tables)
        return survey.flows_and_distances(tables)

    def flows(self) -> Flows | None:
        options = self.options
        if options.flow is not None and options.routings is not None:
            raise InputError("give either --flow or --routings, not both")
        flows, routed = None, options.routings is not None
        if options.flow is not None:
            flows = self._charted(options.flow, "flow")
        elif options.routings is not None:
            table = routings.route_table(self._read_for_flows(options.routings))
            if table is None:
                raise InputError(
                    f"{shown(options.routings)} has no products with their steps; head its columns "
                    'Product, Step 1, Step 2, or name them, as in --column "product=HEADER"'
                )
            flows = self._routed(table)
        elif self._own[0] and (not self._own_routes or survey.subject_of(self._own[0][0])):
            flows = self._joined(self._own[0])
        elif self._own_routes:
            flows, routed = self._routed(self._own_routes), True
        if not routed and (flags := options.given("demand", "load_size")):
            raise InputError(f"{flags[0]} needs --routings")
        if flows is not None:
            flows = self._priced(flows)
        elif options.cost_per_trip is not None:
            raise InputError("--cost-per-trip needs --flow or --routings")
        flows = self._with_closeness(flows)
        self.departments = (flows and flows.departments) or ()
        return flows

    def _priced(self, flows: Flows) -> Flows:
        """Times the costs per trip that the option gives, or else the file of the flows."""
        given = self.options.cost_per_trip
        if given is None:
            every = self._tables([s for s in self.flow_sheets if s.tables or len(s.rows) < 20_000])
            tables = [
                t
                for t in every
                if survey.subject_of(t) == "cost per trip" and t not in t.sheet.tables
            ]
            priced = any(
                "cost_per_trip" in getattr(t, "used", {}).values() for t in self.tables_of_flows()
            )
            if not tables or priced:
                return flows
            if len(tables) == 1 and len({t.sheet.file for t in self.tables_of_flows()}) > 1:
                self.reading.warn(f"{tables[0]}: its costs per trip were taken for every period")
            return trip_costs.times_costs(flows, tables)
        if is_table(given):
            every = self._tables(read_sheets(given, self.reading))
            tables = survey.choose(every, "cost per trip")
            if not tables:
                raise InputError(f"{shown(given)} has no chart or list of costs per trip")
            return trip_costs.times_costs(flows, tables)
        cost = typed_number("--cost-per-trip", given) if isinstance(given, str) else given
        return trip_costs.times_cost(
            flows, cost if type(cost) is int else as_real("--cost-per-trip", cost)
        )

    def warn_of_unread_charts(self) -> None:
        """A chart of the same departments that was not read may be what the flows lack."""
        names = Matcher(self.departments if self.options.cost_per_trip is None else ())
        for sheet in short(self.flow_sheets):
            for chart in self._survey(sheet):
                if not isinstance(chart, Chart) or chart.label_row is None or chart.is_text:
                    continue
                known = [names.find(sheet.cell(chart.label_row, c)) for c in chart.columns]
                is_read = any(table.span == chart.span for table in sheet.tables)
                if (
                    chart.subject != "distance"
                    and None not in known[:3]
                    and not is_read
                    and not chart.defect
                ):
                    for table in sheet.tables[:1]:
                        table.passed.append((chart.span, "a chart, not used"))
                    self.reading.warn(
                        f"{chart} is a chart of the same departments, but is not used; if it "
                        f"holds the cost of each trip, pass "
                        f"--cost-per-trip {survey.selector(chart)}"
                    )

    def _with_closeness(self, flows: Flows | None) -> Flows | None:
        if self.options.closeness is None:
            return flows
        letters = self._charted(self.options.closeness, "closeness")
        return letters if flows is None else added(flows, letters, self.reading)

    def _read_for_flows(self, source: Any) -> list[Sheet]:
        sheets = read_sheets(source, self.reading)
        self.flow_sheets += [sheet for sheet in sheets if sheet not in self.flow_sheets]
        return sheets

    def _charted(self, sources: Any, what: str) -> Flows:
        tables: list[survey.Table] = []
        for source in several(sources):
            sheets = self._read_for_flows(source)
            every = self._tables(sheets)
            if len(every) > 1 or any(isinstance(t, Chart) and t.defect for t in every):
                every = self._apart_from_lists(sheets) or [t for t in every if not t.defect]
            found = survey.flow_tables(every) if what == "flow" else survey.choose(every, what)
            if not found:
                raise InputError(
                    f"{shown(source)} has no {what} table: {survey.why_none(sheets, every, what)}"
                )
            tables += found
        if not tables:
            raise InputError(f"--{what} needs a file")
        return self._joined(tables, letters=what == "closeness")

    def _joined(self, tables: list[survey.Table], *, letters: bool = False) -> Flows:
        tables = survey.without_page_breaks(tables)
        parts = [
            flows_from(
                table, self.weights, letters=letters, priced=self.options.cost_per_trip is None
            )
            for table in tables
        ]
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
            spare = [c for c in table.spare() if c not in table.used and table.holds_numbers(c)]
            hint = (
                f', or name its column, as in --column "volume={table.heading(spare[0])}"'
                if spare
                else ""
            )
            raise InputError(f"{table} has routes but no demand; pass it as --demand FILE{hint}")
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
        if is_table(given):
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
            tables = [table for table in tables if "load_size" in table.roles]
            sizes *= np.nan
            for table in tables:
                routings.load_sizes(table, products, sizes)
            routings.warn_of_blank_sizes(tables, products, sizes)
            sizes = np.nan_to_num(sizes, nan=1)
        if (sizes <= 0).any():
            raise InputError("--load-size must be above 0 for every product")
        return sizes

    def _points(self, sheets: Sequence[Sheet], *, alone: bool = True) -> floors.Points | None:
        by_name = (
            isinstance(self.options.initial_layout, str)
            and self.options.initial_layout == SAME_NAMES
        )
        return floors.find_points(sheets, self.departments if by_name else (), alone=alone)

    def has_own_distances(self) -> bool:
        return self._own[1] is not None

    def _named_points(self) -> floors.Points | None:
        options = self.options
        if options.grid is not None:
            return floors.grid_points(*options.grid_shape(), options.cell())
        if options.coordinates is None:
            return None
        points = self._points(read_sheets(options.coordinates, self.reading))
        if points is None:
            raise InputError(
                f"{shown(options.coordinates)} has no columns x and y; name them, as in "
                '--column "x=HEADER" --column "y=HEADER"'
            )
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
            raise InputError(
                f"{shown(source)} has no table of {what}: "
                f"{survey.why_none(sheets, self._tables(sheets), 'distance')}"
            )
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
            table, points = self._own[1], self._points(self.sheets, alone=False)
            aisles = table is not None and "aisle" in words(f"{table.sheet.name} {table.titles}")
        if aisles and isinstance(table, Records):
            floor = floors.from_aisles(table, points, metric, blocked)
            return replace(floor, fixed=points.fixed if points else ())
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
        return replace(floors.without(floor, blocked), fixed=points.fixed if points else ())


def _is_all_headed(table: Records) -> bool:
    """A chart with a column of areas has more columns than a list of sizes has roles."""
    return sum(map(table.holds_numbers, table.spare())) < 3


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
