"""The kinds of list that are read, by the words in their headers."""

from __future__ import annotations

from dataclasses import replace

from dflpb._io.tables import vocabulary as v
from dflpb._io.tables.records import Schema
from dflpb._io.tables.vocabulary import any_of

LINKS = Schema(
    {
        "from": v.FROM,
        "to": v.TO,
        "one_way": any_of("one_?way directed einbahn"),
        "two_way": any_of("two_?way both_ways bidirectional"),
        "direction": any_of("direction"),
        "period": v.PERIOD,
        "product": v.PRODUCT,
        "rating": any_of("rating closeness relationship rel letter"),
        "volume": v.VOLUME,
        "length": v.LENGTH,
    },
    required=("from", "to"),
    amounts=("volume", "length"),
)
STEP = any_of("steps? op operations? seq sequence stage order schritt arbeitsgang")
ROUTINGS = Schema(
    {
        "load_size": v.LOAD,
        "product": v.PRODUCT,
        "route": any_of("routes? routings? path process arbeitsplan ruta"),
        "department": v.DEPARTMENT,
        "step": STEP,
        "period": v.PERIOD,
        "volume": v.VOLUME,
    },
    required=("product",),
    unnamed_first=True,
    amounts=("load_size", "volume"),
)
DEMAND = Schema(
    {"load_size": v.LOAD, "product": v.PRODUCT, "period": v.PERIOD, "volume": v.VOLUME},
    required=("product",),
    unnamed_first=True,
    amounts=("load_size", "volume"),
)
POINTS = Schema(
    {
        "x": any_of("x easting xcoord\\w*"),
        "y": any_of("y northing ycoord\\w*"),
        "z": any_of("z"),
        "location": any_of(f"{v.LOCATION.pattern.replace(' ', '_')} name point node"),
    },
    required=("x", "y"),
    amounts=("x", "y", "z"),
)
DEPARTMENTS = Schema(
    {
        "cost_per_distance": v.PER_DISTANCE,
        "shift_cost": v.SHIFT,
        "pinned": any_of("pin pinned fixed_(?:at|to|location)"),
        "barred": any_of("barred forbidden not_allowed"),
        "today": any_of("today current(?:ly)? initial existing"),
        "department": v.DEPARTMENT,
        "period": v.PERIOD,
        "location": v.LOCATION,
    },
    required=("department",),
    unnamed_first=True,
    amounts=("cost_per_distance", "shift_cost"),
)
PERIODS = Schema(
    {"sheet": any_of("sheet"), "budget": any_of("budgets? allocations?"), "period": v.PERIOD},
    required=("period", "budget"),
    amounts=("budget",),
)
PLAN = Schema(
    {"period": v.PERIOD, "department": v.DEPARTMENT, "location": v.LOCATION},
    required=("department", "location"),
)
# "Low flow" is a low, and "From department" a from.
SCENARIOS = Schema(
    {
        "note": v.NOTE,
        "weight": any_of("weights? probability prob likelihood chance"),
        "factor": any_of("factor multiplier"),
        "spread": any_of("spread"),
        "low": any_of("low lowest lower min minimum"),
        "high": any_of("high highest higher upper max maximum"),
        "likely": any_of("likely mode"),
        "scenario": any_of("scenarios? case"),
        "from": v.FROM,
        "to": v.TO,
        "load_size": v.LOAD,
        "flow": v.VOLUME,
        "period": v.PERIOD,
        "department": v.DEPARTMENT,
    },
    required=("scenario", "weight flow factor"),
    amounts=("weight", "factor", "spread", "low", "high", "likely", "flow"),
    foreign=("spread", "low", "high", "likely", "department", "load_size"),
)
RANGES = replace(
    SCENARIOS,
    required=("from to department", "low high spread"),
    foreign=("weight", "factor", "scenario", "flow", "load_size"),
)
COLUMN_ROLES = sorted(
    {role for s in (LINKS, ROUTINGS, DEMAND, POINTS, DEPARTMENTS, PERIODS) for role in s.roles}
)
