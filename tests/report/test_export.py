import csv
import shutil
import subprocess
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dflpb
from dflpb import write
from dflpb._cli.solve import read_start
from tests import reference
from tests.report import plants

ALIKE = ["007", "7", "7.0", "'7", "+7", "a", "A", " a", "a ", "'=1", "=1", "-", "#N/A", "TRUE"]
ODD = ["a\nb", "a b", "\t=2", "x\x01", "_x0001_", "\uffff", 'q"q', "a,b;c", "1,5", "1e3", "1000"]
HEADS = ["Department", "Location", "Period", "Total", "Layouts", "2024-01-01"]


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("seed", range(15))
def test_the_cells_hold_the_real_figures(tmp_path, seed):
    problem = reference.random_problem(seed, departments=4)
    plan = reference.random_plan(problem, np.random.default_rng(seed))
    result = plants.result_for(problem.replace(allowed=None), plan)
    handling = [reference.handling(problem, t, layout) for t, layout in enumerate(plan)]
    spends, total = reference.spends(problem, plan), reference.cost(problem, plan)

    dflpb.write(result, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert dict(book["Summary"].values)["Total cost"] == pytest.approx(total)
    _, *periods, _ = book["Costs"].values
    assert [row[1] for row in periods] == pytest.approx(handling)
    assert [row[2] for row in periods] == pytest.approx(spends)
    assert sum(row[4] for row in list(book["Moves"].values)[1:]) == pytest.approx(sum(spends))
    layouts = [row[1:] for row in book["Layouts"].values][1:]
    assert layouts == [tuple(f"L{j + 1}" for j in places) for places in plan.T]

    dflpb.write(result, tmp_path / "plan.csv")
    rows = rows_of(tmp_path / "plan.csv")
    assert sum(float(row["Cost"]) for row in rows) == pytest.approx(total)
    assert sum(float(row["Move cost"]) for row in rows) == pytest.approx(sum(spends))
    assert [float(row["Period handling"]) for row in rows[::4]] == pytest.approx(handling)
    assert [row["Location"] for row in rows] == [f"L{j + 1}" for j in plan.ravel()]


def test_names_stay_text(tmp_path):
    result = plants.hostile_result()
    write(result, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [cell.value for cell in book["Layouts"]["A"][1:]] == plants.HOSTILE
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
    write(result, tmp_path / "plan.csv")
    names = [row["Department"] for row in rows_of(tmp_path / "plan.csv")[:6]]
    assert names == [name.replace("=1+1", "'=1+1") for name in plants.HOSTILE]


def assert_round_trip(folder, names):
    n = len(names)
    keywords = {"departments": names, "locations": names[::-1], "periods": names}
    problem = dflpb.Problem(np.ones((n, n, n)), np.ones((n, n)), **keywords)
    result = plants.result_for(problem, reference.random_plan(problem, np.random.default_rng(n)))
    for name in ("plan.xlsx", "plan.csv", "plan.json"):
        dflpb.write(result, folder / name)
        assert np.array_equal(read_start(problem, folder / name), result.plan), name


@pytest.mark.parametrize(
    "names", [plants.HOSTILE, plants.LONG, ALIKE, ODD, HEADS, ["1", "2", "3"], ["one"]]
)
def test_export_then_read_gives_the_plan_back(tmp_path, names):
    assert_round_trip(tmp_path, names)


NAMES = st.text("aA07.,;'\"=- _x\n\té\xa0", min_size=1, max_size=4) | st.text(
    min_size=1, max_size=3
)


@settings(max_examples=12)
@given(st.lists(NAMES.filter(str.strip), min_size=1, max_size=4, unique=True))
def test_any_names_survive(tmp_path_factory, names):
    assert_round_trip(tmp_path_factory.getbasetemp(), names)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_files_saved_again_by_a_spreadsheet_program_hold_the_same_plan(tmp_path):
    result = plants.hostile_result()
    sources = [tmp_path / "book.xlsx", tmp_path / "list.csv"]
    for path in sources:
        write(result, path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "ods", "--outdir", tmp_path]
    subprocess.run([*command, *sources], check=True, capture_output=True, timeout=300)
    for path in sources:
        assert np.array_equal(read_start(result.problem, path.with_suffix(".ods")), result.plan)


def test_another_suffix_is_refused(tmp_path):
    with pytest.raises(dflpb.InputError, match=r"stored as \.json, \.xlsx, \.csv"):
        write(plants.hostile_result(), tmp_path / "plan.doc")
