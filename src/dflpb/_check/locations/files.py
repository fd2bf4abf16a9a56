"""Reads a draft from a file, by what the file holds."""

from __future__ import annotations

from dflpb._check.locations.draft import Draft, draft_from_layouts
from dflpb._check.locations.tables import draft_from_sheets
from dflpb._check.stored import draft_from_json, is_json
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheets import read_sheets, split_source
from dflpb._io.cells.source import CODE_PAGES, PathLike, decode, is_workbook, read_bytes, within
from dflpb._io.cells.spelling import csv_text
from dflpb._io.formats import published
from dflpb._model.problem import Problem


def draft_from_file(problem: Problem, given: PathLike) -> Draft:
    path, _ = split_source(given)
    suffix = path.suffix.lower()
    with within(path):
        if suffix == ".sln":
            return draft_from_layouts(problem, published.read_solution(path).plan_for(problem))
        data = read_bytes(path)
        if is_workbook(data):
            return draft_from_sheets(problem, read_sheets(given), str)
        text, encoding, guessed = decode(data)
        if guessed:
            text, encoding, _ = decode(data, _code_page(problem, data, encoding))
        if is_json(path, text):
            return draft_from_json(problem, text, path, draft_from_layouts)
        return draft_from_sheets(problem, read_sheets(given, Reading(encoding)), csv_text)


def _code_page(problem: Problem, data: bytes, guess: str) -> str:
    """The one in which the most names are found, which beats a guess from a few words."""
    names = [
        n for n in problem.departments + problem.locations + problem.periods if not n.isascii()
    ]

    def names_found(encoding: str) -> int:
        try:
            text = data[: 2**20].decode(encoding)
        except UnicodeDecodeError:
            return -1
        return sum(name in text for name in names)

    return max((guess, *CODE_PAGES), key=names_found)
