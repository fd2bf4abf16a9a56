"""Finds lists on a sheet: where each header is, and where its rows end."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, takewhile
from operator import itemgetter

from dflpb._base.names import key, label
from dflpb._io.cells.sheet import Memo, Sheet
from dflpb._io.cells.values import DASH, EMPTY, NUMBER, WORD, Cell, address
from dflpb._io.tables.records import Records, Schema
from dflpb._io.tables.unclaimed import RUN, Unclaimed
from dflpb._io.tables.vocabulary import is_total, mentions_total, names_a_period


def find_records(sheets: Iterable[Sheet], schema: Schema) -> list[Records]:
    return [
        table
        for free in map(Unclaimed, sheets)
        for top in free.header_rows()
        for table in records_at(free, top, schema)
    ]


def records_at(free: Unclaimed, top: int, schema: Schema) -> list[Records]:
    """The lists whose header is in this row. Their cells are claimed."""
    shape, row = free.shapes[top], free.sheet.rows[top]
    if WORD not in shape:
        return []
    texts = (found.start() for found in re.finditer(WORD, shape))
    known = [c for c in texts if schema.heads_a_column(row[c]) or free.sheet.reading.columns]
    if not known:
        return []
    runs = [list(range(*run.span())) for run in RUN.finditer(shape)]
    tried = (_header(free, top, run, schema) for run in runs if set(run) & set(known))
    tables = [table for table in tried if table is not None]
    # An empty column parts two lists. Within one list, it has no other list beyond it.
    if len(runs) > 1 and len(tables) < 2:
        near = _near(runs, tables[0].columns[-1] if tables else known[0])
        whole = _header(free, top, near, schema)
        if whole and not (tables and _is_complete(tables[0], whole)):
            tables = [whole]
    return [section for table in tables for section in with_rows(free, table, schema, top)]


def _near(runs: list[list[int]], column: int) -> list[int]:
    """The columns that no more than one empty column parts from this one's."""
    groups = [runs[0]]
    for run in runs[1:]:
        if run[0] == groups[-1][-1] + 2:
            groups[-1] = groups[-1] + run
        else:
            groups.append(run)
    return next(group for group in groups if group[-1] >= column)


def _is_complete(part: Records, whole: Records) -> bool:
    """Whether a list has more than its names, and gains nothing but another list's columns."""
    gained = len(whole.columns) - len(part.columns)
    if len(part.columns) <= len(part.roles.keys() & {"from", "to"}) or len(part.columns) == 1:
        return False
    forms = {re.sub(r"\d+", "#", whole.heading(c)) for c in whole.columns if c not in part.columns}
    continued = forms <= {re.sub(r"\d+", "#", part.heading(c)) for c in part.columns}
    numbered = all("#" in form for form in forms)
    return not (continued and numbered) and (gained > 2 or whole.roles == part.roles)


def _header(free: Unclaimed, top: int, columns: list[int], schema: Schema) -> Records | None:
    free.spend(len(columns))
    under = next(free.below(top, max(columns[0] - 1, 0), columns[-1]), (top, False))[0]
    if free.kind(top, columns[0] - 1) == EMPTY != free.kind(under, columns[0] - 1):
        columns = [columns[0] - 1, *columns]
    if len(columns) < schema.least_columns:
        return None
    table = Records(free.sheet, top, columns, {})
    table.name_columns(schema, under)
    name = schema.required[0]
    if schema.unnamed_first and name not in table.roles and table.roles:
        taken = table.roles.values()
        if spare := [c for c in columns if c < max(taken) and c not in taken]:
            table.roles[name] = next((c for c in spare if free.kind(under, c) == WORD), spare[0])
    if not all(table.roles.keys() & choices.split() for choices in schema.required):
        return None
    table.titles = free.titles(top, columns[0], columns[-1])
    return table


def headless(free: Unclaimed, schema: Schema, forms: Mapping[str, Sequence[str]]) -> list[Records]:
    """A list whose header is absent or unknown. `forms` gives the roles for a row such as "wwn"."""
    shapes = free.shapes
    for top, shape in enumerate(shapes[:50]):
        run = RUN.search(shape)
        form = run and max((f for f in forms if run[0].startswith(f)), key=len, default=None)
        if run is None or not form or NUMBER in run[0][len(form) :]:  # a remark may follow
            continue
        end = run.start() + len(form)
        following = next(filter(None, shapes[top + 1 : top + 20]), shape)
        if following[:end] != shape[:end] or following[end : end + 1] == NUMBER:
            continue
        columns = list(range(run.start(), end))
        table = Records(free.sheet, None, columns, dict(zip(forms[form], columns, strict=True)))
        table.by_shape = True
        (table.remarks if WORD in form else table.doubts).append(
            f"{free.sheet}: with no header that is known, the columns from "
            f"{address(top, columns[0])} were read as {', '.join(table.roles)}"
        )
        return list(with_rows(free, table, schema, top - 1))
    return []


def with_rows(free: Unclaimed, table: Records, schema: Schema, top: int) -> Iterator[Records]:
    """Adds the rows below `top`. A line such as "Year 2" starts a section with that title."""
    sheet, shapes = free.sheet, free.shapes
    left, end = table.columns[0], table.columns[-1] + 1
    name = _name_column(table, schema)
    header = {} if table.top is None else {c: key(sheet.cell(top, c)) for c in table.columns}
    other = table.roles.get("to", name)
    suspect = Memo(
        lambda cell: mentions_total(cell) or (bool(cell) and key(cell) == header.get(name))
    )
    bottom, lone, title = top, list[int](), None
    below = free.below(top, left, end - 1)
    while found := next(below, None):
        r, gap = found
        shape, row = shapes[r], sheet.rows[r]
        first: Cell = row[name] if len(row) > name else None
        cells = shape[left:end]
        texts = [label(row[left + k]) for k, x in enumerate(cells) if x != EMPTY]
        if _repeats_header(sheet, r, header, bool(gap or lone) and len(texts) > 1):
            break
        if _is_a_total(free, table, r, name, other):
            table.passed.append(((r, left, r, end - 1), "totals"))
            table.remarks.append(f"{sheet}: the total in row {r + 1} was left out")
            bottom = r
            continue
        if set(cells) <= {EMPTY, DASH} or (not table.rows and _is_units(free, r, name, texts)):
            continue
        is_note = len(schema.required) > 1 or gap or first is None or texts[0].count(" ") > 3
        if len(texts) == 1 and is_note:
            if names_a_period(texts[0]) and "period" in schema.roles and cells[0] != EMPTY:
                title = texts[0]
                table.passed.append(((r, left, r, end - 1), "title"))
            else:
                lone.append(r)
            continue
        if (gap or lone) and table.rows and _starts_another(free, table, schema, r):
            break
        table.doubts += [_left_out(table, skipped) for skipped in lone[:1]]
        _note_gap(table, r, r - bottom > 2 and title is None and not lone)
        if title is not None:
            if table.rows:
                yield table
            before = table
            table = Records(sheet, table.top, table.columns, table.roles, [], [title], table.rivals)
            table.passed, table.by_shape = before.passed[-1:], before.by_shape
        _check_width(free, table, r)
        lone, title = [], None
        alike = _run_like(free, r, {name, left, other}, suspect)
        table.rows += range(r, r + alike + 1)
        bottom = r + alike
        below = free.below(bottom, left, end - 1)
    if lone[:1] == [bottom + 1]:
        _note_last_line(free, table, lone[0])
    if table.rows:
        free.claim(top + (table.top is None), left, bottom, end - 1)
        yield table


def _run_like(free: Unclaimed, r: int, columns: set[int], suspect: Memo) -> int:
    """How many of the next rows are shaped like this record, and so need no closer look."""
    shape, later = free.shapes[r], range(r + 1, min(r + 257, len(free.shapes)))
    count = len(list(takewhile(shape.__eq__, map(free.shapes.__getitem__, later))))
    for c in (c for c in columns if c < len(shape)):
        cells = map(itemgetter(c), map(free.sheet.rows.__getitem__, later[:count]))
        count = next(compress(range(count), map(suspect.__getitem__, cells)), count)
    free.spend(count)
    return count


def _name_column(table: Records, schema: Schema) -> int:
    return next(table.roles[role] for role in schema.required[0].split() if role in table.roles)


def _is_a_total(free: Unclaimed, table: Records, r: int, name: int, other: int) -> bool:
    """In a from-to list also "Saw Total", or any row that lacks an end and sums those before."""
    cells = [free.sheet.cell(r, c) for c in (table.columns[0], name, other)]
    if any(map(is_total, cells)) or name == other:
        return any(map(is_total, cells))
    whole = [cell for cell in cells[1:] if cell is not None and not mentions_total(cell)]
    if any(map(mentions_total, cells)) and not whole:
        return True
    is_all = "all" in map(key, cells[1:])
    if (cells[2] is not None and not is_all) or not table.rows:
        return False
    amounts = [c for c in table.columns if free.kind(r, c) == NUMBER and c not in (name, other)]
    lines = [[(x, c) for c in amounts[-1:]] for x in (*table.rows[-200:], r)]
    # An amount equal to the one before may be chance, and the blank a slip.
    is_repeat = free.sums_the_last_few(lines[-2:])
    return bool(amounts) and (is_all or not is_repeat) and free.sums_the_last_few(lines)


def _repeats_header(sheet: Sheet, r: int, header: dict[int, str], apart: bool) -> bool:
    """One heading is enough in a row that stands `apart` from the records."""
    repeats = sum(key(sheet.cell(r, c)) == heading for c, heading in header.items() if heading)
    return repeats >= (1 if apart else 2)


def _check_width(free: Unclaimed, table: Records, r: int) -> None:
    """In a text file, a number past the header is often the rest of one such as 1,5."""
    sheet, end = free.sheet, table.columns[-1] + 1
    if table.top is None or not sheet.separator or table.roles.keys() & {"route", "step"}:
        return
    if len(sheet.rows[r]) > len(sheet.rows[table.top]) and free.kind(r, end) == NUMBER:
        table.defect = f"{sheet.place(r, end)}: the row has more values than the header"


def _note_gap(table: Records, r: int, is_wide: bool) -> None:
    if is_wide and table.rows and not table.doubts:
        table.doubts.append(f"{table.sheet}: the list was read on past a gap, from row {r + 1}")


def _left_out(table: Records, r: int) -> str:
    table.passed.append(((r, table.columns[0], r, table.columns[-1]), "not used"))
    return f"{table.sheet}: row {r + 1} has one cell only, and was left out"


def _note_last_line(free: Unclaimed, table: Records, r: int) -> None:
    """A single cell right under the records is a note, or the start of one that was cut off."""
    sheet, shapes = free.sheet, free.shapes
    starts_alike = shapes[r].strip() == shapes[r - 1].strip()[:1]
    if r == sheet.cut_row and starts_alike and " " not in label(sheet.cell(r, table.columns[0])):
        table.defect = f"{sheet}: the file is cut off in line {r + 1}"
    table.doubts.append(_left_out(table, r))


def are_units(texts: Iterable[str]) -> bool:
    return all(text[0] + text[-1] in ("()", "[]") or not text.strip("-") for text in texts)


def _is_units(free: Unclaimed, r: int, name: int, texts: list[str]) -> bool:
    nameless = free.kind(r, name) in (EMPTY, DASH) and NUMBER not in free.shapes[r]
    return nameless or are_units(texts)


def _starts_another(free: Unclaimed, table: Records, schema: Schema, r: int) -> bool:
    """Whether a row after a gap belongs to something else: it has no place among the records."""
    sheet, recent = free.sheet, table.rows[-50:]
    if free.shapes[r] == free.shapes[recent[-1]] and NUMBER in free.shapes[r]:
        return False
    free.spend(len(table.columns))
    kinds = {c: {free.kind(x, c) for x in recent} for c in table.columns}
    name = _name_column(table, schema)
    if free.kind(r, name) == EMPTY and EMPTY not in kinds[name]:
        return True
    texts = [c for c in table.columns if free.kind(r, c) == WORD]
    intruding = [c for c in texts if NUMBER in kinds[c] and WORD not in kinds[c]]
    if intruding:  # a header, unless the other cells show it to be a record with a slip
        known = {key(sheet.cell(x, c)) for x in recent for c in table.columns if WORD in kinds[c]}
        familiar = any(key(sheet.cell(r, c)) in known for c in texts)
        return (
            len(intruding) > 1 or not familiar or schema.heads_a_column(sheet.cell(r, intruding[0]))
        )
    if any(free.kind(r + 1, c) == NUMBER and NUMBER not in kinds[c] for c in texts):
        return True
    misplaced = [c for c in table.columns if free.kind(r, c) == NUMBER and NUMBER not in kinds[c]]
    amounts = [c for c in table.columns if free.kind(r, c) == NUMBER and c not in misplaced]
    return any(WORD in kinds[c] for c in misplaced) and not amounts
