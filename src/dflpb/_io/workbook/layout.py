"""The sheets, columns and settings of the workbook, for each kind of problem."""

CORNER = "From \\ To"
SETTINGS = {
    "format": "dflpb format",
    "name": "Name",
    "carry_over": "Carry over",
    "discount_rate": "Discount rate",
}
# Each sheet's columns, by role. The first is filled in every row.
COLUMNS = {
    "Settings": {"setting": "Setting", "value": "Value"},
    "Departments": {
        "department": "Department",
        "shift_cost": "Shift cost",
        "cost_per_distance": "Cost per metre moved",
        "today": "Today's location",
        "pinned": "Pinned to",
        "barred": "Barred from",
    },
    "Locations": {"location": "Location", "x": "x", "y": "y"},
    "Periods": {"period": "Period", "budget": "Budget", "sheet": "Flow sheet"},
    "Barred": {"department": "Department", "barred": "Barred from"},
    "Costs by period": {
        "period": "Period",
        "department": "Department",
        "shift_cost": "Shift cost",
        "cost_per_distance": "Cost per metre moved",
    },
    "Move costs": {
        "period": "Period",
        "department": "Department",
        "from": "From",
        "to": "To",
        "cost": "Cost",
    },
    "Handling costs": {
        "period": "Period",
        "department": "Department",
        "location": "Location",
        "other": "Other department",
        "other_location": "Other location",
        "cost": "Cost",
    },
}


AREA_SETTINGS = SETTINGS | {
    "width": "Floor width",
    "height": "Floor height",
    "unit": "Unit",
    "clearance": "Clearance",
    "metric": "Metric",
    "rounds": "Allow for rounding",
}
RECTANGLE_SHEETS = {"initial_layout": "Today", "pins": "Pins", "zones": "Zones"}
_SHAPE = {"area": "Area", "max_aspect": "Max aspect", "min_side": "Min side"}
_COSTS = {"shift_cost": "Shift cost", "cost_per_distance": "Cost per distance moved"}
_RECTANGLE = {"x": "x", "y": "y", "width": "Width", "height": "Height"}
AREA_COLUMNS = {
    "Settings": COLUMNS["Settings"],
    "Departments": {
        "department": "Department",
        **_SHAPE,
        "width": "Rigid width",
        "height": "Rigid height",
        "rotate": "May turn",
        **_COSTS,
    },
    "Periods": COLUMNS["Periods"],
    **{name: {"department": "Department", **_RECTANGLE} for name in RECTANGLE_SHEETS.values()},
    "Obstacles": {"department": "Obstacle", **_RECTANGLE},
    "Sizes by period": {"period": "Period", "department": "Department", **_SHAPE},
    "Costs by period": {"period": "Period", "department": "Department", **_COSTS},
}
