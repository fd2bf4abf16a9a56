"""inspect, convert and template, and the guide's commands."""

import json
import re
import shlex
from pathlib import Path

import pytest

import dflpb
from dflpb._cli.main import main
from dflpb._io.workbook.template import example_plant
from tests.io.files import FLOW, chart

PAGES = Path(__file__).resolve().parents[2] / "docs/planners"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line, code=0):
        found = main(shlex.split(line))
        printed = capsys.readouterr()
        assert found == code, printed.err
        return printed

    return run


def follow(run, page, least):
    """Saves a page's files and runs its commands, of which there are at least so many."""
    text = (PAGES / page).read_text(encoding="utf-8")
    for name, content in re.findall(r"`(\w+\.csv)`[^`]*```csv\n(.*?)```", text, re.DOTALL):
        Path(name).write_text(content, encoding="utf-8")
    blocks = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)).replace("\\\n", " ")
    commands = [line.removeprefix("dflpb ") for line in blocks.splitlines()]
    assert len(commands) >= least
    for command in commands:
        assert "warning" not in run(command).err
    return text


def test_the_guide(run):
    follow(run, "guide.md", 5)
    result = dflpb.read_result("plan.json")
    assert result.problem.replace(name=None) == dflpb.read("plant.xlsx").replace(name=None)
    assert result.spend.sum() > 0 and "Pays back in" in Path("plan.html").read_text("utf-8")


def test_the_guide_to_bays(run):
    text = follow(run, "bays.md", 6)
    result = dflpb.read_result("plan.json")
    assert result.problem.replace(name=None) == dflpb.read("plant.xlsx").replace(name=None)
    assert f"{result.cost:,}" in text
    assert dflpb.read_result("routed.json").cost == result.cost
    assert f"{result.cost:,}" in Path("plan.html").read_text(encoding="utf-8")


def test_inspect(run):
    run("template plant.xlsx")
    shown = run("inspect plant.xlsx").out
    assert "7 departments, 8 locations, 3 periods" in shown
    assert re.search(r"Receiving +4,600 +0 +0 +North 1 +North 1", shown)
    data = json.loads(run("inspect plant.xlsx --json --bar Assembly='North 2' --budget 0,0,0").out)
    assert data["pins"] == {"Receiving": "North 1", "Shipping": "North 4"}
    assert data["total_flow"] == example_plant().flow.sum()
    assert "need a budget of 3000" in data["warnings"][0]


def test_inspect_takes_flows_alone(run, csv):
    shown = run(f"inspect {csv(chart()).name}").out
    assert f"Total flow: {FLOW.sum()}" in shown
    assert "no floor was found" in shown


def test_solve_says_how_it_read(run, csv):
    printed = run(f"solve --flow {csv(chart()).name} --grid 2x2")
    assert "table.csv, A1:E5: flows between 4 departments" in printed.err


def test_convert(run):
    run("template a.xlsx")
    run("convert a.xlsx b.json")
    run("convert b.json --out c.xlsx")
    assert dflpb.read("c.xlsx") == example_plant()
    assert "it is an input" in run("convert b.json b.json", 2).err
    assert "one period" in run("convert b.json d.dat", 2).err
    assert ".json, .xlsx, .dat" in run("convert b.json d.csv", 2).err
    assert sorted(path.name for path in Path().iterdir()) == ["a.xlsx", "b.json", "c.xlsx"]


def test_nothing_of_the_users_is_overwritten(run):
    run("template a.xlsx")
    assert "--force" in run("template a.xlsx", 2).err
    line = "convert --flow 'a.xlsx:Flow Year 1' --grid 3x3 --out a.xlsx"
    assert "it is an input" in run(line, 2).err


@pytest.mark.parametrize("line", ["solve", "solve a.json --grid 2x2", "inspect --grid 2"])
def test_a_mistake_gives_one_line(run, line):
    run("template a.json")
    printed = run(line, 2)
    assert (printed.out, printed.err.count("\n")) == ("", 1)
