"""Any graph and any times: build a sequence of operations, and anneal it."""

from itertools import count

import numpy as np

from flowshop._jit.rng import rng_state_from
from flowshop._util.arrays import Ints
from flowshop._util.seeds import random_source
from flowshop.bounds.johnson import johnson_order
from flowshop.model.conflict_lookup import Conflicts, conflicts_of
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request
from flowshop.solvers.heuristics.sequence_kernels import Sequence, anneal, construct, refresh

_EFFORT_PER_WORK = 100e6
_CONFIRMATIONS = 6  # runs that end at the best makespan, after which more are unlikely to help
_HOT = 0.2  # the first temperature of a run, in mean operation lengths
_COOLED = 0.2  # the last one, as a share of the first


def search_sequences(instance: Instance, bound: int, request: Request, stop_early: bool) -> Schedule:
    conflicts, times = conflicts_of(instance), np.column_stack([instance.p1, instance.p2]).ravel()
    rng, budget = random_source(request.seed), request.budget
    order = johnson_order(instance.p1, instance.p2)
    best = built = _sequence(conflicts, times, construct(conflicts, times, order))
    rng_state, size, confirmations = rng_state_from(rng), len(built.operations), 0
    hot = _HOT * times.mean()
    for run in count():
        least = int(best.makespans[1])
        if least == bound or budget.left <= 0 or (stop_early and confirmations >= _CONFIRMATIONS):
            break
        # Runs grow longer. Cold ones polish the best so far, and hot ones start afresh.
        fresh, effort = run % 2, int(1000 * size * 1.5 ** min(run, 40))
        sequence = _sequence(conflicts, times, (built if fresh else best).best)
        # Where little time is lost, any heat costs more than there is to gain.
        lost = (least - bound) / size**0.5
        hottest = min(hot, 2 * lost) if fresh else 0.4 * min(hot, lost / 2)
        for slice_, done in budget.cooling(effort, max(16, effort // 1_000_000)):
            anneal(conflicts, times, sequence, rng_state, slice_, hottest * _COOLED**done, bound)
            budget.spend(slice_ / _EFFORT_PER_WORK)
            if sequence.makespans[1] == bound or done == 1:
                break
        if sequence.makespans[1] < least:
            best, confirmations = sequence, 0
        confirmations += fresh and sequence.makespans[1] == least
    return _schedule(instance, times, _sequence(conflicts, times, best.best))


def _sequence(conflicts: Conflicts, times: Ints, operations: Ints) -> Sequence:
    after, makespans = np.zeros((len(operations) + 1, 3), np.int64), np.zeros(2, np.int64)
    copies = operations.copy(), operations.copy(), operations.copy()
    sequence = Sequence(copies[0], np.full(len(times), -1), after, copies[1], makespans, copies[2])
    refresh(conflicts, times, sequence, 0, len(operations))
    makespans[:] = after[:, 2].sum()
    return sequence


def _schedule(instance: Instance, times: Ints, sequence: Sequence) -> Schedule:
    runner, lead, gain = sequence.after[1:].T
    starts = np.zeros(len(times), np.int64)
    starts[sequence.operations] = (
        np.cumsum(gain) - lead * (runner != sequence.operations) - times[sequence.operations]
    )
    start1, start2 = starts.reshape(-1, 2).T
    return Schedule(start1, np.where(instance.p2 > 0, start2, start1 + instance.p1))
