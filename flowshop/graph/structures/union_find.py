"""Union-find."""

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._util.arrays import Ints


@inline
def find(sets: Ints, v: int) -> int:
    """The representative of `v` in a disjoint-set forest, with path halving."""
    while sets[v] != v:
        sets[v] = sets[sets[v]]
        v = sets[v]
    return v


@kernel
def representatives(sets: Ints) -> Ints:
    for v in range(len(sets)):
        top = find(sets, v)
        sets[v] = top
    return sets


@lean
def common_ancestor(sets: Ints, above: Ints, seen: Ints, stamp: int, u: int, v: int) -> int:
    """The lowest set that is an ancestor of both, in a tree where a set hangs from `above[its base]`.

    The two climbs take turns, so the cost is at most twice the length of the cycle.
    """
    u, v = find(sets, u), find(sets, v)
    while u >= 0 or v >= 0:
        if u >= 0:
            if seen[u] == stamp:
                return u
            seen[u] = stamp
            u = find(sets, above[u]) if above[u] >= 0 else -1
        u, v = v, u
    raise AssertionError("an edge joins two search trees, so the 2-matching is not maximum")
