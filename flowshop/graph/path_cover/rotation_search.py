"""Local search on a path cover: let ends wander by rotations until two of them meet.

A step links an end v to a neighbour w and cuts one of w's edges, whose far vertex is the new end. Now and
then a step may split off a cycle, and a walk may begin by cutting any edge, which makes it an exchange
along an alternating cycle. Steps that leave more pieces than before are undone unless the walk makes up
for them, so the cover never gets worse.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._jit.rng import RngState, below, rng_state_from
from flowshop._util.arrays import Edges, Ints
from flowshop.graph.path_cover.reduced_graph import ReducedGraph
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.dynamic_paths import DynamicPaths, add, no_paths, remove, together
from flowshop.graph.structures.links import beyond, degree, edges_of, linked

_LONGEST_WALK = 4096
_KICKS = 4  # walks that begin with a cut, for each round of walks from the ends
_GLANCE = 6  # neighbours that an end looks at for another end


class _State(NamedTuple):
    graph: Adjacency
    mate: Ints
    strands: DynamicPaths
    rng_state: RngState
    log: Edges  # the edges toggled since the cover was last at its best
    tally: Ints  # pieces now, the length of the log, and steps taken


class Walker:
    def __init__(self, core: ReducedGraph, links: Ints, rng: np.random.Generator) -> None:
        log, tally = np.empty((2 * _LONGEST_WALK + 8, 2), np.int32), np.array([core.n, 0, 0])
        graph = adjacency(core.n, core.edges, rng)
        self._state = _State(graph, core.mate, no_paths(core.n), rng_state_from(rng), log, tally)
        _load(self._state, edges_of(links))

    @property
    def links(self) -> Ints:
        """These may hold cycles, each of which counts as a path."""
        return self._state.strands.links

    @property
    def pieces(self) -> int:
        return int(self._state.tally[0])

    def walk(self, steps: int, bound: int, focus: Ints | None = None) -> int:
        """Walk from all ends, or from `focus`, for about `steps` or until `bound`. Return the steps."""
        _run(self._state, steps, bound, np.empty(0, np.int64) if focus is None else focus.astype(np.int64))
        return int(self._state.tally[2])


@lean
def _load(state: _State, edges: Edges) -> None:
    for e in range(len(edges)):
        state.tally[0] += add(state.strands, wide(edges[e, 0]), wide(edges[e, 1]))


@lean
def _run(state: _State, steps: int, bound: int, focus: Ints) -> None:
    tally, n = state.tally, len(state.mate)
    tally[2] = 0
    while tally[2] < steps and tally[0] > bound:
        first = below(state.rng_state, n)
        for i in range(len(focus) or n):
            v = focus[i] if len(focus) else (first + i) % n
            if tally[2] >= steps or tally[0] <= bound:
                return
            is_end = (
                degree(state.strands.links, v) < 2 and state.graph.offsets[v] < state.graph.offsets[v + 1]
            )
            if is_end or state.strands.wrap[v] > v or len(focus):
                end = _walk(state, v, _LONGEST_WALK >> below(state.rng_state, 5 if len(focus) else 8))
                if len(focus):
                    focus[i] = end
        for _ in range(0 if len(focus) else _KICKS):
            _walk(state, below(state.rng_state, n), _LONGEST_WALK >> 2 + below(state.rng_state, 8))
        tally[2] += 1 + n // 256


@lean
def _toggle(state: _State, u: int, v: int) -> None:
    strands, tally = state.strands, state.tally
    tally[0] += remove(strands, u, v) if linked(strands.links, u, v) else add(strands, u, v)
    state.log[tally[1], 0], state.log[tally[1], 1] = u, v
    tally[1] += 1


@inline
def _cuttable(state: _State, w: int) -> int:
    """A random partner of `w` other than its mate."""
    partner = state.strands.links[w, below(state.rng_state, 2)]
    return wide(beyond(state.strands.links, w, partner) if partner == state.mate[w] else partner)


@lean
def _walk(state: _State, v: int, length: int) -> int:
    """Return where the end stands afterwards."""
    links, tally = state.strands.links, state.tally
    best, kept, came_from, loose = tally[0], v, -1, -1
    daring = 1 << below(state.rng_state, 8)  # one in this many chances to split off a cycle is taken
    for _ in range(length):
        tally[2] += 1
        if degree(links, v) == 2:
            came_from = _cuttable(state, v)
            _toggle(state, v, came_from)
            continue
        w = _choose(state, v, came_from)
        if w < 0:
            break
        before = tally[0]
        if degree(links, w) < 2:
            _toggle(state, v, w)
            if tally[0] == before:
                for _ in range(below(state.rng_state, 64)):
                    v, w = w, wide(beyond(links, w, v))
            elif loose >= 0 and tally[0] >= best and state.strands.wrap[loose] >= 0:
                v, loose = loose, -1
            else:
                v = -1
        else:
            x = _cuttable(state, w)
            _toggle(state, w, x)
            if together(state.strands, v, w):
                y = wide(links[w, 0])
                if before <= best + 1 and below(state.rng_state, daring) == 0:
                    loose = v
                else:
                    _toggle(state, w, x)
                    tally[1] -= 2
                    if y == state.mate[w]:
                        came_from = w
                        continue
                    x = y
                    _toggle(state, w, x)
            _toggle(state, v, w)
            v, came_from = x, w
        if tally[0] <= best:
            best, kept, tally[1] = tally[0], kept if v < 0 else v, 0
        if v < 0:
            break
    for i in range(tally[1] - 1, -1, -1):
        tally[1] = i
        _toggle(state, wide(state.log[i, 0]), wide(state.log[i, 1]))
    tally[1] = 0
    return kept


@lean
def _choose(state: _State, v: int, came_from: int) -> int:
    """An end of another path if one is in sight, or else a random neighbour, `came_from` only if no other."""
    first, links = state.graph.offsets[v], state.strands.links
    count = state.graph.offsets[v + 1] - first
    shift, chosen = below(state.rng_state, count), -1
    for i in range(min(count, _GLANCE)):
        w = wide(state.graph.heads[first + (shift + i) % count])
        if linked(links, v, w):
            continue
        if w != came_from and degree(links, w) < 2 and not together(state.strands, v, w):
            return w
        if chosen < 0 or chosen == came_from:
            chosen = w
    return chosen
