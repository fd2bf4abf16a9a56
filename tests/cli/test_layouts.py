import numpy as np
import pytest
from rich.cells import cell_len

import dflpb
from dflpb._cli import console
from dflpb._cli.layouts import print_layouts
from tests.cli.running import call

CORNER = [[0, 0], [1, 0], [1, 1]]
PLAN = np.array([[0, 1], [0, 2], [0, 2]], np.int32)


def plant(departments=("Saw", "Paint"), **keywords):
    distance = [[0, 1, 9], [1, 0, 4], [9, 4, 0]]
    return dflpb.Problem(np.ones((3, 2, 2)), distance, departments=departments, **keywords)


def printed(capsys, problem, plan=PLAN):
    print_layouts(problem, plan)
    return capsys.readouterr().out


def test_a_floor_is_drawn_from_coordinates(capsys):
    expected = """
Period 1
  ┌ L1 ───┬ L2 ───┐
  │ Saw   │ Paint │
  └───────┼ L3 ───┤
          │       │
          └───────┘

Period 2: 1 move
  ┌ L1 ───┬ L2 ───┐
  │ Saw   │       │
  └───────┼ L3 ───┤
          │*Paint │
          └───────┘

Period 3: no moves, as in Period 2
  * moved at the start of the period
"""
    assert printed(capsys, plant(coordinates=CORNER)) == expected


def test_a_grid_is_recognised_from_its_distances(capsys):
    cells = np.indices((2, 3)).reshape(2, -1).T
    problem = dflpb.Problem(np.ones((6, 6)), np.abs(cells[:, None] - cells).sum(axis=2))
    out = printed(capsys, problem, np.array([[5, 4, 3, 2, 1, 0]], np.int32))
    assert "│ D6 │ D5 │ D4 │" in out and "│ D3 │ D2 │ D1 │" in out


def test_any_other_floor_is_a_table(capsys):
    lines = printed(capsys, plant(initial_layout=[1, 0])).splitlines()
    assert ["Paint", "L1", "L2", "*", "L3", "*", "L3"] in [line.split() for line in lines]


@pytest.mark.parametrize("name", ["塗装ライン", "Schweißerei é", "Final assembly " * 5 + "hall"])
def test_walls_line_up_and_no_name_is_cut(capsys, name):
    out = printed(capsys, plant([name, "Paint"], coordinates=CORNER))
    widths = {cell_len(line) for line in out.splitlines() if line.endswith(tuple("┐│┤┘"))}
    assert len(widths) == 1 and max(widths) <= console.page_width()
    assert all(word in out for word in name.split())


def test_a_floor_too_wide_for_the_page_becomes_a_table(capsys):
    out = printed(capsys, plant(["W" * 60, "Paint"], coordinates=CORNER))
    assert "W" * 60 in out and "┌" not in out


@pytest.mark.parametrize("coordinates", [None, CORNER])
def test_names_stay_text(tmp_path, coordinates):
    names = {"locations": ["=1+1", ":smile:", "a\u202eb"], "name": "two\nlines"}
    problem = plant(["[bold]", "\x1b[2Jx"], coordinates=coordinates, **names)
    dflpb.write(problem, tmp_path / "plant.json")
    out = call("solve", tmp_path / "plant.json").out
    assert all(text in out for text in ("[bold]", "\\x1b[2Jx", ":smile:", "=1+1", "two\\nlines"))
    assert not {"\x1b", "\u202e"} & set(out)
