"""Held and Karp's bound for path covers: Lagrangian relaxation of the degrees, by subgradient steps.

A cover is a forest with degrees of at most 2, and the more edges it has, the fewer paths. Drop the limit
on the degrees, put a *price* on each vertex, and let an edge weigh 1 less the prices of its ends. Then a
cover has no more edges than the *total*: the weight of the heaviest forest, plus each vertex's price for
each edge that it has room for. Forced edges are in every forest, use up room, and are not counted.

That holds for any prices of 0 or more, so only the strength of the bound depends on how they are found.
They are found in floating point, but rounded before use, so that the total is summed exactly in integers.
"""

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline, kernel
from flowshop._util.arrays import Edges, Ints
from flowshop.graph.path_cover.reduced_graph import ReducedGraph
from flowshop.graph.structures.union_find import find

Floats = NDArray[np.float64]

# The exact values of these tuning numbers are judgements.
_ONE = 1 << 12  # 1 in fixed point. Finer prices would lose less by rounding, but need more buckets to sort.
# The forest jumps as prices change, so plain subgradients zigzag. The direction is their moving average.
_OLD_DIRECTION_WEIGHT = 0.9
_SUBGRADIENT_WEIGHT = 0.1
_STEP_SCALE = 0.1  # of Polyak's step, which overshoots, as an average is shorter than its subgradients
_PATIENCE = 60  # steps without a new least total: several times as many as the average remembers
_STEP_DECAY = 0.7  # of the step factor after that many. A faster decay ends sooner, at a weaker bound.
_LEAST_STEP_FACTOR = 1e-3  # below it the prices hardly move, and the work is better spent on the cover
_TINY = 1e-9  # keeps a divisor above zero

_LEAST_TOTAL, _STEP_FACTOR, _IDLE_STEPS = 0, 1, 2  # entries of `progress`

_PRICE_BY_STATE = np.array([0.5, 0, 1, 0.5])  # unreached, outer, inner, both


def tutte_prices(states: Ints) -> Floats:
    """Prices to start from: Tutte's certificate, given as the search states of a maximum 2-matching."""
    return _PRICE_BY_STATE[states]


class HeldKarpBound:
    """A lower bound on the paths of a reduced graph's covers, which each call of `improve` may raise."""

    def __init__(self, graph: ReducedGraph, prices: Floats) -> None:
        self._graph = graph
        self._most_paths = graph.n - len(graph.forced_edges)  # each open edge in a cover saves one
        self._prices = prices.copy()
        self._direction = np.zeros(graph.n)  # by vertex: the moving average of its subgradient
        self._progress = np.zeros(3)
        self._progress[_LEAST_TOTAL] = np.inf
        self._progress[_STEP_FACTOR] = 1.0

    @property
    def exhausted(self) -> bool:
        """Whether the steps have become too short to be worth their time."""
        return bool(self._progress[_STEP_FACTOR] < _LEAST_STEP_FACTOR)

    def improve(self, steps: int, known_paths: int) -> int:
        """Take up to `steps` >= 1 steps, aiming at a known cover's paths. Return the best bound so far."""
        graph = self._graph
        known_edges = self._most_paths - known_paths
        _descend(
            graph.open_edges, graph.mate, self._prices, self._direction, self._progress, steps, known_edges
        )
        most_edges = int(self._progress[_LEAST_TOTAL]) // _ONE
        return self._most_paths - most_edges


@kernel
def _descend(
    edges: Edges, mate: Ints, prices: Floats, direction: Floats, progress: Floats, steps: int, known: int
) -> None:
    """Lower the total by projected subgradient steps, until it proves a cover of `known` edges optimal.

    A step may raise the total, so `progress` keeps the least. Prices stay within [0, 1]: at 1 a vertex's
    edges weigh nothing already. Each step costs one heaviest forest.
    """
    n = len(mate)
    subgradient = np.empty(n, np.int64)
    rounded = np.empty(n, np.int64)  # the prices, in fixed point
    for _ in range(steps):
        for v in range(n):
            rounded[v] = int(prices[v] * _ONE + 0.5)
        total = _relaxed_total(edges, mate, rounded, subgradient)
        _note_total(progress, total)
        if total < (known + 1) * _ONE:
            return
        squared_norm = _TINY  # of the direction, over the prices that it does not push against a limit
        for v in range(n):
            direction[v] = _OLD_DIRECTION_WEIGHT * direction[v] + _SUBGRADIENT_WEIGHT * subgradient[v]
            if (prices[v] > 0 or direction[v] < 0) and (prices[v] < 1 or direction[v] > 0):
                squared_norm += direction[v] ** 2
        # Polyak's rule. The total is capped near the least, so that one bad step does not lengthen the next.
        excess = min(total, progress[_LEAST_TOTAL] + _ONE) / _ONE - known
        step = _STEP_SCALE * progress[_STEP_FACTOR] * excess / squared_norm
        for v in range(n):
            prices[v] = min(1.0, max(0.0, prices[v] - step * direction[v]))


@inline
def _note_total(progress: Floats, total: int) -> None:
    """Keep the least total, and shorten the steps when it has long stood still."""
    progress[_IDLE_STEPS] += 1
    if total < progress[_LEAST_TOTAL]:
        progress[_LEAST_TOTAL] = total
        progress[_IDLE_STEPS] = 0
    elif progress[_IDLE_STEPS] > _PATIENCE:
        progress[_STEP_FACTOR] *= _STEP_DECAY
        progress[_IDLE_STEPS] = 0


@kernel
def _relaxed_total(edges: Edges, mate: Ints, price: Ints, subgradient: Ints) -> int:
    """The total at these fixed-point prices. `subgradient` gets each vertex's room less its forest edges.

    Kruskal's algorithm finds the forest: by falling weight, take each edge that joins two trees, as long
    as weights are positive. A bucket sort orders the edges, so the time is near-linear in n + m + _ONE.
    """
    trees = np.empty(len(mate), np.int32)  # union-find, in which mates start out together
    total = 0
    for v in range(len(mate)):
        trees[v] = mate[v] if 0 <= mate[v] < v else v
        room = 1 if mate[v] >= 0 else 2
        subgradient[v] = room
        total += room * price[v]
    # An edge's cost is the sum of its ends' prices. The edges of each cost form a linked list.
    first_of_cost = np.full(_ONE, -1, np.int32)
    next_edge = np.empty(len(edges), np.int32)
    for e in range(len(edges)):
        cost = price[edges[e, 0]] + price[edges[e, 1]]
        if cost < _ONE:
            next_edge[e] = first_of_cost[cost]
            first_of_cost[cost] = e
    for cost in range(_ONE):
        e = first_of_cost[cost]
        while e >= 0:
            one, other = find(trees, edges[e, 0]), find(trees, edges[e, 1])
            if one != other:
                trees[one] = other
                total += _ONE - cost
                subgradient[edges[e, 0]] -= 1
                subgradient[edges[e, 1]] -= 1
            e = next_edge[e]
    return total
