import json

import numpy as np
import openpyxl
import pytest

import dflpb
from dflpb._cli.solve import read_start
from tests.check import fuzz
from tests.check.test_rules import messages, shop
from tests.report import plants

PLAN = [[0, 1, 2], [3, 1, 0]]
GRID = "Department,May,June\nSaw,North,West\nDrill,South,South\nPaint,East,North\n"
LIST = (
    "Period,Department,Location\nMay,Saw,North\nMay,Drill,South\nMay,Paint,East\n"
    "June,Saw,West\nJune,Drill,South\nJune,Paint,North\n"
)
TABLES = {
    "grid": GRID,
    "list": LIST,
    "no corner": GRID.replace("Department", ""),
    "another corner": GRID.replace("Department", "Work centre"),
    "other order": "Department,June,May\nPaint,North,East\nSaw,West,North\nDrill,South,South\n",
    "by location": "Location,May,June\nNorth,Saw,Paint\nSouth,Drill,Drill\nEast,Paint,-\nWest,,Saw",
    "periods down": "Period,Saw,Drill,Paint\nMay,North,South,East\nJune,West,South,North\n",
    "locations across": ",North,South,East,West\nMay,Saw,Drill,Paint,\nJune,Paint,Drill,,Saw",
    "title and notes": f"Plan for May\n\n{GRID}\nChecked on Monday,,\nTotal,3,3\n",
    "a column of notes": GRID.replace("June", "June,Note").replace("West", "West,ask first"),
    "retyped": GRID.upper().replace(",", " ; ").replace("\n", "\r\n"),
    "merged periods": LIST.replace("May,D", ",D").replace("June,P", ",P"),
    "header again": LIST.replace("June,Saw", "Period,Department,Location\nJune,Saw"),
    "indices": "0,1,2\n3,1,0\n",
}


def file_with(tmp_path, text, name="plan.csv", encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return tmp_path / name


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.filterwarnings("error")
def test_tables_as_people_write_them(tmp_path, kind):
    for encoding in ("utf-8", "utf-16"):
        assert (
            read_start(shop(), file_with(tmp_path, TABLES[kind], encoding=encoding)).tolist()
            == PLAN
        )


@pytest.mark.parametrize(
    "data",
    [
        PLAN,
        {"plan": PLAN},
        {"plan": [["North", "South", "East"], {"Paint": 0, "Drill": 1, "Saw": "West"}]},
        {"June": PLAN[1], "May": PLAN[0]},
        {"layouts": {"June": PLAN[1], "May": PLAN[0]}},
        {"plan": [row[::-1] for row in PLAN], "departments": ["Paint", "Drill", "Saw"]},
    ],
)
def test_json_forms(tmp_path, data):
    assert read_start(shop(), file_with(tmp_path, json.dumps(data), "plan.json")).tolist() == PLAN


def test_a_json_result_edited_in_one_place_says_which_is_used(tmp_path):
    path = tmp_path / "plan.json"
    dflpb.write(plants.result_for(shop(), [PLAN[0]] * 2), path)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"plan": PLAN}))
    with pytest.warns(dflpb.InputWarning, match="'plan' is used"):
        assert read_start(shop(), path).tolist() == PLAN


def test_a_qaplib_solution(tmp_path):
    problem = plants.grid_problem(2, 2, 1)
    cost = dflpb.evaluate(problem, [[1, 2, 3, 0]])
    path = file_with(tmp_path, f"4 {cost}\n2 3 4 1\n", "best.sln")
    assert read_start(problem, path).tolist() == [[1, 2, 3, 0]]


def test_names_that_a_spreadsheet_turned_into_numbers(tmp_path):
    problem = shop(departments=["007", "1.50", "+3"], periods=None)
    text = "Department,Period 1,Period 2\n7,North,West\n1.5,South,South\n3,East,North\n"
    assert read_start(problem, file_with(tmp_path, text)).tolist() == PLAN


@pytest.mark.parametrize(
    ("name", "encoding"), [("Цех", "cp1251"), ("Łuk", "cp1250"), ("塗装", "cp932")]
)
def test_the_names_of_the_problem_settle_the_code_page(tmp_path, name, encoding):
    path = file_with(tmp_path, GRID.replace("Saw", name), encoding=encoding)
    assert read_start(shop(departments=[name, "Drill", "Paint"]), path).tolist() == PLAN


def test_years_that_a_spreadsheet_formatted_as_amounts(tmp_path):
    text = GRID.replace("May", '"2,027"').replace("June", "2 028")
    assert read_start(shop(periods=[2027, 2028]), file_with(tmp_path, text)).tolist() == PLAN


def test_look_alike_names_are_not_guessed(tmp_path):
    problem = shop(departments=["saw", "SAW", "Paint"])
    found = messages(problem, file_with(tmp_path, GRID.replace("Drill", "SAW")))
    assert found[0].startswith("'Saw' is no department")


def test_a_fault_names_its_cell(tmp_path):
    path = file_with(tmp_path, GRID.replace("West", "Wets") + "Drill,South,East\n")
    first, second = messages(shop(), path)
    assert "did you mean 'West'?" in first
    assert "C2" in first
    assert "'Drill' stands at both 'South' and 'East'" in second
    with pytest.raises(dflpb.InputError, match="and 1 more"):
        read_start(shop(), path)


def test_a_column_that_is_left_out_is_mentioned(tmp_path):
    with pytest.warns(dflpb.InputWarning, match="'June' is no period"):
        problem = plants.grid_problem(2, 2, 1, spare=1, periods=["May"])
        problem = problem.replace(departments=shop().departments, locations=shop().locations)
        assert read_start(problem, file_with(tmp_path, GRID)).tolist() == PLAN[:1]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("plan.csv", "", "empty"),
        ("plan.csv", "a,b\n1,2\n", "found no plan"),
        ("plan.csv", GRID.replace("June", "July"), "period 'June' is missing"),
        ("plan.csv", GRID.replace("June", "May"), "period 'May' comes twice"),
        ("plan.csv", LIST.replace("June,Saw", "Jule,Saw"), "'Jule' is no period; did you mean"),
        ("plan.csv", LIST[:-18], "'Paint' has no location"),
        ("plan.json", '{"plan": [[0, 1', "cut off"),
        ("plan.json", '{"plna": []}', "'plan' is missing"),
        ("plan.json", '{"flow": []}', "a problem, not a plan"),
        ("plan.json", '{"format": 99, "plan": []}', "newer"),
        ("plan.json", "[" * 10**5, "nested"),
        ("plan.xlsx", "PK\x03\x04 and no more", "workbook"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_gets_one_clear_message(tmp_path, name, text, words):
    with pytest.raises(dflpb.InputError, match=words) as caught:
        read_start(shop(), file_with(tmp_path, text, name))
    assert name in str(caught.value)


def test_of_two_sheets_with_plans_the_one_named_layouts_counts(tmp_path):
    book = openpyxl.Workbook()
    for title, text in (("Old", GRID.replace("West", "East")), ("New", GRID)):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(tmp_path / "plan.xlsx")
    with pytest.raises(dflpb.InputError, match="'Old' and 'New' both hold a plan"):
        read_start(shop(), tmp_path / "plan.xlsx")
    book["New"].title = "Layouts"
    book.save(tmp_path / "plan.xlsx")
    assert read_start(shop(), tmp_path / "plan.xlsx").tolist() == PLAN


def test_random_and_damaged_files(tmp_path):
    outcomes = {fuzz.run_one(seed, tmp_path) for seed in range(300)}
    assert outcomes == {"read", "no assignment", "refused"}


@pytest.mark.parametrize("seed", [64105, 89576, 163177, 166235, 207799, 223399, 306635, 444968])
def test_a_past_finding(tmp_path, seed):
    """Each was read as another plan than the one written, which `run_one` checks."""
    assert fuzz.run_one(seed, tmp_path) == ("read" if seed == 444968 else "refused")


def test_a_period_called_department_does_not_say_how_to_read_the_table(tmp_path):
    problem = dflpb.Problem(
        np.ones((2, 3, 3)),
        np.ones((3, 3)),
        departments=["a", "b", "c"],
        locations=["a", "b", "c"],
        periods=["May", "Department"],
    )
    path, body = tmp_path / "plan.csv", "May,Department\na,b,b\nb,c,c\nc,a,a\n"
    path.write_text("," + body)
    with pytest.raises(dflpb.InputError, match="can be read in two ways"):
        dflpb.check(problem, path)
    for corner, layout in (("Department", [1, 2, 0]), ("Location", [2, 0, 1])):
        path.write_text(f"{corner},{body}")
        assert dflpb.check(problem, path).plan.tolist() == [layout, layout]
