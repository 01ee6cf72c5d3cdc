"""A maximal b-matching in the manner of Karp and Sipser, which leaves few augmentations to do."""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints
from flowshop.graph.structures.adjacency import Adjacency
from flowshop.graph.structures.links import degree, link, linked

_DONE = np.iinfo(np.int32).max
_AHEAD = 5
_MOST_WAITING = 16


class _Greedy(NamedTuple):
    graph: Adjacency
    links: Ints
    capacity: int
    surplus: Ints  # the open edges at a vertex less its room, which never rises; or _DONE
    queue: Ints  # v to take its edges, ~v to tell its neighbours that it is full; four times each at most
    tight: Ints  # the vertices whose surplus has fallen to 1


def extend_greedily(graph: Adjacency, links: Ints, capacity: int, order: Ints) -> None:
    """Add edges until none fits, in O(n + m) time.

    An edge is open when it is unmatched and both ends have room. A vertex without surplus can take all
    its open edges and lose nothing, so such vertices go first. Then come those that are one edge from
    it: on a lattice the matching grows from one place, and leaves no seams. Last come all, in `order`.
    """
    n = len(links)
    state = _Greedy(graph, links, capacity, *(np.empty(size, np.int32) for size in (n, 4 * n, n)))
    _extend(state, order.astype(np.int32))


@lean
def _extend(state: _Greedy, order: Ints) -> None:
    graph, links, surplus, queue, n = state.graph, state.links, state.surplus, state.queue, len(order)
    queued = _start(state, order)
    taken = tight_queued = tight_taken = position = beginnings = 0
    while taken < queued or position < n:
        # Only a long queue can be fetched ahead, but a free choice made early may cost an augmentation.
        # That is cheap where the matching grows in many places, and dear on a thin graph.
        breadth = (tight_queued - tight_taken) // 16 if tight_taken < tight_queued else beginnings // 128
        if queued - taken <= min(breadth, _MOST_WAITING) and position < n:
            is_tight = tight_taken < tight_queued
            if is_tight:
                v, soon = state.tight[tight_taken], state.tight[min(tight_taken + 8, tight_queued - 1)]
                tight_taken += 1
            else:
                v, soon = order[position], order[min(position + 16, n - 1)]
                position += 1
            prefetch(surplus, soon)
            if 0 < surplus[v] < _DONE:
                queued = _enqueue(state, queued, v)
                beginnings += not is_tight
            continue
        _look_ahead(state, taken, queued)
        entry, v = queue[taken], _vertex(queue[taken])
        taken += 1
        if entry >= 0:
            if surplus[v] == _DONE:
                continue
            while degree(links, v) < state.capacity:
                w = _neediest_neighbour(state, v)
                if w < 0:
                    break
                link(links, v, w)
                if degree(links, w) == state.capacity:
                    surplus[w] = _DONE
                    queued = _enqueue(state, queued, ~w)
            surplus[v] = _DONE
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            w = wide(graph.heads[arc])
            if surplus[w] != _DONE and not linked(links, v, w):
                surplus[w] -= 1
                if surplus[w] == 0:
                    queued = _enqueue(state, queued, w)
                elif surplus[w] == 1:
                    state.tight[tight_queued] = w
                    tight_queued += 1


@inline
def _start(state: _Greedy, order: Ints) -> int:
    queued = 0
    for v in range(len(order)):
        # A matched edge is not open, but it takes room too, so it leaves the surplus as it is.
        state.surplus[v] = state.graph.offsets[v + 1] - state.graph.offsets[v] - state.capacity
        if degree(state.links, v) == state.capacity:
            state.surplus[v], state.queue[queued] = _DONE, ~v
            queued += 1
    for v in order:
        state.queue[queued] = v
        queued += state.surplus[v] <= 0
    return queued


@inline
def _vertex(entry: int) -> int:
    return wide(max(entry, ~entry))


@inline
def _enqueue(state: _Greedy, queued: int, entry: int) -> int:
    prefetch(state.graph.offsets, _vertex(entry))
    prefetch(state.links, _vertex(entry))
    state.queue[queued] = entry
    return queued + 1


@inline
def _look_ahead(state: _Greedy, taken: int, queued: int) -> None:
    """Fetch in three stages what the next entries of the queue need, each stage from the one before."""
    graph, queue = state.graph, state.queue
    if taken + 5 * _AHEAD < queued:
        v = _vertex(queue[taken + 5 * _AHEAD])
        prefetch(graph.offsets, v)
        prefetch(state.links, v)
        prefetch(state.surplus, v)
    if taken + 2 * _AHEAD < queued:
        prefetch(graph.heads, graph.offsets[_vertex(queue[taken + 2 * _AHEAD])])
    if taken + _AHEAD < queued:
        entry, v = queue[taken + _AHEAD], _vertex(queue[taken + _AHEAD])
        if entry < 0 or state.surplus[v] != _DONE:
            for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                prefetch(state.surplus, graph.heads[arc])
                prefetch(state.links, v if entry < 0 else graph.heads[arc])
    else:  # too few to wait for each other, so go a step further from this one
        v = _vertex(queue[taken])
        for arc in range(graph.offsets[v], min(graph.offsets[v + 1], graph.offsets[v] + _AHEAD)):
            prefetch(state.surplus, graph.heads[arc])
            prefetch(state.links, graph.heads[arc])
            prefetch(graph.heads, graph.offsets[graph.heads[arc]])


@inline
def _neediest_neighbour(state: _Greedy, v: int) -> int:
    best, least = -1, wide(_DONE)
    for arc in range(state.graph.offsets[v], state.graph.offsets[v + 1]):
        w = wide(state.graph.heads[arc])
        if state.surplus[w] < least and not linked(state.links, v, w):
            best, least = w, state.surplus[w]
    return best
