"""The judge of every schedule. It reads the instance and the start times, and nothing of any solver."""

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints
from flowshop._util.radix_sort import sorted_by_bits
from flowshop.errors import CheckFailed
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule


def check(instance: Instance, schedule: Schedule) -> int:
    """Return the makespan, or raise `CheckFailed` with the earliest violation. O(n log n) time.

    An operation occupies [start, start + p), so one of length zero blocks nothing.

    >>> instance = Instance.from_conflicts([(0, 1)], n=2)
    >>> check(instance, Schedule([0, 2], [1, 3]))
    4
    >>> check(instance, Schedule([0, 1], [1, 2]))
    Traceback (most recent call last):
    flowshop.errors.CheckFailed: at time 1, job '1' on M1 runs with job '0' on M2, and they conflict
    """
    start1, start2, p1, p2 = schedule.start1, schedule.start2, instance.p1, instance.p2
    if len(start1) != instance.n:
        raise CheckFailed(f"the schedule has {len(start1)} jobs, and the instance has {instance.n}")
    violations: list[tuple[int, str]] = []

    def job(number: int) -> str:
        return f"job {instance.ids[number]!r}"

    if len(early := np.flatnonzero(start1 < 0)):
        j = early[start1[early].argmin()]
        violations.append((start1[j], f"{job(j)} starts on M1, before time 0"))
    if len(early := np.flatnonzero(start2 < start1 + p1)):
        j = early[start2[early].argmin()]
        violations.append((start2[j], f"{job(j)} starts on M2, before it has finished on M1"))
    on1, on2, (machine, u, v) = _sweep(_by_start(start1), start1, p1, _by_start(start2), start2, p2)
    if machine:
        violations.append(((start1, start2)[machine - 1][v], f"{job(u)} and {job(v)} are both on M{machine}"))
    if len(clashes := np.flatnonzero(instance.in_conflict(on1, on2))):
        u, v = on1[clashes[0]], on2[clashes[0]]
        text = f"{job(u)} on M1 runs with {job(v)} on M2, and they conflict"
        violations.append((max(start1[u], start2[v]), text))
    if violations:
        time, text = min(violations, key=lambda violation: violation[0])
        raise CheckFailed(f"at time {instance.in_units(time)}, {text}")
    return int((start2 + p2).max(initial=0))


def _by_start(start: Ints) -> Ints:
    """The jobs by start time. Sorting each time with its job in the low bits is faster than argsort."""
    bits, first = len(start).bit_length(), start.min(initial=0)
    top = bits + int(start.max(initial=0) - first).bit_length()
    if top > 62:
        return np.argsort(start, kind="stable")
    keys = (start - first) << bits
    keys |= np.arange(len(start))
    keys = sorted_by_bits(keys, range(bits, top))
    keys &= (1 << bits) - 1
    return keys


@kernel
def _sweep(
    order1: Ints, start1: Ints, p1: Ints, order2: Ints, start2: Ints, p2: Ints
) -> tuple[Ints, Ints, tuple[int, int, int]]:
    """Pass all operations in time order, until a machine is given two at once.

    Return the pairs that ran together until then, and that machine with its two jobs, or zeros.
    """
    n = len(order1)
    on1, on2 = np.empty(2 * n, np.int32), np.empty(2 * n, np.int32)
    i1 = i2 = pairs = job1 = job2 = 0
    busy1 = busy2 = -(2**62)  # when the last operation that began on each machine ends
    while i1 < n or i2 < n:
        soon1, soon2 = order1[min(i1 + 16, n - 1)], order2[min(i2 + 16, n - 1)]
        prefetch(start1, soon1)
        prefetch(p1, soon1)
        prefetch(start2, soon2)
        prefetch(p2, soon2)
        if i2 == n or (i1 < n and start1[order1[i1]] <= start2[order2[i2]]):
            job = order1[i1]
            i1 += 1
            if p1[job] == 0:
                continue
            if start1[job] < busy1:
                return on1[:pairs], on2[:pairs], (1, job1, job)
            job1, busy1, together = job, start1[job] + p1[job], start1[job] < busy2
        else:
            job = order2[i2]
            i2 += 1
            if p2[job] == 0:
                continue
            if start2[job] < busy2:
                return on1[:pairs], on2[:pairs], (2, job2, job)
            job2, busy2, together = job, start2[job] + p2[job], start2[job] < busy1
        if together:
            on1[pairs], on2[pairs] = job1, job2
            pairs += 1
    return on1[:pairs], on2[:pairs], (0, 0, 0)
