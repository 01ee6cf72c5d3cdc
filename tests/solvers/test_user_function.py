"""What a user's function may hand in, through `solve`."""

import itertools
import math

import numpy as np
import pytest

from flowshop import Answer, CheckFailed, Instance, schedule_in_order, solve
from flowshop.solvers.progress import Progress

INSTANCE = Instance.from_conflicts([(0, 1)], n=3)
WORSE, BETTER = (schedule_in_order(INSTANCE, order) for order in ([0, 1, 2], [0, 2, 1]))


def test_a_claim_is_shown_and_proves_nothing():
    result = solve(INSTANCE, lambda instance: Answer(WORSE, lower_bound=5))
    assert (result.makespan, result.claimed_bound, result.lower_bound, result.status) == (5, 5, 4, "feasible")


def test_a_result_may_be_handed_on():
    assert solve(INSTANCE, lambda instance: solve(instance, "algorithm-b")).claimed_bound == 4


def test_a_generator_may_end_with_a_return():
    def solver(instance):
        yield WORSE
        return Answer(BETTER, metrics={"nodes": np.int64(3), "gap": math.inf, "done": np.True_})

    result = solve(INSTANCE, solver)
    assert (result.makespan, result.metrics) == (4, {"nodes": 3, "done": 1})


def test_an_endless_generator_is_stopped_and_closed():
    closed = []

    def solver(instance):
        try:
            yield from itertools.repeat(WORSE)
        finally:
            closed.append(True)

    assert solve(INSTANCE, solver, time_limit=0.01).makespan == 5 and closed


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (Answer(BETTER, lower_bound=4.01), "claims the lower bound 5, above its own schedule of 4"),
        (Answer(BETTER, lower_bound=math.inf), "claims the lower bound"),
        (Answer(BETTER, lower_bound=math.nan), "not NaN"),
        (Answer(BETTER, lower_bound="4"), "must be a number, not str"),
        (Answer(BETTER, metrics={"nodes": "many"}), "'nodes' must be a number"),
        (Answer(BETTER, metrics={"a\nb": 1}), "a metric's name"),
        (Answer(BETTER, metrics={f"m{k}": 1 for k in range(101)}), "100 metrics"),
        (Answer(BETTER, metrics=[1]), "must be a dict"),
        (Answer([0, 1, 2]), "holds list"),
        ((BETTER, 4), "returned tuple"),
        (iter(()), "without yielding a schedule"),
        (iter([BETTER, None]), "yielded NoneType"),
    ],
)
def test_faults_are_named(given, message):
    with pytest.raises(CheckFailed, match=message):
        solve(INSTANCE, lambda instance: given)


def test_a_long_trace_is_thinned_and_keeps_its_ends():
    progress = Progress(INSTANCE)
    for step in range(3000):
        delay = 3000 - step
        progress.add_schedule(type(BETTER)(BETTER.start1 + delay, BETTER.start2 + delay), seconds=step / 100)
    assert len(progress.trace) <= 1000
    assert (progress.trace[0], progress.trace[-1]) == ((0, 3004), (29.99, 5))
    assert progress.trace == sorted(progress.trace)
