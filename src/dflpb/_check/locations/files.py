"""Reads a draft from a file, by what the file holds."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from dflpb._base.errors import InputError, InputWarning
from dflpb._base.types import Names
from dflpb._base.validation import suggestion
from dflpb._check.locations.draft import Draft, draft_from_layouts
from dflpb._check.locations.tables import draft_from_sheets
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheets import read_sheets, split_source
from dflpb._io.cells.source import CODE_PAGES, PathLike, decode, is_workbook, read_bytes, within
from dflpb._io.cells.spelling import csv_text
from dflpb._io.formats import json_format, published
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
        start = text.lstrip()[0]
        if suffix == ".json" or (start in "{[" and suffix not in (".csv", ".tsv")):
            wrapped = f'{{"plan": {text}}}' if start == "[" else text
            return _from_json(problem, json_format.parse(wrapped), path)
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


def _from_json(problem: Problem, data: dict[str, Any], path: Path) -> Draft:
    if "plan" not in data and "layouts" not in data:
        if "flow" in data or "handling" in data:
            raise InputError("this is a problem, not a plan; the plan comes after the problem")
        if any(Draft(problem).find_period(key) is not None for key in data):
            return draft_from_layouts(problem, data)
        hint = suggestion("plan", data).replace("did you mean", "it has")
        raise InputError(f"the key 'plan' is missing{hint}")
    if "plan" not in data:
        return draft_from_layouts(problem, data["layouts"])
    names = (_names(data, "departments"), _names(data, "locations"))
    draft = draft_from_layouts(problem, data["plan"], written_for=names)
    if "layouts" in data and _contradicts(data["layouts"], draft):
        message = f"{path}: 'plan' and 'layouts' differ; 'plan' is used. Delete it to use 'layouts'"
        warnings.warn(message, InputWarning, stacklevel=5)
    return draft


def _names(data: dict[str, Any], key: str) -> Names:
    names = data.get(key)
    return tuple(names) if isinstance(names, list) and all(type(n) is str for n in names) else ()


def _contradicts(layouts: Any, draft: Draft) -> bool:
    try:
        return not np.array_equal(draft_from_layouts(draft.problem, layouts).plan, draft.plan)
    except InputError:  # written for other names, so it says nothing of this plan
        return False
