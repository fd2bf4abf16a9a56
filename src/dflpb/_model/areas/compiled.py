"""What the rules on where departments stand are compiled into.

The native checker, the search, the bound and the page's editor read only these, and know no rule.
"""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

# What a fault is called. The native model names those that are not compiled.
Rule = Literal[
    "absent",
    "floor",
    "size",
    "area",
    "aspect",
    "side",
    "pin",
    "zone",
    "wall",
    "obstacle",
    "overlap",
    "clearance",
    "apart",
]


class Region(NamedTuple):
    """A rectangle is in it if it lies within the bounds, and its edges reach far enough out."""

    x: float
    y: float
    width: float
    height: float
    left: float = math.inf  # the most that its left edge may be
    bottom: float = math.inf
    right: float = -math.inf  # the least
    top: float = -math.inf

    def filled(self) -> Region:
        """The region that only its bounds are in."""
        return self._replace(
            left=self.x, bottom=self.y, right=self.x + self.width, top=self.y + self.height
        )


class Confinement(NamedTuple):
    """A department stands in one of some regions."""

    rule: Rule
    department: int
    regions: list[Region]
    brief: str  # what the editor says of one that does not
    words: str  # what `check` says, with {} for the length by which it misses


class Spacing(NamedTuple):
    """Two departments keep at least a gap, in x or in y."""

    rule: Rule
    one: int
    other: int
    gap: float
