"""Aligns pandas frames, series and mappings by their labels. pandas itself is never imported."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.types import Names
from dflpb._base.validation import as_names, as_numbers, suggestion


def is_frame(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_series(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "Series", ()))


def has_labels(index: Any) -> bool:
    """False for the 0, 1, 2, ... that pandas gives an axis without labels."""
    return not (type(index).__name__ == "RangeIndex" and index.start == 0 and index.step == 1)


def _labels(index: Any) -> Names | None:
    return tuple(map(str, index)) if has_labels(index) else None


def _order(name: str, word: str, labels: Names | None, names: Names | None) -> Any:
    """Where each of `names` stands among `labels`."""
    if labels is None or names is None:
        return slice(None)
    position = {label: k for k, label in enumerate(as_names(word, labels, len(labels), ""))}
    known = set(names)
    for label in labels:
        if label not in known:
            hint = suggestion(label, known - set(labels))
            raise InputError(f"{name} has the label {label!r:.60}, which is no {word}{hint}")
    for wanted in names:
        if wanted not in position:
            raise InputError(f"{name} has no entry for the {word} {wanted!r}")
    return [position[wanted] for wanted in names]


def _square(name: str, word: str, frame: Any, names: Names | None) -> tuple[Any, Names | None]:
    """A frame's values with both axes in one order, and the names in that order."""
    limits.check_shape(name, frame.shape)
    rows, columns = _labels(frame.index), _labels(frame.columns)
    counted = tuple(map(str, range(len(frame))))
    if rows is None and columns is not None and set(columns) == set(counted):
        rows = counted
    if columns is None and rows is not None and set(rows) == set(counted):
        columns = counted
    rows, columns = rows or columns, columns or rows
    if rows is None or columns is None:
        return frame.to_numpy(), names
    if frame.shape != (len(rows), len(columns)):
        raise InputError(
            f"{name} has the shape {frame.shape}; are its row labels in a column, not the index?"
        )
    if names is None:
        names = tuple(dict.fromkeys(rows + columns))
        if set(rows) != set(columns):
            odd = next(label for label in names if label not in rows or label not in columns)
            raise InputError(
                f"{name} has {odd!r:.60} on one axis only; reindex it, or use dflpb.read"
            )
    elif set(rows) == set(counted) != set(names):  # numbers from 0 are positions among the names
        return _square(name, word, frame, counted)[0], names
    values = frame.to_numpy()[_order(name, word, rows, names)]
    return values[:, _order(name, word, columns, names)], names


def _given_names(word: str, given: Any) -> Names | None:
    if given is None:
        return None
    names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else ()
    return as_names(word, names or given, len(names), "")


def aligned(given: dict[str, Any]) -> dict[str, Any]:
    """The constructor's arguments with labelled flows and distances as arrays, and their names."""
    given = dict(given)
    flow: Any = given.get("flow")
    distance = given.get("distance")
    if is_frame(flow):
        flow = {t: flow.loc[t] for t in flow.index.unique(0)} if flow.index.nlevels == 2 else [flow]
    if isinstance(flow, Mapping):
        labels, tables = tuple(map(str, flow)), list(flow.values())
        periods = _given_names("period", given["periods"]) or labels
        given["flow"] = flow = [tables[k] for k in _order("flow", "period", labels, periods)]
        given["periods"] = periods
    if isinstance(flow, list | tuple) and any(map(is_frame, flow)):
        limits.check_limit("periods", len(flow), limits.MAX_PERIODS)
        limits.check_shape("flow", (len(flow), *next(filter(is_frame, flow)).shape))
        names, arrays = _given_names("department", given["departments"]), []
        for table in flow:
            if is_frame(table):
                table, names = _square("flow", "department", table, names)
            arrays.append(table)
        given["flow"], given["departments"] = arrays, names
    if is_frame(distance):
        names = _given_names("location", given["locations"])
        given["distance"], given["locations"] = _square("distance", "location", distance, names)
    return given


def by_label(name: str, value: Any, *axes: tuple[str, Names]) -> Any:
    """A series or a mapping in the order of the last axis; a frame in that of both axes."""
    if is_series(value) or isinstance(value, Mapping):
        word, names = axes[-1]
        if isinstance(value, Mapping):
            labels, entries = tuple(map(str, value)), list(value.values())
        elif (found := _labels(value.index)) is None and set(names) != _counted(names):
            return value.to_numpy()
        else:
            labels, entries = found or tuple(map(str, value.index)), value.tolist()
        return [entries[k] for k in _order(name, word, labels, names)]
    if not is_frame(value) or len(axes) != 2:
        return value
    (down, rows), (across, columns) = axes
    index, header = set(map(str, value.index)), set(map(str, value.columns))
    if (
        index != set(rows)
        and header != set(columns)
        and (index == set(columns) or header == set(rows))
    ):
        value = value.T
    values = value.to_numpy()[_order(name, down, _labels(value.index), rows)]
    return values[:, _order(name, across, _labels(value.columns), columns)]


def _counted(names: Names) -> set[str]:
    return set(map(str, range(len(names))))


def layout_by_label(value: Any) -> Any:
    if not is_series(value):
        return value
    return value.tolist() if _labels(value.index) is None else dict(value.items())


def points_by_label(value: Any, location: tuple[str, Names]) -> Any:
    """Coordinates in the order of the locations, x before y."""
    if not is_frame(value):
        return by_label("coordinates", value, location)
    header = [str(column).strip().lower() for column in value.columns]
    columns = [header.index(axis) for axis in "xy"] if {"x", "y"} <= set(header) else slice(None)
    rows = _order("coordinates", "location", _labels(value.index), location[1])
    return np.asarray(as_numbers("coordinates", value.iloc[:, columns].to_numpy()))[rows]
