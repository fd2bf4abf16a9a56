import json

import pytest

import dflpb
from dflpb._cli.main import main
from dflpb._solve.locations import ladder
from tests.solve.locations.bounds import cases

PROBLEM = cases.on_grid(2, 3, 2, budget=[0, 100])


@pytest.fixture
def path(tmp_path):
    dflpb.write(PROBLEM, tmp_path / "plant.json")
    return str(tmp_path / "plant.json")


def test_text_and_json_give_the_bound(path, capsys):
    optimum = dflpb.solve(PROBLEM, "exact").cost
    assert main(["bound", path]) == 0
    assert f"No plan costs less than {optimum:,}." in capsys.readouterr().out
    assert main(["bound", path, "--json", "--time-limit", "60", "--threads", "1"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["bounds"]["quick"] < found["lower_bound"] == optimum


def test_the_bound_of_an_unfinished_proof_is_named(path, capsys, monkeypatch):
    def unfinished(run, for_bound):
        run.details["proof"] = "forward"
        run.prove(1)

    monkeypatch.setattr(ladder.exact, "prove_if_quick", unfinished)
    monkeypatch.setattr(ladder, "DEFAULT_STEPS", 10)
    assert main(["bound", path]) == 0
    assert "Dynamic programming, unfinished" in capsys.readouterr().out


def test_ctrl_c_prints_the_bound_so_far(path, capsys, monkeypatch):
    def interrupt(run):
        raise KeyboardInterrupt

    monkeypatch.setattr(ladder._Ladder, "by_proof", interrupt)
    assert main(["bound", path, "--json"]) == 130
    found = json.loads(capsys.readouterr().out)
    assert found["lower_bound"] == found["bounds"]["quick"]
