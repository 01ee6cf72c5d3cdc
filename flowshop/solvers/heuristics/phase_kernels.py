"""Compiled steps of the search for two cliques.

In an even phase clique 0 is on M1 and clique 1 on M2, and in an odd phase the other way round. A phase
lasts as long as its busier machine. `phase[m, j]` is the phase of job j's operation on machine m. One of
length zero may stand in any phase.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._jit.rng import RngState, below, tolerance
from flowshop._util.arrays import Ints


class Jobs(NamedTuple):
    times: Ints  # by machine and job
    in_first: int  # the jobs below this number are clique 0. Each clique is in Johnson's order.


@kernel
def zipped(jobs: Jobs, opener: int, overshoot: bool) -> Ints:
    """In each phase, M2 takes all that waits for it, and M1 takes its next jobs for about as long."""
    times, n = jobs.times, jobs.times.shape[1]
    phase, current = np.empty((2, n), np.int32), opener
    following, stop, waiting = np.array([0, jobs.in_first]), np.array([jobs.in_first, n]), 0
    while following[0] < stop[0] or following[1] < stop[1]:
        clique, load, released = current % 2, 0, 0
        while following[clique] < stop[clique]:
            job = following[clique]
            if load and load + (1 if overshoot else times[0, job]) > waiting:
                break
            phase[0, job], phase[1, job] = current, current + 1
            load, released = load + times[0, job], released + times[1, job]
            following[clique] += 1
        current, waiting = current + 1, released
    return phase


@inline
def _put(loads: Ints, phase: Ints, times: Ints, machine: int, job: int, to: int) -> int:
    """Move one operation, and return the change in makespan."""
    old, time = phase[machine, job], times[machine, job]
    before = max(loads[old, 0], loads[old, 1]) + max(loads[to, 0], loads[to, 1])
    loads[old, machine] -= time
    loads[to, machine] += time
    phase[machine, job] = to
    return max(loads[old, 0], loads[old, 1]) + max(loads[to, 0], loads[to, 1]) - before


@inline
def _in_order(phase: Ints, times: Ints, job: int) -> bool:
    return phase[0, job] < phase[1, job] or times[0, job] == 0 or times[1, job] == 0


@lean
def anneal(
    jobs: Jobs, phase: Ints, loads: Ints, rng_state: RngState, steps: int, temperature: float, excess: int
) -> int:
    """Move or exchange operations or whole jobs. Return the makespan's new excess over the bound."""
    times, n, count = jobs.times, jobs.times.shape[1], len(loads)
    for _ in range(steps):
        if excess == 0:
            break
        job, kind = below(rng_state, n), below(rng_state, 8)
        low, high = (0, jobs.in_first) if job < jobs.in_first else (jobs.in_first, n)
        other = low + below(rng_state, high - low) if kind & 1 else job
        old1, old2, others1, others2 = phase[0, job], phase[1, job], phase[0, other], phase[1, other]
        new1, new2 = others1, others2
        if other == job:
            reach = 1 + below(rng_state, count // 2 if below(rng_state, 2) else 2)
            shift = 2 * reach if below(rng_state, 2) else -2 * reach
            new1, new2 = old1 + shift, old2 + shift
        moved = kind >> 1  # 0 and 1 for that machine's operation alone, else both
        new1, new2 = (old1 if moved == 1 else new1), (old2 if moved == 0 else new2)
        if other == job and moved == 3:
            new2 = new1 + 1
        if min(new1, new2) < 0 or max(new1, new2) >= count:
            continue
        change = _put(loads, phase, times, 0, job, new1) + _put(loads, phase, times, 1, job, new2)
        if other != job:
            change += _put(loads, phase, times, 0, other, others1 if moved == 1 else old1)
            change += _put(loads, phase, times, 1, other, others2 if moved == 0 else old2)
        feasible = _in_order(phase, times, job) and _in_order(phase, times, other)
        if feasible and (change <= 0 or change < tolerance(rng_state, temperature)):
            excess += change
        else:
            for machine, each, back in (
                (0, job, old1),
                (1, job, old2),
                (0, other, others1),
                (1, other, others2),
            ):
                _put(loads, phase, times, machine, each, back)
    return excess


@kernel
def loads_of(jobs: Jobs, phase: Ints, count: int) -> Ints:
    loads = np.zeros((count, 2), np.int64)
    for machine in range(2):
        for job in range(phase.shape[1]):
            loads[phase[machine, job], machine] += jobs.times[machine, job]
    return loads


@kernel
def starts_of(jobs: Jobs, phase: Ints, begins: Ints) -> Ints:
    starts = np.zeros_like(jobs.times)
    for machine in range(2):
        free = begins.copy()
        for job in range(phase.shape[1]):
            if jobs.times[machine, job]:
                starts[machine, job] = free[phase[machine, job]]
                free[phase[machine, job]] += jobs.times[machine, job]
            elif machine:
                starts[1, job] = starts[0, job] + jobs.times[0, job]
    return starts
