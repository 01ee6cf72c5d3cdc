"""A sparse graph as the sorted list of its edges, and how any pairs of vertices become such a list."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import kernel, lean
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Edges, Ints, Mask, frozen, integers
from flowshop._util.radix_sort import sorted_by_bits
from flowshop.errors import InputError
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.protocol import checked_keep, checked_vertex
from flowshop.graph.structures.union_find import find, representatives

NO_EDGES: Edges = frozen(np.empty((0, 2), np.int32))

# How many pairs ahead memory is asked for. The longer distance is for a loop with very short steps, and for
# the first of two stages. Both are a judgement: time for memory to answer, but not for the cache to forget.
_AHEAD = 16
_FAR_AHEAD = 32

# An edge's sort key holds its lower end above its higher end, each in half of an int64.
_HALF_BITS = 32
_LOW_HALF = (1 << _HALF_BITS) - 1


@dataclass(frozen=True, eq=False)
class ListedGraph:
    """A graph in the form of an edge list. `protocol.Graph` describes the methods in full.

    Attributes
    ----------
    n
        The number of vertices.
    edges
        The edges, as `simple_edges` returns them. `degrees` and `components` work on any order.
    """

    n: int
    edges: Edges

    @cached_property
    def _lists(self) -> Adjacency:
        return adjacency(self.n, self.edges)

    def __reduce__(self) -> tuple[Any, ...]:
        # The adjacency lists stay behind: they would more than double what is sent to a worker.
        return ListedGraph, (self.n, self.edges)

    def neighbours(self, v: int) -> Ints:
        """The vertices adjacent to `v`, in ascending order."""
        v = checked_vertex(v, self.n)
        offsets, heads = self._lists
        descending = heads[offsets[v] : offsets[v + 1]]
        return descending[::-1].astype(np.int64)

    def degrees(self, keep: Mask | None = None) -> Ints:
        """Each vertex's degree in the subgraph on the mask `keep`, and 0 outside it."""
        degrees = np.zeros(self.n, np.int32)
        _count_degrees(self.edges, checked_keep(keep, self.n), degrees)
        return degrees

    def components(self, keep: Mask | None = None) -> Ints:
        """Each vertex's component in the subgraph on the mask `keep`, named by one of its vertices."""
        sets = np.arange(self.n, dtype=np.int32)
        _join_ends(self.edges, checked_keep(keep, self.n), sets)
        return representatives(sets)

    def edges_within(self, keep: Mask | None = None) -> Edges:
        """The sorted edges `u < v` of the subgraph on the mask `keep`."""
        keep = checked_keep(keep, self.n)
        return self.edges.compress(keep[self.edges[:, 0]] & keep[self.edges[:, 1]], axis=0)

    def has_edges(self, edges: Edges) -> Mask:
        """Which of these pairs `u < v` are edges."""
        return _look_up(self.edges, np.zeros(self.n + 1, np.int32), edges)

    def sample(self, rng: np.random.Generator) -> Edges:
        """All edges, since they are listed already."""
        return self.edges

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        """No edges, since the sample holds them all."""
        return NO_EDGES


@lean
def _count_degrees(edges: Edges, keep: Mask, degrees: Ints) -> None:
    """Count each edge between kept vertices at both its ends, in O(m) time."""
    for e in range(len(edges)):
        prefetch(degrees, edges[min(e + _FAR_AHEAD, len(edges) - 1), 1])
        u, v = edges[e, 0], edges[e, 1]
        if keep[u] and keep[v]:
            degrees[u] += 1
            degrees[v] += 1


@lean
def _join_ends(edges: Edges, keep: Mask, sets: Ints) -> None:
    """Unite the sets at the ends of each edge between kept vertices, in O(m log n) time at worst.

    `sets` is a union-find forest, in which each set is represented by its lowest vertex.
    """
    for e in range(len(edges)):
        prefetch(sets, edges[min(e + _AHEAD, len(edges) - 1), 1])
        if keep[edges[e, 0]] and keep[edges[e, 1]]:
            u, v = find(sets, edges[e, 0]), find(sets, edges[e, 1])
            sets[max(u, v)] = min(u, v)


@kernel
def _look_up(edges: Edges, first: Ints, pairs: Edges) -> Mask:
    """Which pairs are among the sorted edges, in O(n + m) time and a binary search for each.

    `first` starts as n + 1 zeros. It is filled so that the edges from u are `edges[first[u]:first[u + 1]]`.
    """
    for e in range(len(edges)):
        first[edges[e, 0] + 1] += 1
    for v in range(1, len(first)):
        first[v] += first[v - 1]
    found = np.empty(len(pairs), np.bool_)
    last = len(pairs) - 1
    for i in range(len(pairs)):
        prefetch(first, pairs[min(i + _FAR_AHEAD, last), 0])
        prefetch(edges, first[pairs[min(i + _AHEAD, last), 0]])
        u, v = pairs[i, 0], pairs[i, 1]
        low, high = first[u], first[u + 1]
        while high - low > 1:  # if uv is an edge, it is among edges[low:high]
            middle = (low + high) >> 1
            low, high = (middle, high) if edges[middle, 1] <= v else (low, middle)
        found[i] = low < high and edges[low, 1] == v
    return found


def vertex_pairs(pairs: Any, what: str) -> NDArray[np.int64]:
    """Copy a caller's pairs of whole numbers into an (m, 2) array. An `InputError` calls them `what`."""
    array = integers(pairs, what)
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(f"{what} must have shape (m, 2), not {array.shape}")
    return array.reshape(-1, 2)


def simple_edges(pairs: Ints, n: int) -> Edges:
    """Each edge once, as `u < v` and in sorted order, without loops. The result is read-only.

    A radix sort makes the time linear. An end outside 0..n-1 raises `InputError`.
    """
    if pairs.size and (pairs.min() < 0 or pairs.max() >= n):
        is_outside = (pairs < 0) | (pairs >= n)
        u, v = pairs[is_outside.any(axis=1)][0]
        raise InputError(f"the edge ({u}, {v}) has an end outside 0..{n - 1}")
    keys = np.empty(len(pairs), np.int64)
    # Numba compiles anew for each type of array, and this view always has the same.
    _as_keys(frozen(np.ascontiguousarray(pairs, np.int64).view()), keys)
    bits = int(n).bit_length()
    keys = sorted_by_bits(keys, range(bits), range(_HALF_BITS, _HALF_BITS + bits))
    edges = np.empty((len(keys), 2), np.int32)
    count = _as_edges(keys, edges)
    if 2 * count > len(edges):
        return frozen(edges[:count])
    return frozen(edges[:count].copy())  # a view would keep alive an array that is mostly unused


@lean
def _as_keys(pairs: Ints, keys: Ints) -> None:
    """Pack each pair into a sort key, which is the same for both its directions, in O(m) time."""
    for e in range(len(pairs)):
        u, v = pairs[e, 0], pairs[e, 1]
        keys[e] = min(u, v) << _HALF_BITS | max(u, v)


@lean
def _as_edges(keys: Ints, edges: Edges) -> int:
    """Unpack sorted keys into `edges` in O(m) time, but no loop or repeat. Return the rows filled."""
    count = 0
    previous = -1
    for key in keys:
        u, v = key >> _HALF_BITS, key & _LOW_HALF
        # Write always and keep sometimes, which needs no branch.
        edges[count, 0], edges[count, 1] = u, v
        count += int(key != previous and u != v)
        previous = key
    return count
