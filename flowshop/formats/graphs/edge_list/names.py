"""Number a file's vertices by their names, in the order in which those first appear.

The method is a hash table with linear probing, over the names' bytes. It stands in place of a `dict`, which
would need a Python string for each end of each edge.
"""

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import lean, wide
from flowshop._jit.prefetch import prefetch
from flowshop._util.arrays import Ints

_NEWLINE = ord("\n")
_EMPTY = -1  # a slot without a name

# The multiplication carries each byte into the high bits, and the shift folds those into the low ones,
# which choose the slot. Both numbers are those of the last step of MurmurHash2.
_MULTIPLIER = 0x5BD1E995
_SHIFT = 15
_HASH_MASK = 0xFFFFFFFF

# Words between the prefetches of a look-up's three steps. Too few leave a fetch unfinished, and with too
# many its result leaves the cache again.
_LOOK_AHEAD = 8


def numbered_names(text: str) -> tuple[Ints, list[str]]:
    """For words that each end in a newline: the number of each word, and the distinct names by number.

    >>> numbers, names = numbered_names("Zoë\\nAl\\nZoë\\nA\\n")
    >>> numbers.tolist(), names
    ([0, 1, 0, 2], ['Zoë', 'Al', 'A'])
    """
    data = np.frombuffer(text.encode(), np.uint8)
    count = text.count("\n")
    numbers = np.empty(count, np.int64)
    starts = np.zeros(count + 1, np.int64)
    distinct = np.empty_like(data)
    slots = np.full(2 << count.bit_length(), _EMPTY, np.int32)  # a power of two, and less than half is used
    _hash_words(data, len(slots) - 1, numbers)
    size = _number_words(data, slots, numbers, starts, distinct)
    return numbers, distinct[:size].tobytes().decode().split("\n")[:-1]


@lean
def _hash_words(data: NDArray[np.uint8], slot_mask: int, home_slots: Ints) -> None:
    """Fill `home_slots` with the slot at which the search for each word of `data` starts, in one pass.

    Invariant: `code` is the hash of the bytes since the last newline. This is a pass of its own, so that
    `_number_words` knows the slots of the coming words and can prefetch them.
    """
    word = 0
    code = 0
    for at in range(len(data)):
        if data[at] == _NEWLINE:
            home_slots[word] = code & slot_mask
            word += 1
            code = 0
        else:
            code = ((code ^ int(data[at])) * _MULTIPLIER) & _HASH_MASK
            code ^= code >> _SHIFT


@lean
def _number_words(
    data: NDArray[np.uint8], slots: Ints, numbers: Ints, starts: Ints, distinct: NDArray[np.uint8]
) -> int:
    """Look up each word of `data`, and give each new name the next number. Return the bytes in `distinct`.

    `numbers` holds each word's home slot on entry, and its name's number on return. `slots` is the hash
    table, of names' numbers or `_EMPTY`. Name k, with its newline, is `distinct[starts[k] : starts[k + 1]]`.

    Invariant: each of the `known` names is in the table, with no empty slot from its home slot up to it.
    The table never fills, so each search ends. The time is linear in the bytes if the hash spreads the names.
    """
    slot_mask = len(slots) - 1
    last_word = len(numbers) - 1
    known = 0
    at = 0
    for word in range(len(numbers)):
        # A look-up reads `slots`, then `starts`, then `distinct`, each at a place that the one before gives.
        # An empty slot makes that place -1, which is the last entry of `starts` and does no harm.
        prefetch(slots, numbers[min(word + 3 * _LOOK_AHEAD, last_word)])
        prefetch(starts, wide(slots[numbers[min(word + 2 * _LOOK_AHEAD, last_word)]]))
        prefetch(distinct, starts[slots[numbers[min(word + _LOOK_AHEAD, last_word)]]])
        first = at
        while data[at] != _NEWLINE:
            at += 1
        at += 1
        length = at - first  # with the newline
        slot = numbers[word]
        while slots[slot] >= 0:
            # Two names differ at the shorter one's newline at the latest, so this stays within both.
            start = starts[slots[slot]]
            same = 0
            while same < length and distinct[start + same] == data[first + same]:
                same += 1
            if same == length:
                break
            slot = (slot + 1) & slot_mask
        if slots[slot] < 0:
            for offset in range(length):
                distinct[starts[known] + offset] = data[first + offset]
            starts[known + 1] = starts[known] + length
            slots[slot] = known
            known += 1
        numbers[word] = slots[slot]
    return int(starts[known])
