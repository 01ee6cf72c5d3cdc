"""Johnson's rule (1954), which is optimal when no jobs conflict. O(n log n) time."""

import numpy as np

from flowshop.bounds.johnson import johnson_makespan, johnson_order
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request


def solve(instance: Instance, request: Request) -> Answer:
    """Both machines take the jobs in Johnson's order, each as early as it can."""
    order = johnson_order(instance.p1, instance.p2)
    p1, p2 = instance.p1[order], instance.p2[order]
    end1 = np.cumsum(p1)
    work2_before = np.cumsum(p2) - p2
    # Before a job, M2 has idled just enough that neither it nor an earlier job starts before it leaves M1.
    idle2_before = np.maximum.accumulate(end1 - work2_before)
    start1 = np.empty(instance.n, np.int64)
    start2 = np.empty(instance.n, np.int64)
    start1[order] = end1 - p1
    start2[order] = work2_before + idle2_before
    return Answer(Schedule(start1, start2), johnson_makespan(p1, p2))
