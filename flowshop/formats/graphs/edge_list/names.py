"""Number a file's vertices by their names, in the order in which those first appear."""

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import lean, wide
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints

_NEWLINE = ord("\n")


def numbered_names(text: str) -> tuple[Ints, list[str]]:
    """For names that each end in a newline: the number of each, and the distinct ones.

    >>> numbers, names = numbered_names("Zoë\\nAl\\nZoë\\nA\\n")
    >>> numbers.tolist(), names
    ([0, 1, 0, 2], ['Zoë', 'Al', 'A'])
    """
    data, count = np.frombuffer(text.encode(), np.uint8), text.count("\n")
    numbers, starts, distinct = np.empty(count, np.int64), np.zeros(count + 1, np.int64), np.empty_like(data)
    slots = np.full(2 << count.bit_length(), -1, np.int32)
    _hash(data, len(slots) - 1, numbers)
    size = _number(data, slots, numbers, starts, distinct)
    return numbers, distinct[:size].tobytes().decode().split("\n")[:-1]


@lean
def _hash(data: NDArray[np.uint8], mask: int, hashes: Ints) -> None:
    word = code = 0
    for at in range(len(data)):
        if data[at] == _NEWLINE:
            hashes[word], word, code = code & mask, word + 1, 0
        else:
            code = (code ^ int(data[at])) * 0x5BD1E995 & 0xFFFFFFFF
            code ^= code >> 15


@lean
def _number(
    data: NDArray[np.uint8], slots: Ints, numbers: Ints, starts: Ints, distinct: NDArray[np.uint8]
) -> int:
    """Turn the hashes in `numbers` into numbers, copy each new name to `distinct`, and return its size.

    `slots` is a hash table of numbers with linear probing. It has a power of two of them, and never fills.
    """
    at, known, mask, last = 0, 0, len(slots) - 1, len(numbers) - 1
    for word in range(len(numbers)):
        prefetch(slots, numbers[min(word + 24, last)])
        prefetch(starts, wide(slots[numbers[min(word + 16, last)]]))
        prefetch(distinct, starts[slots[numbers[min(word + 8, last)]]])
        first = at
        while data[at] != _NEWLINE:
            at += 1
        slot, at = numbers[word], at + 1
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
