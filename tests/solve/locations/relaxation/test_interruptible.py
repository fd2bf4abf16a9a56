import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path

import pytest

from dflpb import paper
from dflpb._solve.locations.relaxation import highs
from dflpb._solve.locations.relaxation.interruptible import in_process, in_thread
from tests.platforms import posix_only
from tests.solve.locations.bounds import cases


@pytest.mark.parametrize("away", [in_thread, in_process])
def test_results_and_errors_come_back(away):
    assert away(partial(bytes, 10**6), lambda: False) == bytes(10**6)
    with pytest.raises(ZeroDivisionError):
        away(partial(divmod, 1, 0), lambda: False)


def test_a_stop_does_not_wait_for_the_call():
    release = threading.Event()
    assert in_thread(release.wait, lambda: True) is None
    release.set()
    assert in_process(partial(time.sleep, 3600), lambda: True) is None


def test_a_child_process_gives_the_same_solution(monkeypatch):
    program = paper.build(cases.on_grid(2, 3, 3), "tight")
    here = paper.relax(program)
    monkeypatch.setattr(highs, "LONGEST_IN_THREAD", 0)
    assert paper.relax(program).bound == here.bound


def script(text):
    prelude = "import os, signal, dflpb\nfrom tests.solve.locations.bounds.cases import on_grid\n"
    command = [sys.executable, "-c", prelude + text]
    root = Path(__file__).parents[4]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=root)


@pytest.mark.parametrize("floor", ["5, 6", "7, 9"], ids=["thread", "process"])
def test_ctrl_c_during_highs_keeps_the_result_and_exits_cleanly(floor):
    done = script(f"""
def interrupt(result):
    if "lp_build" in result.timings and "lp_solve" not in result.timings:
        calls.append(result)
        if len(calls) == 2:
            signal.raise_signal(signal.SIGINT)
calls = []
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    dflpb.solve(on_grid({floor}, 5, shift=20), "paper", relaxation="tight", callback=interrupt)
except dflpb.Interrupted as stop:
    print(0 < stop.result.lower_bound < stop.result.cost)
""")
    assert (done.returncode, done.stdout, done.stderr) == (0, "True\n", "")


@posix_only("fork")
def test_highs_works_after_a_fork():
    done = script("""
def cost():
    return dflpb.solve(on_grid(3, 3, 3), "paper", relaxation="tight").cost
before = cost()
if (child := os.fork()) == 0:
    signal.alarm(60)
    os._exit(cost() != before)
print(os.waitpid(child, 0)[1])
""")
    assert done.stdout == "0\n"
