"""A graph's lists of neighbours in compressed sparse row (CSR) form, which is what most kernels read.

They are built here and not by scipy.sparse, so that a small `solve` does not wait for that import.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import lean
from flowshop._jit.prefetch import prefetch
from flowshop._jit.rng import RngState, below, rng_state_from
from flowshop._util.arrays import Edges, Ints, frozen

# Edges between two stages of prefetching. It is a judgement: long enough for memory to answer, and short
# enough that the answer is still in the cache.
_PREFETCH_AHEAD = 16
_ROW_ENTRIES = 8  # in a row of `side_by_side`. That is 32 bytes, so a cache line of 64 holds two whole rows.


class Adjacency(NamedTuple):
    """The neighbours of `v` are `heads[offsets[v]:offsets[v + 1]]`. A position in `heads` is an *arc*."""

    offsets: Ints
    heads: Ints


def adjacency(n: int, edges: Edges, rng: np.random.Generator | None = None) -> Adjacency:
    """Index a simple graph in O(n + m) time.

    With `rng`, each vertex lists its neighbours in a random order. Without, it lists them in the reverse
    order of `edges`, which is descending if those come from `simple_edges`.
    """
    # NumPy asks the system for huge pages and Numba does not, so arrays that are read at random come from it.
    graph = Adjacency(np.zeros(n + 1, np.int32), np.empty(2 * len(edges), np.int32))
    # Numba compiles anew for each layout, and for writable arrays. This view always has the same type.
    uniform_edges = frozen(np.ascontiguousarray(edges).view())
    _index(uniform_edges, graph.offsets, graph.heads)
    if rng is not None:
        _shuffle(graph, rng_state_from(rng))
    return graph


@lean
def _index(edges: Edges, offsets: Ints, heads: Ints) -> None:
    """Sort both directions of each edge by their tails, with a counting sort in O(n + m) time.

    `offsets` starts as zeros. It holds the degrees after the first loop, and then their running sums.
    """
    # Only second ends are prefetched. In sorted edges the first ends rise, which the processor foresees.
    last = len(edges) - 1
    for e in range(len(edges)):
        prefetch(offsets, edges[min(e + 2 * _PREFETCH_AHEAD, last), 1])
        offsets[edges[e, 0]] += 1
        offsets[edges[e, 1]] += 1
    for v in range(len(offsets) - 1):
        offsets[v + 1] += offsets[v]
    # Each offset is at the end of its list here, and moves to the start as the list fills.
    for e in range(len(edges)):
        prefetch(offsets, edges[min(e + 2 * _PREFETCH_AHEAD, last), 1])
        prefetch(heads, offsets[edges[min(e + _PREFETCH_AHEAD, last), 1]] - 1)
        for side in range(2):
            tail = edges[e, side]
            offsets[tail] -= 1
            heads[offsets[tail]] = edges[e, 1 - side]


@lean
def _shuffle(graph: Adjacency, rng_state: RngState) -> None:
    """Shuffle each list by Fisher and Yates' method, in O(n + m) time in all.

    After each step, the list up to `arc` is in a random order.
    """
    heads = graph.heads
    for v in range(len(graph.offsets) - 1):
        first = graph.offsets[v]
        for arc in range(first + 1, graph.offsets[v + 1]):
            other = first + below(rng_state, arc + 1 - first)
            heads[arc], heads[other] = heads[other], heads[arc]


def side_by_side(n: int, *names: str) -> dict[str, Ints]:
    """Up to eight uninitialised int32 arrays of length n, by name, that are the columns of one table.

    The entries of one vertex share a cache line, so a search that visits it waits for memory only once.
    """
    cells = np.empty(_ROW_ENTRIES * (n + 1), np.int32)  # with a row to spare, for the alignment
    row_bytes = _ROW_ENTRIES * cells.itemsize
    bytes_to_boundary = -cells.ctypes.data % row_bytes
    first = bytes_to_boundary // cells.itemsize
    table = cells[first : first + _ROW_ENTRIES * n].reshape(n, _ROW_ENTRIES)
    return dict(zip(names, table.T, strict=False))
