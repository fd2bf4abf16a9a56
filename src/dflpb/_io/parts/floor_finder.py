"""Finds the locations where the options say, or else in the problem's own file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from dflpb._base.errors import InputError
from dflpb._io.cells.sheet import Sheet
from dflpb._io.cells.sheets import read_sheets, shown
from dflpb._io.parts import floors
from dflpb._io.parts.contents import Contents
from dflpb._io.parts.floors import Floor
from dflpb._io.parts.options import SAME_NAMES
from dflpb._io.tables import survey
from dflpb._io.tables.lists import find_records
from dflpb._io.tables.records import Records
from dflpb._io.tables.schemas import LINKS
from dflpb._io.tables.vocabulary import words


class FloorFinder:
    def __init__(self, contents: Contents, departments: Sequence[str] | None) -> None:
        self.contents, self.departments = contents, departments or ()
        self.options, self.reading = contents.options, contents.reading

    def _points(self, sheets: Sequence[Sheet], *, alone: bool = True) -> floors.Points | None:
        today = self.options.initial_layout
        by_name = isinstance(today, str) and today == SAME_NAMES
        return floors.find_points(sheets, self.departments if by_name else (), alone=alone)

    def _named_points(self) -> floors.Points | None:
        options = self.options
        if options.grid is not None:
            return floors.grid_points(*options.grid_shape(), options.cell())
        if options.coordinates is None:
            return None
        points = self._points(read_sheets(options.coordinates, self.reading))
        if points is None:
            raise InputError(
                f"{shown(options.coordinates)} has no columns x and y; name them, as in "
                '--column "x=HEADER" --column "y=HEADER"'
            )
        return points

    def _named_distances(self) -> survey.Table | None:
        aisles = self.options.aisles is not None
        source = self.options.aisles if aisles else self.options.distance
        if source is None:
            return None
        sheets = read_sheets(source, self.reading)
        lists = find_records(sheets, LINKS) if aisles else []
        table = survey.distance_table(self.contents.tables(sheets) or lists)
        if table is None:
            what = "aisles" if aisles else "distances"
            raise InputError(
                f"{shown(source)} has no table of {what}: "
                f"{survey.why_none(sheets, self.contents.tables(sheets), 'distance')}"
            )
        return table

    def floor(self) -> Floor | None:
        options, reading = self.options, self.reading
        for rivals in (("grid", "distance", "aisles"), ("grid", "coordinates")):
            if len(flags := options.given(*rivals)) > 1:
                raise InputError(f"give either {flags[0]} or {flags[1]}, not both")
        if options.cell_size is not None and options.grid is None:
            raise InputError("--cell-size needs --grid")
        metric, blocked = options.metric_name(), options.blocked_names()
        points, table = self._named_points(), self._named_distances()
        aisles = options.aisles is not None
        if table is None and points is None and self.contents.sheets:
            table, points = self.contents.own[1], self._points(self.contents.sheets, alone=False)
            aisles = table is not None and "aisle" in words(f"{table.sheet.name} {table.titles}")
        if aisles and isinstance(table, Records):
            floor = floors.from_aisles(table, points, metric, blocked)
            return replace(floor, fixed=points.fixed if points else ())
        if options.aisles is not None:
            raise InputError(f"{table} is a chart; aisles are a list of from, to and length")
        if table is not None:
            if options.metric is not None:
                raise InputError("--metric applies to a grid or coordinates, not to a table")
            floor = floors.from_table(table)
            if points is not None:
                drawn = points.of(floor.locations, len(floor.distance))[:, :2]
                floor = replace(floor, coordinates=drawn)
        elif points is not None:
            reading.note(f"distances between the points of {points.source} are {metric}")
            floor = floors.from_points(points, metric)
        else:
            return None
        return replace(floors.without(floor, blocked), fixed=points.fixed if points else ())
