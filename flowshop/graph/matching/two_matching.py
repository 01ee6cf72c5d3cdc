"""A maximum 2-matching of a graph in any form, checked against Tutte's bound: step 1 of Algorithms A and B.

The searches need lists of neighbours, and a dense graph has too many edges to list. So edges are generated
lazily, as columns are in column generation. A search sees only the edges known so far. When it fails, the
graph is asked for edges that would let it go on, and the failure is final only if there are none.
"""

import numpy as np

from flowshop._util.arrays import Edges, Ints, Mask
from flowshop._util.seeds import random_source
from flowshop.errors import CheckFailed, InputError
from flowshop.graph.matching.blossom import INNER, OUTER, UNREACHED, maximise
from flowshop.graph.matching.tutte_bound import two_matching_bound
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import simple_edges
from flowshop.graph.structures.links import links_of, path_bounds
from flowshop.graph.structures.paths import Paths, break_cycles
from flowshop.graph.structures.protocol import Graph


class TwoMatching:
    """A maximum 2-matching, proved so on construction. Later steps may swap edges, but keep its size.

    Parameters
    ----------
    graph
        The graph, in any form.
    seed
        Sets the order in which vertices and edges are tried.
    start
        The edges of a 2-matching to grow from, in an array of shape (k, 2).

    Attributes
    ----------
    links
        The 2-matching, as each vertex's partners.
    order
        All vertices, in the random order that breaks ties.
    known
        The edges that the searches see, the matched ones among them. A listed graph shows all at once.
    lists
        The known edges as lists of neighbours, each in a random order.

    Raises
    ------
    InputError
        If `seed` is no whole number of 0 or more, or `start` is no 2-matching of the graph.
    CheckFailed
        If the result does not meet Tutte's bound, which would be a bug.
    """

    def __init__(self, graph: Graph, seed: int = 0, start: Ints | None = None) -> None:
        self._graph = graph
        self._rng = random_source(seed)
        self.order = self._rng.permutation(graph.n)
        self.known = graph.sample(self._rng)
        if start is None:
            self.links = links_of(graph.n)
            self.lists = adjacency(graph.n, self.known, self._rng)
        else:
            edges = _checked_start(graph, start)
            self.links = links_of(graph.n, edges)
            self._learn(edges)
        states = self._maximise()
        self._check_maximum(states)

    def is_final(self, separator: Mask, reached: Mask, part: Ints) -> bool:
        """Whether no unknown edge leads on from a failed search. If some do, learn a few of them.

        An edge leads on if it joins a reached vertex to an unreached one or to another part, and has no
        end in `separator`. `part` labels each reached vertex with a number below n, such as its blossom's.
        """
        # For `Graph.missed`, the unreached vertices are one more part, and the separator is left out.
        part = np.where(reached, part, self._graph.n)
        part = np.where(separator, -1, part)
        edges = self._graph.missed(self.known, part, reached & ~separator, self._rng)
        if len(edges) == 0:
            return True
        self._learn(edges)
        return False

    def paths(self) -> Paths:
        """The path cover that is left when each cycle loses one edge."""
        return break_cycles(self.links, self.order)

    def path_bounds(self) -> tuple[Ints, Ints]:
        """Each vertex's component, and by component a lower bound on the paths that cover it."""
        component = self._graph.components()
        return component, path_bounds(self.links, component)

    def min_path_count(self) -> int:
        """A lower bound on the number of paths in every path cover of the graph."""
        _, by_component = self.path_bounds()
        return int(by_component.sum())

    def _learn(self, edges: Edges) -> None:
        """Let the searches see these edges too."""
        self.known = simple_edges(np.concatenate([self.known, edges]), self._graph.n)
        self.lists = adjacency(self._graph.n, self.known, self._rng)

    def _maximise(self) -> Ints:
        """Search and learn edges in turn, and return the states of the last search.

        An unknown edge is unmatched, so only an outer vertex can leave by it. It reaches nothing new if it
        stays inside a blossom, or leads to a vertex that is only inner.
        """
        while True:
            states, blossom = maximise(self.lists, self.links, capacity=2, order=self.order)
            if self.is_final(states == INNER, states != UNREACHED, blossom):
                return states

    def _check_maximum(self, states: Ints) -> None:
        """Hold the size against Tutte's bound on the whole graph, and not only on the known edges."""
        size = np.count_nonzero(self.links >= 0) // 2
        if size == self._graph.n:
            return  # every vertex is full
        if size != two_matching_bound(self._graph, states == INNER, states == OUTER):
            raise CheckFailed(f"the 2-matching of {size} edges does not meet its certificate")


def _checked_start(graph: Graph, start: Ints) -> Edges:
    edges = simple_edges(start, graph.n)
    if len(edges) != len(start):
        raise InputError("the starting 2-matching has a loop or a repeated edge")
    foreign = edges[~graph.has_edges(edges)]
    if len(foreign):
        raise InputError(f"the starting 2-matching has {tuple(foreign[0].tolist())}, which is no edge")
    crowded = np.flatnonzero(np.bincount(edges.ravel()) > 2)
    if len(crowded):
        raise InputError(f"the starting 2-matching has more than two edges at vertex {crowded[0]}")
    return edges
