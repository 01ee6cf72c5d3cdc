"""The conflict relation in the form that kernels read. No large complement is built for it.

A kernel takes arrays and no objects, so one record holds whichever of three forms fits the instance: a bit
matrix of the agreements, or sorted adjacency lists (CSR) of the agreements or of the conflicts.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline
from flowshop._util.arrays import Ints, frozen
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.bit_matrix import BitGraph, Bits, bit
from flowshop.graph.structures.complement import Complement
from flowshop.graph.structures.edge_list import NO_EDGES, ListedGraph
from flowshop.model.instance import Instance

AGREEMENT_BITS, AGREEMENT_LISTS, CONFLICT_LISTS = range(3)
_MOST_JOBS_AS_BITS = 4096  # a bit is quicker to read than a list to search, while the 2 MB stay in the cache


class Conflicts(NamedTuple):
    """The arrays that a form does not use are empty, so that kernels compile once for all three."""

    form: int
    rows: Bits  # with AGREEMENT_BITS, bit v of row u says that u and v agree
    lists: Adjacency  # with the other two forms, each job's list in descending order
    colour: Ints  # below 2n. Jobs of one colour conflict, and CONFLICT_LISTS does not list them


def conflicts_of(instance: Instance, *, keep_conflict_lists: bool = False) -> Conflicts:
    """Build the record: in time linear in the instance as stored, or in a small bit matrix.

    With `keep_conflict_lists`, an instance that is stored as conflicts or groups is never turned into bits.
    """
    graph = instance.agreement_graph
    colour = instance._conflicts.colours().astype(np.int32)
    if isinstance(graph, BitGraph):
        return _as_bits(graph, colour)
    if isinstance(graph, ListedGraph):
        form, edges = AGREEMENT_LISTS, graph.edges
    else:
        assert isinstance(graph, Complement)
        form, edges = CONFLICT_LISTS, graph.absent.edges
    if instance.n > _MOST_JOBS_AS_BITS or (keep_conflict_lists and form == CONFLICT_LISTS):
        no_rows = frozen(np.zeros((0, 0), np.uint8))
        return Conflicts(form, no_rows, adjacency(instance.n, edges), colour)
    bits = BitGraph.of(instance.n, edges)
    if form == CONFLICT_LISTS:
        bits = bits.between_colours(colour, flipped=True)
    return _as_bits(bits, colour)


def _as_bits(agreements: BitGraph, colour: Ints) -> Conflicts:
    return Conflicts(AGREEMENT_BITS, frozen(agreements.rows), adjacency(0, NO_EDGES), colour)


@inline
def agree(conflicts: Conflicts, u: int, v: int) -> bool:
    """Whether two jobs may run together. No job agrees with itself. O(1) time in bits, else O(log n)."""
    if conflicts.form == AGREEMENT_BITS:
        return bit(conflicts.rows, u, v)
    # Binary search. Invariant: if `v` is in the list of `u`, it stands at a position in [low, high).
    low = conflicts.lists.offsets[u]
    high = conflicts.lists.offsets[u + 1]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if conflicts.lists.heads[middle] >= v else (low, middle)
    listed = low < high and conflicts.lists.heads[low] == v
    if conflicts.form == AGREEMENT_LISTS:
        return listed
    return not listed and conflicts.colour[u] != conflicts.colour[v]
