"""How much of the machine this process may use. In a container that can be far less than the machine has."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Iterator
from functools import cache

if sys.platform == "win32":
    import ctypes
else:
    import resource

USUAL_MEMORY = 2**33  # Where the system does not tell.
OWN_GROUPS = "/proc/self/cgroup"
ALL_GROUPS = "/sys/fs/cgroup"


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min(cores, _processor_quota()))


def usable_memory() -> int:
    """Return the memory in bytes: the machine's, or less under a container's limit or `ulimit -v`."""
    return int(min(_system_memory(), _memory_quota()))


if sys.platform == "win32":

    def _system_memory() -> int:
        # A MEMORYSTATUSEX is eight words of 64 bits: its own size, then the machine's memory.
        status = (ctypes.c_uint64 * 8)(64)
        return int(status[1]) if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else USUAL_MEMORY

else:

    def _system_memory() -> int:
        try:
            installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        except (ValueError, OSError):
            installed = USUAL_MEMORY
        allowed = resource.getrlimit(resource.RLIMIT_AS)[0]
        return installed if allowed == resource.RLIM_INFINITY else min(installed, allowed)


@cache
def _processor_quota() -> float:
    """Return how many cores' time the control groups allow: a quota of microseconds in each period."""
    shares = (_numbers(group, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us") for group in _groups("cpu"))
    return min((share[0] / share[1] for share in shares if len(share) == 2), default=math.inf)


@cache
def _memory_quota() -> float:
    limits = (_numbers(group, "memory.max", "memory.high", "memory.limit_in_bytes") for group in _groups("memory"))
    return min((limit for found in limits for limit in found), default=math.inf)


def _groups(controller: str) -> Iterator[str]:
    """Yield the folders of this process's control group and of all above it, since each one's limit holds.

    Version 1 has a tree for each controller, and version 2 one tree, whose line names none. A container may see its own
    group at the root of the tree, and then the deeper folders are absent.
    """
    for line in _text(OWN_GROUPS).splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            root, names = os.path.join(ALL_GROUPS, controller if controllers else ""), path.rstrip("/").split("/")
            yield from (os.path.join(root, *names[: depth + 1]) for depth in range(len(names)))


def _numbers(folder: str, *files: str) -> list[int]:
    """Return the positive numbers in those of the files that exist. No limit is written as `max` or as -1."""
    words = (word for file in files for word in _text(os.path.join(folder, file)).split())
    return [int(word) for word in words if word.isdecimal() and int(word) > 0]


def _text(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
