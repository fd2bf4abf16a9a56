"""Aligns frames, series and mappings by their labels."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.arrays import is_array
from dflpb._base.errors import InputError
from dflpb._base.foreign_frames import as_pandas, is_a
from dflpb._base.types import Names
from dflpb._base.validation import (
    Axis,
    as_names,
    as_numbers,
    has_labels,
    shape_of,
    suggestion,
    warn_of_input,
)

# What one library adds to a label and another does not: the time to a date, decimals to a number.
_TRAILING_ZEROS = re.compile(r"(?<=\d)([T ]00:00(:00(\.0+)?)?|\.0)$")


def is_frame(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame")


def is_series(value: object) -> bool:
    return is_a(value, "pandas", "Series")


def is_mapping(value: object) -> bool:
    """One of SciPy's sparse matrices is a dict too."""
    return isinstance(value, Mapping) and not is_array(value)


def _labels(index: Any) -> Names | None:
    return tuple(map(str, index)) if has_labels(index) else None


def _order(name: str, word: str, labels: Names | None, names: Names | None) -> Any:
    """Where each of `names` stands among `labels`."""
    if labels is None or names is None:
        return slice(None)
    known = set(names)
    if not known.issuperset(labels):
        spelt = {_TRAILING_ZEROS.sub("", one): one for one in names}
        labels = tuple(
            one if one in known else spelt.get(_TRAILING_ZEROS.sub("", one), one) for one in labels
        )
    position = {label: k for k, label in enumerate(as_names(word, labels, len(labels), ""))}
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
    given = {key: as_pandas(key, value) for key, value in given.items()}
    flow: Any = given.get("flow")
    distance = given.get("distance")
    if is_frame(flow):
        flow = by_first_level(flow) if flow.index.nlevels == 2 else [flow]
    if is_series(flow) and flow.dtype == object:  # of tables
        flow = dict(flow.items()) if has_labels(flow.index) else flow.tolist()
    if is_mapping(flow):
        labels, tables = tuple(map(str, flow)), list(flow.values())
        periods = _given_names("period", given["periods"]) or labels
        given["flow"] = flow = [tables[k] for k in _order("flow", "period", labels, periods)]
        given["periods"] = periods
    if isinstance(flow, list | tuple):
        limits.check_limit("periods", len(flow), limits.MAX_PERIODS)
        given["flow"] = flow = [as_pandas("flow", table) for table in flow]
    if isinstance(flow, list) and any(map(is_frame, flow)):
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


def by_first_level(frame: Any) -> dict[Any, Any]:
    return {label: frame.loc[label] for label in frame.index.unique(0)}


def depth_of(name: str, value: Any) -> int:
    """How many axes the value has, a mapping being one."""
    for depth in range(limits.MAX_NESTING):
        if is_mapping(value):
            value = next(iter(value.values()), None)
        elif isinstance(value, list | tuple):
            value = value[0] if value else None
        else:
            stacked = is_frame(value) and value.index.nlevels == 2
            return depth + len(shape_of(name, value)) + stacked
    raise InputError(f"{name} is nested deeper than the limit of {limits.MAX_NESTING}")


def by_label(name: str, value: Any, *axes: Axis) -> Any:
    """The value with all its labelled parts in the order of `axes`. It may lack the first ones."""
    value = as_pandas(name, value)
    if isinstance(value, np.ndarray) or not (depth := depth_of(name, value)):
        return value
    axes = axes[-depth:]
    if is_frame(value) and value.index.nlevels == 2:
        value = by_first_level(value)
    if is_frame(value):
        return _frame_by_label(name, value, axes)
    word, names = axes[0]
    if is_series(value):
        labels = tuple(map(str, value.index))
        if not has_labels(value.index) and set(names) != set(map(str, range(len(names)))):
            return value.to_numpy()
        entries = value.tolist()
        return [entries[k] for k in _order(name, word, labels, names)]
    if is_mapping(value):
        return _mapping_by_label(name, value, axes)
    if not isinstance(value, list | tuple) or len(axes) == 1:
        return value
    limits.check_shape(name, shape_of(name, value))
    return [by_known_label(name, entry, *axes[1:]) for entry in value]


def by_known_label(name: str, value: Any, *axes: Axis) -> Any:
    """As `by_label`, but a table none of whose labels is a name goes by position, and says so."""
    value = as_pandas(name, value)
    if is_frame(value) or is_series(value):
        labels = {str(one) for axis in value.axes if has_labels(axis) for one in axis}
        is_flat = value.index.nlevels == 1
        if is_flat and labels and all(labels.isdisjoint(names) for _, names in axes):
            warn_of_input(f"{name} is read by position, since its labels are not the problem's")
            return value.to_numpy()
    return by_label(name, value, *axes)


def _mapping_by_label(name: str, value: Mapping[Any, Any], axes: tuple[Axis, ...]) -> Any:
    """The keys of a table of rows may name either of its axes."""
    labels, entries = tuple(map(str, value)), list(value.values())
    first, *rest = axes
    is_turned = len(axes) == 2 and set(labels) == set(rest[0][1])
    if is_turned and set(labels) == set(first[1]):  # then keys name departments, else the rows
        is_turned = rest[0][0] == "department" != first[0]
    if is_turned:
        first, rest = rest[0], [first]
    entries = [entries[k] for k in _order(name, first[0], labels, first[1])]
    if rest:
        entries = [by_known_label(name, entry, *rest) for entry in entries]
    return as_numbers(name, entries).T if is_turned else entries


def _frame_by_label(name: str, frame: Any, axes: tuple[Axis, ...]) -> Any:
    across, columns = axes[-1]
    headings = [label for _, names in axes for label in names]
    frame = indexed_by_name(frame, headings, headings)
    index, header = set(map(str, frame.index)), set(map(str, frame.columns))
    if frame.shape[1] == 1 and has_labels(frame.columns) and header.isdisjoint(headings):
        return by_label(name, frame.iloc[:, 0], axes[-1])
    if len(axes) != 2:
        return frame
    down, rows = axes[0]
    is_upright = index == set(rows) or header == set(columns)
    if not is_upright and (index == set(columns) or header == set(rows)):
        frame = frame.T
    values = frame.to_numpy()[_order(name, down, _labels(frame.index), rows)]
    return values[:, _order(name, across, _labels(frame.columns), columns)]


def indexed_by_name(frame: Any, names: Iterable[str], headings: Iterable[str]) -> Any:
    """With its first column as the index, if that holds names and is under none of the headings."""
    if has_labels(frame.index) or not has_labels(frame.columns) or frame.shape[1] < 2:
        return frame
    first = frame.columns[0]
    if {str(first), str(first).strip().lower()}.isdisjoint(headings):
        found = set(map(str, frame.iloc[:, 0]))
        if len(found) == len(frame) and not found.isdisjoint(names):
            return frame.set_index(first)
    return frame


def layout_by_label(value: Any) -> Any:
    """A series, or a frame of one column of places, as a mapping; without labels, as a list."""
    if is_frame(value) and value.shape[1] == 2 and not has_labels(value.index):
        value = value.set_index(value.columns[0])
    if is_frame(value) and value.shape[1] == 1:
        value = value.iloc[:, 0]
    if not is_series(value):
        return value
    if value.index.has_duplicates:
        raise InputError(f"a layout names {value.index[value.index.duplicated()][0]!r:.60} twice")
    return value.tolist() if _labels(value.index) is None else dict(value.items())


def points_by_label(value: Any, location: Axis) -> Any:
    """Coordinates in the order of the locations, x before y."""
    if not is_frame(value):
        return by_label("coordinates", value, location, ("axis", ("x", "y")))
    value = indexed_by_name(value, location[1], "xy")
    header = [str(column).strip().lower() for column in value.columns]
    columns = [header.index(axis) for axis in "xy"] if {"x", "y"} <= set(header) else slice(None)
    rows = _order("coordinates", "location", _labels(value.index), location[1])
    return np.asarray(as_numbers("coordinates", value.iloc[:, columns].to_numpy()))[rows]
