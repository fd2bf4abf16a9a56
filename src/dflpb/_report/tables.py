"""The tables that the page, the workbook and the terminal share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dflpb._model.breakdown import Breakdown
from dflpb._model.kinds import AnyProblem, model_of


@dataclass(frozen=True)
class Table:
    head: list[str]
    rows: list[list[Any]]
    total: list[Any] | None = None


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
