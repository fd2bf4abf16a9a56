import errno
import json
import os
import signal
import subprocess
import sys
import time

import pytest

import dflpb
from dflpb._cli.main import main
from tests.platforms import sends_signals

QUICK = ["--methods", "exact,annealing", "--seeds", "2", "--iterations", "200"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dflpb.write(dflpb.generate_plant(5, 3), "small.json")
    dflpb.write(dflpb.generate_plant(14, 3), "large.json")


def test_prints_a_table_for_each_case_and_writes_the_files(capsys, tmp_path):
    pytest.importorskip("matplotlib")
    outputs = ["--csv", "table.csv", "--plot", "plot.svg", "--budget-types", "none,2"]
    assert main(["compare", "small.json", "large.json", *QUICK, *outputs]) == 0
    printed = capsys.readouterr().out
    optimum = dflpb.solve(dflpb.read("small.json"), "exact").cost
    assert f"small, budget none: optimum {optimum:,}" in printed
    assert "large, budget type2: best found" in printed
    assert "exact: too large" in printed
    assert len((tmp_path / "table.csv").read_text().splitlines()) == 1 + 8
    assert "<svg" in (tmp_path / "plot.svg").read_text()


def test_json_has_every_run(capsys):
    assert main(["compare", "small.json", *QUICK, "--seeds", "7,9", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [trial["seed"] for trial in printed["trials"]] == [7, 9, 7, 9]
    assert [row["method"] for row in printed["rows"]] == ["exact", "annealing"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--csv", "large.json"], "it is an input"),
        (["--resume", "large.json"], "it is an input"),
        (["--csv", "a.csv", "--resume", "a.csv"], "two outputs"),
        (["--csv", "nowhere/a.csv"], "there is no folder"),
        (["--plot", "a.gif"], ".png, .svg or .pdf"),
        (["--budget-types", "type4"], "no budget type"),
        (["--methods", "exact"], "no method could run: too large"),
    ],
)
def test_mistakes_get_one_line(arguments, message, capsys):
    assert main(["compare", "large.json", *QUICK, *arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_a_full_disk_still_gives_the_table_and_keeps_the_earlier_file(
    monkeypatch, capsys, tmp_path
):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "table.csv").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    assert main(["compare", "small.json", *QUICK, "--csv", "table.csv"]) == 1
    printed = capsys.readouterr()
    assert "annealing" in printed.out
    assert "table.csv is not saved: No space left on device" in printed.err
    assert (tmp_path / "table.csv").read_text() == "earlier"


def test_a_missing_matplotlib_is_reported_before_any_run(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["compare", "small.json", *QUICK, "--plot", "a.png", "--resume", "runs"]) != 0
    assert "pip install matplotlib" in capsys.readouterr().err
    assert not os.path.exists("runs")


@sends_signals
def test_sigterm_prints_and_saves_the_finished_runs(tmp_path):
    command = [sys.executable, "-m", "dflpb", "compare", "large.json", "--methods", "annealing"]
    command += ["--seeds", "9999", "--time-limit", "0.05", "--resume", "runs", "--csv", "t.csv"]
    journal = tmp_path / "runs"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        while process.poll() is None and not (
            journal.exists() and journal.read_text().count("\n") > 2
        ):
            time.sleep(0.05)
        process.terminate()
        printed, errors = process.communicate()
    assert process.returncode == 128 + signal.SIGTERM, errors
    assert "annealing" in printed
    assert "of 9999 runs; the same command goes on" in errors
    assert "large,given,annealing" in (tmp_path / "t.csv").read_text()
