"""Ctrl-C and the callback, from Python. bench/time_limits.py measures how soon they act."""

import signal
import threading
from itertools import pairwise

import pytest

import dflpb
from dflpb._solve.kinds import METHODS
from tests import reference
from tests.long_runs import long_run

pytestmark = pytest.mark.parametrize("method", METHODS)


def solve_long(method, callback, **settings):
    problem, options = long_run(method)
    return dflpb.solve(
        problem, method, time_limit=3600, threads=2, callback=callback, **options, **settings
    )


def assert_valid(result):
    plan = result.plan.tolist()
    assert reference.is_feasible(result.problem, plan)
    assert result.lower_bound <= result.cost == reference.cost(result.problem, plan)
    assert result.status == "feasible" and result.runtime < 3600


@pytest.fixture
def ctrl_c():
    """Sends SIGINT from another thread. Python ignores it in a shell's background job."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.02, signal.raise_signal, [signal.SIGINT])
    yield timer
    timer.cancel()
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_raises_and_carries_the_best_result(method, ctrl_c):
    seen = []

    def press_once(so_far):
        seen.append(so_far.cost)
        if len(seen) == 2:
            ctrl_c.start()

    with pytest.raises(KeyboardInterrupt) as caught:
        solve_long(method, press_once)
    assert_valid(caught.value.result)
    assert caught.value.result.cost <= seen[-1]


def test_the_callback_sees_progress_and_stops_the_run(method):
    seen, threads = [], set()

    def stop_at_the_third(so_far):
        seen.append(so_far)
        threads.add(threading.current_thread())
        return len(seen) >= 3

    result = solve_long(method, stop_at_the_third)
    assert len(seen) >= 3 and threads == {threading.current_thread()}
    for earlier, later in pairwise([*seen, result]):
        assert later.cost <= earlier.cost and later.runtime >= earlier.runtime
        assert later.lower_bound >= earlier.lower_bound
    assert_valid(seen[0])
    assert_valid(result)


def test_an_error_in_the_callback_reaches_the_caller(method):
    with pytest.raises(ZeroDivisionError):
        solve_long(method, lambda so_far: 1 / 0)


def test_a_run_that_is_stopped_at_once_is_no_worse_than_its_start(method):
    start = dflpb.solve(long_run(method)[0], "search", time_limit=0.05)
    result = solve_long(method, lambda so_far: True, start=start)
    assert_valid(result)
    assert result.cost <= start.cost
