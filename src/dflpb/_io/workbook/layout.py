"""The sheets, columns and settings of the workbook, for each kind of problem."""

from dflpb._model.areas.arguments import ARGUMENTS, Argument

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


def _rows(*shapes: str) -> dict[str, Argument]:
    return {key: row for key, row in ARGUMENTS.items() if row.sheet and row.shape in shapes}


# The arguments that take a row of Settings, a column of Departments, and a sheet of their own.
SINGLE, BY_PERIOD, RECTANGLES = _rows("single"), _rows("by period"), _rows("rectangles", "regions")
ROLES = {key: row.heading.lower().replace(" ", "_") for key, row in BY_PERIOD.items()}
AREA_SETTINGS = {
    **SETTINGS,
    "width": "Floor width",
    "height": "Floor height",
    **{key: row.heading for key, row in SINGLE.items()},
    "rounds": "Allow for rounding",
}
_SHAPE = {ROLES[key]: row.heading for key, row in BY_PERIOD.items()}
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
    **{
        str(row.sheet): {"department": "Department" if row.shape == "rectangles" else row.heading}
        | _RECTANGLE
        for row in RECTANGLES.values()
    },
    "Sizes by period": {"period": "Period", "department": "Department", **_SHAPE},
    "Costs by period": {"period": "Period", "department": "Department", **_COSTS},
}
