"""The three steps of Algorithms A and B, each checked against its certificate."""

import numpy as np

from flowshop._util.arrays import Edges, Ints, Mask
from flowshop._util.seeds import random_source
from flowshop.errors import CheckFailed, InputError
from flowshop.graph.matching.blossom import INNER, OUTER, maximise
from flowshop.graph.matching.tutte_bound import two_matching_bound
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import simple_edges
from flowshop.graph.structures.links import links_of, path_bounds
from flowshop.graph.structures.paths import Paths, break_cycles
from flowshop.graph.structures.protocol import Graph


class TwoMatching:
    """A maximum 2-matching, proved so on construction, that can then be repaired.

    The searches see only the edges known so far. When one fails, the graph is asked for edges that
    would let it go on, so a dense graph is solved exactly on a small part of its edges.
    """

    def __init__(self, graph: Graph, seed: int = 0, start: Ints | None = None) -> None:
        self._graph, self._rng = graph, random_source(seed)
        self.order = self._rng.permutation(graph.n)
        self.known = graph.sample(self._rng)
        if start is None:
            self.links = links_of(graph.n)
            self.lists = adjacency(graph.n, self.known, self._rng)
        else:
            edges = _checked_start(graph, start)
            self.links = links_of(graph.n, edges)
            self._learn(edges)
        self._maximise()

    def _learn(self, edges: Edges) -> None:
        self.known = simple_edges(np.concatenate([self.known, edges]), self._graph.n)
        self.lists = adjacency(self._graph.n, self.known, self._rng)

    def is_final(self, separator: Mask, reached: Mask, part: Ints) -> bool:
        """Whether no unknown edge leads on from a failed search. If some do, learn them."""
        part = np.where(separator, -1, np.where(reached, part, self._graph.n))
        edges = self._graph.missed(self.known, part, reached & ~separator, self._rng)
        if len(edges):
            self._learn(edges)
        return not len(edges)

    def _maximise(self) -> None:
        while True:
            states, blossom = maximise(self.lists, self.links, 2, self.order)
            if self.is_final(states == INNER, states != 0, blossom):
                break
        size = np.count_nonzero(self.links >= 0) // 2
        if size < self._graph.n and size != two_matching_bound(self._graph, states == INNER, states == OUTER):
            raise CheckFailed(f"the 2-matching of {size} edges does not meet its certificate")

    def paths(self) -> Paths:
        return break_cycles(self.links, self.order)

    def path_bounds(self) -> tuple[Ints, Ints]:
        """Each vertex's component, and by component the fewest paths that can cover it."""
        component = self._graph.components(np.ones(self._graph.n, np.bool_))
        return component, path_bounds(self.links, component)

    def min_path_count(self) -> int:
        """A lower bound on the number of paths in every path cover of the graph."""
        _, by_component = self.path_bounds()
        return int(by_component.sum())


def _checked_start(graph: Graph, start: Ints) -> Edges:
    edges = simple_edges(start, graph.n)
    if len(edges) != len(start):
        raise InputError("the starting 2-matching has a loop or a repeated edge")
    if len(foreign := edges[~graph.has_edges(edges)]):
        raise InputError(f"the starting 2-matching has {tuple(foreign[0].tolist())}, which is no edge")
    if len(crowded := np.flatnonzero(np.bincount(edges.ravel()) > 2)):
        raise InputError(f"the starting 2-matching has more than two edges at vertex {crowded[0]}")
    return edges
