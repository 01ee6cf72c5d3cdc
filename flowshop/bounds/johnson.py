"""Johnson's bound: the optimum if no jobs conflicted."""

import numpy as np

from flowshop._util.arrays import MAX_TIME, Ints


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


def johnson_order(p1: Ints, p2: Ints) -> Ints:
    """The jobs that are no longer on M1 by rising p1, and then the others by falling p2."""
    return np.argsort(np.where(p1 <= p2, p1, 4 * MAX_TIME - p2), kind="stable")
