"""Workbooks in programs that have no Python to start, or that treat their children oddly."""

import signal
import subprocess
import sys

import pytest

from dflpb import InputError
from dflpb._io.cells.footprint import reader_memory
from dflpb.inputs import inspect
from tests.io.files import FLOW, chart, flows_in, write_xlsx
from tests.io.test_spreadsheets import WRITERS, patched, write_ods
from tests.platforms import posix_only

FAR = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'


@pytest.fixture
def no_child(monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("a child was started"))


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("frozen", True),
        ("executable", "/opt/cad/bin/cad"),
        ("executable", ""),
        ("executable", None),
    ],
)
def test_the_program_is_not_started_again(tmp_path, monkeypatch, no_child, kind, name, value):
    path = WRITERS[kind](tmp_path / f"a.{kind}", chart())
    monkeypatch.setattr(sys, name, value, raising=False)
    assert flows_in(path).tolist() == [FLOW.tolist()]
    path.write_bytes(path.read_bytes()[:600])
    with pytest.raises(InputError, match="damaged"):
        inspect(flow=path)


def test_a_python_that_is_gone(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python3"))
    assert flows_in(write_xlsx(tmp_path / "a.xlsx", chart())).tolist() == [FLOW.tolist()]


def far_cell(folder, row=FAR):
    return patched(write_xlsx(folder / "a.xlsx", chart()), b"</sheetData>", row + b"</sheetData>")


@pytest.mark.parametrize(
    "write",
    [
        far_cell,
        lambda folder: far_cell(
            folder, b'<row r="999999">%b<c><v>1</v></c></row>' % (b"<c/>" * 9999)
        ),
        lambda folder: write_ods(folder / "a.ods", [[1]], repeats=10**6),
        lambda folder: write_ods(folder / "a.ods", [["x" * 10**5]], repeats=1000),
    ],
)
def test_a_tiny_file_cannot_take_a_frozen_program_down(tmp_path, monkeypatch, no_child, write):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with pytest.raises(InputError, match="stray cell"):
        inspect(flow=write(tmp_path))


@pytest.mark.parametrize(("name", "value"), [("frozen", True), ("platform", "darwin")])
def test_a_far_cell_spoils_only_its_own_sheet(tmp_path, monkeypatch, name, value):
    path = write_xlsx(tmp_path / "a.xlsx", {"Notes": [["none"]], "Flow": chart()})
    patched(path, b"</sheetData>", FAR + b"</sheetData>")
    monkeypatch.setattr(sys, name, value, raising=False)
    assert flows_in(f"{path}:Flow").tolist() == [FLOW.tolist()]


def test_far_cells_that_are_only_formatted_take_no_memory(tmp_path):
    path = far_cell(tmp_path, b'<row r="1048576"><c r="XFD1048576" s="0"/></row>')
    assert 25 * 32 <= reader_memory(path.read_bytes()) < 10_000


@posix_only("SIGCHLD")
def test_a_program_that_ignores_its_children(tmp_path):
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert flows_in(write_xlsx(tmp_path / "b.xlsx", chart())).tolist() == [FLOW.tolist()]
        with pytest.raises(InputError, match=r"limit|damaged"):
            inspect(flow=far_cell(tmp_path))
    finally:
        signal.signal(signal.SIGCHLD, before)
