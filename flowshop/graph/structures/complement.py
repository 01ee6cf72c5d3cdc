"""A dense graph given by the edges that it lacks. Its own edges are listed only on request.

Both kernels use the usual argument for searching a complement in linear time: they pass over vertices and not
over edges, and each vertex that they pass is either used or blocked by one of the few absent edges.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.edge_list import NO_EDGES, ListedGraph, simple_edges
from flowshop.graph.structures.protocol import EDGES_PER_ROUND, checked_keep, checked_vertex


@dataclass(frozen=True, eq=False)
class Complement:
    """A graph in which two vertices are adjacent unless `absent` joins them or they have the same colour.

    `protocol.Graph` describes the methods in full.

    Attributes
    ----------
    absent
        The pairs of different colours that are no edges.
    colour
        A number from 0 to 2n - 1 for each vertex. A colour stands for a group, whose pairs need no listing.
    """

    absent: ListedGraph
    colour: Ints

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.absent.n

    @cached_property
    def _absent_lists(self) -> Adjacency:
        return adjacency(self.n, self.absent.edges)

    def neighbours(self, v: int) -> Ints:
        """The vertices adjacent to `v`, in ascending order."""
        v = checked_vertex(v, self.n)
        adjacent = self.colour != self.colour[v]
        adjacent[self.absent.neighbours(v)] = False
        return np.flatnonzero(adjacent)

    def degrees(self, keep: Mask | None = None) -> Ints:
        """Each vertex's degree in the subgraph on the mask `keep`, and 0 outside it."""
        keep = checked_keep(keep, self.n)
        colours = self.colour[keep]
        of_other_colours = np.zeros(self.n, np.int64)
        of_other_colours[keep] = len(colours) - np.bincount(colours)[colours]
        return of_other_colours - self.absent.degrees(keep)

    def components(self, keep: Mask | None = None) -> Ints:
        """Each vertex's component in the subgraph on the mask `keep`, named by one of its vertices."""
        return _flood(self._absent_lists, self.colour, checked_keep(keep, self.n))

    def edges_within(self, keep: Mask | None = None) -> Edges:
        """The sorted edges `u < v` of the subgraph on the mask `keep`."""
        keep = checked_keep(keep, self.n)
        own_part = np.where(keep, np.arange(self.n), -1)
        # Each vertex draws all its edges, so the seed does not show in the result.
        return self._draw(NO_EDGES, own_part, self.degrees(keep), np.random.default_rng(0))

    def has_edges(self, edges: Edges) -> Mask:
        """Which of these pairs `u < v` are edges."""
        return (self.colour[edges[:, 0]] != self.colour[edges[:, 1]]) & ~self.absent.has_edges(edges)

    def sample(self, rng: np.random.Generator) -> Edges:
        """A few edges at each vertex, which are those missed if none is known and each vertex is a part."""
        return self.missed(NO_EDGES, np.arange(self.n), np.ones(self.n, np.bool_), rng)

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        """A few edges beyond `known` from each active vertex to other parts."""
        if not active.any():
            return NO_EDGES
        return self._draw(known, part, np.where(active, EDGES_PER_ROUND, 0), rng)

    def _draw(self, known: Edges, part: Ints, wanted: Ints, rng: np.random.Generator) -> Edges:
        """`wanted[v]` new edges from each `v` to other parts, or all that it has if those are fewer.

        The time is O(n log n), and linear in the absent, known and wanted edges.
        """
        ring, rank = _random_ring(part, rng)
        # On the ring laid out twice, the other parts lie between the two copies of a vertex's own.
        twice = np.concatenate([ring, ring])
        low = np.searchsorted(rank, rank, "right")
        high = np.searchsorted(rank, rank, "left") + len(ring)
        # Each vertex enters that stretch at random, so that they do not all draw the same partners.
        entry = rng.integers(low, high, endpoint=True)
        windows = np.column_stack([entry, high, low, entry])
        next_colour = _run_ends(self.colour[twice])
        blockers = (self._absent_lists, adjacency(self.n, known))
        found = _scan_ring(twice, next_colour, windows, self.colour, blockers, wanted.astype(np.int64))
        return simple_edges(found, self.n)


def _random_ring(part: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """The vertices that have a part, in a random order that keeps each part together, and their parts' ranks.

    The ranks ascend along that order.
    """
    vertices = rng.permutation(np.flatnonzero(part >= 0))
    rank_of_part = rng.permutation(len(part) + 1)
    rank = rank_of_part[part[vertices]]
    by_rank = np.argsort(rank, kind="stable")
    return vertices[by_rank], rank[by_rank]


def _run_ends(values: Ints) -> Ints:
    """For each position, the next one that holds another value, or else the length.

    >>> _run_ends(np.array([7, 7, 4, 7])).tolist()
    [2, 2, 3, 4]
    """
    ends = np.append(np.flatnonzero(np.diff(values)) + 1, len(values))
    return np.repeat(ends, np.diff(ends, prepend=0))


@kernel
def _flood(absent: Adjacency, colour: Ints, keep: Mask) -> Ints:
    """Name the components of the kept vertices by a flood fill, in O(n + absent edges) time.

    The vertices without a component wait in a linked list for each colour. A vertex v from the stack passes
    over all lists but that of its own colour. Each vertex there joins v's component and the stack, which
    happens to it once, or stays because an absent edge joins it to v. Empty lists are dropped at once.
    """
    n = len(keep)
    first = np.full(2 * n, -1, np.int32)  # by colour: the head of its list, or -1
    following = np.empty(n, np.int32)  # by vertex: the next in its list, or -1
    colours = np.empty(n, np.int32)  # the first `live` entries are those whose lists are not empty
    live = 0
    for v in range(n - 1, -1, -1):
        if keep[v]:
            colours[live] = colour[v]
            live += int(first[colour[v]] < 0)  # the entry stays only if the colour is new
            following[v] = first[colour[v]]
            first[colour[v]] = v

    component = np.arange(n)
    blocked_for = np.full(n, -1, np.int32)  # is v at w if vw is absent, so it never needs clearing
    stack = np.empty(n, np.int32)  # the vertices that have a component, and have not passed over the lists
    height = 0
    while live:
        if height:
            height -= 1
            v = stack[height]
        else:  # any waiting vertex starts the next component
            v = first[colours[0]]
            first[colours[0]] = following[v]
        for arc in range(absent.offsets[v], absent.offsets[v + 1]):
            blocked_for[absent.heads[arc]] = v
        for i in range(live - 1, -1, -1):  # downwards, since the last entry fills the place of a dropped one
            w = -1
            if colours[i] != colour[v]:  # take the whole list off, and put back those that are blocked
                w = first[colours[i]]
                first[colours[i]] = -1
            while w >= 0:
                onward = following[w]
                if blocked_for[w] == v:
                    following[w] = first[colours[i]]
                    first[colours[i]] = w
                else:
                    component[w] = component[v]
                    stack[height] = w
                    height += 1
                w = onward
            if first[colours[i]] < 0:
                live -= 1
                colours[i] = colours[live]
    return component


@kernel
def _scan_ring(
    ring: Ints,
    next_colour: Ints,
    windows: Ints,
    colour: Ints,
    blockers: tuple[Adjacency, Adjacency],
    wanted: Ints,
) -> Edges:
    """Pair each vertex v = `ring[i]` with the first `wanted[v]` new neighbours in its two windows.

    `windows[i]` holds the start and stop of one stretch of `ring`, and then those of another. `next_colour`
    gives for each position the next with another colour. `blockers` are the absent and the known edges.

    A run of v's own colour is passed in one step, and what follows a run is taken or is blocked. So v costs
    O(its blockers + wanted[v]). An edge may be found from both its ends.
    """
    found = np.empty((wanted.sum(), 2), np.int32)
    count = 0
    blocked_for = np.full(len(colour), -1, np.int32)  # as in `_flood`
    for i in range(len(windows)):
        v = ring[i]
        if wanted[v] == 0:
            continue
        for lists in blockers:
            for arc in range(lists.offsets[v], lists.offsets[v + 1]):
                blocked_for[lists.heads[arc]] = v
        enough = count + wanted[v]
        for window in range(2):
            at, stop = windows[i, 2 * window], windows[i, 2 * window + 1]
            while at < stop and count < enough:
                w = ring[at]
                if colour[w] == colour[v]:
                    at = next_colour[at]
                    continue
                if blocked_for[w] != v:
                    found[count, 0], found[count, 1] = v, w
                    count += 1
                at += 1
    return found[:count]
