"""A drawing as straight outlines and texts, with its blocks taken apart."""

from __future__ import annotations

import logging
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.text import printable
from dflpb._io.cad.conventions import UNIT_CODES, load_ezdxf
from dflpb._io.cells.source import read_bytes

Point = tuple[float, float]

MOST_ENTITIES = 200_000
MOST_NESTING = 12


@dataclass(frozen=True)
class Stroke:
    layer: str
    points: list[Point]  # a closed one ends where it starts
    block: str = ""  # the name of the block that it is part of


@dataclass(frozen=True)
class Text:
    layer: str
    at: Point
    words: str


@dataclass
class Entities:
    """`others` counts all else, by its type and its layer."""

    unit: str | None
    strokes: list[Stroke] = field(default_factory=list)
    circles: list[Stroke] = field(default_factory=list)  # each as two corners of its square
    texts: list[Text] = field(default_factory=list)
    others: Counter[tuple[str, str]] = field(default_factory=Counter)
    count: int = 0


def read_entities(path: Path) -> Entities:
    """Strictly: ezdxf can also recover a damaged file, but guesses at its numbers."""
    data = read_bytes(path)
    if data.startswith(b"AC10"):
        raise InputError("this is a DWG file; save it as DXF")
    if b"EOF" not in data[-4096:].upper():
        raise InputError("this is no DXF file, or one that is cut off: it lacks the closing EOF")
    ezdxf = load_ezdxf()
    log = logging.getLogger("ezdxf")
    if not log.handlers:  # or else its remarks on a damaged file would be printed
        log.addHandler(logging.NullHandler())
    try:
        document = ezdxf.readfile(path, errors="replace")
        code = document.header.get("$INSUNITS", 0) if document.loaded_dxfversion > "AC1009" else 0
        units = {number: unit for unit, number in UNIT_CODES.items()}
        found = Entities(units.get(code, f"CAD unit {code}" if code else None))
        _collect(found, document.modelspace(), ())
    except (InputError, MemoryError):
        raise
    except Exception as error:  # ezdxf raises errors of many types on a damaged file
        reason = printable(f"{str(error) or type(error).__name__:.120}")
        raise InputError(f"this is no DXF file, or a damaged one ({reason})") from None
    return found


def _collect(found: Entities, entities: Iterable[Any], blocks: tuple[tuple[str, str], ...]) -> None:
    """`blocks` has the name and the layer of each insert that these lie in."""
    for entity in entities:
        found.count += 1
        if found.count > MOST_ENTITIES or len(blocks) > MOST_NESTING:
            raise InputError(
                f"it has over {MOST_ENTITIES:,} entities, or blocks within blocks without end; "
                "save the outlines and their names in a drawing of their own"
            )
        kind = entity.dxftype()
        layer = _decoded(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
        block, outer = blocks[-1] if blocks else ("", "0")
        layer = outer if layer == "0" else layer  # as CAD programs have it
        if kind == "INSERT" and entity.block() is not None:
            within = (*blocks, (_decoded(entity.dxf.name), layer))
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                found.count += 1
                _collect(found, [*insert.attribs], within)
                _collect(found, insert.virtual_entities(), within)
        elif kind in ("TEXT", "ATTRIB", "MTEXT"):
            found.texts.append(_text(entity, layer))
        elif kind == "CIRCLE":
            x, y, _ = entity.ocs().to_wcs(entity.dxf.center)
            r = entity.dxf.radius
            found.circles.append(Stroke(layer, [(x - r, y - r), (x + r, y + r)], block))
        elif points := _straight(entity, kind):
            found.strokes.append(Stroke(layer, points, block))
        else:
            found.others[kind, layer] += 1


def _decoded(text: str) -> str:
    """Before 2007, a letter outside the file's code page was written as its number."""
    return str(load_ezdxf().decode_dxf_unicode(text))


def _text(entity: Any, layer: str) -> Text:
    if entity.dxftype() == "MTEXT":
        x, y, _ = entity.dxf.insert
    else:
        _, first, second = entity.get_placement()
        x, y, _ = entity.ocs().to_wcs(first if second is None else first.lerp(second))
    return Text(layer, (x, y), _decoded(entity.plain_text()))


def _straight(entity: Any, kind: str) -> list[Point]:
    """The points of a line or a polyline; none if it is anything else, or has a curve."""
    from ezdxf.path import make_path

    is_mesh = kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
    if kind not in ("LINE", "LWPOLYLINE", "POLYLINE", "SOLID") or is_mesh:
        return []
    path = make_path(entity)
    points = [(x, y) for x, y, _ in path.control_vertices()]
    finite = all(math.isfinite(value) and abs(value) < 1e15 for point in points for value in point)
    return points if finite and not path.has_curves and len(points) > 1 else []
