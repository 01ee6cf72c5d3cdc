"""Algorithm C: merge each clique into one job, and order the two by Johnson's rule (Theorem 3.1).

The ratio is 3/2. The schedule has three phases: the leading clique on M1, then that clique on M2 beside the
trailing clique on M1, and then the trailing clique on M2.
"""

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
    """A schedule for two cliques, with the two-clique bound. Linear time."""
    first = first_clique(instance)  # `two_cliques()` would recognise the class a second time
    (on1, on2), _ = clique_totals(instance.p1, instance.p2, first)
    leading, trailing = johnson_order(on1, on2)
    second_phase = on1[leading]
    third_phase = second_phase + max(on1[trailing], on2[leading])

    # By clique: when it begins on each machine.
    begin1 = np.zeros(2, np.int64)
    begin2 = np.zeros(2, np.int64)
    begin1[trailing] = second_phase
    begin2[leading] = second_phase
    begin2[trailing] = third_phase
    schedule = Schedule(_in_a_row(instance.p1, first, begin1), _in_a_row(instance.p2, first, begin2))
    return Answer(schedule, bound_of_cliques(instance, first))


@kernel
def _in_a_row(times: Ints, first: Mask, free: Ints) -> Ints:
    """The starts on one machine, by job, if each clique's operations run without a gap. O(n) time.

    Clique 0 holds the jobs in `first`. `free[c]` is when clique c's next operation starts, so the caller
    gives the time at which the clique begins, and the array is overwritten.
    """
    starts = np.empty(len(times), np.int64)
    for job in range(len(times)):
        clique = 0 if first[job] else 1
        starts[job] = free[clique]
        free[clique] += times[job]
    return starts
