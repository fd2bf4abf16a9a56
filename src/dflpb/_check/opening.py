"""Opens the file of a plan, which is JSON or has sheets of cells."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from dflpb._base.names import label
from dflpb._check.drafts import D
from dflpb._check.stored import draft_from_json, is_json
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import read_sheets, split_source
from dflpb._io.cells.source import CODE_PAGES, PathLike, decode, is_workbook, read_bytes
from dflpb._io.cells.spelling import csv_text
from dflpb._model.kinds import AnyProblem, model_of

Written = Callable[[str], str]  # how our own export writes a name in this kind of file


def open_draft(
    problem: AnyProblem,
    given: PathLike,
    from_layouts: Callable[..., D],
    from_sheets: Callable[[Any, Sequence[Sheet], Written], D],
) -> D:
    """The two functions are the kind's own."""
    path, _ = split_source(given)
    data = read_bytes(path)
    if is_workbook(data):
        return from_sheets(problem, _preferred(read_sheets(given, Reading())), str)
    text, encoding, guessed = decode(data)
    if guessed:
        text, encoding, _ = decode(data, _code_page(problem, data, encoding))
    if is_json(path, text):
        return draft_from_json(problem, text, path, from_layouts)
    return from_sheets(problem, read_sheets(given, Reading(encoding)), csv_text)


def word(cell: object) -> str:
    return label(cell).strip().rstrip(".:").casefold()


def _preferred(sheets: Sequence[Sheet]) -> Sequence[Sheet]:
    return [sheet for sheet in sheets if word(sheet.name) == "layouts"] or sheets


def _code_page(problem: AnyProblem, data: bytes, guess: str) -> str:
    """The one in which the most names are found, which beats a guess from a few words."""
    names = [
        name for axis in model_of(problem).axes.values() for name in axis if not name.isascii()
    ]

    def names_found(encoding: str) -> int:
        try:
            text = data[: 2**20].decode(encoding)
        except UnicodeDecodeError:
            return -1
        return sum(name in text for name in names)

    return max((guess, *CODE_PAGES), key=names_found)
