"""Johnson's rule (1954), which is optimal when no jobs conflict. O(n log n) time."""

import numpy as np

from flowshop.bounds.johnson import johnson_makespan, johnson_order
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request


def solve(instance: Instance, request: Request) -> Answer:
    order = johnson_order(instance.p1, instance.p2)
    p1, p2 = instance.p1[order], instance.p2[order]
    end1, before2 = np.cumsum(p1), np.cumsum(p2) - p2
    starts = np.empty((2, instance.n), np.int64)
    starts[:, order] = end1 - p1, before2 + np.maximum.accumulate(end1 - before2)
    return Answer(Schedule(*starts), johnson_makespan(p1, p2))
