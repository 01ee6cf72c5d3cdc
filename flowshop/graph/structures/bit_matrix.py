"""A dense graph as its adjacency matrix in packed bits, which takes n^2 / 8 bytes whatever its edges."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline, kernel
from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.edge_list import NO_EDGES, simple_edges
from flowshop.graph.structures.protocol import EDGES_PER_ROUND, checked_keep, checked_vertex

Bits = NDArray[np.uint8]  # column c is bit c % 8 of byte c // 8, which kernels write as c & 7 and c >> 3

# The size of a block of rows once unpacked. It is a judgement: large enough to hide NumPy's cost for each
# call, and small beside the matrix. Dense random graphs are drawn block by block, so it is part of each seed.
_BLOCK_BYTES = 1 << 22


def packed(mask: Mask) -> Bits:
    """A boolean array with its last axis packed into bits. The spare bits of the last byte are 0."""
    return np.packbits(mask, axis=-1, bitorder="little")


def row_blocks(n: int) -> Iterator[slice]:
    """Blocks of rows that take a few megabytes unpacked. Each starts at a multiple of 8."""
    rows_that_fit = _BLOCK_BYTES // max(n, 1)
    step = 8 * max(1, rows_that_fit // 8)
    return (slice(first, min(first + step, n)) for first in range(0, n, step))


@inline
def bit(rows: Bits, u: int, v: int) -> bool:
    """Whether row `u` has column `v` set."""
    return (rows[u, v >> 3] >> (v & 7)) & 1 == 1


@dataclass(frozen=True, eq=False)
class BitGraph:
    """A graph in the form of a bit matrix. `protocol.Graph` describes the methods in full.

    Attributes
    ----------
    n
        The number of vertices.
    rows
        The adjacency matrix, `packed`. It is symmetric, with an empty diagonal.
    """

    n: int
    rows: Bits

    @staticmethod
    def of(n: int, edges: Edges) -> "BitGraph":
        """The graph with these edges, none of which may be a loop or have an end outside 0..n-1."""
        rows = np.zeros((n, (n + 7) // 8), np.uint8)
        _set_edges(rows, edges)
        return BitGraph(n, rows)

    def unpacked(self, block: slice) -> Mask:
        """Some rows of the matrix, as booleans."""
        return np.unpackbits(self.rows[block], axis=1, count=self.n, bitorder="little").view(np.bool_)

    def between_colours(self, colour: Ints, flipped: bool) -> "BitGraph":
        """The edges, or if `flipped` the non-edges, whose ends differ in colour."""
        rows = np.empty_like(self.rows)
        for block in row_blocks(self.n):
            colours_differ = colour[block, None] != colour
            rows[block] = packed((self.unpacked(block) ^ flipped) & colours_differ)
        return BitGraph(self.n, rows)

    def neighbours(self, v: int) -> Ints:
        """The vertices adjacent to `v`, in ascending order."""
        v = checked_vertex(v, self.n)
        return np.flatnonzero(self.unpacked(slice(v, v + 1)))

    def degrees(self, keep: Mask | None = None) -> Ints:
        """Each vertex's degree in the subgraph on the mask `keep`, and 0 outside it."""
        keep = checked_keep(keep, self.n)
        kept_columns = packed(keep)
        degrees = np.zeros(self.n, np.int64)
        for block in row_blocks(self.n):
            kept_rows = self.rows[block][keep[block]]
            degrees[block][keep[block]] = np.bitwise_count(kept_rows & kept_columns).sum(axis=1)
        return degrees

    def components(self, keep: Mask | None = None) -> Ints:
        """Each vertex's component in the subgraph on the mask `keep`, named by one of its vertices."""
        return _flood(self.rows, packed(checked_keep(keep, self.n)))

    def edges_within(self, keep: Mask | None = None) -> Edges:
        """The sorted edges `u < v` of the subgraph on the mask `keep`."""
        keep = checked_keep(keep, self.n)
        found = [NO_EDGES]
        for block in row_blocks(self.n):
            above_diagonal = np.triu(self.unpacked(block) & keep & keep[block, None], block.start + 1)
            pairs = np.argwhere(above_diagonal) + np.array([block.start, 0])
            found.append(pairs.astype(np.int32))
        return np.concatenate(found)

    def has_edges(self, edges: Edges) -> Mask:
        """Which of these pairs are edges."""
        u, v = edges[:, 0], edges[:, 1]
        return (self.rows[u, v >> 3] >> (v & 7)) & 1 == 1

    def sample(self, rng: np.random.Generator) -> Edges:
        """A few edges at each vertex, which are those missed if none is known and each vertex is a part."""
        return self.missed(NO_EDGES, np.arange(self.n), np.ones(self.n, np.bool_), rng)

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        """A few edges beyond `known` from each active vertex to other parts."""
        tails = np.flatnonzero(active)
        entries = rng.integers(0, self.n, (len(tails), EDGES_PER_ROUND))
        known_lists = adjacency(self.n, known)
        found = _scan_rows(self.rows, packed(part >= 0), part.astype(np.int64), known_lists, tails, entries)
        return simple_edges(found, self.n)


@kernel
def _set_edges(rows: Bits, edges: Edges) -> None:
    """Set both bits of each edge, in O(m) time."""
    for e in range(len(edges)):
        u, v = edges[e, 0], edges[e, 1]
        rows[u, v >> 3] |= 1 << (v & 7)
        rows[v, u >> 3] |= 1 << (u & 7)


@kernel
def _flood(rows: Bits, waiting: Bits) -> Ints:
    """Name the components among the `waiting` vertices by their lowest, with a flood fill.

    A vertex's bit in `waiting` is cleared when it goes on the stack. So it goes there once, and its row of
    n / 8 bytes is read once.
    """
    n = len(rows)
    component = np.arange(n)
    stack = np.empty(n, np.int64)
    for first in range(n):
        if not (waiting[first >> 3] >> (first & 7)) & 1:
            continue
        waiting[first >> 3] ^= 1 << (first & 7)
        stack[0] = first
        height = 1
        while height:
            height -= 1
            v = stack[height]
            component[v] = first
            for byte in range(len(waiting)):
                new = rows[v, byte] & waiting[byte]
                if new:
                    waiting[byte] ^= new
                    for place in range(8):
                        if (new >> place) & 1:
                            stack[height] = 8 * byte + place
                            height += 1
    return component


@kernel
def _scan_rows(rows: Bits, allowed: Bits, part: Ints, known: Adjacency, tails: Ints, entries: Ints) -> Edges:
    """From each column in `entries[i]`, go round the row of `tails[i]` to a new neighbour in another part.

    `allowed` marks the vertices that have a part, so that a byte without one is passed in one step. A tail
    gives up only after a full lap, and so misses nothing. An edge costs O(n) time at worst, and only a few
    steps where such neighbours are many. It may be found from both its ends.
    """
    n = len(rows)
    found = np.empty((entries.size, 2), np.int32)
    count = 0
    known_to = np.full(n, -1, np.int64)  # is v at w if vw is known or found, so it never needs clearing
    for i in range(len(tails)):
        v = tails[i]
        for arc in range(known.offsets[v], known.offsets[v + 1]):
            known_to[known.heads[arc]] = v
        for entry in entries[i]:
            at = entry
            while at < entry + n:
                w = at if at < n else at - n
                if rows[v, w >> 3] & allowed[w >> 3] == 0:
                    at += min(8 - (w & 7), n - w)  # to the next byte, or to the row's start
                elif bit(rows, v, w) and part[w] >= 0 and part[w] != part[v] and known_to[w] != v:
                    found[count, 0], found[count, 1] = v, w
                    known_to[w] = v
                    count += 1
                    break
                else:
                    at += 1
            if at >= entry + n:
                break
    return found[:count]
