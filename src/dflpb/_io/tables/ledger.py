"""Accounts for every filled cell, once all tables are read.

A chart or a list enters itself in its sheet's `tables` when values are taken from it. What no entry
covers is passed over: as a title, a remark or a total, or with a note, a warning or a refusal.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, key, label
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet, Span
from dflpb._io.cells.values import EMPTY, NUMBER, WORD, column_letters, counts_up, rough_value
from dflpb._io.tables.chart import Chart
from dflpb._io.tables.leftovers import Leftovers, Patch, upright
from dflpb._io.tables.records import Records
from dflpb._io.tables.survey import Table, selector
from dflpb._io.tables.vocabulary import (
    NOTE,
    is_total,
    is_year,
    mentions_total,
    names_a_period,
    subject,
    words,
)

_MOST_WARNINGS = 10  # for one sheet
_MOST_TABLES = 100  # of one sheet, that leftover cells are compared with


@dataclass
class Account:
    """Each table's place, what it holds and its columns' roles; and what was passed over, where."""

    tables: list[dict[str, object]] = field(default_factory=list)
    passed_over: list[dict[str, str]] = field(default_factory=list)


def settle(reading: Reading, departments: Sequence[str] = (), *, strict: bool = False) -> Account:
    """With `strict`, a list's unused column gets a warning even if it holds only text."""
    account, names = Account(), Matcher(departments)
    sheets: dict[int, list[Sheet]] = {}
    for sheet in reading.sheets:  # the parts of one sheet share its `tables`
        parts = sheets.setdefault(id(sheet.tables), [])
        parts += [sheet] * (sheet not in parts)
    for parts in sheets.values():
        account.tables += map(_entry, _distinct(parts[0].tables))
        whole = [sheet for sheet in parts if not sheet.is_part]
        for sheet in whole[:1] or parts:
            _Audit(sheet, names, account, strict).run()
    for role in sorted(reading.columns.keys() - reading.columns_found):
        reading.warn(f"--column {role}={reading.columns[role]} fits the header of no table")
    return account


def _distinct(tables: Sequence[Table]) -> Iterator[Table]:
    """Without the rows of a list that were read once more for the same thing."""
    bottoms: dict[object, int] = {}
    for table in tables:
        top, left, bottom, _ = table.span
        if bottoms.get(start := (top, left, table.sheet.turned, table.holds), -1) < bottom:
            bottoms[start] = bottom
            yield table


def _entry(table: Table) -> dict[str, object]:
    roles = {}
    if isinstance(table, Chart):
        if table.label_column is not None:
            roles[column_letters(table.label_column)] = "names"
        first, last = (column_letters(table.columns[k]) for k in (0, -1))
        roles[f"{first}:{last}"] = table.holds
    else:
        # One list may be read twice, for different columns.
        lists = [t for t in table.sheet.tables[:_MOST_TABLES] if isinstance(t, Records)]
        alike = [t for t in lists if (t.top, t.sheet.turned) == (table.top, table.sheet.turned)]
        used = {c: role for other in (*alike, table) for c, role in other.used.items()}
        for c in sorted({*table.columns, *table.used}):
            line = f"row {c + 1}" if table.sheet.turned else column_letters(c)
            is_headed = table.top is not None and table.heading(c)
            heading = f" {table.heading(c)!r:.60}" if is_headed else ""
            roles[line + heading] = (used.get(c) or _why_unused(table, c)).replace("_", " ")
    return {"place": str(table), "holds": table.holds, "columns": roles}


def _why_unused(table: Records, column: int) -> str:
    if NOTE.search(words(table.heading(column))):
        return "remarks"
    is_empty = all(table.sheet.cell(r, column) is None for r in table.rows)
    return "empty" if is_empty else "not used"


class _Audit:
    """One sheet's cells against the tables that were read from it."""

    def __init__(self, sheet: Sheet, departments: Matcher, account: Account, strict: bool) -> None:
        self.sheet, self.departments = sheet, departments
        self.account, self.strict = account, strict
        self.tables: list[Table] = sheet.tables[:_MOST_TABLES]
        self.spans = [upright(table.span, table.sheet) for table in self.tables]
        self.warnings = 0

    def run(self) -> None:
        sheet, left = self.sheet, Leftovers(self.sheet)
        if not self.tables:
            if (span := left.extent()) is not None:
                self._pass(span, "not used")
                if any(NUMBER in shape for shape in left.shapes):
                    sheet.reading.note(f"{sheet} is not used")
            return
        for table in sheet.tables:
            left.take(table)
        self._check_placeholders(left)
        for table in sheet.tables:
            for span, what in table.passed:
                if (taken := left.take_span(upright(span, table.sheet))) is not None:
                    self._pass(taken, what)
        for table in sheet.tables:
            if isinstance(table, Records):
                self._unused_columns(table, left)
        for r, c in sheet.remarks:
            self._pass((r, c, r, c), "a remark after the value")
        for span in left.take_totals():
            self._pass(span, "totals")
        for patch in left.patches():
            self._judge(patch)

    def _pass(self, span: Span, what: str) -> str:
        place = f"{self.sheet}, {self.sheet.range(*span)}"
        self.account.passed_over.append({"place": place, "what": what})
        return place

    def _warn(self, text: str) -> None:
        self.warnings += 1
        more = f"{self.sheet}: more is not used, as dflpb inspect shows"
        self.sheet.reading.warn(text if self.warnings <= _MOST_WARNINGS else more)

    def _check_placeholders(self, left: Leftovers) -> None:
        sheet = self.sheet
        used = [
            at for at in sheet.unsure if sheet.cell(*at) is not None and left.kind(*at) == EMPTY
        ]
        if used:
            more = f" (so too {len(used) - 1} more)" if len(used) > 1 else ""
            self._warn(
                f"{sheet.place(*used[0])} is a formula stored as 0{more}, which may be a "
                "placeholder; recalculate the file in a spreadsheet and save it again"
            )

    def _unused_columns(self, table: Records, left: Leftovers) -> None:
        reading = self.sheet.reading
        for c in (c for c in table.columns if c not in table.used):
            span, kinds = left.take_column(table, c)
            heading = table.heading(c)
            if span is None:
                continue
            if is_total(heading):
                self._pass(span, "totals")
            elif NOTE.search(words(heading)):
                self._pass(span, "remarks")
            elif table.counts_rows(c) and c <= min(table.used) and not self.strict:
                self._pass(span, "row numbers")
            else:
                place = self._pass(span, f"the column {heading!r:.60}, not used")
                told = bool(heading) and key(heading) == key(reading.columns.get("unused"))
                warns = (NUMBER in kinds or self.strict) and not told
                (self._warn if warns else reading.note)(
                    f"{place}: the column {heading!r:.60} is not used"
                )

    def _judge(self, patch: Patch) -> None:
        sheet = self.sheet
        touched = next((k for k, span in enumerate(self.spans) if patch.touches(span)), None)
        texts = [label(sheet.cell(*at)) for at in patch.cells(WORD, 3)]
        about = f" ({texts[0]!r:.40})" if texts else ""
        for table in self.tables:
            if isinstance(table, Records) and table.holds in ("flows", "routes"):
                self._refuse_more_records(patch, table)
        if what := self._explained(patch, None if touched is None else self.tables[touched]):
            self._pass(patch.span, what + about)
            return
        place = self._pass(patch.span, f"numbers{about}, not used")
        if texts and key(texts[0]) == key(sheet.reading.columns.get("unused")):
            return
        if subject(*texts) == "cost per trip":
            self._warn(f"{place}{about} is not used; to use it, pass it as --cost-per-trip")
        elif touched is not None:
            beside = sheet.range(*self.spans[touched])
            self._warn(f"{place}{about} touches the table in {beside}, but is not used")
        elif (above := next((t for t in self.tables if self._follows(patch, t)), None)) is not None:
            self._warn(
                f"{place}{about} may be more of the list in {sheet.range(*above.span)}, but "
                "is not used"
            )
        elif self._names_pairs(patch):
            self._warn(f"{place}{about} has amounts for pairs of departments, but is not used")
        else:
            sheet.reading.note(f"{place}{about} is not used")

    def _explained(self, patch: Patch, touched: Table | None) -> str | None:
        """What some cells are, unless they hold amounts."""
        cell, bottom = self.sheet.cell, patch.span[2]
        numbers = patch.cells(NUMBER, 10**4)
        is_above = any(0 < span[0] - bottom <= 4 for span in self.spans)
        if not numbers:
            # "5 approx" may be a row's last value, and the reason why a chart seemed to end.
            slips = any(label(cell(*at))[:1].isdigit() for at in patch.cells(WORD, 100))
            if slips and isinstance(touched, Chart) and touched.label_row is None and not is_above:
                return None
            return "title" if is_above else "remark"
        in_line = len({r for r, _ in numbers}) == 1 or len({c for _, c in numbers}) == 1
        leads = any(bottom < top or patch.span[3] < left for top, left, _, _ in self.spans)
        if in_line and leads and len(numbers) > 2 and counts_up([cell(*at) for at in numbers]):
            return "numbering"
        return "title" if is_above and all(self._is_in_a_title(*at) for at in numbers) else None

    def _is_in_a_title(self, r: int, c: int) -> bool:
        """A period, a number within a sentence, or the number of a chart's departments."""
        sheet, shape = self.sheet, self.sheet.shapes[r]
        if sheet.separator == " " and WORD in shape:
            return True
        if is_year(sheet.cell(r, c)) or (
            shape[c - 1 : c] == WORD and names_a_period(sheet.cell(r, c - 1))
        ):
            return True
        sizes = {len(table.rows) for table in self.tables if isinstance(table, Chart)}
        return shape.strip() == NUMBER and rough_value(sheet.cell(r, c)) in sizes

    def _follows(self, patch: Patch, table: Table) -> bool:
        """Whether it starts close under a list, with a name and a number where a record has."""
        r = patch.rows[0]
        if not isinstance(table, Records) or table.sheet.turned or not 0 < r - table.span[2] <= 4:
            return False
        like = [(self.sheet.shapes[r][c : c + 1], table.holds_numbers(c)) for c in table.used]
        return (WORD, False) in like and (NUMBER, True) in like

    def _names_pairs(self, patch: Patch) -> bool:
        texts = patch.cells(WORD, 1000)
        rows = Counter(
            r for r, c in texts if self.departments.find(self.sheet.cell(r, c)) is not None
        )
        return max(rows.values(), default=0) > 1

    def _refuse_more_records(self, patch: Patch, table: Records) -> None:
        """Rows without a header of their own, shaped as a list's, that name its departments."""
        sheet = self.sheet
        r = next((r for r in patch.rows[:2] if patch.count(r) > 1), None)
        if r is None or table.sheet.turned:
            return
        names = {c for c, role in table.used.items() if role in ("from", "to", "product")}
        like = {sheet.shapes[x] for x in table.rows[:50]}
        # Out of line with the list, they need no title above them and a department at each end.
        shift = patch.runs[r][0][0] - table.columns[0]
        for offset, needed in ((0, 1), (shift, 2))[: 1 + (r == patch.rows[0])]:
            filled = [c for c in table.used if patch.has(r, c + offset)]
            kinds = [(c, sheet.shapes[r][c + offset]) for c in filled]
            cells = [sheet.cell(r, c + offset) for c in filled]
            known = sum(isinstance(x, str) and self.departments.find(x) is not None for x in cells)
            is_alike = all(any(x == shape[c : c + 1] for shape in like) for c, x in kinds)
            is_record = names < set(filled) and is_alike and not any(map(mentions_total, cells))
            if is_record and known >= needed:
                raise InputError(
                    f"{sheet}, {sheet.range(*patch.span)} looks like more of the list in "
                    f"{sheet.range(*table.span)}, but stands apart from it; move it into the "
                    f"list, or name the list alone as {selector(table)}"
                )
