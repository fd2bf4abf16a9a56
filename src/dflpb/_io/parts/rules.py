"""Moving costs, the budget and the discount rate, from options and tables."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.names import Matcher, label, listed
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_source, read_sheets, split_source
from dflpb._io.cells.source import decode, read_bytes, within
from dflpb._io.formats import json_format
from dflpb._io.parts.options import Options, names_a_file, typed_number
from dflpb._io.tables.keyed import amounts_by_name, bare_numbers, keyed_tables
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import DEPARTMENTS, PERIODS

# The arguments of Problem for moving costs, each with the role of its column.
MOVING_COSTS = {"shift_cost": "shift_cost", "shift_cost_per_distance": "cost_per_distance"}


def discount_rate(given: object, reading: Reading, place: str = "--discount-rate") -> object:
    rate = given
    if isinstance(given, str):
        rate = typed_number(place, given.strip().removesuffix("%").replace(",", "."))
        rate = rate / 100 if given.strip().endswith("%") else rate
    if isinstance(rate, int | float) and rate >= 1 and "%" not in str(given):
        reading.warn(f"{place} is {rate}, which is {100 * rate}% a period; 8% is 0.08")
    return rate


def stored_layout(given: Any) -> Any:
    """From a JSON file: the last period of a stored result, or a layout by department."""
    if not is_source(given) or (path := split_source(given)[0]).suffix.lower() != ".json":
        return None
    with within(path):
        data = json_format.parse(decode(read_bytes(path))[0])
    stored = data.get("layouts")
    return list(stored.values())[-1] if isinstance(stored, dict) and stored else data


class Rules:
    """Gathers what every kind of problem has. `changes` are arguments of its constructor."""

    def __init__(
        self,
        departments: Sequence[str],
        periods: Sequence[str],
        reading: Reading,
        in_file_order: bool = True,
    ) -> None:
        self.reading, self.in_file_order = reading, in_file_order
        self.departments = Matcher(departments, "department")
        self.periods = Matcher(periods, "period")
        self.changes: dict[str, Any] = {}

    def apply(self, options: Options) -> None:
        for argument in MOVING_COSTS:
            if getattr(options, argument) is not None:
                self.moving_cost(argument, getattr(options, argument))
        if options.budget is not None:
            self.budget(options.budget)
        if options.carry_over is not None:
            self.changes["carry_over"] = options.carry_over
        if options.discount_rate is not None:
            self.changes["discount_rate"] = discount_rate(options.discount_rate, self.reading)

    def department_table(self, table: Records) -> None:
        self.changes |= self.moving_costs(table)

    def moving_cost(self, argument: str, given: Any) -> None:
        option, role = "--" + argument.replace("_", "-"), MOVING_COSTS[argument]
        if isinstance(given, str) and not is_source(given) and not names_a_file(given):
            values = [typed_number(option, part) for part in given.split(",")]
            if len(values) not in (1, len(self.departments.names)):
                raise InputError(
                    f"{option} needs one number, without commas, or one for each of the "
                    f"{len(self.departments.names)} departments, or a file; not {given!r:.60}"
                )
            given = values[0] if len(values) == 1 else self.in_order(option, values)
        elif isinstance(given, str) or is_source(given):
            sheets = read_sheets(given, self.reading)
            tables = keyed_tables(sheets, DEPARTMENTS, self.departments)
            table = next((t for t in tables if role in t.roles), tables[0] if tables else None)
            vector = bare_numbers(sheets, len(self.departments.names))
            if table is None and vector is None:
                raise self.no_departments(sheets, "a cost")
            if table is not None:
                if role not in table.roles and "shift_cost" in table.roles:
                    role = "shift_cost"
                given = amounts_by_name(table, "department", role, self.departments, self.periods)
            elif vector is not None:
                given = self.in_order(vector.sheet, vector.numbers(vector.columns)[0])
        self.changes[argument] = given

    def in_order(self, place: object, values: Any) -> Any:
        say = self.reading.note if self.in_file_order else self.reading.warn
        say(f"{place} names no departments; the order is {listed(self.departments.names)}")
        return values

    def no_departments(self, sheets: Sequence[Sheet], what: str) -> InputError:
        file = sheets[0].file if sheets else "the file"
        return InputError(
            f"{file} needs a row with {what} for each department: {listed(self.departments.names)}"
        )

    def budget(self, given: Any) -> None:
        t = len(self.periods.names)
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
            vector = bare_numbers(sheets, t)
            if not tables and vector is not None:
                given = vector.numbers(vector.columns)[0]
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

    def moving_costs(self, table: Records) -> dict[str, Any]:
        return {
            argument: amounts_by_name(table, "department", role, self.departments, self.periods)
            for argument, role in MOVING_COSTS.items()
            if table.has(role)
        }

    def pair(self, option: str, text: object, value: str = "LOCATION") -> tuple[int, str]:
        if not isinstance(text, str) or "=" not in text:
            raise InputError(f"{option} needs DEPARTMENT={value} or a file, not {text!r:.60}")
        splits = [(text[: m.start()], text[m.end() :]) for m in re.finditer("=", text)]
        name, places = next(
            (s for s in splits if self.departments.find(s[0]) is not None), splits[0]
        )
        return self.departments.index(name, f"{option} {text}"), places
