"""Lengths and areas in words, as precise as a drawing of the floor needs them."""

from __future__ import annotations

import math
from collections.abc import Iterable

from dflpb._model.area_problem import AreaProblem
from dflpb._model.kinds import model_of


class Lengths:
    def __init__(self, problem: AreaProblem) -> None:
        self.suffix = model_of(problem).suffix
        self.decimals = min(max(0, 2 - math.floor(math.log10(max(problem.floor) / 2))), 15)

    def number(self, value: float) -> str:
        decimals = self.decimals if not 0 < value < 1 else max(self.decimals, 2)
        return f"{round(value, decimals) + 0.0:,.12g}"

    def sides(self, sides: Iterable[float]) -> str:
        return " × ".join(map(self.number, sides)) + self.suffix

    def sizes(self, width: float, height: float, *, rigid: bool) -> list[tuple[str, ...]]:
        """Ways to give a department's size, as lines, the fullest first."""
        sides, area = self.sides((width, height)), width * height
        if rigid or not self.suffix:
            return [(sides,), tuple(sides.replace(" ×", "\n×").split("\n"))]
        area_text = f"{round(area) if area >= 20 else round(area, 1):,.12g}{self.suffix}²"
        return [(area_text, sides), (area_text,)]
