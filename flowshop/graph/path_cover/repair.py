"""Step 2 of Algorithms A and B: save objects by swaps that keep a 2-matching maximum.

An *object* is a path of at most `size` vertices: 1 for A, 2 for B. The search grows one tree from each.
The tree's outer nodes are suns, and its inner nodes are single vertices, each matched into two suns
below it. For every outer vertex the labels spell out a swap that *frees* it: the root object is gone,
and the one new object holds that vertex. docs/algorithms.md has the proof.

A tree that saves nothing keeps its labels, since no later swap can enter it. The inner vertices of
those trees are the separator.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints, Mask
from flowshop.graph.structures.adjacency import Adjacency, side_by_side
from flowshop.graph.structures.links import beyond, degree, record, swap
from flowshop.graph.structures.union_find import common_ancestor, find

_FREE, _OUTER, _INNER = 0, 1, 2
_SAVED = -1  # in place of a queue length


class Obstruction(NamedTuple):
    """The trees of the objects that cannot be saved."""

    separator: Mask
    sun: Ints  # one label for the vertices of each sun; -1 outside the suns


class _Tree(NamedTuple):
    state: Ints
    anchor: Ints  # in an end-object: its vertex that is matched to the inner vertex above
    above: Ints  # of an anchor: that inner vertex. Of an inner vertex: the outer one that reached it.
    alone: Mask  # the vertex came as an end-object of one vertex
    core: Ints  # of such a vertex: whose pendant it has since become, or -1
    sun: Ints  # disjoint sets, each represented by its highest anchor
    near: Ints  # An inner vertex that turned outer is freed by freeing `far`, matching it to `near`,
    far: Ints  # and swapping back up from there. Both are -1 on all other vertices.
    seen: Ints
    tried: Mask  # the vertex was inner in a tree that this round has erased
    queue: Ints  # the outer vertices of the growing tree
    trail: Ints
    stack: Ints


def save_objects(graph: Adjacency, links: Ints, size: int, order: Ints) -> Obstruction:
    """Minimise the paths of at most `size` vertices in a maximum 2-matching, in place.

    A round enters no inner vertex twice, so it takes near-linear time from one save to the next. Nothing
    holds back its first search, so each round decides an object. As a rule, a few decide them all.
    """
    n = len(links)
    tree = _Tree(
        state=np.zeros(n, np.int8),
        alone=np.empty(n, np.bool_),
        queue=np.empty(n, np.int32),
        trail=np.empty((2 * n + 2, 2), np.int32),
        stack=np.empty((n + 1, 2), np.int32),
        tried=np.zeros(n, np.bool_),
        **side_by_side(n, "anchor", "above", "core", "sun", "near", "far", "seen"),
    )
    roots = order.astype(np.int32)
    while len(roots):
        roots = roots[: _round(graph, links, size, roots, tree)]
    _name_suns(tree, sun := np.full(n, -1, np.int32))
    return Obstruction(tree.state == _INNER, sun)


@lean
def _round(graph: Adjacency, links: Ints, size: int, roots: Ints, tree: _Tree) -> int:
    """Search from each object, and move those that stay undecided to the front. No save makes a new one."""
    undecided = 0
    for v in range(len(links)):
        tree.tried[v] = False
    for i in range(len(roots)):
        prefetch(links, roots[min(i + 16, len(roots) - 1)])
        v = wide(roots[i])
        if tree.state[v] == _FREE and degree(links, v) < 2 and _is_end_object(links, size, v, -1):
            roots[undecided] = v
            undecided += not _search(graph, links, size, tree, v)
    return undecided


@lean
def _name_suns(tree: _Tree, sun: Ints) -> None:
    for v in range(len(sun)):
        if tree.state[v] == _OUTER:
            sun[v] = find(tree.sun, v)


@inline
def _is_end_object(links: Ints, size: int, v: int, cut_from: int) -> bool:
    """Whether cutting `v` from its partner `cut_from` leaves it on a path of at most `size` vertices."""
    second = beyond(links, v, cut_from)
    return second < 0 or (size == 2 and degree(links, second) == 1)


@lean
def _search(graph: Adjacency, links: Ints, size: int, tree: _Tree, root: int) -> bool:
    """Return whether the root is decided: saved, or with a tree that has nowhere to grow."""
    queued, complete = _add_object(links, tree, 0, root, -1), True
    taken = blossoms = 0
    while taken < queued:
        v = wide(tree.queue[taken])
        taken += 1
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            w, outcome = wide(graph.heads[arc]), queued
            if tree.state[w] == _FREE and tree.tried[w]:
                complete = False
            elif tree.state[w] == _FREE:
                outcome = _grow(links, size, tree, queued, v, w)
            elif tree.state[w] == _OUTER and find(tree.sun, v) != find(tree.sun, w):
                blossoms += 1
                outcome = _shrink(links, tree, queued, blossoms, v, w)
            if outcome == _SAVED:
                _erase(tree, queued)
                return True
            queued = outcome
    if not complete:
        _erase(tree, queued)
    return complete


@inline
def _label(tree: _Tree, v: int, state: int, above: int) -> None:
    tree.state[v], tree.above[v], tree.anchor[v], tree.sun[v] = state, above, v, v
    tree.alone[v], tree.core[v], tree.near[v], tree.seen[v] = False, -1, -1, 0


@lean
def _add_object(links: Ints, tree: _Tree, queued: int, anchor: int, inner: int) -> int:
    _label(tree, anchor, _OUTER, inner)
    tree.queue[queued] = anchor
    second = beyond(links, anchor, inner)
    if second < 0:
        tree.alone[anchor] = True
        return queued + 1
    _label(tree, second, _OUTER, inner)
    tree.anchor[second] = tree.sun[second] = anchor
    tree.queue[queued + 1] = second
    return queued + 2


@lean
def _erase(tree: _Tree, queued: int) -> None:
    # Every vertex that came as inner is above an end-object.
    for i in range(queued):
        v = tree.queue[i]
        tree.state[v] = _FREE
        if tree.near[v] < 0 and tree.above[v] >= 0:
            tree.state[tree.above[v]], tree.tried[tree.above[v]] = _FREE, True


@lean
def _grow(links: Ints, size: int, tree: _Tree, queued: int, v: int, w: int) -> int:
    """Step from the outer `v` to the new `w`, which has two partners as the 2-matching is maximum."""
    for slot in range(2):
        partner = links[w, slot]
        if not _is_end_object(links, size, partner, w):
            length = record(tree.trail, record(tree.trail, 0, v, w), w, partner)
            swap(links, tree.trail, _trace(tree, v, -1, length))
            return _SAVED
    _label(tree, w, _INNER, v)
    queued = _add_object(links, tree, queued, wide(links[w, 0]), w)
    return _add_object(links, tree, queued, wide(links[w, 1]), w)


@lean
def _shrink(links: Ints, tree: _Tree, queued: int, stamp: int, near: int, far: int) -> int:
    """Go round the cycle that an edge between two suns closes: it saves the root or makes one sun."""
    top = common_ancestor(tree.sun, tree.above, tree.seen, stamp, near, far)
    for _ in range(2):
        anchor = find(tree.sun, near)
        while anchor != top:
            inner = tree.above[anchor]
            tree.sun[anchor] = top
            if inner == top:
                break
            pendant = beyond(links, inner, anchor)
            if _turn_outer(links, tree, inner, pendant, near, far):
                return _SAVED
            tree.sun[inner] = tree.sun[pendant] = top
            tree.queue[queued] = inner
            queued += 1
            anchor = find(tree.sun, tree.above[inner])
        near, far = far, near
    if tree.state[top] == _INNER:
        # The cycle uses both matched edges of its top, so the vertex above is all that stays with it.
        if _turn_outer(links, tree, top, tree.above[top], near, far):
            return _SAVED
        tree.sun[top] = tree.above[top]
        tree.queue[queued] = top
        queued += 1
    return queued


@lean
def _turn_outer(links: Ints, tree: _Tree, inner: int, pendant: int, near: int, far: int) -> bool:
    """Swapping round the cycle leaves `inner` matched to `pendant` only. Return whether that saves.

    It does, unless `pendant` is a sun by itself. Then the two are the new object.
    """
    tree.near[inner], tree.far[inner] = near, far
    core = tree.core[pendant]
    if not tree.alone[pendant]:
        length = _trace(tree, inner, -1, 0)
    elif core < 0:
        tree.state[inner], tree.core[pendant] = _OUTER, inner
        return False
    elif pendant == tree.above[inner]:
        # Free the pendant together with its core, so that the three form a path.
        length = _trace(tree, core, -1, _trace(tree, inner, pendant, 0))
    else:
        # The pendant's own sun hangs below it. Swap in there too, to match it to its core.
        length = _trace(tree, core, pendant, _trace(tree, inner, -1, 0))
    swap(links, tree.trail, length)
    return True


@lean
def _trace(tree: _Tree, v: int, stop: int, length: int) -> int:
    """Append the edges of the swap that frees `v`, back as far as `stop` or the root."""
    stack, pending = tree.stack, 0
    while True:
        if v != stop and tree.near[v] >= 0:
            length = record(tree.trail, length, tree.near[v], tree.far[v])
            stack[pending, 0], stack[pending, 1] = tree.near[v], v
            pending += 1
            v = tree.far[v]
        elif v != stop and tree.above[v] >= 0:
            inner = tree.above[v]
            length = record(tree.trail, length, tree.anchor[v], inner)
            v = inner
            if inner != stop:
                v = tree.above[inner]
                length = record(tree.trail, length, inner, v)
        elif pending:
            pending -= 1
            v, stop = stack[pending, 0], stack[pending, 1]
        else:
            return length
