"""Held and Karp's bound for path covers, which holds every cut against cycles at once.

A cover is a forest with degrees of at most 2. Put a price on each vertex, and let an edge weigh 1 less the
prices of its ends. Then a cover has no more edges than the heaviest forest weighs, plus each vertex's
price for each edge that it has room for. That holds for any prices of 0 or more, and is summed in integers.
"""

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Edges, Ints
from flowshop.graph.path_cover.reduced_graph import ReducedGraph
from flowshop.graph.structures.union_find import find

_ONE = 1 << 12
Floats = NDArray[np.float64]


class ForestBound:
    """Prices that improve by subgradient steps."""

    def __init__(self, core: ReducedGraph, prices: Floats) -> None:
        self._core, self._prices, self._direction = core, prices.copy(), np.zeros(core.n)
        self._forced = len(core.forced)
        self._progress = np.array([np.inf, 1.0, 0.0])  # least total so far, step factor, steps without gain

    @property
    def exhausted(self) -> bool:
        return bool(self._progress[1] < 1e-3)

    def improve(self, steps: int, paths: int) -> int:
        """Aim at a known cover by this many paths, and return the fewest paths proved so far."""
        core, most = self._core, self._core.n - self._forced
        _descend(core.edges, core.mate, self._prices, self._direction, self._progress, steps, most - paths)
        return most - int(self._progress[0]) // _ONE


@kernel
def _descend(
    edges: Edges, mate: Ints, prices: Floats, direction: Floats, progress: Floats, steps: int, known: int
) -> None:
    spare, rounded = np.empty(len(mate), np.int64), np.empty(len(mate), np.int64)
    for _ in range(steps):
        for v in range(len(mate)):
            rounded[v] = int(prices[v] * _ONE + 0.5)
        total = _heaviest_forest(edges, mate, rounded, spare)
        progress[2] += 1
        if total < progress[0]:
            progress[0], progress[2] = total, 0
        elif progress[2] > 60:
            progress[1], progress[2] = progress[1] * 0.7, 0
        if total < (known + 1) * _ONE:
            return
        length = 1e-9
        for v in range(len(mate)):
            direction[v] = 0.9 * direction[v] + 0.1 * spare[v]
            if (prices[v] > 0 or direction[v] < 0) and (prices[v] < 1 or direction[v] > 0):
                length += direction[v] ** 2
        step = 0.1 * progress[1] * (min(total, progress[0] + _ONE) / _ONE - known) / length
        for v in range(len(mate)):
            prices[v] = min(1.0, max(0.0, prices[v] - step * direction[v]))


@kernel
def _heaviest_forest(edges: Edges, mate: Ints, price: Ints, spare: Ints) -> int:
    """Kruskal's algorithm after a counting sort. `spare` gets each vertex's room less its forest edges."""
    sets, total = np.empty(len(mate), np.int32), 0
    for v in range(len(mate)):
        sets[v], spare[v] = (mate[v] if 0 <= mate[v] < v else v), 2 - (mate[v] >= 0)
        total += spare[v] * price[v]
    first, following = np.full(_ONE, -1, np.int32), np.empty(len(edges), np.int32)
    for e in range(len(edges)):
        cost = price[edges[e, 0]] + price[edges[e, 1]]
        if cost < _ONE:
            following[e], first[cost] = first[cost], e
    for cost in range(_ONE):
        e = first[cost]
        while e >= 0:
            u, v = find(sets, edges[e, 0]), find(sets, edges[e, 1])
            if u != v:
                sets[u] = v
                total += _ONE - cost
                spare[edges[e, 0]] -= 1
                spare[edges[e, 1]] -= 1
            e = following[e]
    return total
