"""Bounds that hold for any vertex sets. Where one meets a solution, it proves that solution optimal."""

import numpy as np

from flowshop._util.arrays import Ints, Mask, frozen
from flowshop.graph.matching.blossom import OUTER, maximise
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import Graph, ListedGraph
from flowshop.graph.structures.links import links_of


def singleton_bound(graph: Graph, separator: Mask) -> int:
    """Every path cover has at least isolated(G - S) - 2|S| singletons."""
    isolated = ~separator & (graph.degrees(~separator) == 0)
    return int(isolated.sum() - 2 * separator.sum())


def short_path_bound(graph: Graph, separator: Mask) -> int:
    """Every path cover has at least suns(G - S) - 2|S| paths of one or two vertices."""
    rest = ~separator
    component = graph.components(rest)
    leaf = graph.degrees(rest) == 1
    sizes = np.bincount(component[rest], minlength=graph.n)
    leaves = np.bincount(component[leaf], minlength=graph.n)
    suns = np.count_nonzero((sizes == 1) | (sizes == 2))
    half_leaves = rest & ((sizes > 2) & (2 * leaves == sizes))[component]
    if half_leaves.any():
        members = np.flatnonzero(half_leaves)
        edges = np.searchsorted(members, graph.edges_within(half_leaves)).astype(np.int32)
        suns += _big_suns(ListedGraph(len(members), frozen(edges)), leaf[members], component[members])
    return int(suns - 2 * separator.sum())


def _big_suns(graph: ListedGraph, leaf: Mask, component: Ints) -> int:
    """Count the components in which each other vertex has one leaf, and those form a factor-critical core."""
    core = ~leaf
    pendants = graph.degrees(core | leaf) - graph.degrees(core)
    # Gallai's lemma: a connected graph is factor-critical if each vertex is missed by a maximum matching.
    lists = adjacency(graph.n, graph.edges_within(core))
    reach = maximise(lists, links_of(graph.n), 1, np.arange(graph.n), reach_all=True)
    faulty = core & ((pendants != 1) | (reach.states & OUTER == 0))
    return len(np.setdiff1d(component, component[faulty]))


def two_matching_bound(graph: Graph, inner: Mask, outer: Mask) -> int:
    """Tutte's upper bound on the edges of a 2-matching, for two disjoint sets.

    At most 2|inner| edges touch `inner`. Any edge inside `outer` may be used. A component K of the
    rest has |K| edges at most, and half an edge more for each that joins it to `outer`.
    """
    rest = ~(inner | outer)
    to_outer = (graph.degrees(~inner) - graph.degrees(rest))[rest]
    halves = np.bincount(graph.components(rest)[rest], weights=to_outer).astype(np.int64)
    return int(2 * inner.sum() + graph.degrees(outer).sum() // 2 + rest.sum() + (halves // 2).sum())
