"""Reads a draft of rectangles from a file."""

from __future__ import annotations

from dflpb._base.errors import InputError
from dflpb._check.areas.draft import Draft, draft_from_layouts
from dflpb._check.stored import draft_from_json, is_json
from dflpb._io.cells.sheets import split_source
from dflpb._io.cells.source import PathLike, decode, is_workbook, read_bytes, within
from dflpb._model.area_problem import AreaProblem


def draft_from_file(problem: AreaProblem, given: PathLike) -> Draft:
    path, _ = split_source(given)
    with within(path):
        data = read_bytes(path)
        if not is_workbook(data) and is_json(path, text := decode(data)[0]):
            return draft_from_json(problem, text, path, draft_from_layouts)
        raise InputError("a plan of rectangles is read from JSON only")
