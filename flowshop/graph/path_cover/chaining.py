"""Join the paths of a cover by edges tried at random, which in a dense graph are likely to exist."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.graph.structures.links import links_of
from flowshop.graph.structures.paths import Paths, break_cycles
from flowshop.graph.structures.protocol import Graph

_LINE_UPS = 12  # at most, in a round
_PATIENCE = 12  # rounds in a row without a gain


def chained(graph: Graph, paths: Paths, bound: int, rng: Generator, go_on: Callable[[], bool]) -> Paths:
    """Rounds of linear time, until the cover meets `bound` or gains no more."""
    idle = 0
    while paths.size > bound and idle < _PATIENCE and go_on():
        before, paths = paths.size, _end_to_end(graph, paths, rng)
        if paths.size > bound:
            paths = _spliced(graph, paths, rng)
        idle = 0 if paths.size < before else idle + 1
    return paths


def _end_to_end(graph: Graph, paths: Paths, rng: Generator) -> Paths:
    """Line the paths up at random and join those that meet by an edge, so that no cycle forms."""
    ends, edges = _ends(paths), [paths.steps]
    for _ in range(min(_LINE_UPS, graph.n // paths.size)):
        ends = rng.permuted(ends[rng.permutation(len(ends))], axis=1)
        meet = _adjacent(graph, ends[:-1, 1], ends[1:, 0])
        edges.append(np.column_stack([ends[:-1, 1], ends[1:, 0]])[meet])
        ends = np.column_stack([ends[np.append(True, ~meet), 0], ends[np.append(~meet, True), 1]])
    return _cover(graph.n, edges)


def _spliced(graph: Graph, paths: Paths, rng: Generator) -> Paths:
    """Half of the paths are guests. Each edge of the others is offered to one, to put itself in its place."""
    is_guest, steps = rng.permutation(paths.size) < paths.size // 2, paths.steps
    offered = np.flatnonzero(np.repeat(~is_guest, np.diff(paths.offsets) - 1))
    guests = rng.choice(np.flatnonzero(is_guest), len(offered))
    ends = rng.permuted(_ends(paths), axis=1)
    for side in range(2):
        fit = _adjacent(graph, ends[guests, side], steps[offered, side])
        offered, guests = offered[fit], guests[fit]
    guests, first = np.unique(guests, return_index=True)
    joints = np.column_stack([ends[guests].ravel(), steps[offered[first]].ravel()])
    return _cover(graph.n, [np.delete(steps, offered[first], axis=0), joints])


def _ends(paths: Paths) -> Edges:
    return paths.vertices[np.column_stack([paths.offsets[:-1], paths.offsets[1:] - 1])].astype(np.int32)


def _adjacent(graph: Graph, u: Ints, v: Ints) -> Mask:
    return graph.has_edges(np.column_stack([np.minimum(u, v), np.maximum(u, v)]))


def _cover(n: int, edges: list[Edges]) -> Paths:
    return break_cycles(links_of(n, np.concatenate(edges)), np.arange(n))
