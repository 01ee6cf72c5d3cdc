"""Compiled steps of the search for two cliques: a greedy construction, and simulated annealing.

A schedule is a row of *phases*. In an even phase clique 0 is on M1 and clique 1 on M2, and in an odd phase
the other way round, so no two jobs in conflict meet. A phase lasts as long as its busier machine, and the
makespan is the sum of those lengths. Two arrays describe a schedule:

    phase[machine, job]     the phase of an operation
    loads[phase, machine]   the total time of the operations there

Every kernel keeps each operation in a phase of the right parity for its clique and machine. It also keeps
each job's operation on M1 in an earlier phase than that on M2, unless one of the two has length zero.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._jit.rng import RngState, below, tolerance
from flowshop._util.arrays import Ints

_M1, _M2 = range(2)

# Which of a job's operations a move takes. `_BOTH_ADJACENT` puts the second in the phase right after the
# first if the job is shifted, and is the same as `_BOTH` in an exchange.
_SCOPE_COUNT = 4
_ONLY_M1, _ONLY_M2, _BOTH, _BOTH_ADJACENT = range(_SCOPE_COUNT)
_NEAR_PLACES = 2  # half of the shifts go at most this far, and the others may go anywhere


class JobsByClique(NamedTuple):
    """The jobs, numbered anew: first clique 0 and then clique 1, each in Johnson's order."""

    times: Ints  # by machine and job
    first_size: int  # the number of jobs in clique 0


@kernel
def greedy_phases(jobs: JobsByClique, opener: int, overshoot: bool) -> Ints:
    """Build `phase` in O(n) time, such that both machines have about equal work in each phase.

    Clique `opener` begins. In each phase, M2 takes all the jobs that M1 took in the one before. M1 takes its
    clique's next jobs: with `overshoot` until it has as much work as M2, and else as long as it has no more.
    It goes on at least until it has some work, so every two phases place a job.
    """
    times = jobs.times
    n = times.shape[1]
    phase = np.empty((2, n), np.int32)
    next_job = np.array([0, jobs.first_size])  # by clique: its first job that has no phase yet
    stop = np.array([jobs.first_size, n])  # by clique: the number after its last job
    current = opener
    load2 = 0
    while next_job[0] < stop[0] or next_job[1] < stop[1]:
        clique = current % 2
        load1 = 0
        next_load2 = 0
        while next_job[clique] < stop[clique]:
            job = next_job[clique]
            room_needed = 1 if overshoot else times[_M1, job]
            if load1 > 0 and load1 + room_needed > load2:
                break
            phase[_M1, job] = current
            phase[_M2, job] = current + 1
            load1 += times[_M1, job]
            next_load2 += times[_M2, job]
            next_job[clique] += 1
        current += 1
        load2 = next_load2
    return phase


@lean
def anneal(
    jobs: JobsByClique,
    phase: Ints,
    loads: Ints,
    rng_state: RngState,
    steps: int,
    temperature: float,
    excess: int,
) -> int:
    """Try `steps` random moves at one temperature, each in O(1) time, and return the new `excess`.

    A move shifts a job's operations by an even number of phases, or exchanges their phases with those of
    another job of its clique. Both keep the parities. A move is made first, and undone if it breaks a job's
    order or fails Metropolis' rule. Between moves, `loads` matches `phase`, and `excess` is the makespan
    less the lower bound. So at an excess of 0 there is nothing left to find.
    """
    times = jobs.times
    n = times.shape[1]
    phase_count = len(loads)
    for _ in range(steps):
        if excess == 0:
            break
        job = below(rng_state, n)
        kind = below(rng_state, 2 * _SCOPE_COUNT)  # one draw for two choices: exchange or shift, and scope
        other = _random_clique_mate(jobs, job, rng_state) if kind & 1 else job
        scope = kind >> 1
        old1, old2 = phase[_M1, job], phase[_M2, job]
        others_old1, others_old2 = phase[_M1, other], phase[_M2, other]

        if other == job:
            shift = _random_shift(phase_count, rng_state)
            new1 = old1 + shift
            new2 = new1 + 1 if scope == _BOTH_ADJACENT else old2 + shift
        else:
            new1, new2 = others_old1, others_old2
        if scope == _ONLY_M2:
            new1 = old1
        if scope == _ONLY_M1:
            new2 = old2
        if min(new1, new2) < 0 or max(new1, new2) >= phase_count:
            continue

        change = _move(loads, phase, times, _M1, job, new1)
        change += _move(loads, phase, times, _M2, job, new2)
        if other != job:
            change += _move(loads, phase, times, _M1, other, others_old1 if scope == _ONLY_M2 else old1)
            change += _move(loads, phase, times, _M2, other, others_old2 if scope == _ONLY_M1 else old2)
        feasible = _is_in_order(phase, times, job) and _is_in_order(phase, times, other)
        if feasible and (change <= 0 or change < tolerance(rng_state, temperature)):
            excess += change
        else:
            for machine, each, old in (
                (_M1, job, old1),
                (_M2, job, old2),
                (_M1, other, others_old1),
                (_M2, other, others_old2),
            ):
                _move(loads, phase, times, machine, each, old)
    return excess


@inline
def _random_clique_mate(jobs: JobsByClique, job: int, rng_state: RngState) -> int:
    """Any job of this one's clique, perhaps itself."""
    low, high = (0, jobs.first_size) if job < jobs.first_size else (jobs.first_size, jobs.times.shape[1])
    return low + below(rng_state, high - low)


@inline
def _random_shift(phase_count: int, rng_state: RngState) -> int:
    """A number of phases in either direction. It is even, as every second phase is a place for a clique."""
    most_places = phase_count // 2 if below(rng_state, 2) else _NEAR_PLACES
    places = 1 + below(rng_state, most_places)
    return 2 * places if below(rng_state, 2) else -2 * places


@inline
def _move(loads: Ints, phase: Ints, times: Ints, machine: int, job: int, new: int) -> int:
    """Put one operation in phase `new`, and return the change in makespan."""
    old = phase[machine, job]
    time = times[machine, job]
    before = max(loads[old, _M1], loads[old, _M2]) + max(loads[new, _M1], loads[new, _M2])
    loads[old, machine] -= time
    loads[new, machine] += time
    phase[machine, job] = new
    after = max(loads[old, _M1], loads[old, _M2]) + max(loads[new, _M1], loads[new, _M2])
    return after - before


@inline
def _is_in_order(phase: Ints, times: Ints, job: int) -> bool:
    return phase[_M1, job] < phase[_M2, job] or times[_M1, job] == 0 or times[_M2, job] == 0


@kernel
def loads_of(jobs: JobsByClique, phase: Ints, phase_count: int) -> Ints:
    """Build `loads` with this many rows, which must exceed every entry of `phase`. Linear time."""
    loads = np.zeros((phase_count, 2), np.int64)
    for machine in range(2):
        for job in range(phase.shape[1]):
            loads[phase[machine, job], machine] += jobs.times[machine, job]
    return loads


@kernel
def starts_of(jobs: JobsByClique, phase: Ints, begins: Ints) -> Ints:
    """The start times by machine and job, given the time at which each phase begins. Linear time.

    Within a phase, a machine takes its operations by job number and without a gap. One of length zero blocks
    nothing and ignores its phase: it starts at 0 on M1, and on M2 as soon as its job has left M1.
    """
    starts = np.zeros_like(jobs.times)
    for machine in range(2):
        free = begins.copy()  # by phase: when this machine's next operation there starts
        for job in range(phase.shape[1]):
            if jobs.times[machine, job] > 0:
                starts[machine, job] = free[phase[machine, job]]
                free[phase[machine, job]] += jobs.times[machine, job]
            elif machine == _M2:
                starts[_M2, job] = starts[_M1, job] + jobs.times[_M1, job]
    return starts
