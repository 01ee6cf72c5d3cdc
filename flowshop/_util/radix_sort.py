"""Radix sort, least significant digit first.

It stands in place of NumPy's sort because our keys have few bits that matter, and others that ride along.
"""

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints

_DIGIT_BITS = 11  # two passes sort four million jobs, and the 2,048 counters fit the first-level cache


def sorted_by_bits(keys: Ints, *fields: range) -> Ints:
    """Sort keys by some runs of their bits, given from the least significant to the most.

    The sort is stable, takes a linear pass for each digit, and overwrites `keys`.
    """
    spare = np.empty_like(keys)
    for bits in fields:
        for shift in bits[::_DIGIT_BITS]:
            _sort_by_digit(keys, spare, shift, min(_DIGIT_BITS, bits.stop - shift))
            keys, spare = spare, keys
    return keys


@kernel
def _sort_by_digit(keys: Ints, result: Ints, shift: int, width: int) -> None:
    """A stable counting sort of `keys` into `result`, by the `width` bits from bit `shift` on."""
    mask = (1 << width) - 1
    place = np.zeros(mask + 2, np.int64)
    for key in keys:
        place[(key >> shift & mask) + 1] += 1
    for digit in range(mask):
        place[digit + 1] += place[digit]
    # Invariant from here on: `place[digit]` is where the next key with that digit belongs.
    for key in keys:
        digit = key >> shift & mask
        result[place[digit]] = key
        place[digit] += 1
