"""The judge of every schedule. It reads the instance and the start times, and nothing of any solver.

The method is a sweep over time. A machine runs one operation at a time, so each operation that begins
finds at most one running on the other machine. At most 2n pairs of jobs therefore ever run together, and
only those are looked up in the conflict graph.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints
from flowshop._util.radix_sort import sorted_by_bits
from flowshop.errors import CheckFailed
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule

_KEY_BITS = 62  # what a sort key can take of a signed 64-bit integer, with a bit to spare
_LONG_AGO = -(2**62)  # before any start, even a negative one
_LOOK_AHEAD = 16  # operations: about as many as pass while one fetch from memory is under way


class _Violation(NamedTuple):
    time: int
    text: str


def check(instance: Instance, schedule: Schedule) -> int:
    """Check that a schedule is feasible, in O(n log n) time beside one pass over the listed pairs.

    No job may start before time 0, or on M2 before it has finished on M1. No machine may run two jobs at
    once, and no two jobs in conflict may run at once. An operation occupies [start, start + p), so one of
    length zero blocks nothing.

    Parameters
    ----------
    instance : Instance
        The jobs and their conflicts.
    schedule : Schedule
        A start on each machine for each of those jobs.

    Returns
    -------
    int
        The makespan.

    Raises
    ------
    CheckFailed
        With the earliest violation.

    Examples
    --------
    >>> instance = Instance.from_conflicts([(0, 1)], n=2)
    >>> check(instance, Schedule([0, 2], [1, 3]))
    4
    >>> check(instance, Schedule([0, 1], [1, 2]))
    Traceback (most recent call last):
    flowshop.errors.CheckFailed: at time 1, job '1' on M1 runs with job '0' on M2, and they conflict
    """
    if len(schedule.start1) != instance.n:
        raise CheckFailed(f"the schedule has {len(schedule.start1)} jobs, and the instance has {instance.n}")
    violations = _early_starts(instance, schedule) + _overlaps(instance, schedule)
    if violations:
        first = min(violations, key=lambda violation: violation.time)
        raise CheckFailed(f"at time {instance.in_units(first.time)}, {first.text}")
    return int((schedule.start2 + instance.p2).max(initial=0))


def _early_starts(instance: Instance, schedule: Schedule) -> list[_Violation]:
    """On each machine, the first operation that starts before its job is ready."""
    start1, start2 = schedule.start1, schedule.start2
    violations = []
    for start, is_early, cause in (
        (start1, start1 < 0, "starts on M1, before time 0"),
        (start2, start2 < start1 + instance.p1, "starts on M2, before it has finished on M1"),
    ):
        early = np.flatnonzero(is_early)
        if len(early):
            job = early[start[early].argmin()]
            violations.append(_Violation(start[job], f"{_named(instance, job)} {cause}"))
    return violations


def _overlaps(instance: Instance, schedule: Schedule) -> list[_Violation]:
    """The first two jobs on one machine at once, and the first two in conflict that run before that."""
    start1, start2 = schedule.start1, schedule.start2
    order1, order2 = _by_start(start1), _by_start(start2)
    on1, on2, (machine, running, starting) = _sweep(order1, start1, instance.p1, order2, start2, instance.p2)
    violations = []
    if machine:
        start = start1 if machine == 1 else start2
        text = f"{_named(instance, running)} and {_named(instance, starting)} are both on M{machine}"
        violations.append(_Violation(start[starting], text))
    clashes = np.flatnonzero(instance.in_conflict(on1, on2))
    if len(clashes):
        u, v = on1[clashes[0]], on2[clashes[0]]
        text = f"{_named(instance, u)} on M1 runs with {_named(instance, v)} on M2, and they conflict"
        violations.append(_Violation(max(start1[u], start2[v]), text))
    return violations


def _named(instance: Instance, job: int) -> str:
    return f"job {instance.id_of(job)!r}"


def _by_start(start: Ints) -> Ints:
    """The jobs by start time. Sorting each time with its job in the low bits is faster than argsort."""
    job_bits = len(start).bit_length()
    earliest = start.min(initial=0)
    key_bits = job_bits + int(start.max(initial=0) - earliest).bit_length()
    if key_bits > _KEY_BITS:
        return np.argsort(start, kind="stable")
    keys = (start - earliest) << job_bits
    keys |= np.arange(len(start))
    keys = sorted_by_bits(keys, range(job_bits, key_bits))
    keys &= (1 << job_bits) - 1
    return keys


@kernel
def _sweep(
    order1: Ints, start1: Ints, p1: Ints, order2: Ints, start2: Ints, p2: Ints
) -> tuple[Ints, Ints, tuple[int, int, int]]:
    """Merge the two machines' operations by start time, until a machine is given two at once. O(n) time.

    `order1` and `order2` hold the jobs by their starts on each machine. The result is `on1` and `on2`, where
    job `on1[i]` on M1 ran with job `on2[i]` on M2, in the order in which these overlaps began. With them
    comes (machine, running job, starting job) for the machine that was given two, or zeros.

    Invariant: the operations passed so far do not overlap on a machine, and all overlaps between the
    machines among them are recorded. So only a machine's latest operation can still be running: that of
    `job1` until `busy1`, and that of `job2` until `busy2`.
    """
    n = len(order1)
    on1 = np.empty(2 * n, np.int32)
    on2 = np.empty(2 * n, np.int32)
    pairs = 0
    next1 = next2 = 0  # positions in the two orders
    job1 = job2 = 0
    busy1 = busy2 = _LONG_AGO
    while next1 < n or next2 < n:
        soon1 = order1[min(next1 + _LOOK_AHEAD, n - 1)]
        soon2 = order2[min(next2 + _LOOK_AHEAD, n - 1)]
        prefetch(start1, soon1)
        prefetch(p1, soon1)
        prefetch(start2, soon2)
        prefetch(p2, soon2)
        if next2 == n or (next1 < n and start1[order1[next1]] <= start2[order2[next2]]):
            job = order1[next1]
            next1 += 1
            if p1[job] == 0:
                continue
            if start1[job] < busy1:
                return on1[:pairs], on2[:pairs], (1, job1, job)
            job1 = job
            busy1 = start1[job] + p1[job]
            other_is_busy = start1[job] < busy2
        else:
            job = order2[next2]
            next2 += 1
            if p2[job] == 0:
                continue
            if start2[job] < busy2:
                return on1[:pairs], on2[:pairs], (2, job2, job)
            job2 = job
            busy2 = start2[job] + p2[job]
            other_is_busy = start2[job] < busy1
        if other_is_busy:
            on1[pairs] = job1
            on2[pairs] = job2
            pairs += 1
    return on1[:pairs], on2[:pairs], (0, 0, 0)
