"""The conflict relation in the form that kernels read. No large complement is built for it."""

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
_MOST_JOBS_AS_BITS = 4096  # 2 MB


class Conflicts(NamedTuple):
    form: int
    rows: Bits
    lists: Adjacency  # each in descending order
    colour: Ints  # with CONFLICT_LISTS, jobs of one colour conflict too, and are not listed


def conflicts_of(instance: Instance) -> Conflicts:
    graph, n = instance.agreement_graph, instance.n
    colour = instance._colour.astype(np.int32)
    if isinstance(graph, BitGraph):
        return Conflicts(AGREEMENT_BITS, frozen(graph.rows), adjacency(0, NO_EDGES), colour)
    assert isinstance(graph, ListedGraph | Complement)
    listed = graph if isinstance(graph, ListedGraph) else graph.absent
    if n > _MOST_JOBS_AS_BITS:
        form = AGREEMENT_LISTS if listed is graph else CONFLICT_LISTS
        return Conflicts(form, frozen(np.zeros((0, 0), np.uint8)), adjacency(n, listed.edges), colour)
    bits = BitGraph.of(n, listed.edges)
    bits = bits if listed is graph else bits.between_colours(colour, flipped=True)
    return Conflicts(AGREEMENT_BITS, frozen(bits.rows), adjacency(0, NO_EDGES), colour)


@inline
def agree(conflicts: Conflicts, u: int, v: int) -> bool:
    """Whether two jobs may run together. No job agrees with itself."""
    if conflicts.form == AGREEMENT_BITS:
        return bit(conflicts.rows, u, v)
    low, high = conflicts.lists.offsets[u], conflicts.lists.offsets[u + 1]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if conflicts.lists.heads[middle] >= v else (low, middle)
    listed = low < high and conflicts.lists.heads[low] == v
    if conflicts.form == AGREEMENT_LISTS:
        return listed
    return not listed and conflicts.colour[u] != conflicts.colour[v]
