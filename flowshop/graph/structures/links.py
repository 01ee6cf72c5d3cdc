"""A 2-matching as an (n, 2) array: each vertex's partners, the first slot filled first, -1 for none."""

import numpy as np

from flowshop._jit.decorators import inline, kernel, lean
from flowshop._util.arrays import Edges, Ints


@inline
def degree(links: Ints, v: int) -> int:
    return int(links[v, 0] >= 0) + int(links[v, 1] >= 0)


@inline
def linked(links: Ints, u: int, v: int) -> bool:
    return links[u, 0] == v or links[u, 1] == v


@inline
def beyond(links: Ints, v: int, came_from: int) -> int:
    """The partner of `v` other than `came_from`, or -1."""
    return links[v, 1] if links[v, 0] == came_from else links[v, 0]


@inline
def link(links: Ints, u: int, v: int) -> None:
    links[u, int(links[u, 0] >= 0)] = v
    links[v, int(links[v, 0] >= 0)] = u


@inline
def _drop(links: Ints, v: int, partner: int) -> None:
    if links[v, 0] == partner:
        links[v, 0] = links[v, 1]
    links[v, 1] = -1


@inline
def unlink(links: Ints, u: int, v: int) -> None:
    _drop(links, u, v)
    _drop(links, v, u)


@inline
def record(trail: Edges, length: int, u: int, v: int) -> int:
    """Append an edge to a trail, and return the new length."""
    trail[length, 0], trail[length, 1] = u, v
    return length + 1


@lean
def swap(links: Ints, trail: Edges, length: int) -> None:
    """Exchange matched for unmatched among distinct edges. Removals go first, to make room."""
    for i in range(length):
        u, v = trail[i, 0], trail[i, 1]
        if linked(links, u, v):
            unlink(links, u, v)
            trail[i, 0] = -1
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
    tails, slots = np.nonzero(links > np.arange(len(links))[:, None])
    return np.column_stack([tails, links[tails, slots]]).astype(np.int32)


@kernel
def path_counts(links: Ints, component: Ints) -> Ints:
    """By component, the paths that are no cycles."""
    ends = np.zeros(len(links), np.int64)
    for v in range(len(links)):
        if links[v, 1] < 0:
            ends[component[v]] += 2 - degree(links, v)
    ends >>= 1
    return ends


def path_bounds(links: Ints, component: Ints) -> Ints:
    """By component, the fewest paths that any cover has, if these links are a maximum 2-matching.

    A cover by k paths is a 2-matching with (vertices - k) edges, and it has at least one path.
    """
    return np.maximum(path_counts(links, component), component == np.arange(len(links)))
