"""Compiled steps of the search for any graph and any times.

A *sequence* lists the operations of positive length in the order in which they start. Operation 2j + m is
job j's on machine m. Each starts as early as it can without starting before the one ahead of it. All that
matters of the past is then the *runner*, the operation that ends last, and its *lead*: for how long
something else could still run beside it. Every feasible schedule is matched or beaten by its sequence.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._jit.rng import RngState, below, tolerance
from flowshop._util.arrays import Ints
from flowshop.model.conflict_lookup import AGREEMENT_LISTS, Conflicts, agree

_RUNNER, _LEAD, _GAIN = range(3)
_LOOK_AHEAD = 256  # candidates for each choice of the construction
_REACH = 2048  # positions that a move may span


class Sequence(NamedTuple):
    operations: Ints
    position: Ints  # by operation; -1 for one of length zero
    after: Ints  # row i + 1: runner, lead and the makespan's gain after position i. Row 0 is the start.
    best: Ints  # the operations of the best sequence so far
    makespans: Ints  # now, and of `best`
    scratch: Ints


@inline
def _advance(
    conflicts: Conflicts, times: Ints, runner: int, lead: int, operation: int
) -> tuple[int, int, int]:
    time = times[operation]
    if lead == 0 or (runner ^ operation) & 1 == 0 or not agree(conflicts, runner >> 1, operation >> 1):
        return operation, time, time
    if time < lead:
        return runner, lead - time, 0
    return operation, time - lead, time - lead


@kernel
def construct(conflicts: Conflicts, times: Ints, order: Ints) -> Ints:
    """Greedily keep both machines busy. M1 prefers jobs early in `order`, and M2 the longest waiting."""
    queues, ends = np.empty((2, len(order)), np.int64), np.zeros((2, 2), np.int64)  # by machine: head, tail
    place = np.full(len(times), -1)  # of each waiting operation, in its queue
    for job in order:
        _enqueue(queues, ends, place, times, 2 * job + int(times[2 * job] == 0))
    operations, runner, lead = np.empty(np.count_nonzero(times), np.int64), 0, 0
    for i in range(len(operations)):
        operation = _partner(conflicts, queues, ends, place, runner) if lead else -1
        if operation < 0:
            machine = int(ends[0, 0] == ends[0, 1])
            operation = queues[machine, ends[machine, 0]]
        machine, head = operation & 1, ends[operation & 1, 0]
        queues[machine, place[operation]] = queues[machine, head]
        place[queues[machine, head]] = place[operation]
        place[operation], ends[machine, 0], operations[i] = -1, head + 1, operation
        if machine == 0:
            _enqueue(queues, ends, place, times, operation + 1)
        runner, lead, _ = _advance(conflicts, times, runner, lead, operation)
    return operations


@inline
def _enqueue(queues: Ints, ends: Ints, place: Ints, times: Ints, operation: int) -> None:
    if times[operation]:
        place[operation] = ends[operation & 1, 1]
        queues[operation & 1, place[operation]] = operation
        ends[operation & 1, 1] += 1


@lean
def _partner(conflicts: Conflicts, queues: Ints, ends: Ints, place: Ints, runner: int) -> int:
    machine, job = 1 - (runner & 1), runner >> 1
    if conflicts.form == AGREEMENT_LISTS:
        for arc in range(conflicts.lists.offsets[job], conflicts.lists.offsets[job + 1]):
            if place[2 * conflicts.lists.heads[arc] + machine] >= 0:
                return 2 * conflicts.lists.heads[arc] + machine
        return -1
    for at in range(ends[machine, 0], min(ends[machine, 1], ends[machine, 0] + _LOOK_AHEAD)):
        if agree(conflicts, job, queues[machine, at] >> 1):
            return queues[machine, at]
    return -1


@lean
def refresh(conflicts: Conflicts, times: Ints, sequence: Sequence, first: int, changed_until: int) -> None:
    """Recompute positions and states from `first`, until they are what they were."""
    after = sequence.after
    for i in range(first, len(sequence.operations)):
        sequence.position[sequence.operations[i]] = i
        runner, lead, gain = _advance(
            conflicts, times, after[i, _RUNNER], after[i, _LEAD], sequence.operations[i]
        )
        same = after[i + 1, _RUNNER] == runner and after[i + 1, _LEAD] == lead
        after[i + 1, _RUNNER], after[i + 1, _LEAD], after[i + 1, _GAIN] = runner, lead, gain
        if same and i >= changed_until:
            return


@lean
def anneal(
    conflicts: Conflicts,
    times: Ints,
    sequence: Sequence,
    rng_state: RngState,
    effort: int,
    temperature: float,
    bound: int,
) -> None:
    """Exchange two blocks, one of which may be empty, until `effort` operations were looked at."""
    operations, after, makespans, size = (
        sequence.operations,
        sequence.after,
        sequence.makespans,
        len(sequence.operations),
    )
    while effort > 0 and makespans[0] > bound:
        effort -= 4
        a, b, c, d = _propose(conflicts, sequence, rng_state)
        if a < 0 or d > size or b > c or not _keeps_precedence(sequence, a, b, c, d):
            continue
        # The new order is [0, a) [c, d) [b, c) [a, b) [d, size). Within each stretch, the old states
        # hold again from the first place where the new state equals the old.
        allowed, change, runner, lead = (
            tolerance(rng_state, temperature),
            0,
            after[a, _RUNNER],
            after[a, _LEAD],
        )
        for first, stop in ((c, d), (b, c), (a, b), (d, size)):
            for i in range(first, stop):
                if runner == after[i, _RUNNER] and lead == after[i, _LEAD]:
                    runner, lead = after[stop, _RUNNER], after[stop, _LEAD]
                    break
                runner, lead, gain = _advance(conflicts, times, runner, lead, operations[i])
                change += gain - after[i + 1, _GAIN]
                effort -= 1
        if change <= allowed:
            if change > 0:
                _keep_if_best(sequence)
            placed = 0
            for first, stop in ((c, d), (b, c), (a, b)):
                for i in range(first, stop):
                    sequence.scratch[placed] = operations[i]
                    placed += 1
            for i in range(placed):
                operations[a + i] = sequence.scratch[i]
            refresh(conflicts, times, sequence, a, d)
            makespans[0] += change
            effort -= placed
    _keep_if_best(sequence)


@inline
def _keep_if_best(sequence: Sequence) -> None:
    if sequence.makespans[0] < sequence.makespans[1]:
        sequence.makespans[1] = sequence.makespans[0]
        for i in range(len(sequence.operations)):
            sequence.best[i] = sequence.operations[i]


@inline
def _propose(conflicts: Conflicts, sequence: Sequence, rng_state: RngState) -> tuple[int, int, int, int]:
    """Mostly such that the first block to move lands beside an operation that it may overlap."""
    operations, size = sequence.operations, len(sequence.operations)
    source, target = below(rng_state, size), 0
    reach, moved = min(size, _REACH) if below(rng_state, 4) else 4, operations[source]
    low, high = max(0, source - reach), min(size, source + reach)
    for _ in range(1 + below(rng_state, 12)):
        target = low + below(rng_state, high - low)
        if (operations[target] ^ moved) & 1 and agree(conflicts, operations[target] >> 1, moved >> 1):
            break
    length = 1 + below(rng_state, 1 << below(rng_state, 5) * below(rng_state, 2))
    displaced = below(rng_state, 2) * (1 + below(rng_state, 1 << below(rng_state, 4) * below(rng_state, 2)))
    if below(rng_state, 2):
        target += 1
    else:
        source, target = source + 1 - length, target - displaced
    if source < target:
        return source, source + length, target, target + displaced
    return target, target + displaced, source, source + length


@inline
def _keeps_precedence(sequence: Sequence, a: int, b: int, c: int, d: int) -> bool:
    operations, position = sequence.operations, sequence.position
    for i in range(a, b):
        if operations[i] & 1 == 0 and b <= position[operations[i] + 1] < d:
            return False
    for i in range(c, d):  # noqa: SIM110
        if operations[i] & 1 == 1 and a <= position[operations[i] - 1] < c:
            return False
    return True
