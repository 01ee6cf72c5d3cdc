"""Adjacency arrays and disjoint sets, which every kernel builds on."""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import lean
from flowshop._jit.prefetch import prefetch
from flowshop._jit.rng import RngState, below, rng_state_from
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
        _shuffle(graph, rng_state_from(rng))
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
def _shuffle(graph: Adjacency, rng_state: RngState) -> None:
    heads = graph.heads
    for v in range(len(graph.offsets) - 1):
        first = graph.offsets[v]
        for arc in range(first + 1, graph.offsets[v + 1]):
            other = first + below(rng_state, arc + 1 - first)
            heads[arc], heads[other] = heads[other], heads[arc]


def side_by_side(n: int, *names: str) -> dict[str, Ints]:
    """Up to eight arrays of n entries, laid out so that the entries of one vertex share a cache line."""
    cells = np.empty(8 * n + 8, np.int32)
    table = cells[-cells.ctypes.data % 32 // 4 :][: 8 * n].reshape(n, 8)
    return dict(zip(names, table.T, strict=False))
