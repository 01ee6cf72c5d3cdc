"""Tutte's bound on the size of a 2-matching, the counterpart of the Tutte-Berge formula for matchings.

It holds for any two sets, and shares no step with the blossom search. So it checks that search's result.
"""

import numpy as np

from flowshop._util.arrays import Mask
from flowshop.graph.structures.protocol import Graph


def two_matching_bound(graph: Graph, inner: Mask, outer: Mask) -> int:
    """Tutte's upper bound on the edges of a 2-matching, for two disjoint sets of vertices.

    At most 2|inner| matched edges touch `inner`. Any edge inside `outer` may be matched. Each other edge
    lies inside a component K of the rest, or joins K to `outer`. Those have at most 2|K| ends in K, and one
    more end for each edge from K to `outer`. They number half their ends, rounded down.
    """
    rest = ~(inner | outer)
    to_outer = (graph.degrees(~inner) - graph.degrees(rest))[rest]
    to_outer_by_component = np.bincount(graph.components(rest)[rest], weights=to_outer).astype(np.int64)
    at_inner = 2 * inner.sum()
    inside_outer = graph.degrees(outer).sum() // 2
    at_rest = rest.sum() + (to_outer_by_component // 2).sum()
    return int(at_inner + inside_outer + at_rest)
