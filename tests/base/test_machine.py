"""A container's limits, from made-up trees of control groups."""

import sys

import pytest

from formalsimplex.base import machine

GIB = 2**30
V1 = "5:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n2:cpuset:/other\n0::/\n"
LIMITS = {
    "none": ("", {}, 16, 64 * GIB),
    "v2 in a container": ("0::/\n", {"cpu.max": "150000 100000\n", "memory.max": f"{GIB}\n"}, 2, GIB),
    "v2 unlimited": ("0::/a\n", {"a/cpu.max": "max 100000\n", "a/memory.max": "max\n"}, 16, 64 * GIB),
    "v2 above the machine": ("0::/\n", {"cpu.max": "9900000 100000", "memory.max": f"{99 * GIB}"}, 16, 64 * GIB),
    "v2 from a parent": (
        "0::/job:1/step\n",
        {"job:1/cpu.max": "300000 100000", "job:1/step/cpu.max": "800000 100000", "job:1/memory.high": f"{2 * GIB}"},
        3,
        2 * GIB,
    ),
    "v1 with its own group at the root": (
        V1,
        {"cpu/cpu.cfs_quota_us": "10000", "cpu/cpu.cfs_period_us": "100000", "memory/memory.limit_in_bytes": f"{GIB}"},
        1,
        GIB,
    ),
    "v1 unlimited": (
        V1,
        {
            "cpu/docker/abc/cpu.cfs_quota_us": "-1",
            "cpu/docker/abc/cpu.cfs_period_us": "100000",
            "memory/docker/abc/memory.limit_in_bytes": "9223372036854771712",
            "memory/other/memory.limit_in_bytes": "4096",
        },
        16,
        64 * GIB,
    ),
    "damaged": ("nonsense\n0::/\n", {"cpu.max": "5 0", "memory.max": "-"}, 16, 64 * GIB),
}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no control groups")
@pytest.mark.parametrize(("own", "files", "cores", "memory"), LIMITS.values(), ids=LIMITS)
def test_the_least_limit_holds(tmp_path, monkeypatch, own, files, cores, memory):
    for name, text in {"own": own, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "OWN_GROUPS", str(tmp_path / "own"))
    monkeypatch.setattr(machine, "ALL_GROUPS", str(tmp_path))
    monkeypatch.setattr(machine, "_system_memory", lambda: 64 * GIB)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(16), raising=False)
    for cached in ("_processor_quota", "_memory_quota"):
        monkeypatch.setattr(machine, cached, getattr(machine, cached).__wrapped__)
    assert (machine.usable_cores(), machine.usable_memory()) == (cores, memory)


def test_the_system_tells_its_memory(monkeypatch):
    monkeypatch.setattr(machine, "USUAL_MEMORY", 0)
    assert 2**28 < machine.usable_memory() < 2**50


def test_a_limit_on_the_address_space_holds(monkeypatch):
    monkeypatch.setattr(pytest.importorskip("resource"), "getrlimit", lambda _: (2**27, 2**40))
    assert machine.usable_memory() == 2**27
