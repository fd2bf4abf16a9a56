"""Lists: a header of named columns, and a record in each row."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label, listed
from dflpb._base.types import Numbers
from dflpb._io.cells.sheet import Sheet, Span
from dflpb._io.cells.values import DASH, NUMBER, WORD, Cell, Fault, column_letters, counts_up, kind
from dflpb._io.tables.vocabulary import (
    FIXED,
    MOVABLE,
    NO,
    NO_AMOUNT,
    NO_DEMAND,
    NOTE,
    SIZE_ROLES,
    STEP,
    YES,
    bare_words,
    heads,
    is_date,
    is_total,
    names_a_period,
    words,
)

# These words head a column alone, but before another they only qualify it: "Forecast year".
_QUALIFIER = re.compile(r"^(?:target|forecast|demand) (?!per )")


@dataclass(frozen=True)
class Schema:
    """A kind of list. Each role has the words that head its column; earlier roles choose first."""

    roles: Mapping[str, re.Pattern[str]]
    required: tuple[str, ...]  # the first is a name that every record has; "a b" is either
    unnamed_first: bool = False  # whether the first column is that name, under any header
    amounts: tuple[str, ...] = ()  # the roles whose cells are numbers
    least_columns: int = 2
    foreign: tuple[str, ...] = ()  # roles that are known only so as not to be taken for others
    plain: Mapping[str, re.Pattern[str]] = field(default_factory=dict)  # words beyond doubt

    def heads_a_column(self, cell: Cell) -> bool:
        return bool(self._any_role.search(words(cell)))

    def role_of(self, cell: Cell, *, whole: bool = False) -> str | None:
        """The first role that has a word in a heading, or with `whole`, that has all of it."""
        heading = " ".join(words(cell).split()[:5])
        if role := self.plain_role_of(cell) if not whole else None:
            return role
        for text in (heading,) if whole else (_QUALIFIER.sub("", heading), heading):
            for role, pattern in self.roles.items():
                if pattern.fullmatch(text) if whole else heads(role, pattern, text):
                    return role
        return None

    def plain_role_of(self, cell: Cell) -> str | None:
        heading = " ".join(words(cell).split()[:5])
        return next((role for role, known in self.plain.items() if known.search(heading)), None)

    @cached_property
    def _any_role(self) -> re.Pattern[str]:
        return re.compile("|".join(pattern.pattern for pattern in self.roles.values()))


@dataclass(eq=False)
class Records:
    sheet: Sheet
    top: int | None  # the header's row
    columns: list[int]
    roles: dict[str, int]
    rows: list[int] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    rivals: dict[str, list[int]] = field(default_factory=dict)  # columns that fit one role alike
    # Kept back until the list is read, since many that are found are of no concern.
    defect: str | None = None
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    # For `ledger`: what was taken from it, and the cells in and around it that are explained.
    holds: str = "list"
    shift: int = field(default=0, init=False)  # how far the headings stand left of their columns
    by_shape: bool = field(default=False, init=False)  # whether no header told its roles
    used: dict[int, str] = field(default_factory=dict, init=False)
    passed: list[tuple[Span, str]] = field(default_factory=list, init=False)
    _cells: dict[int, list[Cell]] = field(default_factory=dict, init=False)

    def __str__(self) -> str:
        return f"{self.sheet}, {self.sheet.range(*self.span)}"

    @property
    def span(self) -> Span:
        top = self.rows[0] if self.top is None else self.top
        bottom = self.rows[-1] if self.rows else top
        return min([top, *self.rows[:1]]), self.columns[0], max(top, bottom), self.columns[-1]

    def use(self, role: str, *columns: int) -> None:
        """Enters columns as read. Whatever no table enters is reported as passed over."""
        if not self.used and columns:
            self.sheet.tables.append(self)
        for column in columns:
            self.used.setdefault(column, role)

    def heading(self, column: int) -> str:
        if self.top is None:
            return f"column {column_letters(column)}"
        return label(_heading(self.sheet, self.top, column - self.shift))

    def name_columns(self, schema: Schema, under: int | None = None) -> None:
        """Gives each role its column. `under` is the first row of values."""
        headings = {c: words(self.heading(c)) for c in self.columns}
        kinds = "" if under is None else self.sheet.shapes[under]
        for role, told in self.sheet.reading.columns.items():
            chosen = [c for c in self.columns if key(self.heading(c)) == key(told)]
            chosen += [c for c in self.columns if key(told) == key(f"column {column_letters(c)}")]
            if chosen and role in (*schema.roles, "unused"):
                self.roles[role] = chosen[0]
                self.sheet.reading.columns_found.add(role)
        for role, pattern in schema.roles.items():
            free = [c for c in self.columns if c not in self.roles.values()]
            short = [c for c in free if headings[c].count(" ") < 6]
            fits = [c for c in short if heads(role, pattern, headings[c])]
            if role in SIZE_ROLES:
                bare = [c for c in short if heads(role, pattern, bare_words(self.heading(c)))]
                fits = [c for c in short if c in fits or c in bare]
            if role in schema.amounts:
                fits = [c for c in fits if kinds[c : c + 1] != WORD] or fits
            elif role == "period":  # "Trips per week" and "Year 1" head amounts
                fits = [c for c in fits if not _heads_amounts(headings[c], schema)]
            elif role in ("from", "to") and under is not None:  # not "From step", or a date
                dated = [c for c in fits if is_date(self.sheet.cell(under, c))]
                fits = [c for c in fits if c not in dated and not STEP.search(headings[c])] or fits
            if role not in schema.amounts:
                fits = [c for c in fits if pattern.fullmatch(headings[c])] or fits
            if fits and role not in self.roles:
                self.roles[role] = fits[0]
                if len(fits) > 1 and role in schema.amounts:
                    self.rivals[role] = fits

    def _speak(self) -> None:
        if self.defect:
            raise InputError(self.defect)
        while self.remarks:
            self.sheet.reading.note(self.remarks.pop(0))
        while self.doubts:
            self.sheet.reading.warn(self.doubts.pop(0))

    def column(self, role: str) -> int:
        self._speak()
        if role in self.rivals:
            choices = [self.heading(c) for c in self.rivals[role]]
            raise InputError(
                f"{self}: {listed(choices)} may each be the {role}; "
                f'choose one, as in --column "{role}={choices[0]}"'
            )
        self.use(role, self.roles[role])
        return self.roles[role]

    def spare(self) -> list[int]:
        """The columns without a role, other than notes and totals."""
        taken = set(self.roles.values())
        headings = {c: self.heading(c) for c in self.columns if c not in taken}
        return [c for c, h in headings.items() if not is_total(h) and not NOTE.search(words(h))]

    def series(self, role: str) -> list[int]:
        """The column of a role's amounts, or one for each period if the headers name periods."""
        told = role in self.sheet.reading.columns and role in self.roles
        named = self.rivals.get(role) or ([self.roles[role]] if role in self.roles else [])
        spare = [c for c in self.spare() if c not in named and not self.holds_text(c)]
        dated = [c for c in sorted(named + spare) if _heads_a_period(self.heading(c))]
        if len(dated) > 1 and "period" not in self.roles and not told:
            self.use(role, *dated)
            return dated
        if not named:
            spare = [c for c in spare if self.holds_numbers(c)] or spare
            spare = [c for c in spare if not self.counts_rows(c)] or spare
            if not spare:
                raise InputError(f"{self} has no column of numbers for the {role}")
            self.roles[role] = spare[0]
            other = NO_DEMAND if self.holds == "demand" else NO_AMOUNT
            if len(spare) == 1 and other.search(words(heading := self.heading(spare[0]))):
                self.doubts.append(
                    f"{self}: {heading!r:.60} is the only column of numbers, and was taken for "
                    f"the {role.replace('_', ' ')}"
                )
            if len({re.sub(r"\d+", "", self.heading(c)) for c in spare}) == 1 < len(spare):
                self.use(role, *spare)
                return spare
            self.rivals |= {role: spare} if len(spare) > 1 else {}
        return [self.column(role)]

    def holds_text(self, column: int) -> bool:
        kinds = [self.sheet.shapes[r][column : column + 1] for r in self.rows[:200]]
        return kinds.count(WORD) > kinds.count(NUMBER)

    def holds_numbers(self, column: int) -> bool:
        kinds = [self.sheet.shapes[r][column : column + 1] for r in self.rows[:200]]
        return kinds.count(NUMBER) > kinds.count(WORD)

    def counts_rows(self, column: int) -> bool:
        return counts_up([self.sheet.cell(r, column) for r in self.rows[:200]])

    def has(self, role: str) -> bool:
        """Whether the role has a column, with anything in it."""
        return role in self.roles and any(x is not None for x in self.cells(self.roles[role]))

    def is_yes_or_no(self, role: str) -> bool:
        return self.has(role) and None not in map(_answer, self.cells(self.roles[role]))

    def answers(self, role: str) -> list[bool | None]:
        """A column of yes and no; None for a blank."""
        cells = self.cells(column := self.column(role))
        for k in (k for k, cell in enumerate(cells) if _answer(cell) is None):
            raise InputError(f"{self.place(k, column)} holds {cells[k]!r:.40}; write yes or no")
        is_opposite = role == "fixed" and bool(MOVABLE.search(words(self.heading(column))))
        return [None if cell is None else _answer(cell) != is_opposite for cell in cells]

    def check_filled(self, column: int, advice: str) -> None:
        if None in (cells := self.cells(column)):
            raise InputError(f"{self.place(cells.index(None), column)} is empty{advice}")

    def cells(self, column: int) -> list[Cell]:
        """A merged cell stands in each of its rows."""
        if len(self._cells.get(column, ())) != len(self.rows):
            self._cells[column] = self._gathered(column)
        return list(self._cells.get(column, ()))

    def by_role(self) -> list[dict[str, Cell]]:
        """Each record's filled cells. A dash is a flow of zero, and in any other column a blank."""
        records: list[dict[str, Cell]] = [{} for _ in self.rows]
        for role, column in self.roles.items():
            self.use(role, column)
            for record, r, cell in zip(records, self.rows, self.cells(column), strict=True):
                self.sheet.check_known(r, column)
                if cell is not None and (kind(cell) != DASH or role == "flow"):
                    record[role] = cell
        return records

    def _gathered(self, column: int) -> list[Cell]:
        rows = self.sheet.rows
        try:
            cells = list(map(itemgetter(column), map(rows.__getitem__, self.rows)))
        except IndexError:  # some row ends before it
            cells = [self.sheet.cell(r, column) for r in self.rows]
        spans = [span for span in self.sheet.merged if span[1] == column and span[2] > span[0]]
        starts, ends = (np.searchsorted(self.rows, [s[k] + k // 2 for s in spans]) for k in (0, 2))
        done = 0
        for start, end, span in sorted(zip(starts.tolist(), ends.tolist(), spans, strict=True)):
            start, done = max(start, done), max(end, done)
            if span[0] >= self.rows[0]:
                cells[start:end] = [self.sheet.cell(span[0], column)] * (end - start)
        return cells

    def place(self, k: int, column: int) -> str:
        return self.sheet.place(self.rows[k], column)

    def numbers(
        self,
        columns: Sequence[int],
        *,
        blank_warns: bool = False,
        cells: list[Cell] | None = None,
        alike: bool = True,
    ) -> Numbers:
        """(len(columns), records). `cells` stand in for theirs, one column after another.

        Where values should be `alike`, one that is far out of line gets a warning.
        """
        self.sheet.check_whole(self.rows, columns)
        for column in columns:
            self.use(next((r for r, c in self.roles.items() if c == column), "amount"), column)
        if cells is None:
            cells = [cell for c in columns for cell in self.cells(c)]

        def locate(k: int) -> tuple[int, int]:
            return self.rows[k % len(self.rows)], columns[k // len(self.rows)]

        values = self.sheet.numbers(cells, locate)
        if alike:
            self.sheet.warn_far_out(values, locate)
        if blank_warns and None in cells:
            place = self.sheet.place(*locate(cells.index(None)))
            self.sheet.reading.warn(f"{place} is empty, and counts as 0")
        return values.reshape(len(columns), -1)

    def amounts(self, columns: Sequence[int], what: str, *, blank_warns: bool = True) -> Numbers:
        """Numbers that cannot be negative."""
        values = self.numbers(columns, blank_warns=blank_warns)
        for t, k in np.argwhere(values < 0)[:1]:
            place = self.place(k, columns[t])
            raise InputError(f"{place} holds {values[t, k]}, but {what} cannot be negative")
        return values

    def labels(self, role: str, *, ditto: bool = False) -> list[Cell]:
        """With `ditto`, a blank repeats the name above it, as in a pivot table."""
        column = self.column(role)
        cells = self.cells(column)
        for cell in (distinct := dict.fromkeys(cells)):
            if isinstance(cell, Fault):
                raise InputError(f"{self.place(cells.index(cell), column)} holds {cell}")
        if None in distinct:
            place = self.place(cells.index(None), column)
            if not ditto or cells[0] is None:
                raise InputError(f"{place} is empty, where a name is needed ({role})")
            self.sheet.reading.warn(f"{place} and other blanks there repeat the name above them")
            for k, cell in enumerate(cells):
                cells[k] = cells[k - 1] if cell is None else cell
        return cells

    def indices(self, role: str, names: Matcher, *, ditto: bool = False) -> NDArray[np.intp]:
        cells = self.labels(role, ditto=ditto)
        found = {cell: names.find(cell) for cell in dict.fromkeys(cells)}
        for cell, index in found.items():
            if index is None:
                names.index(cell, self.place(cells.index(cell), self.roles[role]))
        return np.fromiter(map(found.__getitem__, cells), np.intp, len(cells))

    def check_unique(self, role: str, keys: Sequence[object]) -> None:
        first: dict[object, int] = {}
        for k, entry in enumerate(keys):
            if first.setdefault(entry, k) != k:
                column = self.roles[role]
                raise InputError(
                    f"{self.place(k, column)} is a duplicate of {self.cells(column)[k]!r:.60} in "
                    f"row {self.rows[first[entry]] + 1}"
                )


def _answer(cell: Cell) -> bool | None:
    said = words(cell) or label(cell)
    if said in YES or FIXED.fullmatch(said):
        return True
    return False if said in NO or kind(cell) == DASH else None


def _heads_amounts(heading: str, schema: Schema) -> bool:
    amounts = any(schema.roles[role].search(heading) for role in schema.amounts)
    return amounts or bool(re.search(r"\d|\bper\b", heading))


def _heads_a_period(heading: str) -> bool:
    return names_a_period(heading) and " per " not in f" {words(heading)} "


def _heading(sheet: Sheet, top: int, column: int) -> Cell:
    """In a header of two rows, a column may have its heading in the upper one."""
    cell = sheet.cell(top, column)
    if cell is None and top and sheet.shapes[top - 1].count(WORD) > 1:
        return sheet.cell(top - 1, column)
    return cell
