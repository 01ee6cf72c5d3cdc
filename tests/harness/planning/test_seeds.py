"""`seeds` repeats the solvers that use their seed, and an instance is known by its content."""

from pathlib import Path

import pytest

import flowshop
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan
from tests.harness.support import TREES, noticed, records, sweep

MINE = """
import numpy as np, flowshop
def shuffled(instance, seed):
    return flowshop.schedule_in_order(instance, np.random.default_rng(seed).permutation(instance.n))
def plain(instance): ...
def own_option(instance, seed, seeds=1): ...
def any_option(instance, **options): ...
"""
TIMED = {"family": "gnp", "n": 9, "conflict_density": 0.5, "max_time": 99}


@pytest.fixture(autouse=True)
def mine(write):
    write("mine.py", MINE)


def planned(solver, **settings):
    solvers = make_plan(read_config({"solvers": [solver], "instances": TREES} | settings)).solvers
    return [(each.label, each.seeds, each.options) for each in solvers]


def test_only_a_solver_that_uses_its_seed_is_repeated():
    for name, count in {"algorithm-b": 5, "serial": 1, "mine.py:shuffled": 5, "mine.py:plain": 1}.items():
        assert planned(name, seeds=5) == [(name, count, {})]
    assert planned({"solver": "patch", "seeds": 2}, seeds=5) == [("patch", 2, {})]
    assert planned({"solver": "serial", "seeds": 2}) == [("serial", 1, {})]
    assert planned({"solver": "mine.py:plain", "seeds": 2}) == [("mine.py:plain", 2, {})]
    assert planned({"solver": "patch", "seed": [1, 2]}) == [
        ("patch(seed=1)", 1, {}),
        ("patch(seed=2)", 1, {}),
    ]


def test_an_option_called_seeds_stays_an_option():
    assert planned({"solver": "mine.py:own_option", "label": "x", "seeds": 3}, seeds=2) == [
        ("x", 2, {"seeds": 3})
    ]
    with pytest.warns(flowshop.InputNotice, match="set `seeds` at the top"):
        assert planned({"solver": "mine.py:any_option", "label": "x", "seeds": 3}) == [("x", 1, {"seeds": 3})]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ('solvers = ["patch"]\nseeds = 0', "line 2: seeds = 0"),
        ('\nsolvers = [{ solver = "patch", seeds = [1, 2] }]', r"line 2: patch: seeds = \[1, 2\]"),
        (
            'solvers = ["patch"]\nreference = { solver = "auto", seeds = 2 }',
            "line 2: the reference runs once",
        ),
        ('solvers = ["patch"]\nseeds = 2_000_000', "past the limit"),
    ],
)
def test_bad_seeds_are_refused_with_their_line(write, lines, cause):
    with pytest.raises(flowshop.InputError, match=cause):
        make_plan(read_config(write("c.toml", lines + '\n[[instances]]\nfamily = "tree"\nn = [3, 4]')))


def test_more_seeds_only_add_runs_and_each_can_be_done_by_hand(cli):
    config = {"solvers": ["mine.py:shuffled"], "instances": [TIMED]}
    single = sweep(config, "out")
    runs, notices = noticed(config | {"seeds": 4}, "out")
    assert (runs.run.tolist(), len(records(Path("out"))), notices) == ([0, 1, 2, 3], 4, "")
    assert runs.seconds[0] == single.seconds[0]
    assert runs.makespan.nunique() > 1
    assert (runs.best_known == runs.makespan.min()).all()
    for row in runs.itertuples():
        instance, result = flowshop.replay("out", row.instance, row.solver, run=row.run)
        assert (
            flowshop.solve(instance, row.solver, seed=row.solver_seed).makespan
            == result.makespan
            == row.makespan
        )
    assert "go from 0 to 3" in cli("replay", "out", row.instance, "--solver", row.solver, "--run", 4).stderr


def test_equal_instances_share_their_evidence_and_one_run_of_the_reference():
    instance = flowshop.generate(**TIMED)
    times = {"p1": instance.p1, "p2": instance.p2}
    flowshop.write_instance(flowshop.Instance.from_conflicts(instance.conflicts(), **times), "a.json")
    respelt = flowshop.Instance.from_agreements(instance.agreements(), ids=list("abcdefghi"), **times)
    flowshop.write_instance(respelt, "b.json")
    flowshop.write_instance(flowshop.generate(**TIMED, seed=1), "c.json")
    config = {"solvers": ["mine.py:shuffled"], "instances": [{"files": "?.json", "repeats": 3}]}
    runs = sweep(config, "out")
    assert runs.content.factorize()[0].tolist() == [0] * 6 + [1] * 3
    assert runs.makespan[:6].nunique() > 1
    assert runs.best_known.tolist() == runs.groupby("content").makespan.transform("min").tolist()

    runs = sweep(config | {"reference": "serial"}, "out")
    assert (len(records(Path("out"))), runs.attrs["missing"]) == (9 + 2, 0)
    replayed, result = flowshop.replay("out", "b.json/2", "reference")
    assert (replayed, result.makespan) == (respelt, instance.p1.sum() + instance.p2.sum())
