"""Vertex-disjoint paths in one array, and how they are read off a 2-matching."""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Edges, Ints
from flowshop.graph.structures.links import beyond, links_of

# Both are about as many reads as a core can have on their way from memory. The exact values are a judgement.
_LANES = 16  # walks that `_renumber` takes in turn
_PREFETCH_AHEAD = 16  # steps of a loop


class Paths(NamedTuple):
    """Path `i` is `vertices[offsets[i]:offsets[i + 1]]`. None is empty."""

    vertices: Ints
    offsets: Ints

    def as_lists(self) -> list[list[int]]:
        """Each path as a list of its vertices."""
        vertices, offsets = self.vertices.tolist(), self.offsets.tolist()
        return [vertices[offsets[i] : offsets[i + 1]] for i in range(len(offsets) - 1)]

    @property
    def size(self) -> int:
        """The number of paths."""
        return len(self.offsets) - 1

    @property
    def steps(self) -> Edges:
        """The edges, in the order of the paths."""
        pairs = np.column_stack([self.vertices[:-1], self.vertices[1:]]).astype(np.int32, copy=False)
        between_paths = self.offsets[1:-1] - 1
        return np.delete(pairs, between_paths, axis=0)

    def count_up_to(self, size: int) -> int:
        """The number of paths of at most `size` vertices."""
        return int(np.count_nonzero(np.diff(self.offsets) <= size))


def links_along(paths: Paths) -> Ints:
    """The 2-matching of a path cover."""
    return links_of(len(paths.vertices), paths.steps)


def break_cycles(links: Ints, order: Ints) -> Paths:
    """The paths of a 2-matching, then its cycles, each opened at its first vertex in `order`. O(n) time.

    A path starts at its first end in `order`. A plain walk would wait for memory at each step, since each
    vertex tells where the next is. So the walk runs on new numbers, under which partners mostly lie together.
    """
    n = len(links)
    is_end = links[:, 1] < 0
    starts = np.concatenate([order.compress(is_end.take(order)), order])
    new_number = np.full(n + 1, -1, np.int32)  # the last entry maps -1 to itself
    old_number = np.empty(n + _LANES, np.int32)
    new_links = np.empty((n + _LANES, 2), np.int32)
    _renumber(links, new_number, old_number, new_links)
    return Paths(*_walk(new_links, new_number.take(starts), old_number))


@kernel
def _renumber(links: Ints, new_number: Ints, old_number: Ints, new_links: Ints) -> None:
    """Fill the two maps between old and new numbers, and `new_links` with the links in the new ones.

    Several walks take a step in turn, so that each one's next vertex arrives while the others move. Each
    *lane* has a range of numbers to itself, which it gives out in order. Where it meets the end of a path or
    a numbered vertex, it starts again at the lowest vertex without a number. So each step numbers a vertex.
    The numbering affects only the speed, for each partner keeps its slot. The time is O(n).
    """
    n = len(links)
    at = np.full(_LANES, -1)  # by lane: its next vertex, or -1
    came_from = np.full(_LANES, -1)
    numbers_per_lane = n // _LANES + 1  # so up to _LANES numbers stay unused
    unnumbered = 0  # all vertices below it have a number
    new_links[:] = -1
    for step in range(n):
        lane = step % _LANES
        v, previous = at[lane], came_from[lane]
        if v < 0 or new_number[v] >= 0:
            while new_number[unnumbered] >= 0:
                unnumbered += 1
            v = unnumbered
            previous = links[v, 1]  # so that it goes on to its first partner
        new = lane * numbers_per_lane + step // _LANES
        new_number[v] = new
        old_number[new] = v
        new_links[new, 0], new_links[new, 1] = links[v, 0], links[v, 1]
        at[lane] = beyond(links, v, previous)
        came_from[lane] = v
        prefetch(links, at[lane])
        prefetch(new_number, at[lane])
    # The rows are in their new places, but still hold old numbers.
    for new in range(len(new_links)):
        for slot in range(2):
            prefetch(new_number, new_links[min(new + _PREFETCH_AHEAD, n), slot])
            new_links[new, slot] = new_number[new_links[new, slot]]


@kernel
def _walk(links: Ints, starts: Ints, old_number: Ints) -> tuple[Ints, Ints]:
    """Walk from each start that is not yet visited, and return the arrays of `Paths`, in the old numbers.

    All ends of paths come first in `starts`. So a later start lies on a cycle, and the walk goes round it.
    Each vertex is placed once, so the time is O(n).
    """
    n = len(links)
    vertices = np.empty(n, np.int32)
    offsets = np.zeros(n + 1, np.int64)
    visited = np.zeros(n, np.bool_)
    placed = paths = 0
    for i in range(len(starts)):
        v = starts[i]
        soon = starts[min(i + _PREFETCH_AHEAD, len(starts) - 1)]
        if not visited[soon]:
            prefetch(links, soon)
            prefetch(old_number, soon)
        if visited[v]:
            continue
        previous = links[v, 1]  # -1 at an end. On a cycle, the edge to this partner is the one left out.
        while v >= 0 and not visited[v]:
            visited[v] = True
            vertices[placed] = old_number[v]
            placed += 1
            previous, v = v, beyond(links, v, previous)
        paths += 1
        offsets[paths] = placed
    return vertices[:placed], offsets[: paths + 1]
