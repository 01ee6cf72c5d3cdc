"""Finished runs are done again only for a stated reason, and a table that is replaced can be had back."""

import os
import signal
from pathlib import Path

import pandas as pd
import pytest

import flowshop
from tests.harness.support import ONE_BY_ONE, assert_same, noticed, records, start, sweep, wait_for

MINE = f"""
import os, time, flowshop
GAP = 0
PAUSE = 0
def late(instance, extra=0):
    while GAP and instance.n > 4 and os.path.exists("hold"):
        time.sleep(0.01)
    schedule = {ONE_BY_ONE}
    return flowshop.Schedule(schedule.start1 + GAP + extra, schedule.start2 + GAP + extra)
def plain(instance):
    return {ONE_BY_ONE}
"""
CONFIG = """
solvers = [{ solver = "mine.py:late", label = "late" }, { solver = "mine.py:plain", label = "plain" }]
time_limit = 100
[[instances]]
family = "tree"
n = [3, 4, 5]
"""
OUT = Path("out")


@pytest.fixture
def first(write):
    write("mine.py", MINE)
    write("c.toml", CONFIG)
    runs, notices = noticed("c.toml", OUT)
    assert (runs.makespan.tolist(), notices) == ([6, 6, 8, 8, 10, 10], "")
    return runs


def test_a_comment_reruns_nothing_and_a_constant_only_its_solver(first, write):
    write("mine.py", '"""Two solvers."""\n# A comment.' + MINE)
    runs, notices = noticed("c.toml", OUT)
    assert (len(records(OUT)), notices) == (6, "")
    pd.testing.assert_frame_equal(runs, first)
    assert not (OUT / "previous").exists()

    write("mine.py", MINE.replace("GAP = 0", "GAP = 1"))
    runs, notices = noticed("c.toml", OUT)
    assert (len(records(OUT)), runs.makespan.tolist()) == (9, [7, 6, 9, 8, 11, 10])
    assert "3 runs of late: the code of mine.py:late differs" in notices
    assert "--keep" in notices
    assert "plain" not in notices
    pd.testing.assert_frame_equal(flowshop.read_runs(OUT / "previous/1"), first)

    write("mine.py", MINE)  # undoing the edit brings the first runs back, and the second table is kept too
    pd.testing.assert_frame_equal(noticed("c.toml", OUT)[0], first)
    assert flowshop.read_runs(OUT / "previous/2").makespan.tolist() == [7, 6, 9, 8, 11, 10]


def test_a_kill_during_a_rerun_loses_no_row(first, write, cli):
    write("mine.py", MINE.replace("GAP = 0", "GAP = 1"))
    write("hold", "")
    process = start("c.toml", "--out", OUT, "--jobs", 1)
    wait_for(lambda: len(records(OUT)) == 8)
    os.kill(process.pid, signal.SIGKILL)
    assert "3 finished runs will be done again" in process.communicate()[1]
    assert len(pd.read_csv(OUT / "runs.csv")) == 6
    assert cli("report", OUT).exit_code == 0
    for runs in (flowshop.read_runs(OUT), pd.read_csv(OUT / "runs.csv")):
        assert runs.makespan.tolist() == [7, 6, 9, 8, 10, 10]
        assert runs.outdated.tolist() == [False] * 4 + [True, False]
    assert flowshop.read_runs(OUT).attrs["missing"] == 1
    assert flowshop.replay(OUT, "tree/n=5/0", "late").result.makespan == 10

    Path("hold").unlink()
    runs, notices = noticed("c.toml", OUT)
    assert "1 finished run will be done again" in notices
    assert (runs.makespan.tolist(), runs.outdated.any()) == ([7, 6, 9, 8, 11, 10], False)
    assert [path.name for path in (OUT / "previous").iterdir()] == ["1"]


def test_keep_accepts_other_code_for_good_but_no_other_settings(first, write):
    write("mine.py", MINE.replace("GAP = 0", "GAP = 1"))
    write("c.toml", CONFIG.replace("5]", "5, 6]").replace('"late"', '"renamed"'))
    runs, notices = noticed("c.toml", OUT, keep=True)
    assert notices == "keeping 3 finished runs of earlier code, for 'renamed'"
    assert runs.makespan.tolist() == [6, 6, 8, 8, 10, 10, 13, 12]
    assert runs.kept.tolist() == [True, False] * 3 + [False] * 2
    assert runs.seconds[:6].tolist() == first.seconds.tolist()
    assert flowshop.replay(OUT, "tree/n=3/0", "renamed").result.makespan == 6
    again, notices = noticed("c.toml", OUT)
    pd.testing.assert_frame_equal(again, runs)
    assert notices == ""

    write("c.toml", CONFIG.replace('"late"', '"renamed", extra = 2'))
    runs, notices = noticed("c.toml", OUT, keep=True)
    assert "3 runs of renamed: extra is 2 in place of unset" in notices
    assert (runs.makespan.tolist(), runs.kept.any()) == ([9, 6, 11, 8, 13, 10], False)


def test_keep_never_accepts_a_run_on_another_file(write):
    config = {"solvers": ["serial"], "instances": [{"files": "i.json"}]}
    write("i.json", '{"jobs": [{"id": "a", "p1": 2}], "conflicts": []}')
    assert sweep(config, OUT).makespan.tolist() == [3]
    write("i.json", '{"jobs": [{"id": "a", "p1": 5}], "conflicts": []}')
    runs, notices = noticed(config, OUT, keep=True)
    assert runs.makespan.tolist() == [6]
    assert "1 run of serial: an instance's file differs" in notices


def test_rerun_does_one_solver_again_and_a_dry_run_only_says_so(first, cli):
    journal = (OUT / "journal.jsonl").read_bytes()
    with pytest.warns(flowshop.InputNotice) as notices:
        dry = cli("sweep", "c.toml", "--out", OUT, "--rerun", "plain", "--dry-run")
    assert "3 runs of plain: --rerun asked for it" in [str(each.message) for each in notices]
    assert "6 runs, 3 of them still to do" in dry.stdout
    assert (OUT / "journal.jsonl").read_bytes() == journal
    assert not (OUT / "previous").exists()

    runs, _ = noticed("c.toml", OUT, rerun="plain", keep=True)
    assert (runs.seconds == first.seconds).tolist() == [True, False] * 3
    assert_same(runs, first)
    pd.testing.assert_frame_equal(flowshop.read_runs(OUT), runs)
    pd.testing.assert_frame_equal(flowshop.read_runs(OUT / "previous/1"), first)

    refusal = cli("sweep", "c.toml", "--out", "new", "--rerun", "plane")
    assert (refusal.exit_code, Path("new").exists()) == (2, False)
    assert "did you mean 'plain'" in refusal.stderr


def test_another_config_says_what_goes_and_keeps_it(first, write):
    write("out/figures/mine.pdf", "a figure")
    write("other.toml", 'solvers = ["serial"]\n[[instances]]\nfamily = "tree"\nn = 2')
    runs, notices = noticed("other.toml", OUT)
    assert len(runs) == 1
    assert "6 rows that this config lacks, of 'late', 'plain' on 3 instances" in notices
    assert f"a copy stays in {OUT / 'previous/1'}" in notices
    assert (OUT / "previous/1/figures/mine.pdf").read_text() == "a figure"
    assert (OUT / "previous/1/config.toml").read_text() == CONFIG
    pd.testing.assert_frame_equal(flowshop.read_runs(OUT / "previous/1"), first)
    pd.testing.assert_frame_equal(noticed("c.toml", OUT)[0], first)


def test_a_table_without_a_journal_is_kept_too(write):
    write("out/runs.csv", "somebody's table")
    _, notices = noticed({"solvers": ["serial"], "instances": [{"family": "tree", "n": 2}]}, OUT)
    assert "previous" in notices
    assert (OUT / "previous/1/runs.csv").read_text() == "somebody's table"
