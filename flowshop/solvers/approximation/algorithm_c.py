"""Algorithm C: merge each clique into one job, and order the two by Johnson's rule (Theorem 3.1)."""

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints, Mask
from flowshop.bounds.johnson import johnson_order
from flowshop.bounds.two_cliques import bound_of_cliques, clique_totals
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.recognition import first_clique
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request


def solve(instance: Instance, request: Request) -> Answer:
    first = first_clique(instance)
    on1, on2 = clique_totals(instance.p1, instance.p2, first)[0]
    early, late = johnson_order(on1, on2)
    begin1, begin2 = np.zeros(2, np.int64), np.zeros(2, np.int64)
    begin1[late] = begin2[early] = on1[early]
    begin2[late] = on1[early] + max(on1[late], on2[early])
    schedule = Schedule(_in_a_row(instance.p1, first, begin1), _in_a_row(instance.p2, first, begin2))
    return Answer(schedule, bound_of_cliques(instance, first))


@kernel
def _in_a_row(times: Ints, first: Mask, free: Ints) -> Ints:
    """Each clique's operations without a gap, from the time in `free`."""
    starts = np.empty(len(times), np.int64)
    for job in range(len(times)):
        clique = 1 - int(first[job])
        starts[job] = free[clique]
        free[clique] += times[job]
    return starts
