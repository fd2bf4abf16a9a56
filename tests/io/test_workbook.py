"""The workbook that holds a whole problem."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import dflpb
from dflpb import InputError
from dflpb._io.workbook.template import example_hall, example_plant
from dflpb.inputs import inspect, write_template
from tests import reference
from tests.area_maker import plant_and_plan

pytestmark = pytest.mark.filterwarnings("ignore::dflpb.InputWarning")

ODD_NAMES = [
    *("007", "7", "7.0", " a", "a", "A", "=1+1", "#N/A", "Total", "-", '"a"', "a\nb", "\x01"),
    *("_x000D_", "a,b", "From \\ To", "Department", "2027-01-01", "é", "e\u0301", "😀", "TRUE"),
]


def again(problem, path):
    dflpb.write(problem, path)
    return dflpb.read(path)


@pytest.mark.parametrize("seed", range(12))
def test_a_problem_comes_back_whole(tmp_path, seed):
    problem = reference.random_problem(seed)
    assert again(problem, tmp_path / "a.xlsx") == problem


@pytest.mark.parametrize("suffix", [".xlsx", ".json"])
def test_odd_names_and_numbers_come_back(tmp_path, suffix):
    n, rng = len(ODD_NAMES), np.random.default_rng(0)
    names = {"departments": ODD_NAMES, "locations": ODD_NAMES[::-1], "periods": ODD_NAMES[:10]}
    allowed = (rng.random((n, n)) < np.linspace(0, 1, n)[:, None]) | np.eye(n, dtype=bool)
    real = dflpb.Problem(
        rng.normal(size=(10, n, n)) * (rng.random((10, n, n)) < 0.05) * 1e-7,
        np.triu(rng.random((n, n))) * 1e20,
        rng.random((10, n)),
        initial_layout=rng.permutation(n),
        allowed=allowed,
        coordinates=rng.random((n, 2)),
        discount_rate=0.1 + 0.2,
        name=" =Plant ",
        **names,
    )
    whole = dflpb.Problem([[2**53 + 1]], [[1]], 10**15 + 1, budget=[2**60 + 1], name="")
    for problem in (real, whole):
        assert again(problem, tmp_path / f"a{suffix}") == problem


@pytest.fixture
def template(tmp_path):
    write_template(tmp_path / "plant.xlsx")
    return tmp_path / "plant.xlsx"


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def test_the_template_reads_without_a_warning(template):
    found = inspect(template)
    assert found.problem == example_plant()
    assert found.warnings == ()


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_the_template_survives_libreoffice(template, tmp_path_factory, kind):
    profile = (tmp_path_factory.getbasetemp() / "libreoffice").as_uri()
    saved = template.parent / "saved"
    command = ["soffice", f"-env:UserInstallation={profile}", "--headless", "--convert-to", kind]
    subprocess.run([*command, "--outdir", saved, template], check=True, capture_output=True)
    assert dflpb.read(saved / f"plant.{kind}") == example_plant()


def test_the_edits_that_the_template_describes(template):
    def change(book):
        book["Departments"].append(["Store", "1.500,5", None, "North 3"])
        book["Periods"].append(["Year 4", 0, "Flow later"])
        later = book.copy_worksheet(book["Flow Year 3"])
        later.title, later["I4"], later["I5"] = "Flow later", "store", 9
        later.append(["Total", "=SUM(B5:B11)"])
        del book["Distances"]

    problem, before = dflpb.read(edited(template, change)), example_plant()
    assert problem.flow.shape == (4, 8, 8)
    assert (problem.flow[3, :7, :7] == before.flow[2]).all()
    assert problem.flow[3, 0, 7] == 9
    assert problem.shift_cost[0, 7] == 1500.5
    assert (problem.distance == before.distance).all()


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("Settings", "B5", 99, "cell B5: format 99 is newer"),
        ("Settings", "A7", "Cary over", "did you mean 'Carry over'"),
        ("Departments", "B4", "Shift cots", "did you mean 'Shift cost'"),
        ("Departments", "A6", "Saw", "'Sawing' is no department on the sheet 'Departments'"),
        ("Departments", "D6", None, "cell D6 is empty"),
        ("Periods", "B6", -1, "cell B6 holds -1"),
        ("Periods", "B6", None, "cell B6 is empty"),
    ],
)
def test_a_slip_in_the_template(template, sheet, cell, value, message):
    with pytest.raises(InputError, match=message):
        dflpb.read(edited(template, lambda book: book[sheet].__setitem__(cell, value)))


@pytest.mark.parametrize("seed", range(12))
def test_a_problem_of_areas_comes_back_whole(tmp_path, seed):
    problem = dflpb.AreaProblem(**plant_and_plan(seed, most=8)[0])
    assert again(problem, tmp_path / "a.xlsx") == problem


def test_a_size_that_nearly_equals_todays_comes_back_as_it_is(tmp_path):
    given = {
        "initial_layout": [(0, 0, 3.2, 3.1), None],
        "departments": [" a", "Total"],
        "unit": "ft",
    }
    problem = dflpb.AreaProblem([[0, 1], [0, 0]], [10, 4], (9, 9), **given)
    assert again(problem, tmp_path / "a.xlsx") == problem


def test_the_template_of_areas(tmp_path):
    write_template(path := tmp_path / "hall.xlsx", areas=True)
    found = inspect(path)
    assert (found.problem, found.warnings) == (example_hall(), ())
    assert dflpb.check(found.problem, [found.problem.initial_layout] * 3).feasible

    def change(book):
        book["Departments"]["B7"] = 301
        book["Departments"]["E6"] = "12000 mm"
        book["Obstacles"].append(["Stairs", 0, 26, 4, 4])
        book["Sizes by period"].append(["Year 3", "Assembly", 280])

    problem = dflpb.read(edited(path, change))
    assert problem.areas[:, [2, 5]].tolist() == [[300, 240], [300, 240], [300, 280]]
    assert (problem.sizes[1], problem.obstacles[1].tolist()) == ((12, 5), [0, 26, 4, 4])


def test_the_stored_workbook_of_areas_opens():
    stored = Path(__file__).with_name("stored")
    assert dflpb.read(stored / "problem-2.xlsx") == dflpb.read(stored / "problem-2.json")
