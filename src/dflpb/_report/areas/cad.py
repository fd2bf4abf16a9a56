"""A plan as a DXF drawing: the building, and a layer of named outlines for each period."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.text import printable
from dflpb._base.types import Plan
from dflpb._io.cad import conventions
from dflpb._io.cad.conventions import UNIT_CODES, as_cad_text, load_ezdxf, period_layers
from dflpb._io.cells.spelling import spellings
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.arguments import unknown_to
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.result import Result
from dflpb._report.areas.lengths import Lengths
from dflpb._report.labels import text_width

LONGEST_IN_METRES = 2000  # a floor without a unit that is longer is taken to be in millimetres
_BLACK_OR_WHITE, _GREY = 7, 8  # in CAD's index of colours
_PERIOD_COLOURS = (150, 30, 94, 210, 1, 134)
_WIDER = 1.45  # a CAD text's height is that of a capital, which is less than the font's size


def require_cad(problem: AnyProblem) -> AreaProblem:
    """Refuses now what `dxf_bytes` would refuse after a long solve."""
    if not isinstance(problem, AreaProblem):
        raise InputError(
            "a DXF drawing needs the departments' sizes, and this problem is on locations; "
            "give --areas and --floor, or write the picture as .svg"
        )
    load_ezdxf()
    return problem


def dxf_bytes(result: Result) -> bytes:
    problem = require_cad(result.problem)
    model, (width, height) = model_of(problem), problem.floor
    unit = problem.unit or ("m" if max(problem.floor) <= LONGEST_IN_METRES else "mm")
    document = load_ezdxf().new("R2010", units=UNIT_CODES[unit])
    document.styles.get("Standard").dxf.font = "arial.ttf"
    space = document.modelspace()
    building: dict[str, tuple[Plan, int]] = {
        conventions.FLOOR: (model.outline[None], _BLACK_OR_WHITE),
        conventions.OBSTACLES: (problem.obstacles, _GREY),
        conventions.ZONES: (np.unique(model.zones[model.zoned], axis=0), 3),
    }
    for layer, (rectangles, colour) in building.items():
        document.layers.add(
            layer, color=colour, lineweight=70 if layer == conventions.FLOOR else 25
        )
        for rectangle in rectangles:
            _outline(space, layer, rectangle.tolist())

    layouts = dict(zip(period_layers(problem), result.plan, strict=True))
    if problem.initial_layout is not None:
        layouts[conventions.TODAY] = problem.initial_layout
    for k, (layer, layout) in enumerate(layouts.items()):
        entry = document.layers.add(layer, color=_PERIOD_COLOURS[k % len(_PERIOD_COLOURS)])
        if k:  # they would lie on top of each other
            entry.off()
        _layout(space, layer, problem, layout)

    size = max(width, height) / 90
    note = f"Lengths in {unit}" + ("" if problem.unit else " (assumed: the problem has no unit)")
    note += ". Switch layers to see the other layouts" if len(layouts) > 1 else ""
    if unknown := unknown_to("drawing", model):
        note += f". Not drawn: {', '.join(unknown)}"
    for k, line in enumerate([problem.name or "Layout plan", note], 1):
        _text(space, conventions.FLOOR, line, (0, -2 * k * size), size, "MIDDLE_LEFT")
    space.reset_extents((0, -5 * size, 0), (width, height, 0))
    document.set_modelspace_vport(1.2 * max(height, width / 1.5), (width / 2, height / 2))
    stream = io.StringIO()
    document.write(stream)
    return bytes(document.encode(stream.getvalue()))


def _outline(space: Any, layer: str, rectangle: Sequence[float]) -> None:
    x, y, width, height = rectangle
    corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]
    space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})


def _layout(space: Any, layer: str, problem: AreaProblem, layout: Plan) -> None:
    lengths, largest = Lengths(problem), max(problem.floor) / 70
    for name, rectangle in zip(spellings(problem.departments), layout.tolist(), strict=True):
        x, y, width, height = rectangle
        if not width:
            continue
        _outline(space, layer, rectangle)
        detail = lengths.sides((width, height))
        length = _WIDER * max(text_width(printable(name)), 0.7 * text_width(detail))
        upright, turned = (
            min(0.9 * along / length, across / 3.6, largest)
            for along, across in ((width, height), (height, width))
        )
        is_turned = turned > 1.4 * upright
        size = turned if is_turned else upright
        for line, scale, rise in ((name, 1, 0.65 * size), (detail, 0.7, -0.9 * size)):
            at = (x + width / 2 - rise * is_turned, y + height / 2 + rise * (not is_turned))
            _text(space, layer, line, at, scale * size, "MIDDLE_CENTER", 90 * is_turned)


def _text(
    space: Any, layer: str, words: str, at: Sequence[float], size: float, align: str, angle: int = 0
) -> None:
    from ezdxf.enums import TextEntityAlignment

    look = {"layer": layer, "height": size, "rotation": angle}
    text = space.add_text(as_cad_text(words), dxfattribs=look)
    text.set_placement(at, align=TextEntityAlignment[align])
