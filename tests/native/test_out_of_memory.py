import pytest

from tests.native.work import SANITIZED, run_python
from tests.platforms import linux_only

# Each call gets more and more room, so that it runs out at one allocation after another.
PROGRAM = """
import resource
import numpy as np
import dflpb
from dflpb import blocks
from tests.native.work import plant

def solver(method):
    return lambda problem: dflpb.solve(problem, method, iterations=10, time_limit=0.2, threads=3)

def fill_the_heap(used):
    # Holes that earlier work left would let a call succeed with no room at all.
    held = [None] * 10_000
    resource.setrlimit(resource.RLIMIT_AS, (used, limits[1]))
    try:
        for count in range(len(held)):
            held[count] = bytearray(16_000)
    except MemoryError:
        pass
    resource.setrlimit(resource.RLIMIT_AS, limits)
    return held

calls = {
    "evaluate": lambda problem: blocks.evaluate(problem, plans, threads=3),
    "sample": lambda problem: blocks.sample(problem, table, 40, threads=3),
    "repair": lambda problem: blocks.repair(problem, plans, threads=3),
    "swap_scores": lambda problem: blocks.swap_scores(problem, plans[0], 3),
    "search": solver("search"),
    "annealing": solver("annealing"),
    "pairwise": solver("pairwise"),
}
large = plant(40, 400, 4, real=True)
plans, table = blocks.sample(large, count=4000), np.ones((40, 400))
for method in ("search", "annealing", "pairwise"):
    solver(method)(plant())
limits = resource.getrlimit(resource.RLIMIT_AS)
for name, call in calls.items():
    for room in (0, 0.5, 2, 9, 18, 4000):
        problem = large.replace()
        with open("/proc/self/statm") as sizes:
            used = int(sizes.read().split()[0]) * resource.getpagesize()
        ballast = fill_the_heap(used)
        cap = used + int(room * 2**20)
        cap = cap if limits[0] < 0 else min(cap, limits[0])
        resource.setrlimit(resource.RLIMIT_AS, (cap, limits[1]))
        try:
            call(problem)
            outcome = "done"
        except (MemoryError, dflpb.InputError):
            outcome = "refused"
        resource.setrlimit(resource.RLIMIT_AS, limits)
        del ballast
        print(name, room, outcome, flush=True)
"""


@linux_only("a limit on memory")
@pytest.mark.skipif(SANITIZED, reason="a sanitizer ends the process when memory runs out")
def test_running_out_of_memory_is_an_error_and_later_calls_work(monkeypatch):
    # Otherwise the allocator keeps freed memory in hand, which the limit would not count.
    monkeypatch.setenv("MALLOC_MMAP_THRESHOLD_", "4096")
    monkeypatch.setenv("MALLOC_ARENA_MAX", "1")
    lines = [line.split() for line in run_python("-c", PROGRAM).splitlines()]
    assert [outcome for _, room, outcome in lines if room == "4000"] == ["done"] * 7
    assert len({name for name, _, outcome in lines if outcome == "refused"}) == 7
