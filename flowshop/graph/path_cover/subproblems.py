"""The components of a reduced graph as problems of their own. Their covers and their bounds add up."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flowshop._util.arrays import Ints
from flowshop.graph.path_cover.reduced_graph import ReducedGraph
from flowshop.graph.structures.links import path_counts


@dataclass
class Subproblem:
    """One component, numbered from 0, with its best cover and its best bound so far."""

    vertices: Ints  # by vertex: its number in the graph that the component was taken from
    graph: ReducedGraph
    links: Ints  # the cover, without cycles
    bound: int  # no cover has fewer paths

    @property
    def path_count(self) -> int:
        """Each path leaves two slots of `links` empty."""
        return int(np.count_nonzero(self.links < 0)) // 2

    @property
    def gap(self) -> int:
        """The paths that may yet be saved. At 0 the cover is optimal."""
        return self.path_count - self.bound

    def write_into(self, links: Ints) -> None:
        """Copy the cover into the links of the graph that the component was taken from."""
        links[self.vertices] = np.where(self.links < 0, -1, self.vertices[self.links])


def unsolved_components(
    graph: ReducedGraph, links: Ints, component: Ints, bounds: Ints
) -> Iterator[Subproblem]:
    """The components in which the cover `links` has more paths than their bound, fewest edges first.

    `component` names each vertex's component by one of its vertices, and `bounds` goes by those names.
    All are sorted once, and each is then cut out only when it is asked for, in time linear in its size.
    """
    unsolved = np.flatnonzero(path_counts(links, component) > bounds)
    edges, edge_offsets = _grouped(graph.open_edges, component[graph.open_edges[:, 0]], graph.n)
    vertices, vertex_offsets = _grouped(np.arange(graph.n), component, graph.n)
    local_number = np.full(graph.n + 1, -1, np.int32)  # the last entry maps -1 to itself
    local_number[vertices] = np.arange(graph.n) - np.repeat(vertex_offsets[:-1], np.diff(vertex_offsets))
    edge_counts = np.diff(edge_offsets)[unsolved]
    for name in unsolved[np.argsort(edge_counts, kind="stable")]:
        own_vertices = vertices[vertex_offsets[name] : vertex_offsets[name + 1]]
        own_edges = edges[edge_offsets[name] : edge_offsets[name + 1]]
        own_graph = ReducedGraph(local_number[own_edges], local_number[graph.mate[own_vertices]])
        yield Subproblem(own_vertices, own_graph, local_number[links[own_vertices]], int(bounds[name]))


def _grouped(items: Ints, keys: Ints, key_count: int) -> tuple[Ints, Ints]:
    """The items in order of their keys, and offsets: the key k has `offsets[k]` to `offsets[k + 1]`."""
    offsets = np.append(0, np.cumsum(np.bincount(keys, minlength=key_count)))
    return items[np.argsort(keys, kind="stable")], offsets
