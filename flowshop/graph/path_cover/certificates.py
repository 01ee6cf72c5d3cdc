"""Bounds that hold for any vertex sets. Where one meets a solution, it proves that solution optimal."""

import numpy as np

from flowshop._util.arrays import Ints, Mask, frozen
from flowshop.graph.matching.blossom import OUTER, maximise
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import ListedGraph
from flowshop.graph.structures.links import links_of
from flowshop.graph.structures.protocol import Graph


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
