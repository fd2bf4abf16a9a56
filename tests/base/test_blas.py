import threading
from contextlib import contextmanager

import numpy as np  # noqa: F401  (it loads the BLAS)
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from dflpb._base.blas import one_blas_thread
from tests.native.work import run_python


def counts():
    return {entry["num_threads"] for entry in threadpool_info() if entry["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def three_threads():
    if not counts():
        pytest.skip("this BLAS cannot be limited")
    with threadpool_limits(3, "blas"):
        assert counts() == {3}
        yield


@contextmanager
def held_by_another_thread():
    inside, leave = threading.Event(), threading.Event()

    def hold():
        with one_blas_thread():
            inside.set()
            leave.wait()

    thread = threading.Thread(target=hold)
    thread.start()
    inside.wait()
    try:
        yield lambda: (leave.set(), thread.join())
    finally:
        leave.set()
        thread.join()


def test_the_limit_lasts_until_the_last_call_ends():
    with held_by_another_thread() as end_first, one_blas_thread():
        end_first()
        assert counts() == {1}
    assert counts() == {3}


def test_an_error_lifts_the_limit():
    with pytest.raises(ZeroDivisionError), one_blas_thread(), one_blas_thread():
        assert counts() == {1}
        raise ZeroDivisionError
    assert counts() == {3}


def test_overlapping_calls_in_a_program_that_set_no_limit():
    script = """
from threadpoolctl import threadpool_limits
from tests.base.test_blas import *
with held_by_another_thread() as end_first, held_by_another_thread():
    end_first()
    print(counts())
print(counts() == before)
with threadpool_limits(3):  # the program can still set its own
    print(counts())
"""
    prelude = "from tests.base.test_blas import counts; before = counts()"
    assert run_python("-c", prelude + script).split() == ["{1}", "True", "{3}"]
