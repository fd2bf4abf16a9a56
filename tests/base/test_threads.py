import threading

import pytest

from dflpb._base.threads import HelperThreads, in_background


def test_calls_run_side_by_side_and_the_threads_end():
    barrier = threading.Barrier(3, timeout=60)
    with HelperThreads(3, "helper") as helpers:
        assert sorted(helpers.map(lambda _: barrier.wait(), range(6))) == [0, 0, 1, 1, 2, 2]
    assert "helper" not in {thread.name for thread in threading.enumerate()}


def test_what_has_not_begun_can_be_cancelled():
    helpers, began, release = HelperThreads(1, "helper"), threading.Event(), threading.Event()
    first, second = helpers.submit(lambda: began.set() or release.wait()), helpers.submit(int)
    began.wait()
    helpers.shutdown(wait=False, cancel_futures=True)
    release.set()
    helpers.shutdown(cancel_futures=True)
    assert first.result() and second.cancelled()


def test_without_a_new_thread_the_caller_does_the_work(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert in_background(threading.get_ident, "helper").result() == threading.get_ident()
    with pytest.raises(ZeroDivisionError):
        in_background(lambda: 1 / 0, "helper").result()
