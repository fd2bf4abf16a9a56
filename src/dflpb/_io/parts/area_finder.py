"""Finds the sizes and the hall where the options say, or else in the files of the flows."""

from __future__ import annotations

from functools import cached_property

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, listed
from dflpb._base.validation import numbered
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_table, read_sheets, shown
from dflpb._io.parts import hall, size_tables
from dflpb._io.parts.area_rules import AreaRules
from dflpb._io.parts.contents import Contents, short
from dflpb._io.parts.flows import Flows
from dflpb._io.parts.options import names_a_file
from dflpb._io.parts.rectangles import rectangle_tables
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import POINTS


class AreaFinder:
    def __init__(self, contents: Contents, flows: Flows) -> None:
        self.contents, self.flows, self.options = contents, flows, contents.options
        t, n, _ = flows.values.shape
        self.departments = Matcher(flows.departments or numbered("D", n), "department")
        self.periods = Matcher(flows.periods or numbered("", t), "period")

    @cached_property
    def named_sheets(self) -> list[Sheet]:
        given = self.options.areas
        is_named = is_table(given) or names_a_file(given)
        return short(read_sheets(given, self.contents.reading)) if is_named else []

    @cached_property
    def sheets(self) -> list[Sheet]:
        return list(dict.fromkeys(self.named_sheets + short(self.contents.flow_sheets)))

    def _tables_in(self, sheets: list[Sheet]) -> list[Records]:
        charts = [table for table in self.contents.tables_of_flows() if table.sheet in sheets]
        labelled = self.flows.departments is not None
        return size_tables.margin_sizes(charts) or size_tables.listed_sizes(
            sheets, self.departments, labelled=labelled
        )

    @cached_property
    def own_tables(self) -> list[Records]:
        """The tables of sizes that stand with the flows."""
        return self._tables_in(short(self.contents.flow_sheets))

    @cached_property
    def halls(self) -> list[Records]:
        return hall.hall_tables(self.sheets, self.departments)

    def is_a_hall(self) -> bool:
        """Whether the flows' files have sizes and a hall, and nothing that makes locations."""
        if not (self.own_tables and self.contents.own[1] is None and self.halls):
            return False
        sheets = short(self.contents.sheets)
        sized = {
            (t.sheet.name, t.top)
            for t in (*self.own_tables, *rectangle_tables(sheets, alone=False))
        }
        return all((t.sheet.name, t.top) in sized for t in find_records(sheets, POINTS))

    def _table(self) -> Records | None:
        given, sheets = self.options.areas, self.named_sheets
        if given is not None and not sheets:
            return None
        tables = self.own_tables if given is None else self._tables_in(sheets)
        if tables:
            return size_tables.one_of(tables, self.periods)
        table = size_tables.unheaded_sizes(sheets, self.departments, self.periods)
        if table is None and given is not None:
            raise InputError(
                f"{shown(given)} needs a row with an area, or with two sides, for each department: "
                f"{listed(self.departments.names)}"
            )
        return table

    def rules(self, name: str | None) -> AreaRules:
        """With the sizes, and with the hall and the rectangles that stand beside them."""
        options, flows, reading = self.options, self.flows, self.contents.reading
        halls = self.halls if options.floor is None else []
        table = self._table()
        if table is None and options.areas is None:
            raise InputError("no sizes were found; give each department's with --areas TABLE")
        if table is not None:
            flows = size_tables.covering(flows, table, self.departments)
        arguments = {
            "flow": flows.values,
            "departments": flows.departments or self.departments.names,
            "periods": flows.periods or self.periods.names,
            "name": name,
        }
        rules = AreaRules(arguments, reading, in_file_order=flows.in_file_order)
        if table is None:
            rules.areas(options.areas)
        else:
            rules.sizes_table(table)
        if halls:
            rules.changes["floor"] = hall.read_hall(halls, rules.units)
        rules.rectangle_sheets(self.sheets, options)
        return rules
