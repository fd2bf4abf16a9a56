"""A from-to chart found on a sheet: its names and its values."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, label, listed, look_alike
from dflpb._base.types import Names, Numbers
from dflpb._io.cells.sheet import Sheet, Span
from dflpb._io.cells.values import DASH, NUMBER, WORD, Cell, Fault, address, is_nil, kind, rating
from dflpb._io.tables.records import Records
from dflpb._io.tables.vocabulary import DOCK, FROM_TO, subject, words


@dataclass(frozen=True)
class Square:
    """A chart's values, with a row and a column for every name."""

    names: Names | None
    values: Numbers
    typed: NDArray[np.bool_]  # false for a blank, a dash, and a row or column that is absent
    sends: NDArray[np.bool_]  # whether the name has a row
    receives: NDArray[np.bool_]  # whether it has a column


@dataclass(eq=False)
class Chart:
    """`rows` and `columns` index the values. Labels stand in `label_row` and `label_column`."""

    sheet: Sheet
    rows: list[int]
    columns: list[int]
    label_row: int | None = None
    label_column: int | None = None
    titles: list[str] = field(default_factory=list)
    by_position: bool = False  # whether the k-th row is the k-th column, whatever the labels say
    shift: int = 0  # how far the column labels stand to the left of their values
    padding: str | None = None  # "upper" or "lower": a triangle that lacks its diagonal
    packed: str | None = None  # "left" or "diagonal": where rows were typed without their blanks
    mended: Chart | None = None  # another reading, for when it has a defect and is the only table
    margin_rows: list[int] = field(default_factory=list)  # such as each department's area
    margin_columns: list[int] = field(default_factory=list)
    holds: str = "chart"
    passed: list[tuple[Span, str]] = field(default_factory=list)  # explained cells around it
    defect: str | None = None  # why it cannot be read
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.sheet}, {self.sheet.range(*self.span)}"

    @property
    def span(self) -> Span:
        top = self.rows[0] if self.label_row is None else self.label_row
        left = self.columns[0] if self.label_column is None else self.label_column
        left, right = min(left, self.columns[0]), max(left, self.columns[-1])
        return top, left, self.rows[-1], right

    @property
    def is_labelled(self) -> bool:
        return None not in (self.label_row, self.label_column)

    @cached_property
    def margins(self) -> list[Records]:
        """The further columns and rows, as lists. Without a column of names they are in order."""
        named = self.is_labelled and not (self.by_position or self.shift)
        found = []
        for lines, records, top, side, across in (
            (self.margin_columns, self.rows, self.label_row, self.label_column, False),
            (self.margin_rows, self.columns, self.label_column, self.label_row, True),
        ):
            if lines:
                roles = {"department": side} if named and side is not None else {}
                sheet = self.sheet.transposed() if across else self.sheet
                top = self.columns[0] - 1 if top is None and across else top
                top = self.rows[0] - 1 if top is None else top
                table = Records(sheet, top, sorted([*roles.values(), *lines]), roles, records)
                table.shift = 0 if across else self.shift
                found.append(table)
        return found

    @cached_property
    def has_blanks(self) -> bool:
        return any(self.sheet.cell(r, c) is None for r in self.rows[:30] for c in self.columns[:30])

    @cached_property
    def is_text(self) -> bool:
        """Such as the vehicle for each pair."""
        kinds = {
            kind(self.sheet.cell(r, c))
            for r in self.rows[:30]
            for c in self.columns[:30]
            if r - self.rows[0] != c - self.columns[0]
        }
        return WORD in kinds and NUMBER not in kinds and not self.is_closeness

    @cached_property
    def subject(self) -> str | None:
        """What its corner, its titles or its sheet's name say it holds."""
        corner = None
        if self.label_row is not None and self.label_column is not None:
            corner = self.sheet.cell(self.label_row, self.label_column)
        titles = [corner, *self.titles[:2], self.sheet.name]
        said = subject(*titles)
        if said != "distance" and self.is_closeness:
            return "closeness"
        if said is None and self.is_text:
            return "other"
        # "From \ To" heads the corner of distance tables as well, so only a title counts.
        headings = [words(title) for title in titles if len(words(title).split()) > 2]
        return said or ("flow" if any(map(FROM_TO.search, headings)) else None)

    @cached_property
    def is_closeness(self) -> bool:
        cells = [self.sheet.cell(r, c) for r in self.rows[:30] for c in self.columns[:30]]
        letters = sum(kind(cell) == WORD and rating(cell) not in (None, "X") for cell in cells)
        return bool(letters) and letters > sum(kind(x) == NUMBER and not is_nil(x) for x in cells)

    def locate(self, k: int) -> tuple[int, int]:
        r, c = divmod(k, len(self.columns))
        if self.packed == "diagonal":
            c -= c > r
        elif self.packed == "left":
            c = max(c - sum(self.sheet.cell(self.rows[r], x) is None for x in self.columns), 0)
        return self.rows[r], self.columns[c]

    def read(self, holds: str | None, weights: dict[str, float] | None = None) -> Square:
        """Without `holds`, it is only looked at. With `weights`, it holds closeness letters."""
        sheet = self.sheet
        if self.defect:
            raise InputError(self.defect)
        if holds is not None:
            self.holds = holds
            sheet.tables += [self] * (self not in sheet.tables)
        limits.check_limit("rows in a chart", len(self.rows), limits.MAX_LOCATIONS)
        limits.check_limit("columns in a chart", len(self.columns), limits.MAX_LOCATIONS)
        if not self.packed:
            sheet.check_whole(self.rows, self.columns)
        names, down, across = self._names()
        n = len(self.rows) + bool(self.padding) if names is None else len(names)
        limits.check_limit("names in a chart", n, limits.MAX_LOCATIONS)
        cells = self._cells(down, across)
        if weights is not None:
            cells = [self._weight(k, cell, weights) for k, cell in enumerate(cells)]
        numbers = sheet.numbers(cells, self.locate)
        if weights is None:
            sheet.warn_far_out(numbers, self.locate)
        is_bare = not (self.is_labelled or self.padding)
        if holds == "flows" and is_bare and numbers[:: len(across) + 1].any():
            self.doubts.append("it has flows on its diagonal; is it a chart, and is it whole?")
        for remark in self.remarks:
            sheet.reading.note(f"{self}: {remark}")
        for doubt in self.doubts:
            sheet.reading.warn(f"{self}: {doubt}")

        values, typed = np.zeros((n, n), numbers.dtype), np.zeros((n, n), bool)
        given = numbers != 0
        zeros = np.flatnonzero(~given).tolist()
        blanks = {cell for cell in {cells[k] for k in zeros} if cell is None or kind(cell) == DASH}
        given[zeros] = [cells[k] not in blanks for k in zeros]
        values[np.ix_(down, across)] = numbers.reshape(len(down), -1)
        typed[np.ix_(down, across)] = given.reshape(len(down), -1)
        every = np.arange(n)
        return Square(names, values, typed, np.isin(every, down), np.isin(every, across))

    def _cells(self, down: list[int], across: list[int]) -> list[Cell]:
        """Row after row, with text on the diagonal as blanks."""
        sheet, width = self.sheet, len(self.columns)
        first, end = self.columns[0], self.columns[-1] + 1
        column_of = {name: k for k, name in enumerate(across)}
        cells: list[Cell] = []
        texts = []
        for r, name in zip(self.rows, down, strict=True):
            if end - first == width:
                row = sheet.rows[r][first:end] if r < len(sheet.rows) else []
                row += [None] * (width - len(row))
            else:
                row = [sheet.cell(r, c) for c in self.columns]
            k = column_of.get(name)
            if self.packed == "diagonal":
                row = [*row[:k], None, *row[k:-1]]
            elif self.packed == "left":
                row.sort(key=lambda cell: cell is not None)
            if k is not None and (kind(row[k]) == WORD or row[k] == float("inf")):
                texts.append(row[k])
                row[k] = None
            cells += row
        if texts:
            self.remarks.append(f"text on the diagonal, such as {texts[0]!r:.30}, counts as 0")
        rows, columns = set(self.rows), set(self.columns)
        for top, left, bottom, right in sheet.merged:
            if top in rows and left in columns and not is_nil(sheet.cell(top, left)):
                covered = sum(top <= r <= bottom for r in rows)
                if covered * sum(left <= c <= right for c in columns) > 1:
                    raise InputError(
                        f"{sheet.place(top, left)} is merged over several pairs; "
                        "unmerge it and give each pair its value"
                    )
        return cells

    def _weight(self, k: int, cell: Cell, weights: dict[str, float]) -> Cell:
        if isinstance(cell, Fault) or (is_nil(cell) and kind(cell) != WORD):
            return cell
        return weight_of(cell, weights, self.sheet.place(*self.locate(k)))

    def _labels(self, places: list[tuple[int, int]], axis: str) -> list[Cell]:
        seen: dict[str, tuple[int, int]] = {}
        for place in places:
            self.sheet.check_known(*place)
            name = label(self.sheet.cell(*place))
            if not name:
                raise InputError(
                    f"{self.sheet.place(*place)} is empty, where a {axis} needs a name"
                )
            if name in seen:
                raise InputError(
                    f"{self.sheet.place(*place)} is a duplicate of the {axis} name {name!r:.60} "
                    f"in {address(*seen[name])}; names must differ"
                )
            seen[name] = place
        return [self.sheet.cell(*place) for place in places]

    def _names(self) -> tuple[Names | None, list[int], list[int]]:
        """All names, and the index among them of each row and of each column."""
        side = top = None
        if self.label_column is not None:
            side = self._labels([(r, self.label_column) for r in self.rows], "row")
        if self.label_row is not None:
            top = self._labels([(self.label_row, c - self.shift) for c in self.columns], "column")
        in_order = self.by_position or self.sheet.reading.labels == "position"
        if side is None or top is None or in_order:
            if len(self.rows) != len(self.columns):
                raise InputError(self.not_square())
            order = list(range(len(self.rows)))
            if self.padding:
                later = [k + 1 for k in order]
                return (None, later, order) if self.padding == "lower" else (None, order, later)
            cells = side or top
            return None if cells is None else tuple(map(label, cells)), order, order

        names = [label(cell) for cell in side]
        rows, columns = Matcher(names), Matcher([label(cell) for cell in top])
        found = [rows.find(cell) for cell in top]
        for i, cell in enumerate(side):
            if isinstance(cell, int) and i not in found and (k := columns.find(cell)) is not None:
                found[k], names[i] = i, label(top[k])
        self._check_pairs(names, [label(cell) for cell in top], found)
        # A lower triangle has no row for its first name.
        lead = next((k for k, i in enumerate(found) if i is not None), 0)
        extra = iter(range(lead + len(names), len(names) + len(top)))
        across = [
            k if k < lead else next(extra) if i is None else lead + i for k, i in enumerate(found)
        ]
        only = [label(cell) for cell, i in zip(top, found, strict=True) if i is None]
        every = (*only[:lead], *names, *only[lead:])
        return every, list(range(lead, lead + len(names))), across

    def _check_pairs(self, rows: list[str], columns: list[str], found: list[int | None]) -> None:
        assert self.label_row is not None and self.label_column is not None
        taken: dict[int, str] = {}
        for k, i in enumerate(found):
            if i is not None and taken.setdefault(i, columns[k]) != columns[k]:
                raise InputError(
                    f"{self.sheet.place(self.label_row, self.columns[k])}: {columns[k]!r} is a "
                    f"duplicate of the column {taken[i]!r}; names must differ"
                )
        senders = [i for i in range(len(rows)) if i not in taken]
        receivers = [k for k, i in enumerate(found) if i is None]
        told = self.sheet.reading.labels == "distinct"
        pairs = [] if told else [(i, k) for i in senders[:30] for k in receivers[:30]]
        for i, k in pairs:
            if look_alike(rows[i], columns[k]):
                raise InputError(
                    f"{self.sheet.place(self.rows[i], self.label_column)}: the row {rows[i]!r} has "
                    f"no column, and the column {columns[k]!r} in "
                    f"{address(self.label_row, self.columns[k])} has no row; spell them alike, or "
                    "pass --labels position if they are one, or --labels distinct if two"
                )
        if self.holds == "flows" and not told and not (senders and receivers):
            self._check_strays(rows, columns, senders, receivers)
        parts = [f"{listed(rows[i] for i in senders)} only a row"] * bool(senders)
        parts += [f"{listed(columns[k] for k in receivers)} only a column"] * bool(receivers)
        if parts:
            lone = [rows[i] for i in senders] + [columns[k] for k in receivers]
            # A triangle, or a pair of docks, has one at the start and the other at the end.
            ends = ([0], [len(columns) - 1]), ([len(rows) - 1], [0])
            is_usual = (senders, receivers) in ends or all(DOCK.search(words(x)) for x in lone)
            odd = not told and (
                set(senders) & set(receivers) or len(senders) != len(receivers) or not is_usual
            )
            text = " and ".join(parts).replace(" only", " has only", 1)
            if odd and len(lone) == 1:
                text += f'; if it is no department, pass --column "unused={lone[0]}"'
            (self.doubts if odd else self.remarks).append(text)

    def _check_strays(
        self, rows: list[str], columns: list[str], senders: list[int], receivers: list[int]
    ) -> None:
        """A line without its opposite, and with an amount for everyone, may not be flows at all."""
        down = [r for i, r in enumerate(self.rows) if i not in senders]
        across = [c for k, c in enumerate(self.columns) if k not in receivers]
        if min(len(down), len(across)) < 3 or not (senders or receivers):
            return
        cell = self.sheet.cell
        filled = np.array([[not is_nil(cell(r, c)) for c in across[:60]] for r in down[:60]])
        typed = np.array([[cell(r, c) is not None for c in across[:60]] for r in down[:60]])
        if not (np.triu(typed, 1).any() and np.tril(typed, -1).any()) or not filled.any():
            return  # a triangle needs no row for its last name
        forms = {_form(rows[i]) for i in range(len(rows)) if i not in senders}
        lines = [("row", rows[i], [(self.rows[i], c) for c in across]) for i in senders]
        lines += [("column", columns[k], [(r, self.columns[k]) for r in down]) for k in receivers]
        for line, name, places in lines:
            if _form(name) in forms or DOCK.search(words(name)):
                continue
            if not any(is_nil(cell(*at)) for at in places):
                raise InputError(
                    f"{self.sheet}, {self.sheet.range(*places[0], *places[-1])}: the {line} "
                    f"{name!r:.60} has an amount for every department, but is no "
                    f"{'column' if line == 'row' else 'row'}. For a department, pass --labels "
                    f'distinct; for areas, --column "area={name}"; to leave it out, '
                    f'--column "unused={name}"'
                )

    def not_square(self) -> str:
        """With the range of a square in it that has a diagonal of zeros, if there is one."""
        rows, columns, sheet = self.rows, self.columns, self.sheet
        n = min(len(rows), len(columns))
        told = f"{self} has {len(rows)} rows and {len(columns)} columns of values"
        spare = abs(len(rows) - len(columns))
        for skip in dict.fromkeys((spare, *range(min(spare, 4)))) if n > 2 else ():
            down = rows[skip * (len(rows) > n) :][:n]
            across = columns[skip * (len(columns) > n) :][:n]
            if all(map(is_nil, map(sheet.cell, down, across))):
                top = down[0] - (self.label_row == down[0] - 1)
                left = across[0] - (self.label_column == across[0] - 1)
                square = sheet.selector(sheet.range(top, left, down[-1], across[-1]))
                lost = "row" if len(rows) == n else "column"
                return (
                    f"{told}; add the {lost} that is missing, or if the rest is not part of the "
                    f"chart, name the chart alone as {square}"
                )
        return (
            f"{told}, and no diagonal of zeros, so it is no chart; if it is a list, give it the "
            "header From, To, Volume"
        )


def _form(name: str) -> str:
    """Equal for the names of one series, such as M1 and M12, or A and B."""
    return "A" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def weight_of(cell: Cell, weights: dict[str, float], place: str) -> float:
    letter = rating(cell)
    if letter not in weights:
        raise InputError(
            f"{place} holds {cell!r:.60}, which is none of the closeness letters "
            f"{', '.join(weights)}"
        )
    return weights[letter]
