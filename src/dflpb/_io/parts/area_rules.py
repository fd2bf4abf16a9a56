"""The arguments of an AreaProblem, from tables of sizes and rectangles and from options."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dflpb._base.errors import InfeasibleError, InputError
from dflpb._base.names import listed
from dflpb._base.types import Reals
from dflpb._base.validation import as_real
from dflpb._io.cad.site import is_drawing, open_site
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import is_table, read_sheets, shown
from dflpb._io.parts import hall
from dflpb._io.parts.options import Options, several, typed_number
from dflpb._io.parts.proposals import has_free_shapes, propose
from dflpb._io.parts.rectangles import (
    Rectangles,
    by_department,
    has_rectangles,
    purpose_of,
    read_rectangles,
    rectangle_tables,
    rectangles_in,
)
from dflpb._io.parts.rounding import allow_for_rounding
from dflpb._io.parts.rules import Rules, stored_layout
from dflpb._io.parts.sizes import BY, read_sizes, record_owners
from dflpb._io.tables.records import Records
from dflpb._io.tables.units import Units, split_unit, unit_in
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas import values as checked
from dflpb._model.areas.arguments import ARGUMENTS, UNITS
from dflpb._model.areas.geometry import overhang, overlap


class AreaRules(Rules):
    """What is by department is kept at its full shape. NaN and rows of zeros stand for none."""

    def __init__(
        self, arguments: dict[str, Any], reading: Reading, *, in_file_order: bool = True
    ) -> None:
        super().__init__(arguments["departments"], arguments["periods"], reading, in_file_order)
        t, n = len(self.periods.names), len(self.departments.names)
        self.axes = [(axis.word, tuple(axis.names)) for axis in (self.periods, self.departments)]
        self.units = Units(reading, arguments.get("unit"))
        self.rounds = False  # whether sizes or rectangles were typed, and so may be rounded
        shapes = {"sizes": (n, 2), "rectangles": (n, 4), "regions": (0, 4)}
        blank = {"areas": np.full((t, n), np.nan)} | {
            key: np.zeros(shapes[row.shape])
            for key, row in ARGUMENTS.items()
            if row.shape in shapes
        }
        self.changes = arguments | {
            key: np.array(arguments.get(key, value), np.float64) for key, value in blank.items()
        }
        self._has_today = "initial_layout" in arguments
        self._stays: list[tuple[int, str]] = []  # who is to stay where it is, and who says so
        self._own_limits: dict[str, Reals] = {}
        self._corners: Records | None = None  # the table that gave today's x and y

    def sizes_table(self, table: Records) -> None:
        sizes = read_sizes(table, self.departments, self.periods, self.units)
        self._own_limits, self.rounds = sizes.limits, True
        self.changes |= {"areas": sizes.areas, "sizes": sizes.sides}
        for role, values in sizes.limits.items():
            self.changes[role] = np.where(np.isnan(values), ARGUMENTS[role].blank or 0, values)
        if "department" in table.roles:
            self.changes |= self.moving_costs(table)
        if "period" in table.roles:
            return
        owners = record_owners(table, self.departments)
        if table.has("rotate"):
            answers = sorted(zip(owners, table.answers("rotate"), strict=True))
            self.changes["rotate"] = [answer is not False for _, answer in answers]
        self._places_in(table, owners)

    def _places_in(self, table: Records, owners: list[int]) -> None:
        """x and y are today's place, and a fixed department's for good."""
        placed = np.zeros((len(owners), 4))
        if has_rectangles(table):
            placed[owners] = rectangles_in(table, self.units, self.departments).values
        fixed = table.answers("fixed") if table.has("fixed") else []
        if any(fixed) and not has_rectangles(table) and table.has("x") and table.has("y"):
            self._place_without_sides(table, owners, fixed, placed)
        for k in (k for k, answer in enumerate(fixed) if answer):
            if not placed[owners[k]].any():
                self._stays.append((owners[k], table.place(k, table.roles["fixed"])))
            self.changes["pins"][owners[k]] = placed[owners[k]]
        if (placed.any(axis=1) & ~self.changes["pins"].any(axis=1)).any():
            self._set_today(placed, str(table))
            self._corners = table if "x" in table.roles else None

    def _place_without_sides(
        self, table: Records, owners: list[int], fixed: list[bool | None], placed: Reals
    ) -> None:
        """A fixed department that has only an area is a square."""
        columns = [table.column("x"), table.column("y")]
        corners = self.units.measures(table, columns, alike=False).T
        for k, i in enumerate(owners):
            if fixed[k] and None not in (table.cells(c)[k] for c in columns):
                sides = self.changes["sizes"][i]
                if not sides.any():
                    sides = np.full(2, np.sqrt(self.changes["areas"][0, i]))
                    self.reading.warn(
                        f"{table.place(k, table.roles['fixed'])}: without two sides, "
                        f"{self.departments.names[i]!r} is fixed as a square"
                    )
                placed[i] = *corners[k], *sides
            elif table.cells(columns[0])[k] is not None:
                self.reading.warn(f"{table}: x and y are used only for the fixed departments")

    def areas(self, given: Any) -> None:
        """As numbers in the departments' order, or as `AreaProblem` takes them."""
        if isinstance(given, str):
            given = self.in_order("--areas", [typed_number("--areas", x) for x in given.split(",")])
        self.rounds = True
        self.changes["sizes"][:] = 0
        self.changes["areas"] = checked.as_areas(
            given, self.axes, self.changes["sizes"], self.changes["pins"]
        )

    def rectangle_sheets(self, sheets: Sequence[Sheet], options: Options) -> None:
        """The tables whose titles say what their rectangles are, unless an option does."""
        given = {"today": options.initial_layout, "obstacles": options.obstacles}
        read = [table.span for sheet in sheets for table in sheet.tables if table.holds == "sizes"]
        for table in rectangle_tables(sheets, alone=False):
            purpose = purpose_of(table)
            is_read = table.sheet.tables and table.span in read
            if purpose and given.get(purpose) is None and not is_read:
                found = rectangles_in(table, self.units, self.departments, purpose)
                self.rectangles(purpose, found)

    def _rectangle_file(self, purpose: str, source: Any) -> None:
        self.rectangles(purpose, read_rectangles(source, self.units, self.departments, purpose))

    def rectangles(self, purpose: str, found: Rectangles) -> None:
        self.place("initial_layout" if purpose == "today" else purpose, found)
        self.rounds |= purpose != "obstacles"
        if purpose == "today":
            self._set_today(self.changes["initial_layout"], found.source)

    def place(self, argument: str, found: Rectangles) -> None:
        """Adds them to an argument's rectangles. Today's layout is replaced whole."""
        if ARGUMENTS[argument].shape == "regions":
            self.changes[argument] = np.vstack([self.changes[argument], found.values])
            return
        if argument == "initial_layout":
            self.changes[argument][:], self._has_today = 0, True
        for i, rectangle in by_department(found, self.departments).items():
            self.changes[argument][i] = rectangle

    def _set_today(self, layout: Reals, source: str) -> None:
        self.changes["initial_layout"], self._has_today, self._corners = layout, True, None
        self.reading.note(f"{source}: today's layout")
        absent = ~layout.any(axis=1) & (self.changes["areas"][0] != 0)
        if absent.any():
            names = listed(self.departments.names[i] for i in np.flatnonzero(absent).tolist())
            self.reading.warn(f"{source} has no rectangle for {names}; arriving counts as a move")

    def _lengths(self, option: str, texts: Sequence[str]) -> list[float]:
        """Typed lengths. A unit after the last holds for those without one."""
        split = [split_unit(text.strip()) for text in texts]
        values = [np.float64(typed_number(option, str(number))) for number, _ in split]
        units = [unit or split[-1][1] for _, unit in split]
        return [
            float(self.units.converted(np.array(x), unit, option))
            for x, unit in zip(values, units, strict=True)
        ]

    def _rectangle(self, option: str, text: str) -> list[float]:
        if text.count(",") != 3:
            raise InputError(f"{option} needs X,Y,WIDTH,HEIGHT or a file, not {text!r:.60}")
        return checked.as_rectangle(option, self._lengths(option, text.split(",")))

    def _building(self, options: Options) -> None:
        """A drawn floor brings its missing corners, and its obstacles unless others are given."""
        site, _ = open_site(options.floor, self.units, self.departments)
        drawn = site.with_missing_corners(site.marked if options.obstacles is None else [])
        known = self.changes["obstacles"]
        fresh = [row for row in drawn if not np.isclose(known, row).all(axis=1).any()]
        self.changes["obstacles"] = np.vstack([known, *fresh])

    def floor(self, given: Any) -> None:
        if is_drawing(given):
            site, layer = open_site(given, self.units, self.departments)
            given = site.floor(layer)
        elif is_table(given):
            tables = hall.hall_tables(
                read_sheets(given, self.reading), self.departments, alone=True
            )
            if not tables:
                raise InputError(
                    f"{shown(given)} has no row with the hall's width and depth; "
                    "pass --floor WIDTHxDEPTH"
                )
            given = hall.read_hall(tables, self.units)
        elif isinstance(given, str):
            if len(sides := BY.split(given.strip())) != 2:
                raise InputError(
                    f"--floor needs WIDTHxDEPTH, such as 60x40, or a file; not {given!r:.60}"
                )
            given = self._lengths("--floor", sides)
        self.changes["floor"] = checked.as_floor(given)

    def obstacles(self, given: Any) -> None:
        self.changes["obstacles"] = np.zeros((0, 4))
        if not any(isinstance(entry, str) or is_table(entry) for entry in several(given)):
            self.changes["obstacles"] = checked.as_regions("obstacles", given)
            return
        for entry in several(given):
            if is_table(entry) or (isinstance(entry, str) and "," not in entry):
                self._rectangle_file("obstacles", entry)
                continue
            if isinstance(entry, str):
                row = self._rectangle("--obstacles", entry)
            else:
                row = checked.as_rectangle("obstacles", entry)
            self.changes["obstacles"] = np.vstack([self.changes["obstacles"], row])

    def confine(self, purpose: str, given: Any) -> None:
        """Pins or zones, from files, NAME=X,Y,WIDTH,HEIGHT or a mapping. NAME alone stays put."""
        option, values = f"--{purpose[:-1]}", self.changes
        self.rounds = True
        for entry in several(given):
            if isinstance(entry, Mapping):
                for name, rectangle in entry.items():
                    i = self.departments.index(name, option)
                    values[purpose][i] = checked.as_rectangle(f"{option} {name}", rectangle)
            elif is_table(entry):
                self._rectangle_file(purpose, entry)
            elif purpose == "pins" and (who := self.departments.find(entry)) is not None:
                values["pins"][who] = 0
                self._stays.append((who, f"--pin {entry}"))
            else:
                i, text = self.pair(option, entry, "X,Y,WIDTH,HEIGHT")
                values[purpose][i] = self._rectangle(option, text)

    def initial_layout(self, given: Any) -> None:
        given = given if (stored := stored_layout(given)) is None else stored
        if isinstance(given, str) or is_table(given):
            self._rectangle_file("today", given)
        else:
            self.rounds, self._has_today, self._corners = True, True, None
            present = self.changes["areas"][0] != 0
            self.changes["initial_layout"] = checked.as_initial_layout(given, self.axes[1], present)

    def _limit(self, argument: str, given: Any) -> None:
        """The option holds for the departments whose row gives no limit."""
        option = "--" + argument.replace("_", "-")
        if isinstance(given, str):
            text = given.strip().removesuffix(":1")
            if text.lower() == "none":
                given = None
            elif ARGUMENTS[argument].power:
                given = self._lengths(option, [text])[0]
            else:
                given = typed_number(option, text)
        if argument in self._own_limits and given is not None:
            own = self._own_limits[argument]
            given = np.where(np.isnan(own), as_real(option, given), own)
        self.changes[argument] = given

    def apply(self, options: Options) -> None:
        for flag in options.given("bar"):
            raise InputError(f"{flag} is for locations; keep a rectangle inside a --zone instead")
        for given, take in (
            (options.floor, self.floor),
            (options.obstacles, self.obstacles),
            (options.initial_layout, self.initial_layout),
        ):
            if given is not None:
                take(given)
        if is_drawing(options.floor):
            self._building(options)
        self.confine("pins", options.pin)
        self.confine("zones", options.zone)
        for argument in ("max_aspect", "min_side", "clearance"):
            if getattr(options, argument) is not None:
                self._limit(argument, getattr(options, argument))
        if options.rotate is not None:
            self.changes["rotate"] = options.rotate
        if options.metric is not None:
            self.changes["metric"] = options.metric_name()
        super().apply(options)
        for flag in options.given("cost_per_trip", "shift_cost_per_distance"):
            if self.units.known not in (None, "m"):
                self.reading.warn(
                    f"{flag} counts for each {self.units.unit}, the unit of the sizes"
                )

    def moving_costs(self, table: Records) -> dict[str, Any]:
        costs = super().moving_costs(table)
        if "shift_cost_per_distance" in costs and self.units.known:
            unit = unit_in(table.heading(table.roles["cost_per_distance"]))
            rates = costs["shift_cost_per_distance"]
            costs["shift_cost_per_distance"] = self.units.converted(rates, unit, table, -1)
        return costs

    def problem(self) -> AreaProblem:
        given = self.changes
        for i, place in self._stays:
            if not given["pins"][i].any() and not given["initial_layout"][i].any():
                name = self.departments.names[i]
                raise InputError(
                    f"{place} fixes {name!r}, but not where; give its x, y and two sides, or pass "
                    f'--pin "{name}=X,Y,WIDTH,HEIGHT"'
                )
            given["pins"][i] = given["pins" if given["pins"][i].any() else "initial_layout"][i]
        if self.rounds:
            allow_for_rounding(given, self.departments.names, self.reading)
        self._complete()
        arguments: dict[str, Any] = given | {
            "unit": self.units.known if self.units.known in UNITS else None
        }
        if not self._has_today:
            del arguments["initial_layout"]
        try:
            return AreaProblem(**arguments)
        except InfeasibleError as error:
            unit = self.units.known
            width, height = given["floor"]
            needed = np.nansum(given["areas"][0]) + given["sizes"].prod(axis=1).sum()
            if unit in (None, "m") or not needed > 5 * (width * height):
                raise
            raise InfeasibleError(
                f"{error}. The sizes are in {unit}; for a floor in metres, "
                f"pass --floor {width:g}x{height:g}m"
            ) from None

    def _complete(self) -> None:
        """Proposes what sizes alone leave open, and doubts a floor that does not suit the rest."""
        given, reading = self.changes, self.reading
        if "floor" not in given:
            propose(given, reading)
        elif self.rounds and has_free_shapes(given):
            reading.note("shapes have no limit, so they may be slivers; see --max-aspect")
        floor = np.array([0, 0, *given["floor"]])
        used = np.nansum(given["areas"], axis=1).max() + given["sizes"].prod(axis=1).sum()
        if self.rounds and 0 < used < floor[2:].prod() / 1000:
            reading.warn("the departments fill under 0.1% of the floor; are both in one unit?")
        today = given["initial_layout"][given["initial_layout"].any(axis=1)]
        if self._corners is not None and not _is_a_layout(today, floor):
            centred = today - np.hstack([today[:, 2:] / 2, 0 * today[:, 2:]])
            if _is_a_layout(centred, floor):
                x, y = (self._corners.heading(self._corners.roles[axis]) for axis in "xy")
                reading.warn(
                    f"{self._corners}: x and y were read as corners, but fit only as centres; if "
                    f'they are, pass --column "centre_x={x}" --column "centre_y={y}"'
                )


def _is_a_layout(rectangles: Reals, floor: Reals) -> bool:
    slack, some = 1e-6 * floor.max(), rectangles[:500]
    clashes = np.triu(overlap(some[:, None], some) > slack, 1)
    return not clashes.any() and bool((overhang(rectangles, floor) <= slack).all())
