"""What the plots need of matplotlib: axes, text that stays text, and a drawn floor."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

try:
    from matplotlib import font_manager, rcParams
    from matplotlib.axes import Axes
    from matplotlib.patches import Polygon, Rectangle
    from matplotlib.text import Text
    from matplotlib.ticker import FuncFormatter
except ImportError as error:
    raise ImportError("plots need matplotlib: pip install 'dflpb[plot]'") from error

from dflpb._base.text import printable
from dflpb._model.problem import Problem
from dflpb._report.colours import INK, MOVED, MUTED, PALE, department_colour
from dflpb._report.labels import fit_label, text_width
from dflpb._report.locations import drawing

_NARROWER = 0.92  # matplotlib's own font is wider than those that labels.py allows for


def axes_for(ax: Axes | None, size: tuple[float, float] = (6.4, 4.0)) -> Axes:
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size, layout="constrained")[1]


def style_chart(ax: Axes, title: str, x: str, y: str) -> None:
    ax.set(title=title, xlabel=x, ylabel=y, axisbelow=True)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color=PALE, linewidth=0.6)
    ax.yaxis.set_major_formatter(plain_numbers())


def plain_numbers() -> FuncFormatter:
    return FuncFormatter(lambda value, _: f"{value + 0.0:,.12g}")


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        return frozenset(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError):  # a font that FreeType cannot open
        return frozenset()


def as_text(names: Iterable[str]) -> dict[str, Any]:
    """Text properties for users' names: never TeX, and in installed fonts that have the letters."""
    default = font_manager.findfont(font_manager.FontProperties())
    missing = {ord(c) for name in names for c in printable(name)} - _characters(default)
    families = list(rcParams["font.family"])
    upright = [
        f for f in font_manager.fontManager.ttflist if (f.style, f.weight) == ("normal", 400)
    ]
    for font in sorted(upright, key=lambda f: ("Sans" not in f.name, f.name)) if missing else ():
        if "Last Resort" not in font.name and missing & _characters(font.fname):
            missing -= _characters(font.fname)
            families.append(font.name)
        if not missing:
            break
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def shortened(name: str, width: float) -> str:
    """At most `width` font sizes wide. The middle goes, since the ends tell names apart."""
    shown = name = printable(name)
    keep = min(len(name) // 2, int(width * 2))
    while keep > 1 and text_width(shown) > width:
        keep -= 1
        shown = f"{name[:keep].rstrip()}…{name[-keep:].lstrip()}"
    return shown


def name_ticks(axis: Any, names: Sequence[str], inches: float) -> None:
    """Names along an axis of this length: upright and thinned as far as they need."""
    size = 9
    labels = [shortened(name, 14) for name in names]
    room = 72 * inches / len(names) / size
    turned = axis.axis_name == "x" and max(map(text_width, labels)) + 0.5 > room
    step = int(1.3 / room) + 1 if turned or axis.axis_name == "y" else 1
    places = range(0, len(names), step)
    axis.set_ticks(places, labels[::step], fontsize=size, rotation=90 * turned, **as_text(labels))


def inches(ax: Axes) -> tuple[float, float]:
    return ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi


class FloorText(Text):
    """Text whose size is in the floor's units, so that it fits its tile at any figure size."""

    def __init__(self, x: float, y: float, text: str, units: float, **properties: Any) -> None:
        properties.setdefault("color", INK)
        super().__init__(x, y, text, ha="center", **properties)
        self.units = units
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        (left, _), (right, _) = self.get_transform().transform([(0, 0), (self.units, 0)])
        points = _NARROWER * abs(right - left) / renderer.points_to_pixels(1)
        if points >= 1:  # matplotlib would enlarge anything smaller
            if points != self.get_fontsize():
                self.set_fontsize(points)
            super().draw(renderer)


def draw_floor(
    ax: Axes,
    problem: Problem,
    tiles: list[drawing.Tile],
    arrows: list[drawing.Arrow],
    corner: drawing.Point,
    font: dict[str, Any],
) -> None:
    (left, top), (width, height) = corner, drawing.TILE
    for tile in tiles:
        x, y, i = left + tile.x, top + tile.y, tile.department
        box = Rectangle((x - width / 2, y - height / 2), width, height, linewidth=0.5)
        if i is None:
            box.set(fill=False, edgecolor=MUTED, linestyle=":")
        else:
            box.set(facecolor=department_colour(i), edgecolor="none")
            for words, below, size in _name_lines(problem.departments[i]):
                ax.add_artist(FloorText(x, y - 5 + below, words, size, **font))
        if tile.origin is not None:
            box.set(edgecolor=MOVED, linewidth=2)
        ax.add_artist(box)
        place = shortened(problem.locations[tile.location], drawing.TEXT_WIDTH / 8)
        ax.add_artist(FloorText(x, y + 23, place, 8, color=MUTED, **font))
    for arrow in arrows:
        line, *heads = (
            [(left + x, top + y) for x, y in part] for part in (arrow.line, *arrow.heads)
        )
        ax.plot(
            *zip(*line, strict=True), color=INK, linewidth=0.6 * arrow.width, solid_capstyle="butt"
        )
        for head in heads:
            ax.add_artist(Polygon(head, facecolor=INK, zorder=2))


def _name_lines(name: str) -> list[tuple[str, float, float]]:
    for text in (printable(name), shortened(name, 36), shortened(name, 8)):
        if label := fit_label(text, drawing.TEXT_WIDTH, drawing.NAME_HEIGHT, 14, 6):
            return [(line, y, label.size) for line, y in label.placed]
    return []
