"""Every filled cell is accounted for, and nothing added to a good file changes it in silence."""

import random
import re
import warnings

import numpy as np
import pytest
from openpyxl.utils import range_boundaries

import dflpb
from dflpb import InputError, InputWarning
from dflpb._analysis.sheets import read_scenarios
from dflpb.inputs import inspect, write_template
from tests.io.files import DISTANCE, FLOW, NAMES, chart, warnings_of, write_text, write_xlsx

LINKS = [[NAMES[a], NAMES[b], int(FLOW[a, b])] for a, b in np.argwhere(FLOW)]
# The option that takes each, and how many rows and columns of labels it has.
GOOD = {
    "chart": ("flow", chart(corner="Dept"), 1, 1),
    "bare chart": ("flow", FLOW.tolist(), 0, 0),
    "list": ("flow", [["From", "To", "Trips"], *LINKS], 1, 2),
    "foreign list": ("flow", [["Asal", "Tujuan", "Frekuensi"], *LINKS], 1, 2),
    "bare list": ("flow", LINKS, 0, 2),
    "routes": (
        "routings",
        [
            ["Part", "Step 1", "Step 2", "Step 3", "Demand"],
            ["P", *NAMES[:3], 40],
            ["Q", *NAMES[:0:-1], 25],
            ["R", "Saw", "Paint", None, 7],
        ],
        1,
        4,
    ),
    "step numbers": (
        "routings",
        [
            ["Part", *NAMES, "Demand"],
            ["P", 1, 2, 3, None, 40],
            ["Q", None, 3, 2, 1, 25],
            ["R", 1, None, None, 2, 7],
        ],
        1,
        5,
    ),
    "distances": ("distance", chart(DISTANCE, "PQRS"), 1, 1),
    "points": (
        "coordinates",
        [["Bay", "x", "y"], *map(list, zip("PQRS", (0, 7, 0, 9), (0, 0, 5, 6), strict=True))],
        1,
        1,
    ),
    "areas": (
        "areas",
        [["Department", "Area"], *map(list, zip(NAMES, (30, 45, 20, 60), strict=True))],
        1,
        1,
    ),
    "sides": (
        "areas",
        [
            ["Machine", "Width", "Depth"],
            *map(list, zip(NAMES, (6, 5, 4, 9), (2, 3, 4, 5), strict=True)),
        ],
        1,
        1,
    ),
}
REMARKS = ["by crane", "see plan", "Checked by QA on 3 May", "?", "new", "2 shifts", "Saw", "x"]
HEADINGS = [
    "Remark",
    "Vehicle",
    "Weight",
    "No.",
    "Cost",
    "Setup hours",
    "Share",
    "Zeit",
    "Date",
    None,
]
SIDE_TABLES = [
    [["Shift", "Hours"], ["Early", 8], ["Late", 7.5]],
    [["Truck", "Speed", "Load"], ["Small", 4, 500], ["Large", 3, 1500]],
    [["Department", "Staff"], *([name, 3 + k] for k, name in enumerate(NAMES))],
    [[14, None, 9], [3, 22, 7]],
    [["Rate", 0.4]],
    [["Dock", "Gate", "Cars"], ["North", "Saw", 8]],
]


def put(rows, r, c, value):
    rows += [[] for _ in range(r + 1 - len(rows))]
    rows[r] += [None] * (c + 1 - len(rows[r]))
    rows[r][c] = value


def cluttered(rng, rows, top, left):
    rows, width = [list(row) for row in rows], len(rows[0])
    numeric = [c for c in range(left, width) if isinstance(rows[-1][c], int)]
    additions = ["column", "remarks", "subtotal", "heading", "beside", "below", "title"]
    if "x" in rows[0]:  # the sum of two points is as good a point as any
        additions.remove("subtotal")
    for addition in sorted(rng.sample(additions, rng.randint(1, 3)), key=additions.index):
        if addition == "column":
            values = rng.choice([REMARKS, range(1, 99), [0.5, 1.5, None], ["2027-01-05"]])
            cells = [rng.choice(HEADINGS)] * top + [rng.choice(values) for _ in rows[top:]]
            at = rng.choice([0, width, width]) if left else width  # else it would be the labels
            rows = [[*row[:at], x, *row[at:]] for row, x in zip(rows, cells, strict=True)]
            numeric, width = [c + (at == 0) for c in numeric], width + 1
        elif addition == "remarks":
            for r in rng.sample(range(top, len(rows)), 2):
                put(rows, r, width, rng.choice(REMARKS))
        elif addition == "subtotal":
            end = rng.randint(top + 1, len(rows))
            row = [rng.choice(["Subtotal", "Total", "Saw Total", "Sum so far", "Jumlah", None])]
            for c in numeric:
                put([row], 0, c, sum(x[c] for x in rows[top:end] if isinstance(x[c], int)))
            rows.insert(end, row)
        elif addition == "heading":
            rows.insert(rng.randint(top + 1, len(rows)), rng.choice([[], ["Second hall"]]))
        elif addition == "title":
            titles = (
                [["Plant Leeds"]],
                [["Plant", "Leeds"], []],
                [["Version", 3], []],
                [["Made", "2027-01-05", "JB"]],
            )
            rows = [*map(list, rng.choice(titles)), *rows]
        else:
            gap = rng.choice([0, 1, 1, 2])
            r, c = (
                (rng.randint(0, 2), max(map(len, rows)) + gap)
                if addition == "beside"
                else (len(rows) + gap, rng.randint(0, 1))
            )
            for y, line in enumerate(rng.choice(SIDE_TABLES)):
                for x, value in enumerate(line):
                    put(rows, r + y, c + x, value)
    width = max(map(len, rows))
    return [row + [None] * (width - len(row)) for row in rows]


def outcome(found):
    sizes = getattr(found.problem, "areas", None)
    arrays = [None if x is None else x.tolist() for x in (found.flow, found.distance, sizes)]
    return found.departments, found.locations, arrays


def unaccounted(found, rows, file):
    left = {(r, c) for r, row in enumerate(rows) for c, x in enumerate(row) if x is not None}
    for entry in found.tables + found.passed_over:
        if file in entry["place"]:
            c0, r0, c1, r1 = range_boundaries(entry["place"].rpartition(", ")[2])
            left -= {(r, c) for r in range(r0 - 1, r1) for c in range(c0 - 1, c1)}
    return left


def try_clutter(folder, form, seeds):
    """How many of the files gave the same result."""
    option, good, top, left = GOOD[form]
    path, same = folder / "table.csv", 0
    others = (
        {"flow": write_text(folder / "flow.csv", chart()), "floor": "40x30"}
        if option == "areas"
        else {}
    )
    clean = inspect(**{option: write_text(path, good)}, **others)
    for seed in seeds:
        rows = cluttered(random.Random(seed), good, top, left)
        text = write_text(path, rows).read_text(encoding="utf-8")
        try:
            found = inspect(**{option: path}, **others)
        except InputError as error:
            said = [str(error)]
        else:
            assert not unaccounted(found, rows, path.name), f"seed {seed}:\n{text}"
            if outcome(found) == outcome(clean):
                same += 1
                continue
            said = set(found.warnings) - set(clean.warnings)
        named = any(re.search(r"table\.csv.*(\b[A-Z]\d+\b|row \d)", line) for line in said)
        assert named, f"seed {seed}: {said}\n{text}"
    return same


@pytest.mark.parametrize("form", GOOD)
def test_clutter_never_changes_a_result_in_silence(tmp_path, form):
    assert try_clutter(tmp_path, form, range(60)) >= 15, "nearly every file was refused"


def test_what_inspect_shows(csv):
    path = csv(
        "Moves in May\nNo.,From,To,Trips,Weight,Vehicle,Remark\n"
        "1,A,B,5,70,truck,\n2,B,C,7,20,hand,new\n,Total,,12\n\n\nRate,3\n"
    )
    found = inspect(flow=path)
    (table,) = found.tables
    assert (table["place"], table["holds"]) == (f"{path}, A2:G4", "flows")
    assert list(table["columns"].values()) == [
        "not used",
        "from",
        "to",
        "volume",
        *["not used"] * 2,
        "remarks",
    ]
    assert {x["place"].rpartition(", ")[2]: x["what"] for x in found.passed_over} == {
        "A1": "title ('Moves in May')",
        "A2:A4": "row numbers",
        "B5:D5": "totals",
        "E2:E4": "the column 'Weight', not used",
        "F2:F4": "the column 'Vehicle', not used",
        "G2:G4": "remarks",
        "A8:B8": "numbers ('Rate'), not used",
    }
    assert warnings_of(flow=path) == f"{path}, E2:E4: the column 'Weight' is not used"


def test_a_sheet_that_is_not_read_is_named(tmp_path):
    sheets = {"Flows": chart(), "Other": chart(2 * FLOW), "Staff": [["Early", 8]]}
    found = inspect(flow=write_xlsx(tmp_path / "a.xlsx", sheets))
    assert "sheet 'Other', A1:E5 is a chart of the same departments" in found.warnings[0]
    assert any("sheet 'Staff' is not used" in note for note in found.notes)


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("A,C,9\nFrom,To,Trips\nA,B,5\nB,C,6\n", "A1:C1"),
        ("From,To,Trips\nA,B,5\nB,C,6\n\n,A,C,7\n", "B5:D5"),
        ("From,To,Trips,,,,\nA,B,5,,A,C,7\nB,C,6,,C,A,1\n", "E2:G3"),
    ],
)
def test_more_of_a_list_is_refused(csv, text, cells):
    with pytest.raises(InputError, match=f"{cells} looks like more of the list"):
        inspect(flow=csv(text))


def test_a_column_option_that_fits_nothing(csv):
    assert "volume=Palets fits" in warnings_of(
        flow=csv("From,To,Trips\nA,B,5\n"), column="volume=Palets"
    )


PLANT = dflpb.Problem(FLOW, DISTANCE, departments=NAMES, locations=list("PQRS"))
HALL = dflpb.AreaProblem([[0, 1], [0, 0]], [4, 4], (9, 9), departments=["A", "B"])


@pytest.mark.parametrize(
    ("problem", "text", "place"),
    [
        (PLANT, "Department,Location,Staff\nSaw,P,3\nMill,Q,5\nWeld,R,1\nPaint,S,1\n", "C1:C5"),
        (PLANT, "Department,Location\nSaw,P\nMill,Q\nWeld,R\nPaint,S\nLaser,17\n", "A6:B6"),
        (PLANT, "Department,Saw,Mill,Weld,Paint\nLocation,P,Q,R,S\nStaff,3,5,1,1\n", "A3:E3"),
        (HALL, "Department,x,y,Width,Height,Angle\nA,0,0,2,2,90\nB,2,0,2,2,0\n", "F1:F3"),
    ],
)
def test_numbers_beside_a_plan(csv, problem, text, place):
    with pytest.warns(InputWarning, match=f"{place}.* not used"):
        assert dflpb.check(problem, csv(text)).plan is not None


@pytest.mark.parametrize("problem", [PLANT.replace(budget=[5], initial_layout=[3, 2, 1, 0]), HALL])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_written_plan_has_nothing_to_report(tmp_path, problem, suffix):
    result = dflpb.solve(problem, iterations=2000)
    dflpb.write(result, path := tmp_path / f"plan{suffix}")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert dflpb.check(problem, path).cost == pytest.approx(result.cost)


def test_numbers_beside_scenarios(csv):
    with pytest.warns(InputWarning, match=r"A1:B1 \('Growth'\) touches"):
        read_scenarios(csv("Growth,1.1\nScenario,Factor\nUp,2\n"), PLANT)


@pytest.mark.parametrize("areas", [False, True])
def test_additions_to_the_workbook(tmp_path, areas):
    import openpyxl

    write_template(path := tmp_path / "plant.xlsx", areas=areas)
    clean = inspect(path)
    assert not clean.warnings
    book = openpyxl.load_workbook(path)
    sheet = book["Departments"]
    column = sheet.max_column + 1
    sheet.cell(4, column, "Staff")
    sheet.cell(5, column, 12)
    sheet["A13"] = "Source: the survey of May"
    book.save(path)
    found = inspect(path)
    assert found.problem == clean.problem
    assert "row 13: 'Source: the survey of May' is taken as a note" in found.warnings[0]
    assert "the column 'Staff' is not used" in found.warnings[1]
