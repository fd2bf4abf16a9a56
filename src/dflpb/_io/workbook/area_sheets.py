"""The rows of the workbook that only a problem with unequal areas has."""

from __future__ import annotations

from itertools import count
from typing import Any

import numpy as np

from dflpb._base.errors import InputError
from dflpb._base.types import Names, Reals
from dflpb._io.parts.rounding import rounded_sizes
from dflpb._io.workbook.layout import AREA_COLUMNS, AREA_SETTINGS, BY_PERIOD, RECTANGLES, SINGLE
from dflpb._io.workbook.sheet_writer import Sheets
from dflpb._model.area_problem import AreaProblem
from dflpb._model.areas.arguments import in_use
from dflpb._model.areas.model import AreaModel
from dflpb._model.kinds import model_of

ABOUT = {
    "Departments": "A row for each department, with its area or with two rigid sides.",
    **{str(row.sheet): row.note for row in RECTANGLES.values()},
    "Sizes by period": "Areas and limits that change over the periods. An area of 0 is absent.",
}
READ_ME: tuple[str, ...] = (
    "Any change of a department's rectangle is a move. It costs the shift cost, plus the cost per",
    "distance times the way of its centre, and is paid from the budget of the period of the move.",
    "",
    "Every length is in the unit on Settings, and every area in its square. A rectangle's x and y",
    "are its corner nearest to the floor's corner at (0, 0). Distances run between centres.",
    "Max aspect is the longer side over the shorter. Rigid sides override the area and its limits.",
    "To add a department: add its row on Departments, and a row and a column on the flow sheets.",
    "To add a period: copy a flow sheet, and name the copy in a new row on Periods.",
    "An empty flow is 0. A name in double quotes is a JSON string, which keeps odd characters.",
)


def sheets(
    problem: AreaProblem, departments: Names, periods: Names, costs: list[list[Any]]
) -> Sheets:
    model = model_of(problem)
    if homeless := [key for key, row in in_use(model).items() if row.sheet is None]:
        raise InputError(f"a workbook has no place for {', '.join(homeless)}; write .json")
    tables = _tables(model, departments, periods, costs)
    return Sheets(AREA_COLUMNS, ABOUT, READ_ME, _settings(model), tables, {})


def _settings(model: AreaModel) -> list[list[Any]]:
    is_exact = bool(rounded_sizes(model.arguments()))  # it would read back otherwise
    rows = {
        "width": (model.floor[0], "Along x."),
        "height": (model.floor[1], "Along y."),
        **{key: (getattr(model, key), row.note) for key, row in SINGLE.items()},
        "rounds": (
            "no" if is_exact else "yes",
            "Whether a size follows today's rectangle or a pin that it nearly equals.",
        ),
    }
    return [[AREA_SETTINGS[setting], *row] for setting, row in rows.items()]


def _cells(values: Reals, blank: float | None) -> list[Any]:
    return [None if value == blank else value for value in values.tolist()]


def _tables(
    model: AreaModel, departments: Names, periods: Names, costs: list[list[Any]]
) -> dict[str, list[Any]]:
    by_period: dict[str, tuple[Any, Any]] = {
        key: (getattr(model, key), row.blank) for key, row in BY_PERIOD.items()
    }
    by_period["areas"] = np.where(model.rigid, -1, model.areas), -1
    shapes = list(by_period.values())
    steady = [(values == values[0]).all(axis=0) for values, _ in shapes]
    own = [
        _cells(np.where(same, values[0], blank), blank)
        for (values, blank), same in zip(shapes, steady, strict=True)
    ]
    sides = [_cells(side, 0) for side in model.sizes.T]
    turns = [
        "no" if not turn else "yes" if rigid else None
        for turn, rigid in zip(model.rotate, model.rigid, strict=True)
    ]
    found: dict[str, list[Any]] = {
        "Departments": list(zip(departments, *own, *sides, turns, *costs, strict=True)),
        "Sizes by period": [
            [
                period,
                departments[i],
                *(
                    None if same[i] else _cells(values[t, i : i + 1], blank)[0]
                    for (values, blank), same in zip(shapes, steady, strict=True)
                ),
            ]
            for t, period in enumerate(periods)
            for i in np.flatnonzero(~np.all(steady, axis=0)).tolist()
        ],
    }
    for argument, row in RECTANGLES.items():
        given = getattr(model, argument)
        names = departments if row.shape == "rectangles" else count(1)
        found[str(row.sheet)] = [
            [name, *(numbers if any(numbers) else [None] * 4)]
            for name, numbers in zip(names, [] if given is None else given.tolist(), strict=False)
            if any(numbers) or argument == "initial_layout"
        ]
    return found
