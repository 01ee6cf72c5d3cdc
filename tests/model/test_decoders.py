import itertools

import numpy as np
import pytest

from flowshop import InputError, Instance, check, schedule_in_order, schedule_operations
from flowshop.model import conflict_lookup
from tests.oracles import is_feasible, optimum_of


def small_instance(rng, n):
    """In any of the ways to give conflicts, with a quarter of the times zero."""
    p1, p2 = rng.integers(1, 9, (2, n)) * (rng.random((2, n)) > 0.25)
    density = rng.random()
    pairs = [pair for pair in itertools.combinations(range(n), 2) if rng.random() < density]
    groups = [[None, "a", "b"][i] for i in rng.integers(0, 3, n)] if rng.random() < 0.4 else None
    build = Instance.from_conflicts if rng.random() < 0.5 else Instance.from_agreements
    return build(pairs, p1=p1, p2=p2, groups=groups)


def all_sequences(left):
    """Each way to list job j `left[j]` times."""
    if not any(left):
        yield ()
    for job in np.flatnonzero(left).tolist():
        for rest in all_sequences([count - (other == job) for other, count in enumerate(left)]):
            yield (job, *rest)


def earliest_starts(instance, sequence):
    """The definition: compare each operation with every one before it."""
    conflicts = {frozenset(pair) for pair in instance.conflicts().tolist()}
    starts = [[0] * instance.n, [0] * instance.n]
    placed = []
    for at, job in enumerate(sequence):
        machine = sequence[:at].count(job)
        length = (instance.p1, instance.p2)[machine][job]
        ends = [
            end
            for other, its_machine, end in placed
            if other == job or (length and (its_machine == machine or {job, other} in conflicts))
        ]
        starts[machine][job] = max(ends, default=0)
        if length:
            placed.append((job, machine, starts[machine][job] + length))
    return starts


@pytest.mark.parametrize("most_as_bits", [0, 4096])
def test_each_operation_starts_as_soon_as_those_before_it_allow(most_as_bits, monkeypatch):
    monkeypatch.setattr(conflict_lookup, "_MOST_JOBS_AS_BITS", most_as_bits)
    rng = np.random.default_rng(most_as_bits)
    for _ in range(200):
        instance = small_instance(rng, rng.integers(0, 14))
        sequence = rng.permutation(np.repeat(np.arange(instance.n), 2)).tolist()
        schedule = schedule_operations(instance, sequence)
        starts = [schedule.start1.tolist(), schedule.start2.tolist()]
        assert starts == earliest_starts(instance, sequence)
        assert is_feasible(instance.p1, instance.p2, instance.conflicts().tolist(), *starts)


def test_some_sequence_is_optimal():
    rng = np.random.default_rng(0)
    for n in [1, 2] + [3] * 20 + [4]:
        instance = small_instance(rng, n)
        schedules = (schedule_operations(instance, sequence) for sequence in all_sequences([2] * n))
        assert min(check(instance, schedule) for schedule in schedules) == optimum_of(instance)


def test_a_sequence_beats_every_order():
    conflicts = [(0, 3), (1, 2), (1, 3), (2, 4), (3, 4)]
    instance = Instance.from_conflicts(conflicts, p1=[3, 8, 3, 5, 5, 8], p2=[8, 2, 3, 5, 5, 5])
    assert check(instance, schedule_operations(instance, [0, 2, 0, 4, 3, 2, 5, 3, 4, 1, 5, 1])) == 34
    orders = itertools.permutations(range(6))
    assert min(check(instance, schedule_in_order(instance, order)) for order in orders) > 34


@pytest.mark.parametrize(
    ("sequence", "cause"),
    [
        ([0, 0, 1], "job 1 is there only once"),
        ([1, 1], "job 0 is missing"),
        ([0, 0, 0, 1], "job 0 is there 3 times"),
        ([0, 0, 1, 2], "2 is none of them"),
        ([0, 0, 1, -1], "-1 is none of them"),
        ([[0, 0], [1, 1]], "lists stand in place of numbers"),
        ([0, 0, 1, 1.5], "whole numbers"),
    ],
)
def test_a_bad_sequence_is_refused(sequence, cause):
    with pytest.raises(InputError, match=cause):
        schedule_operations(Instance.from_conflicts([], n=2), sequence)
