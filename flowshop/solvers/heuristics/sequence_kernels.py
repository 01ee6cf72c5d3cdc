"""Compiled steps of the search for any graph and any times: a greedy construction, and simulated annealing.

A *sequence* lists the operations of positive length in the order in which they start, with each job's first
before its second. Each starts as early as it can without starting before the one ahead of it. Every feasible
schedule is matched or beaten by its sequence.

All that matters of the past is then a *state* of two numbers. The *runner* is the operation that ends last.
Its *lead* is for how long something else could still run beside it. An operation's *gain* is what it adds to
the makespan.

Operation 2j + m is job j's on machine m, where M1 is 0 and M2 is 1. `times` holds the lengths by operation.
Costs count a call of `agree` as O(1).
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._jit.rng import RngState, below, tolerance
from flowshop._util.arrays import Ints
from flowshop.model.conflict_lookup import AGREEMENT_LISTS, Conflicts, agree

_M1, _M2 = range(2)
_NONE = -1
RUNNER, LEAD, GAIN = range(3)  # the columns of `OperationSequence.states`
CURRENT, BEST = range(2)  # the entries of `OperationSequence.makespans`
_HEAD, _TAIL = range(2)  # the columns of `_ReadyQueues.ends`

# The exact values here are judgements. Changing one changes the schedule of a seed and a work limit.
_LOOK_AHEAD = 256  # candidates for each choice of the construction, which would else take quadratic time
_PROPOSAL_EFFORT = 4  # what drawing a move counts as, in operations looked at, even if it is not feasible

# The positions from a move's source to its target. A far target offers more partners, but making the move
# rewrites all that lies between.
_FAR_REACH = 2048
_NEAR_REACH = 4
_NEAR_ONE_IN = 4  # of the moves
_MOST_TARGET_DRAWS = 12  # more draws find a partner more often, and fewer leave more moves that just reorder

# A long block keeps the overlaps inside it, and a short one changes less at a time. See `_random_length`.
_MOVED_SCALES = 5  # up to 16 operations
_DISPLACED_SCALES = 4  # up to 8


class OperationSequence(NamedTuple):
    """A sequence with its states, and the best sequence that it has been."""

    operations: Ints  # by position
    position: Ints  # by operation; -1 for one of length zero
    states: Ints  # row i: the state before position i, and the gain of position i - 1. Row 0 is all zero.
    best: Ints  # the operations of the best sequence so far
    makespans: Ints  # of `operations` and of `best`
    scratch: Ints  # room for the operations that a move rewrites


class _ReadyQueues(NamedTuple):
    """The operations that may come next in the construction. Each enters once, so a queue never wraps."""

    slots: Ints  # by machine: its queue, in the slots [head, tail)
    ends: Ints  # by machine: head and tail
    slot_of: Ints  # by operation; -1 for one that is in no queue


class _Exchange(NamedTuple):
    """A move: the blocks of positions [a, b) and [c, d) change places. Either may be empty."""

    a: int
    b: int
    c: int
    d: int


@inline
def _job(operation: int) -> int:
    return operation >> 1


@inline
def _machine(operation: int) -> int:
    return operation & 1


@inline
def _advance(
    conflicts: Conflicts, times: Ints, runner: int, lead: int, operation: int
) -> tuple[int, int, int]:
    """The runner, the lead and the gain after one more operation."""
    time = times[operation]
    on_one_machine = _machine(runner) == _machine(operation)
    if lead == 0 or on_one_machine or not agree(conflicts, _job(runner), _job(operation)):
        return operation, time, time  # it waits for the runner's end
    if time < lead:
        return runner, lead - time, 0  # it fits beside the runner
    return operation, time - lead, time - lead  # it starts beside the runner, and takes over


# The construction


@kernel
def construct(conflicts: Conflicts, times: Ints, order: Ints) -> Ints:
    """The operations of a sequence that greedily keeps both machines busy. This is list scheduling.

    The next operation is one that can run beside the runner, or else the head of M1's queue, or else that
    of M2's. M1's queue begins with the jobs in `order`. Each job that is not finished has its next operation
    in a queue, so one is always there to take. Each choice costs one `_partner`.
    """
    ready = _ReadyQueues(
        np.empty((2, len(order)), np.int64), np.zeros((2, 2), np.int64), np.full(len(times), _NONE)
    )
    for job in order:
        first_machine = _M1 if times[2 * job + _M1] > 0 else _M2
        _enqueue(ready, times, 2 * job + first_machine)
    operations = np.empty(np.count_nonzero(times), np.int64)
    runner = 0  # any number will do while the lead is 0
    lead = 0
    for i in range(len(operations)):
        operation = _partner(conflicts, ready, runner) if lead > 0 else _NONE
        if operation == _NONE:
            machine = _M1 if ready.ends[_M1, _HEAD] < ready.ends[_M1, _TAIL] else _M2
            operation = ready.slots[machine, ready.ends[machine, _HEAD]]
        _dequeue(ready, operation)
        operations[i] = operation
        if _machine(operation) == _M1:
            _enqueue(ready, times, operation + 1)
        runner, lead, _ = _advance(conflicts, times, runner, lead, operation)
    return operations


@inline
def _enqueue(ready: _ReadyQueues, times: Ints, operation: int) -> None:
    """Add an operation at its queue's tail, unless its length is zero."""
    if times[operation] > 0:
        machine = _machine(operation)
        tail = ready.ends[machine, _TAIL]
        ready.slots[machine, tail] = operation
        ready.slot_of[operation] = tail
        ready.ends[machine, _TAIL] = tail + 1


@inline
def _dequeue(ready: _ReadyQueues, operation: int) -> None:
    """Remove an operation from anywhere in its queue in O(1) time: the one at the head takes its slot."""
    machine = _machine(operation)
    at_head = ready.slots[machine, ready.ends[machine, _HEAD]]
    slot = ready.slot_of[operation]
    ready.slots[machine, slot] = at_head
    ready.slot_of[at_head] = slot
    ready.slot_of[operation] = _NONE  # last, since it may itself be at the head
    ready.ends[machine, _HEAD] += 1


@lean
def _partner(conflicts: Conflicts, ready: _ReadyQueues, runner: int) -> int:
    """A ready operation that can run beside the runner, or -1 if none is found.

    It costs a pass over the job's list of agreements if there are lists, and else over at most
    `_LOOK_AHEAD` operations from the head of the other machine's queue.
    """
    machine = 1 - _machine(runner)
    job = _job(runner)
    if conflicts.form == AGREEMENT_LISTS:
        for arc in range(conflicts.lists.offsets[job], conflicts.lists.offsets[job + 1]):
            operation = 2 * conflicts.lists.heads[arc] + machine
            if ready.slot_of[operation] != _NONE:
                return operation
        return _NONE
    head = ready.ends[machine, _HEAD]
    for slot in range(head, min(ready.ends[machine, _TAIL], head + _LOOK_AHEAD)):
        operation = ready.slots[machine, slot]
        if agree(conflicts, job, _job(operation)):
            return operation
    return _NONE


# The annealing


@lean
def refresh(
    conflicts: Conflicts, times: Ints, sequence: OperationSequence, first: int, changed_until: int
) -> None:
    """Bring `position` and `states` up to date after the positions [first, changed_until) have changed.

    Beyond those, the operations are as they were. So once a state there is as it was, all later ones are
    too, and the pass ends. It takes O(1) time for each position that it reaches.
    """
    states = sequence.states
    for i in range(first, len(sequence.operations)):
        operation = sequence.operations[i]
        sequence.position[operation] = i
        runner, lead, gain = _advance(conflicts, times, states[i, RUNNER], states[i, LEAD], operation)
        is_as_it_was = states[i + 1, RUNNER] == runner and states[i + 1, LEAD] == lead
        states[i + 1, RUNNER] = runner
        states[i + 1, LEAD] = lead
        states[i + 1, GAIN] = gain
        if is_as_it_was and i >= changed_until:
            return


@lean
def anneal(
    conflicts: Conflicts,
    times: Ints,
    sequence: OperationSequence,
    rng_state: RngState,
    effort: int,
    temperature: float,
    bound: int,
) -> None:
    """Try random exchanges at one temperature, until `effort` is spent or the makespan meets `bound`.

    Effort counts the operations that are looked at or rewritten. A move is priced first, and made only if it
    passes Metropolis' rule. Between moves, `position`, `states` and the current makespan match `operations`.
    Saving the best sequence takes O(n) time, so that waits until a move uphill would lose it, or the end.
    """
    size = len(sequence.operations)
    while effort > 0 and sequence.makespans[CURRENT] > bound:
        effort -= _PROPOSAL_EFFORT
        move = _propose(conflicts, sequence, rng_state)
        if move.a < 0 or move.d > size or move.b > move.c or not _keeps_precedence(sequence, move):
            continue
        allowed = tolerance(rng_state, temperature)
        change, looked_at = _price(conflicts, times, sequence, move)
        effort -= looked_at
        if change <= allowed:
            if change > 0:
                _keep_if_best(sequence)
            _exchange_blocks(sequence, move)
            refresh(conflicts, times, sequence, move.a, move.d)
            sequence.makespans[CURRENT] += change
            effort -= move.d - move.a
    _keep_if_best(sequence)


@inline
def _propose(conflicts: Conflicts, sequence: OperationSequence, rng_state: RngState) -> _Exchange:
    """Draw a move that puts the operation at a random position, the source, beside the one at a target.

    The source takes a block along, and half of the time a block beside the target goes the other way. The
    blocks may overlap or pass an end of the sequence, and the caller then drops the move.
    """
    source = below(rng_state, len(sequence.operations))
    target = _random_target(conflicts, sequence.operations, source, rng_state)
    moved = _random_length(_MOVED_SCALES, rng_state)
    displaces = below(rng_state, 2)
    displaced = _random_length(_DISPLACED_SCALES, rng_state)
    if not displaces:
        displaced = 0
    if below(rng_state, 2):  # the source begins its block, which lands right after the target
        moved_start = source
        displaced_start = target + 1
    else:  # the source ends its block, which lands right before the target
        moved_start = source + 1 - moved
        displaced_start = target - displaced
    if moved_start < displaced_start:
        return _Exchange(moved_start, moved_start + moved, displaced_start, displaced_start + displaced)
    return _Exchange(displaced_start, displaced_start + displaced, moved_start, moved_start + moved)


@inline
def _random_target(conflicts: Conflicts, operations: Ints, source: int, rng_state: RngState) -> int:
    """The first of a few positions near `source` whose operation may overlap that one, or else the last."""
    size = len(operations)
    reach = min(size, _FAR_REACH) if below(rng_state, _NEAR_ONE_IN) else _NEAR_REACH
    low = max(0, source - reach)
    high = min(size, source + reach)
    moved = operations[source]
    target = 0
    for _ in range(1 + below(rng_state, _MOST_TARGET_DRAWS)):
        target = low + below(rng_state, high - low)
        there = operations[target]
        if _machine(there) != _machine(moved) and agree(conflicts, _job(there), _job(moved)):
            break
    return target


@inline
def _random_length(scales: int, rng_state: RngState) -> int:
    """A block's length. Half of the time it is 1, and else uniform up to 2^k, for a random k < `scales`."""
    exponent = below(rng_state, scales)
    may_be_long = below(rng_state, 2)
    longest = 1 << exponent if may_be_long else 1
    return 1 + below(rng_state, longest)


@inline
def _keeps_precedence(sequence: OperationSequence, move: _Exchange) -> bool:
    """Whether each job's first operation stays before its second.

    The left block passes [b, d), and the right block passes [a, c). No other two operations change their
    order. An operation of length zero has position -1, and so lies in neither range.
    """
    operations = sequence.operations
    position = sequence.position
    for i in range(move.a, move.b):
        if _machine(operations[i]) == _M1 and move.b <= position[operations[i] + 1] < move.d:
            return False
    for i in range(move.c, move.d):
        if _machine(operations[i]) == _M2 and move.a <= position[operations[i] - 1] < move.c:
            return False
    return True


@inline
def _price(
    conflicts: Conflicts, times: Ints, sequence: OperationSequence, move: _Exchange
) -> tuple[int, int]:
    """The change in makespan that a move would make, and the number of operations looked at to find it.

    After [0, a), the new order is four stretches of the old one. Once the new state equals the old state at
    the same operation, the rest of that stretch has its old gains, and so is skipped.
    """
    a, b, c, d = move
    operations = sequence.operations
    states = sequence.states
    runner, lead = states[a, RUNNER], states[a, LEAD]
    change = 0
    looked_at = 0
    for first, stop in ((c, d), (b, c), (a, b), (d, len(operations))):
        for i in range(first, stop):
            if runner == states[i, RUNNER] and lead == states[i, LEAD]:
                runner, lead = states[stop, RUNNER], states[stop, LEAD]
                break
            runner, lead, gain = _advance(conflicts, times, runner, lead, operations[i])
            change += gain - states[i + 1, GAIN]
            looked_at += 1
    return change, looked_at


@inline
def _exchange_blocks(sequence: OperationSequence, move: _Exchange) -> None:
    """Rewrite the operations at [a, d). `refresh` must follow."""
    a, b, c, d = move
    placed = 0
    for first, stop in ((c, d), (b, c), (a, b)):
        for i in range(first, stop):
            sequence.scratch[placed] = sequence.operations[i]
            placed += 1
    for i in range(placed):
        sequence.operations[a + i] = sequence.scratch[i]


@inline
def _keep_if_best(sequence: OperationSequence) -> None:
    if sequence.makespans[CURRENT] < sequence.makespans[BEST]:
        sequence.makespans[BEST] = sequence.makespans[CURRENT]
        for i in range(len(sequence.operations)):
            sequence.best[i] = sequence.operations[i]
