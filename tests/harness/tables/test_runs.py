"""What the rows say: seeds, ratios with and without a proof, and the way back from a row."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

import flowshop
from flowshop.harness.planning.plan import PlannedInstance
from flowshop.harness.storage.evidence import evidence
from flowshop.harness.storage.outcome import Outcome
from flowshop.solvers.registry import SOLVERS
from tests import oracles
from tests.harness.support import assert_same, records, sweep

GRID = {"family": "gnp", "n": [7, 8], "agreement_degree": [1.5, 3], "repeats": 4}
CONFIG = {"seed": 5, "solvers": ["algorithm-a", "algorithm-b", "serial"], "reference": "cpsat"}
CHAIN = {"family": "triangle-chain", "k": [2, 5]}
TIMED = {"family": "gnp", "n": 5, "conflict_density": 0.5, "max_time": 9, "repeats": 6, "solvers": ["serial"]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("table")
    sweep(CONFIG | {"instances": [GRID, CHAIN, TIMED]}, folder)
    return folder


@pytest.fixture(scope="module")
def runs(folder):
    return flowshop.read_runs(folder)


def test_ratios_are_to_the_true_optimum(folder, runs):
    small = runs[runs.n.isin([7, 8])]
    assert len(small) == 48
    for name, rows in small.groupby("instance"):
        instance = flowshop.replay(folder, name).instance
        optimum = instance.n + oracles.fewest_paths(oracles.graph_of(instance))
        assert rows.ratio.tolist() == [makespan / optimum for makespan in rows.makespan]
        assert (rows.status == "optimal").tolist() == (rows.makespan == optimum).tolist()
    chain = runs[(runs.family == "triangle-chain") & (runs.solver == "algorithm-b")]
    assert chain.optimum.tolist() == [7, 16]


def test_the_reference_runs_once_and_only_where_nothing_else_is_a_proof(folder):
    (plan,) = records(folder, "plan")
    ours = [run for run in records(folder) if run["solver"] != plan["reference"]["key"]]
    proven = {run["instance"] for run in ours if "optimum" in run or run["makespan"] == run["bound"]}
    solved = [run["instance"] for run in records(folder) if run["solver"] == plan["reference"]["key"]]
    assert proven
    assert solved
    assert sorted(solved) == sorted({each["key"] for each in plan["instances"]} - proven)


def test_jobs_order_and_more_grid_values_change_no_row(runs):
    wider = {"repeats": 5, "agreement_degree": [3.0, 2, 1.5], "n": [9, 8, 7], "family": "gnp", "min_time": 1}
    config = CONFIG | {"solvers": CONFIG["solvers"][::-1], "instances": [TIMED, CHAIN, wider]}
    other = sweep(config, "out", jobs=2)
    old, new = (table.set_index(["instance", "solver"]) for table in (runs, other))
    assert len(new) > len(old)
    assert_same(new.loc[old.index, old.columns], old)
    assert other.groupby("instance").seed.first().is_unique


def test_without_a_proof_a_row_has_an_interval_and_no_ratio(write):
    write("broken.py", "def solve(instance):\n    raise RuntimeError('no licence')")
    config = {"solvers": ["serial", "algorithm-c"], "reference": "broken.py:solve"}
    block = {"family": "balanced-cliques", "n": 12, "max_time": 50, "repeats": 3}
    with pytest.warns(flowshop.InputNotice, match="the reference gave no schedule in 3 runs"):
        runs = sweep(config | {"instances": [block]}, "out")
    assert runs.status.tolist() == ["feasible"] * 6
    assert runs.ratio.isna().all()
    assert runs.optimum.isna().all()
    assert (runs.best_known == runs.groupby("instance").makespan.transform("min")).all()
    assert (runs.ratio_min == runs.makespan / runs.best_known).all()
    assert (runs.ratio_max == runs.makespan / runs.lower_bound).all()
    assert (runs.ratio_min < runs.ratio_max).all()
    assert pd.read_csv("out/runs.csv", keep_default_na=False).ratio.tolist() == [""] * 6


@pytest.mark.parametrize(
    ("one", "other", "cause"),
    [
        ({"makespan": 9, "bound": 8}, {"makespan": 7, "bound": 6}, "below the lower bound"),
        ({"makespan": 9, "bound": 8, "optimum": 10}, {}, "below the lower bound"),
        ({"digest": "a"}, {"digest": "b"}, "different instances"),
    ],
)
def test_runs_that_contradict_each_other_give_no_table(one, other, cause):
    planned = PlannedInstance("tree/n=5/0", "key", "tree", {"n": 5}, 0, 1, None)
    with pytest.raises(flowshop.CheckFailed, match=cause):
        evidence(planned, [Outcome("key", "one", **one), Outcome("key", "other", **other)])


def test_a_ratio_above_the_guarantee_exits_with_1(cli, write, monkeypatch):
    monkeypatch.setitem(SOLVERS, "serial", replace(SOLVERS["serial"], ratio=Fraction(7, 5)))
    config = write("c.toml", 'solvers = ["serial"]\n[[instances]]\nfamily = "triangle-chain"\nk = 1')
    result = cli("sweep", config, "--no-report", "--jobs", 1)
    assert result.exit_code == 1  # 6 against 4
    assert "serial passes its proved ratio on triangle-chain/k=1/0" in result.stderr
    assert "Runs: 1 of 1" in result.stderr


def test_every_row_replays(folder, runs):
    for row in runs.itertuples():
        instance, result = flowshop.replay(folder, row.instance, row.solver)
        assert flowshop.check(instance, result.schedule) == row.makespan
        assert (result.status, result.lower_bound) == (row.status, row.lower_bound)
    assert instance == flowshop.generate("gnp", seed=row.seed, n=5, conflict_density=0.5, max_time=9)


def test_the_replay_command_writes_files_that_check(cli, folder):
    row = (folder, "triangle-chain/k=5/0", "--solver", "serial")
    result = cli("replay", *row, "--save-instance", "i.json", "--output", "s.json", "--json")
    assert json.loads(result.stdout)["makespan"] == 30
    assert cli("check", "i.json", "--schedule", "s.json").exit_code == 0
    for words, cause in [
        (("triangle-chain/k=5", "--solver", "serial"), "the nearest is 'triangle-chain/k=5/0'"),
        ((row[1], "--solver", "cereal"), "did you mean 'serial'"),
        ((row[1], "--solver", "reference"), "was not done"),
    ]:
        refusal = cli("replay", folder, *words)
        assert refusal.exit_code == 2
        assert cause in refusal.stderr


def test_rows_from_files_replay_without_them_and_their_names_stay_text(write):
    write("=1+1.json", '{"jobs": [{"id": "ä", "p1": 0.1, "p2": 0.2, "group": "x"}], "conflicts": []}')
    write("g.col", "p edge 3 1\ne 1 2\n")
    originals = flowshop.read_instance("=1+1.json"), flowshop.read_instance(agreements="g.col")
    blocks = [{"files": "**/*.json", "repeats": 2}, {"agreements": "g.col"}]
    config = {"solvers": [{"solver": "serial", "label": "@me"}], "instances": blocks}
    assert sweep(config, "out").makespan.tolist() == [0.3, 0.3, 6]
    assert len(sweep(config, "out")) == 3  # the pattern passes over the sweep's own copies
    assert pd.read_csv("out/runs.csv").loc[0, ["instance", "solver"]].tolist() == ["'=1+1.json", "'@me"]
    assert len(list(Path("out/instances").iterdir())) == 2
    Path("=1+1.json").unlink()
    Path("g.col").unlink()
    for name, original in zip(["=1+1.json/1", "agreements=g.col"], originals, strict=True):
        assert flowshop.replay("out", name, "@me").instance == original


def test_a_contradiction_on_one_instance_leaves_the_others_to_replay():
    sweep({"solvers": ["serial"], "instances": [{"family": "triangle-chain", "k": [1, 2]}]}, "out")
    journal = Path("out/journal.jsonl")
    journal.write_text(journal.read_text().replace('"bound":4,', '"bound":99,'))
    assert flowshop.replay("out", "triangle-chain/k=2/0", "serial").result.makespan == 12
    with pytest.raises(flowshop.CheckFailed, match="below the lower bound 99"):
        flowshop.replay("out", "triangle-chain/k=1/0", "serial")
