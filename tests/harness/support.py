"""Plan and start real sweeps, and find the processes that they leave."""

import json
import os
import subprocess
import sys
import time
import warnings
from contextlib import suppress

import pandas as pd
import psutil

import flowshop
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan

MARK = "FLOWSHOP_TEST_MARK"  # every process that a test starts inherits this variable
ONE_BY_ONE = "flowshop.Schedule.from_paths([job] for job in range(instance.n))"
TREES = [{"family": "tree", "n": 5, "repeats": 2}]


def key_of(solver, **settings):
    return make_plan(read_config({"solvers": [solver], "instances": TREES} | settings)).solvers[0].key


def sweep(config, out, **how):
    return flowshop.sweep(config, out, **{"jobs": 1, "progress": False, "report": False} | how)


def noticed(config, out, **how):
    """A sweep's table, and all its notices as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        runs = sweep(config, out, **how)
    return runs, "\n".join(str(each.message) for each in caught if each.category is flowshop.InputNotice)


def start(*arguments, **how):
    command = [sys.executable, "-m", "flowshop", "sweep", "--no-report", *map(str, arguments)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, text=True, start_new_session=True, **streams | how)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def records(folder, kind="run"):
    """The journal's whole lines, read without the package."""
    path = folder / "journal.jsonl"
    lines = path.read_bytes().split(b"\n")[:-1] if path.exists() else []
    return [record for record in map(json.loads, lines) if record["type"] == kind]


def marked():
    """The living processes that stem from this one since the mark was set."""
    found = []
    for process in psutil.process_iter(["cmdline"]):
        with suppress(psutil.Error):
            if process.pid != os.getpid() and process.environ().get(MARK) == os.environ[MARK]:
                found.append(process)
    return found


def assert_same(left, right):
    pd.testing.assert_frame_equal(
        left.drop(columns="seconds"), right.drop(columns="seconds"), check_exact=True
    )
