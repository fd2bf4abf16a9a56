"""Forms in which planners keep flows and routes: each gives the right flows, or a way on."""

import argparse
import re
import shlex

import pytest

import dflpb
from dflpb import InputError
from dflpb._cli.inputs import add_problem_arguments, given_options
from dflpb.inputs import inspect
from tests.io.files import as_text, flows_in, warnings_of, write_xlsx

NAMES = ("Saw", "Mill", "Pack")
FLOW = [[0, 24, 6], [0, 0, 17], [9, 0, 0]]
CHART = ",Saw,Mill,Pack\nSaw,0,24,6\nMill,0,0,17\nPack,9,0,0\n"
BARE = "0,24,6\n0,0,17\n9,0,0\n"
LINKS = "Saw,Mill,24\nSaw,Pack,6\nMill,Pack,17\nPack,Saw,9\n"
COSTS = ",Saw,Mill,Pack\nSaw,0,2,1\nMill,0,0,3\nPack,1,0,0\n"
PRICED = [[0, 48, 6], [0, 0, 51], [9, 0, 0]]


def each_line(text, *ends, form="{0}{1}"):
    return "".join(form.format(*pair) + "\n" for pair in zip(text.splitlines(), ends, strict=True))


def before(text, *starts):
    return each_line(text, *starts, form="{1}{0}")


@pytest.mark.parametrize(
    "text",
    [
        "Mistä,Minne,Kerrat,Huomio\n" + each_line(LINKS, ",", ",nosturi", ",", ","),
        "Pick-up,Drop-off,Runs,Remark\n" + each_line(LINKS, ",old", "", ",Saw", ""),
        each_line(LINKS, "", ",by crane", "", ""),
        "Nro,Mistä,Minne,Kerrat\n" + before(LINKS, "1,", "2,", "3,", "4,"),
        "Tuote,Mistä,Minne,Kerrat\n" + before(LINKS, "Gate,", "Gate,", "Rail,", "Rail,"),
        "Pvm,Mistä,Minne,Kerrat\n" + before(LINKS, *["2027-01-05,"] * 4),
        "Kerrat,Mistä,Minne\n" + re.sub(r"(.*),(\d+)", r"\2,\1", LINKS),
        "Mistä,Minne,Laite,Kerrat\n" + re.sub(r",(\d)", r",truck,\1", LINKS),
        "Tehdas,,\nVuosi,2027\n\nMistä,Minne,Kerrat\n" + LINKS + "Yhteensä,,56\n",
        "Mistä,Minne,Kerrat\nMill,Saw,-\n" + LINKS,
        "Pick-up,To,Trips\n" + LINKS,
        "Valid from,Valid to,From,To,Trips\n" + before(LINKS, *["2027-01-01,2027-12-31,"] * 4),
        "From,To,Load time,Trips\n" + re.sub(r",(\d)", r",5,\1", LINKS),
        "From,To,Trips\n" + LINKS.replace("Mill,Pack", "Saw Total,,30\nMill,Pack"),
        "From,To,Trips\n" + LINKS.replace("Mill,Pack", "Saw,Total,30\nMill,Pack"),
        "From,To,Trips\n" + LINKS.replace("Mill,Pack", "Saw,All,30\nMill,Pack"),
        "From,To,Trips\n" + each_line(LINKS, " # old", "", " (estimate)", ""),
        CHART.replace("17", "17 // heavy"),
        CHART.replace("Pack,9", "Metal total,0,24,23\nPack,9"),
        each_line(CHART, ",Employees", ",12", ",8", ",6"),
        each_line(CHART, ",Moving cost", ",12", ",8", ",6"),
        ",Saw,Mill,Pack\nSaw,24,6\nMill,0,17\nPack,9,0\n",
        "Saw,24,6\nMill,0,17\nPack,9,0\n",
    ],
)
def test_flows_between_names(csv, text):
    assert flows_in(csv(text), NAMES).tolist() == [FLOW]


@pytest.mark.parametrize(
    "text",
    [
        each_line(BARE, " //saw", " //mill", " //pack"),
        each_line(BARE, " # saw", " # mill, 2 shifts", ""),
        each_line(BARE, " (saw)", " (mill)", " (pack)"),
        each_line(BARE.replace(",", " "), " # saw 1", "", " # pack, 3"),
        each_line(BARE.replace(",", " "), " ; saw", " ; mill", " ; pack"),
        each_line(BARE.replace(",", " "), ";", ";", ""),
        "% flows 3 x 3\n" + each_line(BARE.replace(",", " "), " % saw", " % mill", " % pack"),
        each_line(BARE, "}, //saw", "}, //mill", "}", form="{{{0}{1}"),
        "3\n2 2 2\n" + BARE.replace(",", " "),
        "3\n2 3 4\n" + BARE.replace(",", " "),
        "3 3\n" + BARE.replace(",", " "),
        "24,6\n0,17\n9,0\n",
    ],
)
def test_flows_without_names(csv, text):
    assert flows_in(csv(text, "table.txt"), None).tolist() == [FLOW]


def test_names_that_look_like_remarks(csv):
    for names in (("1 (Saw)", "2 (Mill)", "3 (Pack)"), ("Press #1", "Press #2", "10 #3")):
        text = re.sub("|".join(NAMES), lambda x, new=names: new[NAMES.index(x[0])], CHART)
        assert flows_in(csv(text), names).tolist() == [FLOW]


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D\nA,12,1,3\nB,40,2\nC,25\nD\n",
        "A,12,1,3\nB,40,2\nC,25\nD\n",
        ",B,C,D\nA,12,1,3\nB,40,2\nC,25\n",
        "12 1 3\n40 2\n25\n",
        "0 12 1 3\n0 40 2\n0 25\n0\n",
    ],
)
def test_a_triangle_typed_from_the_left(csv, text):
    expected = [[0, 12, 1, 3], [0, 0, 40, 2], [0, 0, 0, 25], [0, 0, 0, 0]]
    assert inspect(flow=csv(text)).flow.tolist() == [expected]
    assert "read as an upper triangle" in warnings_of(flow=csv(text))


def test_a_name_with_total_in_it_is_a_name(csv):
    found = inspect(flow=csv("From,To,Trips\n" + "A,B,5\nTotal assembly,B,5\n" * 500))
    assert (found.departments, found.flow.sum()) == (("A", "B", "Total assembly"), 5000)


def test_a_list_by_its_shape_says_so(csv):
    notes = "\n".join(inspect(flow=csv("Mistä,Minne,Kerrat\n" + LINKS)).notes)
    assert "read by its shape: 'Mistä' as from, 'Minne' as to, 'Kerrat' as volume" in notes
    assert inspect(flow=csv("Mistä,Minne,2027,2028\nA,B,4,3\nB,A,1,2\n")).periods == (
        "2027",
        "2028",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("To,Period,Trips\nSaw,2027-01-01,30\nMill,2027-02-01,25\n", "no column 'from'"),
        ("To,Month,Trips\nSaw,Jan,30\nMill,Jan,25\nSaw,Feb,5\n", "no column 'from'"),
        ("From,Date,Trips\nSaw,2027-01-01,30\nMill,2027-01-02,25\n", "no column 'to'"),
        ("Minne,Pvm,Kerrat\nSaw,01/02/2027,30\nMill,02/02/2027,25\n", "no flow table"),
        ("Minne,Kuu,Kerrat\nSaw,January,30\nMill,February,25\n", "no flow table"),
        ("Part,Machine,Qty\nGate,Saw,30\nGate,Mill,25\nRail,Saw,5\n", "no flow table"),
        ("From,To,Trips\n2027-01-01,2027-06-30,5\n", "cell A2 holds a date"),
        ("Mistä,Minne,Kerrat\nMill,Saw,tbd\n" + LINKS, "cell C2 holds 'tbd'"),
        (each_line(BARE, " saw", " mill", " pack"), "cell C1 holds '6 saw'"),
        ("From,To,Trips,Cost per trip\nA,B,5,2\nB,C,6,\n", "cell D3 is empty"),
    ],
)
def test_no_role_on_a_weak_sign(csv, text, message):
    with pytest.raises(InputError, match=message):
        inspect(flow=csv(text))


@pytest.mark.parametrize(
    "text",
    [
        f"Trips\n{CHART}\nCost per trip\n{COSTS}",
        f"Unit cost\n{COSTS}\n{CHART}",
        f"Trips\n{CHART}\n€/trip\n{COSTS}",
        f"{CHART}\nCost per load-metre{COSTS.replace('Pack,1', 'Pack,0')}",
        f"{CHART}\nFrom,To,Cost per trip\nSaw,Mill,2\nSaw,Pack,1\nMill,Pack,3\n",
        "From,To,Trips,Cost/trip (EUR)\n" + each_line(LINKS, ",2", ",1", ",3", ",1"),
    ],
)
def test_costs_per_trip(csv, text):
    assert flows_in(csv(text), NAMES).tolist() == [PRICED]
    assert flows_in(csv(text), NAMES, cost_per_trip="1").tolist() == [FLOW]


def test_costs_per_trip_as_an_option(csv):
    path = csv(CHART)
    assert flows_in(path, NAMES, cost_per_trip=csv(COSTS, "costs.csv")).tolist() == [PRICED]
    assert inspect(flow=path, cost_per_trip="0.5").flow.sum() == 28
    with pytest.raises(InputError, match="no cost for the trips from 'Saw' to 'Mill'"):
        inspect(
            flow=path, cost_per_trip=csv(",Saw,Mill,Pack\nSaw,,,1\nMill,,,3\nPack,1,3,\n", "c.csv")
        )


@pytest.mark.parametrize(
    "text",
    [
        "Dept,Saw,Mill,Pack,TCR\nSaw,-,A,U,4\nMill,A,-,E,7\nPack,U,E,-,3\n",
        "Dept,Saw,Mill,Pack\nSaw,-,A,U\nMill,A,-,E\nPack,U,E,-\nTotal,10000,11000,1000\n",
    ],
)
def test_the_totals_of_closeness_letters(csv, text):
    assert inspect(closeness=csv(text)).flow.sum() == 14
    assert warnings_of(closeness=csv(text)) == ""


def test_a_total_of_both_directions(csv):
    assert warnings_of(flow=csv(each_line(CHART, ",Total", ",39", ",41", ",32"))) == ""


def test_a_sketch_is_no_rival(tmp_path):
    rows = [[int(x) if x.isdigit() else x for x in line.split(",")] for line in CHART.split()]
    for sketch in (
        [[4, None, 9], [3, 2, 7], [5, 8], [None, 6, 4]],
        [[4, None, 1], [3, 2], [None, 7, 5]],
        [[1, 2, 3, 4], [5, 6, 7, 8]],
    ):
        path = write_xlsx(tmp_path / "a.xlsx", {"Flow sketch": sketch, "Sheet1": rows})
        assert flows_in(path, NAMES).tolist() == [FLOW]
        assert "is no chart, and was left out" in warnings_of(flow=path)


ROUTED = [[0, 100, 50], [50, 0, 0], [0, 0, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "Part;Saw;Mill;Pack;Demand\nP;1;2;;100\nQ;2;1;3;50\n",
        "Part,Qty,Saw,Mill,Pack\nP,100,10,20,-\nQ,50,20,10,40\n",
        "Bauteil,Saw,Mill,Pack,Menge\nP,1,2,0,100\nQ,2,1,3,50\n",
        ",Saw,Mill,Pack,Demand\nP,1,2,,100\nQ,2,1,3,50\n",
        "Machine,P,Q\nSaw,1,2\nMill,2,1\nPack,,3\nDemand,100,50\n",
        "Part,Seq,Operation,Demand\nP,10,Saw,100\nP,20,Mill,100\n"
        "Q,1,Mill,50\nQ,2,Saw,\nQ,3,Pack,\n",
        "Part,Customer,Krok 1,Krok 2,Krok 3,Demand\n"
        "P,Acme,Saw,Mill,,100\nQ,Best,Mill,Saw,Pack,50\n",
        "Part,A,B,C,Due,Weight,Demand\nP,Saw,Mill,,2027-01-01,5,100\n"
        "Q,Mill,Saw,Pack,2027-01-01,2,50\n",
    ],
)
def test_routes(csv, text):
    found = inspect(routings=csv(text))
    order = [found.departments.index(name) for name in NAMES]
    assert len(found.departments) == 3
    assert found.flow[0][order][:, order].tolist() == ROUTED


def test_step_numbers_with_a_second_visit_and_numbered_machines(csv):
    found = inspect(routings=csv('Part,M1,M2,M3,Demand\nP,"1,3",,2,7\n'))
    assert (found.departments, found.flow.tolist()) == (("M1", "M3"), [[[0, 7], [7, 0]]])
    found = inspect(routings=csv("Part,Step 1,Step 2,Step 3,Demand\nP,1,2,,7\nQ,2,1,3,5\n"))
    assert found.departments == ("1", "2", "3")


@pytest.mark.parametrize("cells", [("5,3,", "2.5,1,8"), ("1,1,", "1,,1"), ("x,x,", "x,x,x")])
def test_times_and_marks_are_no_steps(csv, cells):
    with pytest.raises(InputError, match="Step 1, Step 2"):
        inspect(routings=csv("Part,Saw,Mill,Pack,Demand\nP,{},9\nQ,{},4\n".format(*cells)))


@pytest.mark.parametrize(
    ("heading", "total"),
    [
        *((heading, 100) for heading in ("setup_hours_per_batch", "Batch time", "Batch no.")),
        *((heading, 100) for heading in ("Cost per batch", "Unit load weight", "Batches")),
        *((heading, 20) for heading in ("Batch", "Lot size (pcs)", "Transfer batch")),
        *((heading, 20) for heading in ("Parts per pallet", "No. of units per load")),
    ],
)
def test_what_is_a_load_size(csv, heading, total):
    path = csv(f"Part,Route,{heading},Demand\nP,Saw>Mill,5,100\n")
    assert inspect(routings=path).flow.sum() == total
    assert (f"{heading!r} is not used" in warnings_of(routings=path)) == (total == 100)


def test_a_blank_load_size_is_named(csv):
    path = csv("Part,Demand,Batch size,Route\nP,90,,Saw > Mill\nQ,40,20,Saw > Pack\n")
    assert "cell C2: no load size for 'P'" in warnings_of(routings=path)


@pytest.mark.parametrize("suffix", [".txt", ".dat", ".csv", ".in", ""])
@pytest.mark.parametrize(
    "text",
    [
        "# flows, then distances\n\n3 130\n{}\n0 1 2\n1 0 1\n2 1 0\n",
        "n = 3\n// first matrix\n{}// second matrix\n0 1 2 // row 1\n1 0 1\n2 1 0\nEOF\n",
    ],
)
def test_qaplib_with_remarks(csv, suffix, text):
    problem = dflpb.inputs.inspect(
        csv(text.format(BARE.replace(",", " ")), f"plant{suffix}")
    ).problem
    assert problem.flow.tolist() == [FLOW]
    assert problem.distance[0].tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    "text",
    [
        "id,name,x,y\nA,Lathe,0,0\nB,Lathe,8,0\nC,Press,4,6\n",
        "name,code,x,y\nL,A,0,0\nM,B,8,0\nN,C,4,6\n",
    ],
)
def test_an_id_beside_a_name(csv, text):
    files = {"flow": csv("From,To,Trips\nA,C,3\nB,C,2\n", "f.csv"), "coordinates": csv(text)}
    assert inspect(**files, initial_layout="same-names").locations == ("A", "B", "C")


def test_qaplib_that_says_the_distances_come_first(csv):
    path = csv(f"3\nDistances\n{BARE}Flows\n{BARE}".replace(",", " "), "plant.dat")
    assert "line 2 speaks of distances" in warnings_of(path)


def test_a_weight_is_no_demand(csv):
    files = {"routings": csv("Part,Route\nP,A>B\n"), "demand": csv("Part,Weight\nP,3\n", "d.csv")}
    assert "'Weight' is the only column of numbers" in warnings_of(**files)


@pytest.mark.parametrize("cells", [("fixed", "false", "no", "true"), ("Movable", "yes", "", "no")])
def test_a_fixed_location(csv, cells):
    points = csv("name,x,y,width,{}\nA,0,0,2,{}\nB,8,0,2,{}\nC,4,6,9,{}\n".format(*cells))
    found = inspect(flow=csv("From,To,Trips\nA,C,3\nB,C,2\n", "f.csv"), coordinates=points)
    assert found.problem.allowed.tolist() == [[1, 1, 1], [1, 1, 1], [0, 0, 1]]
    assert "D1:D4: the column 'width' is not used" in found.warnings[0]


def read_as_typed(arguments):
    add_problem_arguments(parser := argparse.ArgumentParser())
    return inspect(**given_options(parser.parse_args(arguments)))


TURNED = as_text(zip(*(line.split(",") for line in COSTS.split()), strict=True))
# The option that takes the file, the file, the advice to follow, and the flows that it gives.
ADVICE = [
    ("flow", each_line(BARE, ",120", ",80", ",60"), r'alone as (".*?")', 56),
    ("flow", "120,80,60\n" + BARE, r'alone as (".*?")', 56),
    ("flow", "120,80,60\n" + BARE, r"(--labels columns)", 56),
    ("flow", before(BARE, "120,", "80,", "60,"), r"(--labels rows)", 56),
    ("flow", f"Forklift\n{CHART}\nCrane\n{TURNED}", r'--flow: (".*?")', 56),
    ("flow", f"Flow\n0,1,2,3,4\n2,0,1,1,1\n\nHall 2\n{CHART}", r'instead, name it: (".*?")', 56),
    ("flow", f"Costs\n{COSTS}\nDistances\n{COSTS}", r'name it as (".*?")', 7),
    ("flow", "Saw,Pack,9\nFrom,To,Trips\n" + LINKS, r'alone as (".*?")', 56),
    ("flow", each_line(CHART, ",Plocka", ",12", ",8", ",6"), r"(--labels distinct)", 82),
    ("flow", each_line(CHART, ",Plocka", ",12", ",8", ",6"), r'(--column "area=.*?")', 56),
    ("flow", each_line(CHART, ",Plocka", ",12", ",8", ",6"), r'(--column "unused=.*?")', 56),
    ("flow", CHART.replace("Pack,9", "Packk,9"), r"(--labels position)", 56),
    ("flow", "Mistä,Minne,Kerrat,Matka\nA,B,5,3\nB,A,6,9\n", r'(--column ".*?")', 11),
    ("flow", "A,B,5,3\nB,A,6,9\n", r'(--column ".*?")', 11),
    ("flow", "From,To,Trips,Pallets\nA,B,5,3\n", r'(--column ".*?")', 5),
    ("flow", "From,To,Trips,Cost per trip\nA,B,5,\nB,A,6,2\n", r"(--cost-per-trip 1)", 11),
    ("flow", "From;To;Trips\nA;B;1,234\n", r"(--decimal point)", 1234),
    ("routings", "Tuote,Saw,Mill,Pack,Kpl\nP,1,2,,100\nQ,2,1,3,50\n", r'(--column ".*?")', 200),
    ("routings", "Part,Task,Where,Demand\nP,cut,Saw,9\nP,turn,Mill,9\n", r'(--column ".*?")', 9),
]


@pytest.mark.parametrize(("option", "text", "advice", "total"), ADVICE)
def test_the_advice_of_a_refusal_works(csv, option, text, advice, total):
    arguments = [f"--{option}", str(csv(text))]
    with pytest.raises(InputError, match=advice) as refusal:
        read_as_typed(arguments)
    told = shlex.split(re.search(advice, str(refusal.value))[1].replace("\\", "/"))
    arguments = arguments + told if told[0].startswith("--") else [arguments[0], *told]
    assert read_as_typed(arguments).flow.sum() == total


@pytest.mark.parametrize(
    ("text", "total"),
    [
        (f"Trips\n{CHART}\nYearly\n{COSTS}", 114),
        (",Saw,Mill,Pack,Plocka\nSaw,,24,6,12\nMill,,,17,8\nPack,,,,6\n", 47),
        ("Date,From,To,Trips\n2027-01-05,A,B,4\n2027-01-06,A,B,5\n", 9),
    ],
)
def test_the_advice_of_a_warning_works(csv, text, total):
    arguments = ["--flow", str(csv(text))]
    told = re.search(r'pass (--\S+ ".*?")', read_as_typed(arguments).warnings[0])[1]
    found = read_as_typed(arguments + shlex.split(told.replace("\\", "/")))
    assert (len(found.periods), found.flow.sum(), len(found.warnings)) == (1, total, 1)
