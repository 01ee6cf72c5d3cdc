"""Number a file's vertices 0..n-1, in the order of their own numbers."""

import numpy as np

from flowshop._jit.decorators import lean
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints
from flowshop._util.radix_sort import sorted_by_bits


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
    bits = values.size.bit_length()
    top = bits + largest.bit_length()
    if top > 63:
        return np.unique(values, return_inverse=True)
    keys = values.ravel().astype(np.int64)
    keys <<= bits
    keys |= np.arange(values.size)
    keys, rank = sorted_by_bits(keys, range(bits, top)), np.empty(values.size, np.int32)
    return keys[: _rank(keys, bits, rank)].copy(), rank.reshape(values.shape)


@lean
def _rank(keys: Ints, bits: int, rank: Ints) -> int:
    """From sorted keys of a value and its place, fill `rank`, and count the values into the front."""
    count, mask = 0, (1 << bits) - 1
    for at in range(len(keys)):
        prefetch(rank, keys[min(at + 32, len(keys) - 1)] & mask)
        value, place = keys[at] >> bits, keys[at] & mask
        count += count == 0 or value != keys[count - 1]
        keys[count - 1], rank[place] = value, count - 1
    return count
