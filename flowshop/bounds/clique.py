"""The clique bound: the work of jobs that all conflict with each other.

It holds because no two operations of such jobs overlap, not even the two of one job. A heaviest clique is
NP-hard to find, but every clique gives a bound. So this takes the heaviest of the instance's groups and of
the cliques that a few greedy passes build.
"""

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints
from flowshop.graph.structures.bit_matrix import bit
from flowshop.model.conflict_lookup import AGREEMENT_BITS, AGREEMENT_LISTS, Conflicts, conflicts_of
from flowshop.model.instance import Instance

# A pass takes the jobs by falling *merit*, which is by turns their work and their work for each agreement.
# More passes can only raise the bound, but each costs time. The exact values are judgements.
_PLAIN_PASSES = 2  # one for each kind of merit, without noise
_MOST_RANDOM_PASSES = 100
_RANDOM_PASS_BUDGET = 500_000  # jobs and listed arcs, over all the random passes
_LEAST_FACTOR = 0.5  # a random pass scales each merit by this to 1, so heavy jobs still tend to go first


def clique_bound(instance: Instance) -> int:
    """The most work in a group or in a greedy clique. Each pass costs a sort and a `_greedy_clique`."""
    work = instance.p1 + instance.p2
    conflicts = conflicts_of(instance)
    agreements = instance.agreement_graph.degrees()
    best = int(np.bincount(conflicts.colour, weights=work).max(initial=0))  # the heaviest group or job

    rng = np.random.default_rng(0)  # a fixed seed, so that the bound depends on the instance alone
    affordable = _RANDOM_PASS_BUDGET // (instance.n + len(conflicts.lists.heads) + 1)
    random_passes = min(affordable, instance.n, _MOST_RANDOM_PASSES)
    for attempt in range(_PLAIN_PASSES + random_passes):
        merit = work.astype(np.float64)
        if attempt >= _PLAIN_PASSES:
            merit *= rng.uniform(_LEAST_FACTOR, 1, instance.n)
        if attempt % 2:
            merit /= 1 + agreements  # a member shuts out every job that it agrees with
        best = max(best, _greedy_clique(conflicts, work, np.argsort(-merit, kind="stable")))
    return best


@kernel
def _greedy_clique(conflicts: Conflicts, work: Ints, order: Ints) -> int:
    """Take each job in `order` that conflicts with all the members so far, and return their work.

    The arrays below sum up the members, so that testing a job takes O(1). Taking one costs a pass over
    its row of bits or its list.
    """
    n = len(order)
    barred = np.zeros((1, conflicts.rows.shape[1]), np.uint8)  # bits: the jobs that agree with a member
    listed_with = np.zeros(n, np.int32)  # by job: the members in its list
    of_colour = np.zeros(2 * n, np.int32)  # by colour, which is below 2n: the members that have it
    members = 0
    total = 0
    for job in order:
        if conflicts.form == AGREEMENT_BITS:
            if bit(barred, 0, job):
                continue
            for byte in range(barred.shape[1]):
                barred[0, byte] |= conflicts.rows[job, byte]
        else:
            # A list of agreements must hold no member, and one of conflicts all those of other colours.
            wanted = 0 if conflicts.form == AGREEMENT_LISTS else members - of_colour[conflicts.colour[job]]
            if listed_with[job] != wanted:
                continue
            for arc in range(conflicts.lists.offsets[job], conflicts.lists.offsets[job + 1]):
                listed_with[conflicts.lists.heads[arc]] += 1
            of_colour[conflicts.colour[job]] += 1
        members += 1
        total += work[job]
    return total
