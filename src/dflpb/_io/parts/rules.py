"""Moving costs, the budget, pins, barred locations and today's layout, from options and tables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.frames import is_frame
from dflpb._base.names import Matcher, label, listed
from dflpb._base.types import Plan
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_source, read_sheets, split_source
from dflpb._io.cells.source import decode, read_bytes, within
from dflpb._io.cells.values import DASH, EMPTY, kind, parse_number
from dflpb._io.formats import json_format
from dflpb._io.tables.keyed import amounts_by_name, bare_vector, keyed_tables
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEPARTMENTS, PERIODS
from dflpb._model.kinds import AnyProblem, on_locations

SAME_NAMES = "same-names"
# The arguments of Problem for moving costs, each with the role of its column.
MOVING_COSTS = {"shift_cost": "shift_cost", "shift_cost_per_distance": "cost_per_distance"}


def typed_number(option: str, text: str) -> float:
    """A number on the command line, where the decimal mark is a point."""
    written = parse_number(text.strip())
    if written is None or written.point is None or written.unit or re.search(r",|^\s*0\d", text):
        raise InputError(f"{option} has {text!r:.40}, which is not a number such as 2500 or 0.5")
    return written.point


def discount_rate(given: object, reading: Reading, place: str = "--discount-rate") -> object:
    rate = given
    if isinstance(given, str):
        rate = typed_number(place, given.strip().removesuffix("%").replace(",", "."))
        rate = rate / 100 if given.strip().endswith("%") else rate
    if isinstance(rate, int | float) and rate >= 1 and "%" not in str(given):
        reading.warn(f"{place} is {rate}, which is {100 * rate}% a period; 8% is 0.08")
    return rate


class Rules:
    """Gathers changes to a problem. `changes` are arguments for `Problem.replace`."""

    def __init__(
        self, problem: AnyProblem, reading: Reading, *, in_file_order: bool = True
    ) -> None:
        self.problem, self.reading, self.in_file_order = problem, reading, in_file_order
        self.departments = Matcher(problem.departments, "department")
        self.periods = Matcher(problem.periods, "period")
        self.changes: dict[str, Any] = {}

    @cached_property
    def locations(self) -> Matcher:
        return Matcher(on_locations(self.problem, "this option").locations, "location")

    def moving_cost(self, argument: str, given: Any) -> None:
        option, role = "--" + argument.replace("_", "-"), MOVING_COSTS[argument]
        if (
            isinstance(given, str)
            and not is_source(given)
            and not re.search(r"[^\W\d_eE]|/", given)
        ):
            values = [typed_number(option, part) for part in given.split(",")]
            if len(values) not in (1, self.problem.n_departments):
                raise InputError(
                    f"{option} needs one number, without commas, or one for each of the "
                    f"{self.problem.n_departments} departments, or a file; not {given!r:.60}"
                )
            given = values[0] if len(values) == 1 else self._in_order(option, values)
        elif isinstance(given, str) or is_source(given):
            sheets = read_sheets(given, self.reading)
            tables = keyed_tables(sheets, DEPARTMENTS, self.departments)
            table = next((t for t in tables if role in t.roles), tables[0] if tables else None)
            vector = bare_vector(sheets, self.problem.n_departments)
            if table is None and vector is None:
                raise self._no_departments(sheets, "a cost")
            if table is not None:
                if role not in table.roles and "shift_cost" in table.roles:
                    role = "shift_cost"
                given = amounts_by_name(table, "department", role, self.departments, self.periods)
            elif vector is not None:
                given = self._in_order(*vector)
        self.changes[argument] = given

    def _in_order(self, place: object, values: Any) -> Any:
        say = self.reading.note if self.in_file_order else self.reading.warn
        say(f"{place} names no departments; the order is {listed(self.departments.names)}")
        return values

    def _no_departments(self, sheets: Sequence[Sheet], what: str) -> InputError:
        file = sheets[0].file if sheets else "the file"
        return InputError(
            f"{file} needs a row with {what} for each department: {listed(self.departments.names)}"
        )

    def budget(self, given: Any) -> None:
        t = self.problem.n_periods
        if isinstance(given, str) and given.strip().lower() == "none":
            given = None
        elif isinstance(given, str) and not is_source(given):
            if re.search(r"\.[a-z]{3,4}$", given, re.IGNORECASE):
                read_bytes(split_source(given)[0])
            given = [typed_number("--budget", part) for part in given.split(",")]
            if len(given) == 1 < t:
                raise InputError(
                    f"--budget needs {t} allocations, one a period, not 1; write {given[0]} for "
                    f"each period, or {given[0]}{',0' * min(t - 1, 20)} for one sum in all"
                )
        elif is_source(given):
            sheets = read_sheets(given, self.reading)
            tables = find_records(sheets, PERIODS)
            vector = bare_vector(sheets, t)
            if not tables and vector is not None:
                given = vector[1]
            else:
                tables = tables or keyed_tables(sheets, PERIODS, self.periods)
                if not tables:
                    raise InputError(f"{given} needs a budget for each of the {t} periods")
                return self.budget_table(tables[0])
        self.changes["budget"] = given

    def budget_table(self, table: Records) -> None:
        if "budget" in table.roles:
            if not table.has("budget"):
                return
            advice = "; give every period a budget, if only 0, or none"
            table.check_filled(table.roles["budget"], advice)
        names, periods = table.labels("period"), self.periods
        if len(names) == len(periods.names) and all(periods.find(name) is None for name in names):
            self.reading.warn(
                f"{table}: its rows were taken as the periods {listed(periods.names)}"
            )
            periods = Matcher([label(name) for name in names], "period")
        self.changes["budget"] = amounts_by_name(table, "period", "budget", periods, None)

    def department_table(self, table: Records) -> None:
        """The columns that it has of costs, today's locations, pins and barred locations."""
        self.changes |= self.moving_costs(table)
        if table.has("today"):
            self._layout_table(table, "today")
        for role in filter(table.has, ("pinned", "barred")):
            self.places_table(table, role, allow=role == "pinned")

    def moving_costs(self, table: Records) -> dict[str, Any]:
        return {
            argument: amounts_by_name(table, "department", role, self.departments, self.periods)
            for argument, role in MOVING_COSTS.items()
            if table.has(role)
        }

    def places_table(self, table: Records, role: str, *, allow: bool) -> None:
        which, column = table.indices("department", self.departments, ditto=True), table.roles[role]
        for k, cell in enumerate(table.cells(column)):
            table.sheet.check_known(table.rows[k], column)
            if kind(cell) not in (EMPTY, DASH):
                self._restrict(int(which[k]), cell, table.place(k, column), allow=allow)

    def restrict(self, option: str, given: Any, *, allow: bool) -> None:
        """From DEPARTMENT=LOCATION[,LOCATION...] texts, files of such pairs, or a mapping."""
        if isinstance(given, Mapping):
            for department, places in given.items():
                self._restrict(
                    self.departments.index(department, option), places, option, allow=allow
                )
            return
        for entry in given if isinstance(given, list | tuple) else [given]:
            if is_source(entry) or is_frame(entry):
                table, role = self._pairs_table(entry, "pinned" if allow else "barred")
                self.places_table(table, role, allow=allow)
            else:
                self._restrict(*self._pair(option, entry), f"{option} {entry}", allow=allow)

    def _pair(self, option: str, text: object) -> tuple[int, str]:
        if not isinstance(text, str) or "=" not in text:
            raise InputError(f"{option} needs DEPARTMENT=LOCATION or a file, not {text!r:.60}")
        splits = [(text[: m.start()], text[m.end() :]) for m in re.finditer("=", text)]
        name, places = next(
            (s for s in splits if self.departments.find(s[0]) is not None), splits[0]
        )
        return self.departments.index(name, f"{option} {text}"), places

    def _restrict(self, department: int, places: Any, where: str, *, allow: bool) -> None:
        if not isinstance(places, list | tuple | set):
            whole = self.locations.find(places) is not None
            places = [places] if whole else re.split(r"[,;]", label(places))
        chosen = np.zeros(len(self.locations.names), bool)
        chosen[[self.locations.index(place, where) for place in places]] = True
        if "allowed" not in self.changes:
            shape, before = (
                (self.problem.n_departments, len(chosen)),
                on_locations(self.problem, where).allowed,
            )
            self.changes["allowed"] = np.ones(shape, bool) if before is None else before.copy()
        row = self.changes["allowed"][department]
        left = np.flatnonzero(row).tolist()
        row &= chosen if allow else ~chosen
        if not row.any():
            raise InputError(
                f"{where} contradicts an earlier rule: {self.departments.names[department]!r} may "
                f"stand only at {listed(self.locations.names[j] for j in left)}"
            )

    def _pairs_table(self, source: Any, role: str) -> tuple[Records, str]:
        sheets = read_sheets(source, self.reading)
        for table in keyed_tables(sheets, DEPARTMENTS, self.departments):
            if not table.roles.keys() & {role, "location"}:
                placed = [
                    c
                    for c in table.spare()
                    if any(self.locations.find(x) is not None for x in table.cells(c))
                ]
                table.roles |= dict(zip([role], placed or table.spare(), strict=False))
            for found in (role, "location"):
                if found in table.roles:
                    return table, found
        raise self._no_departments(sheets, "a location")

    def initial_layout(self, given: Any) -> None:
        option = "--initial-layout"
        if is_source(given) or is_frame(given):
            path = None if is_frame(given) else split_source(given)[0]
            if path is not None and path.suffix.lower() == ".json":
                with within(path):
                    data = json_format.parse(decode(read_bytes(path))[0])
                    stored = data.get("layouts")
                    given = (
                        list(stored.values())[-1] if isinstance(stored, dict) and stored else data
                    )
            elif (picture := self._picture(read_sheets(given, self.reading))) is not None:
                given = picture
            else:
                return self._layout_table(*self._pairs_table(given, "today"))
        elif isinstance(given, str) and given == SAME_NAMES:
            place = f"{option} {given} needs a location named like each department"
            given = _indices(self.locations.index(name, place) for name in self.departments.names)
        elif isinstance(given, str) and "=" in given:
            pairs = [self._pair(option, part) for part in given.split(",")]
            given = {self.departments.names[i]: self._location(at, option) for i, at in pairs}
            if len(given) < len(pairs):
                raise InputError(f"{option} names a department twice")
        elif isinstance(given, str):
            if "," not in given and self.locations.find(given) is None:
                read_bytes(split_source(given)[0])
            given = self._in_order(option, [self._location(at, option) for at in given.split(",")])
        self.changes["initial_layout"] = given

    def _location(self, cell: object, place: str) -> str:
        return self.locations.names[self.locations.index(cell, place)]

    def _layout_table(self, table: Records, role: str) -> None:
        which = table.indices("department", self.departments).tolist()
        where = table.indices(role, self.locations).tolist()
        table.check_unique("department", which)
        table.check_unique(role, where)
        missing = [name for i, name in enumerate(self.departments.names) if i not in set(which)]
        if missing:
            raise InputError(f"{table} gives no location for {listed(missing)}")
        self.changes["initial_layout"] = _indices(where[k] for k in np.argsort(which))
        self.reading.note(f"{table}: today's layout")

    def _picture(self, sheets: Sequence[Sheet]) -> Plan | None:
        """A grid's layout drawn in cells from A1, each department's name where it stands."""
        rows, blank = enumerate(sheets[0].rows if sheets else []), (EMPTY, DASH)
        cells = [(r, c, x) for r, row in rows for c, x in enumerate(row) if kind(x) not in blank]
        if len(cells) != self.problem.n_departments:
            return None
        who = [self.departments.find(cell) for _, _, cell in cells]
        where = [self.locations.find(f"R{r + 1}C{c + 1}") for r, c, _ in cells]
        if None in who or len(set(who)) < len(who):
            return None
        for (r, c, _), j in zip(cells, where, strict=True):
            if j is None:
                raise InputError(f"{sheets[0].place(r, c)} is no free cell of a grid drawn from A1")
        self.reading.note(f"{sheets[0]}: today's layout, drawn as the grid")
        return _indices(where[who.index(i)] for i in range(len(who)))


def _indices(layout: Iterable[Any]) -> Plan:
    """In the type of dflpb's own plans, so that they cannot be taken for names."""
    return np.fromiter(layout, np.int32)
