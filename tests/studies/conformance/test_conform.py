"""Each check fails on a solver with that fault, and passes on a sound one."""

from pathlib import Path

import pytest

import flowshop
from flowshop.harness.storage.outcome import Outcome
from flowshop.model.status import Status
from flowshop.studies.conformance.checks import CaseRun, keeps_time_limit, repeats_itself

FAULTY = """
import itertools, os, time
import numpy as np
import flowshop

def solve(instance):
    largest = max(instance.p1)  # there is none without jobs
    if largest > 2**31:
        return flowshop.Schedule(np.zeros(instance.n, int), instance.p1)
    if instance.n > 100 and instance.is_unit:
        time.sleep(0.7)
    if instance.n > 6:
        order = np.random.default_rng().permutation(instance.n)
        return flowshop.schedule_in_order(instance, order)
    orders = np.array(list(itertools.permutations(range(instance.n))))
    makespans = flowshop.Evaluator(instance).order(orders)
    best = flowshop.schedule_in_order(instance, orders[makespans.argmin()])
    return flowshop.Answer(best, lower_bound=makespans.min())  # the best order need not be optimal
"""


def test_each_fault_fails_its_own_check_and_leaves_its_instance(run):
    Path("mine.py").write_text(FAULTY)
    printed = run("conform --solver mine.py:solve --time-limit 0.3")
    assert printed.exit_code == 1
    assert "Check failed: no job, long times, same seed, time limit, bound\n" in printed.stderr
    assert "mine.py, line 7" in printed.stdout
    assert flowshop.read_instance("results/conform/no-job.json").n == 0
    refuted = flowshop.read_instance("results/conform/bound.json")
    assert flowshop.solve(refuted, "mine.py:solve").claimed_bound > flowshop.solve(refuted).makespan


def test_the_example_of_a_branch_and_bound_passes():
    example = Path(__file__).parents[3] / "configs" / "own_study.py"
    checks = flowshop.conform(f"{example}:branch", options={"nodes": 150}, time_limit=30)
    assert set(checks.verdict) == {"passed"}, checks


def case_run(**facts):
    return [CaseRun(flowshop.generate("tree", n=3), Outcome("", "", status=Status.FEASIBLE, **facts))]


def test_what_a_sweep_can_live_with_is_only_doubtful():
    by_clock = repeats_itself(case_run(schedule="a", seconds=1), case_run(schedule="b", seconds=1), 1)
    stopped = keeps_time_limit(case_run(seconds=2, message="stopped"), 1)
    assert by_clock.verdict == stopped.verdict == "doubtful"


@pytest.mark.parametrize("line", ["conform", "conform --solver a --command b", "conform --command ./gone"])
def test_it_needs_one_solver_that_exists(run, line):
    assert run(line).exit_code == 2
