"""What the algorithms may ask of a graph, in whichever form it is stored."""

from typing import Protocol

import numpy as np

from flowshop._util.arrays import Edges, Ints, Mask

EDGES_PER_ROUND = 3  # what a graph that does not list its edges reveals at each vertex


class Graph(Protocol):
    """A simple graph on 0..n-1. `keep` selects an induced subgraph, whose vertices keep their numbers."""

    @property
    def n(self) -> int: ...

    def neighbours(self, v: int) -> Ints:
        """The vertices adjacent to `v`, in ascending order."""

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
