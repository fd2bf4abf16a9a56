"""Puts a problem together from a file and options."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.frames import is_frame
from dflpb._base.names import Matcher, key, listed
from dflpb._base.types import Names, Numbers
from dflpb._base.validation import as_real
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_source, parse_sheets, read_sheets, split_source
from dflpb._io.cells.source import decode, is_workbook, read_bytes, within
from dflpb._io.formats import json_format, published
from dflpb._io.parts import floors, routings
from dflpb._io.parts.floors import Floor
from dflpb._io.parts.flows import (
    Flows,
    added,
    closeness_weights,
    flows_from,
    in_sequence,
    period_titles,
    warn_of_look_alikes,
)
from dflpb._io.parts.options import FLOOR_OPTIONS, FLOW_OPTIONS, Options, several
from dflpb._io.parts.rules import Rules, discount_rate, typed_number
from dflpb._io.tables import survey
from dflpb._io.tables.keyed import amounts_by_name, keyed_tables
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEMAND, DEPARTMENTS, LINKS, PERIODS, POINTS
from dflpb._io.tables.vocabulary import words
from dflpb._io.workbook import reader as workbook
from dflpb._model.problem import Problem

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")


@dataclass
class Parts:
    """What was found. `missing` says why there is no `problem`, if there is none."""

    reading: Reading
    problem: Problem | None = None
    flows: Flows | None = None
    floor: Floor | None = None
    missing: str = ""


def assemble(path: Any, options: Options) -> Parts:
    parts = Parts(options.reading())
    # An amount too large for the arithmetic becomes infinite, and Problem then refuses it.
    with np.errstate(over="ignore", invalid="ignore"):
        sheets: list[Sheet] = []
        if path is not None:
            parts.problem = _whole_problem(path, parts.reading)
            if parts.problem is None:
                sheets = read_sheets(path, parts.reading)
                parts.problem = workbook.read(sheets)
        if parts.problem is None:
            rules = _from_tables(parts, Tables(sheets, options, parts.reading), path)
        elif flags := options.given(*FLOW_OPTIONS, *FLOOR_OPTIONS):
            raise InputError(f"{path} has its own flows and floor, so {flags[0]} cannot go with it")
        else:
            rules = Rules(parts.problem, parts.reading)
        if rules is not None:
            parts.problem = _with_options(rules, options)
    return parts


def _whole_problem(source: Any, reading: Reading) -> Problem | None:
    """From the formats that are not tables. The content decides, more than the suffix."""
    if is_frame(source):
        return None
    path, part = split_source(source)
    if path.is_dir():
        reading.note(f"{path}: a folder of published text files")
        return published.read_folder(path)
    data, suffix = read_bytes(path), path.suffix.lower()
    if not is_workbook(data) and part is None:
        with within(path):
            text, encoding, guessed = decode(data, reading.encoding)
            if suffix == ".json" or re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text):
                reading.note(f"{path}: JSON")
                if guessed:
                    reading.warn(
                        f"{path} is not Unicode, and was read as {encoding}; see --encoding"
                    )
                return json_format.problem_from_dict(json_format.parse(text))
            if suffix == ".sln":
                raise InputError("a QAPLIB solution is no problem; pass it to dflpb check")
            alone = re.match(r"\s*\d+[ \t]*[\r\n]\s*\d+[ \t]+\d", text)
            if suffix in (".dat", ".qap") or (alone and suffix not in _TABLE_SUFFIXES):
                reading.note(f"{path}: QAPLIB; the first matrix is taken as the flows")
                return published.parse_qaplib(text, path.stem if path.stem.isprintable() else None)
        if re.fullmatch(r"input.*\.txt", path.name.lower()) and re.match(
            r"\s*\d+ +\d+ *[\r\n]", text
        ):
            return published.read_folder(path)
    reading.opened[path] = parse_sheets(data, str(path), reading)
    return None


class Tables:
    """Finds the flows and the floor where the options say, or else among `sheets`."""

    def __init__(self, sheets: list[Sheet], options: Options, reading: Reading) -> None:
        self.sheets, self.options, self.reading = sheets, options, reading
        self.weights = closeness_weights(options.letter_weights())
        self._surveys: dict[Sheet, list[survey.Table]] = {}

    def _tables(self, sheets: Sequence[Sheet]) -> list[survey.Table]:
        for sheet in sheets:
            if sheet not in self._surveys:
                self._surveys[sheet] = survey.tables_in(sheet)
        return [table for sheet in sheets for table in self._surveys[sheet]]

    def _named(self, source: Any) -> list[survey.Table]:
        return self._tables(read_sheets(source, self.reading))

    @cached_property
    def _own_points(self) -> floors.Points | None:
        return floors.find_points(self.sheets, alone=False)

    @cached_property
    def _own_routes(self) -> Records | None:
        return routings.route_table([s for s in self.sheets if len(s.rows) < 20_000], alone=False)

    @cached_property
    def _own(self) -> tuple[list[survey.Table], survey.Table | None]:
        """The file's flow tables and its distance table, as far as the options leave them open."""
        lists = [
            table
            for sheet in self.sheets
            if len(sheet.rows) < 20_000
            for schema in (POINTS, PERIODS, DEPARTMENTS, DEMAND)
            for table in find_records(sheet, schema)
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
                raise InputError(f"{_shown(options.routings)} has no products with their steps")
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
            every = self._named(source)
            found = survey.flow_tables(every) if what == "flow" else survey.choose(every, what)
            if not found:
                raise InputError(
                    f"{_shown(source)} has no {what} table: neither a from-to chart, nor a list "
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
                raise InputError(f"{_shown(source)} has no demand for {listed(routes.products)}")
            tables += found
        if not tables:
            own = routings.own_demand(routes)
            sheets = (
                read_sheets(self.options.routings, self.reading)
                if self.options.routings is not None
                else self.sheets
            )
            tables = (
                [own]
                if own
                else [t for t in _demand_tables(sheets, products, table) if _says_demand(t)]
            )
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
                raise InputError(f"{_shown(given)} has no load sizes for {listed(products.names)}")
            if "load_size" not in found[0].roles:
                found[0].roles.pop("volume", None)
            sizes = amounts_by_name(found[0], "product", "load_size", products, None)
        elif given is not None:
            size = typed_number("--load-size", given) if isinstance(given, str) else given
            sizes *= as_real("--load-size", size)
        else:
            for table in tables:
                if "load_size" in table.roles:
                    routings.load_sizes(table, products, sizes, table.column("load_size"))
        if (sizes <= 0).any():
            raise InputError("--load-size must be above 0 for every product")
        return sizes

    def floor(self) -> Floor | None:
        options, reading = self.options, self.reading
        if len(flags := options.given("grid", "distance", "aisles")) > 1 or (
            len(flags := options.given("grid", "coordinates")) > 1
        ):
            raise InputError(f"give either {flags[0]} or {flags[1]}, not both")
        if options.cell_size is not None and options.grid is None:
            raise InputError("--cell-size needs --grid")
        metric, blocked = options.metric_name(), options.blocked_names()
        table, points, aisles = None, None, options.aisles is not None
        if options.grid is not None:
            points = floors.grid_points(*options.grid_shape(), options.cell())
        elif options.coordinates is not None:
            points = floors.find_points(read_sheets(options.coordinates, reading))
            if points is None:
                raise InputError(f"{_shown(options.coordinates)} has no columns x and y")
        if aisles:
            sheets = read_sheets(options.aisles, reading)
            lists = [found for sheet in sheets for found in find_records(sheet, LINKS)]
            table = survey.distance_table(self._tables(sheets) or lists)
        elif options.distance is not None:
            table = survey.distance_table(self._named(options.distance))
        elif points is None and self.sheets:
            table, points = self._own[1], self._own_points
            aisles = table is not None and "aisle" in words(f"{table.sheet.name} {table.titles}")
        if table is None and (source := options.aisles if aisles else options.distance) is not None:
            raise InputError(
                f"{_shown(source)} has no table of {'aisles' if aisles else 'distances'}"
            )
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


def _shown(source: Any) -> str:
    return "the frame" if is_frame(source) else str(source)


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


def _from_tables(parts: Parts, tables: Tables, path: Any) -> Rules | None:
    flows = parts.flows = tables.flows()
    floor = parts.floor = tables.floor()
    reading, file = parts.reading, "" if path is None else f"{_shown(path)}: "
    if flows is not None and flows.departments:
        warn_of_look_alikes(flows.departments, reading, flows.source)
    if flows is None or floor is None:
        no_flows = "no flows were found; give a problem FILE, --flow, or --routings with --demand"
        no_floor = (
            "no floor was found; give --grid ROWSxCOLUMNS, --distance, --coordinates or --aisles"
        )
        parts.missing = file + (no_flows if flows is None else no_floor)
        if flows is None and floor is None:
            raise InputError(parts.missing)
        return None
    _compare_names(flows.departments, floor.locations, reading)
    stem = split_source(path)[0].stem if file and not is_frame(path) else ""
    problem = Problem(
        flows.values,
        floor.distance,
        departments=flows.departments,
        locations=floor.locations,
        periods=flows.periods,
        coordinates=floor.coordinates,
        name=stem if stem and stem.isprintable() else None,
    )
    rules = Rules(problem, reading, in_file_order=flows.in_file_order)
    for sheet in tables.sheets:
        if len(sheet.rows) < 20_000:
            for table in find_records(sheet, DEPARTMENTS):
                cells = table.cells(table.roles["department"])
                if 2 * sum(rules.departments.find(cell) is not None for cell in cells) > len(cells):
                    rules.department_table(table)
            for table in find_records(sheet, PERIODS) if tables.options.budget is None else ():
                rules.budget_table(table)
    moving = {"shift_cost", "shift_cost_per_distance"}
    if problem.n_periods > 1 and not (
        moving & rules.changes.keys() or tables.options.given(*moving)
    ):
        reading.warn("no --shift-cost was given, so moving a department costs nothing")
    return rules


def _compare_names(departments: Names | None, locations: Names | None, reading: Reading) -> None:
    """Where locations are named after today's departments, one that is not may be misspelt."""
    if departments is None or locations is None:
        return
    places, names = set(map(key, locations)), set(map(key, departments))
    homeless = [name for name in departments if key(name) not in places]
    vacant = [name for name in locations if key(name) not in names]
    if homeless and vacant and 3 * len(homeless) < len(departments):
        reading.warn(
            f"most locations are named after departments, but none after {listed(homeless)}; "
            f"there is no department for {listed(vacant)}"
        )


def _with_options(rules: Rules, options: Options) -> Problem:
    for argument in ("shift_cost", "shift_cost_per_distance"):
        if getattr(options, argument) is not None:
            rules.moving_cost(argument, getattr(options, argument))
    if options.budget is not None:
        rules.budget(options.budget)
    if options.carry_over is not None:
        rules.changes["carry_over"] = options.carry_over
    if options.discount_rate is not None:
        rules.changes["discount_rate"] = discount_rate(options.discount_rate, rules.reading)
    if options.pin is not None:
        rules.restrict("--pin", options.pin, allow=True)
    if options.bar is not None:
        rules.restrict("--bar", options.bar, allow=False)
    if options.initial_layout is not None:
        rules.initial_layout(options.initial_layout)
    return rules.problem.replace(**rules.changes) if rules.changes else rules.problem
