"""The lines of a neighbour list, and the graph that they give."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowshop.formats.graphs.edge_list.rows import is_plain_number
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.text.lines import Line


class NeighbourRow(NamedTuple):
    """A vertex with its neighbours, and the line that names it."""

    line: Line
    vertex: str
    neighbours: list[str]


def arcs_of(rows: Sequence[NeighbourRow]) -> set[tuple[str, str]]:
    """Each vertex with each of its neighbours."""
    return {(row.vertex, neighbour) for row in rows for neighbour in row.neighbours}


def is_symmetric(rows: Sequence[NeighbourRow]) -> bool:
    """Whether each edge is listed at both its ends."""
    arcs = arcs_of(rows)
    return all((head, tail) in arcs for tail, head in arcs)


def first_without_row(rows: Sequence[NeighbourRow]) -> tuple[Line, str] | None:
    """The first neighbour that has no line of its own, with the line that lists it."""
    vertices = {row.vertex for row in rows}
    strays = ((row.line, name) for row in rows for name in row.neighbours if name not in vertices)
    return next(strays, None)


def graph_of(rows: Sequence[NeighbourRow], notes: Sequence[str] = ()) -> GraphFile:
    """Numbers are put in ascending order, and names keep the order of their lines."""
    listed = [name for row in rows for name in row.neighbours]
    names = list(dict.fromkeys([*(row.vertex for row in rows), *listed]))
    are_numbers = all(map(is_plain_number, names))
    if are_numbers:
        names.sort(key=int)
    position = {name: at for at, name in enumerate(names)}
    degrees = np.array([len(row.neighbours) for row in rows], np.int64)
    tails = np.repeat(np.array([position[row.vertex] for row in rows], np.int64), degrees)
    heads = np.array([position[name] for name in listed], np.int64)
    ids = np.array(list(map(int, names)), np.int64) if are_numbers else names
    return GraphFile(ids, np.column_stack([tails, heads]), notes, mirrored=is_symmetric(rows))
