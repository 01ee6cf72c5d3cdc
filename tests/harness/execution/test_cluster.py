"""A real Dask scheduler and worker processes, all on the loopback interface."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pandas as pd
import psutil
import pytest

import flowshop
from tests.harness.support import ONE_BY_ONE, assert_same, marked, records, start, sweep, wait_for

pytest.importorskip("distributed")

CONFIG = """solvers = ["algorithm-b", "mine.py:solve"]
reference = "cpsat"
time_limit = 60
[[instances]]
family = "gnp"
n = 14
agreement_degree = [2, 3]
repeats = 10
[[instances]]
files = "*.json"
[[instances]]
files = "*.csv"
conflict_density = 0.5
[[instances]]
family = "mine.py:shuffled"
n = 5
"""
MINE = """import ctypes, os, time, flowshop, helper
def solve(instance, seed):
    if instance.n == 1:
        ctypes.string_at(0)
    while os.path.exists("hold"):
        open("held", "w"); time.sleep(0.01)
    return flowshop.schedule_in_order(instance, helper.order(instance.n, seed))
def shuffled(rng, n):
    return flowshop.Instance.from_conflicts([(0, 1)], p1=helper.order(n, rng.random()))
"""
HELPER = "import random\ndef order(n, seed):\n    return random.Random(seed).sample(range(n), n)"


def dask(role, folder, *words):
    Path(folder).mkdir()
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with Path(folder, "log").open("w") as log:
        return subprocess.Popen(
            [sys.executable, "-m", "dask", role, *local, *words],
            cwd=folder,
            stderr=log,
            # Dask then gives up on a task at the first worker that dies with it, and not the fourth.
            env=os.environ | {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"},
        )


def worker(address, folder, *words):
    return dask("worker", folder, address, "--nthreads", "1", "--local-directory", ".", *words)


def children():
    commands = (process.info["cmdline"] or [] for process in marked())
    return [command for command in commands if "flowshop.harness.execution.child" in " ".join(command)]


@pytest.fixture
def scheduler():
    process, file = dask("scheduler", "hub", "--port", "0", "--scheduler-file", "at"), Path("hub/at")
    wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("\n}"))
    yield json.loads(file.read_text())["address"], process
    process.kill()
    process.wait()


@pytest.mark.long
def test_one_job_two_jobs_and_a_cluster_that_loses_a_worker_give_one_table(scheduler, write, tmp_path):
    address, _ = scheduler
    config = write("study/c.toml", CONFIG)
    write("study/mine.py", MINE)
    write("study/helper.py", HELPER)
    write("study/jobs.csv", "job,p1,p2\na,1,2\nb,3,4\nc,5,6\n")
    write("study/one.json", '{"jobs": [{"id": "a"}], "conflicts": []}')
    flowshop.write_instance(flowshop.generate("tree", n=9), "study/tree.json")
    expected = sweep(config, "serial", jobs=1)
    assert expected.status.value_counts()["crashed"] == 1
    assert_same(sweep(config, "parallel", jobs=2), expected)

    # The first worker has a nanny, which makes it a daemonic process.
    worker(address, "first")
    doomed = worker(address, "second", "--no-nanny")
    wait_for(lambda: all("Registered to" in Path(name, "log").read_text() for name in ("first", "second")))
    assert_same(sweep(config, "cluster", dask=address), expected)
    assert all(run.get("cpu") for run in records(tmp_path / "cluster"))
    wait_for(lambda: not children(), 20)

    write("second/hold", "")
    process = start(config, "--out", "out", "--dask", address)
    wait_for(lambda: records(tmp_path / "out", "plan"))
    shutil.rmtree("study")  # the workers get it all from the sweep
    wait_for(lambda: Path("second/held").exists() and records(tmp_path / "out"))
    doomed.kill()
    _, warned = process.communicate()
    assert process.returncode == 0, warned
    assert_same(flowshop.read_runs("out"), expected)
    assert_same(pd.read_csv("out/runs.csv"), pd.read_csv("serial/runs.csv"))
    wait_for(lambda: not children(), 20)


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_study_with_a_program_gives_one_table_here_and_on_a_cluster(scheduler, tmp_path):
    address, _ = scheduler
    worker(address, "first")
    shutil.copytree(Path(__file__).parents[3] / "configs", "configs")
    subprocess.run(["c++", "-O2", "-o", "configs/ils", "configs/ils.cpp"], check=True)
    here = sweep("configs/own-study.toml", "here", jobs=2)
    assert set(here.solver) == {"auto", "BB", "ILS(iterations=1)", "ILS(iterations=30)"}
    assert here.makespan.notna().all() and (here.claimed_bound <= here.best_known).all()
    assert_same(sweep("configs/own-study.toml", "cluster", dask=address, dask_wait=120), here)
    assert_same(pd.read_csv("cluster/bounds.csv"), pd.read_csv("here/bounds.csv"))
    # Our own searches report only as often as their clock allows, so their traces may differ.
    traces = (pd.read_csv(f"{folder}/traces.csv").query("solver != 'auto'") for folder in ("cluster", "here"))
    assert_same(*(trace.reset_index(drop=True) for trace in traces))


@pytest.mark.long
def test_a_run_that_kills_its_worker_a_missing_library_ctrl_c_and_a_lost_scheduler(scheduler, write):
    address, hub = scheduler
    worker(address, "only")

    def deadly(instance):
        if instance.n == 3:
            psutil.Process().parent().parent().kill()  # the Dask worker, above the reaper
            signal.pause()
        return flowshop.solve(instance, "serial").schedule

    config = {"solvers": [deadly], "instances": [{"family": "tree", "n": [3, 4]}]}
    runs = sweep(config, "out", dask=address, dask_wait=120)
    assert runs.status.tolist() == ["crashed", "feasible"]
    assert "its Dask worker died" in runs.message[0]

    # A library that only this side has.
    write("site/ours-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: ours\nVersion: 1.0\n")
    write("site/ours-1.0.dist-info/top_level.txt", "ours\n")
    write("needy.py", "import ours\ndef solve(instance): ...")
    write("needy.toml", 'solvers = ["needy.py:solve"]\n[[instances]]\nfamily = "tree"\nn = 3')
    search = os.pathsep.join(["site", *sys.path])
    process = start("needy.toml", "--dask", address, env=os.environ | {"PYTHONPATH": search})
    assert "a Dask worker has no ours, and this machine has ours 1.0" in process.communicate()[1]
    assert process.returncode == 2

    write("mine.py", f"import signal\ndef solve(i):\n    open('held', 'w'); signal.pause(); {ONE_BY_ONE}")
    write("c.toml", 'solvers = ["mine.py:solve"]\ntime_limit = 600\n[[instances]]\nfamily = "tree"\nn = 3')
    process = start("c.toml", "--dask", address, "--dask-wait", 120)
    wait_for(Path("only/held").exists)
    process.send_signal(signal.SIGINT)
    _, warned = process.communicate(timeout=30)
    assert process.returncode == 130
    assert "Traceback" not in warned
    wait_for(lambda: not children(), 20)

    Path("only/held").unlink()
    process = start("c.toml", "--dask", address, "--dask-wait", 10)
    wait_for(Path("only/held").exists)
    hub.kill()
    _, warned = process.communicate(timeout=60)
    assert process.returncode == 2
    assert "Finished runs are saved" in warned
    assert "Traceback" not in warned


def test_no_workers_and_no_scheduler_fail_clearly(scheduler, cli, write):
    address, _ = scheduler
    config = write("c.toml", 'solvers = ["serial"]\n[[instances]]\nfamily = "tree"\nn = 3')
    process = start(config, "--dask", address, "--dask-wait", 2)
    _, warned = process.communicate(timeout=60)
    assert process.returncode == 2
    assert f"the Dask scheduler at {address} has had no workers" in warned
    assert "Traceback" not in warned

    with socket.socket() as reserved:  # ours, and not listening
        reserved.bind(("127.0.0.1", 0))
        result = cli("sweep", config, "--dask", f"127.0.0.1:{reserved.getsockname()[1]}", "--dask-wait", 0.3)
    assert result.exit_code == 2
    assert "no Dask scheduler answers" in result.stderr
