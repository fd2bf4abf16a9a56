import contextlib
import random
import warnings

import numpy as np
import openpyxl
import pytest

import dflpb
from dflpb._analysis.sheets import read_ranges, read_scenarios
from tests import reference
from tests.analysis.enumeration import two_seasons

PROBLEM = two_seasons(periods=["2027", "2028"])

SCENARIOS = """\
scenario,weight,period,from,to,flow,factor
As planned,50%,,,,,
Boom,30%,,,,,1.5
Boom,,2028,Saw,,,2
Boom,,,Paint,Saw,7,
Bust,20%,2028,,,,0.5
"""

RANGES = """\
from,to,period,low,likely,high,spread
all,all,,,,,10%
Saw,Drill,2028,20,,45,
Paint,Saw,,1,2,4,

Moving costs
department,low,high
Drill,3,8
"""


@pytest.fixture
def sheet(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "sheet.csv").write_bytes(text.encode(encoding))
        return path

    return write


def assert_scenarios(flows, weights):
    boom, bust = PROBLEM.flow * 1.5, PROBLEM.flow * [[[1]], [[0.5]]]
    boom[1, 0] *= 2
    boom[:, 2, 0] = 7
    assert weights == {"As planned": 0.5, "Boom": 0.3, "Bust": 0.2}
    assert list(flows) == list(weights)
    np.testing.assert_array_equal(list(flows.values()), [PROBLEM.flow, boom, bust])


@pytest.mark.parametrize(
    "text",
    [
        SCENARIOS,
        "\ufeffDemand outlook\n\n" + SCENARIOS.replace("\n", "\r\n"),
        SCENARIOS.replace(",", ";").replace(".", ","),
        SCENARIOS.replace("\nBoom,,", "\n,,"),
        SCENARIOS.replace("\nBoom,,", "\n BOOM ,0.3,").replace("Saw", "saw "),
        SCENARIOS.replace("1.5", "150%").replace("weight", "Probability (%)"),
        SCENARIOS.replace("\n", "\n\n"),
        SCENARIOS.replace("factor\n", "factor\n,(%),-,,,[trips],-\n") + "Total,,4056,,,7,4\n",
        SCENARIOS.replace("\nBoom,,2028", "\nBoom.,,2028"),
        SCENARIOS + "Total,100%,,,,,\n# from the sales forecast\n",
    ],
)
def test_scenarios_as_people_write_them(sheet, text):
    assert_scenarios(*read_scenarios(sheet(text), PROBLEM))


def test_scenarios_on_two_sheets_with_merged_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Scenario", "Weight"], ["As planned", 0.5], ["Boom", 0.3], ["Bust", 0.2]]:
        book.active.append(row)
    changes = book.create_sheet("Changes")
    changes.append(["Scenario", "Year", "From", "To", "Trips", "Factor", "Note"])
    changes.append(["Boom", None, "Paint", "Saw", 7, None, "a new product"])
    changes.append([None, None, None, None, None, 1.5])
    changes.append([None, 2028, "Saw", None, None, 2])
    changes.append(["Bust", None, None, None, None, 0.5])
    changes.merge_cells("A2:A4")
    changes.merge_cells("B4:B5")
    book.save(path := tmp_path / "outlook.xlsx")
    assert_scenarios(*read_scenarios(path, PROBLEM))


def test_ranges(sheet):
    flow, moving = read_ranges(sheet(RANGES), PROBLEM)
    expected = np.array([PROBLEM.flow * factor for factor in (0.9, 1, 1.1)])
    expected[:, 1, 0, 1] = 20, 30, 45
    expected[:, :, 2, 0] = [[1], [2], [4]]
    np.testing.assert_allclose(flow, expected)
    assert [corner[1].tolist() for corner in moving] == [[4, 3, 4], [4, 4, 4], [4, 8, 4]]


def test_names_that_look_like_headers_or_totals_are_names(sheet):
    problem = PROBLEM.replace(departments=["Sum", "Flow line", "High flow"])
    text = "scenario,from,to,factor\nAverage,,,2\nWorst case,High flow,Flow line,3\n"
    assert list(read_scenarios(sheet(text), problem)[0]) == ["Average", "Worst case"]
    _, moving = read_ranges(sheet("department,low,high\nSum,1,5\nHigh flow,2,6\n"), problem)
    assert moving[2][0].tolist() == [5, 4, 6]


def test_the_functions_take_a_path(sheet):
    found = dflpb.solve_scenarios(PROBLEM, sheet(SCENARIOS), method="exact")
    assert [entry.weight for entry in found.outcomes] == [0.5, 0.3, 0.2]
    path = sheet("department,spread\nall,0.5\n")
    found = dflpb.solve_fuzzy(PROBLEM, path, flow=0.1, method="exact")
    assert (found.low, found.high) == pytest.approx((90 + 4, 110 + 12))
    with pytest.raises(dflpb.InputError, match="twice"):
        dflpb.solve_fuzzy(PROBLEM, path, shift_cost=0.1)


def test_general_costs_take_factors_and_spreads(sheet):
    problem = dflpb.Problem.from_costs(np.ones((1, 2, 3, 2, 3)), [1 - np.eye(3)] * 2)
    flows, _ = read_scenarios(sheet("scenario,from,to,factor\nup,D1,D2,3\n"), problem)
    assert reference.handling(problem.replace(handling=flows["up"]), 0, [2, 0]) == 6
    _, moving = read_ranges(sheet("department,spread\nD2,50%\n"), problem)
    assert moving[2][0, :, 0, 1].tolist() == [1, 1.5]
    with pytest.raises(dflpb.InputError, match="not amounts"):
        read_ranges(sheet("department,high\nD2,5\n"), problem)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "has no scenarios"),
        ("scenario,factor\n", "has no scenarios"),
        ("scenario,factor\n,2\n", "cell A2 is empty"),
        ("scenario,wieght,factor\nup,1,2\n", "cell B1.*did you mean 'weight'"),
        ("scenario,factor,factor\nup,1,2\n", "both head"),
        ("scenario,factor\nup,much\n", "cell B2 holds 'much'"),
        ("scenario,factor\nup,+20%\n", "write 120%"),
        ("scenario,factor\nup,1,5\n", "row 2 has more cells"),
        ("scenario,factor\nup,-2\n", "cannot be negative"),
        ("scenario,factor\nup,2\nup,3\n", "row 3 is about the same thing as.*row 2"),
        ("scenario,from,to,flow\nup,Saw,Dril,2\n", "cell C2.*did you mean 'Drill'"),
        ("scenario,period,factor\nup,2031,2\n", "cell B2.*no period"),
        ("scenario,from,to,flow\nup,Saw,,2\n", "needs both"),
        ("scenario,from,to,flow\nup,Saw,Drill,\n", "neither"),
        ("scenario,from,to,flow,factor\nup,Saw,Drill,1,2\n", "keep one"),
        ("scenario,weight,factor\nup,1,2\ndown,,0.5\n", "cell B3.*'down' has no weight"),
        ("scenario,weight,period,factor\nup,1,2027,2\nup,2,2028,2\n", "2 here and 1 before"),
    ],
)
def test_bad_scenarios(sheet, text, message):
    with pytest.raises(dflpb.InputError, match=message):
        read_scenarios(sheet(text), PROBLEM)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SCENARIOS, "has no ranges"),
        (
            "from,to,low,high\nSaw,Drill,31,40\n",
            "cell C2.*31 is above the likely one, 30, in.*2027",
        ),
        ("department,low,high\nSaw,-1,5\n", "cannot be negative"),
        ("department,low,high\nSaw,80%,120%\n", "percentage"),
        ("department,spread\nSaw,20\n", "cell B2.*from 0 to 1"),
        ("department,low,spread\nSaw,1,0.1\n", "keep one"),
        ("department,from,to,spread\n,,,0.1\n", "either a department"),
        ("department,low,high\nSaw,,\n", "neither"),
    ],
)
def test_bad_ranges(sheet, text, message):
    with pytest.raises(dflpb.InputError, match=message):
        read_ranges(sheet(text), PROBLEM)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("scenario,weight,factor\nup,0.3,2\ndown,0.3,0.5\n", "add up to 0.6"),
        ("scenario,factor,author\nup,2,me\n", "'author' is not used"),
    ],
)
def test_warnings(sheet, text, message):
    with pytest.warns(dflpb.InputWarning, match=message):
        read_scenarios(sheet(text), PROBLEM)


WORDS = sorted({*(SCENARIOS + RANGES).replace("\n", ",").split(","), "-1", "1e308", "-", "#N/A"})


@pytest.mark.parametrize(
    ("text", "analyse"),
    [(SCENARIOS, dflpb.solve_scenarios), (RANGES, dflpb.solve_fuzzy)],
    ids=["scenarios", "ranges"],
)
def test_any_cell_may_hold_anything(sheet, text, analyse):
    rng, read = random.Random(0), set()
    for _ in range(150):
        rows = [line.split(",") for line in text.splitlines()]
        for row in rng.choices(rows, k=rng.choice([1, 1, 2, 4])):
            row[rng.randrange(len(row))] = rng.choice(WORDS)
        changed = "".join(",".join(row) + "\n" for row in rows)
        with contextlib.suppress(dflpb.InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore", dflpb.InputWarning)
            found = analyse(PROBLEM, sheet(changed), method="exact")
            assert found.low <= found.expected <= found.high
            read.add(changed)
    assert len(read - {text}) >= 10, "nearly every changed sheet was refused"
