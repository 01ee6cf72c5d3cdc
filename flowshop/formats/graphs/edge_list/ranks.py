"""Number a file's vertices 0..n-1, in the order of their own numbers, which may have gaps.

This is coordinate compression: by a table and its prefix sums if the gaps are small, and else by radix sort.
"""

import numpy as np

from flowshop._jit.decorators import lean
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints
from flowshop._util.radix_sort import sorted_by_bits

_TABLE_ENTRIES_PER_VALUE = 4  # at most. A larger table would spare more files the sort, and take more memory
_KEY_BITS = 63  # those of a 64-bit integer beside its sign
_LOOK_AHEAD = 32  # keys. Too few leave a fetch unfinished, and with too many it leaves the cache again


def ranks(values: Ints) -> tuple[Ints, Ints]:
    """The distinct values in ascending order, and the position among them of each value.

    As `np.unique` with its inverse, for values of 0 or more, and several times faster on millions.

    >>> distinct, positions = ranks(np.array([[70, 5], [5, 900]]))
    >>> distinct.tolist(), positions.tolist()
    ([5, 70, 900], [[1, 0], [0, 2]])
    """
    largest = int(values.max(initial=0))
    if largest <= _TABLE_ENTRIES_PER_VALUE * values.size:
        return _ranks_by_table(values, largest)
    return _ranks_by_sorting(values, largest)


def _ranks_by_table(values: Ints, largest: int) -> tuple[Ints, Ints]:
    occurs = np.zeros(largest + 1, np.bool_)
    occurs[values] = True
    rank_of = np.cumsum(occurs, dtype=np.int32) - 1
    return np.flatnonzero(occurs), rank_of.take(values)


def _ranks_by_sorting(values: Ints, largest: int) -> tuple[Ints, Ints]:
    """Sort keys that hold a value in their high bits, and its place among the values in the low ones."""
    place_bits = values.size.bit_length()
    key_bits = place_bits + largest.bit_length()
    if key_bits > _KEY_BITS:
        return np.unique(values, return_inverse=True)
    keys = values.ravel().astype(np.int64)
    keys <<= place_bits
    keys |= np.arange(values.size)
    keys = sorted_by_bits(keys, range(place_bits, key_bits))
    rank = np.empty(values.size, np.int32)
    count = _rank_sorted_keys(keys, place_bits, rank)
    return keys[:count].copy(), rank.reshape(values.shape)


@lean
def _rank_sorted_keys(keys: Ints, place_bits: int, rank: Ints) -> int:
    """Fill `rank` with the rank of the value at each place, and return how many are distinct. Linear time.

    Invariant: `keys[:count]` has been overwritten with the distinct values of the keys before `at`, in
    ascending order. As `count <= at`, no key is lost before it is read.
    """
    place_mask = (1 << place_bits) - 1
    count = 0
    for at in range(len(keys)):
        prefetch(rank, keys[min(at + _LOOK_AHEAD, len(keys) - 1)] & place_mask)
        value = keys[at] >> place_bits
        place = keys[at] & place_mask
        if count == 0 or value != keys[count - 1]:
            count += 1
        keys[count - 1] = value
        rank[place] = count - 1
    return count
