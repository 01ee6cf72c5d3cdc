"""Any graph and any times: simulated annealing with restarts, on a sequence of all operations.

`sequence_kernels` defines the sequences and the moves. This module builds a first sequence greedily from
Johnson's order, and then lets two kinds of run take turns. A cool one polishes the best sequence so far, and
a hot one starts afresh from the greedy sequence.
"""

from itertools import count

import numpy as np

from flowshop._jit.rng import rng_state_from
from flowshop._util.arrays import Ints
from flowshop._util.seeds import random_source
from flowshop.bounds.johnson import johnson_order
from flowshop.model.conflict_lookup import conflicts_of
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request
from flowshop.solvers.heuristics.sequence_kernels import (
    BEST,
    GAIN,
    LEAD,
    RUNNER,
    OperationSequence,
    anneal,
    construct,
    refresh,
)

# The exact values here are judgements. Changing one changes the schedule of a seed and a work limit.
_EFFORT_PER_WORK = 100e6  # so that a unit of work takes roughly a second
_CONFIRMATIONS = 6  # fresh runs that end at the best makespan, after which more are unlikely to help

# Runs grow geometrically, so that a small budget completes some and a large one has long ones.
_FIRST_EFFORT_PER_OPERATION = 1000
_GROWTH = 1.5
_MOST_GROWTH_STEPS = 40  # a run is then far longer than any likely budget, and the power must not overflow

# The budget is looked at after each stage. More stages also cool more smoothly.
_LEAST_STAGES = 16
_EFFORT_PER_STAGE = 1_000_000

# More heat leaves a local optimum sooner, but undoes more of a good sequence. See `first_temperature`.
_HOT = 0.2  # the highest temperature, in mean operation lengths
_FRESH_HEAT_PER_LOSS = 2
_POLISH_HEAT_PER_LOSS = 0.5
_POLISH_SHARE = 0.4  # of the temperature that those limits allow
_COOLED = 0.2  # the temperature falls geometrically to this share of a run's first


def search_sequences(instance: Instance, bound: int, request: Request, stop_early: bool) -> Schedule:
    """Search until the makespan meets `bound` or the budget is spent.

    With `stop_early`, it also ends once several fresh runs have confirmed the best makespan, and so leaves
    the rest of the budget to an exact method.
    """
    search = _SequenceSearch(instance, bound, request)
    best = greedy = search.greedy_sequence()
    if greedy.makespans[BEST] > bound:  # else the search ends at once
        search.report(greedy)
    confirmations = 0
    for run in count():
        least = int(best.makespans[BEST])
        is_confirmed = stop_early and confirmations >= _CONFIRMATIONS
        if least == bound or request.budget.left <= 0 or is_confirmed:
            break
        is_fresh = run % 2 == 1
        start = greedy if is_fresh else best
        found = search.annealed(start.best, run, search.first_temperature(least, is_fresh))
        if found.makespans[BEST] < least:
            best = found
            confirmations = 0
        elif is_fresh and found.makespans[BEST] == least:
            confirmations += 1
    return search.schedule_of(best.best)


class _SequenceSearch:
    """The steps of the search, with the instance in the form that the kernels read."""

    def __init__(self, instance: Instance, bound: int, request: Request) -> None:
        self._instance = instance
        self._conflicts = conflicts_of(instance)
        self._times = np.column_stack([instance.p1, instance.p2]).ravel()  # by operation
        self._size = int(np.count_nonzero(self._times))  # of every sequence
        self._hot = _HOT * self._times.mean()
        self._bound = bound
        self._request = request
        self._budget = request.budget
        self._rng_state = rng_state_from(random_source(request.seed))

    def greedy_sequence(self) -> OperationSequence:
        order = johnson_order(self._instance.p1, self._instance.p2)
        return self._sequence_of(construct(self._conflicts, self._times, order))

    def first_temperature(self, least_makespan: int, is_fresh: bool) -> float:
        """Where little time is lost against the bound, heat costs more than there is to gain.

        So the temperature is limited by that loss too, scaled down by the root of the sequence's length.
        """
        loss = (least_makespan - self._bound) / self._size**0.5
        if is_fresh:
            return min(self._hot, _FRESH_HEAT_PER_LOSS * loss)
        return _POLISH_SHARE * min(self._hot, _POLISH_HEAT_PER_LOSS * loss)

    def annealed(self, operations: Ints, run: int, hottest: float) -> OperationSequence:
        """Do the run of this number, on a copy of the operations."""
        sequence = self._sequence_of(operations)
        effort = int(_FIRST_EFFORT_PER_OPERATION * self._size * _GROWTH ** min(run, _MOST_GROWTH_STEPS))
        for stage in self._budget.cooling(effort, max(_LEAST_STAGES, effort // _EFFORT_PER_STAGE)):
            temperature = hottest * _COOLED**stage.progress
            anneal(
                self._conflicts, self._times, sequence, self._rng_state, stage.steps, temperature, self._bound
            )
            self._budget.spend(stage.steps / _EFFORT_PER_WORK)
            self.report(sequence)
            if sequence.makespans[BEST] == self._bound or stage.progress == 1:
                break
        return sequence

    def report(self, sequence: OperationSequence) -> None:
        """No copy is needed: `best` changes only for a lower makespan, and that is reported in its turn."""
        self._request.improved(lambda: self.schedule_of(sequence.best), int(sequence.makespans[BEST]))

    def schedule_of(self, operations: Ints) -> Schedule:
        """The start times of a sequence."""
        after = self._sequence_of(operations).states[1:]  # by position
        # The runner ends at the makespan so far. An operation that fits beside it ends sooner by the lead.
        ends = np.cumsum(after[:, GAIN]) - np.where(after[:, RUNNER] == operations, 0, after[:, LEAD])
        starts = np.zeros(len(self._times), np.int64)
        starts[operations] = ends - self._times[operations]
        start1, start2 = starts.reshape(-1, 2).T
        # An operation of length zero starts at 0 on M1, and on M2 as soon as its job has left M1.
        return Schedule(start1, np.where(self._instance.p2 > 0, start2, start1 + self._instance.p1))

    def _sequence_of(self, operations: Ints) -> OperationSequence:
        sequence = OperationSequence(
            operations=operations.copy(),
            position=np.full(len(self._times), -1),
            states=np.zeros((self._size + 1, 3), np.int64),
            best=operations.copy(),
            makespans=np.zeros(2, np.int64),
            scratch=np.empty_like(operations),
        )
        refresh(self._conflicts, self._times, sequence, 0, self._size)
        sequence.makespans[:] = sequence.states[:, GAIN].sum()
        return sequence
