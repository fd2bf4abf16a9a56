"""Reads a draft from a file, by what the file holds."""

from __future__ import annotations

from dflpb._check.locations.draft import Draft, draft_from_layouts
from dflpb._check.locations.tables import draft_from_sheets
from dflpb._check.opening import open_draft
from dflpb._io.cells.sheets import split_source
from dflpb._io.cells.source import PathLike, within
from dflpb._io.formats import published
from dflpb._model.problem import Problem


def draft_from_file(problem: Problem, given: PathLike) -> Draft:
    path, _ = split_source(given)
    with within(path):
        if path.suffix.lower() == ".sln":
            return draft_from_layouts(problem, published.read_solution(path).plan_for(problem))
        return open_draft(problem, given, draft_from_layouts, draft_from_sheets)
