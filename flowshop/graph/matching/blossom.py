"""Maximum 1- and 2-matchings in general graphs, by blossom search on the graph itself.

An augmenting trail may pass a vertex twice, but no edge. The search grows a tree from every vertex
that has room. A vertex is *outer* when a trail reaches it by a matched edge, or starts there, so that
it may leave by an unmatched one. It is *inner* the other way round. An edge that both its ends may
leave by joins two trees, which augments, or closes a blossom, whose vertices become both.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints, Mask
from flowshop.graph.matching.karp_sipser import extend_greedily
from flowshop.graph.structures.adjacency import Adjacency, side_by_side
from flowshop.graph.structures.links import degree, linked, record, swap
from flowshop.graph.structures.union_find import common_ancestor, find, representatives

OUTER, INNER, BOTH = 1, 2, 3
_AHEAD = 8
_STEPS_ALONE = 32


class Reach(NamedTuple):
    """What the last, failed search reached. Its inner and outer vertices are Tutte's certificate."""

    states: Ints  # 0, OUTER, INNER or BOTH
    blossom: Ints  # the base of each vertex's blossom; the vertex itself outside blossoms


class _Forest(NamedTuple):
    states: Ints
    first: Ints  # the state in which the tree edge from `parent` reaches a vertex
    parent: Ints
    root: Ints
    spent: Mask  # of a root: its tree has augmented, and its labels no longer hold
    blossom: Ints  # disjoint sets, each represented by its base
    near: Ints  # A vertex has its second state from the trail to `far`, the edge on to `near`,
    far: Ints  # and the trail from itself to `near`, backwards.
    seen: Ints
    queue: Ints  # 2v for leaving v as outer, 2v + 1 as inner
    trail: Ints
    stack: Ints


def maximise(graph: Adjacency, links: Ints, capacity: int, order: Ints, *, reach_all: bool = False) -> Reach:
    """Grow `links` to a maximum matching with degrees up to `capacity`, which is 1 or 2.

    Each round takes near-linear time and one in three augments, so there are O(n).
    A matching that is already maximum is left as it is.

    An augmenting trail has two ends, so the last search may leave out one root with room for one edge,
    if it does not come upon it. Often that root's tree alone would fill the graph. What is reached then
    still proves the maximum, but only with `reach_all` is it all that trails reach.
    """
    n = len(links)
    extend_greedily(graph, links, capacity, order)
    forest = _Forest(
        states=np.empty(n, np.int8),
        spent=np.empty(n, np.bool_),
        queue=np.empty(2 * n, np.int32),
        trail=np.empty((2 * n + 2, 2), np.int32),
        stack=np.empty((n + 1, 3), np.int32),
        **side_by_side(n, "first", "parent", "root", "blossom", "near", "far", "seen"),
    )

    def search(roots: Ints, to_the_end: bool) -> tuple[int, int]:
        forest.states[:] = forest.spent[:] = 0
        return _search(graph, links, capacity, roots, forest, to_the_end)

    roots, augmented = order, 1
    while augmented:
        roots = roots.compress((links[:, capacity - 1] < 0).take(roots))
        augmented, lone = search(roots, reach_all)
        if augmented or lone < 0:
            continue
        if np.count_nonzero(links[lone] >= 0) == capacity - 1:
            augmented, other = search(roots[roots != lone], False)
            if augmented or (other < 0 and not forest.states[lone]):
                continue
        augmented = search(roots, True)[0]
    blossom = np.where(forest.states == BOTH, forest.blossom, np.arange(n, dtype=np.int32))
    return Reach(forest.states, representatives(blossom))


@lean
def _search(
    graph: Adjacency, links: Ints, capacity: int, roots: Ints, forest: _Forest, to_the_end: bool
) -> tuple[int, int]:
    """One round: grow all trees breadth first, and return the number of augmentations and -1.

    Unless `to_the_end`, stop when one tree has long been growing alone, and return its root in place of -1.
    """
    queued = taken = augmented = blossoms = 0
    lone, next_look = -1, 0
    for v in roots:
        queued = _attach(forest, queued, v, OUTER, -1, v)
    while taken < queued:
        if taken == next_look and not to_the_end:
            earlier, lone = lone, _lone_root(forest, taken, queued)
            if lone == earlier >= 0:
                return augmented, lone
            next_look += _STEPS_ALONE + taken // 8
        _look_ahead(graph, links, forest, taken, queued)
        v, state = forest.queue[taken] >> 1, OUTER + (forest.queue[taken] & 1)
        taken += 1
        root = wide(forest.root[v])
        choices = graph.offsets[v + 1] - graph.offsets[v] if state == OUTER else degree(links, v)
        for i in range(choices):
            if forest.spent[root]:
                break
            w = wide(graph.heads[graph.offsets[v] + i] if state == OUTER else links[v, i])
            if state == OUTER and linked(links, v, w):
                continue
            if forest.states[w] == 0:
                queued = _attach(forest, queued, w, BOTH - state, v, root)
            elif not forest.states[w] & state or forest.parent[w] == v or forest.parent[v] == w:
                continue
            elif forest.root[w] != root:
                if not forest.spent[forest.root[w]]:
                    length = _trace(links, forest, v, state, record(forest.trail, 0, v, w))
                    swap(links, forest.trail, _trace(links, forest, w, state, length))
                    forest.spent[root] = forest.spent[forest.root[w]] = True
                    augmented += 1
            elif find(forest.blossom, v) != find(forest.blossom, w):
                blossoms += 1
                queued = _shrink(forest, queued, blossoms, v, w)
                if forest.states[root] == BOTH and degree(links, root) + 2 <= capacity:
                    # The trail returns to a root that has room for both its ends.
                    swap(links, forest.trail, _trace(links, forest, root, INNER, 0))
                    forest.spent[root] = True
                    augmented += 1
    return augmented, -1


@inline
def _lone_root(forest: _Forest, taken: int, queued: int) -> int:
    """The root of the only tree that still grows, or -1."""
    lone = -1
    for i in range(taken, queued):
        root = wide(forest.root[forest.queue[i] >> 1])
        if root != lone and not forest.spent[root]:
            if lone >= 0:
                return -1
            lone = root
    return lone


@inline
def _look_ahead(graph: Adjacency, links: Ints, forest: _Forest, taken: int, queued: int) -> None:
    """Fetch in three stages what the next entries of the queue need, each stage from the one before."""
    if taken + 3 * _AHEAD >= queued:
        return
    v = forest.queue[taken + 3 * _AHEAD] >> 1
    prefetch(graph.offsets, v)
    prefetch(links, v)
    prefetch(forest.root, v)
    prefetch(graph.heads, graph.offsets[forest.queue[taken + 2 * _AHEAD] >> 1])
    prefetch(forest.spent, forest.root[forest.queue[taken + _AHEAD] >> 1])
    v, as_inner = forest.queue[taken + _AHEAD] >> 1, forest.queue[taken + _AHEAD] & 1
    for i in range(2 if as_inner else graph.offsets[v + 1] - graph.offsets[v]):
        w = links[v, i] if as_inner else graph.heads[graph.offsets[v] + i]
        prefetch(forest.states, w)
        prefetch(forest.root, w)


@inline
def _attach(forest: _Forest, queued: int, v: int, state: int, parent: int, root: int) -> int:
    forest.first[v], forest.parent[v], forest.root[v] = state, parent, root
    forest.blossom[v], forest.seen[v] = v, 0
    return _reach(forest, queued, v, state)


@inline
def _reach(forest: _Forest, queued: int, v: int, state: int) -> int:
    forest.states[v] |= state
    forest.queue[queued] = 2 * v + state - OUTER
    return queued + 1


@lean
def _shrink(forest: _Forest, queued: int, stamp: int, near: int, far: int) -> int:
    """Merge the cycle that an edge closes, and give each vertex on it the state that it lacks."""
    base = common_ancestor(forest.blossom, forest.parent, forest.seen, stamp, near, far)
    for _ in range(2):
        v = find(forest.blossom, near)
        while True:
            if forest.states[v] != BOTH:
                forest.near[v], forest.far[v] = near, far
                queued = _reach(forest, queued, v, BOTH - forest.first[v])
            if v == base:
                break
            forest.blossom[v] = base
            v = find(forest.blossom, forest.parent[v])
        near, far = far, near
    return queued


@lean
def _trace(links: Ints, forest: _Forest, v: int, state: int, length: int) -> int:
    """Append the edges of the trail from the root that reaches `v` in `state`, in no particular order."""
    stack, pending, stop = forest.stack, 0, -1
    while True:
        if state != forest.first[v]:
            near, far = forest.near[v], forest.far[v]
            state = INNER if linked(links, near, far) else OUTER
            length = record(forest.trail, length, near, far)
            stack[pending, 0], stack[pending, 1], stack[pending, 2] = near, state, v
            pending += 1
            v = far
        elif v != stop and forest.parent[v] >= 0:
            length = record(forest.trail, length, v, forest.parent[v])
            v, state = forest.parent[v], BOTH - state
        elif pending:
            pending -= 1
            v, state, stop = stack[pending, 0], stack[pending, 1], stack[pending, 2]
        else:
            return length
