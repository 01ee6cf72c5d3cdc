"""Radix sort, least significant digit first."""

import numpy as np

from flowshop._jit.decorators import kernel
from flowshop._util.arrays import Ints

_DIGIT = 11  # bits


def sorted_by_bits(keys: Ints, *fields: range) -> Ints:
    """Sort keys by some runs of their bits, the least significant first. It is stable, and spends `keys`."""
    spare = np.empty_like(keys)
    for bits in fields:
        for shift in bits[::_DIGIT]:
            _sort_by_digit(keys, spare, shift, min(_DIGIT, bits.stop - shift))
            keys, spare = spare, keys
    return keys


@kernel
def _sort_by_digit(keys: Ints, result: Ints, shift: int, width: int) -> None:
    mask = (1 << width) - 1
    place = np.zeros(mask + 2, np.int64)
    for key in keys:
        place[(key >> shift & mask) + 1] += 1
    for digit in range(mask):
        place[digit + 1] += place[digit]
    for key in keys:
        result[place[key >> shift & mask]] = key
        place[key >> shift & mask] += 1
