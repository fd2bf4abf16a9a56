"""The analyses as strict JSON data, under their own field names."""

from __future__ import annotations

import dataclasses
from typing import Any

from dflpb._io.formats.json_format import FORMAT, plain, result_to_dict
from dflpb._model.result import Result

_DERIVED = ("cost", "regret")
_BRIEF = ("cost", "plan", "spend", "lower_bound", "status")


def analysis_to_dict(analysis: Any) -> dict[str, Any]:
    """The chosen plan is given in full, the others in brief."""
    chosen = result_to_dict(analysis.result, problem=False)
    return {"format": FORMAT, **_data(analysis), "result": chosen}


def _data(value: Any) -> Any:
    if isinstance(value, Result):
        return plain(
            {name: getattr(value, name) for name in _BRIEF} | {"budget": value.problem.budget}
        )
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        names += [name for name in _DERIVED if hasattr(value, name)]
        return {name: _data(getattr(value, name)) for name in names}
    if isinstance(value, tuple):
        return [_data(entry) for entry in value]
    return plain(value)
