"""Sizes, the hall and rectangles, as people give them."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest

import dflpb
from dflpb import InputError
from dflpb.inputs import inspect
from tests.io.files import warnings_of, write_xlsx
from tests.io.test_forms import CHART, FLOW, NAMES, before, each_line, read_as_typed

pytestmark = pytest.mark.filterwarnings("ignore::dflpb.InputWarning")

AREAS = "Pack,60\nSaw,120\nMill,80\n"
SIDES = "Saw,12,10\nMill,8,5\nPack,6,4\n"
SIZES = ((12, 10), (8, 5), (6, 4))
TODAY = "Department,x,y,width,height\nSaw,0,0,10.95,10.96\nMill,20,0,10,8\nPack,30,0,30,2\n"


@pytest.fixture
def read(csv):
    def read(text=None, **options):
        files = {"flow": csv(CHART, "flow.csv"), "areas": text and csv(text)}
        return dflpb.read(**files | {"floor": "60x40"} | options)

    return read


def cells(text):
    return [
        [float(x) if x[:1].isdigit() else x or None for x in line.split(",")]
        for line in text.splitlines()
    ]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Department,Area\n" + AREAS, None),
        (AREAS, None),
        ("Department,Area\n" + AREAS + "Source: survey\n", None),
        ("Name,Required area [m²]\n" + AREAS + "Total,260\n", "m"),
        ("Dept,area_m2\n" + AREAS, "m"),
        ("Dept,Sq ft\n" + AREAS, "ft"),
        ("Osasto,Ala\n" + AREAS, None),
        ("Area,Size (m2)\n" + AREAS, "m"),
        ("No.,Name,Area,Remark\n" + before(AREAS, "1,", "2,", "3,"), None),
        ("Dept,Area\nSaw,120 m²\nMill,80 m2\nPack,600000 cm2\n", "m"),
        ("Dept,Area (ha)\nSaw,0.012\nMill,0.008\nPack,0.006\n", "m"),
        ("120\n80\n60\n", None),
        ("120,80,60\n", None),
        ("Area (m2)\n120\n80\n60\n", "m"),
        ("Dept,Mill,Saw,Pack\nArea,80,120,60\n", None),
        ("Saw,Mill,Pack\n120,80,60\n", None),
    ],
)
def test_areas(read, text, unit):
    problem = read(text)
    np.testing.assert_allclose(problem.areas, [[120, 80, 60]])
    assert (problem.unit, problem.floor, any(problem.sizes)) == (unit, (60, 40), False)


def test_areas_from_python(read):
    series = pd.Series({"Mill": 80, "Saw": 120, "Pack": 60})
    for given in ("120,80,60", [120, 80, 60], dict(series), series, series.to_frame("Area")):
        assert read(areas=given, floor=(60, 40)) == dflpb.AreaProblem(
            FLOW, series, (60, 40), departments=NAMES
        )


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("name,w[mm],h[mm]\n" + SIDES, "mm"),
        ("Machine,Length (m),Width (m)\n" + SIDES, "m"),
        ("Machine,Height,Width\nSaw,10,12\nMill,5,8\nPack,4,6\n", None),
        ("Machine,Length,Width,Height\n" + each_line(SIDES, ",2", ",2", ",3"), None),
        ("Machine,size_x,size_y\n" + SIDES, None),
        ("Machine,Width (m),Depth (cm)\nSaw,12,1000\nMill,8,500\nPack,6,400\n", "m"),
        ("Machine,Width,Depth\n,(ft),(ft)\n" + SIDES, "ft"),
        ("Sizes in feet\nMachine,Width,Depth\n" + SIDES, "ft"),
        ("Machine,Dimensions (m),\n,L,B\n" + SIDES, "m"),
        ("Machine,Footprint\nSaw,12 x 10 m\nMill,8x5 m\nPack,600×400 cm\n", "m"),
        ("Machine,Width,Depth,Area\n" + each_line(SIDES, ",120", ",40", ",24"), None),
        (",Saw,Mill,Pack\nWidth,12,8,6\nLength,10,5,4\n", None),
        ("Kone,Pituus,Leveys\n" + SIDES, None),
        ("12,10\n8,5\n6,4\n", None),
    ],
)
def test_two_sides(read, text, unit):
    problem = read(text)
    assert (problem.sizes, problem.unit) == (SIZES, unit)


@pytest.mark.parametrize(
    "text",
    [
        "Dept,2027,2028\n" + SIDES,
        "Dept,Area 2027 (m2),Area 2028 (m2)\n" + SIDES,
        "Year,Dept,Area\n2028,Saw,10\n2028,Mill,5\n2028,Pack,4\n2027,Saw,12\n2027,Mill,8\n2027,Pack,6\n",
    ],
)
def test_areas_by_period(read, text):
    problem = read(text)
    assert problem.areas.tolist() == [[12, 8, 6], [10, 5, 4]]
    assert problem.flow.tolist() == [FLOW, FLOW]


def test_further_columns(read):
    problem = read(
        "id,Name,Area,Max aspect ratio,Min width,Moving cost,Fixed,x,y,Width,Height\n"
        "1,Saw,100,3:1,2,500,yes,0,0,12.3,8.1\n2,Mill,80,,,300,no,20,0,10,8\n"
        "3,Pack,60,4,1,0,,40,0,10,5\n",
        max_aspect="5",
    )
    assert problem.areas.tolist() == [[12.3 * 8.1, 80, 60]]
    assert problem.pins == {"Saw": (0, 0, 12.3, 8.1)}
    assert problem.initial_layout[1:].tolist() == [[20, 0, 10, 8], [40, 0, 10, 5]]
    assert (problem.max_aspect.tolist(), problem.min_side.tolist()) == ([[3, 5, 4]], [[2, 0, 1]])
    assert problem.shift_cost.tolist() == [[500, 300, 0]]
    problem = read("name,w,h,fixed,x,y,May turn\n" + each_line(SIDES, ",x,1,2,", ",,,,no", ",,,,"))
    assert (problem.pins, problem.initial_layout) == ({"Saw": (1, 2, 12, 10)}, None)
    assert problem.rotate.tolist() == [True, False, True]
    problem = read("name,area,fixed,x,y\nSaw,100,yes,3,0\nMill,80,,,\nPack,60,,,\n")
    assert problem.pins == {"Saw": (3, 0, 10, 10)}


@pytest.mark.parametrize(
    "text",
    [
        each_line(CHART, ",Area (m2)", ",120", ",80", ",60"),
        each_line(CHART, ",,Area", ",,120", ",,80", ",,60"),
        each_line(CHART, ",Total,Space required", ",30,120", ",17,80", ",9,60"),
        before(CHART, "Area,Dept", "120,", "80,", "60,"),
        CHART + "\nArea (m²),120,80,60\n",
        CHART.replace("Pack\nSaw", "Pack\nSq ft,120,80,60\nSaw"),
        "Saw,Mill,Pack,Area\n0,24,6,120\n0,0,17,80\n9,0,0,60\n",
        CHART.partition("\n")[2] + "Area,120,80,60\n",
        "Dept,1,2,3,Area\nSaw,0,24,6,120\nMill,0,0,17,80\nPack,9,0,0,60\n",
        each_line(CHART, ",,Dept,Area", ",,Pack,60", ",,Saw,120", ",,Mill,80"),
        CHART + "\nDept,Area\n" + AREAS,
    ],
)
def test_areas_beside_the_chart(csv, text):
    found = inspect(csv(text))
    assert (found.departments, found.flow.tolist()) == (NAMES, [FLOW])
    assert found.problem.areas.tolist() == [[120, 80, 60]]
    assert (found.problem.floor, found.problem.max_aspect.max()) == ((23, 15), 3)
    assert "one of 23 by 15 is proposed" in found.warnings[0]
    found = inspect(csv(text), grid="2x2")
    assert found.problem.replace(name=None) == dflpb.read(flow=csv(CHART), grid="2x2")
    assert any("the sizes are not used" in note for note in found.notes)


def test_areas_beside_closeness_letters(csv):
    text = "Dept,Area,Saw,Mill,Pack\nSaw,120,-,A,U\nMill,80,A,-,E\nPack,60,U,E,-\n"
    problem = dflpb.read(closeness=csv(text))
    assert (problem.flow.sum(), problem.areas.tolist()) == (14, [[120, 80, 60]])


def test_a_department_may_be_called_area(csv):
    assert (
        len(inspect(flow=csv(each_line(CHART, ",Shipping area", ",3", ",8", ",6"))).departments)
        == 4
    )
    assert inspect(flow=csv(",D,H,W\nD,0,1,2\nH,3,0,4\nW,5,6,0\n")).problem is None


@pytest.mark.parametrize(
    "text",
    [
        "Dept,Width,Length\n" + SIDES + "Building,30,20\n",
        "Dept,Area\n" + AREAS + "\nHall width (m),30\nHall length (m),20\n",
        "Hall,30,20\n\nDept,Area\n" + AREAS,
        "Dept,Area\n" + AREAS + "\nFloor size,30 x 20 m\n",
        "Dept,Area,Facility\n" + each_line(AREAS, ",30", ",20", ","),
        "Dept,Area (m2)\n" + AREAS + "\nname,w[mm],h[mm]\nFacility,30000,20000\n",
    ],
)
def test_the_halls_row(read, text):
    problem = read(text, floor=None)
    assert (problem.floor, problem.departments) == ((30, 20), NAMES)
    assert read(text).floor == (60, 40)


def test_a_plain_workbook(tmp_path):
    sheets = {
        "Flows": CHART,
        "Sizes": "Dept,Width,Length\n" + SIDES,
        "Hall": "Width,30\nLength,20",
        "Obstacles": "x,y,width,height\n1,1,1,1",
        "Today": "Dept,x,y,width,height\nSaw,2,2,12,10\nMill,15,0,8,5\nPack,15,10,6,4",
    }
    found = inspect(write_xlsx(tmp_path / "a.xlsx", {k: cells(text) for k, text in sheets.items()}))
    problem = found.problem
    assert (problem.floor, problem.sizes, found.warnings) == ((30, 20), SIZES, ())
    assert problem.obstacles.tolist() == [[1, 1, 1, 1]]
    assert problem.initial_layout[2].tolist() == [15, 10, 6, 4]
    sheets = {"Flows": CHART, "Sizes": sheets["Sizes"], "Obstacles": sheets["Obstacles"]}
    problem = dflpb.read(write_xlsx(tmp_path / "a.xlsx", {k: cells(t) for k, t in sheets.items()}))
    assert (problem.sizes, len(problem.obstacles)) == (SIZES, 1)


def test_bays_in_a_hall_are_still_locations(csv):
    text = CHART + "\nDept,Area\n" + AREAS + "\n\nHall,30,20\n\n\nBay,x,y\nP,0,0\nQ,5,0\nR,9,0\n"
    assert dflpb.read(csv(text)).locations == ("P", "Q", "R")


def test_lengths_are_brought_to_the_unit_of_the_sizes(read, csv):
    text = (
        "name,w[mm],h[mm],Cost per metre\nSaw,12000,10000,5\nMill,8000,5000,5\nPack,6000,4000,5\n"
    )
    problem = read(
        text,
        floor="60 x 40 m",
        clearance="50cm",
        obstacles=[csv("x1 (m),y1 (m),x2 (m),y2 (m)\n30,30,31,32\n", "o.csv"), "1,1,2,2"],
        pin="Saw=10,10,12,10m",
        zone={"Mill": (0, 0, 30000, 30000)},
    )
    assert (problem.floor, problem.clearance) == ((60000, 40000), 500)
    assert problem.obstacles.tolist() == [[30000, 30000, 1000, 2000], [1, 1, 2, 2]]
    assert problem.pins == {"Saw": (10000, 10000, 12000, 10000)}
    assert problem.zones == {"Mill": (0, 0, 30000, 30000)}
    assert problem.shift_cost_per_distance.max() == 0.005


def test_rounding_forces_no_move(read, csv):
    problem = read(
        "Dept,Area\n" + AREAS,
        initial_layout=csv(TODAY, "today.csv"),
        floor=None,
        pin="Saw",
        shift_cost=1,
        budget="0",
    )
    assert dflpb.check(problem, problem.initial_layout[None]).feasible
    assert problem.pins == {"Saw": (0, 0, 10.95, 10.96)}
    grown = read(
        "Dept,Area\n" + AREAS.replace("120", "125"), initial_layout=csv(TODAY, "today.csv")
    )
    assert grown.areas[0, 0] == 125


def test_options_change_a_stored_problem(read, tmp_path):
    dflpb.write(problem := read(AREAS), path := tmp_path / "a.json")
    changed = dflpb.read(path, floor="70x30", min_side="2", pin="Saw=0,0,12,10")
    assert changed == problem.replace(floor=(70, 30), min_side=2, pins={"Saw": (0, 0, 12, 10)})


def test_a_department_without_flows(read, csv):
    assert read("Dept,Area\n" + AREAS + "Office,30\n").departments == (*NAMES, "Office")
    assert "adds 'Office'" in warnings_of(
        flow=csv(CHART, "f.csv"), areas=csv(AREAS + "Office,30\n")
    )


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (
            AREAS.replace("Mill", "Mlil"),
            {},
            "cell A3: 'Mlil' is no department; did you mean 'Mill'",
        ),
        ("Dept,Area\nSaw,3\nMill,4\n", {}, "no row for 'Pack'"),
        ("Dept,Area\nSaw,3\nMill,\nPack,2\n", {}, "cell B3 gives no size"),
        ("Dept,Width,Depth\nSaw,3,\nMill,1,1\nPack,2,2\n", {}, "cell C2 gives no size"),
        ("Dept,Area\nSaw,3\nMill,-1\nPack,2\n", {}, "cell B3: a size cannot be negative"),
        (AREAS + "Saw,3\n", {}, "cell A4 is a duplicate"),
        ("120\n80\n", {}, "needs a row with an area"),
        ("Dept,Width (m),Depth (bays)\n" + SIDES, {}, "is in 'bays'"),
        (
            "Dept,Area,Fixed\n" + each_line(AREAS, ",yes", ",", ","),
            {},
            "cell C2 fixes 'Pack', but not",
        ),
        ("Dept,Area,Fixed\n" + each_line(AREAS, ",maybe", ",", ","), {}, "cell C2 holds 'maybe'"),
        (AREAS, {"floor": "60"}, "WIDTHxDEPTH"),
        (AREAS, {"grid": "2x2"}, "either --floor or --grid"),
        (AREAS, {"bar": "Saw=R1C1"}, "--zone"),
        (AREAS, {"pin": "Saw=1,2"}, "X,Y,WIDTH,HEIGHT"),
        (None, {}, "no sizes were found"),
    ],
)
def test_sizes_in_doubt(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "advice", "area"),
    [
        ("Dept,Current area,Required area\n" + SIDES, r'(--column ".*?")', 12),
        (
            "Dept,Area,Width,Depth\nSaw,150,12,10\nMill,40,8,5\nPack,24,6,4\n",
            r'areas with (.*?"),',
            150,
        ),
        (
            "Dept,Area,Width,Depth\nSaw,150,12,10\nMill,40,8,5\nPack,24,6,4\n",
            r"sides with (.*)",
            120,
        ),
        ("Dept,x,y\n" + SIDES, r", or (--column .*)", 120),
        ("Dept,w[mm],h[mm]\nSaw,12000,10000\nMill,80,50\nPack,60,40\n", r"(--floor \S+)", 12e7),
        (
            "Dept,Area\n" + AREAS + "\n\nLater\nDept,Area\n" + AREAS.replace("120", "9"),
            r"(--areas \S+)",
            120,
        ),
    ],
)
def test_the_advice_of_a_refusal_works(csv, text, advice, area):
    arguments = ["--flow", str(csv(CHART, "f.csv")), "--areas", str(csv(text)), "--floor", "60x40"]
    with pytest.raises(InputError, match=advice) as refusal:
        read_as_typed(arguments)
    told = shlex.split(re.search(advice, str(refusal.value))[1].replace("\\", "/"))
    assert read_as_typed(arguments + told).problem.areas[0, 0] == area


def test_places_that_fit_only_as_centres(csv):
    path = csv("name,x,y,w,h\nSaw,6,5,12,10\nMill,16,2.5,8,5\nPack,57,38,6,4\n")
    arguments = ["--flow", str(csv(CHART, "f.csv")), "--areas", str(path), "--floor", "60x40"]
    told = shlex.split(read_as_typed(arguments).warnings[0].partition("pass ")[2])
    assert read_as_typed(arguments + told).problem.initial_layout[2].tolist() == [54, 36, 6, 4]
