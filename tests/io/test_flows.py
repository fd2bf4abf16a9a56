"""Flows from several charts, from lists, from routings and from closeness letters."""

import numpy as np
import pytest

import dflpb
from dflpb import InputError
from dflpb.inputs import inspect, read_flows
from tests.io.files import DISTANCE, FLOW, NAMES, chart, flows_in, warnings_of, write_xlsx

ABC = ("A", "B", "C")
ONE = [[0, 5, 0], [0, 0, 7], [2, 0, 0]]
TWO = [[0, 6, 0], [0, 0, 0], [1, 0, 0]]


def test_a_file_or_a_sheet_for_each_period(csv, tmp_path):
    later = chart(2 * FLOW[::-1, ::-1], [name.upper() for name in NAMES[::-1]])
    files = [csv(chart(), "y1_flow.csv"), csv(later, "y2_flow.csv")]
    book = write_xlsx(tmp_path / "a.xlsx", {"y1": chart(), "Notes": [["none"]], "y2": later})
    for source in (files, book, [f"{book}:y1", f"{book}:Y2"]):
        assert flows_in(source).tolist() == [FLOW.tolist(), (2 * FLOW).tolist()]
        assert inspect(flow=source).periods == ("y1", "y2")
    with pytest.raises(InputError, match="'y3' is no sheet"):
        inspect(flow=f"{book}:y3")


def test_periods_that_differ(csv):
    files = [csv(chart(), "1.csv"), csv(chart(ONE, ("Saw", "Mill", "Laser")), "2.csv")]
    assert flows_in(files, (*NAMES, "Laser")).sum(axis=(1, 2)).tolist() == [FLOW.sum(), 14]
    assert "adds 'Laser' and lacks 'Weld', 'Paint'" in warnings_of(flow=files)
    with pytest.raises(InputError, match="no department in common"):
        inspect(flow=[files[0], csv(chart(ONE, ABC))])
    with pytest.raises(InputError, match=r"has 3 departments, but .* has 4"):
        inspect(flow=[files[0], csv(ONE)])


@pytest.mark.parametrize(
    "text",
    [
        "from,to,volume\nA,B,5\nB,C,7\nC,A,2\n",
        "A,B,5\nB,C,7\nC,A,2\n",
        "Mistä,Minne,Määrä\nA,B,5\nB,C,7\nC,A,2\n",
        "Von;Nach;Menge\nA;B;5\nB;C;7\nC;A;2\n",
        "Trips per week,To dept,From dept\n5,B,A\n7,C,B\n2,A,C\n",
        "Source,Target,Weight\nA,B,5\nB,C,7\nC,A,2\n",
        "id,From,To,Distance,Qty,Notes\n1,A,B,9,5,ok\n2,B,C,9,7,\n3,C,A,9,2,\n",
        "Moves\n\nfrom,to,volume\n,,(t)\nA,B,5\n\nB,C,7\n\nC,A,2\nTotal,,14\n\nSource: ERP\n",
        "from,to,volume\nA,B,3\n a ,b,2\nB,C,7\nC,A,2\n",
        "from,to,volume\nA,B,5\nB,C,7\n\nfrom,to,volume\nC,A,2\n",
        "from,to,volume\nA,B,5\nB,C,7\nC,A,2\n\nName,Owner,Area\nX,Y,3\n",
        "from,to,volume\nA,B,5\nB,C,7\nC,A,2\n,,14\n",
        "from,,to,volume\nA,,B,5\nB,,C,7\nC,,A,2\n",
        "from,to,,volume\nA,B,,5\nB,C,,7\nC,A,,2\n",
        "from,to,volume,,Notes\nA,B,5,,old\nB,C,7\nC,A,2\n",
        "from,to,volume\nA,B,5\n,C,0\nB,C,7\nC,A,2\n",
    ],
)
def test_a_list(csv, text):
    assert flows_in(csv(text), ABC).tolist() == [ONE]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,volume,year\nA,B,6,2028\nA,B,5,2027\nB,C,7,2027\nC,A,2,2027\nC,A,1,2028\n",
        "from,to,2027,2028\nA,B,5,6\nB,C,7,\nC,A,2,1\n",
        "from,to,Trips 2027,Trips 2028,Total\nA,B,5,6,11\nB,C,7,-,7\nC,A,2,1,3\n",
        "from,to,volume\nYear 2027\nA,B,5\nB,C,7\nC,A,2\nYear 2028\nA,B,6\nC,A,1\n",
        "2027\nfrom,to,volume\nA,B,5\nB,C,7\nC,A,2\n\n2028\nfrom,to,volume\nA,B,6\nC,A,1\n",
    ],
)
def test_a_list_with_periods(csv, text):
    assert flows_in(csv(text), ABC).tolist() == [ONE, TWO]
    assert [period[-4:] for period in inspect(flow=csv(text)).periods] == ["2027", "2028"]


def test_a_merged_period_holds_for_its_rows(tmp_path):
    rows = [["Period", "From", "To", "Trips"], [1, "A", "B", 5], [None, "B", "C", 7]]
    rows += [[None, "C", "A", 2], [2, "A", "B", 6], [None, "C", "A", 1]]
    path = write_xlsx(tmp_path / "a.xlsx", rows, ["A2:A4", "A5:A6"])
    assert flows_in(path, ABC).tolist() == [ONE, TWO]
    assert warnings_of(flow=path) == ""


def test_a_list_of_numbered_departments(csv):
    path = csv("from,to,volume\n007,7,5\n7,10,7\n10,007,2\n")
    assert flows_in(path, ("007", "7", "10")).tolist() == [ONE]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,volume\nA,B,5\nB,C,lots\n", "cell C3 holds 'lots'"),
        ("from,to,volume\nA,B,5\n\nB,C,7x\nC,A,2\n", "cell C4 holds '7x'"),
        ("from,to,volume\nA,B,5\nB,,7\n", "cell B3 is empty"),
        ("from,to,volume\nA,B,5\nB,C,7,5\n", "cell D3: the row has more values"),
        ("from,to,volume\nA,B,5\nB,C", "cut off in line 3"),
        ("from,to,Trips,Pallets\nA,B,5,1\n", '--column "volume=Trips"'),
        ("from,to,volume\n", "no flow table"),
    ],
)
def test_a_list_in_doubt(csv, text, message):
    with pytest.raises(InputError, match=message):
        inspect(flow=csv(text))


def test_columns_named_by_option(csv):
    path = csv("x,y,Trips,Pallets\nB,A,1,5\nC,B,1,7\nA,C,1,2\n")
    assert flows_in(path, ABC, column=["from=y", "to=x", "volume=pallets"]).tolist() == [ONE]


def test_sums_do_not_wrap(csv):
    assert inspect(flow=csv("from,to,volume\n" + f"A,B,{2**62}\n" * 4)).flow.max() == 2.0**64


ROUTES = "Part,Step 1,Step 2,Step 3,Step 4\nP,A,B,C,B\nQ,C,A,,\n"
DEMAND = "Year,Part,Demand\n1,P,10\n1,Q,4\n2,P,20\n2,Q,0\n"
ROUTED = [[[0, 10, 0], [0, 0, 10], [4, 10, 0]], [[0, 20, 0], [0, 0, 20], [0, 20, 0]]]


def routed(csv, routes=ROUTES, demand=DEMAND, **options):
    demand = demand and csv(demand, "demand.csv")
    found = inspect(routings=csv(routes, "routes.csv"), demand=demand, **options)
    assert found.departments == ABC
    return found.flow


@pytest.mark.parametrize(
    "routes",
    [
        ROUTES,
        ROUTES + "\nPart,Size,Price\nP,1,2\nQ,3,4\n",
        ROUTES + "\nCode,Size,Price\nP,1,2\nQ,3,4\n",
        ROUTES.replace("\n", "\n\n"),
        ROUTES.replace(",,", ",-,-"),
        "Step 4,Step 3,Step 2,Step 1,Part\nB,C,B,A,P\n,,A,C,Q\n",
        "P,A,B,C,B\nQ,C,A\n",
        "Product,1,2,3,4\nP,A,B,C,B\nQ,c,a\n",
        "Product,Route\nP,A,B,C,B\nQ,C,A\n",
        "Product,Description,Op 10,Op 20,Op 30,Op 40,Op 50\nP,Pump,A,B,B,C,B\nQ,Valve,C,,A\n",
        "Code,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Machine 4\nP,A,1,B,2,C,B\nQ,C,1,A,1\n",
        "Product,Route\nP,A-B-C-B\nQ,C-A\n",
        "Product,Sequence\nP,A -> B -> C -> B\nQ,C -> A\n",
        "Product,Machine sequence\nP,A B C B\nQ,C A\n",
        'Product,Routing\nP,"A, B, C, B"\nQ,"C, A"\n',
        "Product,Route\nP,A;B;C;B\nQ,C;A\n",
        "Product,Step,Machine\nP,20,B\nP,10,A\nQ,1,C\nP,30,C\nP,100,B\nQ,2,A\n",
        "Part,Operation,Work centre\nP,cut,A\n,drill,B\n,weld,C\n,drill,B\nQ,weld,C\n,cut,A\n",
    ],
)
def test_routings(csv, routes):
    assert routed(csv, routes).tolist() == ROUTED


@pytest.mark.parametrize(
    "demand",
    [
        "Part,2027,2028\nP,10,20\nQ,4,\n",
        "Forecast\n,Year 1,Year 2\nq,4,0\np,10,20\nTotal,14,20\n",
        "Year,P,Q\n2027,10,4\n2028,20,0\n",
        "Product,Period,Units\nP,2,20\nP,1,10\nQ,1,4\n",
        "Product,Load size,Q1,Q2\nP,5,50,100\nQ,2,8,0\n",
        "Product,Units per pallet,Demand Y1,Demand Y2\nP,5,50,100\nQ,,4,0\n",
    ],
)
def test_demand(csv, demand):
    assert routed(csv, demand=demand).tolist() == ROUTED


def test_demand_beside_the_routes(csv):
    assert (
        routed(csv, "Part,Route,2027,2028\nP,A-B-C-B,10,20\nQ,C-A,4,0\n", None).tolist() == ROUTED
    )
    routes = "Part,Demand,Batch size,Step 1,Step 2,Step 3,Step 4\nP,50,5,A,B,C,B\nQ,4,1,C,A\n"
    assert routed(csv, routes, None).tolist() == ROUTED[:1]


def test_load_size(csv):
    assert (4 * routed(csv, load_size="4")).tolist() == ROUTED
    flow = routed(csv, load_size=csv("Part,Size\nP,10\nQ,8\n"))
    assert (flow[0, 0, 1], flow[0, 2, 0]) == (1, 0.5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"demand": DEMAND + "2,R,5\n"}, "cell B6: 'R' is no product with a route"),
        ({"demand": DEMAND + "3,P,-5\n"}, "cell C6 holds -5, but a demand cannot be neg"),
        ({"demand": None}, "no demand; pass it as --demand"),
        ({"routes": ROUTES + "P,A,C\n"}, "cell A4 is a duplicate of 'P' in row 2"),
        ({"load_size": 0}, "above 0"),
    ],
)
def test_routings_in_doubt(csv, arguments, message):
    with pytest.raises(InputError, match=message):
        routed(csv, **arguments)


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\nA,-,A,X\nB,,-,I\nC,,,-\n",
        ",A,B,C\nA,,a,x\nB,,,i\nC,,,\n",
        ",B,C\nA,A (1),X/4\nB,,I 2\n",
        "from,to,rating\nA,B,A\nA,C,X\nB,C,I\n",
    ],
)
def test_closeness_letters(csv, text):
    path = csv(text)
    assert flows_in(path, ABC).tolist() == [[[0, 4, -1], [0, 0, 2], [0, 0, 0]]]
    weighed = inspect(closeness=path, weights="A=81, x=-81").flow
    assert weighed.tolist() == [[[0, 81, -81], [0, 0, 2], [0, 0, 0]]]


def test_closeness_without_labels_and_added_to_flows(csv):
    letters = csv("-,A,X\nA,-,U\nX,U,-\n", "letters.csv")
    weights = np.array([[0, 4, -1], [4, 0, 0], [-1, 0, 0]])
    assert inspect(closeness=letters).flow.tolist() == [weights.tolist()]
    found = inspect(flow=[csv(ONE, "1.csv"), csv(TWO, "2.csv")], closeness=letters)
    assert found.flow.tolist() == (weights + np.array([ONE, TWO])).tolist()
    with pytest.raises(InputError, match="cell D2 holds 'Q', which is none of the closeness"):
        inspect(closeness=csv(",A,B,C\nA,,A,Q\nB,,,E\nC,,,\n"))


def test_flows_in_the_order_of_a_problem(csv):
    problem = dflpb.Problem([FLOW, FLOW], DISTANCE, departments=NAMES)
    flows = read_flows(csv("from,to,volume\npaint,Saw,5\n"), like=problem)
    assert flows.shape == (2, 4, 4)
    assert flows.sum() == flows[:, 3, 0].sum() == 10
    with pytest.raises(InputError, match="'Sew' is no department; did you mean 'Saw'"):
        read_flows(csv("from,to,volume\nPaint,Sew,5\n"), like=problem)
