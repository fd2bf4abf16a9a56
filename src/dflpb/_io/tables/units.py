"""Units of length and area in headings and cells, all brought to the first one that is met."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Reals
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.values import NUMBER, Cell, Fault
from dflpb._io.tables.records import Records

# In micrometres, so that a conversion multiplies and divides by whole numbers.
_LENGTHS = {"mm": 10**3, "cm": 10**4, "dm": 10**5, "m": 10**6, "km": 10**9}
_LENGTHS |= {"in": 25_400, "ft": 304_800, "yd": 914_400}
_AREAS = {"ha": (10_000, "m"), "acre": (43_560, "ft"), "acres": (43_560, "ft")}
_SPELLINGS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "dm": "dm",
    "km": "km|kilomet(?:re|er)s?",
    "m": "m|met(?:re|er|ro)s?|м",
    "ft": "ft|feet|foot|sf",
    "in": "inch(?:es)?|in(?=\\.?\\^?2?\\s*(?:[])]|$))",
    "yd": "yds?|yards?",
}
_UNIT = re.compile(
    r"(?<![^\W\d_])(?P<square>sq(?:uare|\.)?[ _]?|q(?=m))?(?:"
    + "|".join(f"(?P<unit_{unit}>{spelling})" for unit, spelling in _SPELLINGS.items())
    + r")(?P<squared>\^?2(?!\d))?(?![^\W\d_])",
    re.IGNORECASE,
)
_MARKS = {"'": "ft", '"': "in"}
_BRACKETS = re.compile(r"[(\[]\s*([^])]{1,20}?)\s*[])]")
_NO_UNIT = re.compile(
    r"[xy]|\W*|.*\d{4}.*|(?:[qhpty]|year|period) ?\d+|req\w*|net|gross"
    r"|approx\.?|est\w*\.?|incl.*|m(?:in|ax)\.?"
)
_STATES_A_UNIT = re.compile(r"[(\[]|\b(?:in|units?)\b", re.IGNORECASE)
_AFTER_A_NUMBER = re.compile(r"(.*?\d)\s*([^\W\d_].{0,16}|['\"])")


def unit_in(text: object) -> str | None:
    """The unit of length that a text names; for an area, that of its square's side."""
    if not isinstance(text, str):
        return None
    text = unicodedata.normalize("NFKC", text[:200]).strip()
    found = list(_UNIT.finditer(text))
    if not found:
        return _MARKS.get(text.strip("()[]"))
    return next(unit for unit in _SPELLINGS if found[-1][f"unit_{unit}"])


def split_unit(cell: Cell) -> tuple[Cell, str | None]:
    """A cell such as "120 m²" as its number and its unit."""
    if isinstance(cell, str) and not isinstance(cell, Fault):
        found = _AFTER_A_NUMBER.fullmatch(unicodedata.normalize("NFKC", cell))
        if found and (found[2] in _MARKS or _UNIT.fullmatch(found[2].rstrip("."))):
            return found[1], unit_in(found[2].rstrip("."))
    return cell, None


def unit_of_column(table: Records, column: int) -> str | None:
    """From its heading, or from a cell right under or over that. It may be an unknown one."""
    if table.top is None or not table.rows:
        return None
    heading, sheet = table.heading(column), table.sheet
    if sheet.separator == " " and column == table.columns[-1]:
        heading += f" {sheet.cell(table.top, column + 1) or ''}"
    if unit := unit_in(heading):
        return unit
    lines = [
        sheet.cell(r, column)
        for r in range(table.top + 1, min(table.rows[0], table.top + 3))
        if NUMBER not in sheet.shapes[r]
    ]
    for text in (heading, *lines):
        if text != heading and (unit := unit_in(text)) and len(str(text)) < 12:
            return unit
        found = _BRACKETS.search(text.lower()) if isinstance(text, str) else None
        if found and not _NO_UNIT.fullmatch(found[1]):
            return found[1]
    return None


def _unit_of_table(table: Records, columns: Sequence[int]) -> str | None:
    """For a column that states none: that of the columns read with it, or of a title."""
    stated = {unit_of_column(table, c) for c in columns} - {None}
    if len(stated) == 1:
        return stated.pop()
    above = [] if not table.top else [table.sheet.cell(table.top - 1, c) for c in columns]
    titles = [title for title in (*above, *table.titles[:2]) if _STATES_A_UNIT.search(str(title))]
    return next(filter(None, map(unit_in, titles)), None)


@dataclass
class Units:
    """`unit` is the problem's: the first that a heading, a cell or an option states."""

    reading: Reading
    unit: str | None = None
    _source: str = "the problem"

    @property
    def known(self) -> str | None:
        return self.unit if self.unit in _LENGTHS else None

    def converted(self, values: Reals, unit: str | None, place: object, power: int = 1) -> Reals:
        """Values without a unit are in the problem's. `power` is 2 for areas, -1 for a rate."""
        if unit is None or unit == self.unit:
            return values
        if self.unit is None:
            self.unit, self._source = unit, str(place)
            if unit not in _LENGTHS:
                self.reading.warn(f"{place} is in {unit!r}, which is taken for every length's unit")
            return values
        if unit not in _LENGTHS or self.unit not in _LENGTHS:
            raise InputError(
                f"{place} is in {unit!r}, but {self._source} in {self.unit!r}; "
                f"give both in one unit, or each in one of {', '.join(_LENGTHS)}"
            )
        self.reading.note(f"{place}: converted from {unit} to {self.unit}")
        given, wanted = _LENGTHS[unit], _LENGTHS[self.unit]
        common = np.gcd(given, wanted).item()
        up, down = (given // common, wanted // common)[:: 1 if power > 0 else -1]
        return values * float(up ** abs(power)) / float(down ** abs(power))

    def measures(
        self,
        table: Records,
        columns: Sequence[int],
        power: int = 1,
        *,
        cells: Sequence[Sequence[Cell]] = (),
        alike: bool = True,
    ) -> Reals:
        """(len(columns), records), in the problem's unit. A blank is 0."""
        split = [list(map(split_unit, line)) for line in cells or map(table.cells, columns)]
        values = table.numbers(
            columns, cells=[cell for line in split for cell, _ in line], alike=alike
        )
        values = values.astype(np.float64)
        shared = _unit_of_table(table, columns)
        for line, parts, column in zip(values, split, columns, strict=True):
            own = [unit for _, unit in parts]
            stated = set(own) - {None}
            usual = unit_of_column(table, column) or shared
            bare = [k for k, (cell, unit) in enumerate(parts) if cell and unit is None]
            if usual is None and stated and bare:
                doubt = f"{table.place(bare[0], column)} has no unit, where its column has"
                if len(stated) > 1:
                    raise InputError(f"{doubt} several; add one")
                self.reading.warn(f"{doubt} {next(iter(stated))}; that was taken for it too")
            units = [unit or usual or next(iter(stated), None) for unit in own]
            for unit in dict.fromkeys(units):
                chosen = np.array([one == unit for one in units])
                place = f"{table.sheet}, column {table.heading(column)!r:.60}"
                if power == 2 and unit in _AREAS:
                    line[chosen], unit = line[chosen] * _AREAS[unit][0], _AREAS[unit][1]
                line[chosen] = self.converted(line[chosen], unit, place, power)
        return values
