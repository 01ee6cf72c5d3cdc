"""Users' families, tags and random graphs over a file, through real sweeps and what reads their folders."""

import os
import shutil
import zipfile
from pathlib import Path

import pytest

import flowshop
from flowshop.harness.execution import supervisor
from flowshop.harness.resuming.merge import merge_journals
from tests.harness.support import assert_same, noticed, records, sweep

MINE = """import os, time
import numpy as np
from flowshop import Instance
def interval(rng, n, length=0.25):
    starts = rng.random(n)
    pairs = np.argwhere(np.abs(starts[:, None] - starts) < length)
    return Instance.from_conflicts(pairs, p1=np.random.randint(1, 10, n))
def couples(rng, n):
    return Instance.from_groups(np.arange(2 * n) // 2)
def dense(rng):
    return Instance.from_conflicts(np.argwhere(rng.random((660, 660)) < 0.9), n=660)
def faulty(rng, how):
    if how == "raise":
        raise KeyError("oops")
    if how == "fresh":
        return Instance.from_conflicts([], p1=np.random.default_rng().integers(10**9, size=3))
    if how == "process":
        return Instance.from_conflicts([], p1=[os.getpid()])
    if how == "hang":
        time.sleep(600)
"""
CONFIG = """solvers = ["serial"]
[[instances]]
family = "mine.py:interval"
n = 6
length = [0.1, 0.3]
tags = { set = "A" }
[[instances]]
family = "mine.py:interval"
n = 7
[[instances]]
family = "mine.py:couples"
n = 2
[[instances]]
family = "mine.py:dense"
[[instances]]
family = "mine.py:faulty"
how = ["raise", "none", "fresh"]
[[instances]]
family = "triangle-chain"
k = 2
tags = { set = 2, tight = true }
[[instances]]
files = "large.csv"
conflict_density = 0.7
[[instances]]
files = "small.csv"
conflict_density = 0.7
repeats = 2
"""


def test_a_folder_keeps_its_instances_and_needs_no_file_of_the_user(write, cli):
    write("mine.py", MINE)
    write("small.csv", "job,p1,p2\n" + "".join(f"j{job},{job}.5,2\n" for job in range(9)))
    write("large.csv", "job,p1,p2\n" + "".join(f"j{job},{job},2\n" for job in range(1200)))
    runs = sweep(write("c.toml", CONFIG), "out")
    assert runs.attrs["parameters"] == [
        "n",
        "length",
        "set",
        "family_n",
        "how",
        "k",
        "tight",
        "conflict_density",
    ]
    assert runs.length[:3].tolist() == [0.1, 0.3, 0.25]
    assert runs.set.dropna().tolist() == ["A", "A", "2"]
    assert runs.loc[3, ["n", "family_n"]].tolist() == [4, 2]
    failed = runs[runs.status == "error"]
    assert failed.message[5] == "the family mine.py:faulty raised KeyError: 'oops' (mine.py, line 14)"
    assert "returned None" in failed.message[6]
    assert "is not repeatable" in failed.message[7]
    assert len(failed) == 3
    assert runs.content.nunique() == len(runs)
    assert {"mine.py": MINE} in [each["files"] for each in records(Path("out"), "code")]

    # A comment and a tag rerun nothing, and an edit only the family that it touches.
    write("mine.py", "# remark\n" + MINE)
    retagged, notices = noticed(write("c.toml", CONFIG.replace('"A"', '"B"')), "out")
    assert (notices, retagged.set[0], len(records(Path("out")))) == ("", "B", len(runs))
    write("mine.py", MINE.replace("randint(1, 10", "randint(1, 99"))
    runs, notices = noticed("c.toml", "out")
    assert "3 runs of serial: the code of the family mine.py:interval differs" in notices
    assert runs.seed.tolist() == retagged.seed.tolist()

    expected = {
        0: flowshop.generate("mine.py:interval", n=6, length=0.1, seed=runs.seed[0]),
        4: flowshop.generate("mine.py:dense", seed=runs.seed[4]),
    }
    for name in ("mine.py", "small.csv", "large.csv"):
        Path(name).unlink()
    shutil.copytree("out", "copy")
    merge_journals([Path("out"), Path("copy")], Path("merged"))
    assert_same(flowshop.read_runs("merged"), runs)
    for row, instance in expected.items():
        assert flowshop.replay("merged", runs.instance[row], "serial").instance == instance
    for row in runs[runs.family == "file"].itertuples():  # the large one is drawn again
        instance = flowshop.replay("merged", row.instance, "serial").instance
        graph = flowshop.generate("gnp", n=row.n, conflict_density=0.7, seed=row.seed)
        assert instance.agreements().tolist() == graph.agreements().tolist()
        assert (instance.ids[3], instance.in_units(instance.p1[3])) == ("j3", 3.5 if row.n == 9 else 3)
    with pytest.raises(flowshop.InputError, match="no run has drawn"):
        flowshop.replay("merged", runs.instance[5])
    assert cli("export", "out", "--output", "all.zip").exit_code == 0
    verified = cli("verify", "all.zip")
    assert verified.exit_code == 0, verified.output
    assert any(name.endswith("/mine.py") for name in zipfile.ZipFile("all.zip").namelist())


def test_a_family_that_hangs_or_differs_between_processes_is_a_row(write, monkeypatch):
    def stop(instance):
        os._exit(3)

    monkeypatch.setattr(supervisor, "_DRAWING_SECONDS", 1)
    write("mine.py", MINE)
    blocks = [{"family": "mine.py:faulty", "how": "process"}]
    blocks.append({"family": "mine.py:faulty", "how": "hang", "solvers": ["serial"]})
    runs = sweep({"solvers": [stop, "serial"], "time_limit": 1, "instances": blocks}, "out")
    assert runs.status.tolist() == ["crashed", "error", "timeout"]
    assert "is not repeatable" in runs.message[1]
    assert runs.message[2].startswith("the family mine.py:faulty: gave no instance in 1 s")
