"""How a name is spelt in a cell, so that it stays text and reads back as the same name."""

from __future__ import annotations

import re
from collections import Counter

from dflpb._base.names import tidy
from dflpb._base.types import Names
from dflpb._model.kinds import AnyProblem, model_of

LONGEST = 32_000  # a workbook's cell holds 32,767 characters

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # in a workbook, _x000D_ is a line break
_RISKY_START = re.compile(r"\s*[=+\-@＝＋－＠']|[\t\r\n]")


def _escaped(text: str) -> str:
    return text.encode("unicode_escape").decode().replace(" ", r"\x20")


def spellings(names: Names) -> Names:
    """Each name as it is, unless no cell can hold it, or only spaces tell it from another."""
    spelt = [_NOT_XML.sub(lambda found: _escaped(found[0]), name)[:LONGEST] for name in names]
    taken = Counter(["", *map(tidy, spelt)])
    for k, text in enumerate(spelt):
        if taken[tidy(text)] > 1 and (text != names[k] or text != tidy(text)):
            text = _escaped(text)[:LONGEST]
            while taken[text]:
                text += "*"
            spelt[k], taken[text] = text, 1
    return tuple(spelt)


def spelt_for_cells(problem: AnyProblem) -> AnyProblem:
    names = {f"{noun}s": axis for noun, axis in model_of(problem).axes.items()}
    spelt = {key: spellings(given) for key, given in names.items()}
    return problem if spelt == names else problem.replace(**spelt)


def sheet_text(text: str) -> str:
    return _LIKE_AN_ESCAPE.sub("_x005F_", _NOT_XML.sub("\ufffd", text))


def csv_text(text: str) -> str:
    """An apostrophe goes before what could be a formula, and so before an apostrophe too."""
    return f"'{text}" if _RISKY_START.match(text) or _RISKY_START.match(tidy(text)) else text
