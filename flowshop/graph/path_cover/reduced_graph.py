"""Graphs with forced edges: their maximum 2-matchings, and their components as problems of their own."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Edges, Ints
from flowshop.errors import CheckFailed
from flowshop.graph.matching.blossom import INNER, OUTER, maximise
from flowshop.graph.matching.tutte_bound import two_matching_bound
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import ListedGraph
from flowshop.graph.structures.links import beyond, edges_of, links_of, path_counts, unlink
from flowshop.graph.structures.paths import break_cycles


class ReducedGraph(NamedTuple):
    """A graph in which each forced path has shrunk to one edge, which every cover must use."""

    edges: Edges  # those that are still open
    mate: Ints  # the other end of a vertex's forced path, or -1

    @property
    def n(self) -> int:
        return len(self.mate)

    @property
    def forced(self) -> Edges:
        ends = np.flatnonzero(self.mate > np.arange(self.n))
        return np.column_stack([ends, self.mate[ends]]).astype(np.int32)

    def chosen(self, links: Ints) -> Edges:
        """The open edges among these links."""
        edges = edges_of(links)
        return edges.compress(self.mate[edges[:, 0]] != edges[:, 1], axis=0)

    def components(self) -> Ints:
        whole = ListedGraph(self.n, np.concatenate([self.edges, self.forced]))
        return whole.components(np.ones(self.n, np.bool_))


def maximum_links(core: ReducedGraph, start: Edges, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """A maximum 2-matching with all forced edges, grown from the open edges `start`, and its search states.

    A matched pendant stands for the forced edge at each of its ends. No augmentation ever unmatches it.
    """
    mated = np.flatnonzero(core.mate >= 0)
    size, pendants = (
        core.n + len(mated),
        np.column_stack([mated, core.n + np.arange(len(mated))]).astype(np.int32),
    )
    graph = ListedGraph(size, np.concatenate([core.edges, pendants]))
    links = links_of(size, np.concatenate([start, pendants]))
    states = maximise(adjacency(size, graph.edges, rng), links, 2, rng.permutation(size)).states
    if np.count_nonzero(links >= 0) != 2 * two_matching_bound(graph, states == INNER, states == OUTER):
        raise CheckFailed("the reduced graph's 2-matching does not meet its certificate")
    own = links[: core.n]
    return np.where(own >= core.n, core.mate[:, None], own), states[: core.n]


def without_cycles(core: ReducedGraph, links: Ints) -> tuple[Ints, Ints]:
    """Cut an open edge out of each cycle. Return the new links, and one new end for each cycle."""
    pieces, cut = break_cycles(links, np.arange(core.n)), links.copy()
    firsts = pieces.vertices[pieces.offsets[:-1]]
    ends = firsts[links[firsts, 1] >= 0]
    _open_at(cut, core.mate, ends)
    return cut, ends


@kernel
def _open_at(links: Ints, mate: Ints, ends: Ints) -> None:
    for v in ends:
        unlink(links, v, beyond(links, v, mate[v]))


@dataclass
class Part:
    """One component, with its best cover and its best bound so far."""

    vertices: Ints  # in the graph that it was taken from
    core: ReducedGraph
    links: Ints  # without cycles
    bound: int

    @property
    def paths(self) -> int:
        return int(np.count_nonzero(self.links < 0)) // 2

    def write_into(self, links: Ints) -> None:
        links[self.vertices] = np.where(self.links < 0, -1, self.vertices[self.links])


def open_parts(core: ReducedGraph, links: Ints, component: Ints, bounds: Ints) -> Iterator[Part]:
    """The components with more paths than their bound, fewest edges first."""
    edge_component = component[core.edges[:, 0]]
    sizes, members = np.bincount(edge_component, minlength=core.n), np.bincount(component, minlength=core.n)
    labels = np.flatnonzero(path_counts(links, component) > bounds)
    edges, vertices = (
        core.edges[np.argsort(edge_component, kind="stable")],
        np.argsort(component, kind="stable"),
    )
    edge_ends, vertex_ends = np.cumsum(sizes), np.cumsum(members)
    local = np.full(core.n + 1, -1, np.int32)  # the last entry maps -1 to itself
    local[vertices] = np.arange(core.n) - np.repeat(vertex_ends - members, members)
    for label in labels[np.argsort(sizes[labels], kind="stable")]:
        own = vertices[vertex_ends[label] - members[label] : vertex_ends[label]]
        part = ReducedGraph(
            local[edges[edge_ends[label] - sizes[label] : edge_ends[label]]], local[core.mate[own]]
        )
        yield Part(own, part, local[links[own]], int(bounds[label]))
