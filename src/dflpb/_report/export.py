"""A plan as a CSV file, which `check` reads back."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from typing import Any

from dflpb._io.cells.spelling import spelt_for_cells
from dflpb._io.formats.csv_format import csv_file
from dflpb._model.breakdown import breakdown
from dflpb._model.kinds import model_of
from dflpb._model.result import Result


def csv_bytes(result: Result) -> bytes:
    return csv_file(_rows(result), csv.QUOTE_NONNUMERIC)


def _rows(result: Result) -> Iterator[list[Any]]:
    """One row for each period and department. The column Cost sums to the total."""
    problem = spelt_for_cells(result.problem)
    model, costs = model_of(problem), breakdown(problem, result.plan)
    of_period = {"Period handling": costs.handling, "Period spend": costs.spend}
    if costs.available is not None and costs.left_over is not None:
        of_period |= {"Period available": costs.available, "Period left over": costs.left_over}
    own = ["Moved from", "Move cost", "Handling", "Cost"]
    yield ["Period", "Department", "Location", *own, *of_period]
    moves = {(move.period, move.department): move for move in costs.moves}
    for t, (period, layout) in enumerate(zip(problem.periods, result.plan, strict=True)):
        outgoing = model.handling_table(t, layout).sum(axis=1).tolist()
        weight = model.weight[t].item() if problem.discount_rate else 1
        shared = [column[t].item() for column in of_period.values()]
        places = model.place_names(layout)
        for name, place, handling in zip(problem.departments, places, outgoing, strict=True):
            move = moves.get((period, name))
            origin, paid = ("", 0) if move is None else (move.origin, move.cost)
            cost = (handling + paid) * weight
            yield [period, name, place, origin, paid, handling, cost, *shared]
