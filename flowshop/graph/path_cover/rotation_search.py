"""Local search on a path cover by Pósa's rotations: move an end about until it meets another.

The cover is held as a 2-matching, in which each vertex is linked to at most two *partners*. Its paths and
cycles are its *pieces*, and the search minimises their number: a cycle is as good as a path, since it can
be cut open. An *end* is a vertex with fewer than two partners. A *forced* edge, between a vertex and its
`mate`, is never cut.

A *step* links the active end v to a neighbour w. If w has two partners, it is first cut from one, x,
which becomes the active end:

    w is                   the step                                                    pieces
    an end elsewhere       joins two paths                                             -1
    on a cycle             opens the cycle and appends it                              -1
    inside another path    takes over one side of that path                             0
    inside v's path        rotates: ... w x ... v becomes ... w v ... x                 0
                           or *splits*: ... x w ... v becomes ... x and a cycle        +1
    v's other end          closes a cycle, which the next step opens elsewhere          0

Where the active vertex is no end, the step only cuts one of its edges, which adds a piece unless that
opens a cycle. Cuts and splits reach covers that rotations alone do not.

A *sequence* is a run of steps from one vertex. As in Lin and Kernighan's variable-depth search, it may
pass through worse covers, and what follows the last of its best covers is undone. So between sequences
the number of pieces never rises, while changes that leave it equal are kept. The search is a heuristic:
it ends at a given bound or after a given number of steps, each of O(log n) amortised time.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._jit.rng import RngState, below, rng_state_from
from flowshop._util.arrays import Edges, Ints
from flowshop.graph.path_cover.reduced_graph import ReducedGraph
from flowshop.graph.structures.adjacency import Adjacency, adjacency
from flowshop.graph.structures.dynamic_paths import DynamicPaths, add, no_paths, remove, together
from flowshop.graph.structures.links import beyond, degree, edges_of, linked, record

# The exact values of these tuning numbers are judgements.
# A long sequence reaches far, and a short one wastes little on an end that is stuck. So each sequence draws
# its length from several *scales*: the longest, half of that, a quarter, and so on.
_LONGEST_SEQUENCE = 4096
_LENGTH_SCALES = 8  # from any end: 4096 down to 32 steps
_FOCUS_LENGTH_SCALES = 5  # from the ends that the caller thinks promising: down to 256
_KICK_HALVINGS = 2  # a kick is undone unless it makes up for its cut, so it gets less: 1024 down to 8
_KICKS_PER_ROUND = 4  # they change the cover far from all ends, but take steps away from those
_SPLIT_SCALES = 8  # likewise, a sequence takes one in 1, 2, 4, ... or 128 of its chances to split
_MOST_EXCESS_TO_SPLIT = 1  # pieces above the sequence's best. Each one needs a join to make up for it.
_NEIGHBOURS_PER_STEP = 6  # more find another end sooner, but make each step at a high degree dearer
_HOPS_ROUND_CYCLE = 64  # a new cycle is opened within this many edges, so that a long one costs no more
_SCANNED_PER_STEP = 256  # vertices that a round looks at for ends, for the price of one step

_PIECES, _LOGGED, _STEPS = 0, 1, 2  # entries of `counters`


class _State(NamedTuple):
    """All that the kernels read and change."""

    graph: Adjacency  # the edges that are not forced, in random order at each vertex
    mate: Ints  # by vertex: its partner by a forced edge, or -1
    # `cover.links[v]` holds v's partners. `cover.wrap` pairs the two ends of one edge of each cycle, the one
    # that closed it, and is -1 elsewhere. `together` tells whether two vertices are on one piece, and
    # `add` and `remove` return the change in the number of pieces.
    cover: DynamicPaths
    rng_state: RngState
    log: Edges  # the edges added or cut since the running sequence was last at its best
    counters: Ints  # the cover's pieces, the edges in the log, and the steps of this run


class RotationSearch:
    """A cover of a reduced graph that each `run` improves further.

    It starts from the 2-matching `links`, which must hold all forced edges and is not changed.
    """

    def __init__(self, graph: ReducedGraph, links: Ints, rng: np.random.Generator) -> None:
        counters = np.zeros(3, np.int64)
        counters[_PIECES] = graph.n  # until the edges are loaded
        self._state = _State(
            graph=adjacency(graph.n, graph.open_edges, rng),
            mate=graph.mate,
            cover=no_paths(graph.n),
            rng_state=rng_state_from(rng),
            log=np.empty((2 * _LONGEST_SEQUENCE + 8, 2), np.int32),  # two edges a step, and some to spare
            counters=counters,
        )
        _load(self._state, edges_of(links))

    @property
    def links(self) -> Ints:
        """The best cover so far, which may hold cycles."""
        return self._state.cover.links

    @property
    def pieces(self) -> int:
        """Its number of paths and cycles."""
        return int(self._state.counters[_PIECES])

    def run(self, steps: int, bound: int, focus: Ints | None = None) -> int:
        """Search for about `steps` steps, or until only `bound` pieces are left. Return the steps taken.

        Sequences start from all ends, or only from the vertices in `focus` if there are any.
        """
        own_focus = np.empty(0, np.int64) if focus is None else focus.astype(np.int64)
        _run_rounds(self._state, steps, bound, own_focus)
        return int(self._state.counters[_STEPS])


@lean
def _load(state: _State, edges: Edges) -> None:
    """Add the edges of the first cover, without logging them."""
    for e in range(len(edges)):
        state.counters[_PIECES] += add(state.cover, wide(edges[e, 0]), wide(edges[e, 1]))


@lean
def _run_rounds(state: _State, steps: int, bound: int, focus: Ints) -> None:
    """Run rounds of sequences until `_is_done`. Each round counts at least one step, so the loop ends.

    With a focus, a round runs a sequence from each of its vertices, and moves that entry along with the
    end. Without, it runs one from each end and each cycle, and then a few *kicks*: sequences from random
    vertices, which mostly begin with a cut. If a kick's end reaches the other side of the cut, it has
    exchanged edges along an alternating cycle.
    """
    n = len(state.mate)
    state.counters[_STEPS] = 0
    while not _is_done(state, steps, bound):
        first = below(state.rng_state, n)  # where a scan for ends begins, so that short runs differ
        if len(focus):
            for i in range(len(focus)):
                if _is_done(state, steps, bound):
                    return
                focus[i] = _run_sequence(state, focus[i], _random_length(state, _FOCUS_LENGTH_SCALES))
        else:
            for i in range(n):
                if _is_done(state, steps, bound):
                    return
                v = (first + i) % n
                if _starts_sequence(state, v):
                    _run_sequence(state, v, _random_length(state, _LENGTH_SCALES))
            for _ in range(_KICKS_PER_ROUND):
                v = below(state.rng_state, n)
                _run_sequence(state, v, _random_length(state, _LENGTH_SCALES) >> _KICK_HALVINGS)
        state.counters[_STEPS] += 1 + n // _SCANNED_PER_STEP


@inline
def _is_done(state: _State, steps: int, bound: int) -> bool:
    return state.counters[_STEPS] >= steps or state.counters[_PIECES] <= bound


@inline
def _starts_sequence(state: _State, v: int) -> bool:
    """Whether `v` is an end with an edge to try, or the one vertex that stands for its cycle."""
    is_end = degree(state.cover.links, v) < 2 and state.graph.offsets[v] < state.graph.offsets[v + 1]
    return is_end or state.cover.wrap[v] > v


@inline
def _random_length(state: _State, scales: int) -> int:
    return _LONGEST_SEQUENCE >> below(state.rng_state, scales)


@lean
def _run_sequence(state: _State, v: int, length: int) -> int:
    """Take up to `length` steps from `v`, and return the last active vertex of the steps that are kept.

    Invariant: undoing the log gives a cover of `fewest_pieces`, the least that the sequence has seen.
    The log is empty before and after. A sequence ends early if `v` has no neighbour to link to, or when a
    join has used up the active end.
    """
    links = state.cover.links
    counters = state.counters
    fewest_pieces = counters[_PIECES]
    last_kept = v
    came_from = -1  # the vertex that `v` was just cut from or turned away by; going back gains nothing
    split_at = -1  # a vertex of the cycle that was last split off
    split_odds = 1 << below(state.rng_state, _SPLIT_SCALES)
    for _ in range(length):
        counters[_STEPS] += 1
        if degree(links, v) == 2:  # cut, to make v an end
            came_from = _random_unforced_partner(state, v)
            _toggle(state, v, came_from)
            continue
        w = _choose_neighbour(state, v, came_from)
        if w < 0:
            break
        pieces_before = counters[_PIECES]
        if degree(links, w) < 2:  # both have room
            _toggle(state, v, w)
            if counters[_PIECES] == pieces_before:  # w was the other end of v's path
                v = _hop_round_cycle(state, v, w)
            elif split_at >= 0 and counters[_PIECES] >= fewest_pieces and state.cover.wrap[split_at] >= 0:
                # The join has gained nothing yet, but the cycle is still there to be opened and joined.
                v = split_at
                split_at = -1
            else:
                v = -1  # the join has left no active end
        else:
            may_split = pieces_before <= fewest_pieces + _MOST_EXCESS_TO_SPLIT
            new_end = _make_room(state, v, w, may_split, split_odds)
            came_from = w
            if new_end < 0:
                continue
            _toggle(state, v, w)
            if counters[_PIECES] > pieces_before:  # only a split adds a piece here
                split_at = v
            v = new_end
        if counters[_PIECES] <= fewest_pieces:  # keep all steps so far
            fewest_pieces = counters[_PIECES]
            counters[_LOGGED] = 0
            if v >= 0:
                last_kept = v
        if v < 0:
            break
    _undo_log(state)
    return last_kept


@lean
def _choose_neighbour(state: _State, v: int, came_from: int) -> int:
    """A vertex for the end `v` to link to, or -1, among a few neighbours from a random place in its list.

    An end of another path is best. Otherwise the first that is no partner does, and `came_from` only if
    there is no other.
    """
    links = state.cover.links
    first = state.graph.offsets[v]
    count = state.graph.offsets[v + 1] - first
    shift = below(state.rng_state, count)
    chosen = -1
    for i in range(min(count, _NEIGHBOURS_PER_STEP)):
        w = wide(state.graph.heads[first + (shift + i) % count])
        if linked(links, v, w):
            continue
        if w != came_from and degree(links, w) < 2 and not together(state.cover, v, w):
            return w
        if chosen < 0 or chosen == came_from:
            chosen = w
    return chosen


@inline
def _make_room(state: _State, v: int, w: int, may_split: bool, split_odds: int) -> int:
    """Cut `w` from one of its two partners, so that `v` can link to it. Return that partner, or -1 for none.

    The cover does not tell which partner lies towards `v`, so a random one is tried. If `v` and `w` are
    then still on one path, linking them would be a split. That is allowed once in `split_odds` times if
    `may_split`. Otherwise the other partner is cut instead, for a rotation, unless its edge is forced.
    """
    partner = _random_unforced_partner(state, w)
    _toggle(state, w, partner)
    if not together(state.cover, v, w):
        return partner
    if may_split and below(state.rng_state, split_odds) == 0:
        return partner
    towards_v = wide(state.cover.links[w, 0])  # the only partner left
    _toggle(state, w, partner)
    state.counters[_LOGGED] -= 2  # the cut and its repair cancel
    if towards_v == state.mate[w]:
        return -1
    _toggle(state, w, towards_v)
    return towards_v


@inline
def _random_unforced_partner(state: _State, v: int) -> int:
    """One of the two partners of `v`, and not its mate. A vertex has at most one mate."""
    partner = state.cover.links[v, below(state.rng_state, 2)]
    return wide(beyond(state.cover.links, v, partner) if partner == state.mate[v] else partner)


@inline
def _hop_round_cycle(state: _State, v: int, w: int) -> int:
    """The vertex a random number of edges on from `v` round its cycle, by way of its partner `w`."""
    here, ahead = v, w
    for _ in range(below(state.rng_state, _HOPS_ROUND_CYCLE)):
        here, ahead = ahead, wide(beyond(state.cover.links, ahead, here))
    return here


@lean
def _toggle(state: _State, u: int, v: int) -> None:
    """Cut the edge uv if the cover has it, or else add it. Log it, and keep the count of pieces right."""
    counters = state.counters
    if linked(state.cover.links, u, v):
        counters[_PIECES] += remove(state.cover, u, v)
    else:
        counters[_PIECES] += add(state.cover, u, v)
    counters[_LOGGED] = record(state.log, counters[_LOGGED], u, v)


@inline
def _undo_log(state: _State) -> None:
    """Toggle the logged edges again, last first, and empty the log. This at most doubles their cost."""
    for i in range(state.counters[_LOGGED] - 1, -1, -1):
        state.counters[_LOGGED] = i  # so that `_toggle` writes this entry over itself
        _toggle(state, wide(state.log[i, 0]), wide(state.log[i, 1]))
    state.counters[_LOGGED] = 0
