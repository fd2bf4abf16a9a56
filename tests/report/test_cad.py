"""DXF, both ways."""

import sys

import ezdxf
import numpy as np
import pytest

import dflpb
from tests.cli.running import DEMO, call
from tests.report import plants


@pytest.mark.parametrize("seed", ["hostile", *range(6)])
def test_a_drawing_passes_the_audit_and_reads_back_as_the_plan(tmp_path, seed, recwarn):
    result = plants.hostile_workshop() if seed == "hostile" else plants.area_result(seed)
    dflpb.write(result, path := tmp_path / "plan.dxf")
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes and document.units
    assert all(outline.closed for outline in document.modelspace().query("LWPOLYLINE"))
    found = dflpb.check(result.problem, path)
    assert found.feasible and not [w for w in recwarn if w.category is dflpb.InputWarning]
    assert found.plan == pytest.approx(result.plan, rel=1e-12, abs=1e-12)


def test_names_are_never_codes(tmp_path):
    names = ["50%%d", r"\U+0041", "a^Jb^", "two\nlines", "%<\\AcVar Date>%", "{\\fArial;x}"]
    result = plants.workshop(names, periods=["a/b", "A*B"])
    dflpb.write(result, path := tmp_path / "plan.dxf")
    document = ezdxf.readfile(path)
    texts = document.modelspace().query('TEXT[layer=="A_B (2)"]')
    shown = [ezdxf.decode_dxf_unicode(text.plain_text()).replace("\u200b", "") for text in texts]
    assert shown[::2] == [name.replace("\n", " ") for name in names]
    assert [layer.dxf.name for layer in document.layers if layer.is_off()] == ["A_B (2)", "Today"]
    assert dflpb.check(result.problem, path).feasible


def test_a_written_drawing_gives_the_floor_the_obstacles_and_today(tmp_path):
    result = plants.workshop()
    problem, path = result.problem, tmp_path / "plan.dxf"
    dflpb.write(result, path)
    bare = problem.replace(floor=(99, 99), obstacles=None, initial_layout=None)
    dflpb.write(bare, tmp_path / "bare.json")
    assert dflpb.read(tmp_path / "bare.json", floor=path, initial_layout=path) == problem
    later = dflpb.read(tmp_path / "bare.json", floor=path, initial_layout=f"{path}:Period 1")
    assert np.array_equal(later.initial_layout, result.plan[0])


def corners(x, y, width, height):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


@pytest.fixture
def drawn(tmp_path):
    """An L-shaped hall in millimetres, away from the origin, as a person might draw it."""
    document = ezdxf.new(units=4)
    space = document.modelspace()
    walls = [(0, 0), (20, 0), (20, 6), (14, 6), (14, 10), (0, 10)]
    space.add_lwpolyline(1000 * np.add(walls, 5), close=True, dxfattribs={"layer": "A-WALL"})
    space.add_lwpolyline(
        corners(14000, 9000, 500, 500), close=True, dxfattribs={"layer": "Pillars"}
    )
    saw = corners(6000, 6000, 4000, 3000)
    for k in range(4):
        space.add_line(saw[k], saw[k - 1])
    space.add_mtext(r"{\fArial|b1;saw}\P12 m²").set_location((7000, 8000))
    document.blocks.new("Drill").add_polyline2d(corners(0, 0, 3000, 2000), close=True)
    space.add_blockref("Drill", (20000, 6000), dxfattribs={"rotation": 90})
    (tmp_path / "flow.csv").write_text(",Saw,Drill\nSaw,,5\nDrill,,\n", "utf-8")
    (tmp_path / "areas.csv").write_text("Department,Area (m2)\nSaw,12\nDrill,6\n", "utf-8")

    def read(form="asc", **options):
        document.saveas(path := tmp_path / "hall.dxf", fmt=form)
        options = {"floor": path, "obstacles": path, "initial_layout": path} | options
        return dflpb.read(flow=tmp_path / "flow.csv", areas=tmp_path / "areas.csv", **options)

    return space, read


@pytest.mark.filterwarnings("error::dflpb.InputWarning")
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_lines_blocks_units_and_a_missing_corner_are_understood(drawn, form):
    problem = drawn[1](form)
    assert (problem.floor, problem.unit) == ((20, 10), "m")
    assert problem.obstacles.tolist() == [[9, 4, 0.5, 0.5], [14, 6, 6, 4]]
    assert problem.initial_layout == pytest.approx(np.array([[1, 1, 4, 3], [13, 1, 2, 3]]))


def test_what_is_not_used_is_named(drawn):
    space, read = drawn
    space.add_arc((8000, 12000), 900, 0, 90, dxfattribs={"layer": "Doors"})
    space.add_lwpolyline(corners(6000, 11000, 2000, 2000), close=True)
    space.add_text("Sawe").set_placement((6500, 12000))
    space.add_circle((12000, 12000), 300, dxfattribs={"layer": "Pillars"})
    with pytest.warns(dflpb.InputWarning) as caught:
        assert [6.7, 6.7, 0.6, 0.6] in read().obstacles.tolist()
    boxed, unused = (str(warning.message) for warning in caught)
    assert "the rectangle around it: the circle at (11700, 11700)" in boxed
    assert "the rectangle 'Sawe' at (6000, 11000)" in unused and "ARC on layer 'Doors'" in unused
    with pytest.warns(dflpb.InputWarning) as caught:
        assert len(read(obstacles=None, initial_layout=None).obstacles) == 3
    assert "which --initial-layout would take" in str(caught[-1].message)


def test_a_slanted_department_is_refused(drawn):
    space, read = drawn
    space.query("INSERT").first.dxf.rotation = 80
    with pytest.raises(dflpb.InputError, match=r"'Drill' is the polygon .* along x and y"):
        read()


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: data[: len(data) // 2], "cut off"),
        (lambda data: b"AC1032\0\0\0", "DWG file; save it as DXF"),
        (lambda data: b"x,y\n1,2\nEOF", "no DXF file, or a damaged one"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, spoil, words):
    dflpb.write(result := plants.workshop(), path := tmp_path / "plan.dxf")
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(dflpb.InputError, match=words):
        dflpb.check(result.problem, path)


def test_a_block_inside_itself_is_refused(drawn):
    space, read = drawn
    space.doc.blocks.get("Drill").add_blockref("Drill", (0, 0))
    with pytest.raises(dflpb.InputError, match="blocks within blocks"):
        read()


def test_what_cannot_be_drawn_is_refused_before_the_solve(tmp_path, monkeypatch):
    run = call("solve", DEMO, "--out", tmp_path / "plan.dxf")
    assert (run.code, run.out) == (2, "") and "write the picture as .svg" in run.err
    dflpb.write(plants.workshop().problem, tmp_path / "plant.json")
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    run = call("solve", tmp_path / "plant.json", "--out", tmp_path / "plan.dxf")
    assert (run.code, run.out) == (1, "") and "pip install ezdxf" in run.err
