"""What the algorithms may ask of a graph, and the answers for one that lists its edges."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from flowshop.arrays import Edges, Ints, Mask, frozen
from flowshop.graph.basics import find, representatives
from flowshop.jit import kernel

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
        return np.bincount(self.edges_within(keep).ravel(), minlength=self.n)

    def components(self, keep: Mask) -> Ints:
        return representatives(_join(self.n, self.edges_within(keep)))

    def edges_within(self, keep: Mask) -> Edges:
        return self.edges.compress(keep[self.edges[:, 0]] & keep[self.edges[:, 1]], axis=0)

    def has_edges(self, edges: Edges) -> Mask:
        first = np.searchsorted(self.edges[:, 0], np.arange(self.n + 1, dtype=np.int32))
        return _look_up(self.edges, first, edges)

    def sample(self, rng: np.random.Generator) -> Edges:
        return self.edges

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        return NO_EDGES


@kernel
def _join(n: int, edges: Edges) -> Ints:
    sets = np.empty(n, np.int32)
    for v in range(n):
        sets[v] = v
    for e in range(len(edges)):
        u, v = find(sets, edges[e, 0]), find(sets, edges[e, 1])
        sets[max(u, v)] = min(u, v)
    return sets


@kernel
def _look_up(edges: Edges, first: Ints, pairs: Edges) -> Mask:
    found = np.empty(len(pairs), np.bool_)
    for i in range(len(pairs)):
        u, v = pairs[i, 0], pairs[i, 1]
        low, high = first[u], first[u + 1]
        while high - low > 1:
            middle = (low + high) >> 1
            low, high = (middle, high) if edges[middle, 1] <= v else (low, middle)
        found[i] = low < high and edges[low, 1] == v
    return found
