"""The program around dflpb may end at any moment, or go on in a thread."""

import pytest

import dflpb
from tests.native.exits import fault_of
from tests.native.work import SANITIZED, run_python

pytestmark = pytest.mark.skipif(SANITIZED, reason="a parked thread is a leak to a sanitizer")


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    dflpb.write(dflpb.generate_plant(5, 2), path := tmp_path_factory.mktemp("exit") / "plant.xlsx")
    return path


@pytest.mark.parametrize(
    ("seconds", "names"),
    [
        (0.2, ["search", "rectangles", "callback", "blocked callback"]),
        (0.1, ["blocks", "exact", "numpy", "read"]),
        (1.5, ["bound", "faq", "program in a thread"]),
    ],
)
def test_leaving_while_threads_work(workbook, seconds, names):
    assert not fault_of(workbook, seconds, names)


def test_a_thread_that_outlives_the_script_gets_what_the_script_would(workbook):
    script = """
import sys, threading
def work():
    threading.main_thread().join()
    import dflpb
    from dflpb._solve.locations.relaxation import highs
    plant = dflpb.generate_plant(12, 3)
    print(dflpb.solve(plant, "paper", iterations=9).cost)
    print(dflpb.solve(plant, "search", iterations=9).lower_bound < dflpb.lower_bound(plant, 1))
    print(dflpb.read(sys.argv[1]).n_departments)
threading.Thread(target=work).start()
"""
    cost = dflpb.solve(dflpb.generate_plant(12, 3), "paper", iterations=9).cost
    assert run_python("-c", script, workbook).split() == [str(cost), "True", "5"]


@pytest.mark.parametrize("first", ["import dflpb", ""])
def test_a_late_thread_can_import_thread_pools_as_scipy_does(first):
    script = f"""
import threading
{first}
def work():
    threading.main_thread().join()
    register = threading._register_atexit
    import dflpb
    from concurrent.futures import ThreadPoolExecutor
    print(threading._register_atexit is register)
    try:
        ThreadPoolExecutor().submit(print, "its worker would keep the process alive")
    except RuntimeError:
        print("refused")
threading.Thread(target=work).start()
"""
    assert run_python("-c", script).split() == ["True", "refused"]


def test_an_exit_handler_can_wait_for_a_solve():
    script = """
import atexit, threading
done = threading.Event()
atexit.register(lambda: (done.set(), worker.join()))  # runs after those of dflpb
import dflpb
plant = dflpb.generate_plant(12, 3)
def work():
    print(dflpb.solve(plant, "search", time_limit=600, callback=lambda _: done.is_set()).status)
worker = threading.Thread(target=work, daemon=True)
worker.start()
"""
    assert run_python("-c", script).split() == ["feasible"]


def test_a_solve_that_the_exit_cuts_short_returns_nothing():
    script = """
import threading, dflpb
def work():
    try:
        dflpb.solve(dflpb.generate_plant(12, 3), time_limit=600, callback=lambda _: began.set())
    finally:
        print("returned", flush=True)
began = threading.Event()
threading.Thread(target=work, daemon=True).start()
began.wait()
"""
    assert run_python("-c", script) == ""
