"""Johnson's bound: the optimum if no jobs conflicted.

It holds because dropping the conflicts forbids no schedule. Without them, Johnson's rule is optimal:
first the *early* jobs, which have p1 <= p2, by rising p1, and then the *late* ones by falling p2.

S. M. Johnson, Optimal two- and three-stage production schedules with setup times included,
Naval Research Logistics Quarterly 1 (1954), 61-68.
"""

import numpy as np

from flowshop._util.arrays import MAX_TIME, Ints
from flowshop.model.instance import Instance

# Counting the jobs of each time replaces a sort, but needs a slot for every time up to the largest.
# Both give the same value, and the exact point at which to change over is a judgement.
_MOST_SLOTS_PER_JOB = 4
_LATE_KEY = 4 * MAX_TIME  # less any time, it is still above every time


def johnson_bound(instance: Instance) -> int:
    """The optimal makespan of the instance without its conflicts. O(n log n) time."""
    return johnson_makespan(instance.p1, instance.p2)


def johnson_order(p1: Ints, p2: Ints) -> Ints:
    """The job numbers in the order of Johnson's rule. Ties go by job number."""
    return np.argsort(np.where(p1 <= p2, p1, _LATE_KEY - p2), kind="stable")


def johnson_makespan(p1: Ints, p2: Ints) -> int:
    """The makespan of Johnson's order, found without putting the jobs in that order.

    The makespan of an order is the largest, over the jobs k, of the work on M1 up to and including k plus
    the work on M2 from k on. For an early k, that is all the work on M2 plus the time for which M2 idles
    before k. For a late k, the same holds with time reversed and the machines exchanged.
    """
    early = p1 <= p2
    late = ~early
    idle2 = _idle_time(p1.compress(early), p2.compress(early))
    idle1 = _idle_time(p2.compress(late), p1.compress(late))
    return max(idle2 + int(p2.sum()), idle1 + int(p1.sum()))


def _idle_time(short: Ints, long: Ints) -> int:
    """How long the second machine idles if jobs with these first and second times go by rising `short`.

    Each job gives the second machine a surplus of `long - short`, which is never negative. The machine
    idles by as much as a job's first time exceeds the surplus of all the jobs before it.
    """
    if len(short) and short.max() <= _MOST_SLOTS_PER_JOB * len(short):
        # Of jobs with equal first times, only the first can cause idling, so they count as one.
        times = np.flatnonzero(np.bincount(short))
        surplus = np.bincount(short, weights=long - short).astype(np.int64)[times]
    else:
        order = np.argsort(short)
        times = short[order]
        surplus = (long - short)[order]
    surplus_before = np.cumsum(surplus) - surplus
    return int((times - surplus_before).max(initial=0))
