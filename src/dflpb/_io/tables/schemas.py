"""The kinds of list that are read, by the words in their headers."""

from __future__ import annotations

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
COLUMN_ROLES = sorted(
    {role for s in (LINKS, ROUTINGS, DEMAND, POINTS, DEPARTMENTS, PERIODS) for role in s.roles}
)
