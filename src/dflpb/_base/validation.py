"""Turns what callers pass into clean arrays and names, or says what is wrong and where."""

from __future__ import annotations

import datetime
import enum
import numbers
import re
import sys
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.arrays import is_array, is_narrow, plain_array, widened
from dflpb._base.errors import InputError, InputWarning
from dflpb._base.foreign_frames import is_a, is_foreign
from dflpb._base.types import Names, Numbers

# What each axis of an array stands for: a word such as "period", and the names along it.
Axis = tuple[str, Names]
T = TypeVar("T")

# What to write for what people mean by an infinite value.
_NO_INFINITY = {
    "distance": "where there is no route, write a huge distance, such as 1e9",
    "handling": "write a huge cost, such as 1e12, or bar the location with `allowed`",
    "shift_cost": "for what must not move, write a cost above the whole budget, or pin it",
    "budget": "for no limit give budget=None, or for one period more than all moves cost",
}
_PLAIN_NUMBERS = {int, float, bool, np.int64, np.int32, np.float64, np.bool_}


def suggestion(word: object, choices: Iterable[str]) -> str:
    """A clause that offers the nearest choice, if one is near."""
    import difflib

    near = difflib.get_close_matches(str(word)[:200], list(choices), n=1)
    return f"; did you mean {near[0]!r}?" if near else ""


def one_of(name: str, given: object, choices: tuple[str, ...]) -> str:
    if not isinstance(given, str) or given not in choices:
        hint = suggestion(given, choices)
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {given!r:.60}{hint}")
    return given


def warn_of_input(message: str) -> None:
    """The warning points at the user's own line, however deep in dflpb it arises."""
    frame, level = sys._getframe(), 1  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("dflpb."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def require_type(caller: str, given: Any, kind: type[T], hint: str = "") -> T:
    if not isinstance(given, kind):
        raise InputError(f"{caller} needs a {kind.__name__}, not {type(given).__name__}{hint}")
    return given


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool | np.timedelta64)


def is_text(value: object) -> bool:
    """False too for a string with half a surrogate pair, which no file or terminal takes."""
    return isinstance(value, str) and not re.search("[\ud800-\udfff]", value)


def shape_of(name: str, value: Any) -> tuple[int, ...]:
    """The shape that `value` has if it is not ragged, found without copying it."""
    shape: list[int] = []
    while not hasattr(value := _opened(value), "shape") and is_list(value):
        if len(shape) == limits.MAX_NESTING:
            raise InputError(f"{name} is nested deeper than the limit of {limits.MAX_NESTING}")
        shape.append(len(value))
        value = value[0] if len(value) else None
    return (*shape, *getattr(value, "shape", ()))


def _opened(value: Any) -> Any:
    """An array of arrays as a list, and an array that does not tell its shape as NumPy's."""
    if type(value) is np.ndarray:
        is_nested = value.dtype == object and value.size and _is_row(value.flat[0])
        return value.tolist() if is_nested else value
    return value if hasattr(value, "shape") or not is_array(value) else np.asarray(value)


def _is_row(value: object) -> bool:
    return is_list(value) or bool(getattr(value, "shape", ()))


def is_list(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def has_labels(index: Any) -> bool:
    """False for the 0, 1, 2, ... that pandas gives an axis without labels."""
    return not (type(index).__name__ == "RangeIndex" and index.start == 0 and index.step == 1)


def _plain_rows(name: str, at: tuple[int, ...], value: Any, shape: tuple[int, ...]) -> Any:
    """Lists, NumPy arrays and numbers. Raises at the first row that departs from `shape`."""
    place, value = name + "".join(f"[{k}]" for k in at), _opened(value)
    whole = is_array(value)
    found = tuple(value.shape) if whole else (len(value),) if is_list(value) else ()
    if found != (shape if whole else shape[:1]):
        has, needs = (
            f"{' by '.join(map(str, s))} entries" if s else "one value" for s in (found, shape)
        )
        raise InputError(f"{name} is ragged: {place} has {has}, where the first has {needs}")
    if whole:
        _warn_if_labelled(place, value, nested=bool(at))
        array = plain_array(place, value)
        if array.dtype.kind in "biuf":
            return widened(array) if is_narrow(array.dtype) else array
        if array.dtype != object and array.size:
            _refuse_entry(name, (*at, *[0] * array.ndim), array.flat[0])
        return _plain_rows(name, at, array.tolist(), shape) if array.size else np.zeros(shape)
    if not found:
        if not isinstance(value, numbers.Number) or isinstance(value, complex):
            _refuse_entry(name, at, value)
        return value
    if len(shape) == 1 and set(map(type, value)) <= _PLAIN_NUMBERS:
        return value
    return [_plain_rows(name, (*at, k), row, shape[1:]) for k, row in enumerate(value)]


def _warn_if_labelled(place: str, value: Any, *, nested: bool) -> None:
    """Tables are aligned before they get here, wherever it is known what their labels mean."""
    if is_foreign(value):
        labelled = bool(getattr(value, "indexes", True))
    elif is_a(value, "pandas", "DataFrame"):
        labelled = has_labels(value.columns)
    else:
        labelled = nested and is_a(value, "pandas", "Series") and has_labels(value.index)
    if labelled:
        warn_of_input(f"{place} is read by position, not by its labels; pass an array to say so")


def _refuse_entry(name: str, at: tuple[int, ...], entry: object) -> NoReturn:
    shown = str(entry) if isinstance(entry, np.str_) else entry
    raise InputError(f"{name}{list(at) if at else ''} is {shown!r:.60}, which is not a real number")


def as_numbers(name: str, value: Any) -> Numbers:
    """A private int64 or float64 copy."""
    limits.check_shape(name, shape := shape_of(name, value))
    array = np.array(_plain_rows(name, (), value, shape), order="C")
    if array.dtype == object:
        whole = all(isinstance(entry, numbers.Integral) for entry in array.flat)
    else:
        whole = array.dtype.kind != "f"
    try:
        if array.dtype == np.uint64 and array.max(initial=0) >= 2**63:
            raise OverflowError
        return array.astype(np.int64 if whole else np.float64, copy=False)
    except OverflowError:
        raise InputError(f"{name} holds a number beyond 2^63; use a larger unit") from None


def refuse_where(bad: NDArray[Any], name: str, array: Numbers, axes: list[Axis], why: str) -> None:
    """Raises for the first entry that `bad` marks. `axes` describe the array's last axes."""
    if not bad.any():
        return
    index = [int(k) for k in np.unravel_index(bad.argmax(), bad.shape)]
    pairs = zip(axes[len(axes) - len(index) :], index, strict=True)
    place = ", ".join(f"{word} {names[k]!r}" for (word, names), k in pairs)
    where = f"{name}{index} ({place})" if index else name
    raise InputError(f"{where} is {array[tuple(index)]}: {why}")


def check_values(name: str, array: Numbers, axes: list[Axis], *, negative: bool) -> None:
    if array.dtype.kind == "f":
        if name in _NO_INFINITY:
            why = f"it must be a finite number; {_NO_INFINITY[name]}"
            refuse_where(array == np.inf, name, array, axes, why)
        refuse_where(~np.isfinite(array), name, array, axes, "it must be a finite number")
    if not negative:
        refuse_where(array < 0, name, array, axes, "it cannot be negative")


def _can_name(name: object) -> bool:
    dates = datetime.date | datetime.timedelta | np.datetime64
    if isinstance(name, dates):
        return str(name) != "NaT"
    plain = isinstance(name, str | numbers.Real | enum.Enum)
    return plain or is_a(name, "pandas", "Period", "Interval")


def numbered(prefix: str, count: int) -> Names:
    return tuple(f"{prefix}{k + 1}" for k in range(count))


def as_names(word: str, given: Iterable[object] | None, count: int, prefix: str) -> Names:
    if given is None:
        return numbered(prefix, count)
    if isinstance(given, str | bytes | Mapping | set) or not isinstance(given, Iterable):
        raise InputError(f"{word}s must be a list of {count} names, not {given!r:.60}")
    names = []
    for k, name in enumerate(given):
        if not isinstance(name, np.generic) and getattr(name, "shape", None) == ():
            name = plain_array(f"{word}s[{k}]", name)[()]
        if not _can_name(name) or not str(name).strip():
            raise InputError(f"{word}s[{k}] is {name!r:.60}, which is not a name")
        if not is_text(str(name)):
            raise InputError(f"{word}s[{k}] is {name!r:.60}, which is not valid Unicode")
        if k == max(count, limits.MAX_PERIODS) + 1:
            raise InputError(f"{word}s has over {k} names, but the data has {count} {word}s")
        names.append(str(name))
    if len(names) != count:
        raise InputError(f"{word}s has {len(names)} names, but the data has {count} {word}s")
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"{word}s has the duplicate name {name!r}; names must differ")
    return tuple(names)


def in_order(name: str, given: Mapping[Any, Any], names: Names, word: str, what: str) -> list[Any]:
    """The mapping's values in the order of `names`, which must be exactly its keys."""
    by_name = {str(key): value for key, value in given.items()}
    if len(by_name) < len(given):
        raise InputError(f"{name} names a {word} twice, as a number and as text")
    for key in by_name:
        if key not in names:
            raise InputError(f"{name} names {key!r}, which is no {word}{suggestion(key, names)}")
    for key in names:
        if key not in by_name:
            raise InputError(f"{name} gives no {what} for {word} {key!r}")
    return [by_name[key] for key in names]


def as_scalar(name: str, value: Any) -> Any:
    """A Python number from one of NumPy's, a tensor without axes or a Decimal; else the value."""
    has_no_axes = getattr(value, "shape", None) == ()
    if has_no_axes and (one := plain_array(name, value)).dtype.kind in "biuf":
        value = (widened(one) if is_narrow(one.dtype) else one).item()
        return float(value) if isinstance(value, np.floating) else value
    return float(value) if is_a(value, "decimal", "Decimal") and not value.is_snan() else value


def as_count(name: str, value: object, least: int, most: int = 2**63 - 1) -> int:
    value = as_scalar(name, value)
    if not is_number(value) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r:.60}")
    if not least <= int(value) <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return int(value)


def as_real(name: str, value: Any, least: float = -np.inf) -> float:
    value = as_scalar(name, value)
    if not is_number(value):
        raise InputError(f"{name} must be a number, not {value!r:.60}")
    if not -1e308 < value < 1e308:
        raise InputError(f"{name} must be a finite number, not {value!r:.60}")
    if value < least:
        raise InputError(f"{name} must be at least {least:g}, not {value}")
    return float(value)


def as_entries(name: str, value: Any) -> Any:
    """Any array as a list, and in a list or a mapping each number as Python's own."""
    if is_array(value) and not is_a(value, "pandas", "DataFrame", "Series"):
        limits.check_shape(name, shape_of(name, value))
        array = plain_array(name, value)
        return (widened(array) if is_narrow(array.dtype) else array).tolist()
    if isinstance(value, Mapping):
        return {key: as_scalar(name, entry) for key, entry in value.items()}
    return [as_scalar(name, entry) for entry in value] if isinstance(value, list | tuple) else value
