"""Force edges that some smallest path cover uses, and keep only the part that is still undecided."""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, kernel, wide
from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.graph.path_cover.reduced_graph import ReducedGraph
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.links import degree, link, linked, links_of


class Reduction(NamedTuple):
    core: ReducedGraph
    vertices: Ints  # the core's, in the whole graph
    forced: Ints  # links in the whole graph
    finished: int  # forced paths that nothing can extend


def reduce(n: int, edges: Edges) -> Reduction:
    """Linear time. The graph's fewest paths are the core's plus `finished`."""
    forced, other = links_of(n), np.arange(n, dtype=np.int32)
    _force(adjacency(n, edges), forced, other)
    u, v, is_end = edges[:, 0], edges[:, 1], forced[:, 1] < 0
    still_open = edges.compress(is_end[u] & is_end[v] & (other[u] != v), axis=0)
    kept = np.bincount(still_open.ravel(), minlength=n) > 0
    kept[other[kept]] = True
    vertices, number = np.flatnonzero(kept), (np.cumsum(kept) - 1).astype(np.int32)
    mate = np.where(other[vertices] == vertices, -1, number[other[vertices]]).astype(np.int32)
    finished = np.count_nonzero(is_end & ~kept & (other >= np.arange(n)))
    return Reduction(ReducedGraph(number[still_open], mate), vertices, forced, int(finished))


@kernel
def _force(graph: Adjacency, forced: Ints, other: Ints) -> None:
    """`other` pairs the two ends of each forced path.

    A vertex with room for all its open edges is an end in any cover that lacks one of them, vw. Add vw and
    drop an unforced edge at w. That is safe when it cannot close a cycle: when w may drop either of its
    edges, or when v's or w's path can have no other edge.
    """
    n = len(other)
    closed_from = graph.offsets[1:].copy()  # each list keeps its open edges in front
    dead, stacked, stack, height = np.zeros(n, np.bool_), np.ones(n, np.bool_), np.arange(n), n
    while height:
        height -= 1
        v = stack[height]
        stacked[v], room = False, 2 - degree(forced, v)
        count = _count_open(graph, closed_from, forced, other, v, room + 1) if room else 3
        if count == 0 and not dead[v]:
            dead[v] = True
            height = _wake_around(graph, closed_from, other[v], stack, stacked, height)
        for arc in range(graph.offsets[v], graph.offsets[v] + count * (count <= room)):
            w = graph.heads[arc]
            alone = count == 1 and (room == 2 or dead[other[v]])
            if alone or degree(forced, w) == 0 or dead[other[w]]:
                first, last = other[v], other[w]
                link(forced, v, w)
                other[first], other[last] = last, first
                for changed in (v, wide(w)):
                    height = _wake_around(graph, closed_from, changed, stack, stacked, height)
                height = _wake(last, stack, stacked, _wake(first, stack, stacked, height))
                break


@kernel
def _count_open(graph: Adjacency, closed_from: Ints, forced: Ints, other: Ints, v: int, most: int) -> int:
    arc = graph.offsets[v]
    while arc < min(closed_from[v], graph.offsets[v] + most):
        w = graph.heads[arc]
        if degree(forced, w) == 2 or other[v] == w or linked(forced, v, w):
            closed_from[v] -= 1
            graph.heads[arc] = graph.heads[closed_from[v]]
        else:
            arc += 1
    return arc - graph.offsets[v]


@inline
def _wake(v: int, stack: Ints, stacked: Mask, height: int) -> int:
    if stacked[v]:
        return height
    stack[height], stacked[v] = v, True
    return height + 1


@inline
def _wake_around(graph: Adjacency, closed_from: Ints, v: int, stack: Ints, stacked: Mask, height: int) -> int:
    for arc in range(graph.offsets[v], closed_from[v]):
        height = _wake(graph.heads[arc], stack, stacked, height)
    return _wake(v, stack, stacked, height)
