"""Flows for each period, from charts, lists and closeness letters."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, in_time_order, key, label, listed, look_alike, natural
from dflpb._base.types import Names, Numbers
from dflpb._base.validation import as_real
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.source import within
from dflpb._io.cells.values import DASH, EMPTY, Cell, kind
from dflpb._io.tables.chart import Chart, weight_of
from dflpb._io.tables.records import Records
from dflpb._io.tables.survey import Table, subject_of
from dflpb._io.tables.vocabulary import is_date, names_a_period, words

Indices = NDArray[np.intp]

WEIGHTS: dict[str, float] = {"A": 4, "E": 3, "I": 2, "O": 1, "U": 0, "X": -1, "XX": -2}


@dataclass(frozen=True)
class Flows:
    """(T, N, N). The names are None where the source gives none."""

    values: Numbers
    departments: Names | None
    periods: Names | None
    source: str
    in_file_order: bool = True  # false if the departments were sorted by name


def closeness_weights(given: Mapping[str, object] | None) -> dict[str, float]:
    weights = dict(WEIGHTS)
    for letter, weight in (given or {}).items():
        if key(letter).upper() not in WEIGHTS:
            raise InputError(f"--weights has {letter!r:.40}; the letters are {', '.join(WEIGHTS)}")
        real = as_real(f"the weight of {letter}", weight)
        weights[key(letter).upper()] = int(real) if real.is_integer() and real < 2**53 else real
    return weights


def distinct_names(cells: Iterable[Cell], reading: Reading, place: object) -> list[str]:
    """The first spelling of each name. Those that differ in case or spaces alone are one."""
    spelling: dict[str, str] = {}
    others = []
    for cell in dict.fromkeys(cells):
        if spelling.setdefault(key(cell), label(cell)) != label(cell):
            others.append(f"{label(cell)!r} as {spelling[key(cell)]!r}")
    if others:
        reading.note(f"{place}: read {listed(others, quoted=False)}")
    return list(spelling.values())


def warn_of_look_alikes(names: Sequence[str], reading: Reading, place: object) -> None:
    bare: dict[str, str] = {}
    pairs = []
    for name in names:
        first = bare.setdefault(re.sub(r"[\W_]", "", key(name)).lstrip("0") or name, name)
        if first != name:
            pairs.append(f"{first!r} and {name!r}")
    if pairs:
        reading.warn(f"{place}: look-alike names were kept apart: {listed(pairs, quoted=False)}")


def ends_of(table: Records, word: str, most: int) -> tuple[list[str], Indices, Indices]:
    """The names in a from-to list, sorted, and where each record starts and ends among them."""
    cells = table.labels("from", ditto=True) + table.labels("to")
    names = distinct_names(cells, table.sheet.reading, table)
    with within(table):
        limits.check_limit(f"{word}s", len(names), most)
    for role in ("from", "to"):
        column = table.roles[role]
        if all(is_date(table.sheet.cell(r, column)) for r in table.rows[:3]):
            raise InputError(
                f"{table.place(0, column)} holds a date, where a {word} is needed; name the "
                f'column of {word}s, as in --column "{role}=HEADER"'
            )
    names.sort(key=natural)
    known = Matcher(names, word)
    return names, table.indices("from", known, ditto=True), table.indices("to", known)


def amount_column(table: Records, role: str, what: str) -> int:
    """Of a from-to list that holds something other than flows, even if it is headed as they are."""
    if role not in table.roles and "volume" in table.roles:
        table.roles[role] = table.roles.pop("volume")
    column = table.series(role)[0]
    table.check_filled(column, f", where {what} is needed")
    return column


def periods_of(table: Records, columns: list[int]) -> tuple[Names | None, Indices]:
    """A list's periods in the order of time, and the period of each amount in `columns`."""
    if len(columns) > 1:
        return tuple(map(table.heading, columns)), np.arange(len(columns))[:, None]
    if "period" not in table.roles:
        return None, np.zeros((1, len(table.rows)), np.intp)
    names = distinct_names(table.labels("period", ditto=True), table.sheet.reading, table)
    with within(table):
        limits.check_limit("periods", len(names), limits.MAX_PERIODS)
    if (
        len(names) > 1
        and "date" in words(heading := table.heading(table.roles["period"])).split()
        and "period" not in table.sheet.reading.columns
    ):
        table.sheet.reading.warn(
            f"{table}: each {heading!r:.40} was read as a period; to add them all up, pass "
            f'--column "unused={heading}"'
        )
    names = in_time_order(names)
    return tuple(names), table.indices("period", Matcher(names, "period"), ditto=True)[None]


def summed(shape: tuple[int, ...], where: tuple[object, ...], amounts: Numbers) -> Numbers:
    """Adds amounts into an array, as floats if whole numbers could wrap."""
    limits.check_shape("the flows", shape)
    exact = amounts.dtype.kind == "i" and np.abs(amounts, dtype=float).sum() < 2**62
    total = np.zeros(shape, np.int64 if exact else np.float64)
    np.add.at(total, where, amounts)  # type: ignore[arg-type]
    return total


def product_of(a: Numbers, b: Numbers) -> Numbers:
    """As floats if whole numbers could wrap."""
    is_large = np.abs(a, dtype=float).max() * np.abs(b, dtype=float).max() >= 2**62
    return np.asarray((a.astype(float) if is_large else a) * b)


def _priced(table: Records, amounts: Numbers) -> Numbers:
    column = table.column("cost_per_trip")
    for k, cell in enumerate(table.cells(column)):
        if kind(cell) in (EMPTY, DASH) and amounts[:, k].any():
            raise InputError(
                f"{table.place(k, column)} is empty, where its trips need a cost; fill it in, or "
                "pass --cost-per-trip 1 to count trips alone"
            )
    table.sheet.reading.note(f"{table}: the flows were multiplied by {table.heading(column)!r}")
    return product_of(amounts, table.amounts([column], "a cost"))


def _from_list(table: Records, weights: dict[str, float], letters: bool, priced: bool) -> Flows:
    table.holds = "closeness" if letters else "flows"
    names, source, target = ends_of(table, "department", limits.MAX_LOCATIONS)
    if letters:
        columns = [table.roles[role] for role in ("rating", "volume") if role in table.roles]
        column = (columns or table.spare() or table.columns[-1:])[0]
        cells, columns = table.cells(column), [column]
        table.use("rating", column)
        rated = [
            0 if c is None else weight_of(c, weights, table.place(k, column))
            for k, c in enumerate(cells)
        ]
        amounts = np.array([rated])
    else:
        if subject_of(table) == "cost per trip" and "cost_per_trip" in table.roles:
            table.roles["volume"] = table.roles.pop("cost_per_trip")
        columns = table.series("volume")
        amounts = table.numbers(columns, blank_warns=len(columns) == 1)
        if priced and table.has("cost_per_trip"):
            amounts = _priced(table, amounts)
    periods, when = periods_of(table, columns)
    n = len(names)
    with within(table):
        values = summed((len(periods or "1"), n, n), (when, source, target), amounts)
    pairs = source * n + target + (0 if len(columns) > 1 else when[0] * n * n)
    repeats = len(pairs) - np.count_nonzero(np.bincount(np.unique(pairs, return_inverse=True)[1]))
    table.sheet.reading.note(
        f"{table}: a list of {len(table.rows):,} flows, with the amounts under "
        + listed(map(table.heading, columns))
        + (f"; {repeats:,} repeat a pair, and were added to it" if repeats else "")
    )
    _warn_of_slips(names, np.bincount(np.concatenate([source, target])), table)
    return Flows(values, tuple(names), periods, str(table), in_file_order=False)


def _warn_of_slips(names: list[str], uses: Indices, table: Records) -> None:
    """A name that is used once, and is nearly another, is probably misspelt."""
    rare = [name for name, count in zip(names, uses, strict=True) if count == 1][:20]
    for name in (name for name in rare if len(name) > 4):
        for other in names[:500]:
            if other != name and len(other.split()[-1]) > 2 and look_alike(name, other):
                table.sheet.reading.warn(
                    f"{table}: {name!r} comes once, and was kept apart from the similar {other!r}"
                )
                return


def flows_from(
    table: Table, weights: dict[str, float], *, letters: bool = False, priced: bool = True
) -> Flows:
    """With `priced`, a list's amounts are multiplied by its costs per trip."""
    reading = table.sheet.reading
    letters = letters or subject_of(table) == "closeness"
    if isinstance(table, Chart):
        letters = table.is_closeness
        square = table.read("closeness", weights) if letters else table.read("flows")
        values, how = square.values, "with labels" if square.names else "without labels"
        if np.triu(values, 1).any() != np.tril(values, -1).any():
            how += ", one triangle only, so each pair counts once"
        what = "closeness letters" if letters else "flows"
        reading.note(f"{table}: {what} between {len(values)} departments, {how}")
        flows = Flows(values[None], square.names, None, str(table))
    else:
        flows = _from_list(table, weights, letters, priced)
    if letters:
        reading.note("closeness weights: " + ", ".join(f"{k}={w:g}" for k, w in weights.items()))
    elif (flows.values < 0).any():
        reading.warn(f"{table} has negative flows, which push two departments apart")
    if not flows.values.any():
        reading.warn(f"{table} has no flow other than 0")
    return flows


def _common_names(parts: Sequence[Flows], reading: Reading) -> tuple[Names | None, list[list[int]]]:
    """Every department of any part, and where each part's departments stand among them."""
    first = next((part for part in parts if part.departments), parts[0])
    names = list(first.departments or ())
    places: list[list[int]] = []
    for part in parts:
        n, size = part.values.shape[1], first.values.shape[1]
        if part.departments is None:
            if n != size:
                raise InputError(
                    f"{part.source} has {n} departments, but {first.source} has {size}"
                )
            if names:
                reading.warn(
                    f"{part.source} has no labels, and follows the order of {first.source}"
                )
            places.append(list(range(n)))
            continue
        known = Matcher(names)
        found = [known.find(name) for name in part.departments]
        taken = [k for k in found if k is not None]
        if len(set(taken)) < len(taken):
            exact = {name: k for k, name in enumerate(names)}
            found = [exact.get(name) for name in part.departments]
        new = [name for name, k in zip(part.departments, found, strict=True) if k is None]
        absent = [names[k] for k in sorted(set(range(len(names))) - set(found))]
        if new and not taken:
            raise InputError(
                f"{part.source} has no department in common with {first.source}: "
                f"{listed(new, 3)} against {listed(names, 3)}"
            )
        if new or (absent and part.in_file_order):
            told = [f"adds {listed(new)}"] * bool(new) + [f"lacks {listed(absent)}"] * bool(absent)
            reading.warn(f"{part.source} {' and '.join(told)}; where absent, one has no flows")
        fresh = iter(range(len(names), len(names) + len(new)))
        places.append([next(fresh) if k is None else k for k in found])
        names += new
    return tuple(names) or None, places


def _spread(parts: Sequence[Flows], reading: Reading) -> tuple[Names | None, Numbers]:
    names, places = _common_names(parts, reading)
    n, t = len(names or places[0]), sum(len(part.values) for part in parts)
    limits.check_size(t, n, n)
    values = np.zeros((t, n, n), np.result_type(*{part.values.dtype for part in parts}))
    t = 0
    for part, place in zip(parts, places, strict=True):
        values[np.ix_(range(t, t + len(part.values)), place, place)] = part.values
        t += len(part.values)
    return names, values


def in_sequence(parts: Sequence[Flows], titles: Sequence[Sequence[str]], reading: Reading) -> Flows:
    """One part after another. `titles` offers each part's names for its period, the best first."""
    if len(parts) == 1:
        return parts[0]
    names, values = _spread(parts, reading)
    periods = None
    for choice in zip(*titles, strict=False):
        short = _without_common_words(choice)
        tried = [
            p for part, title in zip(parts, short, strict=True) for p in part.periods or [title]
        ]
        if all(tried) and len(set(map(key, tried))) == len(tried):
            periods = tuple(tried)
            break
    if all(part.periods for part in parts) and periods is None:
        raise InputError(f"{parts[1].source} and another table both hold flows of one period")
    if periods and in_time_order(periods) != list(periods):
        reading.warn(f"the periods were taken in the order given: {listed(periods, 12)}")
    return Flows(values, names, periods, parts[0].source, all(p.in_file_order for p in parts))


def added(flows: Flows, extra: Flows, reading: Reading) -> Flows:
    """Flows plus closeness weights, which hold in every period if they are given once."""
    t = len(flows.values)
    if len(extra.values) not in (1, t):
        raise InputError(f"{extra.source} has {len(extra.values)} periods, but the flows have {t}")
    names, values = _spread([flows, extra], reading)
    if np.abs(values, dtype=float).max() >= 2**62:
        values = values.astype(float)
    return Flows(values[:t] + values[t:], names, flows.periods, flows.source, flows.in_file_order)


def placed(values: Numbers, labels: Names | None, names: Matcher, place: str) -> Numbers:
    """A chart, or one for each period, in the order of `names`. An absent name has zeros."""
    n, size = len(names.names), values.shape[-1]
    if labels is None and size != n:
        raise InputError(f"{place} has no labels, so it needs {n} rows, not {size}")
    at = np.array([names.index(name, place) for name in labels or names.names])
    if len(set(at)) < len(at):
        raise InputError(f"{place} has one name in two spellings")
    ordered = np.zeros((*values.shape[:-2], n, n), values.dtype)
    ordered[..., at[:, None], at] = values
    return ordered


def period_titles(table: Table) -> list[str]:
    nearest = [*table.titles, "", ""]
    sheet = table.sheet
    name = "" if re.fullmatch(r"\D+ ?\d", sheet.name or "") and nearest[0] else sheet.name or ""
    return [Path(sheet.file).stem, name, nearest[0], nearest[1], sheet.name or ""]


def _shared(lists: Sequence[Sequence[str]]) -> int:
    """How many entries all the lists start with."""
    return len(list(takewhile(lambda entries: len(set(entries)) == 1, zip(*lists, strict=False))))


def _without_common_words(titles: Sequence[str]) -> list[str]:
    """year2_flow and year3_flow become year2 and year3."""
    split = [re.split(r"(?<=[ _:,])", title) for title in titles]
    if re.match(r"(?i)(flows?|from|demand)(\b|_)", titles[0]):
        kept = _shared(split)
        kept -= kept > 1 and names_a_period(split[0][kept - 1])  # "Year 2" says more than "2"
        split = [parts[kept:] for parts in split]
    split = [re.split(r"(?=[ _])", "".join(parts))[::-1] for parts in split]
    shared = _shared(split)
    return ["".join(parts[shared:][::-1]).strip(" _-") for parts in split]
