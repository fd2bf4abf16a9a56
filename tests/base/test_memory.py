from types import SimpleNamespace

import psutil
import pytest

from dflpb._base.memory import available_memory

MACHINE = {
    "proc/meminfo": "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n",
    "proc/self/mountinfo": "30 24 0:26 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n"
    "36 30 0:32 /docker/abc /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
}
V2, V1 = "sys/fs/cgroup", "sys/fs/cgroup/memory"


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 8000 * 1024),
        ({"proc/self/cgroup": "0::/\n", f"{V2}/memory.max": "max\n"}, 8000 * 1024),
        (
            {
                "proc/self/cgroup": "0::/\n",
                f"{V2}/memory.max": "5000\n",
                f"{V2}/memory.current": "3000\n",
                f"{V2}/memory.stat": "anon 900\nshmem 90\nfile 2090\ninactive_file 700\n"
                "active_file 1300\nslab_reclaimable 10\n",
            },
            4010,
        ),
        (
            {
                "proc/self/cgroup": "0::/jobs/one\n",
                f"{V2}/jobs/one/memory.max": "9000\n",
                f"{V2}/jobs/memory.max": "4000\n",
                f"{V2}/jobs/memory.current": "1000\n",
            },
            3000,
        ),
        (
            {
                "proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/docker/abc\n",
                f"{V1}/other/memory.limit_in_bytes": "1\n",
                f"{V1}/memory.limit_in_bytes": "6000\n",
                f"{V1}/memory.usage_in_bytes": "500\n",
                f"{V1}/memory.stat": "active_file 1\ntotal_active_file 300\ntotal_inactive_file 50",
            },
            5850,
        ),
        ({"proc/self/cgroup": "0::/\n", f"{V2}/memory.max": "1", f"{V2}/memory.current": "9"}, 0),
    ],
)
def test_takes_the_tightest_limit(tmp_path, files, expected):
    for name, text in (MACHINE | files).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
    assert available_memory(tmp_path) == expected


def test_without_proc_the_system_is_asked(tmp_path, monkeypatch):
    assert 10**7 < available_memory(tmp_path) <= psutil.virtual_memory().total
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=12345))
    assert available_memory(tmp_path) == 12345
