"""Locations and the distances between them: a grid, a table, coordinates or aisles."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label, listed
from dflpb._base.types import Names, Numbers, Reals
from dflpb._base.validation import numbered
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.source import within
from dflpb._io.parts.flows import amount_column, ends_of
from dflpb._io.parts.rectangles import purpose_of
from dflpb._io.tables.lists import find_records, headless
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import POINTS
from dflpb._io.tables.survey import Table
from dflpb._io.tables.unclaimed import Unclaimed
from dflpb._io.tables.units import Units, unit_in, unit_of_column
from dflpb._io.tables.vocabulary import ID, NO, YES, words

METRICS = {
    **dict.fromkeys(("rectilinear", "manhattan"), "rectilinear"),
    **dict.fromkeys(("straight-line", "straight", "euclidean"), "straight-line"),
}
_ONE_WAY, _TWO_WAY = ("one way", "oneway", "forward"), ("two way", "twoway", "both", "both ways")
# By the role of a column of aisles, the words that mean one way and those that mean both.
_DIRECTIONS = {
    "one_way": ((*YES, *_ONE_WAY), (*NO, *_TWO_WAY)),
    "two_way": ((*NO[1:], *_ONE_WAY), ("", *YES, *_TWO_WAY)),
    "direction": (_ONE_WAY, ("", *_TWO_WAY)),
}


@dataclass(frozen=True)
class Floor:
    distance: Numbers
    locations: Names | None
    coordinates: Reals | None = None
    fixed: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class Points:
    names: Names | None
    values: Numbers  # (L, 2) or (L, 3)
    source: str
    fixed: Sequence[tuple[str, str]] = ()  # the name of each fixed one, and the cell that says so

    def of(self, names: Sequence[str] | None, count: int) -> Numbers:
        """The points of some locations."""
        if names is None or self.names is None:
            if count != len(self.values):
                raise InputError(
                    f"{self.source} has {len(self.values)} points for {count} locations"
                )
            return self.values
        mine = Matcher(self.names, "point there")
        return self.values[[mine.index(name, self.source) for name in names]]


def grid_points(rows: int, columns: int, cell: tuple[float, float]) -> Points:
    """Row by row. Cell R2C3 is in the second row and the third column."""
    limits.check_limit("locations", rows * columns, limits.MAX_LOCATIONS)
    y, x = np.divmod(np.arange(rows * columns), columns)
    names = tuple(f"R{r + 1}C{c + 1}" for r, c in zip(y, x, strict=True))
    return Points(names, np.column_stack([x * cell[0], y * cell[1]]), "the grid")


def find_points(
    sheets: Sequence[Sheet], departments: Sequence[str] = (), *, alone: bool = True
) -> Points | None:
    """`departments` are given if the locations should be named after them."""
    tables = [t for t in find_records(sheets, POINTS) if alone or purpose_of(t) in (None, "today")]
    patterns = {"wnn": ("location", "x", "y"), "nn": ("x", "y"), "nnn": ("location", "x", "y")}
    for sheet in sheets if alone else ():
        tables = tables or headless(Unclaimed(sheet), POINTS, patterns)
    if not tables:
        return None
    table = tables[0]
    table.holds = "coordinates"
    for other in tables[1:2]:
        table.sheet.reading.warn(f"{other} also holds coordinates, and was left out")
    with within(table):
        limits.check_limit("points", len(table.rows), limits.MAX_AISLE_POINTS)
    axes = [axis for axis in "xyz" if axis in table.roles]
    for axis in axes[:2]:
        table.check_filled(table.column(axis), f", where the {axis} coordinate is needed")
    columns = [table.column(axis) for axis in axes]
    units = {unit_of_column(table, column) for column in columns} - {None}
    in_one = len(units) < 2 or not all(map(unit_in, units))
    values = (
        table.numbers(columns) if in_one else Units(table.sheet.reading).measures(table, columns)
    ).T
    spare = [c for c in table.spare() if table.holds_text(c) or c < table.roles["x"]]
    if "location" not in table.roles and spare:
        table.roles["location"] = next((c for c in spare if table.holds_text(c)), spare[0])
    names = None
    if "location" in table.roles:
        _choose_names(table, spare, Matcher(departments))
        names = tuple(map(label, table.labels("location")))
        table.check_unique("location", names)
    table.sheet.reading.note(f"{table}: {', '.join(axes)} of {len(values)} points")
    if len(np.unique(values, axis=0)) < len(values):
        table.sheet.reading.warn(f"{table} has two locations at the same point")
    fixed = []
    if names is not None and table.is_yes_or_no("fixed"):
        answers = enumerate(table.answers("fixed"))
        fixed = [(names[k], table.place(k, table.roles["fixed"])) for k, yes in answers if yes]
    return Points(names, values, str(table), fixed)


def _choose_names(table: Records, others: list[int], departments: Matcher) -> None:
    """Of an id and a name, the one that tells the rows apart, or that the flows use."""

    def merit(column: int) -> tuple[bool, int]:
        cells = table.cells(column)
        is_key = None not in cells and len(set(map(key, cells))) == len(cells)
        return is_key, sum(departments.find(cell) is not None for cell in cells)

    if "location" not in table.sheet.reading.columns:
        own = table.roles["location"]
        keys = [c for c in others if ID.search(words(table.heading(c))) or merit(c)[1] or c < own]
        table.roles["location"] = max([own, *keys], key=merit)


def _kept(names: Sequence[str], blocked: Sequence[str]) -> list[int]:
    """The indices of the names that none of the names or patterns in `blocked` matches."""
    matcher, gone = Matcher(names, "location"), set()
    for entry in blocked:
        is_pattern = matcher.find(entry) is None and re.search(r"[*?]", entry)
        found = [k for k, x in enumerate(names) if is_pattern and fnmatchcase(key(x), key(entry))]
        gone.update(found or [matcher.index(entry, "--blocked")])
    return [k for k in range(len(names)) if k not in gone]


def without(floor: Floor, blocked: Sequence[str]) -> Floor:
    if not blocked:
        return floor
    names = floor.locations or numbered("L", len(floor.distance))
    keep = _kept(names, blocked)
    points = None if floor.coordinates is None else floor.coordinates[keep]
    return Floor(floor.distance[np.ix_(keep, keep)], tuple(names[k] for k in keep), points)


def _lengths(a: Numbers, b: Numbers, metric: str) -> Numbers:
    """Between points whose last axis is x, y and perhaps z."""
    if max(np.abs(a, dtype=float).max(), np.abs(b, dtype=float).max()) > 2**60:
        a, b = a.astype(float), b.astype(float)
    total: Numbers = np.zeros((), a.dtype)
    for axis in range(a.shape[-1]):
        step = np.abs(a[..., axis] - b[..., axis])
        total = total + step if metric == "rectilinear" else np.hypot(total, step)
    return total


def from_points(points: Points, metric: str) -> Floor:
    values = points.values
    limits.check_limit("locations", len(values), limits.MAX_LOCATIONS)
    return Floor(_lengths(values[:, None], values, metric), points.names, values[:, :2])


def from_table(table: Table) -> Floor:
    reading = table.sheet.reading
    if isinstance(table, Records):
        return _from_pairs(table)
    square = table.read("distances")
    values, typed = square.values, square.typed
    upper, lower = np.triu(values, 1).any(), np.tril(values, -1).any()
    how = "with labels" if square.names else "without labels"
    if upper != lower:
        mirrored = np.tri(len(values), k=-1, dtype=bool)
        mirrored = mirrored if upper else mirrored.T
        how += ", one triangle only, which holds both ways"
    else:
        mirrored = ~(square.sends[:, None] & square.receives)
        how += "; one without a row or a column is as far either way" if mirrored.any() else ""
    values, typed = np.where(mirrored, values.T, values), np.where(mirrored, typed.T, typed)
    symmetric = np.array_equal(values, values.T)
    reading.note(
        f"{table}: distances between {len(values)} locations, {how}"
        + ("" if symmetric else "; they differ by direction, from row to column")
    )
    names = square.names or numbered("L", len(values))
    apart = ~np.eye(len(values), dtype=bool)
    for odd, what in (
        (~typed & apart, "is not given, and counts as 0"),
        (values < 0, "is negative"),
    ):
        for a, b in np.argwhere(odd)[:1]:
            more = f" (so for {odd.sum() - 1} more pairs)" if odd.sum() > 1 else ""
            reading.warn(f"{table}: the distance from {names[a]!r} to {names[b]!r} {what}{more}")
    return Floor(values, square.names)


def _stated_lengths(table: Records) -> Numbers:
    table.holds = "distances"
    lengths: Numbers = table.amounts([amount_column(table, "length", "a length")], "a length")[0]
    return lengths


def _from_pairs(table: Records) -> Floor:
    names, source, target = ends_of(table, "point", limits.MAX_AISLE_POINTS)
    n = len(names)
    limits.check_limit("locations", n, limits.MAX_LOCATIONS)
    lengths = _stated_lengths(table)
    table.check_unique("to", (source * n + target).tolist())
    values = np.full((n, n), -1, lengths.dtype)
    np.fill_diagonal(values, 0)
    values[target, source] = lengths
    values[source, target] = lengths
    for a, b in np.argwhere(values < 0)[:1]:
        raise InputError(
            f"{table} has no distance between {names[a]!r} and {names[b]!r}; "
            "if it lists aisles, pass it as --aisles"
        )
    table.sheet.reading.note(f"{table}: a list of distances between {n} locations")
    return Floor(values, tuple(names))


def _one_way(table: Records) -> list[bool]:
    role = next((role for role in _DIRECTIONS if role in table.roles), None)
    if role is None:
        return [False] * len(table.rows)
    one_way, two_way = _DIRECTIONS[role]
    cells = table.cells(column := table.column(role))
    for k, cell in enumerate(cells):
        if words(cell) not in one_way + two_way or (not words(cell) and label(cell).strip("-–")):
            raise InputError(
                f"{table.place(k, column)} holds {cell!r:.40}; write one-way or two-way"
            )
    return [words(cell) in one_way for cell in cells]


def from_aisles(
    table: Records, points: Points | None, metric: str, blocked: Sequence[str]
) -> Floor:
    """The shortest ways. The locations are the points with coordinates, or all, less `blocked`."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    names, source, target = ends_of(table, "point", limits.MAX_AISLE_POINTS)
    stated = table.roles.keys() & {"length", "volume"} or any(
        map(table.holds_numbers, table.spare())
    )
    if stated or points is None:
        lengths = _stated_lengths(table)
    else:
        ends = points.of(names, len(names))
        lengths = _lengths(ends[source], ends[target], metric)
    back = ~np.array(_one_way(table))
    source, target = np.r_[source, target[back]], np.r_[target, source[back]]
    lengths = np.r_[lengths, lengths[back]]
    # Of two aisles between the same points the shorter counts; a sparse matrix would add them.
    order = np.argsort(lengths, kind="stable")
    order = order[np.unique((source * len(names) + target)[order], return_index=True)[1]]
    pairs = source[order].astype(np.int32), target[order].astype(np.int32)
    graph = csr_matrix((lengths[order].astype(float), pairs), shape=(len(names),) * 2)

    places = list(points.names) if points is not None and points.names else names
    extra = sorted(set(names) - set(places))
    keep = [k for k in _kept(places + extra, blocked) if k < len(places)]
    places = [places[k] for k in keep]
    limits.check_limit("locations", len(places), limits.MAX_LOCATIONS)
    limits.check_shape("the ways from locations to points", (len(places), len(names)))
    nodes = Matcher(names, "end of an aisle")
    at = [nodes.index(place, str(table)) for place in places]
    distance = dijkstra(graph, indices=at)[:, at] if at else np.zeros((0, 0))
    for a, b in np.argwhere(np.isinf(distance))[:1]:
        raise InputError(f"{table}: no aisles lead from {places[a]!r} to {places[b]!r}")
    table.sheet.reading.note(
        f"{table}: {len(back)} aisles, {(~back).sum()} of them one-way; the locations are "
        f"{listed(places)}"
    )
    drawn = None if points is None else points.of(places, len(places))[:, :2]
    return Floor(distance, tuple(places), drawn)
