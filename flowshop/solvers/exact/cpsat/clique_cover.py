"""A greedy edge clique cover of the conflict graph: cliques such that each conflict lies in one of them.

A set of jobs is a Python integer here, with bit j for job j, so that an intersection is one operation.
"""

from collections.abc import Iterator

from flowshop.model.conflict_lookup import AGREEMENT_BITS, conflicts_of
from flowshop.model.instance import Instance

# The candidates that are compared for each place in a clique. More tend to give fewer cliques, but the time
# counts towards the solver's limit. The exact value is a judgement.
_MOST_COMPARED = 32


def clique_cover(instance: Instance) -> Iterator[list[int]]:
    """Maximal cliques that hold every conflict, one at a time, so that the caller can stop early.

    The instance must be small enough for `conflicts_of` to give a bit matrix.
    """
    rivals = _rivals(instance)
    uncovered = list(rivals)  # by job: the rivals with which it shares no clique yet
    for first in range(instance.n):
        # A clique's second job is one of `uncovered[first]`, so that set shrinks in each round.
        while uncovered[first]:
            clique = _grown_clique(first, rivals, uncovered)
            members = sum(1 << job for job in clique)
            for job in clique:
                uncovered[job] &= ~members
            yield clique


def _rivals(instance: Instance) -> list[int]:
    """By job: the set of the jobs that conflict with it."""
    conflicts = conflicts_of(instance)
    assert conflicts.form == AGREEMENT_BITS
    everyone = (1 << instance.n) - 1
    rivals = []
    for job, row in enumerate(conflicts.rows):
        agreeing = int.from_bytes(row.tobytes(), "little")
        rivals.append(everyone ^ agreeing ^ (1 << job))
    return rivals


def _grown_clique(first: int, rivals: list[int], uncovered: list[int]) -> list[int]:
    """Grow a maximal clique from `first`, each time by the compared job that covers the most conflicts."""
    clique = [first]
    members = 1 << first
    candidates = rivals[first]  # the jobs that conflict with every member
    useful = uncovered[first]  # the jobs that have an uncovered conflict with some member
    while candidates:
        compared = _highest((candidates & useful) or candidates, _MOST_COMPARED)
        job = max(compared, key=lambda each: (uncovered[each] & members).bit_count())
        clique.append(job)
        members |= 1 << job
        candidates &= rivals[job]
        useful |= uncovered[job]
    return clique


def _highest(jobs: int, most: int) -> Iterator[int]:
    """At most this many jobs of a set, from the highest number down."""
    while jobs and most:
        job = jobs.bit_length() - 1
        yield job
        jobs ^= 1 << job
        most -= 1
