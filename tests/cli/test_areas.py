import json
import signal

import pytest

import dflpb
from tests.cli.running import call, finish, started, wait_for
from tests.native.work import hall
from tests.platforms import sends_signals


@pytest.fixture
def path(tmp_path):
    dflpb.write(hall(), tmp_path / "hall.json")
    return tmp_path / "hall.json"


def test_a_plan_is_printed_saved_checked_and_continued(path):
    out = path.with_name("plan.json")
    code, text, err = call("solve", path, "--iterations", 20_000, "--out", out)
    assert (code, err) == (0, "")
    result = dflpb.read_result(out)
    arrival = next(move for move in result.breakdown.moves if move.department == "D4")
    assert arrival.origin == "absent" and arrival.destination in text
    assert "Lower bound" in text and "the plan loses" not in text
    assert call("check", path, out).code == 0
    code, text, _ = call("solve", path, "--start", out, "--iterations", 0, "--json")
    assert json.loads(text)["plan"] == result.plan.tolist()
    assert json.loads(call("bound", path, "--json").out)["lower_bound"] == result.lower_bound


def test_check_lists_the_broken_rules(path):
    plan = path.with_name("plan.json")
    plan.write_text(json.dumps([hall().initial_layout.tolist()] * 2), "utf-8")
    code, text, _ = call("check", path, plan)
    assert code == 1 and "period '2': 'D4' has no rectangle" in text and "location" not in text


def test_options_change_the_budget_and_a_proof_is_one_line(path):
    code, text, err = call("solve", path, "--budget", "0,4")
    assert code and not text and err.count("\n") == 1 and "'D4' cannot stay unchanged" in err
    code, _, err = call("solve", path, "--method", "paper")
    assert code and "takes no AreaProblem" in err


@sends_signals
def test_a_plan_is_saved_as_the_run_goes_and_on_ctrl_c(path):
    out = path.with_name("plan.json")
    hears = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with started("solve", path, "--time-limit", 3600, "--out", out, before=hears) as process:
        wait_for(out, process)
        so_far = dflpb.read_result(out)
        process.send_signal(signal.SIGINT)
        outcome = finish(process)
    assert "interrupted" in outcome.err and "Total cost" in outcome.out
    assert dflpb.read_result(out).cost <= so_far.cost
