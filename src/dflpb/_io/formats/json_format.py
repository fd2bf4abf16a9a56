"""Problems and results as JSON: the constructor's and the Result's field names."""

from __future__ import annotations

import dataclasses
import json
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.validation import as_count, as_real, suggestion
from dflpb._model import area_problem
from dflpb._model.areas.arguments import ARGUMENTS
from dflpb._model.kinds import AnyProblem, model_of
from dflpb._model.problem import PARAMETERS, from_arguments
from dflpb._model.result import Result

FORMAT = 1  # of all that is on locations, so that the first release still opens it
NEWEST_FORMAT = max(row.format for row in ARGUMENTS.values())

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")


def parse(text: str) -> dict[str, Any]:
    """One JSON object of a format that this version knows."""
    _check_nesting(text)
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        ended = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        why = "the file is cut off" if ended else error.msg.removesuffix(" at").lower()
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON at {place}: {why}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits") from None
    if not isinstance(data, dict):
        raise InputError('the JSON must be an object, such as {"flow": ..., "distance": ...}')
    check_format(data.get("format", 1))
    return data


def check_format(version: object) -> None:
    if isinstance(version, float) and version.is_integer():
        version = int(version)
    if as_count("format", version, 1) > NEWEST_FORMAT:
        raise InputError(
            f"format {version} is newer than format {NEWEST_FORMAT}, which this version reads; "
            "upgrade dflpb"
        )


def _check_nesting(text: str) -> None:
    steps = _STRING.sub("", text).encode(errors="replace").translate(_STEPS, _NOT_BRACKETS)
    depth = 0
    for start in range(0, len(steps), 2**20):
        depths = depth + np.frombuffer(steps[start : start + 2**20], np.int8).cumsum()
        if depths.max() > limits.MAX_NESTING:
            raise InputError(f"the JSON is nested deeper than the limit of {limits.MAX_NESTING}")
        depth = int(depths[-1])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the key {key!r:.60} is given twice")
        data[key] = value
    return data


def _require(data: Mapping[str, Any], keys: Iterable[str], kind: str) -> None:
    for key in keys:
        if key not in data:
            raise InputError(f"the key {key!r} is missing; a {kind} needs it")


def problem_from_dict(data: object) -> AnyProblem:
    """From a problem, or from a result that holds its problem."""
    if isinstance(data, dict) and "plan" in data:
        if "problem" not in data:
            raise InputError("this is a plan or a result without its problem, not a problem")
        data = data["problem"]
    if not isinstance(data, dict):
        raise InputError(f"problem must be an object, not {data!r:.60}")
    check_format(data.get("format", 1))
    given = {key: value for key, value in data.items() if value is not None and key != "format"}
    _check_keys(data, given)
    if "floor" in given:
        _require(given, ("flow",), "problem")
        return area_problem.from_arguments(given, {})
    if "handling" not in given:
        _require(given, ("flow", "distance"), "problem")
    if "shift_cost" in given and "rearrangement" in given:
        raise InputError("give either shift_cost or rearrangement, not both")
    return from_arguments(given, {})


def _check_keys(data: dict[str, Any], given: dict[str, Any]) -> None:
    """`floor` tells the kinds apart. A key of the other kind is let pass only if it is null."""
    kinds = (PARAMETERS, area_problem.PARAMETERS)
    own, other = kinds[::-1] if "floor" in given else kinds
    for key in data:
        if key not in (*own, *other, "format"):
            hint = suggestion(key.strip().lower(), (*own, *other, "format"))
            hint = hint or f"; the keys are {', '.join(own)}, format"
            raise InputError(f"unknown key {key!r:.60}{hint}")
    for key in given:
        if key not in own and "floor" in given:
            raise InputError(f"the key {key!r} is for locations, and 'floor' for areas; drop one")
        if key not in own:
            raise InputError(f"the key {key!r} needs the key 'floor': [width, height]")


def problem_to_dict(problem: AnyProblem) -> dict[str, Any]:
    model = model_of(problem)
    return {"format": model.format, **plain(model.stored_arguments())}


def result_to_dict(result: Result, *, problem: bool = True) -> dict[str, Any]:
    """Strict JSON data: an infinite bound or gap is None. `problem=False` omits the problem."""
    fields = {f.name: getattr(result, f.name) for f in dataclasses.fields(result)}
    del fields["problem"]
    parts = result.breakdown
    derived = {
        "gap": result.gap,
        **{f"{noun}s": names for noun, names in model_of(result.problem).axes.items()},
        "layouts": result.layouts,
        "handling": parts.handling,
        "available": parts.available,
        "left_over": parts.left_over,
        "moves": parts.moves,
    }
    data: dict[str, Any] = {"format": model_of(result.problem).format} | plain(fields | derived)
    if problem:
        data["problem"] = problem_to_dict(result.problem)
    return data


def result_from_dict(data: dict[str, Any]) -> Result:
    """Keys that a Result lacks are skipped, so that outputs may carry more."""
    if "plan" not in data and ("flow" in data or "distance" in data):
        raise InputError("this is a problem, not a result; open it with dflpb.read")
    _require(data, ("plan", "cost", "status", "problem"), "stored result")
    problem = problem_from_dict(data)
    model = model_of(problem)
    plan = model.as_plan(data["plan"])
    cost = model.cost(plan)
    if not math.isclose(
        as_real("cost", data["cost"]), cost, rel_tol=1e-9 * isinstance(cost, float)
    ):
        raise InputError(
            f"the plan costs {cost}, not the stored {data['cost']}; "
            "use `dflpb check` for an edited plan"
        )
    if not model.is_feasible(plan):
        raise InputError(
            f"the plan breaks the budget or {model.placement_rules}; see `dflpb check`"
        )
    if data["status"] not in ("optimal", "feasible"):
        raise InputError(f"status must be 'optimal' or 'feasible', not {data['status']!r:.60}")
    bound = data.get("lower_bound")
    if bound is not None:
        as_real("lower_bound", bound)
    kinds = {"method": str, "version": str, "settings": dict, "timings": dict, "details": dict}
    extras: dict[str, Any] = {"method": "unknown", "version": "unknown"}
    for key, kind in kinds.items():
        if not isinstance(data.get(key, kind()), kind):
            raise InputError(f"{key} must be {'text' if kind is str else 'an object'}")
        if key in data:
            extras[key] = data[key]
    for step, seconds in extras.get("timings", {}).items():
        as_real(f"timings[{step!r:.60}]", seconds)
    return Result(
        problem=problem,
        plan=plan,
        cost=cost,
        spend=model.period_costs(plan)[1],
        lower_bound=-math.inf if bound is None else bound,
        status=data["status"],
        runtime=as_real("runtime", data.get("runtime", 0), least=0),
        iterations=as_count("iterations", data.get("iterations", 0), 0, 2**64),
        history=_history(data.get("history", [])),
        **extras,
    )


def _history(given: object) -> tuple[tuple[float, float], ...]:
    if not isinstance(given, list) or not all(isinstance(p, list) and len(p) == 2 for p in given):
        raise InputError("history must be a list of [seconds, cost] pairs")
    for _, cost in given:
        as_real("a cost in history", cost)
    return tuple((as_real("a time in history", seconds), cost) for seconds, cost in given)


def plain(value: Any) -> Any:
    """Lists, dicts, text, finite numbers and None, from arrays, tuples and dataclasses."""
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind in "biu" or (value.dtype.kind == "f" and np.isfinite(value).all()):
            return value.tolist()
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, str | int | None):
        return value
    if dataclasses.is_dataclass(value):
        value = {f.name: getattr(value, f.name) for f in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    return str(value)


def dumps(data: Any, indent: str = "") -> str:
    """JSON with a line for each key and each row of a table."""
    inner = indent + "  "
    if isinstance(data, dict) and data:
        lines = [f"{inner}{dumps(key)}: {dumps(value, inner)}" for key, value in data.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(data, list) and data and isinstance(data[0], list | dict):
        return "[\n" + ",\n".join(inner + dumps(row, inner) for row in data) + f"\n{indent}]"
    return json.dumps(data, ensure_ascii=False, allow_nan=False)
