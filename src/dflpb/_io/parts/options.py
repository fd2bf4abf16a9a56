"""Everything that describes a problem besides its file. Each is also a command-line flag."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from dflpb._base.errors import InputError
from dflpb._base.foreign_frames import as_pandas
from dflpb._base.validation import as_count, as_real, suggestion
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.values import parse_number
from dflpb._io.parts.floors import METRICS
from dflpb._io.tables.schemas import COLUMN_ROLES

SAME_NAMES = "same-names"
FLOW_OPTIONS = ("flow", "routings", "demand", "load_size", "closeness", "weights", "cost_per_trip")
FLOOR_OPTIONS = ("distance", "grid", "cell_size", "coordinates", "aisles", "metric", "blocked")
LOCATION_OPTIONS = ("distance", "grid", "coordinates", "aisles")  # each makes a floor of locations
RULE_OPTIONS = (
    "shift_cost",
    "shift_cost_per_distance",
    "budget",
    "carry_over",
    "discount_rate",
    "pin",
    "bar",
    "initial_layout",
)
AREA_OPTIONS = ("floor", "obstacles", "clearance", "max_aspect", "min_side", "rotate", "zone")


@dataclass(frozen=True, kw_only=True)
class Options:
    """None means not given. docs/planners/inputs.md describes each."""

    flow: Any = None
    routings: Any = None
    demand: Any = None
    load_size: Any = None
    closeness: Any = None
    weights: Any = None
    cost_per_trip: Any = None
    distance: Any = None
    grid: Any = None
    cell_size: Any = None
    coordinates: Any = None
    aisles: Any = None
    metric: str | None = None
    blocked: Any = None
    areas: Any = None
    floor: Any = None
    obstacles: Any = None
    clearance: Any = None
    max_aspect: Any = None
    min_side: Any = None
    rotate: Any = None
    zone: Any = None
    shift_cost: Any = None
    shift_cost_per_distance: Any = None
    budget: Any = None
    carry_over: bool | None = None
    discount_rate: Any = None
    pin: Any = None
    bar: Any = None
    initial_layout: Any = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    labels: str | None = None
    column: Any = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Options:
        known = [field.name for field in fields(cls)]
        for name in given:
            if name not in known:
                raise TypeError(f"unexpected keyword argument {name!r}{suggestion(name, known)}")
        return cls(**{name: _as_read(name, value) for name, value in given.items()})

    def given(self, *names: str) -> list[str]:
        """Those of these options that are given, as flags."""
        return ["--" + name.replace("_", "-") for name in names if getattr(self, name) is not None]

    def reading(self) -> Reading:
        columns = pairs("--column", self.column, commas=False)
        for role in columns:
            if role not in COLUMN_ROLES:
                raise InputError(f"--column has {role!r:.40}; it takes {', '.join(COLUMN_ROLES)}")
        return Reading(self.encoding, self.separator, self.decimal, self.labels, columns)

    def letter_weights(self) -> dict[str, object]:
        return {
            letter: typed_number("--weights", weight) if isinstance(weight, str) else weight
            for letter, weight in pairs("--weights", self.weights).items()
        }

    def blocked_names(self) -> list[str]:
        """A grid's cell may also be a pair of its row and column, from 1."""
        names = []
        for entry in several(self.blocked):
            if isinstance(entry, list | tuple) and len(entry) == 2:
                names.append(f"R{entry[0]}C{entry[1]}")
            else:
                names += [part.strip() for part in str(entry).split(",")]
        return names

    def metric_name(self) -> str:
        if self.metric not in (None, *METRICS):
            raise InputError(f"--metric must be rectilinear or straight-line, not {self.metric!r}")
        return METRICS[self.metric or "rectilinear"]

    def grid_shape(self) -> tuple[int, int]:
        parts = _by("--grid", self.grid)
        if len(parts) != 2:
            raise InputError(f"--grid needs ROWSxCOLUMNS, such as 4x5, not {self.grid!r:.40}")
        return as_count("--grid's rows", parts[0], 1), as_count("--grid's columns", parts[1], 1)

    def cell(self) -> tuple[float, float]:
        parts = _by("--cell-size", 1 if self.cell_size is None else self.cell_size)
        sizes = [as_real("--cell-size", part) for part in parts]
        if len(sizes) not in (1, 2) or not all(0 < size < math.inf for size in sizes):
            raise InputError("--cell-size needs a size above 0, or WIDTHxDEPTH, such as 12x8")
        return sizes[0], sizes[-1]


def _as_read(name: str, value: Any) -> Any:
    if isinstance(value, list):
        return [as_pandas(name, entry, index=False) for entry in value]
    return as_pandas(name, value, index=False)


def typed_number(option: str, text: str) -> float:
    """A number on the command line, where the decimal mark is a point."""
    written = parse_number(text.strip())
    if written is None or written.point is None or written.unit or re.search(r",|^\s*0\d", text):
        raise InputError(f"{option} has {text!r:.40}, which is not a number such as 2500 or 0.5")
    return written.point


def names_a_file(given: Any) -> bool:
    """Whether a text that may hold numbers is meant as a file, even one that is not there."""
    return isinstance(given, str) and bool(re.search(r"[^\W\d_eE]|/", given))


def several(given: Any) -> list[Any]:
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]


def _by(option: str, given: Any) -> list[Any]:
    if isinstance(given, str):
        return [typed_number(option, part) for part in re.split("[xX×*]", given)]
    return several(given)


def pairs(option: str, given: Any, *, commas: bool = True) -> dict[str, Any]:
    if isinstance(given, Mapping):
        return dict(given)
    texts = [str(text) for text in several(given)]
    entries = [part for text in texts for part in (text.split(",") if commas else [text])]
    for entry in entries:
        if "=" not in entry:
            raise InputError(f"{option} needs NAME=VALUE, not {entry!r:.40}")
    return {name.strip(): value for name, _, value in (e.partition("=") for e in entries)}
