"""Real programs, started from this process. What needs a supervisor is in tests/harness/execution."""

import json
import random
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

import flowshop
from flowshop.errors import ProgramCrashed, ProgramTimedOut
from flowshop.harness.planning.entries import planned_solvers
from flowshop.solvers.external import program
from flowshop.solvers.external.lines import ProgramLines
from flowshop.solvers.progress import Progress
from tests.oracles import optimal_makespan

# The order 0 1 2 takes 5, and 0 2 1 takes 4.
THREE = flowshop.Instance.from_conflicts([(0, 1)], n=3)


def attempt(command, instance=THREE, seed=0, time_limit=60, **table):
    limits = {"time_limit": time_limit, "memory_limit": None}
    (solver,) = planned_solvers({"command": command, **table}, limits, Path())
    progress = Progress(instance)
    with solver.code.readied(instance, solver.options) as ready:
        return ready.attempt(instance, solver.time_limit, seed, solver.options, progress), progress


def shell(script, **how):
    return attempt(["sh", "-c", script], **how)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "output",
    [
        r"order 0 2 1\n",
        r"operations 0 0 2 2 1 1\n",
        r"starts 0 1 2.0 3 1 2\n",
        r"\n  order\t0 2 1 \r\nordered 7\n# order 1\n\377\376\norder 0 1 2\n",
        r"order 0 1 2\norder 0 2 1",
    ],
)
def test_each_form_of_schedule_is_read_and_the_best_counts(output):
    attempted, progress = attempt(["printf", output])
    assert (progress.makespan, attempted.remark) == (4, "")


def test_the_highest_bound_and_the_last_value_of_each_metric_count():
    output = r"bound 2.5\nmetric nodes 1\norder 0 1 2\nbound 1\nmetric nodes 9\nmetric share 5e-1\n"
    attempted, _ = attempt(["printf", output])
    assert (attempted.claimed_bound, attempted.metrics) == (3, {"nodes": 9, "share": 0.5})


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (
            "echo hello; echo order 0 1",
            "line 2 of the output, 'order 0 1': `order` takes 3 numbers for 3 jobs",
        ),
        ("seq 99999; echo order 0", "line 100,000 of the output"),
        ("echo order 1 2 3", "line 1 .* 3 is none of them"),
        ("echo order 0 0 1", "job 0 is repeated"),
        ("echo order 0 1 two", "'two' is no whole number"),
        ("echo order 0 1 0_2", "'0_2' is no whole number"),
        ("echo operations 0 0 0 1 1 2", "line 1 .* job"),
        ("echo starts 0 1 2 3 4 5.5", "'5.5' is no whole number"),
        ("echo starts 0 1 2 3 4 99999999999999999999", "no whole number of at most"),
        ("echo order 0 1 2; echo starts 0 1 1 2 2 3; sleep 600", "line 2 .* they conflict"),
        ("echo bound", "`bound` takes one number"),
        ("echo bound high", "'high' is no number"),
        ("echo bound nan", "not NaN"),
        ("echo metric nodes 1 2", "`metric` takes a name and a number"),
        ("echo metric '<b>' 1", "a metric's name"),
        ("printf 'order 0 1 2\\norder 0 2'", "the unfinished line 2 of the output, 'order 0 2'"),
        ("yes | tr -d '\\n'", "line 1 of the output, 'yyy.*no end after"),
        ("true", "without a line that starts with `order`.*it printed nothing"),
        ("echo ORDER 0 1 2", "ignored is 'ORDER 0 1 2'"),
    ],
)
def test_faulty_output_is_refused_with_its_line_and_cause(script, message):
    with pytest.raises(flowshop.CheckFailed, match=message):
        shell(script)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo order 0 1 2; seq 99999 >&2; echo no luck >&2; exit 3", "status 3; it last printed: no luck$"),
        ("printf 'order 0'; kill -SEGV $$", "ended by signal: Segmentation fault"),
    ],
)
def test_a_crash_is_told_with_the_last_complaint(script, message):
    with pytest.raises(ProgramCrashed, match=message):
        shell(script)


@pytest.mark.parametrize(
    ("script", "message"),
    [("sleep 600", "it printed 0 bytes; .*flushed"), ("yes", r"it printed [\d,]+ bytes")],
)
def test_a_program_without_a_schedule_is_ended_at_the_limit(script, message, monkeypatch):
    monkeypatch.setattr(program, "hard_deadline", lambda _: 0.3)
    with pytest.raises(ProgramTimedOut, match=message):
        shell(script)


def test_schedules_after_the_first_late_one_count_only_after_a_clean_exit():
    progress = Progress(THREE)
    lines = ProgramLines(THREE, 1, progress)
    for seconds, line in [(1.1, b"order 0 1 2"), (1.2, b"order 0 2 1"), (1.2, b"bound 3")]:
        lines.take(line, seconds)
    assert (lines.closed_at, progress.makespan, progress.claimed_bound) == (1.1, 5, 3)
    lines.finish(1.3)
    assert progress.trace == [(1.1, 5), (1.3, 4)]


def test_arguments_stay_text():
    words = [
        "two words",
        "it's",
        '"a"',
        "$(touch hit)",
        "`touch hit`",
        "; touch hit",
        "*",
        "",
        "{x",
        "{print}",
    ]
    script = "import json, sys; json.dump(sys.argv[1:], open('seen', 'w')); print('order 0 1 2')"
    filled = ["--seed={seed}", "{time_limit}", "{title}", "{fast}"]
    attempt(
        [sys.executable, "-S", "-c", script, *words, *filled], seed=2**60, title="{seed} $HOME", fast=True
    )
    assert json.loads(Path("seen").read_text()) == [*words, f"--seed={2**60}", "60", "{seed} $HOME", "true"]
    assert not Path("hit").exists()


@pytest.mark.parametrize(("edges", "pairs"), [("conflicts", ["0 1"]), ("agreements", ["0 2", "1 2"])])
def test_the_instance_is_a_file_and_the_standard_input(edges, pairs):
    instance = flowshop.Instance.from_groups(list("aab"), p1=[1, 0, 3], p2=[4, 5, 2**40])
    script = "cp {instance} file; cat > input; echo {instance} > path; echo order 0 1 2"
    shell(script, instance=instance, edges=edges)
    assert Path("file").read_text().splitlines() == [f"3 {len(pairs)}", "1 4", "0 5", f"3 {2**40}", *pairs]
    assert Path("input").read_text() == Path("file").read_text()
    assert not Path(Path("path").read_text().strip()).parent.exists()


def test_too_many_pairs_are_refused_with_advice_that_works():
    instance = flowshop.Instance.from_agreements([(0, 1)], n=20_000)
    script = "echo order $(seq 0 19999)"
    with pytest.raises(flowshop.UnsupportedInstance, match=r'989,999 conflicts.*edges = "agreements"'):
        shell(script, instance=instance)
    assert shell(script, instance=instance, edges="agreements")[1].makespan == 39_999


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_example_is_repeatable_and_its_bound_holds():
    subprocess.run(["c++", "-o", "ils", Path(__file__).parents[3] / "configs" / "ils.cpp"], check=True)
    command = "./ils {instance} {seed} {time_limit} 5"
    rng = random.Random(1)
    for n in [0, 1, 2, 3, 4, 4, 4, 4]:
        p1, p2 = ([rng.randrange(4) for _ in range(n)] for _ in range(2))
        conflicts = [pair for pair in combinations(range(n), 2) if rng.random() < 0.5]
        instance = flowshop.Instance.from_conflicts(conflicts, n=n, p1=p1, p2=p2)
        (first, progress), (second, _) = (attempt(command, instance, seed=2**63 + n) for _ in range(2))
        assert (first.schedule, first.metrics) == (second.schedule, second.metrics)
        assert first.claimed_bound <= optimal_makespan(p1, p2, conflicts) <= progress.makespan
