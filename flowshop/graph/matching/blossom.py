"""Maximum 1- and 2-matchings in general graphs, by Edmonds' blossom algorithm.

A matching has at most `capacity` edges at each vertex. A vertex with fewer has *room*, and any other is
*full*. A *trail* takes matched and unmatched edges in turn, and may pass a vertex twice but no edge. It
*augments* if its first and last edges are unmatched and its ends have room for them. Swapping its matched and
unmatched edges then gains one. A library's search, such as networkx's, knows only capacity 1, and would need
Tutte's gadget, with two more vertices for each edge. This one works on the graph itself.

**What is searched.** A vertex can be reached in two states. It is *outer* if a trail starts there or arrives
by a matched edge, and so may leave by an unmatched one. It is *inner* if a trail arrives by an unmatched
edge, and so may leave by a matched one. A *round* is one breadth-first search over the pairs (vertex, state).
It grows a tree downwards from each vertex that has room, the tree's *root*. A *blossom* is a connected piece
of a tree that the search has merged, and its vertices have both states. Its highest vertex is its *base*.
A vertex with only one state counts below as a blossom of its own.

**The invariant.** For each state that a vertex has, the labels in `_Forest` spell out a trail from the root
that reaches it so. That trail goes down through the blossoms above the vertex, and into the vertex's own.
It enters each by the tree edge to its base, and all its other edges lie inside those blossoms.

**The steps.** The search takes v in one state, and leaves it by each edge vw that this state allows. The edge
is a *bridge* if it is no tree edge and w has the same state, so that w may leave by it too. The trail to v,
the bridge, and the trail to w backwards then alternate.

- *Grow.* If w is in no tree, it becomes v's child, in the opposite state.
- *Augment.* A bridge between two trees gives an augmenting trail from root to root, as trees share no edge.
- *Shrink.* A bridge between two blossoms of one tree closes a cycle. A trail can run round it either way,
  so each vertex on it gets both states, and the cycle becomes one blossom. If that makes the root inner, a
  trail leaves the root and returns to it by unmatched edges. It augments if the root has room for two.
- A tree edge, or a bridge inside a blossom, reaches nothing new. Nor does any other edge, for w already has
  the opposite state. If w gets v's state later, the search meets the edge again from w, as a bridge.

A tree that has augmented is *spent*: its labels are out of date, so the round drops it. The swap touches no
edge at another tree, so those go on. One that then fails may only have been blocked by a spent tree. So the
next round grows all trees anew, and only a round without any augmentation is final.

**Why a failed round proves the maximum.** Let I hold the vertices that are only inner, O those that are only
outer, and let K range over the components of the rest. Each edge touches I, lies inside O, or else belongs to
one K: it lies inside K or joins it to O. Counting the three kinds gives Tutte's bound on every matching:

    capacity |I| + edges(O) + the sum over K of floor((capacity |K| + edges(K, O)) / 2).

This matching meets each term, because no edge can grow a tree and no bridge is left outside a blossom.

- I is full, since roots are outer. A matched edge inside I would be a bridge, so none is counted twice.
- An unmatched edge inside O would be a bridge, so all are matched.
- A vertex with both states has no unreached neighbour, so each K is all unreached or all reached.
- An unreached K is full. An unmatched edge from O or a matched one from I would have grown a tree into it.
  So its matched edges number exactly (capacity |K| + edges(K, O)) / 2.
- A reached K is made of blossoms that tree edges join, so it has one highest vertex. An unmatched edge to O
  or a matched one to I is a bridge, unless it is the tree edge down to that vertex. If that vertex is a root
  instead, it has room for exactly one edge. Either *flaw* costs half an edge, which the floor takes off.

**Cost.** A round leaves each vertex at most once in each state, and takes O((n + m) log n) time, with the
logarithm from union-find. There are O(n) rounds, since one in three augments until the maximum is reached.
"""

from typing import NamedTuple

import numpy as np

from flowshop._jit.decorators import inline, lean, wide
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints, Mask
from flowshop.graph.matching.karp_sipser import extend_greedily
from flowshop.graph.structures.adjacency import Adjacency, side_by_side
from flowshop.graph.structures.links import degree, linked, record, swap
from flowshop.graph.structures.union_find import common_ancestor, find, representatives

# A vertex's states are a set of two bits, so `BOTH - state` is the opposite of a state.
UNREACHED, OUTER, INNER, BOTH = 0, 1, 2, 3
_NOBODY = -1  # in place of a vertex
_START, _STATE, _STOP = 0, 1, 2  # the columns of `_Forest.stack`

# The exact values below are a judgement.
# Queue entries between two stages of prefetching. More give memory longer to answer, but need a longer queue.
_PREFETCH_AHEAD = 8
# A round looks now and then whether only one tree still grows; `_try_to_augment` says why. A look may read
# the whole queue. So the next one waits for a fixed number of steps, which lets a small tree finish, and for
# a share of all the steps so far, which leaves O(log n) looks.
_STEPS_BETWEEN_LOOKS = 32
_LOOK_BACKOFF = 8  # that share is one in this many


class Reach(NamedTuple):
    """What the last, failed round reached. Its inner and outer vertices are Tutte's certificate."""

    states: Ints  # UNREACHED, OUTER, INNER or BOTH
    blossom: Ints  # the base of each vertex's blossom; the vertex itself outside blossoms


class _Forest(NamedTuple):
    """A round's labels, by vertex, and its work space. The labels of an unreached vertex mean nothing."""

    states: Ints  # UNREACHED, OUTER, INNER or BOTH
    first_state: Ints  # the state in which the vertex joined its tree
    parent: Ints  # the vertex that it was reached from then, or _NOBODY at a root
    root: Ints  # of the vertex's tree
    spent: Mask  # of a root: its tree has augmented
    blossom: Ints  # a union-find forest, in which each blossom is represented by its base
    # The ends of the bridge that gave a vertex its second state; `near` is the vertex or lies below it.
    # That state's trail runs from the root to `far`, over the bridge, and from `near` back up to the vertex.
    near: Ints
    far: Ints
    seen: Ints  # the number of the last bridge whose climb to a common ancestor passed here, or 0
    queue: Ints  # each (vertex, state) reached, in order. The entries from `taken` to `queued` are waiting.
    trail: Ints  # the edges of one augmenting trail: at most n matched ones, and n + 1 unmatched
    stack: Ints  # the parts of it that `_trace` has put off: at most one for each bridge, so fewer than n


def maximise(graph: Adjacency, links: Ints, capacity: int, order: Ints, *, reach_all: bool = False) -> Reach:
    """Grow a matching to a maximum one, in place. One that is already maximum is left as it is.

    Parameters
    ----------
    graph
        A simple graph. The order of each vertex's neighbours breaks ties.
    links
        The matching: `links[v]` holds v's partners, and then -1 in each of its two slots that is left.
    capacity
        The most matched edges at a vertex: 1 or 2.
    order
        All vertices, in the order in which they are tried.
    reach_all
        Whether the result must hold all that trails from vertices with room reach. Otherwise one root's
        tree may be missing, which saves time. The result proves the maximum either way.
    """
    n = len(links)
    extend_greedily(graph, links, capacity, order)
    forest = _allocate_forest(n)
    roots = order
    while True:
        has_room = links[:, capacity - 1] < 0
        roots = roots.compress(has_room.take(roots))  # a full vertex stays full
        if not _try_to_augment(graph, links, capacity, roots, forest, reach_all):
            break
    # An unreached vertex still holds an old label, so only those in blossoms keep theirs.
    blossom = np.where(forest.states == BOTH, forest.blossom, np.arange(n, dtype=np.int32))
    return Reach(forest.states, representatives(blossom))


def _allocate_forest(n: int) -> _Forest:
    """The uninitialised arrays. Each round clears `states` and `spent`, and writes the rest as it goes."""
    return _Forest(
        states=np.empty(n, np.int8),
        spent=np.empty(n, np.bool_),
        queue=np.empty(2 * n, np.int32),
        trail=np.empty((2 * n + 2, 2), np.int32),
        stack=np.empty((n + 1, 3), np.int32),
        **side_by_side(n, "first_state", "parent", "root", "blossom", "near", "far", "seen"),
    )


def _try_to_augment(
    graph: Adjacency, links: Ints, capacity: int, roots: Ints, forest: _Forest, reach_all: bool
) -> bool:
    """Run up to three rounds, and return whether one augmented. If none did, `forest` proves the maximum.

    Often one *lone* tree outlives the others, and would fill the graph only to fail. So the first round
    stops when it sees one. If the lone root has room for just one edge, an augmenting trail has its other end
    at another root, so the second round leaves that tree out. If it runs to its end and never reaches the
    lone root, Tutte's bound is met: that root lies in an unreached K, and its room is that K's one flaw.
    In every other case without an augmentation, a round of all trees runs to its end and decides.
    """

    def run_round(roots: Ints, to_the_end: bool) -> tuple[int, int]:
        forest.states[:] = UNREACHED
        forest.spent[:] = False
        return _grow_forest(graph, links, capacity, roots, forest, to_the_end)

    augmentations, lone = run_round(roots, to_the_end=reach_all)
    if augmentations:
        return True
    if lone == _NOBODY:
        return False
    room = capacity - np.count_nonzero(links[lone] >= 0)
    if room == 1:
        augmentations, second_lone = run_round(roots[roots != lone], to_the_end=False)
        if augmentations:
            return True
        if second_lone == _NOBODY and forest.states[lone] == UNREACHED:
            return False
    augmentations, _ = run_round(roots, to_the_end=True)
    return augmentations > 0


@lean
def _grow_forest(
    graph: Adjacency, links: Ints, capacity: int, roots: Ints, forest: _Forest, to_the_end: bool
) -> tuple[int, int]:
    """Run one round. Return the number of augmentations, and _NOBODY if the round ran to its end.

    Unless `to_the_end`, stop when two looks in a row find the same tree growing alone, and return its root.

    Each entry before `taken` has been left by all the edges that its state allows, unless its tree is spent.
    A bridge is therefore met at the latest from the end that gets its state last. So if the queue runs out
    and no tree is spent, no step is left.
    """
    queued = taken = augmentations = bridges = next_look = 0
    lone = _NOBODY
    for v in roots:
        queued = _attach(forest, queued, v, OUTER, _NOBODY, v)
    while taken < queued:
        if taken == next_look and not to_the_end:
            lone_before = lone
            lone = _lone_root(forest, taken, queued)
            if lone == lone_before and lone != _NOBODY:
                return augmentations, lone
            next_look += _STEPS_BETWEEN_LOOKS + taken // _LOOK_BACKOFF
        _prefetch_queue(graph, links, forest, taken, queued)
        v = _vertex_at(forest, taken)
        state = _state_at(forest, taken)
        taken += 1
        root = wide(forest.root[v])
        # An inner vertex leaves for its partners, and an outer one for all its other neighbours.
        choices = graph.offsets[v + 1] - graph.offsets[v] if state == OUTER else degree(links, v)
        for i in range(choices):
            if forest.spent[root]:
                break
            w = wide(graph.heads[graph.offsets[v] + i] if state == OUTER else links[v, i])
            if state == OUTER and linked(links, v, w):
                continue
            if forest.states[w] == UNREACHED:  # grow
                queued = _attach(forest, queued, w, BOTH - state, v, root)
            elif not _is_bridge(forest, v, w, state):
                continue
            elif forest.root[w] != root:  # augment
                if not forest.spent[forest.root[w]]:
                    _augment_between_trees(links, forest, v, w, state)
                    augmentations += 1
            elif find(forest.blossom, v) != find(forest.blossom, w):  # shrink
                bridges += 1
                queued = _shrink_blossom(forest, queued, bridges, v, w)
                if forest.states[root] == BOTH and degree(links, root) + 2 <= capacity:
                    _augment_back_to_root(links, forest, root)
                    augmentations += 1
    return augmentations, _NOBODY


@inline
def _attach(forest: _Forest, queued: int, v: int, state: int, parent: int, root: int) -> int:
    """Make an unreached vertex a leaf of a tree, or a root. Return the queue's new length."""
    forest.first_state[v] = state
    forest.parent[v] = parent
    forest.root[v] = root
    forest.blossom[v] = v
    forest.seen[v] = 0
    return _add_state(forest, queued, v, state)


@inline
def _add_state(forest: _Forest, queued: int, v: int, state: int) -> int:
    """Give `v` a state that it lacks, and queue it: as 2v if that is outer, and as 2v + 1 if inner."""
    forest.states[v] |= state
    forest.queue[queued] = 2 * v + state - OUTER
    return queued + 1


@inline
def _vertex_at(forest: _Forest, position: int) -> int:
    return forest.queue[position] >> 1


@inline
def _state_at(forest: _Forest, position: int) -> int:
    return OUTER + (forest.queue[position] & 1)


@inline
def _is_bridge(forest: _Forest, v: int, w: int, state: int) -> bool:
    """Whether the edge vw, by which `v` leaves in `state`, is a bridge.

    A tree edge must not count. Between two blossoms, every trail to its lower end has used it already.
    """
    return (forest.states[w] & state) != 0 and forest.parent[w] != v and forest.parent[v] != w


@lean
def _shrink_blossom(forest: _Forest, queued: int, bridge_number: int, near: int, far: int) -> int:
    r"""Merge the blossoms on the cycle that the bridge near-far closes. Return the queue's new length.

           base         The base is that of the lowest blossom that holds or lies above both ends.
          /    \        Each side is climbed in turn, from its end of the bridge up to the base.
         v      :
         :      :
        near -- far

    Take a vertex v with one state on the side of `near`. The trail to `near` and on over the bridge leaves v
    by the kind of edge that this state allows. A trail that goes down to `far`, over the bridge and back up
    arrives at v by that same edge. That is the kind that gives the other state. No edge repeats: by the
    invariant, the trail to `far` uses nothing on this side below the base's blossom. If the base has only one
    state, the same argument gives it the other.

    A climb passes a blossom in one step and merges it, so all calls of a round take O(n) steps together.
    """
    base = common_ancestor(forest.blossom, forest.parent, forest.seen, bridge_number, near, far)
    for _side in range(2):
        v = find(forest.blossom, near)
        while True:
            if forest.states[v] != BOTH:
                forest.near[v], forest.far[v] = near, far
                queued = _add_state(forest, queued, v, BOTH - forest.first_state[v])
            if v == base:
                break
            forest.blossom[v] = base
            v = find(forest.blossom, forest.parent[v])
        near, far = far, near
    return queued


@inline
def _augment_between_trees(links: Ints, forest: _Forest, v: int, w: int, state: int) -> None:
    """Swap the bridge vw and the trails to its ends. Each root gains an edge, and no other degree changes."""
    length = record(forest.trail, 0, v, w)
    length = _trace(links, forest, v, state, length)
    length = _trace(links, forest, w, state, length)
    swap(links, forest.trail, length)
    forest.spent[forest.root[v]] = True
    forest.spent[forest.root[w]] = True


@inline
def _augment_back_to_root(links: Ints, forest: _Forest, root: int) -> None:
    """Swap the trail that makes a root inner. Both its ends are unmatched, so the root gains two edges."""
    length = _trace(links, forest, root, INNER, 0)
    swap(links, forest.trail, length)
    forest.spent[root] = True


@lean
def _trace(links: Ints, forest: _Forest, v: int, state: int, length: int) -> int:
    """Append the edges of the trail that reaches `v` in `state` to `forest.trail`. Return its new length.

    The walk runs backwards, up to `stop` or else the root. A first state came from the parent, in the
    opposite state. A second state came over a bridge, and its trail has two more parts. The part from `far`
    upwards is followed at once. The part from `near` up to v waits on the stack, with v as its `stop`. That
    walk does meet v, and in its first state: when the bridge was found, v had no other, and every trail to
    `near` went through v. The edges come out of order, which a swap does not mind.

    Each part leads only to states that were reached earlier, so the walk ends, in O(the trail's length) time.
    """
    stack = forest.stack
    pending = 0
    stop = _NOBODY
    while True:
        if state != forest.first_state[v]:
            near, far = forest.near[v], forest.far[v]
            state = INNER if linked(links, near, far) else OUTER  # in which both ends leave by the bridge
            length = record(forest.trail, length, near, far)
            stack[pending, _START], stack[pending, _STATE], stack[pending, _STOP] = near, state, v
            pending += 1
            v = far
        elif v != stop and forest.parent[v] != _NOBODY:
            length = record(forest.trail, length, v, forest.parent[v])
            v = forest.parent[v]
            state = BOTH - state
        elif pending:
            pending -= 1
            v, state, stop = stack[pending, _START], stack[pending, _STATE], stack[pending, _STOP]
        else:
            return length


@inline
def _lone_root(forest: _Forest, taken: int, queued: int) -> int:
    """The root of the only tree that is not spent and has entries waiting, or _NOBODY."""
    lone = _NOBODY
    for position in range(taken, queued):
        root = wide(forest.root[_vertex_at(forest, position)])
        if root != lone and not forest.spent[root]:
            if lone != _NOBODY:
                return _NOBODY
            lone = root
    return lone


@inline
def _prefetch_queue(graph: Adjacency, links: Ints, forest: _Forest, taken: int, queued: int) -> None:
    """Ask memory for what the waiting entries will need. This changes nothing but the speed.

    An entry passes three stages as its turn nears, and each finds its addresses in what came before:
    the vertex's own data, its list of neighbours, and their labels.
    """
    if taken + 3 * _PREFETCH_AHEAD >= queued:
        return
    latest = _vertex_at(forest, taken + 3 * _PREFETCH_AHEAD)
    prefetch(graph.offsets, latest)
    prefetch(links, latest)
    prefetch(forest.root, latest)

    later = _vertex_at(forest, taken + 2 * _PREFETCH_AHEAD)
    prefetch(graph.heads, graph.offsets[later])

    soon = _vertex_at(forest, taken + _PREFETCH_AHEAD)
    prefetch(forest.spent, forest.root[soon])
    as_inner = _state_at(forest, taken + _PREFETCH_AHEAD) == INNER
    for i in range(2 if as_inner else graph.offsets[soon + 1] - graph.offsets[soon]):
        w = links[soon, i] if as_inner else graph.heads[graph.offsets[soon] + i]
        prefetch(forest.states, w)
        prefetch(forest.root, w)
