"""Finds the flows where the options say, or else in the problem's own file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher
from dflpb._base.validation import as_real
from dflpb._io.cells.sheets import is_table, read_sheets, shown
from dflpb._io.parts import routings, trip_costs
from dflpb._io.parts.contents import Contents, short
from dflpb._io.parts.demand import routed_flows
from dflpb._io.parts.flows import (
    Flows,
    added,
    closeness_weights,
    flows_from,
    in_sequence,
    period_titles,
)
from dflpb._io.parts.options import several, typed_number
from dflpb._io.tables import survey
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.leftovers import overlaps, upright


class FlowFinder:
    def __init__(self, contents: Contents) -> None:
        self.contents, self.options, self.reading = contents, contents.options, contents.reading
        self.weights = closeness_weights(self.options.letter_weights())

    def flows(self) -> Flows | None:
        options = self.options
        if options.flow is not None and options.routings is not None:
            raise InputError("give either --flow or --routings, not both")
        flows, routed = None, options.routings is not None
        if options.flow is not None:
            flows = self._charted(options.flow, "flow")
        elif options.routings is not None:
            table = routings.route_table(self.contents.read_for_flows(options.routings))
            if table is None:
                raise InputError(
                    f"{shown(options.routings)} has no products with their steps; head its columns "
                    'Product, Step 1, Step 2, or name them, as in --column "product=HEADER"'
                )
            flows = routed_flows(table, self.contents)
        elif self.contents.own[0] and (
            not self.contents.own_routes or survey.subject_of(self.contents.own[0][0])
        ):
            flows = self._joined(self.contents.own[0])
        elif self.contents.own_routes:
            flows, routed = routed_flows(self.contents.own_routes, self.contents), True
        if not routed and (flags := options.given("demand", "load_size")):
            raise InputError(f"{flags[0]} needs --routings")
        if flows is not None:
            flows = self._priced(flows)
        elif options.cost_per_trip is not None:
            raise InputError("--cost-per-trip needs --flow or --routings")
        return self._with_closeness(flows)

    def _priced(self, flows: Flows) -> Flows:
        """Times the costs per trip that the option gives, or else the file of the flows."""
        given = self.options.cost_per_trip
        if given is None:
            sheets = [s for s in self.contents.flow_sheets if s.tables or len(s.rows) < 20_000]
            unread = [t for t in self.contents.tables(sheets) if t not in t.sheet.tables]
            tables = [t for t in unread if survey.subject_of(t) == "cost per trip"]
            read = self.contents.tables_of_flows()
            if not tables or any("cost_per_trip" in getattr(t, "used", {}).values() for t in read):
                return flows
            if len(tables) == 1 and len({t.sheet.file for t in read}) > 1:
                self.reading.warn(f"{tables[0]}: its costs per trip were taken for every period")
            return trip_costs.times_costs(flows, tables)
        if is_table(given):
            every = self.contents.tables(read_sheets(given, self.reading))
            tables = survey.choose(every, "cost per trip")
            if not tables:
                raise InputError(f"{shown(given)} has no chart or list of costs per trip")
            return trip_costs.times_costs(flows, tables)
        cost = typed_number("--cost-per-trip", given) if isinstance(given, str) else given
        return trip_costs.times_cost(
            flows, cost if type(cost) is int else as_real("--cost-per-trip", cost)
        )

    def warn_of_unread_charts(self, departments: Sequence[str]) -> None:
        """A chart of the same departments that was not read may be what the flows lack."""
        names = Matcher(departments if self.options.cost_per_trip is None else ())
        for sheet in short(self.contents.flow_sheets):
            for chart in self.contents.survey(sheet):
                if not isinstance(chart, Chart) or chart.label_row is None or chart.is_text:
                    continue
                known = [names.find(sheet.cell(chart.label_row, c)) for c in chart.columns]
                is_read = any(overlaps(chart.span, upright(t.span, t.sheet)) for t in sheet.tables)
                could_be_costs = chart.subject != "distance" and not chart.defect
                if could_be_costs and None not in known[:3] and not is_read:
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

    def _charted(self, sources: Any, what: str) -> Flows:
        tables: list[survey.Table] = []
        for source in several(sources):
            sheets = self.contents.read_for_flows(source)
            every = self.contents.tables(sheets)
            if len(every) > 1 or any(isinstance(t, Chart) and t.defect for t in every):
                every = self.contents.apart_from_lists(sheets) or [t for t in every if not t.defect]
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
        priced = self.options.cost_per_trip is None
        parts = [flows_from(t, self.weights, letters=letters, priced=priced) for t in tables]
        return in_sequence(parts, [period_titles(table) for table in tables], self.reading)
