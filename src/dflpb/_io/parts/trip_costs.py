"""What a trip costs for each unit of distance, by which the trips are multiplied."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher
from dflpb._base.types import Numbers
from dflpb._base.validation import numbered
from dflpb._io.parts.flows import Flows, amount_column, ends_of, placed, product_of
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.survey import Table


def times_cost(flows: Flows, cost: float) -> Flows:
    if cost <= 0:
        raise InputError(f"--cost-per-trip must be above 0, not {cost:g}")
    return replace(flows, values=product_of(flows.values, np.array(cost)))


def times_costs(flows: Flows, tables: Sequence[Table]) -> Flows:
    """From one table, or one for each period. A pair without a cost has that of the way back."""
    t, n, _ = flows.values.shape
    if len(tables) not in (1, t):
        raise InputError(
            f"{tables[0].sheet.file} has {len(tables)} tables of costs per trip for "
            f"{t} periods of flows; name one after --cost-per-trip, or pass --cost-per-trip 1"
        )
    names = Matcher(flows.departments or numbered("D", n), "department")
    costs = []
    for k, table in enumerate(tables):
        values, given = _costs(table, names, by_name=flows.departments is not None)
        values, given = np.where(given, values, values.T), given | given.T
        used = flows.values[k if len(tables) > 1 else slice(None)].reshape(-1, n, n).any(axis=0)
        used &= ~np.eye(n, dtype=bool)
        for a, b in np.argwhere(used & ~given)[:1]:
            raise InputError(
                f"{table} has no cost for the trips from {names.names[a]!r} to "
                f"{names.names[b]!r}; fill it in, or pass --cost-per-trip 1 to count trips alone"
            )
        for a, b in np.argwhere(used & (values <= 0))[:1]:
            table.sheet.reading.warn(
                f"{table}: the trips from {names.names[a]!r} to {names.names[b]!r} cost "
                f"{values[a, b]:g} each"
            )
        table.sheet.reading.note(f"{table}: the flows were multiplied by these costs per trip")
        costs.append(values)
    return replace(flows, values=product_of(flows.values, np.array(costs)))


def _costs(table: Table, names: Matcher, *, by_name: bool) -> tuple[Numbers, Numbers]:
    """(N, N) costs, and which of them are given."""
    if isinstance(table, Chart):
        square = table.read("costs per trip")
        labels, values, given = square.names if by_name else None, square.values, square.typed
        if not np.triu(values, 1).any() or not np.tril(values, -1).any():
            given = given & (values != 0)  # the other triangle may be filled with zeros
    else:
        ends, source, target = ends_of(table, "department", len(names.names))
        table.holds, labels = "costs per trip", tuple(ends)
        column = amount_column(table, "cost_per_trip", "a cost")
        table.check_unique("to", (source * len(ends) + target).tolist())
        amounts = table.numbers([column])[0]
        values, given = np.zeros((len(ends),) * 2, amounts.dtype), np.zeros((len(ends),) * 2, bool)
        values[source, target], given[source, target] = amounts, True
    return placed(values, labels, names, str(table)), placed(given, labels, names, str(table))
