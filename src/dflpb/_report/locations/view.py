"""What the page and the notebook ask of a floor."""

from __future__ import annotations

from dflpb._base.text import printable
from dflpb._base.types import Plan
from dflpb._model.problem import Problem
from dflpb._report.labels import fit_label, text_width
from dflpb._report.locations import drawing
from dflpb._report.locations.floor import arrange_floor
from dflpb._report.pairs import Pairs

LEAST_PIXELS = 8.0  # smaller text gives way to the department's number and a key
WIDTHS = (0, 330, 480, 670, 840, 1000)  # of a floor, in pixels; page.css has a rule for each
NEVER = 9999
MOST_PIXELS_PER_UNIT = 1.7


class FloorView:
    """The floor's size and each name's lines, which all periods share."""

    tile = drawing.TILE

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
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

    def tiles(self, layout: Plan, before: Plan) -> list[drawing.Tile]:
        return drawing.tiles(self.floor, layout, before)

    def arrows(self, layout: Plan, pairs: Pairs) -> list[drawing.Arrow]:
        return drawing.arrows(self.floor, layout, pairs)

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
