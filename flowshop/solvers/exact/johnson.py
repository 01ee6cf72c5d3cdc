"""Johnson's rule (1954), which is optimal when no jobs conflict. O(n log n) time."""

import numpy as np

from flowshop._util.arrays import MAX_TIME, Ints
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Answer, Request


def johnson_order(p1: Ints, p2: Ints) -> Ints:
    """The jobs that are no longer on M1 by rising p1, and then the others by falling p2."""
    return np.argsort(np.where(p1 <= p2, p1, 4 * MAX_TIME - p2), kind="stable")


def johnson_makespan(p1: Ints, p2: Ints) -> int:
    """The optimum without conflicts, which needs only the sorted times and not the order of the jobs."""
    early = p1 <= p2
    first1, first2, last1, last2 = (
        p1.compress(early),
        p2.compress(early),
        p1.compress(~early),
        p2.compress(~early),
    )
    # M2's idle time comes from the early jobs and, with time reversed, M1's from the late ones.
    return max(_lead(first1, first2) + int(p2.sum()), _lead(last2, last1) + int(p1.sum()))


def _lead(short: Ints, long: Ints) -> int:
    """How long the second machine idles for jobs that go by rising `short`."""
    # Among equal times, only the first job can cause idling.
    if len(short) and short.max() <= 4 * len(short):
        gains = np.bincount(short, weights=long - short).astype(np.int64)
        times = np.flatnonzero(np.bincount(short))
        gains = gains[times]
    else:
        order = np.argsort(short)
        times, gains = short[order], (long - short)[order]
    return int((times - (np.cumsum(gains) - gains)).max(initial=0))


def solve(instance: Instance, request: Request) -> Answer:
    order = johnson_order(instance.p1, instance.p2)
    p1, p2 = instance.p1[order], instance.p2[order]
    end1, before2 = np.cumsum(p1), np.cumsum(p2) - p2
    starts = np.empty((2, instance.n), np.int64)
    starts[:, order] = end1 - p1, before2 + np.maximum.accumulate(end1 - before2)
    return Answer(Schedule(*starts), johnson_makespan(p1, p2))
