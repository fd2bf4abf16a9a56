import contextlib
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import dflpb
from dflpb import blocks
from tests.native.work import (
    SANITIZED,
    plant,
    run_python,
    solve_briefly,
    use_areas,
    use_blocks,
    use_quadratic_assignment,
)
from tests.platforms import posix_only


def solved(problem, method):
    return solve_briefly(problem, method, threads=2).plan.tolist()


def jobs(small, larger):
    methods = ["hybrid", "search", "paper", "annealing", "pairwise"]
    return [
        partial(use_blocks, larger, threads=2, count=1200),
        partial(solved, small, "exact"),
        *(partial(solved, larger, method) for method in methods),
        use_quadratic_assignment,
        partial(use_areas, threads=2),
    ]


@pytest.mark.parametrize("real", [False, True])
def test_concurrent_calls_on_one_problem_give_what_lone_calls_do(real):
    def fresh():
        return jobs(plant(4, 5, real=real), plant(9, 10, real=real, pinned=real))

    expected = [job() for job in fresh()]
    with ThreadPoolExecutor(4) as pool:
        futures = [[pool.submit(job) for _ in range(3)] for job in fresh()]
    assert [[future.result() for future in same] for same in futures] == [[e] * 3 for e in expected]


@pytest.mark.parametrize(
    "name", ["evaluate", "is_feasible", "spend", "repair", "improve", "swap_scores", "sample"]
)
def test_other_threads_run_during_a_block(name):
    problem = plant(20, 20)
    plans = blocks.sample(problem, count=300)
    arguments = {"sample": (None, 300), "swap_scores": (plans[0],), "improve": (plans[0],)}
    call = partial(getattr(blocks, name), problem, *arguments.get(name, (plans,)))
    call()
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that the other thread runs only if the GIL is given up
    try:
        other.start()
        go.set()
        for _ in range(20_000):
            if not ran:
                call()
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.skipif("libtsan" in os.environ.get("LD_PRELOAD", ""), reason="it races on purpose")
def test_plans_that_change_meanwhile_are_costed_or_refused():
    problem = plant(12, 12)
    plans = np.tile(blocks.sample(problem), (3000, 1, 1))
    cost, sound, done = dflpb.evaluate(problem, plans[0]), plans.copy(), threading.Event()

    def scribble():
        while not done.is_set():
            plans[-200:] = 2**31 - 1
            plans[...] = sound

    scribbler = threading.Thread(target=scribble)
    scribbler.start()
    try:
        for _ in range(30):
            with contextlib.suppress(dflpb.InputError):
                assert (dflpb.evaluate(problem, plans) == cost).all()
    finally:
        done.set()
        scribbler.join()


FORK = """
import os, signal, threading
import dflpb
from tests.native.work import plant, use_blocks
from tests.native.test_concurrency import solved

def work():
    methods = ["search", "exact", "annealing", "hybrid", "paper"]
    return use_blocks(larger, 2, 600), [solved(small, method) for method in methods]

small, larger = plant(4, 5), plant(9, 10)
expected, started, done = work(), threading.Event(), threading.Event()
busy = threading.Thread(target=lambda: dflpb.solve(
    plant(20, 20), "search", time_limit=600, threads=2,
    callback=lambda _: started.set() or done.is_set()))
busy.start()
started.wait()
for _ in range(3):
    child = os.fork()
    if not child:
        signal.alarm(300)
        os._exit(work() != expected)
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
done.set()
busy.join()
"""


@posix_only("fork")
@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own locks do not survive a fork")
def test_a_child_forked_during_a_solve_can_solve():
    assert run_python("-c", FORK).split() == ["0"] * 3
