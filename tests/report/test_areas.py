"""The picture of a floor of rectangles, and what is written about such a plan."""

import re
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from matplotlib.figure import Figure

import dflpb
from dflpb import plot
from dflpb._base.text import amount
from dflpb._report.kinds import floor_view
from dflpb._report.page import render_page
from tests.cli.running import call
from tests.report import plants

SVG = "{http://www.w3.org/2000/svg}"


def groups(marks, role):
    return [mark for mark in marks if role in getattr(mark, "role", "").split()]


@pytest.mark.parametrize("seed", range(25))
def test_every_rectangle_is_drawn_to_one_scale(seed):
    result = plants.area_result(seed)
    view, layout = floor_view(result), result.plan[-1]
    floor, scale = view.frame.floor, view.frame.floor.width / result.problem.floor[0]
    assert floor.height == pytest.approx(scale * result.problem.floor[1])
    picture = view.picture(layout, layout)
    drawn = {block.department: block.marks[0] for block in groups(picture.marks, "block")}
    assert sorted(drawn) == np.flatnonzero(layout.any(axis=1)).tolist()
    for i, box in drawn.items():
        found = [
            box.x - floor.x,
            floor.y + floor.height - box.y - box.height,
            box.width,
            box.height,
        ]
        assert found == pytest.approx(scale * layout[i], abs=2.01)  # an outline lies inside
    assert len(groups(picture.marks, "obstacle")) == len(result.problem.obstacles)
    page = render_page(result, None, {})
    assert f'id="total">{amount(result.cost)}<' in page
    assert not re.search(r"\b(nan|inf)\b", re.sub('href="[^"]*"', "", page))


def test_a_move_shows_its_origin_and_a_small_department_is_named_outside():
    result = plants.workshop()
    view = floor_view(result)
    picture = view.picture(result.plan[0], result.problem.initial_layout)
    (origin,) = groups(picture.marks, "origin")
    (outline,) = groups(picture.marks, "vacated")[0].marks
    assert (origin.department, outline.x, outline.y) == (1, *view.frame.patch((6, 0, 6, 4))[:2])
    assert [tag.department for tag in groups(picture.marks, "outside")] == [4]


@pytest.mark.parametrize("make", [plants.hostile_result, plants.hostile_workshop])
def test_the_svg_file_has_each_floor_and_names_stay_text(tmp_path, make):
    result = make()
    dflpb.write(result, tmp_path / "plan.svg")
    root = ElementTree.parse(tmp_path / "plan.svg").getroot()
    tags = {"svg", "g", "rect", "text", "title", "polyline", "polygon"}
    assert {element.tag.removeprefix(SVG) for element in root.iter()} == tags
    tooltips = " ".join(element.text for element in root.iter(f"{SVG}title"))
    assert all(name in tooltips for name in plants.HOSTILE)
    titles = [group[0].text for group in root.findall(f"{SVG}g") if group[0].text]
    assert titles == ["Today", *result.problem.periods]


def test_the_plot_and_the_notebook_show_names_and_sizes():
    result = plants.workshop()
    texts = {text.get_text() for text in plot.layouts(result, Figure().subplots()).texts}
    wanted = {*result.problem.departments, "Today", "Period 2", "54 m²", "6 × 3 m"}
    assert wanted <= texts
    assert all(f">{text}<" in result._repr_html_() for text in wanted)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("seed", ["hostile", *range(8)])
def test_a_table_reads_back_as_the_plan(tmp_path, suffix, seed, recwarn):
    result = plants.hostile_workshop() if seed == "hostile" else plants.area_result(seed)
    dflpb.write(result, path := tmp_path / f"plan.{suffix}")
    found = dflpb.check(result.problem, path)
    assert found.feasible and not recwarn
    assert found.plan == pytest.approx(result.plan, rel=1e-14)


def test_an_edited_workbook_is_checked_and_starts_a_solve(tmp_path):
    result, path = plants.workshop(), tmp_path / "plan.xlsx"
    dflpb.write(result, path)
    dflpb.write(result.problem, tmp_path / "plant.json")
    book = openpyxl.load_workbook(path)
    assert [cell.value for cell in book["Layouts"][4]] == ["1", "Press", 14, 0, 6, 3]
    book["Layouts"]["C4"] = book["Layouts"]["C10"] = 12.5
    book.save(path)
    edited = dflpb.check(result.problem, path)
    assert edited.feasible and edited.breakdown.spend.tolist() == [200, 200]
    run = call("solve", tmp_path / "plant.json", "--start", path, "--iterations", 0)
    assert run.code == 0 and amount(edited.cost) in run.out
    book["Layouts"]["C4"], book["Layouts"]["B12"] = 3, "Crab"
    book.save(path)
    overlap, unknown, *_ = dflpb.check(result.problem, path).violations
    assert overlap.message == "period '1': 'Dock' and 'Press' overlap by 1"
    assert "'Crab' is no department; did you mean 'Crib'?" in unknown.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Department,x,y,Width,Height\nSaw,6,5,6,4\n", "add a column Period"),
        ("Period,Department,x,y,Width,Height\n3,Saw,6,5,6,4\n", "'3' is no period"),
        ("Period,Department,Location\n1,Saw,A1\n", "Department, x, y, Width and Height"),
    ],
)
def test_a_table_that_is_no_plan_is_refused(tmp_path, text, words):
    (tmp_path / "plan.csv").write_text(text, "utf-8")
    with pytest.raises(dflpb.InputError, match=words):
        dflpb.check(plants.workshop().problem, tmp_path / "plan.csv")


@pytest.mark.parametrize("today", [None, [(0, 0, 2, 2), (6, 0, 2, 3)]])
def test_one_period_without_moving_costs_says_nothing_of_periods_or_money(tmp_path, today):
    problem = dflpb.AreaProblem([[0, 5], [0, 0]], [4, 6], (8, 3), initial_layout=today)
    dflpb.write(problem, plant := tmp_path / "plant.json")
    files = [tmp_path / name for name in ("a.csv", "a.svg", "a.json", "a.xlsx")]
    outputs = [word for file in files for word in ("--out", file)]
    run = call("solve", plant, "--iterations", 2000, "--report", tmp_path / "a.html", *outputs)
    page = (tmp_path / "a.html").read_text("utf-8")
    page = re.sub(r"<(script|style|pre)[ >].*?</\1>|<[^>]*>", " ", page, flags=re.DOTALL)
    cells = [list(sheet.values) for sheet in openpyxl.load_workbook(files[3])]
    said = [run.out, page, str(cells), call("check", plant, files[0]).out]
    said += [file.read_text("utf-8") for file in files[:2]]
    for text in (*said, dflpb.read_result(files[2])._repr_html_()):
        assert "D1" in text or "Total cost" in text
        assert not re.findall(
            "(?i)period|budget|pay|spend|discount", text.replace(str(tmp_path), "")
        )


def test_the_terminal_sketches_the_floor(tmp_path):
    plan = [[(0, 0, 4, 2), (6, 0, 4, 4)]]
    problem = dflpb.AreaProblem(
        [[0, 1], [0, 0]],
        None,
        (10, 4),
        pins=plan[0],
        obstacles=[(0, 3, 1, 1)],
        departments=["A", "B"],
    )
    dflpb.write(problem, tmp_path / "plant.json")
    lines = call("solve", tmp_path / "plant.json").out.splitlines()
    sketch = [line[2:] for line in lines if re.search("[│┐┘▒]", line)]
    width, height = len(sketch[0]) - 1, len(sketch) - 1
    where = {c: (row.index(c), y) for y, row in enumerate(sketch) for c in "AB▒" if c in row}
    assert where["A"] == pytest.approx((0.2 * width, 0.75 * height), abs=1)
    assert where["B"] == pytest.approx((0.8 * width, 0.5 * height), abs=1)
    assert where["▒"][0] == 0 and where["▒"][1] <= height / 4
