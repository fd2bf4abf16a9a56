"""Pins, barred locations and today's layout, for departments on locations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, label, listed
from dflpb._base.types import Plan
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_table, read_sheets, split_source
from dflpb._io.cells.source import read_bytes
from dflpb._io.cells.values import DASH, EMPTY, kind
from dflpb._io.parts.options import AREA_OPTIONS, SAME_NAMES, Options, several
from dflpb._io.parts.rules import Rules, stored_layout
from dflpb._io.tables.keyed import keyed_tables
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEPARTMENTS
from dflpb._model.problem import Problem


class LocationRules(Rules):
    """`changes` are arguments for `Problem.replace`."""

    def __init__(self, problem: Problem, reading: Reading, *, in_file_order: bool = True) -> None:
        super().__init__(problem.departments, problem.periods, reading, in_file_order)
        self.base, self.locations = problem, Matcher(problem.locations, "location")
        self.fixed: list[tuple[int, str]] = []  # locations whose department stays, and who says so

    def apply(self, options: Options) -> None:
        for flag in options.given(*AREA_OPTIONS):
            raise InputError(f"{flag} is for rectangles on a --floor, not for locations")
        if options.areas is not None:
            self.reading.note("--areas is not used, since each department takes one location")
        super().apply(options)
        if options.pin is not None:
            self.restrict("--pin", options.pin, allow=True)
        if options.bar is not None:
            self.restrict("--bar", options.bar, allow=False)
        if options.initial_layout is not None:
            self.initial_layout(options.initial_layout)

    def problem(self) -> Problem:
        problem = self.base.replace(**self.changes) if self.changes else self.base
        if not self.fixed:
            return problem
        today = [] if problem.initial_layout is None else problem.initial_layout.tolist()
        for j, place in self.fixed:
            name = self.locations.names[j]
            i = today.index(j) if j in today else self.departments.find(name)
            if i is None:
                self.reading.warn(
                    f"{place} fixes {name!r}, but no department is known to stand there; pass "
                    f'--pin "DEPARTMENT={name}"'
                )
            else:
                self._restrict(i, name, place, allow=True)
                self.reading.note(f"{place}: {self.departments.names[i]!r} is pinned to {name!r}")
        return self.base.replace(**self.changes)

    def department_table(self, table: Records) -> None:
        """The columns that it has of costs, today's locations, pins and barred locations."""
        super().department_table(table)
        if table.has("today"):
            self._layout_table(table, "today")
            if table.is_yes_or_no("fixed"):
                places = table.indices("today", self.locations).tolist()
                staying = [k for k, stays in enumerate(table.answers("fixed")) if stays]
                self.fixed += [(places[k], table.place(k, table.roles["fixed"])) for k in staying]
        for role in filter(table.has, ("pinned", "barred")):
            self.places_table(table, role, allow=role == "pinned")

    def places_table(self, table: Records, role: str, *, allow: bool) -> None:
        which = table.indices("department", self.departments, ditto=True)
        column = table.column(role)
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
        for entry in several(given):
            if is_table(entry):
                table, role = self._pairs_table(entry, "pinned" if allow else "barred")
                self.places_table(table, role, allow=allow)
            else:
                self._restrict(*self.pair(option, entry), f"{option} {entry}", allow=allow)

    def _restrict(self, department: int, places: Any, where: str, *, allow: bool) -> None:
        if not isinstance(places, list | tuple | set):
            whole = self.locations.find(places) is not None
            places = [places] if whole else re.split(r"[,;]", label(places))
        chosen = np.zeros(len(self.locations.names), bool)
        chosen[[self.locations.index(place, where) for place in places]] = True
        if "allowed" not in self.changes:
            shape, before = (len(self.departments.names), len(chosen)), self.base.allowed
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
                find = self.locations.find
                placed = [c for c in table.spare() if set(map(find, table.cells(c))) - {None}]
                table.roles |= dict(zip([role], placed or table.spare(), strict=False))
            for found in (role, "location"):
                if found in table.roles:
                    return table, found
        raise self.no_departments(sheets, "a location")

    def initial_layout(self, given: Any) -> None:
        option = "--initial-layout"
        if (stored := stored_layout(given)) is not None:
            given = stored
        elif is_table(given):
            picture = self._picture(read_sheets(given, self.reading))
            if picture is None:
                return self._layout_table(*self._pairs_table(given, "today"))
            given = picture
        elif isinstance(given, str) and given == SAME_NAMES:
            place = f"{option} {given} needs a location named like each department"
            given = _indices(self.locations.index(name, place) for name in self.departments.names)
        elif isinstance(given, str) and "=" in given:
            pairs = [self.pair(option, part) for part in given.split(",")]
            given = {self.departments.names[i]: self._location(at, option) for i, at in pairs}
            if len(given) < len(pairs):
                raise InputError(f"{option} names a department twice")
        elif isinstance(given, str):
            if "," not in given and self.locations.find(given) is None:
                read_bytes(split_source(given)[0])
            given = self.in_order(option, [self._location(at, option) for at in given.split(",")])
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
        if len(cells) != len(self.departments.names):
            return None
        who = [self.departments.find(cell) for _, _, cell in cells]
        where = [self.locations.find(f"R{r + 1}C{c + 1}") for r, c, _ in cells]
        if None in who or len(set(who)) < len(who):
            return None
        for (r, c, _), j in zip(cells, where, strict=True):
            if j is None:
                raise InputError(f"{sheets[0].place(r, c)} is no free cell of a grid drawn from A1")
        columns = sorted({c for _, c, _ in cells})
        drawing = Records(
            sheets[0], None, columns, {}, sorted({r for r, _, _ in cells}), holds="today's layout"
        )
        drawing.use("department", *columns)
        self.reading.note(f"{sheets[0]}: today's layout, drawn as the grid")
        return _indices(where[who.index(i)] for i in range(len(who)))


def _indices(layout: Iterable[Any]) -> Plan:
    """In the type of dflpb's own plans, so that they cannot be taken for names."""
    return np.fromiter(layout, np.int32)
