"""What dflpb's drawings and its reader of drawings agree on: layers, units and plain text."""

from __future__ import annotations

import re
from types import ModuleType

from dflpb._base.text import printable
from dflpb._model.kinds import AnyProblem, model_of

FLOOR, OBSTACLES, ZONES, TODAY = "Floor", "Obstacles", "Zones", "Today"
UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "km": 7, "yd": 10, "dm": 14}  # $INSUNITS
LONGEST_TEXT = 240

_NOT_IN_A_LAYER = re.compile(r'[<>/\\":;?*|=`,^%]')
_CODE_START = re.compile(r"%(?=[%<])|\\")


def load_ezdxf() -> ModuleType:
    try:
        import ezdxf
    except ImportError as error:
        raise ImportError("DXF files need ezdxf: pip install ezdxf") from error
    return ezdxf


def period_layers(problem: AnyProblem) -> list[str]:
    """A layer's name for each period. CAD bars some marks, and ignores the case of letters."""
    taken = {name.casefold() for name in ("0", "Defpoints", FLOOR, OBSTACLES, ZONES, TODAY)}
    layers = []
    for t in range(problem.n_periods):
        name = _NOT_IN_A_LAYER.sub("_", model_of(problem).title_of(t))[:100].strip() or "_"
        while name.casefold() in taken:
            name += f" ({t + 1})"
        taken.add(name.casefold())
        layers.append(name)
    return layers


def as_cad_text(text: str) -> str:
    """A space of no width breaks up codes such as %%d and \\U+0041. A caret has an escape."""
    broken = _CODE_START.sub(lambda found: f"{found[0]}\u200b", printable(text))
    return broken[:LONGEST_TEXT].replace("^", "^ \u200b")
