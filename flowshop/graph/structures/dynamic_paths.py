"""A 2-matching that knows its paths and cycles while edges come and go, in O(log n) amortised time.

Each path is a splay tree (Sleator and Tarjan) whose vertices, from left to right, are in the path's order.
Two vertices share a path if they share a tree. Adding an edge joins two trees, and removing one splits a
tree. A join may have to reverse a path, which is done lazily, by a flag at the top of the subtree.

A cycle is the tree of a path, with a *closing edge* between its two ends that is noted apart from the tree.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._util.arrays import Ints
from flowshop.graph.structures.links import link, links_of, unlink

# The columns of `tree`. The first three hold a vertex or -1, and `1 - side` is the other child's column.
# _FLIPPED is 1 if the vertex's subtree is to be read from right to left.
_LEFT, _RIGHT, _PARENT, _FLIPPED = range(4)


class DynamicPaths(NamedTuple):
    """A 2-matching with its splay trees. Change it only by `add` and `remove`."""

    links: Ints  # all its edges, the closing ones too
    tree: Ints  # a row for each vertex
    wrap: Ints  # at both ends of a closing edge: the other end. Elsewhere -1.
    closing_end: Ints  # at a tree's root: one end of its closing edge, or -1 for a path. Elsewhere stale.
    climb: Ints  # work space: the vertices on the way up to a root


def no_paths(n: int) -> DynamicPaths:
    """The 2-matching without edges, in which each vertex is a tree of its own."""
    tree = np.full((n, 4), -1, np.int32)
    tree[:, _FLIPPED] = 0
    wrap, closing_end, climb = np.full((3, n), -1, np.int32)
    return DynamicPaths(links_of(n), tree, wrap, closing_end, climb)


@inline
def _side_of(tree: Ints, parent: int, child: int) -> int:
    """_LEFT or _RIGHT, without a branch."""
    return int(tree[parent, _RIGHT] == child)


@inline
def _push_flip(tree: Ints, v: int) -> None:
    """If `v` is flipped, swap its children and pass the flag on to them. The order stays the same."""
    if tree[v, _FLIPPED]:
        tree[v, _LEFT], tree[v, _RIGHT] = tree[v, _RIGHT], tree[v, _LEFT]
        tree[v, _FLIPPED] = 0
        for side in range(2):
            if tree[v, side] >= 0:
                tree[tree[v, side], _FLIPPED] ^= 1


@inline
def _rotate(tree: Ints, v: int) -> None:
    """Lift `v` above its parent, and keep the order. Neither may be flipped."""
    parent = tree[v, _PARENT]
    grandparent = tree[parent, _PARENT]
    side = _side_of(tree, parent, v)
    between = tree[v, 1 - side]  # the subtree that lies between the two in the order
    tree[parent, side] = between
    if between >= 0:
        tree[between, _PARENT] = parent
    tree[v, 1 - side] = parent
    tree[parent, _PARENT] = v
    tree[v, _PARENT] = grandparent
    if grandparent >= 0:
        tree[grandparent, _side_of(tree, grandparent, parent)] = v


@lean
def _splay(tree: Ints, closing_end: Ints, climb: Ints, v: int) -> None:
    """Make `v` the root of its tree, and leave it unflipped."""
    depth = 0
    root = v
    while tree[root, _PARENT] >= 0:
        climb[depth] = root
        depth += 1
        root = tree[root, _PARENT]
    # Rotations need the true sides, so clear the flags from the root down to v.
    _push_flip(tree, root)
    for level in range(depth - 1, -1, -1):
        _push_flip(tree, climb[level])
    closing_end[v] = closing_end[root]
    while tree[v, _PARENT] >= 0:
        parent = tree[v, _PARENT]
        grandparent = tree[parent, _PARENT]
        if grandparent >= 0:
            is_zig_zig = (tree[grandparent, _RIGHT] == parent) == (tree[parent, _RIGHT] == v)
            _rotate(tree, parent if is_zig_zig else v)
        _rotate(tree, v)


@inline
def together(paths: DynamicPaths, u: int, v: int) -> bool:
    """Whether two different vertices share a path or cycle.

    It leaves `v` at its root. `u` is then at most two levels below it, or else the root of its own tree.
    """
    _splay(paths.tree, paths.closing_end, paths.climb, wide(u))
    _splay(paths.tree, paths.closing_end, paths.climb, wide(v))
    return paths.tree[u, _PARENT] >= 0


@inline
def _concatenate(paths: DynamicPaths, u: int, v: int) -> None:
    """Join two paths by ends that are the unflipped roots of their trees.

    An end lacks a child on one side, and `v` hangs there below `u`. If both are last in their paths, or
    neither is, then v's path must be reversed to bring `v` next to `u`.
    """
    tree = paths.tree
    u_is_last = tree[u, _RIGHT] < 0
    v_is_last = tree[v, _RIGHT] < 0
    tree[v, _FLIPPED] = u_is_last == v_is_last
    tree[u, _RIGHT if u_is_last else _LEFT] = v
    tree[v, _PARENT] = u


@inline
def _split(paths: DynamicPaths, u: int, v: int) -> None:
    """Cut a tree between its root `v` and `u`, which is next to it in the order. Both halves are paths."""
    tree = paths.tree
    half = u
    while tree[half, _PARENT] != v:
        half = tree[half, _PARENT]
    tree[v, _side_of(tree, v, half)] = -1
    tree[half, _PARENT] = -1
    paths.closing_end[half] = -1


@lean
def add(paths: DynamicPaths, u: int, v: int) -> int:
    """Link two ends of paths, and return the change in the number of paths and cycles."""
    link(paths.links, u, v)
    if together(paths, u, v):
        paths.wrap[u], paths.wrap[v] = v, u
        paths.closing_end[v] = u
        return 0
    _concatenate(paths, u, v)
    return -1


@lean
def remove(paths: DynamicPaths, u: int, v: int) -> int:
    """Remove a matched edge, and return the change in the number of paths and cycles."""
    unlink(paths.links, u, v)
    together(paths, u, v)  # only to bring v to the root, with u just below
    end = paths.closing_end[v]
    paths.closing_end[v] = -1
    if paths.wrap[u] != v:  # uv is no closing edge, so it is a step in the tree's order
        _split(paths, u, v)
        if end < 0:
            return 1
        # The halves of a cycle still hang together by its closing edge, which becomes an ordinary one.
        together(paths, end, paths.wrap[end])
        _concatenate(paths, end, paths.wrap[end])
    other_end = paths.wrap[end]
    paths.wrap[end] = paths.wrap[other_end] = -1
    return 0
