"""Real processes that are interrupted, killed, or have nowhere to write."""

import json
import os
import random
import signal
import subprocess
import time
from contextlib import suppress

import pytest

import dflpb
from dflpb._solve.kinds import METHODS
from tests import reference
from tests.cli.running import DEMO, call, finish, started, wait_for
from tests.long_runs import long_run
from tests.platforms import linux_only, posix_only, sends_signals

FOREVER = ("--time-limit", 3600, "--threads", 1)
QUICK = ("--iterations", 2000)
SAVE_ALWAYS = "from dflpb._cli import outputs as o; o.SAVE_INTERVAL, o.SAVING_SHARE = 0, 1"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "plan.json"


def valid(path):
    result = dflpb.read_result(path)
    plan = result.plan.tolist()
    assert reference.is_feasible(result.problem, plan)
    assert result.cost == pytest.approx(reference.cost(result.problem, plan))
    return result


def long_command(folder, method):
    problem, options = long_run(method)
    dflpb.write(problem, folder / "plant.json")
    flags = [f"--{name}={value}" for name, value in options.items()]
    return "solve", folder / "plant.json", "--method", method, *flags, *FOREVER


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("method", METHODS)
@sends_signals
def test_an_interrupted_method_prints_and_saves_its_best_plan(tmp_path, out, method, number):
    with started(*long_command(tmp_path, method), "--out", out) as process:
        wait_for(out, process)
        so_far = dflpb.read_result(out)
        process.send_signal(number)
        code, printed, err = finish(process)
    result = valid(out)
    assert code == 128 + number and err.count("\n") == 1 and "interrupted" in err
    assert result.cost <= so_far.cost and result.runtime > so_far.runtime
    assert f"{result.cost:,}" in printed


@sends_signals
def test_a_second_ctrl_c_does_not_lose_the_plan(tmp_path, out):
    patient = "from dflpb._cli import signals; signals.PATIENCE = 3600"
    command = (*long_command(tmp_path, "search"), "--out", out, "--json")
    with started(*command, before=patient) as process:
        wait_for(out, process)
        for _ in range(20):
            process.send_signal(signal.SIGINT)
            time.sleep(0.005)
        code, printed, err = finish(process)
    assert json.loads(printed)["cost"] == valid(out).cost
    assert code == 130 and "Traceback" not in err


@pytest.mark.parametrize("step", [1, 2, 3])
def test_each_of_the_commands_solves_can_be_interrupted(monkeypatch, out, step):
    """They derive the budget, find the plan, and find the best single layout."""
    calls = []

    def solve(*arguments, **settings):
        calls.append(settings)
        if len(calls) == step:
            settings |= {"time_limit": 3600, "callback": lambda _: signal.raise_signal(15)}
            arguments = arguments[0], "search"  # a proof may end before the first callback
            settings.pop("method", None)
        return dflpb.solve(*arguments, **settings)

    monkeypatch.setattr("dflpb._cli.solve.solve", solve)
    monkeypatch.setattr("dflpb._analysis.baselines.solve", solve)
    code, printed, _ = call("solve", DEMO, "--budget-type", 2, "--out", out)
    assert code == 143 and "Budget type 2" in printed
    assert f"{valid(out).cost:,}" in printed


@pytest.mark.parametrize("seed", range(4))
@sends_signals
def test_kill_9_leaves_a_whole_file(tmp_path, out, seed):
    with started(*long_command(tmp_path, "search"), "--out", out, before=SAVE_ALWAYS) as process:
        wait_for(out, process)
        moment = time.monotonic() + random.Random(seed).uniform(0, 0.4)
        while time.monotonic() < moment:
            assert out.read_bytes().endswith(b"\n}\n")  # what a kill would leave right now
        process.kill()
        assert finish(process).code == -signal.SIGKILL
    valid(out)


@sends_signals
def test_kill_9_in_the_middle_of_a_save_leaves_the_earlier_file(out):
    out.write_text("earlier")
    die = "import os; os.fsync = lambda _: os.kill(os.getpid(), 9)"
    with started("solve", DEMO, *QUICK, "--out", out, before=die) as process:
        assert finish(process).code == -signal.SIGKILL
    assert out.read_text() == "earlier"


@posix_only("a limit on the size of files")
def test_a_full_disk_leaves_the_earlier_files_and_still_prints_the_plan(tmp_path):
    paths = [tmp_path / f"plan.{suffix}" for suffix in ("json", "xlsx", "csv", "html")]
    for path in paths:
        path.write_text("earlier")
    flags = [f"--{'report' if path.suffix == '.html' else 'out'}={path}" for path in paths]
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    env = {"PYTHONDONTWRITEBYTECODE": "1"}
    with started("solve", DEMO, *QUICK, *flags, before=full, env=env) as process:
        code, printed, err = finish(process)
    assert code == 1 and "Total cost" in printed and "Saved" not in printed
    assert all(f"not saved: {path}" in err for path in paths) and "Traceback" not in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"] * 4


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_closed_pipe_is_quiet_and_the_plan_is_saved(out, flags):
    reader, writer = os.pipe()
    os.close(reader)
    with started("solve", DEMO, *QUICK, *flags, "--out", out, stdout=writer) as process:
        os.close(writer)
        assert finish(process) == (141, None, "")
    valid(out)


@linux_only("/dev/full")
def test_a_full_standard_output_is_an_error():
    with open("/dev/full", "w") as full, started("solve", DEMO, *QUICK, stdout=full) as process:
        assert finish(process) == (1, None, "dflpb: error: No space left on device\n")


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_terminal_without_unicode_gets_a_plain_floor(tmp_path, encoding):
    problem = dflpb.read(DEMO)
    dflpb.write(
        problem.replace(departments=["塗装", *problem.departments[1:]]), tmp_path / "p.json"
    )
    env = {"PYTHONIOENCODING": encoding}
    with started("solve", tmp_path / "p.json", *QUICK, env=env) as process:
        code, printed, err = finish(process)
    assert (code, err) == (0, "") and printed.isascii() and "| \\u5857\\u88c5 |" in printed
    assert len({len(line) for line in printed.splitlines() if line.endswith(("|", "+"))}) == 1


@posix_only("a pseudo-terminal")
def test_a_terminal_shows_progress_and_closing_it_saves_the_plan(out):
    ours, theirs = os.openpty()
    streams = {"stdout": theirs, "stderr": theirs, "stdin": subprocess.DEVNULL}
    hang_up = "import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL)"  # even under nohup
    command = ("solve", DEMO, *FOREVER, "--out", out)
    with started(*command, before=hang_up, env={"TERM": "xterm"}, **streams) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while b"best 1," not in shown:
                shown += os.read(ours, 4096)
        os.close(ours)
        process.send_signal(signal.SIGHUP)
        finish(process)
    assert b"Solving" in shown and b"of 3600 s" in shown
    valid(out)
