"""The permutation schedule of a given job order."""

from collections.abc import Iterable

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints, integers
from flowshop.model.conflict_lookup import CONFLICT_LISTS, Conflicts, agree, conflicts_of
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule, require_each_once


def schedule_in_order(instance: Instance, order: Iterable[int]) -> Schedule:
    """Run the jobs in this order on both machines, each as soon as the jobs before it allow.

    >>> instance = Instance.from_conflicts([(0, 1)], n=3)
    >>> schedule_in_order(instance, [0, 2, 1]).start1.tolist()
    [0, 2, 1]
    """
    jobs = integers(order, "the order")
    require_each_once(jobs, instance.n, "the order")
    return Schedule(*_place(conflicts_of(instance), instance.p1, instance.p2, jobs))


@kernel
def _place(conflicts: Conflicts, p1: Ints, p2: Ints, order: Ints) -> tuple[Ints, Ints]:
    # A second operation starts after all earlier first ones, so only first operations wait for rivals.
    n = len(order)
    start1, start2, on_m2 = np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64)
    end2, colour_end2 = np.zeros(n, np.int64), np.zeros(2 * n, np.int64)
    free1 = free2 = queued = 0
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
        start2[job] = max(free1, free2) if p2[job] else free1
        if p2[job]:
            free2 = end2[job] = colour_end2[conflicts.colour[job]] = start2[job] + p2[job]
            on_m2[queued] = job
            queued += 1
    return start1, start2
