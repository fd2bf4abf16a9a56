"""The time that the command and the report give the bound, unasked."""

import json
import signal
import sys

import numpy as np
import pytest

import dflpb
from dflpb._base.text import amount
from dflpb._cli import narrowing
from dflpb._cli import solve as command
from dflpb._solve.locations import ladder
from dflpb._solve.locations.methods import exact
from dflpb._solve.lower_bound import narrowed, worthwhile_seconds
from tests.cli.running import DEMO, call

pytestmark = pytest.mark.usefixtures("bounds_unasked")
PLANT = dflpb.generate_plant(12, 2)


@pytest.fixture
def path(tmp_path, monkeypatch):
    """A plant whose bound takes a fixed effort, whatever the machine's load."""
    climb = ladder.climb

    def briefly(run):
        deadline, run.monitor.deadline = run.monitor.deadline, np.inf
        climb(run)
        run.monitor.deadline = deadline

    monkeypatch.setattr(ladder, "climb", briefly)
    monkeypatch.setattr(ladder, "DEFAULT_STEPS", 30)
    dflpb.write(PLANT, tmp_path / "plant.json")
    return tmp_path / "plant.json"


def solved(*arguments):
    return json.loads(call("solve", *arguments, "--iterations", 2000, "--json").out)


def test_the_command_narrows_the_gap_unless_told_not_to(path):
    out = path.with_name("plan.json")
    usual, skipped = solved(path, "--out", out), solved(path, "--bound-time", 0)
    assert usual["plan"] == skipped["plan"]
    assert usual["gap"] < skipped["gap"] / 2
    assert "bounds" not in skipped["details"]
    assert dflpb.read_result(out).lower_bound == usual["lower_bound"]
    assert "bounds" not in dflpb.solve(PLANT, iterations=2000).details


@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 0), (signal.SIGTERM, 143)])
def test_the_plan_is_shown_and_saved_first_and_a_signal_skips_the_rest(
    path, monkeypatch, number, code
):
    out, before = path.with_name("plan.json"), []

    def interrupted(result, seconds, threads, callback):
        before.extend([sys.stdout.getvalue(), dflpb.read_result(out).cost == result.cost])
        assert not callback(result)
        signal.raise_signal(number)
        assert callback(result)
        return result

    monkeypatch.setattr(narrowing, "narrowed", interrupted)
    done = call("solve", path, "--iterations", 2000, "--out", out)
    assert "Costs" in before[0] and "Lower bound" not in before[0] and before[1]
    assert (done.code, done.err) == (code, "")
    assert done.out.count("Costs (") == done.out.count("Lower bound") == 1


def test_a_failure_to_show_the_plan_does_not_lose_the_report(path, monkeypatch):
    def fail(*_):
        raise OSError("the terminal is gone")

    monkeypatch.setattr(command, "print_plan", fail)
    page = path.with_name("plan.html")
    assert call("solve", path, "--iterations", 2000, "--report", page).code != 0
    assert page.exists()


def test_a_cheaper_plan_from_the_proof_replaces_only_that_of_auto(monkeypatch):
    monkeypatch.setattr(exact, "QUICK_FORWARD_STEPS", 0)
    arguments = "solve", DEMO, "--iterations", 0, "--bound-time", 60
    text = call(*arguments).out
    assert "The proof found a cheaper plan" in text and "proven optimal" in text
    own = json.loads(call(*arguments, "--method", "search", "--json").out)
    assert (own["status"], own["lower_bound"]) == ("feasible", 1_485_000)
    assert own["cost"] > own["lower_bound"]


def test_a_report_narrows_the_gap_of_the_plan_that_it_is_given(tmp_path):
    result = dflpb.solve(dflpb.read(DEMO), "search", iterations=0)
    quick = f"can cost less than {amount(result.lower_bound)}"
    for bound_time, words in ((None, "The best plan costs 1,485,000"), (0, quick)):
        dflpb.report(result, tmp_path / "plan.html", bound_time=bound_time)
        page = (tmp_path / "plan.html").read_text(encoding="utf-8")
        assert words in page
        assert ("A wide gap does not mean" in page) == (words == quick)
    assert narrowed(result, 60, keep_plan=True).cost == result.cost


def test_no_time_is_spent_where_it_would_not_help():
    assert 0 < worthwhile_seconds(dflpb.generate_plant(40, 5), 2) <= 5
    assert worthwhile_seconds(dflpb.generate_plant(40, 5), 2, 0.25) == 0
    assert worthwhile_seconds(dflpb.generate_plant(150, 5), 2) == 0
    assert worthwhile_seconds(dflpb.generate_area_plant(8), 2) == 0
