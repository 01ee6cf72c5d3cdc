"""A maximal 1- or 2-matching by the Karp-Sipser heuristic, which leaves the blossom search little to do.

A vertex has *room* for `capacity` matched edges, less those that it has. An edge is *open* if it is unmatched
and both its ends have room. A vertex's *surplus* is its open edges less its room. The vertices take their
edges in this order:

1. Those without surplus. They take all their open edges, which is *safe*: if a largest extension of the
   matching lacks one of them, it can take that one in place of a new edge at the other end.
2. The *tight* ones, whose surplus has fallen to 1. They lie next to what is matched, so on a lattice the
   matching grows from one place and leaves no seams.
3. All others, in the caller's order.

The last two are *free choices*, which may be wrong and then cost an augmentation later.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints
from flowshop.graph.structures.adjacency import Adjacency
from flowshop.graph.structures.links import degree, link, linked

_DONE = np.iinfo(np.int32).max  # in place of the surplus of a vertex that will get no more edges
# A vertex is queued at most once for each of these: no surplus, tight, its turn in the order, and full.
_ENTRIES_PER_VERTEX = 4

# The exact values below are a judgement.
# How many entries may still wait in the queue when a free choice is made; `_allowed_backlog` says why.
_MAX_BACKLOG = 16
_TIGHT_PER_BACKLOG = 16  # one entry for this many tight vertices that wait
_FRESH_STARTS_PER_BACKLOG = 128  # or, if none waits, one for this many choices from the order so far

# Prefetch distances, in entries. Longer ones give memory more time to answer, but need a longer queue.
_VERTEX_AHEAD = 25  # a queued vertex's own data
_LIST_AHEAD = 10  # its list of neighbours
_NEIGHBOURS_AHEAD = 5  # their data
_TIGHT_AHEAD = 8  # the surplus of a tight vertex
_ORDER_AHEAD = 16  # the surplus of a vertex in the order, most of which are passed over quickly
_NEIGHBOURS_TO_PREFETCH = 5  # of the current vertex, if the queue is short. Each may be fetched in vain.


class _Greedy(NamedTuple):
    """The graph, the matching so far, and the work space."""

    graph: Adjacency
    links: Ints
    capacity: int
    surplus: Ints  # or _DONE. It counts the edge to a full neighbour until that one's entry has been taken.
    queue: Ints  # v: it is to take its edges. ~v: it is full, and is to tell its neighbours.
    tight: Ints  # a queue of the vertices whose surplus has fallen to 1. None rises, so each comes once.


def extend_greedily(graph: Adjacency, links: Ints, capacity: int, order: Ints) -> None:
    """Add edges to the matching `links` until none fits, in O(n + m) time. `order` holds all vertices."""
    n = len(links)
    state = _Greedy(
        graph,
        links,
        capacity,
        surplus=np.empty(n, np.int32),
        queue=np.empty(_ENTRIES_PER_VERTEX * n, np.int32),
        tight=np.empty(n, np.int32),
    )
    _extend(state, order.astype(np.int32))


@lean
def _extend(state: _Greedy, order: Ints) -> None:
    """Work off the queue, and refill it by a free choice whenever it runs low.

    A vertex that is *done* has no open edge. A vertex that has no surplus, or has had its turn in the order,
    is done or waits in the queue. So when both the order and the queue are used up, the matching is maximal.
    A vertex has at most four entries, and each costs a few passes over its neighbours: O(n + m) time in all.
    """
    n = len(order)
    queued = _start(state, order)
    taken = tight_queued = tight_taken = order_taken = fresh_starts = 0
    while taken < queued or order_taken < n:
        tight_waiting = tight_queued - tight_taken
        if queued - taken <= _allowed_backlog(tight_waiting, fresh_starts) and order_taken < n:
            if tight_waiting > 0:
                v = state.tight[tight_taken]
                soon = state.tight[min(tight_taken + _TIGHT_AHEAD, tight_queued - 1)]
                tight_taken += 1
            else:
                v = order[order_taken]
                soon = order[min(order_taken + _ORDER_AHEAD, n - 1)]
                order_taken += 1
            prefetch(state.surplus, soon)
            if 0 < state.surplus[v] < _DONE:
                queued = _enqueue(state, queued, v)
                if tight_waiting == 0:
                    fresh_starts += 1  # the matching starts to grow in one more place
            continue
        _prefetch_queue(state, taken, queued)
        entry = state.queue[taken]
        taken += 1
        v = _vertex(entry)
        if entry >= 0:
            if state.surplus[v] == _DONE:
                continue
            queued = _take_edges(state, queued, v)
        queued, tight_queued = _close_edges(state, queued, tight_queued, v)


@inline
def _start(state: _Greedy, order: Ints) -> int:
    """Set each surplus, and queue the full vertices and then those without surplus. Return how many."""
    queued = 0
    for v in range(len(order)):
        # A matched edge is not open, but it takes room too, so it leaves the surplus as it is.
        state.surplus[v] = state.graph.offsets[v + 1] - state.graph.offsets[v] - state.capacity
        if degree(state.links, v) == state.capacity:
            state.surplus[v] = _DONE
            state.queue[queued] = ~v
            queued += 1
    for v in order:
        # Write always and keep sometimes: a branch here could not be predicted.
        state.queue[queued] = v
        queued += int(state.surplus[v] <= 0)
    return queued


@inline
def _allowed_backlog(tight_waiting: int, fresh_starts: int) -> int:
    """The most entries that may wait when a free choice is made.

    With 0, all safe steps come first. But only a long queue can be prefetched. A choice made early can take
    an edge that a waiting step would have ruled out. That is less likely if the matching grows in many places
    at once, so the backlog rises with an estimate of their number.
    """
    if tight_waiting > 0:
        backlog = tight_waiting // _TIGHT_PER_BACKLOG
    else:
        backlog = fresh_starts // _FRESH_STARTS_PER_BACKLOG
    return min(backlog, _MAX_BACKLOG)


@inline
def _take_edges(state: _Greedy, queued: int, v: int) -> int:
    """Match `v` until it is done, and queue each partner that this fills. Return the queue's new length."""
    while degree(state.links, v) < state.capacity:
        w = _neediest_neighbour(state, v)
        if w < 0:
            break
        link(state.links, v, w)
        if degree(state.links, w) == state.capacity:
            state.surplus[w] = _DONE
            queued = _enqueue(state, queued, ~w)
    state.surplus[v] = _DONE
    return queued


@inline
def _neediest_neighbour(state: _Greedy, v: int) -> int:
    """The first neighbour of least surplus among those that `v` has an open edge to, or -1."""
    neediest = -1
    least = wide(_DONE)
    for arc in range(state.graph.offsets[v], state.graph.offsets[v + 1]):
        w = wide(state.graph.heads[arc])
        if state.surplus[w] < least and not linked(state.links, v, w):
            neediest = w
            least = state.surplus[w]
    return neediest


@inline
def _close_edges(state: _Greedy, queued: int, tight_queued: int, v: int) -> tuple[int, int]:
    """`v` is done, so each neighbour but its partners loses an open edge. Return both queues' new lengths."""
    for arc in range(state.graph.offsets[v], state.graph.offsets[v + 1]):
        w = wide(state.graph.heads[arc])
        if state.surplus[w] != _DONE and not linked(state.links, v, w):
            state.surplus[w] -= 1
            if state.surplus[w] == 0:
                queued = _enqueue(state, queued, w)
            elif state.surplus[w] == 1:
                state.tight[tight_queued] = w
                tight_queued += 1
    return queued, tight_queued


@inline
def _vertex(entry: int) -> int:
    """The vertex v of the entry v or ~v."""
    return wide(max(entry, ~entry))


@inline
def _enqueue(state: _Greedy, queued: int, entry: int) -> int:
    """Append an entry, and return the new length. In a short queue its turn is near, so fetch its data."""
    prefetch(state.graph.offsets, _vertex(entry))
    prefetch(state.links, _vertex(entry))
    state.queue[queued] = entry
    return queued + 1


@inline
def _prefetch_queue(state: _Greedy, taken: int, queued: int) -> None:
    """Ask memory for what the waiting entries will need. This changes nothing but the speed.

    An entry passes three stages as its turn nears, and each finds its addresses in what came before.
    """
    graph, queue = state.graph, state.queue
    if taken + _VERTEX_AHEAD < queued:
        v = _vertex(queue[taken + _VERTEX_AHEAD])
        prefetch(graph.offsets, v)
        prefetch(state.links, v)
        prefetch(state.surplus, v)
    if taken + _LIST_AHEAD < queued:
        v = _vertex(queue[taken + _LIST_AHEAD])
        prefetch(graph.heads, graph.offsets[v])
    if taken + _NEIGHBOURS_AHEAD < queued:
        entry = queue[taken + _NEIGHBOURS_AHEAD]
        v = _vertex(entry)
        if entry < 0 or state.surplus[v] != _DONE:
            for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                prefetch(state.surplus, graph.heads[arc])
                prefetch(state.links, v if entry < 0 else graph.heads[arc])
    else:  # Few entries wait, so the next ones are likely to be neighbours of the current one.
        v = _vertex(queue[taken])
        stop = min(graph.offsets[v + 1], graph.offsets[v] + _NEIGHBOURS_TO_PREFETCH)
        for arc in range(graph.offsets[v], stop):
            prefetch(state.surplus, graph.heads[arc])
            prefetch(state.links, graph.heads[arc])
            prefetch(graph.heads, graph.offsets[graph.heads[arc]])
