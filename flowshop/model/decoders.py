"""From an order of the jobs, or a sequence of their operations, to its schedule, by list scheduling."""

from collections.abc import Iterable

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints, integers
from flowshop.errors import InputError
from flowshop.model.conflict_lookup import CONFLICT_LISTS, Conflicts, agree, conflicts_of
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule, require_each_once


def schedule_in_order(instance: Instance, order: Iterable[int]) -> Schedule:
    """Run the jobs in one order on both machines, each as soon as the jobs before it allow.

    The schedule is always feasible. Of two jobs in conflict, the earlier leaves M2 before the later starts.
    It cannot reach every optimum: on some instances, a job has to overtake another between the machines.
    `schedule_operations` can.

    Parameters
    ----------
    instance : Instance
        The jobs and their conflicts.
    order : iterable of int
        Each job number once.

    Returns
    -------
    Schedule

    Raises
    ------
    InputError
        If the order misses or repeats a job.

    Examples
    --------
    >>> instance = Instance.from_conflicts([(0, 1)], n=3)
    >>> schedule_in_order(instance, [0, 2, 1]).start1.tolist()
    [0, 2, 1]
    """
    jobs = integers(order, "the order")
    require_each_once(jobs, instance.n, "the order")
    return Schedule(*place_jobs(conflicts_for_decoding(instance), instance.p1, instance.p2, jobs))


def schedule_operations(instance: Instance, sequence: Iterable[int]) -> Schedule:
    """Start the operations one after another, each as soon as those before it in the sequence allow.

    An operation waits for the earlier ones of its machine, of its job, and of the jobs in conflict with it.
    One of length zero blocks nothing, and waits only for its own job. The schedule is always feasible.

    Parameters
    ----------
    instance : Instance
        The jobs and their conflicts.
    sequence : iterable of int
        Each job number twice: first for its operation on M1, then for that on M2.

    Returns
    -------
    Schedule

    Raises
    ------
    InputError
        If a job is not there exactly twice.

    Notes
    -----
    Some sequence gives an optimal schedule. Take any feasible schedule, and list its operations by start,
    those of M1 first among equals. Whatever an operation waits for here is either its job's first operation,
    or one that started no later there and could not overlap it. In both cases, that had ended there by its
    start. So by induction along the sequence, no operation starts later here than it did there.

    The time is linear in the instance as it is stored, beside a binary search for each listed agreement.

    Examples
    --------
    Job 1 overtakes job 0:

    >>> schedule = schedule_operations(Instance.from_conflicts([], n=2), [0, 1, 1, 0])
    >>> schedule.start1.tolist(), schedule.start2.tolist()
    ([0, 1], [3, 2])
    """
    jobs = integers(sequence, "the sequence")
    _require_each_twice(jobs, instance.n)
    return Schedule(*place_operations(conflicts_for_decoding(instance), instance.p1, instance.p2, jobs))


def conflicts_for_decoding(instance: Instance) -> Conflicts:
    """The form in which the kernels below are quickest.

    With d listed conflicts to a job, reading its list takes d steps, and looking back for a conflict n / d.
    """
    few_listed = (2 * instance.listed_count) ** 2 <= instance.n**3
    return conflicts_of(instance, keep_conflict_lists=few_listed)


def _require_each_twice(jobs: Ints, n: int) -> None:
    if jobs.ndim != 1:
        cause = "lists stand in place of numbers"
    elif len(strange := jobs[(jobs < 0) | (jobs >= n)]):
        cause = f"{strange[0]} is none of them"
    else:
        counts = np.bincount(jobs, minlength=n)
        wrong = np.flatnonzero(counts != 2)
        if not len(wrong):
            return
        count = int(counts[wrong[0]])
        how_often = {0: "missing", 1: "there only once"}.get(count, f"there {count} times")
        cause = f"job {wrong[0]} is {how_often}"
    raise InputError(f"the sequence must hold each of the job numbers 0..{n - 1} exactly twice, but {cause}")


@kernel
def place_operations(conflicts: Conflicts, p1: Ints, p2: Ints, sequence: Ints) -> tuple[Ints, Ints]:
    """The starts on M1 and on M2. A job may be in the sequence twice at most, and what is absent starts at 0.

    Invariant: the operations placed so far are feasible, and on each machine those that take time end in the
    order of `queue`, the last at `free`. The next one starts after all of its own machine, so it has only to
    wait for the last one in conflict on the other. The first index of each table is the machine, from 0.

    An operation costs the length of its job's list of conflicts. In the other forms, it looks back along the
    other machine until it meets a conflict, so it costs a look-up for each of its agreements at most.
    """
    n = len(p1)
    start = np.zeros((2, n), np.int64)
    end = np.zeros((2, n), np.int64)  # by job; 0 if the operation is not placed or takes no time
    colour_end = np.zeros((2, 2 * n), np.int64)  # the latest of these in each colour
    queue = np.zeros((2, n), np.int64)  # its first `queued` entries are the jobs with an `end`
    queued = np.zeros(2, np.int64)
    free = np.zeros(2, np.int64)
    next_machine = np.zeros(n, np.int8)
    for job in sequence:
        machine = next_machine[job]
        other = 1 - machine
        next_machine[job] += 1
        length = p2[job] if machine else p1[job]
        time = end[0, job]
        if length:
            time = max(time, free[machine])
            if conflicts.form == CONFLICT_LISTS:
                time = max(time, colour_end[other, conflicts.colour[job]])
                for arc in range(conflicts.lists.offsets[job], conflicts.lists.offsets[job + 1]):
                    time = max(time, end[other, conflicts.lists.heads[arc]])
            else:
                at = queued[other] - 1
                while at >= 0 and end[other, queue[other, at]] > time:
                    if not agree(conflicts, job, queue[other, at]):
                        time = end[other, queue[other, at]]
                    at -= 1
            free[machine] = time + length
            end[machine, job] = time + length
            colour_end[machine, conflicts.colour[job]] = time + length
            queue[machine, queued[machine]] = job
            queued[machine] += 1
        start[machine, job] = time
    return start[0], start[1]


@kernel
def place_jobs(conflicts: Conflicts, p1: Ints, p2: Ints, order: Ints) -> tuple[Ints, Ints]:
    """The starts on M1 and on M2. A job may be in the order once at most, and one that is absent starts at 0.

    Invariant: the jobs placed so far form a feasible schedule, which leaves M1 at `free1` and M2 at `free2`.
    The next job's second operation starts after all their first ones, so only its first operation can meet
    a job in conflict. It waits for the last such job to leave M2. Operations of length zero block nothing.

    A job costs the length of its list of conflicts or, in the other forms, a look-up for each job that has
    yet to leave M2 when it starts, and one more.
    """
    n = len(p1)
    start1 = np.zeros(n, np.int64)
    start2 = np.zeros(n, np.int64)
    end2 = np.zeros(n, np.int64)  # by job, when it leaves M2; 0 if it is not placed or takes no time there
    colour_end2 = np.zeros(2 * n, np.int64)  # the latest of these in each colour
    on_m2 = np.zeros(n, np.int64)  # its first `queued` entries are the jobs with an `end2`, in that order
    queued = 0
    free1 = free2 = 0
    for job in order:
        if p1[job] and conflicts.form == CONFLICT_LISTS:
            free1 = max(free1, colour_end2[conflicts.colour[job]])
            for arc in range(conflicts.lists.offsets[job], conflicts.lists.offsets[job + 1]):
                free1 = max(free1, end2[conflicts.lists.heads[arc]])
        elif p1[job]:
            at = queued - 1
            while at >= 0 and end2[on_m2[at]] > free1:
                if not agree(conflicts, job, on_m2[at]):
                    free1 = end2[on_m2[at]]
                at -= 1
        start1[job] = free1
        free1 += p1[job]
        if p2[job]:
            start2[job] = max(free1, free2)
            free2 = start2[job] + p2[job]
            end2[job] = free2
            colour_end2[conflicts.colour[job]] = free2
            on_m2[queued] = job
            queued += 1
        else:
            start2[job] = free1
    return start1, start2
