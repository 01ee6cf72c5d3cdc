"""Join the paths of a cover by edges tried at random, which in a dense graph are likely to exist.

It is a randomised greedy heuristic with two moves: concatenation, and insertion of a whole path into an
edge of another, as in Or-opt. It only asks whether given pairs are edges, so the graph is never listed.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.graph.structures.links import links_of
from flowshop.graph.structures.paths import Paths, break_cycles
from flowshop.graph.structures.protocol import Graph

# The exact values of both are judgements.
_MOST_LINE_UPS = 12  # in a round. With few paths, each costs little beside rebuilding the cover after them.
_PATIENCE = 12  # rounds in a row without a gain. One may be bad luck, but each takes linear time.


def chain_paths(
    graph: Graph, paths: Paths, bound: int, rng: Generator, has_budget: Callable[[], bool]
) -> Paths:
    """Join paths until there are only `bound`, or the gains or the budget end. A round tries O(n) pairs."""
    idle_rounds = 0
    while paths.size > bound and idle_rounds < _PATIENCE and has_budget():
        size_before = paths.size
        paths = _join_end_to_end(graph, paths, rng)
        if paths.size > bound:
            paths = _insert_into_edges(graph, paths, rng)
        idle_rounds = 0 if paths.size < size_before else idle_rounds + 1
    return paths


def _join_end_to_end(graph: Graph, paths: Paths, rng: Generator) -> Paths:
    """Line the paths up at random and join those that meet by an edge, so that no cycle forms."""
    ends = _ends(paths)
    edges = [paths.steps]
    line_ups = min(_MOST_LINE_UPS, graph.n // paths.size)  # at most n pairs in all
    for _ in range(line_ups):
        ends = ends[rng.permutation(len(ends))]
        ends = rng.permuted(ends, axis=1)  # each path in a random direction
        firsts, lasts = ends[:, 0], ends[:, 1]
        joins_next = _adjacent(graph, lasts[:-1], firsts[1:])
        edges.append(np.column_stack([lasts[:-1], firsts[1:]])[joins_next])
        # Each run of joined paths is one path in the next line-up.
        begins_run = np.append(True, ~joins_next)
        ends_run = np.append(~joins_next, True)
        ends = np.column_stack([firsts[begins_run], lasts[ends_run]])
    return _paths_of(graph.n, edges)


def _insert_into_edges(graph: Graph, paths: Paths, rng: Generator) -> Paths:
    """Replace edges uv by u, a whole other path, v. This helps where no two ends are adjacent.

    A random half of the paths are *guests*, and each edge of the others is offered to a random guest.
    A guest takes the first offer that fits. No guest is itself cut, so no cycle forms.
    """
    edges = paths.steps
    is_guest = rng.permutation(paths.size) < paths.size // 2
    edges_per_path = np.diff(paths.offsets) - 1
    offered = np.flatnonzero(np.repeat(~is_guest, edges_per_path))
    guests = rng.choice(np.flatnonzero(is_guest), len(offered))
    ends = rng.permuted(_ends(paths), axis=1)
    for side in range(2):
        fits = _adjacent(graph, ends[guests, side], edges[offered, side])
        offered, guests = offered[fits], guests[fits]
    guests, first_offer = np.unique(guests, return_index=True)
    replaced = offered[first_offer]
    joints = np.column_stack([ends[guests].ravel(), edges[replaced].ravel()])
    return _paths_of(graph.n, [np.delete(edges, replaced, axis=0), joints])


def _ends(paths: Paths) -> Edges:
    """By path, its first and its last vertex."""
    positions = np.column_stack([paths.offsets[:-1], paths.offsets[1:] - 1])
    return paths.vertices[positions].astype(np.int32)


def _adjacent(graph: Graph, u: Ints, v: Ints) -> Mask:
    return graph.has_edges(np.column_stack([np.minimum(u, v), np.maximum(u, v)]))


def _paths_of(n: int, edges: list[Edges]) -> Paths:
    return break_cycles(links_of(n, np.concatenate(edges)), np.arange(n))
