"""A 2-matching that knows its paths and cycles while edges come and go, in O(log n) amortised time.

Each path or cycle is a splay tree in path order. A cycle is a path whose two ends are `wrap`ped.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._util.arrays import Ints
from flowshop.graph.structures.links import link, links_of, unlink

_PARENT, _FLIPPED = 2, 3  # columns of `tree`, after the two children


class DynamicPaths(NamedTuple):
    links: Ints
    tree: Ints
    wrap: Ints  # at both ends of a cycle's closing edge: the other end
    closer: Ints  # at the root of a cycle: one of those ends
    climb: Ints


def no_paths(n: int) -> DynamicPaths:
    tree = np.full((n, 4), -1, np.int32)
    tree[:, _FLIPPED] = 0
    return DynamicPaths(links_of(n), tree, *np.full((3, n), -1, np.int32))


@inline
def _push(tree: Ints, v: int) -> None:
    if tree[v, _FLIPPED]:
        tree[v, 0], tree[v, 1], tree[v, _FLIPPED] = tree[v, 1], tree[v, 0], 0
        for side in range(2):
            if tree[v, side] >= 0:
                tree[tree[v, side], _FLIPPED] ^= 1


@inline
def _rotate(tree: Ints, v: int) -> None:
    parent = tree[v, _PARENT]
    above, side = tree[parent, _PARENT], int(tree[parent, 1] == v)
    inner = tree[parent, side] = tree[v, 1 - side]
    if inner >= 0:
        tree[inner, _PARENT] = parent
    tree[v, 1 - side], tree[parent, _PARENT], tree[v, _PARENT] = parent, v, above
    if above >= 0:
        tree[above, int(tree[above, 1] == parent)] = v


@lean
def _splay(tree: Ints, closer: Ints, climb: Ints, v: int) -> None:
    depth, root = 0, v
    while tree[root, _PARENT] >= 0:
        climb[depth] = root
        depth, root = depth + 1, tree[root, _PARENT]
    _push(tree, root)
    for level in range(depth - 1, -1, -1):
        _push(tree, climb[level])
    closer[v] = closer[root]
    while tree[v, _PARENT] >= 0:
        parent = tree[v, _PARENT]
        above = tree[parent, _PARENT]
        if above >= 0:
            _rotate(tree, parent if (tree[above, 1] == parent) == (tree[parent, 1] == v) else v)
        _rotate(tree, v)


@inline
def together(strands: DynamicPaths, u: int, v: int) -> bool:
    """Whether two different vertices share a path or cycle. It leaves `v` at its root."""
    _splay(strands.tree, strands.closer, strands.climb, wide(u))
    _splay(strands.tree, strands.closer, strands.climb, wide(v))
    return strands.tree[u, _PARENT] >= 0


@inline
def _concatenate(strands: DynamicPaths, u: int, v: int) -> None:
    """Join two paths by ends that are their roots."""
    tree = strands.tree
    tree[v, _FLIPPED] = (tree[v, 1] < 0) == (tree[u, 1] < 0)
    tree[u, int(tree[u, 1] < 0)], tree[v, _PARENT] = v, u


@lean
def add(strands: DynamicPaths, u: int, v: int) -> int:
    """Link two ends, and return the change in the number of paths and cycles."""
    link(strands.links, u, v)
    if together(strands, u, v):
        strands.wrap[u], strands.wrap[v], strands.closer[v] = v, u, u
        return 0
    _concatenate(strands, u, v)
    return -1


@lean
def remove(strands: DynamicPaths, u: int, v: int) -> int:
    """Unlink, and return the change in the number of paths and cycles."""
    unlink(strands.links, u, v)
    together(strands, u, v)
    tree, first = strands.tree, strands.closer[v]
    strands.closer[v] = -1
    if strands.wrap[u] != v:
        half = u
        while tree[half, _PARENT] != v:
            half = tree[half, _PARENT]
        tree[v, int(tree[v, 1] == half)], tree[half, _PARENT], strands.closer[half] = -1, -1, -1
        if first < 0:
            return 1
        together(strands, first, strands.wrap[first])
        _concatenate(strands, first, strands.wrap[first])
    last = strands.wrap[first]
    strands.wrap[first] = strands.wrap[last] = -1
    return 0
