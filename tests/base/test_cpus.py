import math
import os

import pytest

import dflpb
from dflpb._base import cpus

V2 = "30 24 0:26 {} /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
V1 = (
    "35 30 0:31 {0} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
    "36 30 0:32 {0} /sys/fs/cgroup/cpu,cpuacct rw master:9 - cgroup cgroup rw,cpu,cpuacct\n"
)


def v1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "mounts", "files", "expected"),
    [
        ("0::/\n", V2.format("/"), {"cpu.max": "150000 100000\n"}, 1.5),
        ("0::/\n", V2.format("/"), {"cpu.max": "max 100000\n"}, math.inf),
        ("0::/a/b\n", V2.format("/"), {"a/cpu.max": "2000 1000", "a/b/cpu.max": "max 1000"}, 2),
        ("0::/a/b\n", V2.format("/"), {"a/cpu.max": "4000 1000", "a/b/cpu.max": "500 1000"}, 0.5),
        ("0::/a b/c\n", V2.format(r"/a\040b"), {"c/cpu.max": "3000 1000"}, 3),
        ("0::/a\n", V2.format("/"), {"other/cpu.max": "1000 1000"}, math.inf),
        ("0::/../a\n", V2.format("/"), {"cpu.max": "1000 1000"}, math.inf),
        ("4:cpu,cpuacct:/pod/1\n3:cpuset:/\n", V1.format("/pod/1"), v1("cpu,cpuacct", 300000), 3),
        ("4:cpu,cpuacct:/job\n0::/\n", V1.format("/"), v1("cpu,cpuacct/job", 250000), 2.5),
        ("4:cpu,cpuacct:/\n", V1.format("/"), v1("cpu,cpuacct", -1), math.inf),
        ("0::/\n", V2.format("/"), {"cpu.max": "5 0"}, math.inf),
        ("nonsense\n0::/\n", "more - nonsense\n" + V2.format("/"), {"cpu.max": "?"}, math.inf),
    ],
)
def test_the_quota_of_a_control_group(tmp_path, groups, mounts, files, expected):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups, "proc/self/mountinfo": mounts}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
    assert cpus.cpu_quota(tmp_path) == expected


def test_a_system_without_control_groups_has_no_quota(tmp_path):
    assert cpus.cpu_quota(tmp_path) == math.inf


@pytest.mark.parametrize(("quota", "expected"), [(0.2, 1), (2.5, 3), (64, 8), (math.inf, 8)])
def test_the_quota_caps_the_affinity(monkeypatch, quota, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(cpus, "_recent_quota", lambda _: quota)
    assert cpus.usable_cpus() == expected


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no CPU affinity")
def test_solve_follows_the_affinity():
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(before)})
    try:
        result = dflpb.solve(dflpb.Problem([[1]], [[1]]), "search")
    finally:
        os.sched_setaffinity(0, before)
    assert result.settings["threads"] == 1
