"""A maximal b-matching in the manner of Karp and Sipser, which leaves few augmentations to do."""

import numpy as np

from flowshop.arrays import Ints
from flowshop.graph.basics import Adjacency
from flowshop.graph.links import degree, link, linked
from flowshop.jit import inline, kernel


@kernel
def extend_greedily(graph: Adjacency, links: Ints, capacity: int, order: Ints) -> None:
    """Add edges until none fits, in O(n + m) time.

    An edge is open when it is unmatched and both ends have room. `surplus[v]` is the number of open
    edges at `v` less its room, and never rises. A vertex without surplus can take all its open edges
    and lose nothing, so such vertices go first.
    """
    n = len(links)
    surplus = np.empty(n, np.int32)
    forced = np.empty(n, np.int32)  # a stack; each vertex enters once, when its surplus is gone
    waiting = 0
    for v in order:
        surplus[v] = degree(links, v) - capacity
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            surplus[v] += _has_room_for(links, capacity, graph.heads[arc], v)
        if surplus[v] <= 0:
            forced[waiting] = v
            waiting += 1
    position = 0
    while position < n:
        v = forced[waiting - 1] if waiting else order[position]
        w = _neediest_neighbour(graph, links, capacity, surplus, v)
        if w >= 0:
            link(links, v, w)
            waiting = _close_if_full(graph, links, capacity, surplus, forced, waiting, v)
            waiting = _close_if_full(graph, links, capacity, surplus, forced, waiting, w)
        elif waiting:
            waiting -= 1
        else:
            position += 1


@inline
def _has_room_for(links: Ints, capacity: int, v: int, partner: int) -> bool:
    return links[v, capacity - 1] < 0 and not linked(links, v, partner)


@kernel
def _neediest_neighbour(graph: Adjacency, links: Ints, capacity: int, surplus: Ints, v: int) -> int:
    best = -1
    if degree(links, v) < capacity:
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            w = graph.heads[arc]
            if _has_room_for(links, capacity, w, v) and (best < 0 or surplus[w] < surplus[best]):
                best = w
    return best


@kernel
def _close_if_full(
    graph: Adjacency, links: Ints, capacity: int, surplus: Ints, forced: Ints, waiting: int, v: int
) -> int:
    if degree(links, v) == capacity:
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            w = graph.heads[arc]
            if _has_room_for(links, capacity, w, v):
                surplus[w] -= 1
                if surplus[w] == 0:
                    forced[waiting] = w
                    waiting += 1
    return waiting
