"""Turns what callers pass into clean arrays and names, or says what is wrong and where."""

from __future__ import annotations

import datetime
import numbers
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.types import Names, Numbers, Plan

# What each axis of an array stands for: a word such as "period", and the names along it.
Axis = tuple[str, Names]
T = TypeVar("T")


def suggestion(word: object, choices: Iterable[str]) -> str:
    """A clause that offers the nearest choice, if one is near."""
    import difflib

    near = difflib.get_close_matches(str(word)[:200], list(choices), n=1)
    return f"; did you mean {near[0]!r}?" if near else ""


def require_type(caller: str, given: Any, kind: type[T], hint: str = "") -> T:
    if not isinstance(given, kind):
        raise InputError(f"{caller} needs a {kind.__name__}, not {type(given).__name__}{hint}")
    return given


def is_text(value: object) -> bool:
    """False too for a string with half a surrogate pair, which no file or terminal takes."""
    return isinstance(value, str) and not re.search("[\ud800-\udfff]", value)


def shape_of(name: str, value: Any) -> tuple[int, ...]:
    """The shape that `value` has if it is not ragged, found without copying it."""
    shape: list[int] = []
    while not hasattr(value, "shape") and is_list(value):
        if len(shape) == limits.MAX_NESTING:
            raise InputError(f"{name} is nested deeper than the limit of {limits.MAX_NESTING}")
        shape.append(len(value))
        value = value[0] if len(value) else None
    return (*shape, *getattr(value, "shape", ()))


def is_list(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _survey(place: str, value: Any, shape: tuple[int, ...]) -> bool:
    """Whether nested lists hold text. Raises at the first row that departs from `shape`."""
    is_array = hasattr(value, "shape")
    found = tuple(value.shape) if is_array else (len(value),) if is_list(value) else ()
    if found != (shape if is_array else shape[:1]):
        has, needs = (
            f"{' by '.join(map(str, s))} entries" if s else "one value" for s in (found, shape)
        )
        name = place.partition("[")[0]
        raise InputError(f"{name} is ragged: {place} has {has}, where the first has {needs}")
    if is_array or not found:
        return isinstance(value, str | bytes)
    if len(shape) == 1 and set(map(type, value)) <= {int, float}:
        return False
    return sum(_survey(f"{place}[{k}]", row, shape[1:]) for k, row in enumerate(value)) > 0


def as_numbers(name: str, value: Any) -> Numbers:
    """A private int64 or float64 copy."""
    limits.check_shape(name, shape_of(name, value))
    holds_text = _survey(name, value, shape_of(name, value))
    if hasattr(value, "toarray"):  # a SciPy sparse matrix
        value = value.toarray()
    try:
        # Left to itself, NumPy would widen every entry to the length of the longest text.
        array = np.array(value, dtype=object if holds_text else None, order="C")
    except (ValueError, RecursionError):
        raise InputError(f"{name} is ragged: its rows must all have the same length") from None
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries; fill them first")
    if array.dtype.kind not in "biuf":
        array = np.array(value, dtype=object, order="C")
        for index, entry in np.ndenumerate(array):
            if not isinstance(entry, numbers.Number | np.bool_) or isinstance(entry, complex):
                place = list(index) if index else ""
                raise InputError(f"{name}{place} is {entry!r:.60}, which is not a real number")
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
        refuse_where(~np.isfinite(array), name, array, axes, "it must be a finite number")
    if not negative:
        refuse_where(array < 0, name, array, axes, "it cannot be negative")


def as_names(word: str, given: Iterable[object] | None, count: int, prefix: str) -> Names:
    if given is None:
        return tuple(f"{prefix}{k + 1}" for k in range(count))
    if isinstance(given, str | bytes | Mapping | set) or not isinstance(given, Iterable):
        raise InputError(f"{word}s must be a list of {count} names, not {given!r:.60}")
    names = []
    for k, name in enumerate(given):
        if not isinstance(name, str | numbers.Real | datetime.date) or not str(name).strip():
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
    for key in by_name:
        if key not in names:
            raise InputError(f"{name} names {key!r}, which is no {word}{suggestion(key, names)}")
    for key in names:
        if key not in by_name:
            raise InputError(f"{name} gives no {what} for {word} {key!r}")
    return [by_name[key] for key in names]


def as_layout(name: str, given: object, departments: Names, locations: Names) -> Plan:
    """From a location for each department, as a list or a mapping, by index or by name."""
    if isinstance(given, np.ndarray) and given.shape != (len(departments),):
        given = None
    if isinstance(given, Mapping):
        given = in_order(name, given, departments, "department", "location")
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if not isinstance(given, Sequence) or isinstance(given, str) or len(given) != len(departments):
        raise InputError(f"{name} must give a location to each of {len(departments)} departments")

    index = {location: j for j, location in enumerate(locations)}
    holder: dict[int, str] = {}
    for department, entry in zip(departments, given, strict=True):
        puts = f"{name} puts department {department!r} at {entry!r:.60}"
        if isinstance(entry, str):
            if entry not in index:
                raise InputError(f"{puts}, which is no location{suggestion(entry, locations)}")
            entry = index[entry]
        if not isinstance(entry, numbers.Real) or entry not in range(len(locations)):
            raise InputError(f"{puts}; locations are numbered 0 to {len(locations) - 1}")
        j = int(float(entry))
        if j in holder:
            both = f"{holder[j]!r} and {department!r}"
            raise InputError(f"{name} puts both {both} at location {locations[j]!r}")
        holder[j] = department
    return np.array(list(holder), dtype=np.int32)


def as_count(name: str, value: object, least: int, most: int = 2**63 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r:.60}")
    if not least <= int(value) <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return int(value)


def as_real(name: str, value: object, least: float = -np.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a number, not {value!r:.60}")
    if not -1e308 < value < 1e308:  # type: ignore[operator]
        raise InputError(f"{name} must be a finite number, not {value!r:.60}")
    if value < least:
        raise InputError(f"{name} must be at least {least:g}, not {value}")
    return float(value)
