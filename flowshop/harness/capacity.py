"""The cores and the memory that this process may use, which on a shared machine are not the machine's.

Each is the least of what the hardware has, what Slurm gave the job, and what the control groups allow
(see cgroups(7)). A process lies in one group of each hierarchy, and the limits of all the groups above it
bind it too. Slurm, systemd and Kubernetes set theirs in the middle, while joblib and Dask read only the top.
"""

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from joblib import cpu_count

_OWN_PROCESS = Path("/proc/self")
# Version 2 kills at the first and all but halts a process at the second. The third is version 1's.
_MEMORY_FILES = ("memory.max", "memory.high", "memory.limit_in_bytes")
_MEBIBYTE = 2**20  # Slurm's unit


def usable_cores() -> int:
    """At least 1. joblib's count heeds the CPU affinity, and LOKY_MAX_CPU_COUNT."""
    limits = [cpu_count(), _slurm("CPUS_ON_NODE"), _slurm("CPUS_PER_TASK")]
    limits += map(_cpu_quota, _groups("cpu"))
    return min(filter(None, limits))


def usable_memory() -> int:
    """In bytes."""
    import psutil

    limits = [psutil.virtual_memory().total, _slurm("MEM_PER_NODE") * _MEBIBYTE]
    limits.append(_slurm("MEM_PER_CPU") * _slurm("CPUS_ON_NODE") * _MEBIBYTE)
    for group in _groups("memory"):
        limits += (_number(_text(group / name)) for name in _MEMORY_FILES)
        # Version 1 also tells the limit of the groups above, which a container hides.
        limits += map(_number, re.findall(r"hierarchical_memory_limit (\d+)", _text(group / "memory.stat")))
    return min(filter(None, limits))


def _slurm(name: str) -> int:
    """A part of the job's allocation, or 0. Not every cluster enforces it with control groups."""
    return _number(os.environ.get(f"SLURM_{name}", ""))


def _cpu_quota(group: Path) -> int:
    """The cores that a group's share of processor time keeps busy, or 0 if it has no limit."""
    quota, _, period = _text(group / "cpu.max").partition(" ")
    if not quota:
        quota = _text(group / "cpu.cfs_quota_us")
        period = _text(group / "cpu.cfs_period_us")
    return math.ceil(_number(quota) / _number(period)) if _number(period) else 0


def _groups(controller: str) -> Iterator[Path]:
    """The folders of this process's groups and of all visible ones above, in both versions."""
    for line in _text(_OWN_PROCESS / "cgroup").splitlines():
        with suppress(ValueError):
            _, controllers, name = line.split(":", 2)  # the one hierarchy of version 2 names no controllers
            if not controllers:
                yield from _folders(PurePosixPath(name), "cgroup2")
            elif controller in controllers.split(","):
                yield from _folders(PurePosixPath(name), "cgroup", controller)


def _folders(group: PurePosixPath, file_system: str, controller: str | None = None) -> Iterator[Path]:
    """Where a group and those above it are mounted. A container's mount shows only a branch of the tree."""
    for line in _text(_OWN_PROCESS / "mountinfo").splitlines():
        with suppress(ValueError):  # also if the group lies outside this mount
            mount, source = line.split(" - ", 1)
            branch, mount_point = map(_unescaped, mount.split()[3:5])
            kind, *_, options = source.split()
            if kind == file_system and controller in (None, *options.split(",")):
                inside = group.relative_to(branch)
                yield from (Path(mount_point, each) for each in (inside, *inside.parents))


def _unescaped(path: str) -> str:
    r"""The table of mounts writes blanks and backslashes in octal.

    >>> _unescaped(r"/my\040jobs")
    '/my jobs'
    """
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def _text(file: Path) -> str:
    try:
        return os.fsdecode(file.read_bytes())
    except OSError:
        return ""


def _number(text: str) -> int:
    """0 stands for no limit, which is also written as "max", -1 or nothing."""
    try:
        return max(0, int(text))
    except ValueError:
        return 0
