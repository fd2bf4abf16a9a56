import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import dflpb
from dflpb import InputError
from dflpb._base import limits
from tests.io import hostile
from tests.platforms import linux_only

SCRIPT = """
import sys, dflpb
for path in sys.argv[1:]:
    try:
        dflpb.read(path)
    except dflpb.InputError as error:
        print(error)
"""


@linux_only("a limit on memory")
def test_hostile_files_are_refused_under_a_memory_cap(tmp_path):
    files = {
        hostile.deep_json(tmp_path): "nested deeper than the limit of 32",
        hostile.huge_qaplib(tmp_path): "too many departments: 2,000,000,000",
        hostile.swollen_workbook(tmp_path): "unpacks to 3,072 MiB, where the limit is 512",
        hostile.swollen_workbook(tmp_path, stated=100): "the workbook is damaged",
    }
    command = [sys.executable, "-c", SCRIPT, *files]
    done = subprocess.run(command, preexec_fn=hostile.capped(4), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    for line, message in zip(done.stdout.splitlines(), files.values(), strict=True):
        assert message in line


def ones(*shape):
    return np.broadcast_to(1, shape)


@pytest.mark.parametrize(
    "make",
    [
        lambda: dflpb.Problem(ones(10**5, 10**5), ones(10**5, 10**5)),
        lambda: dflpb.Problem(ones(2, 2), ones(10**6, 10**6)),
        lambda: dflpb.Problem(ones(10**9, 2, 2), ones(2, 2)),
        lambda: dflpb.Problem(ones(9000, 3000, 3000), ones(3000, 3000)),
        lambda: dflpb.Problem([[[1] * 10**4] * 10**4] * 10**4, ones(2, 2)),
        lambda: dflpb.Problem([[[0]], ones(10**5, 10**5)], ones(2, 2)),
        lambda: dflpb.Problem.from_costs(ones(5, 300, 300, 300, 300), 0),
        lambda: dflpb.Problem(ones(2, 2), ones(2, 2), ones(10**6, 10**6)),
        lambda: dflpb.Problem(ones(9000, 2, 2), ones(200, 200), 0 * ones(2, 200, 200)),
        lambda: dflpb.Problem(ones(2, 2), ones(2, 2), budget=range(10**12)),
        lambda: dflpb.Problem(ones(2, 2), ones(2, 2), allowed=ones(10**6, 10**6)),
        lambda: dflpb.Problem(ones(2, 2), ones(2, 2), initial_layout=ones(10**12)),
        lambda: dflpb.Problem(ones(2, 2), ones(2, 2), departments=range(10**12)),
        lambda: dflpb.Problem([[0] * 99 + ["x" * 10**6]] * 100, ones(100, 100)),
    ],
)
def test_a_problem_is_refused_before_memory_is_taken(make):
    tracemalloc.start()
    try:
        with pytest.raises(InputError):
            make()
        assert tracemalloc.get_traced_memory()[1] < 20 * 2**20
    finally:
        tracemalloc.stop()


def test_a_list_that_holds_itself():
    loop = []
    loop.append(loop)
    with pytest.raises(InputError, match="nested deeper"):
        dflpb.Problem(loop, [[0]])


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("MAX_FILE_BYTES", "larger than the limit"),
        ("MAX_ROWS", "too many rows"),
        ("MAX_CELLS", "too many cells"),
        ("MAX_LOCATIONS", "too many departments"),
        ("MAX_PERIODS", "too many periods"),
        ("MAX_ENTRIES", "too many numbers"),
    ],
)
def test_the_limits_hold_for_tables(csv, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        dflpb.read(flow=csv("from,to,period,volume\nA,B,1,1\nB,C,2,1\nC,A,3,1\n"), grid="1x2")
