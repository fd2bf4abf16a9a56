import errno
import json
import signal
import subprocess
import sys

import pytest

import dflpb
from dflpb._cli.main import main
from tests import reference
from tests.analysis.enumeration import two_seasons
from tests.platforms import sends_signals


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    dflpb.write(two_seasons(budget=[0, 12], periods=["[bold]", "\x1b[2J"]), "plant.json")
    (tmp_path / "outlook.csv").write_text("scenario,weight,factor\n<b>[red],1,0.1\n=1+1,3,2\n")

    def run(command, *arguments, code=0):
        assert main([command, "plant.json", "--method", "exact", *arguments]) == code
        printed = capsys.readouterr()
        return printed.err if code else printed.out

    return run


def test_frontier(run):
    found = json.loads(run("frontier", "--points", "all", "--json"))
    assert [(p["budget"], p["cost"], p["marginal"]) for p in found["points"]] == [
        (0, 120, 1.5),
        (8, 108, 0),
    ]
    assert found["points"][1]["result"]["budget"] == [0, 8]
    text = run("frontier", "--budgets", "0,20", "--shares", "50%,50%")
    assert ["20", "8", "2", "108", "12", "0", "optimal"] in map(str.split, text.splitlines())
    assert "50% in period [bold]" in text and "\x1b" not in text


def test_sensitivity(run):
    text = run("sensitivity", "--handling", "none", "--discount-rates", "10%")
    assert "proven the best from x0.25 to x1.5" in text and "no longer fit the budget" in text
    assert "from 0% to 10%" in text and "Handling" not in text
    found = json.loads(run("sensitivity", "--json"))
    assert found["handling"]["low"] == 0.4
    assert found["handling"]["points"][0]["regret"] == 3


def test_uncertainty(run):
    text = run("uncertainty", "--scenarios", "outlook.csv")
    assert ["<b>[red]", "25%", "18", "12", "6"] in map(str.split, text.splitlines())
    found = json.loads(
        run("uncertainty", "--scenarios", "outlook.csv", "--probabilities", "1,0", "--json")
    )
    assert [entry["regret"] for entry in found["outcomes"]] == [0, 32]
    text = run("uncertainty", "--shift-spread", "100%", "--confidence", "70%")
    assert "from 100 to 116" in text and "budget at 75% confidence" in text


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["frontier"], "frontier"),
        (["sensitivity"], "sensitivity"),
        (["uncertainty", "--scenarios", "outlook.csv"], "&lt;b&gt;[red]"),
        (["uncertainty", "--flow-spread", "0.2"], "90% confidence"),
    ],
)
def test_report_and_plan(run, tmp_path, arguments, shown):
    assert "Saved" in run(*arguments, "--report", "page.html", "--out", "plan.json")
    assert shown in (tmp_path / "page.html").read_text()
    assert dflpb.read_result("plan.json").spend.tolist() == [0, 8]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["frontier", "--points", "1"], "at least 2"),
        (["frontier", "--points", "3", "--budgets", "1"], "not allowed with"),
        (["frontier", "--report", "missing/page.html"], "no folder"),
        (["frontier", "--out", "plant.json"], "it is an input"),
        (["frontier", "--out", "plan.pdf"], "--out writes"),
        (["sensitivity", "--moving", "1,x"], "not a finite number"),
        (["uncertainty", "--scenario", "boom"], "NAME=FACTOR"),
        (["uncertainty", "--scenario", "a=1", "--scenario", "a=2"], "duplicate name 'a'"),
        (["uncertainty"], "say what is uncertain"),
        (["uncertainty", "--scenarios", "outlook.csv", "--out", "outlook.csv"], "it is an input"),
        (["uncertainty", "--scenarios", "outlook.csv", "--confidence", "1"], "does not go with"),
        (["uncertainty", "--flow-spread", "1", "--probabilities", "1"], "needs --scenarios"),
    ],
)
def test_mistakes_get_one_line(run, arguments, message):
    said = run(*arguments, code=2)
    assert message in said and said.count("\n") == 1


def test_uncertain_flows_from_charts_in_any_order(run, tmp_path):
    (tmp_path / "low.csv").write_text("from,to,flow\nSaw,Drill,10\n")
    (tmp_path / "high.csv").write_text(",Paint,Saw,Drill\nPaint,0,0,0\nSaw,20,0,50\nDrill,20,0,0\n")
    scenarios = [
        "--scenario",
        "slump=low.csv",
        "--scenario",
        "twice=200%",
        "--probabilities",
        "0,1",
    ]
    found = json.loads(run("uncertainty", *scenarios, "--json"))
    assert [(o["name"], o["cost"]) for o in found["outcomes"]] == [("slump", 28), ("twice", 208)]
    ranges = ["--flow-range", "low.csv", "high.csv"]
    found = json.loads(run("uncertainty", *ranges, "--confidence", "0.5", "--json"))
    assert (found["low"], found["high"]) == (28, 228)
    assert "it is an input" in run("uncertainty", *ranges, "--out", "high.csv", code=2)


def test_a_full_disk_does_not_lose_the_answer(run, monkeypatch, capsys):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    assert main(["frontier", "plant.json", "--json", "--out", "plan.json"]) == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["enough"] == 8
    assert "not saved: plan.json: No space left" in printed.err


ANNOUNCING = """
import sys
from dflpb._analysis import study
from dflpb._cli.main import main

def solve(problem, solve=study.solve, **settings):
    def announce(so_far):
        if len(so_far.history) > 1:
            print("improved", file=sys.stderr, flush=True)
    return solve(problem, callback=announce, **settings)

study.solve = solve
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@sends_signals
def test_a_signal_prints_and_saves_what_there_is(tmp_path, number):
    problem = reference.random_problem(11, departments=14, periods=4).replace(budget=None)
    dflpb.write(problem, tmp_path / "plant.json")
    command = "frontier plant.json --time-limit 6000 --json --report page.html"
    with subprocess.Popen(
        [sys.executable, "-c", ANNOUNCING, *command.split()],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            assert process.stderr.readline() == b"improved\n"
            process.send_signal(number)
            printed, _ = process.communicate(timeout=120)
        finally:
            process.kill()
    found = json.loads(printed)
    assert process.returncode == 128 + number and not found["complete"]
    assert found["result"]["cost"] < found["result"]["history"][0][1]
    assert (tmp_path / "page.html").stat().st_size
