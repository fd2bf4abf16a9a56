"""Finds a plan in sheets of cells.

A plan is a list with the columns Period, Department and Location, or a grid with periods along
one edge and departments or locations along the other.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import label
from dflpb._check.accounts import account_for_plan
from dflpb._check.locations.draft import NOWHERE, Draft, draft_from_layouts
from dflpb._check.names import quoted
from dflpb._check.opening import word
from dflpb._io.cells.sheet import Sheet
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import PLAN
from dflpb._model.problem import Problem

HEADER_ROWS = 100  # a header is looked for among this many rows that are not empty

_EMPTY = ("", "-", "–", "—", "empty", "(empty)")

Row = dict[int, Any]  # a row's filled cells by column
Place = Callable[[int, int], str]


@dataclass
class Attempt:
    """One way to understand a sheet."""

    sheet: Sheet
    draft: Draft
    headed: bool  # whether a header's word says that this way is meant
    error: str | None = None
    ignored: list[str] = field(default_factory=list)
    # What it takes from the sheet, which may be turned: the header, the rows and their roles.
    turned: bool = False
    top: int = 0
    rows: list[int] = field(default_factory=list)
    roles: dict[int, str] = field(default_factory=dict)

    @property
    def is_whole(self) -> bool:
        return not self.error and not self.draft.faults and NOWHERE not in self.draft.plan

    @property
    def merit(self) -> tuple[bool, bool, int]:
        placed = int((self.draft.plan != NOWHERE).sum())
        return 2 * placed > self.draft.plan.size, self.headed, placed - len(self.draft.faults)


def draft_from_sheets(
    problem: Problem, sheets: Sequence[Sheet], written: Callable[[str], str]
) -> Draft:
    attempts = [
        attempt
        for sheet in sheets
        for attempt in _attempts(sheet, Draft(problem, written))
        if attempt.headed or (attempt.draft.plan != NOWHERE).any()
    ]
    if not attempts and (indices := _bare_indices(sheets)):
        return draft_from_layouts(problem, indices)
    if not attempts:
        raise InputError(
            "found no plan: it needs the columns Period, Department and Location, or a column "
            f"Department beside a column for each period, such as {quoted(problem.periods[0])}"
        )
    best = max(attempts, key=lambda attempt: attempt.merit)
    if best.error:
        raise InputError(best.error)
    for other in attempts:
        _refuse_rival(best, other)
    for place in best.ignored:
        best.sheet.reading.warn(f"{place} is no period of the problem; left out")
    account_for_plan([_as_table(best)], problem.departments)
    return best.draft


def _as_table(attempt: Attempt) -> Records:
    sheet = attempt.sheet.transposed() if attempt.turned else attempt.sheet
    columns = [c for c, cell in enumerate(sheet.rows[attempt.top]) if cell is not None]
    table = Records(sheet, attempt.top, sorted({*columns, *attempt.roles}), {}, attempt.rows)
    for column, role in attempt.roles.items():
        table.use(role, column)
    return table


def _bare_indices(sheets: Sequence[Sheet]) -> list[list[int]] | None:
    """A saved `Result.plan`. Only a 0 in it shows that locations are not counted from 1."""
    rows = [[label(cell) for cell in row if cell is not None] for s in sheets for row in s.rows]
    cells = [cell for row in rows for cell in row]
    if "0" not in cells or not all(cell.isdecimal() and len(cell) < 9 for cell in cells):
        return None
    return [list(map(int, row)) for row in rows if row]


def _refuse_rival(best: Attempt, other: Attempt) -> None:
    if other.error or np.array_equal(other.draft.plan, best.draft.plan):
        return
    if other.sheet is not best.sheet and other.merit[0]:
        raise InputError(
            f"the sheets {quoted(best.sheet.name)} and {quoted(other.sheet.name)} both hold a "
            "plan; name the one to use Layouts"
        )
    if other.merit == best.merit and best.merit[0]:
        raise InputError(
            "the table can be read in two ways; head its column of names Department or Location"
        )


def _attempts(sheet: Sheet, blank: Draft) -> list[Attempt]:
    rows: dict[int, Row] = {}
    columns: dict[int, Row] = {}
    for r, cells in enumerate(sheet.rows):
        for c, cell in enumerate(cells):
            if label(cell).strip():
                rows.setdefault(r, {})[c] = columns.setdefault(c, {})[r] = cell
    views: list[tuple[dict[int, Row], Place]] = [
        (rows, sheet.place),
        (dict(sorted(columns.items())), lambda c, r: sheet.place(r, c)),
    ]
    tried = (_read_list(sheet, *view, blank.fresh(), view[0] is not rows) for view in views)
    lists = list(itertools.islice(filter(None, tried), 1))
    if lists and lists[0].is_whole:
        return lists
    grids = [
        grid
        for lines, place in views
        for grid in _read_grids(sheet, lines, place, blank, upright=lines is rows)
    ]
    return lists + [grid for grid in grids if grid.is_whole or not lists]


def _read_list(
    sheet: Sheet, rows: dict[int, Row], place: Place, draft: Draft, turned: bool
) -> Attempt | None:
    for top in itertools.islice(rows, HEADER_ROWS):
        headings = {c: PLAN.role_of(cell, whole=True) for c, cell in rows[top].items()}
        column = _columns(headings, rows, top, draft)
        if not column.keys() >= set(PLAN.required):
            continue
        if "period" in column or draft.problem.n_periods == 1:
            break
        if _grid_header({top: rows[top]}, draft) is not None:
            return None
    else:
        return None
    t = None if "period" in column else 0
    attempt = Attempt(sheet, draft, headed=True, turned=turned, top=top)
    attempt.roles = {c: role for role, c in column.items()}
    for r, row in rows.items():
        who, where = row.get(column["department"]), row.get(column["location"])
        if r <= top:
            continue
        is_header = _repeats(draft, row, rows[top])
        is_known = draft.departments.find(who) is not None
        is_placed = draft.locations.find(where) is not None
        attempt.rows += [r] * (is_header or is_placed or is_known)
        if is_header or not (is_known or (is_placed and word(who) not in _EMPTY)):
            continue  # a note, a total or an empty location
        when = row.get(column.get("period", -1))
        if when is not None:  # a blank continues the period above
            t = draft.find_period(when)
        if t is None:
            hint = draft.hint(when, draft.problem.periods)
            message = f"{place(r, column['period'])}: {quoted(when)} is no period{hint}"
            return Attempt(sheet, draft, headed=True, error=message)
        if (i := draft.department(t, who, place(r, column["department"]))) is not None:
            draft.place_by_name(t, i, where, place(r, column["location"]))
    return attempt


def _columns(
    headings: dict[int, str | None], rows: dict[int, Row], top: int, draft: Draft
) -> dict[str, int]:
    """Each role's column. Of several, the one with the most names, then the plainest heading."""
    finders = {"department": draft.departments.find, "location": draft.locations.find}
    ranks = []
    for c, role in headings.items():
        if role is not None:
            find, plain = finders.get(role, draft.find_period), word(rows[top][c]) == role
            below = itertools.islice((row for r, row in rows.items() if r > top), HEADER_ROWS)
            names = sum(find(row.get(c)) is not None for row in below)
            if names or plain or role != "period" or draft.problem.n_periods > 1:  # not a "Date"
                ranks.append((names, plain, -c, role))
    return {role: -c for _, _, c, role in sorted(ranks)}


def _headings(row: Row, draft: Draft) -> dict[int, str | None]:
    """What each column's word means. The only column of a period called Site means no location."""
    periods = {c: draft.find_period(cell) for c, cell in row.items()}
    columns = Counter(periods.values())
    return {
        c: PLAN.role_of(row[c], whole=True)
        for c, t in periods.items()
        if t is None or columns[t] > 1
    }


def _grid_header(rows: dict[int, Row], draft: Draft) -> int | None:
    """The first row with periods after a header's word, or else the row with the most periods."""
    best, most = None, 0
    for r in itertools.islice(rows, HEADER_ROWS):
        first, *others = rows[r]
        found = len({draft.find_period(cell) for cell in rows[r].values()} - {None})
        if found and others and _headings(rows[r], draft).get(first) in ("department", "location"):
            return r
        if found > most:
            best, most = r, found
    return best


def _read_grids(
    sheet: Sheet, rows: dict[int, Row], place: Place, blank: Draft, *, upright: bool
) -> Iterator[Attempt]:
    top = _grid_header(rows, blank)
    if top is None:
        return
    header = rows[top]
    body = {r: row for r, row in rows.items() if r > top and not _repeats(blank, row, header)}
    named = _columns(_headings(header, blank), rows, top, blank)
    for kind, index in (("department", blank.departments), ("location", blank.locations)):
        if kind in named:
            edge = named[kind]
        else:
            first = min(c for c, cell in header.items() if blank.find_period(cell) is not None)
            cells = (entry for row in body.values() for entry in row.items())
            hits = [c for c, cell in cells if c < first and index.find(cell) is not None]
            if not hits:
                continue
            edge = int(np.bincount(hits).argmax())
        # A corner that says Department may speak of either edge; the upright way is the usual one.
        attempt = Attempt(sheet, blank.fresh(), headed=kind in named and (upright or edge > 0))
        titles = {c: cell for c, cell in header.items() if c != edge}
        periods = _period_columns(attempt, titles, body, top, place)
        attempt.turned, attempt.top = not upright, top
        attempt.roles = {edge: kind} | dict.fromkeys(periods.values(), "period")
        for r, row in body.items():
            if any(_is_name(blank, row[c]) for c in attempt.roles if c in row):  # else a note
                attempt.rows.append(r)
                _read_row(attempt.draft, kind, row, edge, periods, partial(place, r))
        yield attempt


def _period_columns(
    attempt: Attempt, header: Row, body: dict[int, Row], top: int, place: Place
) -> dict[int, int]:
    draft = attempt.draft
    columns: dict[int, int] = {}
    for c, cell in header.items():
        t = draft.find_period(cell)
        if t is None:
            cells = [row[c] for row in body.values() if c in row]
            names = sum(_is_name(draft, one) for one in cells)
            if columns and 2 * names > len(body):
                attempt.ignored.append(f"{place(top, c)}: {quoted(cell)}")
        elif t in columns:
            attempt.error = (
                f"{place(top, c)}: period {quoted(draft.problem.periods[t])} comes twice"
            )
        else:
            columns[t] = c
    for t, period in enumerate(draft.problem.periods):
        if t not in columns and attempt.error is None:
            start = place(top, min(header, default=0))
            attempt.error = f"{start}: period {quoted(period)} is missing from the header"
    return columns


def _repeats(draft: Draft, row: Row, header: Row) -> bool:
    return row == header and not all(_is_name(draft, cell) for cell in row.values())


def _is_name(draft: Draft, cell: object) -> bool:
    return draft.departments.find(cell) is not None or draft.locations.find(cell) is not None


def _read_row(
    draft: Draft,
    kind: str,
    row: Row,
    edge: int,
    periods: dict[int, int],
    place: Callable[[int], str],
) -> None:
    name = row.get(edge)
    if kind == "department":
        if (i := draft.department(None, name, place(edge))) is not None:
            for t, c in periods.items():
                draft.place_by_name(t, i, row.get(c), place(c))
    elif (j := draft.locations.find(name)) is None:
        hint = draft.hint(name, draft.problem.locations)
        draft.fault(None, f"{quoted(name)} is no location{hint}", place(edge))
    else:
        for t, c in periods.items():
            who = row.get(c)
            if draft.departments.find(who) is None and word(who) in _EMPTY:
                continue
            if (i := draft.department(t, who, place(c))) is not None:
                draft.place(t, i, j, place(c))
