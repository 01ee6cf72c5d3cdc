"""Lower bounds on the makespan. docs/algorithms.md says why each holds."""

from itertools import product

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import MAX_TIME, Ints, Mask
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.structures.bit_matrix import bit
from flowshop.model.classes import first_clique, objection
from flowshop.model.conflict_lookup import AGREEMENT_BITS, AGREEMENT_LISTS, Conflicts, conflicts_of
from flowshop.model.instance import Instance
from flowshop.solvers.exact.johnson import johnson_makespan
from flowshop.solvers.registry import Takes


def lower_bound(instance: Instance) -> int:
    """The best bound that needs no search. It depends on the instance alone."""
    if objection(instance, Takes.TWO_CLIQUES) is None:
        return max(
            two_clique_bound(instance, first_clique(instance)), johnson_makespan(instance.p1, instance.p2)
        )
    if instance.is_unit:
        return instance.n + int(TwoMatching(instance._agreement_graph).path_bounds()[1].sum())
    return max(johnson_makespan(instance.p1, instance.p2), _heavy_clique(instance))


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


def _heavy_clique(instance: Instance) -> int:
    """The most work in a group, or in a set of pairwise conflicting jobs that a few greedy passes find."""
    work, conflicts = instance.p1 + instance.p2, conflicts_of(instance)
    agreements = instance._agreement_graph.degrees(instance._everyone)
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
