"""A plan as a CSV file, which `check` reads back."""

from __future__ import annotations

import csv

from dflpb._io.cells.spelling import spelt_for_cells
from dflpb._io.formats.csv_format import csv_file
from dflpb._model.breakdown import breakdown_of
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report.tables import Table, is_timeless, plan_table


def csv_bytes(result: Result) -> bytes:
    """One row for each period and department. The column Cost sums to the total."""
    problem = spelt_for_cells(result.problem)
    model, costs = model_of(problem), breakdown_of(problem, result.plan)
    of_period = {"Period handling": costs.handling, "Period spend": costs.spend}
    if costs.available is not None and costs.left_over is not None:
        of_period |= {"Period available": costs.available, "Period left over": costs.left_over}
    moves = {(move.period, move.department): move for move in costs.moves}
    places, figures = plan_table(problem, result.plan), []
    for t, (period, layout) in enumerate(zip(problem.periods, result.plan, strict=True)):
        outgoing = model.handling_table(t, layout).sum(axis=1).tolist()
        weight = model.weight[t].item() if problem.discount_rate else 1
        shared = [column[t].item() for column in of_period.values()]
        for name, handling in zip(problem.departments, outgoing, strict=True):
            move = moves.get((period, name))
            origin, paid = ("", 0) if move is None else (move.origin, move.cost)
            figures.append([origin, paid, handling, (handling + paid) * weight, *shared])
    table = Table(
        [*places.head, "Moved from", "Move cost", "Handling", "Cost", *of_period],
        [place + rest for place, rest in zip(places.rows, figures, strict=True)],
    )
    if is_timeless(problem):
        table = table.only([*places.head[1:], *["Moved from"] * bool(moves), "Cost"])
    return csv_file([table.head, *table.rows], csv.QUOTE_NONNUMERIC)
