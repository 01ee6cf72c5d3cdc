"""Tutte's bound on the size of a 2-matching."""

import numpy as np

from flowshop._util.arrays import Mask
from flowshop.graph.structures.protocol import Graph


def two_matching_bound(graph: Graph, inner: Mask, outer: Mask) -> int:
    """Tutte's upper bound on the edges of a 2-matching, for two disjoint sets.

    At most 2|inner| edges touch `inner`. Any edge inside `outer` may be used. A component K of the
    rest has |K| edges at most, and half an edge more for each that joins it to `outer`.
    """
    rest = ~(inner | outer)
    to_outer = (graph.degrees(~inner) - graph.degrees(rest))[rest]
    halves = np.bincount(graph.components(rest)[rest], weights=to_outer).astype(np.int64)
    return int(2 * inner.sum() + graph.degrees(outer).sum() // 2 + rest.sum() + (halves // 2).sum())
