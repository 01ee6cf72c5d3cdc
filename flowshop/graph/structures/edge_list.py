"""What the algorithms may ask of a graph, and the answers for one that lists its edges."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from flowshop._jit.decorators import kernel, lean
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Edges, Ints, Mask, frozen
from flowshop.graph.structures.adjacency import find, representatives

NO_EDGES: Edges = frozen(np.empty((0, 2), np.int32))
EDGES_PER_ROUND = 3  # what a graph that does not list its edges reveals at each vertex


class Graph(Protocol):
    """A simple graph on 0..n-1. `keep` selects an induced subgraph, whose vertices keep their numbers."""

    @property
    def n(self) -> int: ...

    def degrees(self, keep: Mask) -> Ints: ...

    def components(self, keep: Mask) -> Ints:
        """Each vertex's component, named by one of its vertices. Dropped vertices stand alone."""

    def edges_within(self, keep: Mask) -> Edges: ...

    def has_edges(self, edges: Edges) -> Mask:
        """Which of these pairs `u < v` are edges."""

    def sample(self, rng: np.random.Generator) -> Edges:
        """The edges to start work on: all of them if they are listed, or else a few at each vertex."""

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        """Some edges beyond `known` from an active vertex to another part; none only if none exists.

        `known` holds a sample. Parts are numbered 0..n, and vertices in part -1 are left out.
        """


@dataclass(frozen=True, eq=False)
class ListedGraph:
    n: int
    edges: Edges  # as `simple_edges` returns them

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
