"""What the plots need of matplotlib: axes, text that stays text, and a drawn picture."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

try:
    from matplotlib import font_manager, rcParams
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.patches import BoxStyle, PathPatch
    from matplotlib.path import Path
    from matplotlib.text import Text
    from matplotlib.ticker import FuncFormatter
    from matplotlib.transforms import Affine2D, Transform
except ImportError as error:
    raise ImportError("plots need matplotlib: pip install matplotlib") from error

from dflpb._base.text import printable
from dflpb._report.colours import PALE
from dflpb._report.labels import shortened, text_width
from dflpb._report.picture import Box, Group, Line, Mark, Pen, Picture, Polygon, Words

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


class _ScaledText(Text):
    """Text whose size is in the picture's units, so that it fits its place at any figure size."""

    def __init__(self, words: Words, **properties: Any) -> None:
        align = {"start": "left", "middle": "center", "end": "right"}[words.anchor]
        super().__init__(words.x, words.y, words.text, color=words.colour, ha=align, **properties)
        self.units = words.size
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        points = _NARROWER * _in_points(self, self.units, renderer)
        if points >= 1:  # matplotlib would enlarge anything smaller
            if points != self.get_fontsize():
                self.set_fontsize(points)
            super().draw(renderer)


class _ScaledPatch(PathPatch):
    """Likewise, the width of an outline."""

    def __init__(self, path: Path, fill: str | None, pen: Pen | None, opacity: float) -> None:
        super().__init__(path, facecolor=fill or "none", fill=bool(fill), alpha=opacity)
        self.units = pen.width if pen else 0
        self.set(edgecolor=pen.colour if pen else "none", joinstyle="round")
        if pen and pen.dash:
            self.set_linestyle((0, (pen.dash / pen.width, 0.7 * pen.dash / pen.width)))

    def draw(self, renderer: Any) -> None:
        if (points := _in_points(self, self.units, renderer)) != self.get_linewidth():
            self.set_linewidth(points)
        super().draw(renderer)


def _in_points(artist: Artist, units: float, renderer: Any) -> float:
    start, end = artist.get_transform().transform([(0, 0), (units, 0)])
    return float(math.dist(start, end) / renderer.points_to_pixels(1))


def draw_picture(ax: Axes, picture: Picture) -> None:
    flat = list(_flattened(picture.marks, Affine2D()))
    font = as_text(mark.text for mark, _ in flat if isinstance(mark, Words))
    for mark, place in flat:
        artist: Artist
        if isinstance(mark, Words):
            turned = abs(place.get_matrix()[0, 1]) > 1e-9
            artist = _ScaledText(mark, rotation=90 * turned, rotation_mode="anchor", **font)
        elif isinstance(mark, Box):
            style = BoxStyle.Round(pad=0, rounding_size=mark.radius)
            path = style(mark.x, mark.y, mark.width, mark.height, 1)
            artist = _ScaledPatch(path, mark.fill, mark.pen, mark.opacity)
        elif isinstance(mark, Line):
            artist = _ScaledPatch(Path(mark.points), None, mark.pen, mark.opacity)
        else:
            artist = _ScaledPatch(Path(mark.points), mark.fill, None, 1)
        artist.set(transform=place + ax.transData, zorder=1)  # so that the order of marks holds
        ax.add_artist(artist)
    ax.set(xlim=(0, picture.width), ylim=(picture.height, 0), aspect="equal")
    ax.set_axis_off()


def _flattened(
    marks: Sequence[Mark], place: Transform
) -> Iterator[tuple[Box | Line | Polygon | Words, Transform]]:
    for mark in marks:
        if isinstance(mark, Group):
            own = Affine2D().scale(mark.scale).rotate_deg(-90 * mark.turned).translate(*mark.at)
            yield from _flattened(mark.marks, own + place)
        else:
            yield mark, place
