"""Adjacency arrays and disjoint sets, which every kernel builds on."""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._jit.prefetch import prefetch
from flowshop._jit.rng import Dice, below, dice_from
from flowshop._util.arrays import Edges, Ints, frozen


class Adjacency(NamedTuple):
    """The neighbours of `v` are `heads[offsets[v]:offsets[v + 1]]`."""

    offsets: Ints
    heads: Ints


def adjacency(n: int, edges: Edges, rng: np.random.Generator | None = None) -> Adjacency:
    """Index a simple graph. With `rng`, each vertex lists its neighbours in a random order."""
    # NumPy asks the system for huge pages and Numba does not, so arrays that are read at random come from it.
    graph = Adjacency(np.zeros(n + 1, np.int32), np.empty(2 * len(edges), np.int32))
    _index(frozen(np.ascontiguousarray(edges).view()), *graph)
    if rng is not None:
        _shuffle(graph, dice_from(rng))
    return graph


@lean
def _index(edges: Edges, offsets: Ints, heads: Ints) -> None:
    last = len(edges) - 1
    for e in range(len(edges)):
        prefetch(offsets, edges[min(e + 32, last), 1])
        offsets[edges[e, 0]] += 1
        offsets[edges[e, 1]] += 1
    for v in range(len(offsets) - 1):
        offsets[v + 1] += offsets[v]
    # Each offset is now the end of its list, and moves to the start as the list fills.
    for e in range(len(edges)):
        prefetch(offsets, edges[min(e + 32, last), 1])
        prefetch(heads, offsets[edges[min(e + 16, last), 1]] - 1)
        for side in range(2):
            tail = edges[e, side]
            offsets[tail] -= 1
            heads[offsets[tail]] = edges[e, 1 - side]


@lean
def _shuffle(graph: Adjacency, dice: Dice) -> None:
    heads = graph.heads
    for v in range(len(graph.offsets) - 1):
        first = graph.offsets[v]
        for arc in range(first + 1, graph.offsets[v + 1]):
            other = first + below(dice, arc + 1 - first)
            heads[arc], heads[other] = heads[other], heads[arc]


def side_by_side(n: int, *names: str) -> dict[str, Ints]:
    """Up to eight arrays of n entries, laid out so that the entries of one vertex share a cache line."""
    cells = np.empty(8 * n + 8, np.int32)
    table = cells[-cells.ctypes.data % 32 // 4 :][: 8 * n].reshape(n, 8)
    return dict(zip(names, table.T, strict=False))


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
