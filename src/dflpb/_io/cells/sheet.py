"""A grid of cells from any format, and the numbers in it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np

from dflpb._base import limits
from dflpb._base.errors import InputError
from dflpb._base.names import listed
from dflpb._base.types import Numbers
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.values import DASH, Cell, Fault, Written, address, kind, parse_number

Span = tuple[int, int, int, int]  # top, left, bottom, right; the last two are included
Locate = Callable[[int], tuple[int, int]]  # the row and column of the k-th of some cells

FAR_OUT = 50  # a value this many times the next smaller one is reported


class Memo(dict[Any, Any]):
    """A function's results by argument. Tables repeat themselves, and a lookup is cheap."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function

    def __missing__(self, argument: Any) -> Any:
        result = self.function(argument)
        if len(self) < 2**16:
            self[argument] = result
        return result


@dataclass(eq=False)
class Sheet:
    """`rows` are ragged, and start at A1. Text is tidied, and an empty cell is None."""

    file: str
    name: str | None
    rows: list[list[Cell]]
    reading: Reading
    merged: list[Span] = field(default_factory=list)
    hidden: bool = False
    separator: str | None = None  # of a text file
    cut_row: int | None = None  # a text file's last row, if it seems to have lost its end
    turned: bool = False
    is_part: bool = False  # whether it is a range of the file's sheet
    remarks: list[tuple[int, int]] = field(default_factory=list)  # cut from the ends of lines
    unsure: list[tuple[int, int]] = field(default_factory=list)  # zeros that may be placeholders
    fault: str | None = None  # why its cells could not be read
    # The charts and lists that were read from it, or from a part of it. See `tables.ledger`.
    tables: list[Any] = field(default_factory=list)

    def __str__(self) -> str:
        return self.file if self.name is None else f"{self.file}, sheet {self.name!r}"

    def address(self, row: int, column: int) -> str:
        return address(column, row) if self.turned else address(row, column)

    def place(self, row: int, column: int) -> str:
        return f"{self}, cell {self.address(row, column)}"

    def selector(self, cells: str) -> str:
        """How to name a range of it on the command line."""
        return (
            f'"{self.file}:{cells}"' if self.name is None else f'"{self.file}:{self.name}!{cells}"'
        )

    def range(self, top: int, left: int, bottom: int, right: int) -> str:
        first, last = self.address(top, left), self.address(bottom, right)
        return first if first == last else f"{first}:{last}"

    def transposed(self) -> Sheet:
        """For a list that runs across. Messages still name the cells as the file has them."""
        width = max(map(len, self.rows), default=0)
        limits.check_limit(f"cells in {self}", width * len(self.rows), limits.MAX_CELLS)
        rows = [list(column) for column in zip_longest(*self.rows)]
        return replace(self, rows=rows, merged=[], cut_row=None, separator=None, turned=True)

    def cell(self, row: int, column: int) -> Cell:
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column]
        return None

    @cached_property
    def shapes(self) -> list[str]:
        """Each row as the kinds of its cells."""
        kinds = Memo(kind).__getitem__
        return ["".join(map(kinds, row)).rstrip() for row in self.rows]

    def check_known(self, row: int, column: int) -> None:
        cell = self.cell(row, column)
        if isinstance(cell, Fault):
            raise InputError(f"{self.place(row, column)} holds {cell}")

    def check_whole(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        """Refuses a table whose last line was cut short."""
        if rows and rows[-1] == self.cut_row and len(self.rows[-1]) <= max(columns):
            raise InputError(f"{self}: the file is cut off in line {rows[-1] + 1}")

    def numbers(self, cells: Sequence[Cell], locate: Locate) -> Numbers:
        """The cells of one table as int64 or float64. A blank or a dash is zero."""

        def place(cell: Cell) -> str:
            return self.place(*locate(cells.index(cell)))

        values: dict[Cell, float] = {}
        marked: dict[Cell, Written] = {}
        units: dict[str, Cell] = {}
        for cell in dict.fromkeys(cells):
            if isinstance(cell, str):
                written = parse_number(cell)
                if isinstance(cell, Fault):
                    raise InputError(f"{place(cell)} holds {cell}")
                if written is None and kind(cell) != DASH:
                    raise InputError(f"{place(cell)} holds {cell!r:.60}, which is not a number")
                written = written or Written(0, 0)
                if written.unit:
                    units.setdefault(written.unit.removesuffix("s") or "s", cell)
                if written.point is not None and written.point == written.comma:
                    values[cell] = written.point
                else:
                    marked[cell] = written
            elif cell is None or math.isfinite(cell):
                values[cell] = cell or 0
            else:
                raise InputError(f"{place(cell)} holds {cell}, which is not a finite number")
        if "%" in units:
            raise InputError(f"{place(units['%'])} holds a percentage, where an amount is needed")
        if len(units) > 1:
            a, b, *_ = units.values()
            raise InputError(f"{place(b)} holds {b!r}, but {place(a)} holds {a!r}; use one unit")
        if marked:
            values |= self._with_decimal_mark(marked, values, place)
        whole = all(isinstance(value, int) and abs(value) < 2**63 for value in values.values())
        dtype = np.int64 if whole else np.float64
        return np.fromiter(map(values.__getitem__, cells), dtype, len(cells))

    def _with_decimal_mark(
        self, marked: dict[Cell, Written], plain: dict[Cell, float], place: Callable[[Cell], str]
    ) -> dict[Cell, float]:
        """Values for the texts that have a point or a comma in them."""
        points = [cell for cell, written in marked.items() if written.comma is None]
        commas = [cell for cell, written in marked.items() if written.point is None]
        mark = self.reading.decimal
        if mark is not None:
            for cell in commas if mark == "." else points:
                raise InputError(f"{place(cell)} holds {cell!r}, which goes against --decimal")
        elif bool(points) != bool(commas):
            mark = "." if points else ","
        else:
            doubtful = [cell for cell, written in marked.items() if None not in written]
            if doubtful:
                mark = self._likely_mark(doubtful, plain, place, mixed=bool(points))
            if points:
                self.reading.warn(
                    f"{place(commas[0])} has a decimal comma, but {place(points[0])} a point"
                )
        if mark == ",":
            self.reading.note(f"{self}: the decimal mark is a comma")
        side = int(mark == ",")
        return {
            cell: written[1 - side] if written[side] is None else written[side]  # type: ignore[misc]
            for cell, written in marked.items()
        }

    def _likely_mark(
        self,
        doubtful: list[Cell],
        plain: dict[Cell, float],
        place: Callable[[Cell], str],
        mixed: bool,
    ) -> str:
        """The decimal mark of a table in which only texts such as 1,234 could tell it."""
        first = str(doubtful[0])
        used, other = ",." if "," in first else ".,"
        alike = not mixed and all(used in str(cell) for cell in doubtful)
        if alike and used == "." and self.separator in (",", " "):
            return "."
        # With three fixed decimals 5 would be 5,000, and with free ones 1,200 would be 1,2.
        padded = any(str(cell).endswith("0") for cell in doubtful)
        small = any(plain.values()) and all(abs(value) < 1000 for value in plain.values())
        if alike and (self.separator == "," or (padded and small)):
            self.reading.warn(
                f"{place(first)}: {first!r} and its like were read as thousands; if they are "
                f"decimals, pass --decimal {'comma' if used == ',' else 'point'}"
            )
            return other
        raise InputError(
            f"{place(first)} holds {first!r}, where {used!r} may mark decimals or thousands; "
            "name the decimal mark with --decimal comma or --decimal point"
        )

    def warn_far_out(self, values: Numbers, locate: Locate) -> None:
        """Reports the largest values, if a wide gap parts them from the greater number."""
        size = np.abs(values.ravel(), dtype=np.float64)
        ordered = np.sort(size[size > 0])
        upper = ordered[(len(ordered) - 1) // 2 :]
        gaps = np.flatnonzero(upper[1:] / FAR_OUT >= upper[:-1])
        if len(ordered) < 5 or not len(gaps):
            return
        usual = upper[gaps[0]]
        far = np.flatnonzero(size > usual).tolist()
        cells = [f"{self.address(*locate(k))} ({values.flat[k]:.10g})" for k in far[:20]]
        cells += [""] * (len(far) - len(cells))
        self.reading.warn(
            f"{self}: far out of line with the other values, which reach {usual:.10g}: "
            f"{listed(cells, 20, quoted=False)}; is a decimal mark lost?"
        )
