"""Reads a draft from JSON: a stored result, or a plan alone."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Names
from dflpb._base.validation import suggestion, warn_of_input
from dflpb._check.drafts import BaseDraft, D
from dflpb._io.formats import json_format
from dflpb._model.kinds import AnyProblem, model_of


def is_json(path: Path, text: str) -> bool:
    suffix = path.suffix.lower()
    return suffix == ".json" or (text.lstrip()[0] in "{[" and suffix not in (".csv", ".tsv"))


def draft_from_json(problem: AnyProblem, text: str, path: Path, read: Callable[..., D]) -> D:
    """`read` is the kind's `draft_from_layouts`."""
    data = json_format.parse(f'{{"plan": {text}}}' if text.lstrip()[0] == "[" else text)
    if "plan" not in data and "layouts" not in data:
        if "flow" in data or "handling" in data:
            raise InputError("this is a problem, not a plan; the plan comes after the problem")
        if any(BaseDraft(problem).find_period(key) is not None for key in data):
            return read(problem, data)
        hint = suggestion("plan", data).replace("did you mean", "it has")
        raise InputError(f"the key 'plan' is missing{hint}")
    if "plan" not in data:
        return read(problem, data["layouts"])
    names = {noun: _names(data, f"{noun}s") for noun in model_of(problem).axes}
    draft = read(problem, data["plan"], written_for=names)
    if "layouts" in data and _contradicts(data["layouts"], draft, read):
        message = f"{path}: 'plan' and 'layouts' differ; 'plan' is used. Delete it to use 'layouts'"
        warn_of_input(message)
    return draft


def _names(data: dict[str, Any], key: str) -> Names:
    names = data.get(key)
    return tuple(names) if isinstance(names, list) and all(type(n) is str for n in names) else ()


def _contradicts(layouts: Any, draft: D, read: Callable[..., D]) -> bool:
    try:
        return not np.array_equal(read(draft.problem, layouts).plan, draft.plan)
    except InputError:  # written for other names, so it says nothing of this plan
        return False
