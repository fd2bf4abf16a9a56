"""What the page, the notebook, the SVG file and the plots ask of a floor of any kind."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from dflpb._base.types import Plan
from dflpb._model.kinds import AnyProblem
from dflpb._report.pairs import Pairs
from dflpb._report.picture import NEVER, WIDTHS, Picture

LEAST_PIXELS = 8.0  # smaller text gives way to the department's number and a key


class FloorView(ABC):
    """Draws the layouts of one problem, all at one size.

    Attributes:
        width, height: Of each picture, in its own units.
        least_pixels, most_pixels: The range of widths at which the page shows it.
        caption: How far the picture may be trusted.
        legend: What each role of a picture's marks means.
        scripts: The kind's part of the editor, in templates/editor.
        shaping: Whether the editor can turn and reshape a department.
        places, dragging: A heading for the table of places, and what dragging does.
    """

    problem: AnyProblem
    width: float
    height: float
    least_pixels: int
    most_pixels: int
    caption: str
    legend: dict[str, str]
    scripts: tuple[str, ...]
    shaping: bool
    places: str
    dragging: str

    @abstractmethod
    def picture(self, layout: Plan, before: Plan, pairs: Pairs | None = None) -> Picture:
        """A layout, with the moves that led to it and the heaviest of these flows."""

    @abstractmethod
    def ground(self) -> Picture:
        """The floor without departments."""

    @abstractmethod
    def editor_data(self) -> dict[str, Any]:
        """What the kind's scripts need, besides the large tables of the problem."""

    @abstractmethod
    def facts(self) -> list[tuple[str, str]]:
        """The floor and its rules in a few words each, for the list of inputs."""

    def unknown_to_editor(self) -> list[str]:
        """The arguments in use that the kind's scripts would pass over."""
        return []

    def needs(self, size: float) -> int:
        """The least of the widths at which text of this size can be read."""
        return next((w for w in WIDTHS if size * max(w, 250) >= LEAST_PIXELS * self.width), NEVER)

    def heaviest_flows(self) -> int:
        """How many are drawn."""
        return min(12, 2 + 2 * self.problem.n_departments // 3)
