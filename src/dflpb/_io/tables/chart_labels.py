"""Tells whether a row and a column around some values are labels, or values themselves."""

from __future__ import annotations

from itertools import pairwise

from dflpb._base.names import key, label
from dflpb._io.cells.values import DASH, NUMBER, WORD, is_nil, rating, rough_value
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.unclaimed import Unclaimed
from dflpb._io.tables.vocabulary import FROM_TO, subject, words


class Labels:
    """What may be a chart's labels. `paired` counts those that name both a row and a column."""

    def __init__(self, free: Unclaimed, chart: Chart, paired: int) -> None:
        assert chart.label_row is not None and chart.label_column is not None
        self.chart, self.sheet, self.paired = chart, chart.sheet, paired
        self.kind, self.shapes = free.kind, free.shapes
        self.top, self.side = chart.label_row, chart.label_column
        self.rows, self.columns = chart.rows, chart.columns
        self.corner = self.sheet.cell(self.top, self.side)
        self.says_from_to = bool(FROM_TO.search(words(self.corner)))
        self.header = [self.sheet.cell(self.top, c) for c in self.columns]
        self.kinds = [self.kind(self.top, c - chart.shift) for c in self.columns]

    def are_labels(self) -> bool:
        """Sets the chart's `by_position` and `defect` where that is in doubt."""
        sizes = len(self.rows), len(self.columns)
        if min(sizes) < 2 and not (self.says_from_to and self.paired):
            return False
        least = 1 if self.says_from_to or sizes == (2, 2) else 2
        enough = self.paired >= least and 2 * self.paired >= min(sizes) - 1
        if enough and self.sheet.reading.labels == "both":
            return True
        if not self.says_from_to and (self._header_is_ratings() or self._header_is_a_record()):
            return False
        if enough and WORD in self.kinds and not self._is_diagonal_text():
            return True
        if DASH in self.kinds:
            return False
        return self._numbers_are_labels() if enough else self._unpaired_are_labels()

    def _header_is_ratings(self) -> bool:
        first = self.rows[0]
        return (
            all(map(rating, self.header))
            and self.kind(self.top, self.side) == self.kind(first, self.columns[0])
            and any(rating(self.sheet.cell(first, c)) for c in self.columns[1:])
        )

    def _header_is_a_record(self) -> bool:
        first = sum(self.kind(r, self.columns[0]) == WORD for r in self.rows)
        named = self.kind(self.top, self.side) == self.kinds[0] == WORD
        named = named and NUMBER in self.shapes[self.top][self.side :]
        if named and 2 * first > len(self.rows) > 1 and not self.chart.is_closeness:
            return True
        is_like_above = (
            self.top > 0 and self.sheet.shapes[self.top - 1] == self.sheet.shapes[self.top]
        )
        if named and is_like_above:
            return True
        like = [r for r in self.rows[:3] if self.shapes[r] == self.shapes[self.top]]
        return self.paired < 2 and len(like) > 1 and NUMBER in self.shapes[self.top]

    def _is_diagonal_text(self) -> bool:
        """Whether the header's only word is that of an unlabelled diagonal, such as inf."""
        if self.kinds.count(WORD) > 1 or len(self.columns) < 3:
            return False
        k = self.kinds.index(WORD)
        return self.header[k] == self.sheet.cell(self.rows[0], self.columns[k] + 1)

    def _unpaired_are_labels(self) -> bool:
        """Rows and columns with different labels are paired by position."""
        told, kinds = self.sheet.reading.labels, set(self.kinds)
        side_kinds = {self.kind(r, self.side) for r in self.rows}
        if {WORD} not in (kinds, side_kinds) or len(self.rows) < 2:
            return False
        if self.says_from_to and kinds == {WORD} and told == "distinct":
            return True
        if not self._is_square() or not (WORD in kinds or _evenly_spaced(self._values())):
            return False
        self.chart.by_position = True
        if side_kinds != {WORD}:
            self.chart.label_column = None
        if kinds == side_kinds and told != "position":
            first = self.sheet.cell(self.rows[0], self.side)
            self.chart.doubts.append(
                f"rows and columns have different labels, and were paired by position "
                f"({first!r:.40} with {self.header[0]!r:.40}, and so on)"
            )
        return True

    def _is_square(self) -> bool:
        """With values, a different label over each column, and nothing on the diagonal."""
        rows, columns = self.rows, self.columns
        filled = any(NUMBER in self.shapes[r][columns[0] : columns[-1] + 1] for r in rows)
        diagonal = map(self.sheet.cell, rows, columns)
        return (
            len(rows) == len(columns) == len(set(self.header))
            and (filled or self.chart.is_closeness)
            and (self.sheet.reading.labels == "position" or all(map(is_nil, diagonal)))
        )

    def _values(self) -> list[float]:
        return list(map(rough_value, self.header))

    def _numbers_are_labels(self) -> bool:
        """The first row of a symmetric chart without labels also equals its first column."""
        if self.paired < max(len(self.rows), len(self.columns)) - 1 or not is_nil(self.corner):
            return False
        position = dict(zip(map(key, self.header), self.columns, strict=True))
        names = ((r, key(self.sheet.cell(r, self.side))) for r in self.rows)
        diagonal = {self.kind(r, position[name]) for r, name in names if name in position}
        corner = self.kind(self.top, self.side)
        if not diagonal:
            return False
        if corner == WORD and (subject(self.corner) or self.says_from_to):
            return True
        if len(position) < len(self.header):
            return False
        padded = any(x.isdigit() and x[0] == "0" != x for x in map(label, self.header))
        return padded or (corner != NUMBER and diagonal != {corner}) or self._count_up(corner)

    def _count_up(self, corner: str) -> bool:
        """Whether the numbers run as labels do. If values may run so too, the user must say."""
        rows, columns, values = self.rows, self.columns, self._values()
        in_line = rows == list(range(self.top + 1, rows[-1] + 1)) and columns[0] == self.side + 1
        if not in_line or len(values) < 3:
            return False
        # Places along one aisle: each distance is the difference of two in the first row.
        below = [abs(rough_value(self.sheet.cell(rows[0], c))) for c in columns]
        regular = _evenly_spaced(values) and below != [value - values[0] for value in values]
        counting = values == sorted(values) and not any(value % 1 for value in values)
        if corner != NUMBER and ((counting and regular) or not self._is_symmetric()):
            return True
        if not counting or (corner == NUMBER and values[0] and not (regular and len(values) > 3)):
            return False
        self.chart.defect = (
            f"{self.sheet.place(self.top, self.side)}: row {self.top + 1} and the first column "
            "may be labels or values; pass --labels both or --labels none"
        )
        return True

    def _is_symmetric(self) -> bool:
        rows, columns, cell = self.rows, self.columns, self.sheet.cell
        return all(
            rough_value(cell(r, c)) == rough_value(cell(rows[k], columns[i]))
            for i, r in enumerate(rows[: len(columns)][:20])
            for k, c in enumerate(columns[: len(rows)][:i])
        )


def _evenly_spaced(values: list[float]) -> bool:
    steps = {b - a for a, b in pairwise(sorted(values))}
    return len(steps) == 1 and 0 not in steps
