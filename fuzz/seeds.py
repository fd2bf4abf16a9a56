"""Sound inputs for the fuzzers to start from, and words for them to insert."""

from itertools import pairwise

import numpy as np

import dflpb
from dflpb._io.formats import json_format

WORDS = (
    *("Total", "From", "To", "Period", "Year 2", "Flow", "Distance", "Product", "Step 1", "Route"),
    *("1,234", "1.234,5", "1e308", "9223372036854775807", "-", "inf", "NaN", "007", "null", "true"),
    *("\n\n", ",,", "\n%%\n", "[]", "{}", "\\ud800", "one-way", "Load size", "Budget", "5 m", "é"),
    *("Area", "Area (m2)", "Width", "h[mm]", "Hall", "Fixed", "4 x 2 m", "Cost per trip", " // "),
)

_CHART = ",A,B,C\nA,,5,1\nB,2,,3\nC,4,0,\n"
_TABLES = (
    "0,5,1\n2,0,3\n4,0,0\n",
    f"Flows 2027\n{_CHART}Total,6,5,4\n\nDistances\n,P,Q,R\nP,0,1,2\nQ,,0,1\nR,,,0\n",
    "Titel\n;Säge;Fräse;Lack;Summe\nSäge;x;1,5;-;1,5\nLack;1.200,0;2;x;1202\nFräse;0;x;3;3\n",
    "from,to,period,volume\nA,B,1,5\nB,C,1,6\n\nA,C,2,7\nTotal,,,18\n\nname,x,y\nP,0,0\nQ,1,0\nR,1,1\n",
    "From\tTo\t2027\t2028\nA\tB\t1\t2\nB\tC\t3\t4\n",
    "Mistä,Minne,Kerrat,Huomio\nA,B,4,\nB,C,2,new\nB Total,,2\nC,A,1 # old\n",
    f"Trips\n{_CHART}Area,4,6,9\n\nCost per trip\n{_CHART}\nHall,9,8\n",
    ",A,B,C,W,L\nA,5,1,,2,3\nB,2,3,,1,1\nC,4,0,,2,2\n",
    "Part;A;B;C;Demand\nP;1;2;;5\nQ;2;1,3;4;2\n",
    "# two\n2 6\n0 1 // a\n2 0\n\n0 2\n2 0\n",
    "3\n2 2 2\n0 3 5\n0 0 2\n0 0 0\n",
    ",1,2,3\n1,,A,E\n2,,,X\n3,,,\n",
    "0 1 2 3\ninf 1 2 3\n1 inf 4 5\n2 4 inf 6\n3 5 6 inf\n",
    "Product,Route,Demand\nP,A>B>C,5\nQ,C>A,2\n\n"
    "Department,Shift cost\nA,1\nB,2\nC,3\n\nx,y\n0,0\n1,1\n2,0\n",
)
_OPTIONS = (
    (
        "routings\nPart,Step 1,Step 2,Step 3\nP,A,B,C\nQ,C,A,",
        "demand\nYear,Part,Demand,Load size\n1,P,5,2\n2,P,6,2\n2,Q,1,1",
        *("grid=2x2", "cell_size=3x4", "blocked=R2C2", "pin=A=R1C1", "budget=1,2", "shift_cost=5"),
    ),
    (
        "routings\nProduct,Step,Machine\nP,2,A\nP,1,B\nQ,1,C\nQ,2,A",
        "demand\nProduct,2027,2028\nP,1,2\nQ,3,4",
        "load_size\nP,2\nQ,3",
        "aisles\nfrom,to,length,one-way\nX,J,1,no\nJ,Y,2,yes\nY,Z,1,yes\nZ,J,1,",
        "coordinates\nname,x,y\nX,0,0\nY,1,0\nZ,1,1",
        "shift_cost\nDepartment,2027,2028\nA,1,2\nB,1,2\nC,0,0",
        "budget\nPeriod,Budget\n2027,5\n2028,6",
        "initial_layout\nDepartment,Location\nA,X\nB,Y\nC,Z",
    ),
    (
        f"flow\n{_CHART}",
        "closeness\nfrom,to,rating\nA,B,X",
        "distance\nfrom,to,distance\nX,Y,1\nY,Z,2\nX,Z,2",
        "shift_cost_per_distance\nA,B,C\n1,2,3",
        "bar\nA,X\nB,Y",
        *("weights=A=9,X=-9", "discount_rate=8%", "initial_layout=A=Y,B=X,C=Z", "column=volume=x"),
    ),
    (f"flow\n{_CHART}", "grid=2x2", "initial_layout\nA,\nB,C", "shift_cost\n1\n2\n3"),
)
_SIZES = (
    (
        f"flow\n{_CHART}",
        "areas\nid,Name,Area (m2),Max aspect,Min side,Moving cost,Fixed,x,y,Width,Depth\n"
        "1,A,10,3:1,1,5,yes,0,0,3.2,3.1\n2,B,8,,,3,no,5,0,4,2\n3,C,6,4,1,0,,10,0,3,2",
        *("floor=20x10m", "clearance=50cm", "obstacles=15,5,1,1", "zone=B=0,0,12,10"),
    ),
    (
        "flow\nFrom,To,Trips,Cost per trip\nA,B,5,2\nB,C,1,3",
        "areas\nname,w[mm],h[mm],May turn\nA,4200,1400,no\nB,3000,2000,\n"
        "C,2450,3500,\nHall,18000,14000",
        "obstacles\nx1 (m),y1 (m),x2 (m),y2 (m)\n16,12,17,13",
        "initial_layout\nA,0,0,4200,1400\nB,5000,0,3000,2000\nC,9000,0,2450,3500",
        "pin=A",
    ),
    (
        f"flow\n{_CHART}",
        "areas\nDept,2027,2028\nA,4,5\nB,6,6\nC,9,12\nD,,2\n\nHall width,12\nHall length,9",
        "zone\nDepartment,centre x,centre y,width,height\nA,4,4,8,8",
        *("max_aspect=4", "min_side=1", "cost_per_trip=0.5"),
    ),
    (
        f"flow\n{_CHART}",
        "areas\nMachine,Size\nA,4 x 2 m\nB,12 m2\nC,3x3",
        "floor\nWidth,Depth\n9,9",
    ),
    (f"flow\n{_CHART}", "areas\n4\n6\n9", f"cost_per_trip\n{_CHART}", "pin\nA,0,0,2,2"),
)
_SETTINGS = "Settings\nSetting,Value\ndflpb format,1\nName,Plant\nCarry over,no\nDiscount rate,5%"
_WORKBOOKS = (
    (
        f"{_SETTINGS}\nFloor width,20\nFloor height,10 m\nUnit,m\n"
        "Clearance,0.5\nMetric,rectilinear",
        "Departments\nDepartment,Area,Max aspect,Rigid width,Rigid height,May turn,Shift cost\n"
        "A,10,3,,,,1\nB,,,4,2,no,2",
        "Periods\nPeriod,Budget,Flow sheet\n1,5,Flow\n2,5,Flow",
        "Flow\nFrom \\ To,A,B\nA,,1\nB,2,",
        "Today\nDepartment,x,y,Width,Height\nA,0,0,3.2,3.1\nB,5,0,4,2",
        "Pins\nDepartment,x,y,Width,Height\nB,5,0,4,2",
        "Obstacles\nObstacle,x,y,Width,Height\n1,15,5,1,1",
        "Sizes by period\nPeriod,Department,Area\n2,A,12",
    ),
    (
        _SETTINGS,
        "Departments\nDepartment,Shift cost,Today's location,Pinned to\nA,1,P,P\nB,2,Q,",
        "Locations\nLocation,x,y\nP,0,0\nQ,1,0\nR,2,0",
        "Periods\nPeriod,Budget,Flow sheet\n1,5,Flow\n2,0,Flow 2",
        "Distances\nFrom \\ To,P,Q,R\nP,0,1,2\nQ,,0,1\nR,,,0",
        "Flow\nFrom \\ To,A,B\nA,,1\nB,2,",
        "Flow 2\nfrom,to,volume\nA,B,3",
        "Barred\nDepartment,Barred from\nB,R",
        "Costs by period\nPeriod,Department,Cost per metre moved\n1,A,1\n1,B,1\n2,A,2\n2,B,2",
    ),
    (
        _SETTINGS,
        'Departments\nDepartment\nA\n"""\\u0020B"""',
        "Locations\nLocation\nP\nQ",
        "Periods\nPeriod\n1",
        "Move costs\nPeriod,Department,From,To,Cost\n1,A,P,Q,4",
        "Handling costs\nPeriod,Department,Location,Other department,Other location,Cost\n"
        "1,A,P,A,P,2",
    ),
)
_XML = (
    '<x:sheet><row r="2"><c r="B2"><f>1/0</f><v/></c><c t="e"><v>#N/A</v></c></row>'
    '<row><c t="str"><f/><v></v></c><c><f/><v>0</v></c></row></x:sheet>',
    '<table:table table:name="S"><table:table-row table:number-rows-repeated="2">'
    '<table:table-cell table:formula="=1" table:number-columns-spanned="2"/>'
    '<table:table-cell calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>'
    "</table:table-row></table:table>",
)
_PLANS = (
    "Period,Department,Location\n2027,A,P\n2027,B,Q\n2027,C,R\n2028,A,Q\n2028,B,P\n2028,C,é\n",
    "Department;2027;2028\nA;P;P\nB;Q;R\nC;R;Q\n",
    "Location,2027,2028\nP,A,A\nQ,B,\nR,C,C\né,,B\n",
    "0 1 2\n0 2 1\n",
    "Period,Department,x,y,Width,Height\n1,A,0,0,2,2\n,B,2,0,3,2\n2,A,0,0,2,2\n2,B,4,1,2,3\n",
    "[[0, 1, 2], [3, 1, 2]]",
    '{"plan": [[0, 1, 2], [0, 1, 3]], "departments": ["B", "A", "C"], "layouts": []}',
    '{"2027": {"A": "P", "B": "Q", "C": "R"}, "2028": ["P", "R", "Q"]}',
)
_OUTLOOKS = (
    "scenario,weight,period,from,to,flow,factor\nBase,50%,,,,,\nBoom,30%,,,,,1.5\n"
    ",,2028,A,,,2\nBoom,,,C,A,7,\nBust,20%,2028,,,,0.5\n",
    "from,to,period,low,likely,high,spread\nall,all,,,,,10%\nA,B,2028,2,,45,\nC,A,,1,2,4,\n\n"
    "Moving costs\ndepartment,low,high\nB,1,8\n",
    f"2027\n{_CHART}\n2028\n{_CHART}",
    "from,to,period,volume\nA,B,2027,5\nB,C,2028,6\n",
)
_QAPLIB = ("2\n\n0 1\n2 0\n\n0 3\n3.5 0\n", "3 12\n2 3 1\n", "2 5\n1 2\n7 8\n../data\n")


def _drawing():
    def outline(layer, *points):
        corners = "".join(f" 0 VERTEX 10 {x} 20 {y}" for x, y in points)
        return f"0 POLYLINE 8 {layer} 66 1 70 1{corners} 0 SEQEND"

    sides = [(0, 0), (2, 0), (2, 2), (0, 2), (0, 0)]
    entities = [
        outline("Floor", (0, 0), (9, 0), (9, 4), (8, 4), (8, 5), (0, 5)),
        outline("B", (3, 0), (6, 0), (6, 2), (3, 2)),
        *(f"0 LINE 8 0 10 {a} 20 {b} 11 {c} 21 {d}" for (a, b), (c, d) in pairwise(sides)),
        "0 TEXT 8 0 10 1 20 1 40 0.2 1 A",
        "0 CIRCLE 8 Pillars 10 7 20 3 40 0.2",
    ]
    return ["\n".join(" ".join(entities).split()) + "\n"]


def _json():
    plant = dflpb.Problem(
        [[[0, 1], [2, 0]]] * 2,
        1 - np.eye(3),
        [1, 2],
        budget=[1, 2.5],
        initial_layout=[0, 1],
        allowed=[[1, 1, 0], [1, 1, 1]],
        shift_cost_per_distance=1,
        coordinates=np.eye(3)[:, :2],
        name="Plant",
    )
    general = dflpb.Problem.from_costs(np.ones((1, 1, 2, 1, 2)), [[[0, 1], [1, 0]]])
    result = {"plan": [[0, 1], [0, 1]], "cost": 6, "status": "feasible", "history": [[0.1, 6]]}
    rules = {"machines": 1, "pins": 1, "arrivals": 1, "pillars": 1, "clearance": 1, "today": True}
    areas = dflpb.generate_area_plant(4, 2, budget_share=0.5, **rules)
    areas = areas.replace(zones={"D1": (0, 0, *areas.floor)}, min_side=1, rotate=False)
    problems = [json_format.problem_to_dict(problem) for problem in (plant, general, areas)]
    return [json_format.dumps(data) for data in (*problems, result | {"problem": problems[0]})]


def seeds(target):
    texts = {
        "json": _json(),
        "qaplib": _QAPLIB,
        "tables": _TABLES,
        "options": ["\n%%\n".join(parts) for parts in _OPTIONS],
        "sizes": ["\n%%\n".join(parts) for parts in _SIZES],
        "whole_workbook": ["\n%%\n".join(parts) for parts in _WORKBOOKS],
        "sheet_xml": _XML,
        "plans": _PLANS,
        "drawing": _drawing(),
        "outlooks": _OUTLOOKS,
    }
    return [text.encode() for text in texts[target]]
