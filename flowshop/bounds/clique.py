"""The clique bound."""

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints
from flowshop.graph.structures.bit_matrix import bit
from flowshop.model.conflict_lookup import AGREEMENT_BITS, AGREEMENT_LISTS, Conflicts, conflicts_of
from flowshop.model.instance import Instance


def clique_bound(instance: Instance) -> int:
    """The most work in a group, or in a set of pairwise conflicting jobs that a few greedy passes find."""
    work, conflicts = instance.p1 + instance.p2, conflicts_of(instance)
    agreements = instance.agreement_graph.degrees()
    best, rng = int(np.bincount(conflicts.colour, weights=work).max(initial=0)), np.random.default_rng(0)
    affordable = 500_000 // (instance.n + len(conflicts.lists.heads) + 1)
    for attempt in range(2 + min(affordable, instance.n, 100)):
        noise = rng.uniform(0.5, 1, instance.n) if attempt > 1 else 1
        merit = noise * work / (1 + agreements * (attempt % 2))
        best = max(best, _greedy_clique(conflicts, work, np.argsort(-merit, kind="stable")))
    return best


@kernel
def _greedy_clique(conflicts: Conflicts, work: Ints, order: Ints) -> int:
    n = len(order)
    barred = np.zeros((1, conflicts.rows.shape[1]), np.uint8)
    listed_with, of_colour = np.zeros(n, np.int32), np.zeros(2 * n, np.int32)  # counts of members
    members = total = 0
    for job in order:
        if conflicts.form == AGREEMENT_BITS:
            if bit(barred, 0, job):
                continue
            for byte in range(barred.shape[1]):
                barred[0, byte] |= conflicts.rows[job, byte]
        else:
            wanted = 0 if conflicts.form == AGREEMENT_LISTS else members - of_colour[conflicts.colour[job]]
            if listed_with[job] != wanted:
                continue
            for arc in range(conflicts.lists.offsets[job], conflicts.lists.offsets[job + 1]):
                listed_with[conflicts.lists.heads[arc]] += 1
            of_colour[conflicts.colour[job]] += 1
        members += 1
        total += work[job]
    return total
