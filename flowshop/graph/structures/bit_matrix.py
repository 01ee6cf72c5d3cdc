"""A dense graph as a matrix of bits, which takes n^2 / 8 bytes whatever its edges."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline, kernel
from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.edge_list import NO_EDGES, simple_edges
from flowshop.graph.structures.protocol import EDGES_PER_ROUND

Bits = NDArray[np.uint8]  # column c is bit c % 8 of byte c // 8


def packed(mask: Mask) -> Bits:
    return np.packbits(mask, axis=-1, bitorder="little")


def row_blocks(n: int) -> Iterator[slice]:
    """Blocks of rows that take a few megabytes unpacked. Each starts at a multiple of 8."""
    step = 8 * max(1, (1 << 19) // max(n, 1))
    return (slice(first, min(first + step, n)) for first in range(0, n, step))


@inline
def bit(rows: Bits, u: int, v: int) -> bool:
    return (rows[u, v >> 3] >> (v & 7)) & 1 == 1


@dataclass(frozen=True, eq=False)
class BitGraph:
    n: int
    rows: Bits  # symmetric, with an empty diagonal

    @staticmethod
    def of(n: int, edges: Edges) -> "BitGraph":
        rows = np.zeros((n, (n + 7) // 8), np.uint8)
        _set(rows, edges)
        return BitGraph(n, rows)

    def unpacked(self, block: slice) -> Mask:
        return np.unpackbits(self.rows[block], axis=1, count=self.n, bitorder="little").view(np.bool_)

    def between_colours(self, colour: Ints, flipped: bool) -> "BitGraph":
        """The edges, or if `flipped` the non-edges, whose ends differ in colour."""
        rows = np.empty_like(self.rows)
        for block in row_blocks(self.n):
            rows[block] = packed((self.unpacked(block) ^ flipped) & (colour[block, None] != colour))
        return BitGraph(self.n, rows)

    def neighbours(self, v: int) -> Ints:
        return np.flatnonzero(self.unpacked(slice(v, v + 1)))

    def degrees(self, keep: Mask) -> Ints:
        degrees, columns = np.zeros(self.n, np.int64), packed(keep)
        for block in row_blocks(self.n):
            degrees[block][keep[block]] = np.bitwise_count(self.rows[block][keep[block]] & columns).sum(
                axis=1
            )
        return degrees

    def components(self, keep: Mask) -> Ints:
        return _flood(self.rows, packed(keep))

    def edges_within(self, keep: Mask) -> Edges:
        found = [NO_EDGES]
        for block in row_blocks(self.n):
            above = np.triu(self.unpacked(block) & keep & keep[block, None], block.start + 1)
            found.append((np.argwhere(above) + np.array([block.start, 0])).astype(np.int32))
        return np.concatenate(found)

    def has_edges(self, edges: Edges) -> Mask:
        return (self.rows[edges[:, 0], edges[:, 1] >> 3] >> (edges[:, 1] & 7)) & 1 == 1

    def sample(self, rng: np.random.Generator) -> Edges:
        return self.missed(NO_EDGES, np.arange(self.n), np.ones(self.n, np.bool_), rng)

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        tails = np.flatnonzero(active)
        entries = rng.integers(0, self.n, (len(tails), EDGES_PER_ROUND))
        lists = adjacency(self.n, known)
        return simple_edges(
            _scan(self.rows, packed(part >= 0), part.astype(np.int64), lists, tails, entries), self.n
        )


@kernel
def _set(rows: Bits, edges: Edges) -> None:
    for e in range(len(edges)):
        u, v = edges[e, 0], edges[e, 1]
        rows[u, v >> 3] |= 1 << (v & 7)
        rows[v, u >> 3] |= 1 << (u & 7)


@kernel
def _flood(rows: Bits, waiting: Bits) -> Ints:
    n = len(rows)
    component, stack = np.arange(n), np.empty(n, np.int64)
    for first in range(n):
        if not (waiting[first >> 3] >> (first & 7)) & 1:
            continue
        waiting[first >> 3] ^= 1 << (first & 7)
        stack[0], height = first, 1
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
def _scan(rows: Bits, allowed: Bits, part: Ints, known: Adjacency, tails: Ints, entries: Ints) -> Edges:
    """From each entry point, go round a tail's row to its next new neighbour in another part."""
    n = len(rows)
    found, count = np.empty((entries.size, 2), np.int32), 0
    taken_by = np.full(n, -1, np.int64)
    for i in range(len(tails)):
        v = tails[i]
        for arc in range(known.offsets[v], known.offsets[v + 1]):
            taken_by[known.heads[arc]] = v
        for entry in entries[i]:
            at = entry
            while at < entry + n:
                w = at if at < n else at - n
                if rows[v, w >> 3] & allowed[w >> 3] == 0:
                    at += min(8 - (w & 7), n - w)
                elif bit(rows, v, w) and 0 <= part[w] != part[v] and taken_by[w] != v:
                    found[count, 0], found[count, 1], taken_by[w] = v, w, v
                    count += 1
                    break
                else:
                    at += 1
            if at >= entry + n:
                break
    return found[:count]
