"""From an order of the jobs to its schedule, by list scheduling."""

from collections.abc import Iterable

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints, integers
from flowshop.model.conflict_lookup import CONFLICT_LISTS, Conflicts, agree, conflicts_of
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule, require_each_once


def schedule_in_order(instance: Instance, order: Iterable[int]) -> Schedule:
    """Run the jobs in one order on both machines, each as soon as the jobs before it allow.

    The schedule is always feasible. Of two jobs in conflict, the earlier leaves M2 before the later starts.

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
    return Schedule(*_place(conflicts_of(instance), instance.p1, instance.p2, jobs))


@kernel
def _place(conflicts: Conflicts, p1: Ints, p2: Ints, order: Ints) -> tuple[Ints, Ints]:
    """The starts on M1 and on M2.

    Invariant: the jobs placed so far form a feasible schedule, which leaves M1 at `free1` and M2 at `free2`.
    The next job's second operation starts after all their first ones, so only its first operation can meet
    a job in conflict. It waits for the last such job to leave M2. Operations of length zero block nothing.

    A job costs the length of its list of conflicts or, in the other forms, a look-up for each job that has
    yet to leave M2 when it starts, and one more.
    """
    n = len(order)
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
