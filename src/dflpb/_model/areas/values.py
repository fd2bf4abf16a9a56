"""Reads rectangles and values by department, in any form. A row of zeros stands for none."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.frames import by_label, indexed_by_name, is_frame, is_series
from dflpb._base.types import Reals
from dflpb._base.validation import (
    Axis,
    as_numbers,
    as_real,
    has_labels,
    is_list,
    refuse_where,
    shape_of,
    suggestion,
    warn_of_input,
)
from dflpb._model.arguments import broadcast

SIDES = ("width", "height")
RECTANGLE = ("x", "y", *SIDES)
PAIR = np.dtype([("one", np.int64), ("other", np.int64), ("length", np.float64)])
_CELL = str | numbers.Real
_HEADINGS = {"w": "width", "h": "height", "depth": "height"}


def as_regions(key: str, given: Any) -> Reals:
    """Any number of rectangles, a row each."""
    if is_frame(given):
        given = _columns(key, given, RECTANGLE)
    elif isinstance(given, Mapping):
        given = list(given.values())
    shape = (0,) if given is None else shape_of(key, given)
    if not shape:
        raise InputError(f"{key} must be a list of (x, y, width, height), not {given!r:.60}")
    limits.check_limit(key, shape[0], limits.MAX_RULE_ROWS)
    rows = [] if not shape[0] else [given] if len(shape) == 1 else given
    found = [as_rectangle(f"{key}[{k}]", row) for k, row in enumerate(rows)]
    return np.array([row for row in found if any(row)]).reshape(-1, 4)


def as_length(key: str, given: object) -> float:
    length = 0.0 if given is None else as_real(key, given, least=0)
    if length > limits.MAX_LENGTH:
        raise InputError(f"{key} must be at most {limits.MAX_LENGTH:g}")
    return length


def as_pairs(key: str, given: Any, department: Axis) -> NDArray[np.void]:
    """Rows of two departments and a length, each pair once, with the greatest that it was given."""
    if isinstance(given, np.ndarray) and given.dtype == PAIR:
        return given.copy()
    rows = given.to_numpy(object) if is_frame(given) else [] if given is None else given
    rows = rows.tolist() if isinstance(rows, np.ndarray) else rows
    form = "(department, department, length), such as ('Paint', 'Welding', 10)"
    if not is_list(rows):
        raise InputError(f"{key} must be a list of {form}, not {given!r:.60}")
    limits.check_limit(key, len(rows), limits.MAX_RULE_ROWS)
    for k, row in enumerate(rows):
        if not is_list(row) or len(row) != 3 or not all(isinstance(c, _CELL) for c in row):
            raise InputError(f"{key}[{k}] must be {form}, not {row!r:.60}")
    named = [int(c) if isinstance(c, float) and c % 1 == 0 else c for row in rows for c in row[:2]]
    labels = list(dict.fromkeys(named))
    number = dict(zip(labels, positions(key, labels, department), strict=True))
    greatest: dict[tuple[int, int], float] = {}
    for k, row in enumerate(rows):
        one, other = sorted(number[label] for label in named[2 * k : 2 * k + 2])
        if one == other:
            raise InputError(f"{key}[{k}] names {department[1][one]!r} twice; name two departments")
        length = as_length(f"{key}[{k}], the length,", row[2])
        greatest[one, other] = max(length, greatest.get((one, other), 0.0))
    return np.array([(*pair, length) for pair, length in sorted(greatest.items())], PAIR)


def as_floor(given: object) -> tuple[float, float]:
    if given is None:
        raise InputError("floor is needed: its width and height, such as floor=(60, 40)")
    width, height = _row("floor", given, SIDES)
    if min(width, height) < 1 / limits.MAX_LENGTH:
        raise InputError(f"floor is {width:g} by {height:g}, and both sides must be above 0")
    return width, height


def as_rectangles(
    key: str, given: Any, department: Axis, columns: tuple[str, ...] = RECTANGLE
) -> Reals:
    """A row for each department, from a list, or from a mapping or a frame that has some."""
    names = department[1]
    shape = (len(names), len(columns))
    if given is None:
        return np.zeros(shape)
    if type(given) is np.ndarray and given.dtype == float and given.shape == shape:
        is_rectangle = (given[:, -2:] > 0).all(axis=1) | ~given.any(axis=1)
        if is_rectangle.all() and (np.abs(given) <= limits.MAX_LENGTH).all():
            return given + 0.0  # at once; a fault is found and named row by row
    if is_frame(given):
        given = indexed_by_name(given, names, (*columns, *_HEADINGS))
        rows = [None if np.isnan(row).all() else row for row in _columns(key, given, columns)]
        given = _labelled(key, given.index, rows)
    rows = by_department(key, given, department)
    if shape_of(key, rows)[:1] != (len(names),):
        raise InputError(
            f"{key} needs ({', '.join(columns)}) or None for each of {len(names)} departments, "
            "as a list or by name"
        )
    places = (f"{key}, department {name!r}," for name in names)
    return np.array([as_rectangle(*pair, columns) for pair in zip(places, rows, strict=True)])


def as_initial_layout(given: Any, department: Axis, present: NDArray[np.bool_]) -> Reals | None:
    """`present` says who is there in the first period."""
    if given is None:
        return None
    if is_frame(given):
        given = indexed_by_name(given, department[1], (*RECTANGLE, *_HEADINGS))
    layout = as_rectangles("initial_layout", given, department)
    if is_frame(given) or is_series(given) or isinstance(given, Mapping):
        labels = given if isinstance(given, Mapping) else given.index
        named = set(positions("initial_layout", list(labels), department))
        for i in np.flatnonzero(present).tolist():
            if i not in named:
                warn_of_input(
                    f"initial_layout leaves out {department[1][i]!r}, which therefore arrives in "
                    "the first period and spends its shift cost; give it None if that is meant"
                )
                break
    return layout


def as_flags(key: str, given: Any, department: Axis, blank: bool) -> NDArray[np.bool_]:
    """(N,), with `blank` for the departments that are left out."""
    array = as_numbers(key, _filled(by_department(key, given, department), blank))
    if array.shape not in ((), (len(department[1]),)):
        raise InputError(
            f"{key} must be true or false, once or for each department, not {given!r:.60}"
        )
    refuse_where((array != 0) & (array != 1), key, array, [department], "it must be true or false")
    return np.broadcast_to(array, len(department[1])).astype(bool)


def as_sides(key: str, given: Any, department: Axis) -> NDArray[np.bool_]:
    """(N, 4): which of the letters NESW each department has."""
    names = department[1]
    if isinstance(given, np.ndarray) and (given.dtype, given.shape) == (bool, (len(names), 4)):
        return given.copy()
    entries = by_department(key, {} if given is None else given, department)
    entries = entries.tolist() if isinstance(entries, np.ndarray) else entries
    if not is_list(entries) or len(entries) != len(names):
        raise InputError(
            f"{key} needs letters of NESW or None for each of {len(names)} departments, as a list "
            f"or by name, such as {{{names[0]!r}: 'NS'}}"
        )
    for name, entry in zip(names, entries, strict=True):
        if entry is not None and (not isinstance(entry, str) or set(entry.upper()) - set("NESW")):
            raise InputError(
                f"{key}, department {name!r}, must be letters of NESW, such as 'NS' for the north "
                f"or the south side, not {entry!r:.60}"
            )
    return np.array([[side in (entry or "").upper() for side in "NESW"] for entry in entries])


def as_limit(key: str, given: Any, axes: list[Axis], least: float, blank: float) -> Reals:
    """(T, N) limits on the shape, with `blank` where there is none."""
    array = _by_period(key, given, axes, blank)
    too_large = (array > limits.MAX_LENGTH) & (array != blank)
    refuse_where(
        np.isnan(array) | too_large, key, array, axes, "it must be a finite number or None"
    )
    why = (
        "it is the longer side over the shorter, so at least 1"
        if least
        else "it cannot be negative"
    )
    refuse_where(array < least, key, array, axes, why)
    return broadcast(key, array, axes)


def as_areas(given: Any, axes: list[Axis], sizes: Reals, pins: Reals) -> Reals:
    """(T, N). A rigid department has its size's, and a pinned one without any has its pin's."""
    array = _by_period("areas", given, axes, math.nan)
    refuse_where(array < 0, "areas", array, axes, "it cannot be negative")
    refuse_where(array > limits.MAX_LENGTH**2, "areas", array, axes, "it must be a finite number")
    areas, rigid = broadcast("areas", array, axes), sizes.all(axis=1)
    for i in np.flatnonzero(rigid & (areas == 0).any(axis=0) & (areas > 0).any(axis=0))[:1]:
        warn_of_input(
            f"{axes[1][1][i]!r} has a size, so it stands in every period, though its area is 0 in "
            "some; to let it arrive or close, describe it by its area and min_side instead"
        )
    areas[:, rigid] = sizes[rigid].prod(axis=1)
    areas = np.where(np.isnan(areas) & pins.any(axis=1), pins[:, 2:].prod(axis=1), areas)
    for t, i in np.argwhere(np.isnan(areas))[:1]:
        when = "" if np.isnan(areas[:, i]).all() else f" in period {axes[0][1][t]!r} (0 is absent)"
        raise InputError(f"department {axes[1][1][i]!r} has no area{when}; give it areas or sizes")
    return areas + 0.0


def _row(place: str, given: Any, columns: tuple[str, ...]) -> list[float]:
    if is_series(given) and has_labels(given.index):
        given = _columns(place, given.to_frame().T, columns)[0]
    if isinstance(given, Mapping) and set(map(_heading, given)) == set(columns):
        given = [{_heading(key): value for key, value in given.items()}[one] for one in columns]
    if shape_of(place, given) != (len(columns),):
        raise InputError(f"{place} must be ({', '.join(columns)}), not {given!r:.60}")
    row: list[float] = (as_numbers(place, given) + 0.0).tolist()
    for column, value in zip(columns, row, strict=True):
        if not abs(value) <= limits.MAX_LENGTH:
            why = f"at most {limits.MAX_LENGTH:g}" if math.isfinite(value) else "a finite number"
            raise InputError(f"{place} has the {column} {value}: it must be {why}")
    return row


def as_rectangle(place: str, given: object, columns: tuple[str, ...] = RECTANGLE) -> list[float]:
    row = [0.0] * len(columns) if given is None else _row(place, given, columns)
    if any(row) and min(row[-2:]) <= 0:
        raise InputError(f"{place} is {row[-2]:g} by {row[-1]:g}, and both sides must be above 0")
    return row


def _heading(label: object) -> str:
    return _HEADINGS.get(name := str(label).strip().lower(), name)


def _columns(key: str, frame: Any, columns: tuple[str, ...]) -> Reals:
    """By their headings, since x1, y1, x2, y2 would pass for a rectangle too."""
    if has_labels(frame.columns):
        header = list(map(_heading, frame.columns))
        for column in columns:
            if header.count(column) != 1:
                raise InputError(f"{key} needs one column each for {', '.join(columns)}")
        frame = frame.iloc[:, [header.index(column) for column in columns]]
    return as_numbers(key, _without_blanks(frame, math.nan).to_numpy()).astype(np.float64)


def _without_blanks(table: Any, blank: object) -> Any:
    return table.astype(object).where(table.notna(), blank)


def _labelled(key: str, index: Any, entries: list[Any]) -> Any:
    if not has_labels(index):
        return entries
    if index.has_duplicates:
        raise InputError(f"{key} names {index[index.duplicated()][0]!r:.60} twice")
    return dict(zip(index, entries, strict=True))


def positions(key: str, labels: list[Any], department: Axis) -> list[int]:
    """A number counts from 0, unless numbers are used as names."""
    names = department[1]
    index = {name: i for i, name in enumerate(names)}
    if not any(name.isdigit() for name in names) or labels == list(range(len(names))):
        counted = [isinstance(k, numbers.Integral) and 0 <= int(k) < len(names) for k in labels]
        if all(counted) and not all(str(label) in index for label in labels):
            return [int(label) for label in labels]
    for label in map(str, labels):
        if label not in index:
            hint = suggestion(label, names)
            raise InputError(f"{key} names {label!r:.60}, which is no department{hint}")
    if len(found := [index[str(label)] for label in labels]) > len(set(found)):
        raise InputError(f"{key} names a department twice, as a number and as text")
    return found


def by_department(key: str, given: Any, department: Axis) -> Any:
    """A series or a mapping as a list, with None for the departments that it leaves out."""
    if is_frame(given) and given.shape[1] == 1:
        given = given.iloc[:, 0]
    if is_series(given):
        given = _labelled(key, given.index, _without_blanks(given, None).tolist())
    if not isinstance(given, Mapping):
        return given
    entries = dict(zip(positions(key, list(given), department), given.values(), strict=True))
    return [entries.get(i) for i in range(len(department[1]))]


def _filled(given: Any, blank: object, depth: int = 2) -> Any:
    if isinstance(given, np.ndarray) and given.dtype == object:
        given = given.tolist()
    if depth and is_list(given):
        return [_filled(entry, blank, depth - 1) for entry in given]
    return blank if given is None else given


def _by_period(key: str, given: Any, axes: list[Axis], blank: float) -> Reals:
    """At any shape. By name, a department may have one value or one for each period."""
    period, department = axes
    if is_frame(given):
        given = by_label(key, _without_blanks(given, None), *axes)
    elif is_series(given) or isinstance(given, Mapping):
        given = [by_label(key, one, period) for one in by_department(key, given, department)]
        shapes = [shape_of(key, one) for one in given]
        if any(shapes):
            count = len(period[1])
            for name, shape in zip(department[1], shapes, strict=False):
                if shape not in ((), (count,)):
                    raise InputError(f"{key}, department {name!r}, needs one value or {count}")
            columns = [one if shape_of(key, one) else [one] * count for one in given]
            given = list(zip(*columns, strict=True))
    limits.check_shape(key, shape_of(key, given))
    given = by_label(key, given, *axes)
    return as_numbers(key, _filled(given, blank)).astype(np.float64)
