"""Vertex-disjoint paths in one array, and how they are read off a 2-matching."""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Edges, Ints
from flowshop.graph.structures.links import (
    beyond,
    links_of,
)

_LANES = 16


class Paths(NamedTuple):
    """Path `i` is `vertices[offsets[i]:offsets[i + 1]]`."""

    vertices: Ints
    offsets: Ints

    def as_lists(self) -> list[list[int]]:
        vertices, offsets = self.vertices.tolist(), self.offsets.tolist()
        return [vertices[offsets[i] : offsets[i + 1]] for i in range(len(offsets) - 1)]

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    @property
    def steps(self) -> Edges:
        """The edges, in the order of the paths."""
        pairs = np.column_stack([self.vertices[:-1], self.vertices[1:]]).astype(np.int32, copy=False)
        return np.delete(pairs, self.offsets[1:-1] - 1, axis=0)

    def count_up_to(self, size: int) -> int:
        return int(np.count_nonzero(np.diff(self.offsets) <= size))


def links_along(paths: Paths) -> Ints:
    return links_of(len(paths.vertices), paths.steps)


def break_cycles(links: Ints, order: Ints) -> Paths:
    """The paths of a 2-matching, then its cycles, each opened at its first vertex in `order`."""
    n = len(links)
    firsts = np.concatenate([order.compress((links[:, 1] < 0).take(order)), order])
    # One walk waits for memory at each step. So it runs on new numbers, which rise along the links.
    number = np.full(n + 1, -1, np.int32)  # the last entry maps -1 to itself
    vertex, renumbered = np.empty(n + _LANES, np.int32), np.empty((n + _LANES, 2), np.int32)
    _scout(links, number, vertex, renumbered)
    return Paths(*_walk(renumbered, number.take(firsts), vertex))


@kernel
def _scout(links: Ints, number: Ints, vertex: Ints, renumbered: Ints) -> None:
    """Follow several paths at once, and give each lane's vertices a run of numbers."""
    n = len(links)
    at, came_from = np.full(_LANES, -1), np.full(_LANES, -1)
    run, unnumbered = n // _LANES + 1, 0
    renumbered[:] = -1
    for step in range(n):
        lane = step % _LANES
        v, previous = at[lane], came_from[lane]
        if v < 0 or number[v] >= 0:
            while number[unnumbered] >= 0:
                unnumbered += 1
            v, previous = unnumbered, links[unnumbered, 1]
        new = number[v] = lane * run + step // _LANES
        vertex[new], renumbered[new, 0], renumbered[new, 1] = v, links[v, 0], links[v, 1]
        at[lane], came_from[lane] = beyond(links, v, previous), v
        prefetch(links, at[lane])
        prefetch(number, at[lane])
    for new in range(len(renumbered)):
        for slot in range(2):
            prefetch(number, renumbered[min(new + 16, n), slot])
            renumbered[new, slot] = number[renumbered[new, slot]]


@kernel
def _walk(links: Ints, firsts: Ints, vertex: Ints) -> tuple[Ints, Ints]:
    n = len(links)
    vertices, offsets, visited = np.empty(n, np.int32), np.zeros(n + 1, np.int64), np.zeros(n, np.bool_)
    placed = paths = 0
    for i in range(len(firsts)):
        v, soon = firsts[i], firsts[min(i + 16, len(firsts) - 1)]
        if not visited[soon]:
            prefetch(links, soon)
            prefetch(vertex, soon)
        if visited[v]:
            continue
        previous = links[v, 1]
        while v >= 0 and not visited[v]:
            visited[v] = True
            vertices[placed] = vertex[v]
            placed += 1
            previous, v = v, beyond(links, v, previous)
        paths += 1
        offsets[paths] = placed
    return vertices[:placed], offsets[: paths + 1]
