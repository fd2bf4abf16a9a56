"""Finds the charts and from-to lists in a file, and tells flows from distances."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import listed
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import is_nil
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.labelled_charts import chart_at
from dflpb._io.tables.leftovers import Leftovers
from dflpb._io.tables.lists import find_records, records_at
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import LINKS
from dflpb._io.tables.shaped_lists import list_by_shape
from dflpb._io.tables.unclaimed import Unclaimed
from dflpb._io.tables.unlabelled_charts import unlabelled_charts
from dflpb._io.tables.vocabulary import names_a_period, subject

Table = Chart | Records
AnyTable = TypeVar("AnyTable", bound=Table)

_WITH_ONE_END = replace(LINKS, required=("from to",))
_WITH_AMOUNTS = replace(LINKS, least_columns=3)


def tables_in(sheet: Sheet) -> list[Table]:
    """In the order of the sheet."""
    free = Unclaimed(sheet)
    found: list[Table] = []
    for top in free.header_rows():
        while chart := chart_at(free, top):
            found.append(chart)
        found += records_at(free, top, _WITH_AMOUNTS)
    if all(subject_of(table) not in (None, "flow") for table in found):
        found += list_by_shape(free, sure=bool(found))
    found += unlabelled_charts(free)
    return sorted(found, key=lambda table: (table.rows[0], table.columns[0]))


def subject_of(table: Table) -> str | None:
    if isinstance(table, Chart):
        return table.subject
    if "rating" in table.roles and "volume" not in table.roles:
        return "closeness"
    said = subject(*table.titles[:2], table.sheet.name)
    if said == "cost per trip" and "volume" not in table.roles:
        return said
    if table.roles.keys() & set(LINKS.amounts) == {"cost_per_trip"} and said != "flow":
        others = [c for c in table.spare() if table.holds_numbers(c) and not table.counts_rows(c)]
        return "flow" if others else "cost per trip"
    if table.by_shape:
        return "distance" if "length" in table.roles and "volume" not in table.roles else said
    if ("volume" in table.roles) == ("length" in table.roles):
        return said if said == "distance" else "flow"
    return "flow" if "volume" in table.roles else "distance"


def selector(table: Table) -> str:
    """How to name this table alone."""
    return table.sheet.selector(table.sheet.range(*table.span))


def without_sketches(tables: Sequence[Table]) -> list[Table]:
    """Scattered numbers without labels are no rival to a table with names, whatever their title."""
    rivals = [t for t in tables if subject_of(t) in (None, "flow", "closeness")]
    sketches = [t for t in rivals if isinstance(t, Chart) and _is_sketch(t)]
    named = [t for t in rivals if isinstance(t, Records) or (t.is_labelled and not t.defect)]
    if sketches and named and subject_of(named[0]) is None and isinstance(named[0], Chart):
        named = named[_is_metric(named[0]) :]
    if not named:
        return list(tables)
    for sketch in sketches:
        if subject_of(sketch) == "flow" or not _defect(sketch):
            sketch.sheet.reading.warn(f"{sketch} is no chart, and was left out for {named[0]}")
    return [table for table in tables if table not in sketches]


def _is_sketch(chart: Chart) -> bool:
    if (chart.label_row, chart.label_column, chart.packed, chart.padding) != (None,) * 4:
        return False
    diagonal = set(map(chart.sheet.cell, chart.rows, chart.columns))
    is_odd = not all(map(is_nil, diagonal))
    if chart.has_blanks:
        return is_odd or bool(chart.defect)
    return is_odd and len(diagonal) > 1 and (bool(chart.defect) or chart.subject is None)


def _defect(table: Table) -> str | None:
    return table.defect if isinstance(table, Chart) else None


def _title(table: Table) -> str | None:
    """The title that names its period, if any does."""
    return next((t for t in [*table.titles[:3], table.sheet.name] if t and names_a_period(t)), None)


def choose(tables: Sequence[Table], wanted: str, *, alone: bool = True) -> list[Table]:
    """The tables of flows or of distances. `alone` says that the file was named for just these."""
    kinds = ("flow", "closeness") if wanted == "flow" else (wanted,)
    titled = [t for t in tables if subject_of(t) in kinds]
    untitled = [t for t in tables if subject_of(t) is None]
    if titled:
        dated = wanted == "flow" and any(map(_title, titled))
        chosen = [t for t in tables if t in titled or (dated and t in untitled and _title(t))]
    else:
        costs = [t for t in tables if subject_of(t) == "cost per trip" and wanted == "flow"]
        only = list(tables) if alone and len(tables) == 1 else []
        chosen = untitled or [t for t in costs[:1] if isinstance(t, Records)] or only
    # Stray numbers beside a chart are no rival to it, but a broken table of its width is.
    if sound := [t for t in chosen if not _defect(t)]:
        widths = [len(t.columns) for t in sound]
        rivals = [t for t in chosen if len(t.columns) >= min(widths) - 1 and len(t.rows) > 2]
        chosen = [t for t in chosen if t in sound or t in rivals]
        if not titled and any(isinstance(t, Chart) and t.label_row is not None for t in sound):
            chosen = [t for t in chosen if len(t.columns) >= max(widths) / 2]
    else:
        chosen = [t.mended if isinstance(t, Chart) and t.mended else t for t in chosen]
    for defect in filter(None, map(_defect, chosen)):
        for other in (t for t in tables if not _defect(t) and subject_of(t) in (None, *kinds)):
            raise InputError(f"{defect}. To read another table instead, name it: {selector(other)}")
        raise InputError(defect)
    return chosen


def why_none(sheets: Sequence[Sheet], tables: Sequence[Table], wanted: str) -> str:
    """What stands in the way of a table of flows, closeness or distances, and a way on."""
    for table in (table for table in tables if subject_of(table) not in (None, wanted)):
        return (
            f"{table} seems to hold something else; to read it all the same, name it as "
            f"{selector(table)}"
        )
    for table in find_records([s for s in sheets if len(s.rows) < 20_000], _WITH_ONE_END):
        for role in sorted({"from", "to"} - table.roles.keys()):
            return (
                f"the list in {table.sheet.range(*table.span)} has no column {role!r}; add one, or "
                f'if it has another header, pass --column "{role}=HEADER"'
            )
        if len(table.columns) == 2:
            return f"the list in {table.sheet.range(*table.span)} has no amounts; add a column"
    amount = {"flow": "volume", "closeness": "rating"}.get(wanted, wanted)
    spans = [(sheet, span) for sheet in sheets if (span := Leftovers(sheet).extent())]
    cells = " or ".join(
        f"{sheet.name or ''}!{sheet.range(*span)}".lstrip("!") for sheet, span in spans[:3]
    )
    return (
        f"{cells or 'it'} holds neither a from-to chart, nor a list with the columns from, to and "
        f"{amount}; name the "
        'columns of a list, as in --column "from=HEADER" --column "to=HEADER"'
    )


def flow_tables(tables: Sequence[Table], *, alone: bool = True) -> list[Table]:
    """One for each period. Stops where several tables could be something other than periods."""
    chosen = choose(tables, "flow", alone=alone)
    numeric = [t for t in chosen if subject_of(t) != "closeness"]
    if numeric and len(numeric) < len(chosen):
        left = next(t for t in chosen if t not in numeric)
        left.sheet.reading.warn(f"{left} holds closeness letters; --closeness adds them to flows")
        chosen = numeric
    charts = [t for t in chosen if isinstance(t, Chart)]
    if len(chosen) < 2 or not charts or all(map(_title, chosen)):
        return chosen
    if alone and not any(map(subject_of, chosen)) and (pair := tell_apart(chosen)):
        return pair[0]
    apart = len({id(t.sheet) for t in chosen}) == len(chosen)
    if len(charts) == len(chosen) and (apart or not any(t.titles for t in chosen[1:])):
        chosen[0].sheet.reading.warn(
            f"{chosen[0].sheet.file}: its {len(chosen)} tables were read as {len(chosen)} periods; "
            f"for one alone, name it, as in {selector(chosen[0])}"
        )
        return chosen
    raise InputError(
        f"{chosen[0].sheet.file} has several tables that may be flows; name one for each period "
        f"after --flow: {listed(map(selector, chosen), quoted=False)}"
    )


def without_page_breaks(tables: Sequence[AnyTable]) -> list[AnyTable]:
    """Joins the lists on one sheet that merely repeat their header."""
    joined: list[AnyTable] = []
    for table in tables:
        last = joined[-1] if joined else None
        if (
            isinstance(table, Records)
            and isinstance(last, Records)
            and (table.sheet, table.roles, table.columns) == (last.sheet, last.roles, last.columns)
            and table.rows[0] > last.rows[-1]
            and ("period" in table.roles or table.titles[:1] in ([], last.titles[:1]))
        ):
            last.rows += table.rows
        else:
            joined.append(table)
    return joined


def distance_table(tables: Sequence[Table], *, alone: bool = True) -> Table | None:
    chosen = choose(tables, "distance", alone=alone)
    if len(chosen) > 1 and alone and (pair := tell_apart(chosen)):
        return pair[1]
    if len(chosen) > 1:
        raise InputError(
            f"{chosen[0].sheet.file} has several tables that may be distances; name one after "
            f"--distance: {listed(map(selector, chosen), quoted=False)}"
        )
    return chosen[0] if chosen else None


def flows_and_distances(tables: Sequence[Table]) -> tuple[list[Table], Table | None]:
    """For a file that is to hold both."""
    subjects = set(map(subject_of, tables))
    untitled = [t for t in tables if subject_of(t) is None and not _title(t)]
    if "distance" in subjects:
        rest = [t for t in tables if subject_of(t) != "distance"]
        return flow_tables(rest, alone=False), distance_table(tables, alone=False)
    if subjects & {"flow", "closeness"} or any(map(_title, tables)):
        flows = flow_tables([t for t in tables if t not in untitled], alone=False)
        distance = distance_table(untitled, alone=False)
        if isinstance(distance, Chart) and not _is_metric(distance):
            distance.doubts.append("it has no title, and was taken for the distances")
        return flows, distance
    chosen = choose(untitled, "flow", alone=False)
    if len(chosen) < 2:
        return chosen, None
    pair = tell_apart(chosen)
    if pair is None:
        raise InputError(
            f"{chosen[0].sheet.file}: nothing says which table holds the flows and which the "
            "distances; title them, or name them after --flow and --distance: "
            f"{listed(map(selector, chosen), quoted=False)}"
        )
    return pair


def tell_apart(tables: Sequence[Table]) -> tuple[list[Table], Table] | None:
    """The flows and the distances, if just one table has the properties of distances."""
    metric = [t for t in tables if isinstance(t, Chart) and _is_metric(t)]
    if len(metric) != 1:
        return None
    metric[0].doubts.append("it has no title, and was taken for the distances by its values")
    return [t for t in tables if t is not metric[0]], metric[0]


def _is_metric(chart: Chart) -> bool:
    """Positive, the same both ways, and never shorter by a detour."""
    if chart.is_closeness or chart.defect:
        return False
    values = chart.read(None).values[:60, :60].astype(float)
    if not np.triu(values).any() or not np.tril(values).any():
        values = values + values.T
    apart = ~np.eye(len(values), dtype=bool)
    if len(values) < 3 or not (values[apart] > 0).all() or not np.array_equal(values, values.T):
        return False
    np.fill_diagonal(values, 0)
    return bool((values / 2.1 <= (values[:, :, None] / 2 + values / 2).min(axis=1)).all())
