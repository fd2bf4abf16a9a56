"""The filled cells of a sheet that no table has used, gathered into patches."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import compress, islice

from dflpb._io.cells.sheet import Memo, Sheet, Span
from dflpb._io.cells.values import EMPTY, NUMBER, WORD
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.records import Records
from dflpb._io.tables.unclaimed import RUN, Unclaimed
from dflpb._io.tables.vocabulary import is_total

_MOST_RUNS = 5_000  # that are told apart on one sheet; the rest join the last patch


def upright(span: Span, sheet: Sheet) -> Span:
    """A span of a sheet that may be turned, as the file has it."""
    top, left, bottom, right = span
    return (left, top, right, bottom) if sheet.turned else span


def overlaps(a: Span, b: Span) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


@dataclass(eq=False)
class Patch:
    """Cells that hang together: for each row, its runs as the first column and the kinds."""

    runs: dict[int, list[tuple[int, str]]] = field(default_factory=dict)

    @property
    def rows(self) -> list[int]:
        return list(self.runs)

    @property
    def span(self) -> Span:
        every = [run for runs in self.runs.values() for run in runs]
        right = max(start + len(kinds) for start, kinds in every) - 1
        return min(self.runs), min(start for start, _ in every), max(self.runs), right

    def cells(self, kind: str, most: int) -> list[tuple[int, int]]:
        found = (
            (r, start + k)
            for r, runs in self.runs.items()
            for start, kinds in runs
            for k, one in enumerate(kinds)
            if one == kind
        )
        return list(islice(found, most))

    def count(self, row: int) -> int:
        return sum(len(kinds) for _, kinds in self.runs[row])

    def has(self, row: int, column: int) -> bool:
        return any(0 <= column - start < len(kinds) for start, kinds in self.runs[row])

    def touches(self, span: Span) -> bool:
        top, left, bottom, right = span
        return any(
            start <= right + 1 and start + len(kinds) >= left
            for r, runs in self.runs.items()
            if top - 1 <= r <= bottom + 1
            for start, kinds in runs
        )


class Leftovers(Unclaimed):
    """The cells that are left once the tables have been read."""

    def _filled_rows(self) -> list[int]:
        return list(compress(range(len(self.shapes)), self.shapes))

    def extent(self) -> Span | None:
        return self._extent(self._filled_rows(), 0, None)

    def _extent(self, rows: Iterable[int], left: int, end: int | None) -> Span | None:
        cut = Memo(lambda shape: shape[left:end].rstrip())
        filled = [r for r in rows if r < len(self.shapes) and cut[self.shapes[r]]]
        if not filled:
            return None
        shapes = {cut[self.shapes[r]] for r in filled}
        first = min(len(shape) - len(shape.lstrip()) for shape in shapes)
        return min(filled), left + first, max(filled), left + max(map(len, shapes)) - 1

    def _blank(self, rows: Collection[int], columns: Collection[int], turned: bool = False) -> None:
        if turned:
            rows, columns = columns, rows
        gone, shapes, count = set(columns), self.shapes, len(self.shapes)
        first, last = min(gone, default=1), max(gone, default=0)

        def rest(shape: str) -> str:
            if last - first + 1 == len(gone):
                return (shape[:first] + EMPTY * len(gone) + shape[last + 1 :]).rstrip()
            return "".join(EMPTY if c in gone else x for c, x in enumerate(shape)).rstrip()

        left = Memo(rest)
        for r in rows:
            if r < count:
                shapes[r] = left[shapes[r]]

    def take(self, table: Chart | Records) -> None:
        """Takes out what was read from a table, with its labels."""
        if isinstance(table, Records):
            header = [] if table.top is None else [table.top]
            self._blank(table.rows, table.used, table.sheet.turned)
            self._blank(header, [c - table.shift for c in table.used], table.sheet.turned)
            return
        side = [] if table.label_column is None else [table.label_column]
        self._blank(table.rows, side + table.columns)
        if table.label_row is not None:
            self._blank([table.label_row], side + [c - table.shift for c in table.columns])

    def take_span(self, span: Span) -> Span | None:
        """Takes out what is left in a span, and gives its extent."""
        top, left, bottom, right = span
        found = self._extent(range(top, bottom + 1), left, right + 1)
        self.claim(*span)
        return found

    def take_column(self, table: Records, column: int) -> tuple[Span | None, set[str]]:
        """Takes out a list's column. Gives its extent, unless it is empty, and its kinds."""
        turned, header = table.sheet.turned, [] if table.top is None else [table.top]
        if turned:
            kinds = {self.kind(column, r) for r in table.rows}
        else:
            shapes = {self.shapes[r] for r in table.rows if r < len(self.shapes)}
            kinds = {shape[column : column + 1] for shape in shapes}
        kinds -= {"", EMPTY}
        self._blank(header + table.rows if kinds else header, [column], turned)
        top, _, bottom, _ = table.span
        return upright((top, column, bottom, column), table.sheet) if kinds else None, kinds

    def take_totals(self) -> Iterator[Span]:
        """The rows of numbers after a word such as Total."""
        for r in islice((r for r in self._filled_rows() if NUMBER in self.shapes[r]), _MOST_RUNS):
            shape = self.shapes[r]
            start = shape.find(WORD)
            if start >= 0 and is_total(self.sheet.cell(r, start)):
                end = shape.find(WORD, start + 1)
                if span := self.take_span((r, start, r, (len(shape) if end < 0 else end) - 1)):
                    yield span

    def patches(self) -> list[Patch]:
        """A run of cells joins one that it lies under, or that one empty cell parts it from."""
        found: list[Patch] = []
        above: list[tuple[int, int, Patch]] = []
        runs, last = 0, -2
        for r in self._filled_rows():
            here: list[tuple[int, int, Patch]] = []
            for run in RUN.finditer(self.shapes[r]):
                start, end = run.span()
                runs += 1
                if runs > _MOST_RUNS:
                    near = found[-1:]
                else:
                    near = [p for a, b, p in above if last == r - 1 and a < end and start < b]
                    near += [p for _, b, p in here[-1:] if b == start - 1]
                if not near:
                    found += (near := [Patch()])
                near[0].runs.setdefault(r, []).append((start, run[0]))
                here.append((start, end, near[0]))
            above, last = here, r
        return found
