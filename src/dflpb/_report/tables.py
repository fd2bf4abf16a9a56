"""The tables that the page, the workbook and the terminal share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass
from itertools import product
from typing import Any

from dflpb._base.types import Plan
from dflpb._model.breakdown import Breakdown
from dflpb._model.kinds import AnyProblem, model_of


@dataclass(frozen=True)
class Table:
    head: list[str]
    rows: list[list[Any]]
    total: list[Any] | None = None

    def only(self, titles: Sequence[str]) -> Table:
        columns = [self.head.index(title) for title in titles]
        return Table(list(titles), [[row[c] for c in columns] for row in self.rows])


def cost_table(problem: AnyProblem, costs: Breakdown, title: Callable[[str], str] = str) -> Table:
    paid = costs.handling + costs.spend
    columns = {"Handling": costs.handling, "Spend": costs.spend, "Total cost": paid}
    if problem.discount_rate:
        columns["Discounted cost"] = model_of(problem).discounted(paid)
    if problem.budget is not None:
        columns["Budget"] = problem.budget
    total: list[Any] = ["Total", *(sum(column.tolist()) for column in columns.values())]
    total[4 if problem.discount_rate else 3] = costs.cost  # to the last digit
    if costs.available is not None and costs.left_over is not None:
        columns |= {"Available": costs.available, "Left over": costs.left_over}
        total += ["", ""]
    values = [column.tolist() for column in columns.values()]
    rows = [list(row) for row in zip(map(title, problem.periods), *values, strict=True)]
    return Table(["Period", *columns], rows, total)


def move_table(costs: Breakdown, *, static: bool) -> Table:
    rows = [list(astuple(move)) for move in costs.moves]
    table = Table(["Period", "Department", "From", "To", "Cost"], rows)
    return table.only(["Department", "From", "To"]) if static else table


def plan_table(problem: AnyProblem, plan: Plan) -> Table:
    """A row for each period and department, with a location or the four numbers of a rectangle."""
    head, places = model_of(problem).place_columns(plan)
    names = product(problem.periods, problem.departments)
    rows = [[*pair, *place] for pair, place in zip(names, places, strict=True)]
    return Table(["Period", "Department", *head], rows)


def is_timeless(problem: AnyProblem) -> bool:
    """Whether files leave out periods and spend. On locations, programs count on those columns."""
    return model_of(problem).is_continuous and model_of(problem).is_static
