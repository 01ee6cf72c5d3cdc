"""Disjoint sets as a union-find forest, in an array that kernels can use.

`sets[v]` is the vertex above v, or v itself if it represents its set. A caller unites two sets by hanging one
representative below the other. It chooses which, because representatives have a meaning, such as the base of
a blossom. So there is no union by rank, and a `find` takes O(log n) amortised time.
"""

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._util.arrays import Ints


@inline
def find(sets: Ints, v: int) -> int:
    """The representative of `v`. Every second vertex on the way moves up a level, which is path halving."""
    while sets[v] != v:
        sets[v] = sets[sets[v]]
        v = sets[v]
    return v


@kernel
def representatives(sets: Ints) -> Ints:
    """Point each vertex straight at its representative, in place, and return `sets`. O(n log n) time."""
    for v in range(len(sets)):
        top = find(sets, v)
        sets[v] = top
    return sets


@lean
def common_ancestor(sets: Ints, above: Ints, seen: Ints, stamp: int, u: int, v: int) -> int:
    """The representative of the lowest set that is an ancestor of both `u`'s and `v`'s, in a tree of sets.

    A set hangs from the vertex `above[its representative]`, which is -1 at the root. Two climbs write `stamp`
    into `seen`, which must not hold it yet, until one steps on the other's track. They take turns, so the
    steps are at most twice the sets between `u` and `v`, however deep those lie. If the two are in
    different trees, which the callers rule out, the climbs never meet.
    """
    u, v = find(sets, u), find(sets, v)
    while u >= 0 or v >= 0:  # a climb that has passed the root is at -1
        if u >= 0:
            if seen[u] == stamp:
                return u
            seen[u] = stamp
            u = find(sets, above[u]) if above[u] >= 0 else -1
        u, v = v, u
    raise AssertionError("an edge joins two search trees, so the 2-matching is not maximum")
