"""What the algorithms may ask of a graph, and the answers for one that lists its edges."""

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
from flowshop.graph.structures.union_find import find, representatives

NO_EDGES: Edges = frozen(np.empty((0, 2), np.int32))


@dataclass(frozen=True, eq=False)
class ListedGraph:
    n: int
    edges: Edges  # as `simple_edges` returns them

    @cached_property
    def _lists(self) -> Adjacency:
        return adjacency(self.n, self.edges)

    def neighbours(self, v: int) -> Ints:
        offsets, heads = self._lists
        descending = heads[offsets[v] : offsets[v + 1]]
        return descending[::-1].astype(np.int64)

    def degrees(self, keep: Mask) -> Ints:
        degrees = np.zeros(self.n, np.int32)
        _count(self.edges, keep, degrees)
        return degrees

    def components(self, keep: Mask) -> Ints:
        sets = np.arange(self.n, dtype=np.int32)
        _join(self.edges, keep, sets)
        return representatives(sets)

    def edges_within(self, keep: Mask) -> Edges:
        return self.edges.compress(keep[self.edges[:, 0]] & keep[self.edges[:, 1]], axis=0)

    def has_edges(self, edges: Edges) -> Mask:
        return _look_up(self.edges, np.zeros(self.n + 1, np.int32), edges)

    def sample(self, rng: np.random.Generator) -> Edges:
        return self.edges

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        return NO_EDGES


@lean
def _count(edges: Edges, keep: Mask, degrees: Ints) -> None:
    for e in range(len(edges)):
        prefetch(degrees, edges[min(e + 32, len(edges) - 1), 1])
        u, v = edges[e, 0], edges[e, 1]
        if keep[u] and keep[v]:
            degrees[u] += 1
            degrees[v] += 1


@lean
def _join(edges: Edges, keep: Mask, sets: Ints) -> None:
    for e in range(len(edges)):
        prefetch(sets, edges[min(e + 16, len(edges) - 1), 1])
        if keep[edges[e, 0]] and keep[edges[e, 1]]:
            u, v = find(sets, edges[e, 0]), find(sets, edges[e, 1])
            sets[max(u, v)] = min(u, v)


@kernel
def _look_up(edges: Edges, first: Ints, pairs: Edges) -> Mask:
    for e in range(len(edges)):
        first[edges[e, 0] + 1] += 1
    for v in range(1, len(first)):
        first[v] += first[v - 1]
    found, last = np.empty(len(pairs), np.bool_), len(pairs) - 1
    for i in range(len(pairs)):
        prefetch(first, pairs[min(i + 32, last), 0])
        prefetch(edges, first[pairs[min(i + 16, last), 0]])
        u, v = pairs[i, 0], pairs[i, 1]
        low, high = first[u], first[u + 1]
        while high - low > 1:
            middle = (low + high) >> 1
            low, high = (middle, high) if edges[middle, 1] <= v else (low, middle)
        found[i] = low < high and edges[low, 1] == v
    return found


def vertex_pairs(pairs: Any, what: str) -> NDArray[np.int64]:
    array = integers(pairs, what)
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(f"{what} must have shape (m, 2), not {array.shape}")
    return array.reshape(-1, 2)


def simple_edges(pairs: Ints, n: int) -> Edges:
    """Each edge once, as `u < v` and in sorted order, without loops."""
    if pairs.size and (pairs.min() < 0 or pairs.max() >= n):
        u, v = pairs[((pairs < 0) | (pairs >= n)).any(axis=1)][0]
        raise InputError(f"the edge ({u}, {v}) has an end outside 0..{n - 1}")
    keys, bits = np.empty(len(pairs), np.int64), int(n).bit_length()
    _as_keys(frozen(np.ascontiguousarray(pairs, np.int64).view()), keys)
    keys = sorted_by_bits(keys, range(bits), range(32, 32 + bits))
    edges = np.empty((len(keys), 2), np.int32)
    count = _as_edges(keys, edges)
    return frozen(edges[:count] if 2 * count > len(edges) else edges[:count].copy())


@lean
def _as_keys(pairs: Ints, keys: Ints) -> None:
    for e in range(len(pairs)):
        keys[e] = min(pairs[e, 0], pairs[e, 1]) << 32 | max(pairs[e, 0], pairs[e, 1])


@lean
def _as_edges(keys: Ints, edges: Edges) -> int:
    count, last = 0, -1
    for key in keys:
        edges[count, 0], edges[count, 1] = key >> 32, key & 0xFFFFFFFF
        count += key != last and key >> 32 != key & 0xFFFFFFFF
        last = key
    return count
