import random

import pytest

from flowshop import CheckFailed, Instance, Schedule, check
from tests import oracles


def test_verdicts_match_the_comparison_of_all_pairs():
    rng, verdicts = random.Random(0), []
    for _ in range(4000):
        n = rng.randint(0, 4)
        p1, p2 = ([rng.randint(0, 3) for _ in range(n)] for _ in range(2))
        pairs = [(u, v) for v in range(n) for u in range(v)]
        listed = [pair for pair in pairs if rng.random() < 0.5]
        groups = [rng.choice([None, None, "x", "y"]) for _ in range(n)]
        as_conflicts = rng.random() < 0.5
        build = Instance.from_conflicts if as_conflicts else Instance.from_agreements
        instance = build(listed, p1=p1, p2=p2, groups=groups)
        conflicts = [
            (u, v)
            for u, v in pairs
            if ((u, v) in listed) == as_conflicts or groups[u] == groups[v] is not None
        ]
        start1 = [rng.randint(-1, 12) for _ in range(n)]
        start2 = [start1[j] + p1[j] + rng.randint(-1, 5) for j in range(n)]
        verdicts.append(oracles.is_feasible(p1, p2, conflicts, start1, start2))
        if verdicts[-1]:
            assert check(instance, Schedule(start1, start2)) == max(
                map(sum, zip(start2, p2, strict=True)), default=0
            )
        else:
            with pytest.raises(CheckFailed):
                check(instance, Schedule(start1, start2))
    assert 1000 < sum(verdicts) < 3000


@pytest.mark.parametrize(
    ("start1", "start2", "message"),
    [
        ([0, 1, 9], [2, 9, 9], "at time 1, job 'a' and job 'b' are both on M1"),
        ([0, 2, 9], [2, 9, 9], "at time 2, job 'b' on M1 runs with job 'a' on M2, and they conflict"),
        ([0, 4, 5], [1, 6, 9], "at time 1, job 'a' starts on M2, before it has finished on M1"),
        ([-2, 4, 5], [1, 6, 9], "at time -2, job 'a' starts on M1, before time 0"),
        ([0, 4, 2], [2, 6, 7], "at time 7, job 'b' and job 'c' are both on M2"),
        ([0], [2], "the schedule has 1 jobs, and the instance has 3"),
    ],
)
def test_the_earliest_violation_is_named(start1, start2, message):
    instance = Instance.from_conflicts([(0, 1)], p1=[2] * 3, p2=[2] * 3, ids=["a", "b", "c"])
    with pytest.raises(CheckFailed) as failure:
        check(instance, Schedule(start1, start2))
    assert str(failure.value) == message


def test_times_near_the_limit_are_compared_exactly():
    n, big = 1000, 2**53 - 3000
    instance, start = Instance.from_conflicts([], n), [big + j for j in range(n)]
    assert check(instance, Schedule(start, [s + 1 for s in start])) == big + n + 1
