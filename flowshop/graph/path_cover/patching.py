"""Patch the cycles of a maximum 2-matching into few paths. docs/beyond.md proves the ratio 11/9."""

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.errors import CheckFailed
from flowshop.graph.matching.blossom import INNER, OUTER, maximise
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.structures.adjacency import adjacency
from flowshop.graph.structures.edge_list import simple_edges
from flowshop.graph.structures.links import link, links_of, unlink
from flowshop.graph.structures.paths import Paths, break_cycles


def patch(matching: TwoMatching) -> Paths:
    """At most p + c + 2(n - p - 3c)/9 paths, where every cover has at least max(p, c).

    p counts the paths of the 2-matching, and c its cycles that find no vertex of their own outside.
    """
    pieces, links, n = matching.paths(), matching.links.copy(), len(matching.links)
    piece = np.empty(n, np.int64)
    piece[pieces.vertices] = np.repeat(np.arange(pieces.size), np.diff(pieces.offsets))
    is_cycle = links[pieces.vertices[pieces.offsets[:-1]], 1] >= 0
    exits = _match_cycles(matching, piece, is_cycle)
    target = np.where(exits[:, 1] >= 0, piece[exits[:, 1]], -1)
    _merge(links, pieces, is_cycle, exits[_leaves(target)])
    paths = break_cycles(links, pieces.vertices.astype(np.int64))
    p, c = np.count_nonzero(~is_cycle), np.count_nonzero(is_cycle & (target < 0))
    if 9 * paths.size > 2 * n + 7 * p + 3 * c:
        raise CheckFailed(f"patching left {paths.size} paths, more than its proof allows")
    return paths


def _match_cycles(matching: TwoMatching, piece: Ints, is_cycle: Mask) -> Ints:
    """Give as many cycles as possible an edge out, no two to the same vertex. By piece: (inside, outside)."""
    n, nodes = len(piece), len(piece) + len(is_cycle)
    links = links_of(nodes)
    while True:
        arcs = matching.known.compress(piece[matching.known[:, 0]] != piece[matching.known[:, 1]], axis=0)
        arcs = np.concatenate([arcs, arcs[:, ::-1]])
        arcs = arcs.compress(is_cycle[piece[arcs[:, 0]]], axis=0)
        choices = simple_edges(np.column_stack([arcs[:, 1], n + piece[arcs[:, 0]]]), nodes)
        states = maximise(adjacency(nodes, choices), links, 1, np.arange(nodes), reach_all=True).states
        wanting = (is_cycle & (states[n:] == OUTER))[piece]
        if matching.is_final((states[:n] == INNER) & ~wanting, wanting, piece):
            break
    exits, taken = np.full((len(is_cycle), 2), -1), arcs[links[n + piece[arcs[:, 0]], 0] == arcs[:, 1]]
    exits[piece[taken[:, 0]]] = taken
    return exits


@kernel
def _leaves(target: Ints) -> Mask:
    """Choose the cycles that join their target, such that no piece both joins and is joined."""
    count = len(target)
    leaf, centre, waiting = np.zeros(count, np.bool_), np.zeros(count, np.bool_), np.zeros(count, np.int64)
    for piece in range(count):
        if target[piece] >= 0:
            waiting[target[piece]] += 1
    # First the trees, from their tips. Then the rings that remain: from a centre if one has any.
    for stage in range(3):
        for first in range(count):
            piece = first
            starts_ring = waiting[piece] > 0 and (stage == 2 or (stage == 1 and centre[piece]))
            while piece >= 0 and (waiting[piece] == 0 or (starts_ring and waiting[piece] > 0)):
                waiting[piece], onward = -1, target[piece]
                if onward >= 0:
                    if not centre[piece] and not leaf[onward]:
                        leaf[piece] = centre[onward] = True
                    waiting[onward] -= 1
                piece = onward
    return leaf


@kernel
def _merge(links: Ints, pieces: Paths, is_cycle: Mask, exits: Edges) -> None:
    """Cut each centre after each vertex that takes a leaf. The vertex after a cut needs none of its own."""
    takes_leaf = np.zeros(len(links), np.bool_)
    for i in range(len(exits)):
        takes_leaf[exits[i, 1]] = True
        unlink(links, exits[i, 0], links[exits[i, 0], 0])
    for piece in range(len(is_cycle)):
        row = pieces.vertices[pieces.offsets[piece] : pieces.offsets[piece + 1]]
        # A path's ends have room as they are. A cycle is read so that it ends without a leaf, if it can.
        at, stop = 1, len(row) - 1
        if is_cycle[piece]:
            while at < len(row) and takes_leaf[row[at - 1]]:
                at += 1
            stop = at + len(row)
        while at < stop:
            if takes_leaf[row[at % len(row)]]:
                unlink(links, row[at % len(row)], row[(at + 1) % len(row)])
                at += 1
            at += 1
    for i in range(len(exits)):
        link(links, exits[i, 0], exits[i, 1])
