"""Parts of a sweep, merged, give the whole sweep's table."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import flowshop
from tests.harness.support import ONE_BY_ONE, assert_same, noticed, records, sweep

RELEASED = Path(__file__).parents[2] / "released/e56f126/sweep"
SOLVERS = ["algorithm-b", "mine.py:solve"]


def config(sizes, solvers=SOLVERS, **more):
    blocks = [{"family": "gnp", "n": sizes, "agreement_degree": 2, "repeats": 2}]
    if 9 in sizes:
        blocks.append({"agreements": "g.col", "repeats": 2})
    return {"solvers": solvers, "seeds": 2, "instances": blocks} | more


@pytest.fixture(autouse=True)
def inputs(write):
    write("mine.py", f"import flowshop\ndef solve(instance): return {ONE_BY_ONE}")
    write("g.col", "p edge 3 1\ne 1 2\n")


@pytest.mark.parametrize(
    "parts",
    [
        [config([6]), config([9])],
        [config([6, 9], SOLVERS[:1]), config([6, 9], SOLVERS[1:]), config([9])],
    ],
)
def test_the_parts_give_the_whole(cli, parts):
    whole = sweep(config([6, 9]), "whole")
    folders = [f"part{number}" for number in range(len(parts))]
    for part, folder in zip(parts, folders, strict=True):
        sweep(part, folder)
    assert cli("merge", *folders, "--out", "out").exit_code == 0
    for folder in folders:
        shutil.rmtree(folder)
    merged = flowshop.read_runs("out")
    assert_same(merged, whole)
    assert merged.attrs == whole.attrs
    assert len(pd.read_csv("out/runs.csv")) == len(whole)
    assert len(records(Path("out"), "instance")) == 4
    for row in merged.itertuples():
        assert flowshop.replay("out", row.instance, row.solver, run=row.run).result.makespan == row.makespan
    continued, notices = noticed(config([6, 9]), "out")
    pd.testing.assert_frame_equal(continued, merged)
    assert notices == ""


def test_each_time_keeps_its_machine_through_two_merges(cli):
    for n in (4, 5):
        own = sweep(config([n], ["serial"]), f"part{n}").machine[0]
    journal = Path("part5/journal.jsonl")
    journal.write_text(journal.read_text().replace(own, "Zuse Z3"))
    assert cli("merge", "part4", "part5", "--out", "both").exit_code == 0
    assert cli("merge", "part5", "both", "--out", "again").exit_code == 0
    assert flowshop.read_runs("both").machine.tolist() == [own] * 2 + ["Zuse Z3"] * 2
    assert flowshop.read_runs("again").machine.tolist() == ["Zuse Z3"] * 2 + [own] * 2


def test_one_name_must_have_one_meaning_and_the_advice_works(cli, write):
    def refusal(*folders):
        result = cli("merge", *folders, "--out", "out")
        assert (result.exit_code, Path("out").exists()) == (2, False)
        return result.stderr

    mine = SOLVERS[1:]
    sweep(config([4], mine), "a")
    sweep(config([4], mine, seed=1), "seeded")
    assert "their configs differ in `seed`" in refusal("a", "seeded")
    sweep(config([5], mine, time_limit=3), "quick")
    assert "time_limit is 3.0 in place of 10.0" in refusal("a", "quick")
    write("mine.py", f"import flowshop\ndef solve(instance): return 1 and {ONE_BY_ONE}")
    sweep(config([5], mine), "b")
    assert "the code of mine.py:solve differs" in refusal("a", "b")
    assert "journal.jsonl: cannot be read" in refusal("a", "nowhere")

    noticed(config([4], mine), "a", keep=True)
    assert cli("merge", "a", "b", "--out", "out").exit_code == 0
    assert flowshop.read_runs("out").kept.tolist() == [True, True, False, False]
    assert "merge into a new folder" in cli("merge", "a", "b", "--out", "a").stderr


def test_a_released_folder_merges_whole(cli):
    assert cli("merge", RELEASED, "--out", "out").exit_code == 0
    pd.testing.assert_frame_equal(flowshop.read_runs("out"), flowshop.read_runs(RELEASED))
    assert records(Path("out"), "instance")
