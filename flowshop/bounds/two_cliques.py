"""The bound for two cliques."""

from itertools import product

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import MAX_TIME, Ints, Mask
from flowshop.model.instance import Instance


def two_clique_bound(instance: Instance, first: Mask) -> int:
    """The paper's (6), raised by the first and the last operation, which run alone."""
    totals, shortest = clique_totals(instance.p1, instance.p2, first)
    # With a time of zero, a second operation may begin the schedule, or a first one end it.
    shortest *= shortest.min(axis=1, keepdims=True) > 0
    bounds = []
    for opener, closer in product(range(2), repeat=2):
        # Beside clique c on M1, only the other clique's operations on M2 can run.
        on1, beside = totals[0].copy(), totals[1, ::-1].copy()
        beside[opener] += shortest[0, opener]
        on1[1 - closer] += shortest[1, closer]
        bounds.append(int(np.maximum(on1, beside).sum()))
    return min(bounds) if instance.n else 0


@kernel
def clique_totals(p1: Ints, p2: Ints, first: Mask) -> tuple[Ints, Ints]:
    """The total and the least time, by machine and then by clique."""
    totals, shortest = np.zeros((2, 2), np.int64), np.full((2, 2), MAX_TIME)
    for job in range(len(first)):
        clique = 1 - int(first[job])
        for machine, time in enumerate((p1[job], p2[job])):
            totals[machine, clique] += time
            shortest[machine, clique] = min(shortest[machine, clique], time)
    return totals, shortest
