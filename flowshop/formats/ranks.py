"""Number a file's vertices 0..n-1, in the order of their own numbers."""

import numpy as np

from flowshop.arrays import Ints
from flowshop.jit import lean

_HASH_FROM = 100_000  # values; fewer do not repay loading a kernel


def ranks(values: Ints) -> tuple[Ints, Ints]:
    """As `np.unique` with its inverse, for values of 0 or more, and several times faster on millions.

    >>> [part.tolist() for part in ranks(np.array([[70, 5], [5, 900]]))]
    [[5, 70, 900], [[1, 0], [0, 2]]]
    """
    largest = int(values.max(initial=0))
    if largest <= 4 * values.size:
        used = np.zeros(largest + 1, np.bool_)
        used[values] = True
        return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1).take(values)
    if values.size >= _HASH_FROM:
        slots = np.empty(values.size, np.int32)
        # Most graphs have far fewer vertices than ends of edges, and a small table stays in the cache.
        for bits in range(values.size.bit_length() - 2, min(values.size.bit_length() + 2, 31)):
            table = np.full(1 << bits, -1, np.int64)
            if _hash(values.ravel(), table, bits, slots):
                filled = np.flatnonzero(table >= 0)
                filled = filled[table[filled].argsort()]
                rank = np.empty(len(table), np.int32)
                rank[filled] = np.arange(len(filled))
                return table[filled], rank.take(slots).reshape(values.shape)
    return np.unique(values, return_inverse=True)


@lean
def _hash(values: Ints, table: Ints, bits: int, slots: Ints) -> bool:
    """Give each distinct value a slot of the table, by linear probing. Give up once the table is crowded."""
    spare = 2 * len(values)  # probes beyond the first, in all
    room = len(table) * 3 // 4
    for at in range(len(values)):
        value = values[at]
        slot = (int(value) * -0x61C8864680B583EB >> 64 - bits) & (len(table) - 1)  # Fibonacci hashing
        while table[slot] != value:
            if table[slot] < 0:
                table[slot], room = value, room - 1
            else:
                slot, spare = (slot + 1) & (len(table) - 1), spare - 1
        if room < 0 or spare < 0:
            return False
        slots[at] = slot
    return True
