"""What the page shows of each period: the floor, the moves and the costly pairs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._model.breakdown import Move
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report.charts import Chart
from dflpb._report.pairs import Pairs, largest, pairs_in
from dflpb._report.picture import Picture
from dflpb._report.view import FloorView

COSTLY_PAIRS = 6


@dataclass(frozen=True, eq=False)
class PeriodView:
    title: str
    picture: Picture
    moves: list[Move]
    pairs: Pairs
    costly: list[int]
    scatter: dict[str, Any] | None


def period_views(result: Result, view: FloorView) -> list[PeriodView]:
    problem, model = result.problem, model_of(result.problem)
    every = [pairs_in(problem, t, layout) for t, layout in enumerate(result.plan)]
    chart = _shared_chart(every)
    before, views = model.layouts_before(result.plan), []
    for t, pairs in enumerate(every):
        picture = view.picture(result.plan[t], before[t], pairs)
        moves = [move for move in result.breakdown.moves if move.period == problem.periods[t]]
        costly = largest(pairs.cost, COSTLY_PAIRS)
        scatter = _scatter(chart, pairs, costly)
        views.append(PeriodView(model.title_of(t), picture, moves, pairs, costly, scatter))
    return views


def _shared_chart(every: list[Pairs]) -> Chart | None:
    """One frame for all periods, so that stepping through them shows what changes."""
    distances = [pairs.distance for pairs in every if pairs.distance is not None]
    if not distances:
        return None
    flows = np.concatenate([[0], *(pairs.flow for pairs in every)])
    return Chart("Distance apart", np.concatenate([[0], *distances]), "Flow", flows)


def _scatter(chart: Chart | None, pairs: Pairs, costly: list[int]) -> dict[str, Any] | None:
    if chart is None or pairs.distance is None:
        return None
    points = chart.points(pairs.distance[costly], pairs.flow[costly])
    return {
        "chart": chart,
        "dots": chart.dots(pairs.distance, pairs.flow),
        "marks": list(zip(points, chart.badges(points), strict=True)),
    }
