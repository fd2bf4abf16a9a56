"""The kinds of list that are read, by the words in their headers."""

from __future__ import annotations

from dataclasses import replace

from dflpb._io.tables import vocabulary as v
from dflpb._io.tables.records import Schema
from dflpb._io.tables.vocabulary import any_of

_FIXED = any_of(f"fixed_(?:position|in_place) {v.either(v.FIXED)} {v.either(v.MOVABLE)}")
LINKS = Schema(
    {
        "from": v.FROM,
        "to": v.TO,
        "one_way": any_of("one_?way directed einbahn"),
        "two_way": any_of("two_?way both_ways bidirectional"),
        "direction": any_of("direction"),
        "cost_per_trip": v.TRIP_COST,
        "period": v.PERIOD,
        "product": v.PRODUCT,
        "rating": any_of("rating closeness relationship rel letter"),
        "volume": v.VOLUME,
        "length": v.LENGTH,
    },
    required=("from", "to"),
    amounts=("volume", "length", "cost_per_trip"),
)
ROUTINGS = Schema(
    {
        "load_size": v.LOAD,
        "product": v.PRODUCT,
        "route": any_of("routes? routings? path process arbeitsplan ruta"),
        "department": v.DEPARTMENT,
        "step": v.STEP,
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
        "location": any_of(f"{v.either(v.LOCATION)} name point node"),
        "fixed": _FIXED,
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
        "fixed": _FIXED,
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
# The roles of a rectangle's columns. The first to claim "Centre x" must come before "x".
_PLACE = {
    "centre_x": any_of("(?:cent(?:er|re|roid)|mid\\w*)_x x_(?:cent(?:er|re|roid)|mid\\w*|c) cx xc"),
    "centre_y": any_of("(?:cent(?:er|re|roid)|mid\\w*)_y y_(?:cent(?:er|re|roid)|mid\\w*|c) cy yc"),
    "right": any_of("x_?(?:max|end|to) (?:max|end|to)_x x_2 ^right"),
    "top": any_of("y_?(?:max|end|to) (?:max|end|to)_y y_2 ^top(?!_left)"),
    "width": any_of(f"{v.either(v.WIDTH)} (?:size|dim\\w*)_x x_(?:size|dim\\w*)"),
    "depth": any_of(f"{v.either(v.DEPTH)} (?:size|dim\\w*)_y y_(?:size|dim\\w*)"),
    "long_side": v.LONG_SIDE,
    "height": v.HEIGHT,
    "x": any_of("x x_?min xcoord\\w* xpos ^left"),
    "y": any_of("y(?!_n\\b) y_?min ycoord\\w* ypos ^bottom"),
}
_NAME = any_of(f"{v.either(v.DEPARTMENT)} names? nombre nom bezeichnung obstacles? pillars? label")
RECTANGLES = Schema(
    {**_PLACE, "period": v.PERIOD, "department": _NAME},
    required=("x centre_x", "y centre_y"),
    amounts=tuple(_PLACE),
)
SIZES = Schema(
    {
        "cost_per_distance": v.PER_DISTANCE,
        "shift_cost": v.SHIFT,
        "max_aspect": any_of("aspect max(?:imum)?_ratio ratio_max seitenverhaltnis"),
        "min_side": any_of("min(?:imum|imal)?_(?:side|width|length) (?:side|width)_min(?:imum)?"),
        "fixed": any_of(f"{v.either(_FIXED)} pinned"),
        "rotate": any_of("(?:(?:may|can|allow)_)?(?:rotat\\w+|turn(?:able)?)(?:_allowed)? drehbar"),
        "area": v.AREA,
        **_PLACE,
        "size": v.SIZE,
        "period": v.PERIOD,
        "department": _NAME,
    },
    required=("department",),
    unnamed_first=True,
    amounts=("cost_per_distance", "shift_cost", "max_aspect", "min_side", "area", *_PLACE),
)
PLAN = Schema(
    {"period": v.PERIOD, "department": v.DEPARTMENT, "location": v.LOCATION},
    required=("department", "location"),
)
# "Low flow" is a low, and "From department" a from.
_OUTLOOK = {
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
}
SCENARIOS = Schema(
    _OUTLOOK,
    required=("scenario", "weight flow factor"),
    amounts=("weight", "factor", "spread", "low", "high", "likely", "flow"),
    foreign=("spread", "low", "high", "likely", "department", "load_size"),
    plain={
        **{role: _OUTLOOK[role] for role in list(_OUTLOOK)[:8]},
        "from": any_of("from origin source"),
        "to": any_of("to destination"),
        "flow": any_of("flows? volume trips loads quantity"),
        "period": any_of("period year quarter month week season"),
        "department": any_of("department dept machine"),
    },
)
RANGES = replace(
    SCENARIOS,
    required=("from to department", "low high spread"),
    foreign=("weight", "factor", "scenario", "flow", "load_size"),
)
COLUMN_ROLES = sorted(
    {"unused"}
    | {r for s in (LINKS, ROUTINGS, DEMAND, POINTS, DEPARTMENTS, PERIODS, SIZES) for r in s.roles}
)
