"""A 2-matching as *links*: an (n, 2) array of each vertex's partners, with -1 in an empty slot.

The first slot is filled first, so `links[v, 1] < 0` says that v has room for an edge. A 1-matching leaves the
second slot empty. A step on one vertex or edge takes O(1) time, and checks nothing.
"""

import numpy as np

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._util.arrays import Edges, Ints


@inline
def degree(links: Ints, v: int) -> int:
    """The number of partners of `v`."""
    return int(links[v, 0] >= 0) + int(links[v, 1] >= 0)


@inline
def linked(links: Ints, u: int, v: int) -> bool:
    """Whether uv is matched. It reads only the row of `u`."""
    return links[u, 0] == v or links[u, 1] == v


@inline
def beyond(links: Ints, v: int, came_from: int) -> int:
    """The partner of `v` other than `came_from`, or -1."""
    return links[v, 1] if links[v, 0] == came_from else links[v, 0]


@inline
def link(links: Ints, u: int, v: int) -> None:
    """Match uv, in the first empty slot of each end. Both must have room."""
    links[u, int(links[u, 0] >= 0)] = v
    links[v, int(links[v, 0] >= 0)] = u


@inline
def _drop(links: Ints, v: int, partner: int) -> None:
    """Take a partner out of the row of `v`, and move the other to the first slot."""
    if links[v, 0] == partner:
        links[v, 0] = links[v, 1]
    links[v, 1] = -1


@inline
def unlink(links: Ints, u: int, v: int) -> None:
    """Unmatch uv, which must be matched."""
    _drop(links, u, v)
    _drop(links, v, u)


@inline
def record(trail: Edges, length: int, u: int, v: int) -> int:
    """Append an edge to a trail, and return the new length."""
    trail[length, 0], trail[length, 1] = u, v
    return length + 1


@lean
def swap(links: Ints, trail: Edges, length: int) -> None:
    """Exchange matched for unmatched among the distinct edges `trail[:length]`, in O(length) time.

    Removals go first, to make room, so the edges may come in any order. `trail` is overwritten.
    """
    for i in range(length):
        u, v = trail[i, 0], trail[i, 1]
        if linked(links, u, v):
            unlink(links, u, v)
            trail[i, 0] = -1  # so that the second pass does not put it back
    for i in range(length):
        if trail[i, 0] >= 0:
            link(links, trail[i, 0], trail[i, 1])


def links_of(n: int, edges: Edges | None = None) -> Ints:
    """The links of a set of edges in which no degree passes 2."""
    links = np.full((n, 2), -1, np.int32)
    if edges is not None:
        swap(links, np.array(edges, np.int32), len(edges))
    return links


def edges_of(links: Ints) -> Edges:
    """Each matched edge once, as `u < v`, in ascending order of `u`."""
    tails, slots = np.nonzero(links > np.arange(len(links))[:, None])
    return np.column_stack([tails, links[tails, slots]]).astype(np.int32)


@kernel
def path_counts(links: Ints, component: Ints) -> Ints:
    """By component, the paths that are no cycles. `component` names each vertex's by one of its vertices.

    A path has two empty slots, even if it is one vertex, and a cycle has none. The time is O(n).
    """
    ends = np.zeros(len(links), np.int64)
    for v in range(len(links)):
        if links[v, 1] < 0:
            ends[component[v]] += 2 - degree(links, v)
    ends >>= 1  # halve in place
    return ends


def path_bounds(links: Ints, component: Ints) -> Ints:
    """By component, a lower bound on the paths of any cover, if these links are a maximum 2-matching.

    A cover by k paths is a 2-matching with (vertices - k) edges, and it has at least one path.
    """
    names_a_component = component == np.arange(len(links))
    return np.maximum(path_counts(links, component), names_a_component)
