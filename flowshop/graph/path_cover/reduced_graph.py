"""Graphs with forced edges, as the reductions leave them, and 2-matchings that hold those edges."""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Edges, Ints
from flowshop.errors import CheckFailed
from flowshop.graph.matching.blossom import INNER, OUTER, maximise
from flowshop.graph.matching.tutte_bound import two_matching_bound
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import ListedGraph
from flowshop.graph.structures.links import beyond, edges_of, links_of, unlink
from flowshop.graph.structures.paths import break_cycles


class ReducedGraph(NamedTuple):
    """A graph in which each forced path has shrunk to one *forced* edge, which every cover must use.

    No two forced edges share a vertex, and no open edge joins the two ends of a forced one.
    """

    open_edges: Edges  # those that a cover may use or not
    mate: Ints  # by vertex: the other end of its forced edge, or -1

    @property
    def n(self) -> int:
        return len(self.mate)

    @property
    def forced_edges(self) -> Edges:
        lower_ends = np.flatnonzero(self.mate > np.arange(self.n))
        return np.column_stack([lower_ends, self.mate[lower_ends]]).astype(np.int32)

    def open_edges_in(self, links: Ints) -> Edges:
        """The edges of a 2-matching that are not forced."""
        edges = edges_of(links)
        return edges.compress(self.mate[edges[:, 0]] != edges[:, 1], axis=0)

    def components(self) -> Ints:
        """Each vertex's component by open and forced edges, named by one of its vertices."""
        whole = ListedGraph(self.n, np.concatenate([self.open_edges, self.forced_edges]))
        return whole.components(np.ones(self.n, np.bool_))


def maximum_two_matching(graph: ReducedGraph, start: Edges, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """The links of a largest 2-matching with all forced edges, and the states of its last blossom search.

    It is grown from the open edges `start`, and checked against Tutte's bound. The blossom search knows
    no forced edges, so each end of one gets a matched pendant vertex instead. That takes up the same room,
    and no augmentation unmatches it, since a trail that entered the pendant could not leave.
    """
    mated = np.flatnonzero(graph.mate >= 0)
    size = graph.n + len(mated)
    pendant_edges = np.column_stack([mated, np.arange(graph.n, size)]).astype(np.int32)
    extended = ListedGraph(size, np.concatenate([graph.open_edges, pendant_edges]))
    links = links_of(size, np.concatenate([start, pendant_edges]))
    lists = adjacency(size, extended.edges, rng)
    states = maximise(lists, links, 2, rng.permutation(size)).states
    if np.count_nonzero(links >= 0) != 2 * two_matching_bound(extended, states == INNER, states == OUTER):
        raise CheckFailed("the reduced graph's 2-matching does not meet its certificate")
    own_links = links[: graph.n]
    is_pendant = own_links >= graph.n
    return np.where(is_pendant, graph.mate[:, None], own_links), states[: graph.n]


def without_cycles(graph: ReducedGraph, links: Ints) -> tuple[Ints, Ints]:
    """Cut an open edge out of each cycle. Return the new links, and one new end for each cycle."""
    pieces = break_cycles(links, np.arange(graph.n))
    firsts = pieces.vertices[pieces.offsets[:-1]]
    on_cycles = firsts[links[firsts, 1] >= 0]  # the first vertex of a path has no second partner
    opened = links.copy()
    _open_at(opened, graph.mate, on_cycles)
    return opened, on_cycles


@kernel
def _open_at(links: Ints, mate: Ints, vertices: Ints) -> None:
    """Cut each of these vertices, which have two partners, from one that is not its mate."""
    for v in vertices:
        unlink(links, v, beyond(links, v, mate[v]))
