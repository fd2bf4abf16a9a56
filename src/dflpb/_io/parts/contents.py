"""The charts and lists in the files of one problem, each sheet surveyed once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import read_sheets
from dflpb._io.parts import routings
from dflpb._io.parts.options import LOCATION_OPTIONS, Options
from dflpb._io.parts.sizes import has_sizes
from dflpb._io.tables import survey
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEMAND, DEPARTMENTS, PERIODS, POINTS, SIZES


def short(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Those that are searched for any kind of list."""
    return [sheet for sheet in sheets if len(sheet.rows) < 20_000]


class Contents:
    """`sheets` are those of the problem's own file."""

    def __init__(self, sheets: list[Sheet], options: Options, reading: Reading) -> None:
        self.sheets, self.options, self.reading = sheets, options, reading
        self.survey = cache(survey.tables_in)
        self.flow_sheets = list(sheets)  # also those of the files that options name for flows

    def tables(self, sheets: Sequence[Sheet]) -> list[survey.Table]:
        return survey.without_sketches([t for sheet in sheets for t in self.survey(sheet)])

    def tables_of_flows(self) -> list[survey.Table]:
        return [table for sheet in self.flow_sheets for table in sheet.tables]

    def apart_from_lists(self, sheets: Sequence[Sheet]) -> list[survey.Table]:
        """Without the numbers of other lists, which may look like a chart."""
        tables = self.tables(sheets)
        unsure = list(filter(_may_be_another_list, tables))
        searched = short(list(dict.fromkeys(t.sheet for t in unsure)))
        schemas = (POINTS, PERIODS, DEPARTMENTS)
        lists = [
            t for schema in schemas for t in find_records(searched, schema) if len(t.roles) > 1
        ]
        lists += find_records(searched, DEMAND)
        lists += filter(_is_a_list_of_sizes, find_records(searched, SIZES))
        taken = {(id(t.sheet), r, c) for t in lists for r in t.rows for c in t.columns}
        return [
            t
            for t in tables
            if t not in unsure or (id(t.sheet), t.rows[-1], t.columns[-1]) not in taken
        ]

    @cached_property
    def own_routes(self) -> Records | None:
        return routings.route_table(short(self.sheets), alone=False)

    @cached_property
    def own(self) -> tuple[list[survey.Table], survey.Table | None]:
        """The file's flow tables and its distance table, as far as the options leave them open."""
        tables = self.apart_from_lists(self.sheets)
        if self.options.given(*LOCATION_OPTIONS, "floor", "areas"):
            if self.options.given("flow", "routings"):
                return [], None
            return survey.flow_tables(tables), None
        charted = {"flow", "closeness"} & set(map(survey.subject_of, tables))
        if self.options.given("flow", "routings") or (self.own_routes and not charted):
            return [], survey.distance_table(tables)
        return survey.flows_and_distances(tables)

    def read_for_flows(self, source: Any) -> list[Sheet]:
        sheets = read_sheets(source, self.reading)
        self.flow_sheets += [sheet for sheet in sheets if sheet not in self.flow_sheets]
        return sheets


def _may_be_another_list(table: survey.Table) -> bool:
    if isinstance(table, Records):
        return table.by_shape
    is_bare = not table.is_labelled or table.by_position
    return is_bare and bool(table.defect or not table.margins)


def _is_a_list_of_sizes(table: Records) -> bool:
    """A chart with a column of areas has more columns than a list of sizes has roles."""
    is_sized = has_sizes(table) and "department" in table.roles
    return is_sized and sum(map(table.holds_numbers, table.spare())) < 3
