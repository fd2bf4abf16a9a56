"""A sheet's cells that no table has claimed yet."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from dflpb._base.errors import InputError
from dflpb._base.names import label
from dflpb._io.cells.sheet import Memo, Sheet
from dflpb._io.cells.values import EMPTY, NUMBER, WORD, rough_value

RUN = re.compile(r"[^ ]+")


class Unclaimed:
    """`shapes` holds the kinds of the unclaimed cells, a string a row."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.shapes = list(sheet.shapes)
        self._allowance = 200_000 + 20 * sum(map(len, self.shapes)) + 20 * len(self.shapes)

    def spend(self, steps: int) -> None:
        """Keeps the search for tables in step with the sheet's size, whatever the sheet holds."""
        self._allowance -= steps
        if self._allowance < 0:
            raise InputError(
                f"{self.sheet} is too tangled to tell its tables apart; "
                "name a range, as in FILE:SHEET!B4:J12"
            )

    def kind(self, row: int, column: int) -> str:
        if row < 0 or column < 0 or row >= len(self.shapes):
            return EMPTY
        return self.shapes[row][column : column + 1] or EMPTY

    def header_rows(self) -> Iterator[int]:
        """The rows that could head a table: not those deep within a run of like rows."""
        shapes = self.shapes
        for r, shape in enumerate(shapes):
            if shape and not (r > 2 and shape == shapes[r - 1] == shapes[r - 2] == shapes[r - 3]):
                yield r

    def below(self, row: int, left: int, right: int) -> Iterator[tuple[int, bool]]:
        """The later rows with a cell in these columns, and whether an empty row comes before."""
        gap = False
        for r in range(row + 1, len(self.shapes)):
            self.spend(1)
            if self.shapes[r][left : right + 1].strip():
                yield r, gap
                gap = False
            else:
                gap = True

    def claim(self, top: int, left: int, bottom: int, right: int) -> None:
        shapes, left = self.shapes, max(left, 0)
        blank = EMPTY * (right + 1 - left)
        rest = Memo(lambda shape: (shape[:left] + blank + shape[right + 1 :]).rstrip())
        rows = slice(max(top, 0), bottom + 1)
        shapes[rows] = map(rest.__getitem__, shapes[rows])

    def titles(self, top: int, left: int, right: int) -> list[str]:
        """The few lines of text above a table, the nearest first."""
        found: list[str] = []
        for r in range(top - 1, max(top - 6, -1), -1):
            start = max(left - 1, 0)
            shape = self.shapes[r][start : right + 1]
            if shape != self.sheet.shapes[r][start : right + 1] and not shape.strip():
                if self.sheet.shapes[r][start : right + 1].strip():
                    break  # another table
                continue
            if shape.count(NUMBER) > 1 or shape.count(WORD) > 3:
                break
            texts = [
                label(self.sheet.cell(r, start + k)) for k, x in enumerate(shape) if x != EMPTY
            ]
            if texts and " ".join(texts).casefold().strip(":→↓ ") not in ("to", "from"):
                found.append(" ".join(texts))
        return found

    def sums_the_last_few(self, lines: Sequence[Sequence[tuple[int, int]]]) -> bool:
        """Whether the last line of cells is the sum of the line before, or of several."""
        left = [rough_value(self.sheet.cell(*at)) for at in lines[-1]]
        for line in reversed(lines[:-1]):
            self.spend(len(line))
            parts = (rough_value(self.sheet.cell(*at)) for at in line)
            left = [rest - part for rest, part in zip(left, parts, strict=True)]
            if all(abs(rest) < 1e-6 for rest in left):
                return True
        return False

    def last_row_sums(self, rows: Sequence[int], columns: Sequence[int]) -> bool:
        return self._sums_up([(r, c) for r in rows] for c in columns)

    def last_column_sums(self, rows: Sequence[int], columns: Sequence[int]) -> bool:
        return self._sums_up([(r, c) for c in columns] for r in rows)

    def _sums_up(self, lines: Iterable[Sequence[tuple[int, int]]]) -> bool:
        """Whether in each line of cells the last is the sum of the others, beyond coincidence."""
        telling = 0
        for line in lines:
            self.spend(len(line))
            *parts, last = (rough_value(self.sheet.cell(r, c)) for r, c in line)
            if abs(sum(parts) - last) > 1e-6 * abs(last):
                return False
            telling += sum(map(bool, parts)) > 1
        return telling > 1
