"""A dense graph given by the edges that it lacks. Its own edges are listed only on request."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.edge_list import NO_EDGES, ListedGraph, simple_edges
from flowshop.graph.structures.protocol import EDGES_PER_ROUND


@dataclass(frozen=True, eq=False)
class Complement:
    """Two vertices are adjacent unless `absent` joins them or they have the same colour.

    Every method of `Graph` but `edges_within` runs in rounds of O(n log n + absent edges) time.
    """

    absent: ListedGraph  # joins no two vertices of one colour
    colour: Ints  # 0 or more

    @property
    def n(self) -> int:
        return self.absent.n

    @cached_property
    def _absent_lists(self) -> Adjacency:
        return adjacency(self.n, self.absent.edges)

    def neighbours(self, v: int) -> Ints:
        adjacent = self.colour != self.colour[v]
        adjacent[self.absent.neighbours(v)] = False
        return np.flatnonzero(adjacent)

    def degrees(self, keep: Mask) -> Ints:
        colours = self.colour[keep]
        degrees = np.zeros(self.n, np.int64)
        degrees[keep] = len(colours) - np.bincount(colours)[colours]
        return degrees - self.absent.degrees(keep)

    def components(self, keep: Mask) -> Ints:
        return _flood(self._absent_lists, self.colour, keep)

    def edges_within(self, keep: Mask) -> Edges:
        alone = np.where(keep, np.arange(self.n), -1)
        return self._draw(NO_EDGES, alone, self.degrees(keep), np.random.default_rng(0))

    def has_edges(self, edges: Edges) -> Mask:
        return (self.colour[edges[:, 0]] != self.colour[edges[:, 1]]) & ~self.absent.has_edges(edges)

    def sample(self, rng: np.random.Generator) -> Edges:
        return self.missed(NO_EDGES, np.arange(self.n), np.ones(self.n, np.bool_), rng)

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        return self._draw(known, part, EDGES_PER_ROUND * active, rng) if active.any() else NO_EDGES

    def _draw(self, known: Edges, part: Ints, wanted: Ints, rng: np.random.Generator) -> Edges:
        """Up to `wanted[v]` new edges from each `v` to other parts."""
        # The vertices stand in a random ring in which each part is one stretch.
        ring = rng.permutation(np.flatnonzero(part >= 0))
        rank = rng.permutation(self.n + 1)[part[ring]]
        by_part = np.argsort(rank, kind="stable")
        ring, rank = ring[by_part], rank[by_part]
        # On the ring laid out twice, the other parts lie between the two copies of a vertex's own.
        low, high = np.searchsorted(rank, rank, "right"), np.searchsorted(rank, rank) + len(ring)
        twice = np.concatenate([ring, ring])
        changes = np.append(np.flatnonzero(np.diff(self.colour[twice])) + 1, len(twice))
        next_colour = np.repeat(changes, np.diff(changes, prepend=0))
        entry = rng.integers(low, high, endpoint=True)
        windows = np.column_stack([entry, high, low, entry])
        blockers = (self._absent_lists, adjacency(self.n, known))
        found = _scan(twice, next_colour, windows, self.colour, blockers, wanted.astype(np.int64))
        return simple_edges(found, self.n)


@kernel
def _flood(absent: Adjacency, colour: Ints, keep: Mask) -> Ints:
    """A search that passes over the waiting vertices, which are chained by colour, instead of over edges.

    Each one that it passes is either taken or blocked by a listed edge, so the time is linear.
    """
    n = len(keep)
    first, following = np.full(2 * n, -1, np.int32), np.empty(n, np.int32)
    colours, alive = np.empty(n, np.int32), 0  # those with a chain
    for v in range(n - 1, -1, -1):
        if keep[v]:
            colours[alive] = colour[v]
            alive += first[colour[v]] < 0
            following[v], first[colour[v]] = first[colour[v]], v
    component, blocked_for, stack = np.arange(n), np.full(n, -1, np.int32), np.empty(n, np.int32)
    height = 0
    while alive:
        if height:
            height -= 1
            v = stack[height]
        else:
            v = first[colours[0]]
            first[colours[0]] = following[v]
        for arc in range(absent.offsets[v], absent.offsets[v + 1]):
            blocked_for[absent.heads[arc]] = v
        for i in range(alive - 1, -1, -1):
            w = -1
            if colours[i] != colour[v]:
                w, first[colours[i]] = first[colours[i]], -1
            while w >= 0:
                onward = following[w]
                if blocked_for[w] == v:
                    following[w], first[colours[i]] = first[colours[i]], w
                else:
                    component[w], stack[height] = component[v], w
                    height += 1
                w = onward
            if first[colours[i]] < 0:
                alive -= 1
                colours[i] = colours[alive]
    return component


@kernel
def _scan(
    ring: Ints,
    next_colour: Ints,
    windows: Ints,
    colour: Ints,
    blockers: tuple[Adjacency, Adjacency],
    wanted: Ints,
) -> Edges:
    """Walk `ring[i]`'s two windows for partners.

    A run of its own colour is passed in one step, and what follows a run is taken or is blocked by a
    listed edge. So a vertex costs O(its listed edges + wanted).
    """
    found, count = np.empty((wanted.sum(), 2), np.int32), 0
    blocked_for = np.full(len(colour), -1, np.int32)
    for i in range(len(windows)):
        v = ring[i]
        if wanted[v] == 0:
            continue
        for lists in blockers:
            for arc in range(lists.offsets[v], lists.offsets[v + 1]):
                blocked_for[lists.heads[arc]] = v
        enough = count + wanted[v]
        for window in range(2):
            at = windows[i, 2 * window]
            while at < windows[i, 2 * window + 1] and count < enough:
                w = ring[at]
                if colour[w] == colour[v]:
                    at = next_colour[at]
                    continue
                if blocked_for[w] != v:
                    found[count, 0], found[count, 1] = v, w
                    count += 1
                at += 1
    return found[:count]
