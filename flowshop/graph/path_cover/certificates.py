"""Lower bounds on a cover's singletons and short paths, from any vertex set S, the *separator*.

A *sun* is one vertex, one edge, or a factor-critical graph (its *core*) with a pendant vertex attached to
each of its vertices. No sun can be covered by paths of three or more vertices (Kaneko, 2003). So each
component of G - S that is a sun holds a short path or is left by an edge into S, which has room for 2|S|.

A cover that meets a bound is optimal. The suns are counted here from the graph alone, and not taken from
the repair search, so that a mistake in that search cannot prove itself right.
"""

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
    is_leaf = graph.degrees(rest) == 1
    sizes = np.bincount(component[rest], minlength=graph.n)
    leaves = np.bincount(component[is_leaf], minlength=graph.n)
    suns = np.count_nonzero((sizes == 1) | (sizes == 2))
    # Exactly half of a larger sun is leaves. Only such components need their edges listed.
    may_be_sun = (sizes > 2) & (2 * leaves == sizes)
    in_candidate = rest & may_be_sun[component]
    if in_candidate.any():
        members = np.flatnonzero(in_candidate)
        edges = np.searchsorted(members, graph.edges_within(in_candidate)).astype(np.int32)
        candidates = ListedGraph(len(members), frozen(edges))
        suns += _count_big_suns(candidates, is_leaf[members], component[members])
    return int(suns - 2 * separator.sum())


def _count_big_suns(graph: ListedGraph, is_leaf: Mask, component: Ints) -> int:
    """Count the components whose non-leaves have one leaf each and form a factor-critical graph."""
    in_core = ~is_leaf
    pendants = graph.degrees(in_core | is_leaf) - graph.degrees(in_core)
    # Gallai's lemma: a connected graph is factor-critical if each vertex is missed by a maximum matching.
    # Those are the vertices that Edmonds' search labels outer.
    cores = adjacency(graph.n, graph.edges_within(in_core))
    reach = maximise(cores, links_of(graph.n), 1, np.arange(graph.n), reach_all=True)
    always_matched = (reach.states & OUTER) == 0
    faulty = in_core & ((pendants != 1) | always_matched)
    return len(np.setdiff1d(component, component[faulty]))
