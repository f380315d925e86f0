import math
import os

import pytest

from polytime import machine

GB = 10**9
V2 = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"


def v1(top):
    return "".join(
        f"33 32 0:30 {top} /sys/fs/cgroup/{name} rw - cgroup cgroup rw,{name}\n"
        for name in ("cpu,cpuacct", "cpuset", "memory")
    )


def v1_files(place, quota, size):
    return {
        f"cpu,cpuacct/{place}/cpu.cfs_quota_us": quota,
        f"cpu,cpuacct/{place}/cpu.cfs_period_us": 50_000,
        f"memory/{place}/memory.limit_in_bytes": size,
    }


# The process's groups, the mounts, the files below /sys/fs/cgroup, and the limits
TREES = {
    "no groups": ("", "", {}, (math.inf, math.inf)),
    "v2 without limits": (
        "0::/a\n", V2, {"a/cpu.max": "max 100000", "a/memory.max": "max"}, (math.inf, math.inf)
    ),
    "v2 in a container": ("0::/\n", V2, {"cpu.max": "150000 100000", "memory.max": GB}, (1.5, GB)),
    "v2 nested": (
        "0::/a/b:c/d\n",
        V2,
        {"a/cpu.max": "2000 1000", "a/b:c/d/cpu.max": "8000 1000", "a/b:c/memory.high": 2 * GB}
        | {"a/memory.max": 3 * GB, "a/other/memory.max": 1, "a/b:c/d/memory.max": "max"},
        (2, 2 * GB),
    ),
    "v2 outside its namespace": ("0::/../x\n", V2, {"memory.max": GB}, (math.inf, math.inf)),
    "v2 mounted at a name with a space": (
        "0::/\n", V2.replace("/cgroup ", "/cgroup/x\\040y "), {"x y/memory.max": 9}, (math.inf, 9)
    ),
    "v1 in a container": (
        "4:memory:/docker/1\n2:cpu,cpuacct:/docker/1\n",
        v1("/docker/1"),
        v1_files("", 25_000, GB) | v1_files("docker/1", 1, 1),
        (0.5, GB),
    ),
    "v1 nested, beside v2": (
        "4:memory:/a/b\n3:cpuset:/z\n2:cpu,cpuacct:/c/d\n0::/\n",
        v1("/") + V2.replace("/cgroup ", "/cgroup/unified "),
        v1_files("a", 1, GB) | v1_files("a/b", 1, 2**63 - 4096)
        | v1_files("c", 150_000, 1) | v1_files("c/d", -1, 1),
        (3, GB),
    ),
    "v1 below a group that it cannot see": (
        "4:memory:/pod/1\n",
        v1("/pod/1"),
        {"memory/memory.stat": f"rss 5\nhierarchical_memory_limit {GB}\ntotal_rss 5"},
        (math.inf, GB),
    ),
    "nonsense": (
        "?\n0::/\n", "?\n" + V2, {"cpu.max": "5 0", "memory.max": "lots"}, (math.inf, math.inf)
    ),
}  # fmt: skip


@pytest.mark.parametrize(("groups", "mounts", "files", "limits"), TREES.values(), ids=TREES)
def test_the_limits_of_control_groups(groups, mounts, files, limits, tmp_path):
    tree = {f"sys/fs/cgroup/{name}": f"{content}\n" for name, content in files.items()}
    if groups:
        tree |= {"proc/self/cgroup": groups, "proc/self/mountinfo": mounts}
    for name, content in tree.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    assert machine.container(str(tmp_path)) == limits


@pytest.mark.parametrize(
    ("quota", "affinity", "cores"), [(math.inf, 6, 6), (0.2, 6, 1), (2.5, 6, 3), (8, 2, 2)]
)
def test_cores(quota, affinity, cores, monkeypatch):
    monkeypatch.setattr(machine, "container", lambda: machine.Limits(quota, math.inf))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(affinity), raising=False)
    assert machine.cores() == cores


def test_a_cap_follows_the_least_of_all_limits(monkeypatch):
    def cap(installed=math.inf, container=math.inf, allowed=math.inf):
        monkeypatch.setattr(machine, "_installed_memory", lambda: installed)
        monkeypatch.setattr(machine, "container", lambda: machine.Limits(1, container))
        monkeypatch.setattr(machine, "_allowance", allowed)
        return machine.scaled(1.5 * GB)

    assert cap() == cap(4 * GB) == cap(64 * GB) == 1.5 * GB
    assert cap(GB, 2 * GB) == cap(64 * GB, GB) == cap(allowed=GB) < GB / 3
    assert 0 < cap(1) < cap(GB) < cap(2 * GB)
