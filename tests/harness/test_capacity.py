"""The usable cores and memory, on imitations of /proc and /sys as Slurm, systemd and Docker lay them out."""

import os
from types import SimpleNamespace

import psutil
import pytest

import flowshop
from flowshop.harness import capacity
from flowshop.harness.execution import remote
from tests.harness.support import TREES, sweep

GB = 10**9
NO_LIMIT = 9223372036854771712  # as version 1 writes it
JOB = "system.slice/slurmstepd.scope/job_7"
TASK = f"{JOB}/step_batch/user/task_0"


@pytest.fixture(autouse=True)
def big_machine(tmp_path, monkeypatch):
    monkeypatch.setattr(capacity, "_OWN_PROCESS", tmp_path / "proc")
    monkeypatch.setattr(capacity, "cpu_count", lambda: 64)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=512 * GB))
    for name in [name for name in os.environ if name.startswith("SLURM_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def lay_out(write, tmp_path):
    def lay_out(memberships, mounts, files):
        write("proc/cgroup", memberships + "\n")
        lines = ["23 1 0:5 / /proc rw,nosuid shared:2 - proc proc rw"]
        for branch, folder, kind, options in mounts:
            point = str(tmp_path / folder).replace(" ", r"\040")
            lines.append(f"33 32 0:30 {branch} {point} rw,relatime shared:9 - {kind} cgroup {options}")
        write("proc/mountinfo", "\n".join(lines) + "\n")
        for name, content in files.items():
            write(name, f"{content}\n")

    return lay_out


def usable():
    return capacity.usable_cores(), capacity.usable_memory()


def test_without_control_groups_it_is_the_machine():
    assert usable() == (64, 512 * GB)


@pytest.mark.parametrize("tightest", ["", "system.slice", JOB, TASK])
@pytest.mark.parametrize("name", ["memory.max", "memory.high"])
def test_version_2_gives_the_least_limit_on_the_way_up(lay_out, tightest, name):
    files = {
        f"c g/{TASK}/memory.max": "max",
        f"c g/{TASK}/cpu.max": "max 100000",
        f"c g/{JOB}/step_batch/memory.max": 9 * GB,
        f"c g/{JOB}/step_batch/cpu.max": "900000 100000",
        f"c g/{JOB}0/memory.max": GB,  # another job's
    }
    files |= {f"c g/{tightest}/{name}": 4 * GB, f"c g/{tightest}/cpu.max": "125000 50000"}
    lay_out(f"0::/{TASK}", [("/", "c g", "cgroup2", "rw,nsdelegate")], files)
    assert usable() == (3, 4 * GB)


def test_version_1_has_a_hierarchy_for_each_controller(lay_out):
    lay_out(
        "5:cpuset:/other\n4:memory:/slurm/uid_5/job_7/step_0\n3:cpu,cpuacct:/a:b/c\n0::/",
        [
            ("/", "memory", "cgroup", "rw,memory"),
            ("/", "cpu", "cgroup", "rw,cpu,cpuacct"),
            ("/", "unified", "cgroup2", "rw"),
        ],
        {
            "memory/memory.limit_in_bytes": NO_LIMIT,
            "memory/other/memory.limit_in_bytes": GB,
            "memory/slurm/uid_5/job_7/memory.limit_in_bytes": 4 * GB,
            "memory/slurm/uid_5/job_7/step_0/memory.limit_in_bytes": NO_LIMIT,
            "cpu/a:b/c/cpu.cfs_quota_us": -1,
            "cpu/a:b/c/cpu.cfs_period_us": 100000,
            "cpu/a:b/cpu.cfs_quota_us": 50000,
            "cpu/a:b/cpu.cfs_period_us": 100000,
        },
    )
    assert usable() == (1, 4 * GB)


@pytest.mark.parametrize(
    ("file", "content"),
    [("memory.limit_in_bytes", 2 * GB), ("memory.stat", f"rss 5\nhierarchical_memory_limit {2 * GB}")],
)
def test_a_container_sees_only_its_branch(lay_out, file, content):
    mounts = [("/docker/ab", "memory", "cgroup", "rw,memory"), ("/docker/cd", "other", "cgroup", "rw,memory")]
    lay_out("4:memory:/docker/ab", mounts, {f"memory/{file}": content, "other/memory.limit_in_bytes": GB})
    assert usable() == (64, 2 * GB)


def test_files_that_make_no_sense_set_no_limit(lay_out):
    files = {"c/memory.max": "", "c/memory.high": "lots", "c/cpu.max": "5 0"}
    lay_out("nonsense\n0::/gone", [("/", "c", "cgroup2", "rw"), ("", "", "", "")], files)
    assert usable() == (64, 512 * GB)


@pytest.mark.parametrize(
    ("job", "expected"),
    [
        ({"CPUS_ON_NODE": 8, "MEM_PER_NODE": 1024}, (8, 2**30)),
        ({"CPUS_ON_NODE": 8, "CPUS_PER_TASK": 2, "MEM_PER_CPU": 1024}, (2, 8 * 2**30)),
        ({"CPUS_ON_NODE": 128, "MEM_PER_NODE": 0}, (64, 512 * GB)),  # --mem=0 asks for all
        ({"CPUS_ON_NODE": "", "MEM_PER_CPU": "much"}, (64, 512 * GB)),
    ],
)
def test_a_slurm_job_keeps_to_its_allocation_where_nothing_enforces_it(monkeypatch, job, expected):
    for name, value in job.items():
        monkeypatch.setenv(f"SLURM_{name}", str(value))
    assert usable() == expected


def test_a_dask_worker_keeps_to_the_job_too(monkeypatch):
    worker = SimpleNamespace(
        state=SimpleNamespace(nthreads=64), memory_manager=SimpleNamespace(memory_limit=512 * GB)
    )
    monkeypatch.setattr(pytest.importorskip("distributed"), "get_worker", lambda: worker)
    monkeypatch.setattr(remote, "Pool", lambda _modules, cores, memory_each: (cores, memory_each))
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", "4")
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "4096")
    assert remote._new_pool({}) == (4, 2**30)


def test_a_sweep_takes_its_default_limits_from_the_job(lay_out, write, monkeypatch):
    lay_out(f"0::/{TASK}", [("/", "c", "cgroup2", "rw")], {f"c/{JOB}/memory.max": GB // 2})
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", "1")
    write("mine.py", "import time\ndef solve(instance):\n    held = b'x' * 600_000_000\n    time.sleep(5)")
    runs = sweep({"solvers": ["mine.py:solve"], "instances": [TREES[0] | {"repeats": 1}]}, "out", jobs=None)
    assert runs.message.tolist() == ["passed the memory limit of 400 MB"]
    assert flowshop.provenance()["cores"] == 1
