"""Number a file's vertices by their names, in the order in which those first appear."""

import numpy as np
from numpy.typing import NDArray

from flowshop.arrays import Ints
from flowshop.jit import lean

_NEWLINE = ord("\n")


def numbered_names(text: str) -> tuple[Ints, list[str]]:
    """For names that each end in a newline: the number of each, and the distinct ones.

    >>> numbers, names = numbered_names("Zoë\\nAl\\nZoë\\nA\\n")
    >>> numbers.tolist(), names
    ([0, 1, 0, 2], ['Zoë', 'Al', 'A'])
    """
    data, count = np.frombuffer(text.encode(), np.uint8), text.count("\n")
    numbers, starts, distinct = np.empty(count, np.int64), np.zeros(count + 1, np.int64), np.empty_like(data)
    size = _number(data, np.full(2 << count.bit_length(), -1, np.int32), numbers, starts, distinct)
    return numbers, distinct[:size].tobytes().decode().split("\n")[:-1]


@lean
def _number(
    data: NDArray[np.uint8], slots: Ints, numbers: Ints, starts: Ints, distinct: NDArray[np.uint8]
) -> int:
    """Fill `numbers`, and copy each new name to `distinct`, of which the size in use is returned.

    `slots` is a hash table of numbers with linear probing. It has a power of two of them, and never fills.
    """
    at, known, mask = 0, 0, len(slots) - 1
    for word in range(len(numbers)):
        first, code = at, 0
        while data[at] != _NEWLINE:
            code = (code ^ int(data[at])) * 0x5BD1E995 & 0xFFFFFFFF
            code ^= code >> 15
            at += 1
        slot, at = code & mask, at + 1
        while slots[slot] >= 0:
            # Two names differ at the shorter one's newline at the latest.
            start, same = starts[slots[slot]], 0
            while same < at - first and distinct[start + same] == data[first + same]:
                same += 1
            if same == at - first:
                break
            slot = (slot + 1) & mask
        if slots[slot] < 0:
            for offset in range(at - first):
                distinct[starts[known] + offset] = data[first + offset]
            slots[slot], starts[known + 1] = known, starts[known] + at - first
            known += 1
        numbers[word] = slots[slot]
    return int(starts[known])
