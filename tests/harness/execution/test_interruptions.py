"""However a sweep is stopped, resuming it gives the table of an unbroken one."""

import io
import os
import pty
import random
import resource
import signal
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pytest

import flowshop
from tests.harness.support import ONE_BY_ONE, assert_same, marked, records, start, sweep, wait_for

CONFIG = """solvers = ["algorithm-a", "algorithm-b", "slow.py:solve"]
reference = "cpsat"
time_limit = 60
[[instances]]
family = "gnp"
n = 14
agreement_degree = [2, 3]
repeats = 25
"""
RUNS = 150
# It draws from the global generator, and waits while a file says so.
SLOW = """import os, random, time, flowshop
def solve(instance):
    time.sleep(0.01)
    while os.path.exists("hold"):
        open("held", "w"); time.sleep(0.01)
    return flowshop.schedule_in_order(instance, random.sample(range(instance.n), instance.n))
"""


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "slow.py").write_text(SLOW)
    (folder / "c.toml").write_text(CONFIG)
    return folder / "c.toml"


@pytest.fixture(scope="module")
def unbroken(config):
    runs = sweep(config, config.parent / "out")
    assert len(runs) == RUNS == runs.ratio.count()
    assert len(records(config.parent / "out")) > RUNS  # the reference had work
    return runs


@pytest.mark.long
def test_kill_9_at_random_moments_loses_and_repeats_nothing(config, unbroken, tmp_path):
    rng, out, endings = random.Random(3), tmp_path / "out", []
    for lines in [0, *sorted(rng.sample(range(1, RUNS - 30), 2)), RUNS]:
        process = start(config, "--out", out, "--jobs", rng.choice([1, 2]))
        wait_for(lambda: (out / "journal.jsonl").exists() and len(records(out)) >= lines)  # noqa: B023
        time.sleep(rng.uniform(0, 0.02))
        before = records(out)
        process.kill()
        process.communicate()
        endings.append(process.returncode)
        assert records(out)[: len(before)] == before
    assert endings[:3] == [-signal.SIGKILL] * 3  # a later one may finish first
    wait_for(lambda: not marked(), 20)
    assert_same(sweep(config, out, jobs=None), unbroken)
    keys = [(run["instance"], run["solver"]) for run in records(out)]
    assert len(keys) == len(set(keys))


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_saves_and_says_how_to_resume(config, unbroken, cli, write, tmp_path, jobs):
    hold = write("hold", "")
    process = start(config, "--out", "out", "--jobs", jobs)
    wait_for(lambda: Path("held").exists() and len(records(tmp_path / "out")) >= 2)

    second = cli("sweep", config, "--out", "out")
    assert (second.exit_code, second.stderr) == (2, "Error: out: another sweep is running in this folder\n")

    os.killpg(process.pid, signal.SIGINT)
    _, warned = process.communicate(timeout=30)  # the held run has a minute
    assert process.returncode == 130
    assert f"To resume, run: flowshop sweep --no-report {config} --out out --jobs {jobs}" in warned
    assert "Traceback" not in warned
    assert "\x1b" not in warned
    assert marked() == []
    saved = pd.read_csv("out/runs.csv")
    assert len(saved) == len(records(tmp_path / "out"))
    assert set(saved.status) <= {"optimal", "feasible"}  # a stopped run is no failure
    hold.unlink()
    if jobs == 2:
        assert_same(sweep(config, "out"), unbroken)


def test_a_full_disk_is_an_error_and_leaves_a_journal_that_opens(config, unbroken, tmp_path):
    size = (config.parent / "out" / "journal.jsonl").stat().st_size - 10_000
    process = start(
        config, "--out", "out", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    )
    _, warned = process.communicate()
    assert process.returncode == 2
    assert "journal.jsonl: cannot be written: File too large. Earlier runs are saved" in warned
    assert "Traceback" not in warned
    assert marked() == []
    assert 0 < len(flowshop.read_runs("out")) == len(records(tmp_path / "out")) < RUNS
    assert_same(sweep(config, "out"), unbroken)


def test_a_finished_sweep_starts_no_process(config, unbroken, monkeypatch):
    monkeypatch.delattr("flowshop.harness.execution.supervisor.ChildProcess")
    pd.testing.assert_frame_equal(sweep(config, config.parent / "out"), unbroken)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_log_that_cannot_be_written_does_not_end_the_sweep(monkeypatch):
    config = {"solvers": ["serial"], "instances": [{"family": "tree", "n": [3, 4]}]}
    with io.TextIOWrapper(Path("/dev/full").open("wb", buffering=0)) as log:
        monkeypatch.setattr("sys.stderr", log)
        assert sweep(config, "out", progress=True).makespan.tolist() == [6, 8]


def test_a_terminal_gets_a_bar_with_the_time_left(write):
    write(
        "mine.py",
        f"import time, flowshop\ndef solve(instance):\n    time.sleep(0.1)\n    return {ONE_BY_ONE}",
    )
    write("c.toml", 'solvers = ["mine.py:solve"]\n[[instances]]\nfamily = "tree"\nn = 3\nrepeats = 8')
    screen, terminal = pty.openpty()
    process = start("c.toml", "--jobs", 1, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as file:
        while part := file.read(4096):
            shown += part
    assert "runs.csv" in process.communicate()[0]
    assert b"100%" in shown
    assert b"0:00:0" in shown
    assert b"8/8" in shown
