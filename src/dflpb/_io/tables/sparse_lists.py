"""Finds lists in which any cell may be blank, so that only the next header ends one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label
from dflpb._base.validation import suggestion
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.values import DASH, EMPTY, NUMBER, WORD, Cell, kind
from dflpb._io.tables.lists import are_units
from dflpb._io.tables.records import Records, Schema
from dflpb._io.tables.vocabulary import is_total, words


def find_sparse_records(
    sheet: Sheet, schema: Schema, names: Mapping[str, Matcher]
) -> list[Records]:
    """`names` has the departments and the periods. A row that starts with a name is no total."""
    tables: list[Records] = []
    for r, row in enumerate(sheet.rows):
        if _is_header(sheet, r, schema, tables[-1] if tables else None):
            tables.append(Records(sheet, r, [c for c, x in enumerate(row) if x is not None], {}))
        elif tables:
            tables[-1].rows.append(r)
    for table in tables:
        _name_columns(table, schema, names)
        sheet.check_whole(table.rows, list(table.roles.values()))
        table.rows = list(_record_rows(table, names["department"]))
    return tables


def _is_header(sheet: Sheet, r: int, schema: Schema, above: Records | None) -> bool:
    row = sheet.rows[r]
    roles = set() if NUMBER in sheet.shapes[r] else set(map(schema.role_of, row))
    if not all(roles.intersection(choices.split()) for choices in schema.required):
        return False
    if above is None or any(schema.role_of(cell, whole=True) for cell in row):
        return True
    # "Base case" with the note "demand as planned" is a record of the list above.
    used = [c for c in above.columns if schema.role_of(above.heading(c)) not in (None, "note")]
    return sum(sheet.cell(r, c) is not None for c in used) != 1


def _name_columns(table: Records, schema: Schema, names: Mapping[str, Matcher]) -> None:
    assert table.top is not None
    roles = {c: schema.role_of(table.heading(c)) for c in table.columns}
    plain = {c: role for c in roles if (role := schema.plain_role_of(table.heading(c)))}
    unused = []
    for c, role in roles.items():
        place, heading = table.sheet.place(table.top, c), table.heading(c)
        if (
            role is None
            or role in schema.foreign
            or _only_describes(table, c, roles)
            or (c not in plain and not _plays(table, c, role, plain, roles, names))
        ):
            unused.append((place, heading))
        elif role != "note" and table.roles.setdefault(role, c) != c:
            raise InputError(
                f"{place}: {heading!r:.60} and {table.heading(table.roles[role])!r:.60} both head "
                f"a column of {role!r}; keep one, and put a second table below or on its own sheet"
            )
    absent = schema.roles.keys() - {*table.roles, *schema.foreign, "note"}
    for place, heading in unused:
        if (hint := suggestion(words(heading), absent)) and schema.role_of(heading) is None:
            raise InputError(f"{place}: no column is called {heading!r:.60}{hint}")


def _plays(
    table: Records,
    column: int,
    role: str,
    plain: dict[int, str],
    roles: dict[int, str | None],
    names: Mapping[str, Matcher],
) -> bool:
    """A looser word, such as Date or Pallets, gives a role only if the cells bear it out."""
    if role in plain.values():
        return False
    cell = table.sheet.cell
    rows = [r for r in table.rows if kind(cell(r, column)) not in (EMPTY, DASH)]
    rows = [r for r in rows if not are_units([label(cell(r, column))])]
    rows = [r for r in rows if not is_total(cell(r, table.columns[0]))]
    if role != "flow":
        known = names["period" if role == "period" else "department"]
        cells = [cell(r, column) for r in rows]
        return not rows or any(known.find(x) is not None or key(x) in ("all", "*") for x in cells)
    factors = [c for c in roles if roles[c] == "factor"]
    has_ends = {"from", "to"} <= set(roles.values())
    return (has_ends or not factors) and not any(
        kind(cell(r, c)) == NUMBER for r in rows for c in factors
    )


def _only_describes(table: Records, column: int, roles: dict[int, str | None]) -> bool:
    """Such as "Date" beside "Period", or "Units" with text in it beside the amounts."""
    role = roles[column]
    others = [words(table.heading(c)) for c in roles if c != column and roles[c] == role != "note"]
    if role in others and role not in words(table.heading(column)).split():
        return True
    has_amounts = bool(others) or "from" not in roles.values()
    return role == "flow" and has_amounts and table.holds_text(column)


def _record_rows(table: Records, names: Matcher) -> Iterator[int]:
    sheet, width = table.sheet, len(table.sheet.rows[table.top or 0])
    for r, cells in zip(table.rows, table.by_role(), strict=True):
        filled = [cell for cell in sheet.rows[r] if cell is not None]
        if not cells or (filled and _is_remark(filled, names)):
            continue
        if len(filled) == len(cells) == 1 and kind(filled[0]) == WORD:
            if r == table.rows[-1] < len(sheet.rows) - 1:  # the next table's title
                continue
            if not any(sheet.rows[r - 1]):
                sheet.reading.warn(f"{sheet}, row {r + 1}: {filled[0]!r:.60} is taken as a note")
                continue
        if sheet.separator and any(sheet.rows[r][width:]):  # such as 1,5 without quotes
            raise InputError(f"{sheet}, row {r + 1} has more cells than the header")
        yield r


def _is_remark(filled: Sequence[Cell], names: Matcher) -> bool:
    """A comment, a row of units or one of totals. "Average" may well be a scenario."""
    first, *others = filled
    if label(first).startswith(("#", "```")) and NUMBER not in map(kind, others):
        return True
    if are_units(label(cell) for cell in filled if kind(cell) != DASH):
        return NUMBER not in map(kind, filled)
    is_name = names.find(first) is not None or words(first) in ("average", "mean")
    return is_total(first) and not is_name and WORD not in map(kind, others)
