"""A maximal b-matching in the manner of Karp and Sipser, which leaves few augmentations to do."""

from typing import NamedTuple

import numpy as np

from flowshop.arrays import Ints
from flowshop.graph.basics import Adjacency
from flowshop.graph.links import degree, link, linked
from flowshop.jit import inline, lean, wide
from flowshop.prefetch import prefetch

_FULL = np.iinfo(np.int32).max
_AHEAD = 4


class _Greedy(NamedTuple):
    graph: Adjacency
    links: Ints
    capacity: int
    surplus: Ints  # the open edges at a vertex less its room, which never rises; _FULL without room
    forced: Ints  # a queue; each vertex enters once, when its surplus is gone


def extend_greedily(graph: Adjacency, links: Ints, capacity: int, order: Ints) -> None:
    """Add edges until none fits, in O(n + m) time.

    An edge is open when it is unmatched and both ends have room. A vertex without surplus can take all
    its open edges and lose nothing, so such vertices go first.
    """
    _extend(_Greedy(graph, links, capacity, *np.empty((2, len(links)), np.int32)), order.astype(np.int32))


@lean
def _extend(state: _Greedy, order: Ints) -> None:
    graph, links, surplus, n = state.graph, state.links, state.surplus, len(order)
    queued = taken = position = 0
    for v in range(n):
        surplus[v] = graph.offsets[v + 1] - graph.offsets[v] - state.capacity
    # A matched edge is not open, but it takes room too, so it leaves the surplus as it is.
    for v in range(n):
        if degree(links, v) == state.capacity:
            _close(state, 0, v)
    for v in order:
        if surplus[v] <= 0:
            state.forced[queued] = v
            queued += 1
    while position < n:
        if taken < queued:
            _look_ahead(state, state.forced, taken, queued)
        else:
            _look_ahead(state, order, position, n)
        v = wide(state.forced[taken] if taken < queued else order[position])
        w = _neediest_neighbour(state, v) if surplus[v] != _FULL else -1
        if w >= 0:
            link(links, v, w)
            for end in (v, w):
                if degree(links, end) == state.capacity:
                    queued = _close(state, queued, end)
        elif taken < queued:
            taken += 1
        else:
            position += 1


@inline
def _look_ahead(state: _Greedy, queue: Ints, taken: int, queued: int) -> None:
    if taken + 3 * _AHEAD < queued:
        prefetch(state.surplus, queue[taken + 3 * _AHEAD])
    if taken + 2 * _AHEAD < queued and state.surplus[queue[taken + 2 * _AHEAD]] != _FULL:
        prefetch(state.graph.offsets, queue[taken + 2 * _AHEAD])
        prefetch(state.links, queue[taken + 2 * _AHEAD])
    if taken + _AHEAD < queued and state.surplus[queue[taken + _AHEAD]] != _FULL:
        prefetch(state.graph.heads, state.graph.offsets[queue[taken + _AHEAD]])


@inline
def _neediest_neighbour(state: _Greedy, v: int) -> int:
    best, least = -1, wide(_FULL)
    for arc in range(state.graph.offsets[v], state.graph.offsets[v + 1]):
        w = wide(state.graph.heads[arc])
        prefetch(state.graph.offsets, w)
        prefetch(state.links, w)
        if state.surplus[w] < least and not linked(state.links, v, w):
            best, least = w, state.surplus[w]
    if best >= 0:
        prefetch(state.graph.heads, state.graph.offsets[best])
    return best


@lean
def _close(state: _Greedy, queued: int, v: int) -> int:
    state.surplus[v] = _FULL
    for arc in range(state.graph.offsets[v], state.graph.offsets[v + 1]):
        w = state.graph.heads[arc]
        if state.surplus[w] != _FULL and not linked(state.links, v, w):
            state.surplus[w] -= 1
            if state.surplus[w] == 0:
                prefetch(state.graph.offsets, w)
                state.forced[queued] = w
                queued += 1
    return queued
