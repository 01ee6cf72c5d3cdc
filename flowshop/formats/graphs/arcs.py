"""Turn arcs into edges, for formats that may list an edge at both its ends.

Each arc is packed into one 64-bit key, so that sorting and binary search find its reverse.
"""

import numpy as np

from flowshop._util.arrays import Ints, Mask

_VERTEX_BITS = 32  # a key has one end above these bits, and the other within them
_VERTEX_MASK = (1 << _VERTEX_BITS) - 1


def undirected(arcs: Ints) -> tuple[Ints, int]:
    """The edges, each with its smaller end first, and how many arcs lack their reverse. O(m log m) time.

    An arc and its reverse make one edge. Loops stay, and so do repeats of the arc that is kept.

    >>> pairs, one_way = undirected(np.array([[0, 1], [1, 0], [2, 1], [2, 2]]))
    >>> pairs.tolist(), one_way
    ([[0, 1], [2, 2], [1, 2]], 1)
    """
    u, v = arcs.astype(np.int64, copy=False).T
    # With the smaller end first, an arc and its reverse have the same key.
    upward = np.sort(_keys(u, v)[u < v])
    downward = np.sort(_keys(v, u)[u > v])
    looped = u[u == v]
    parts = [upward, _keys(looped, looped)]
    one_way = 0
    if not np.array_equal(upward, downward):
        only_downward = downward[_absent(downward, upward)]
        parts.append(only_downward)
        one_way = len(only_downward) + int(np.count_nonzero(_absent(upward, downward)))
    keys = np.concatenate(parts)
    return np.column_stack([keys >> _VERTEX_BITS, keys & _VERTEX_MASK]), one_way


def first_one_way_arc(tails: Ints, heads: Ints) -> int:
    """The position of the first arc that lacks its reverse. There must be one."""
    return int(np.flatnonzero(~np.isin(_keys(heads, tails), _keys(tails, heads)))[0])


def _keys(tails: Ints, heads: Ints) -> Ints:
    return tails << _VERTEX_BITS | heads


def _absent(keys: Ints, others: Ints) -> Mask:
    """Which of the keys are not among the sorted others."""
    padded = np.append(others, -1)  # a search beyond the last of the others finds this, which is no key
    return padded[np.searchsorted(others, keys)] != keys
