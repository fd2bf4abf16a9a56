"""What the page shows of each period: the floor, the moves and the costly pairs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from dflpb._base.text import period_title, printable
from dflpb._model.breakdown import Move
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report import drawing
from dflpb._report.charts import Chart
from dflpb._report.floor import arrange_floor
from dflpb._report.labels import fit_label, text_width
from dflpb._report.pairs import Pairs, largest, pairs_in

LEAST_PIXELS = 8.0  # smaller text gives way to the department's number and a key
WIDTHS = (0, 330, 480, 670, 840, 1000)  # of a floor, in pixels; page.css has a rule for each
NEVER = 9999
MOST_PIXELS_PER_UNIT = 1.7
COSTLY_PAIRS = 6


class FloorView:
    """The floor's size and each name's lines, which all periods share."""

    tile = drawing.TILE

    def __init__(self, result: Result) -> None:
        self.problem = problem = result.problem
        self.floor = arrange_floor(problem)
        self.width, self.height = drawing.floor_size(self.floor)
        # A floor is at most about a screen or a sheet high, unless even its numbers need more.
        scale = min(MOST_PIXELS_PER_UNIT, max(820 / self.height, 0.5))
        self.most_pixels = round(self.width * scale)
        self.least_pixels = round(self.width * 0.28)
        names = [printable(name) for name in problem.departments]
        # If all names are short, they grow until even a phone can show them.
        one_line = 0.99 * drawing.TEXT_WIDTH / max(1, *map(text_width, names))
        size = max(13, min(1.01 * LEAST_PIXELS * self.width / WIDTHS[1], one_line, 28))
        box = (drawing.TEXT_WIDTH, drawing.NAME_HEIGHT)
        self.names = [fit_label(name, *box, size, 6) for name in names]
        self.name_needs = [self.needs(name.size if name else 0) for name in self.names]
        self.key_needs = max(self.name_needs)

    def needs(self, size: float) -> int:
        """The least of the widths at which text of this size can be read."""
        return next((w for w in WIDTHS if size * max(w, 250) >= LEAST_PIXELS * self.width), NEVER)

    def caption(self, tile: drawing.Tile) -> tuple[str, float, int] | None:
        """A tile's location, with where a moved department came from if there is room."""
        here = printable(self.problem.locations[tile.location])
        choices = [(here, 5.0)]
        if tile.origin is not None:
            choices.insert(0, (f"{printable(self.problem.locations[tile.origin])} → {here}", 8.0))
        for text, least in choices:
            size = min(8.5, drawing.TEXT_WIDTH / (text_width(text) or 1))
            if size >= least:
                return text, size, self.needs(size)
        return None

    def tooltip(self, tile: drawing.Tile) -> str:
        names = self.problem
        who = "Empty" if tile.department is None else names.departments[tile.department]
        origin = "" if tile.origin is None else f", moved from {names.locations[tile.origin]}"
        return f"{who} at {names.locations[tile.location]}{origin}"


@dataclass(frozen=True, eq=False)
class PeriodView:
    title: str
    tiles: list[drawing.Tile]
    arrows: list[drawing.Arrow]
    moves: list[Move]
    pairs: Pairs
    costly: list[int]
    scatter: dict[str, Any] | None


def period_views(result: Result, view: FloorView) -> list[PeriodView]:
    problem = result.problem
    every = [pairs_in(problem, t, layout) for t, layout in enumerate(result.plan)]
    chart = _shared_chart(every)
    before = model_of(problem).layouts_before(result.plan)
    views = []
    for t, (name, layout, pairs) in enumerate(
        zip(problem.periods, result.plan, every, strict=True)
    ):
        costly = largest(pairs.cost, COSTLY_PAIRS)
        views.append(
            PeriodView(
                title=period_title(name),
                tiles=drawing.tiles(view.floor, layout, before[t]),
                arrows=drawing.arrows(view.floor, layout, pairs),
                moves=[move for move in result.breakdown.moves if move.period == name],
                pairs=pairs,
                costly=costly,
                scatter=_scatter(chart, pairs, costly),
            )
        )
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
