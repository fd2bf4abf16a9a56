"""A picture as SVG. It needs no style sheet, so slides and notebooks show it as the page does."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup, escape

from dflpb._base.text import printable
from dflpb._report.picture import NEVER, Box, Group, Line, Mark, Pen, Picture, Point, Polygon

FONTS = "'Segoe UI', 'Helvetica Neue', Roboto, Arial, 'Liberation Sans', sans-serif"


def number(value: float) -> str:
    return f"{round(float(value), 2) + 0.0:g}"


def svg(picture: Picture, **attributes: object) -> Markup:
    frame = f"0 0 {number(picture.width)} {number(picture.height)}"
    shared = {"viewBox": frame, "font_family": FONTS, "text_anchor": "middle", "fill": "none"}
    return Markup(_element("svg", "\n".join(map(_mark, picture.marks)), **shared, **attributes))


def svg_file(picture: Picture) -> bytes:
    size = {"width": round(picture.width), "height": round(picture.height)}
    drawing = svg(picture, xmlns="http://www.w3.org/2000/svg", **size)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{drawing}\n'.encode()


def _text(text: object) -> str:
    return str(escape(printable(text)))


def _element(tag: str, inside: str = "", **attributes: object) -> str:
    """An underscore in an attribute's name stands for a hyphen. None leaves one out."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="'
        f'{number(value) if isinstance(value, float | int) else _text(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{inside}</{tag}>" if inside else f"<{tag}{written}/>"


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{number(x)},{number(y)}" for x, y in points)


def _stroke(pen: Pen | None, opacity: float) -> dict[str, object]:
    drawn: dict[str, object] = {"opacity": None if opacity == 1 else opacity}
    if pen is not None:
        dashes = f"{number(pen.dash)} {number(0.7 * pen.dash)}" if pen.dash else None
        drawn |= {"stroke": pen.colour, "stroke_width": pen.width, "stroke_dasharray": dashes}
    return drawn


def _mark(mark: Mark) -> str:
    if isinstance(mark, Group):
        return _group(mark)
    if isinstance(mark, Box):
        shape = {"x": mark.x, "y": mark.y, "width": mark.width, "height": mark.height}
        look = {"rx": mark.radius or None, "fill": mark.fill} | _stroke(mark.pen, mark.opacity)
        return _element("rect", "", **shape, **look)
    if isinstance(mark, Line):
        look = {"stroke_linejoin": "round"} | _stroke(mark.pen, mark.opacity)
        return _element("polyline", "", points=_points(mark.points), **look)
    if isinstance(mark, Polygon):
        return _element("polygon", points=_points(mark.points), fill=mark.fill)
    anchor = None if mark.anchor == "middle" else mark.anchor
    look = {"font_size": mark.size, "fill": mark.colour, "text_anchor": anchor}
    return _element("text", _text(mark.text), x=mark.x or None, y=mark.y, **look)


def _group(group: Group) -> str:
    (least, below), (x, y) = group.shown, group.at
    classes = [group.role, f"from-{least}" * (least > 0), f"below-{below}" * (below < NEVER)]
    steps = [f"translate({number(x)} {number(y)})" * bool(x or y), "rotate(-90)" * group.turned]
    steps.append(f"scale({number(group.scale)})" * (group.scale != 1))
    title = _element("title", _text(group.tooltip)) if group.tooltip else ""
    return _element(
        "g",
        title + "".join(map(_mark, group.marks)),
        class_=" ".join(filter(None, classes)) or None,
        transform=" ".join(filter(None, steps)) or None,
        data_department=group.department,
        data_location=group.location,
    )
