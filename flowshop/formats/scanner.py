"""Read lines of whole numbers at compiled speed. Any other text is left to the readers' own loops."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.arrays import Ints, Mask
from flowshop.jit import lean

MAX_DIGITS = 18  # any such number fits 64 bits
COMMENT = -1  # the width of a comment line

_TAB, _NEWLINE, _SPACE, _ZERO, _NINE = b"\t\n 09"


class NumberRows(NamedTuple):
    values: Ints
    widths: Ints  # how many of the values each line holds


def number_rows(
    text: str,
    start: int = 0,
    end: int | None = None,
    *,
    mark: str = "",
    separator: str = "",
    comments: str = "",
) -> NumberRows | None:
    """The numbers of `text[start:end]`, or None unless all are whole, without signs or leading zeros.

    Each line of numbers begins with the letter `mark`, and has a `separator` between any two. A line that
    begins with one of the `comments` may hold anything.

    >>> [part.tolist() for part in number_rows("1 2\\n\\n% 5\\n 30", comments="%")]
    [[1, 2, 30], [2, 0, -1, 1]]
    """
    data = np.frombuffer(text.encode("ascii", "replace"), np.uint8)[start:end]
    if data.size and data[-1] != _NEWLINE:
        data = np.frombuffer(data.tobytes() + b"\n", np.uint8)
    is_comment = np.zeros(256, np.bool_)
    is_comment[list(comments.encode())] = True
    values, widths = np.empty(len(data) // 2, np.int64), np.empty(_count_lines(data), np.int32)
    count = _scan(data, ord(mark or "\0"), ord(separator or "\0"), is_comment, values, widths)
    return None if count < 0 else NumberRows(values[:count], widths)


def plain_pairs(
    text: str,
    start: int = 0,
    end: int | None = None,
    *,
    mark: str = "",
    separator: str = "",
    comments: str = "",
) -> Ints | None:
    """As `number_rows`, for lines of two numbers.

    >>> plain_pairs("1 2\\n\\n 30\\t0").tolist(), plain_pairs("1 2 3\\n4"), plain_pairs("007 1")
    ([[1, 2], [30, 0]], None, None)
    """
    rows = number_rows(text, start, end, mark=mark, separator=separator, comments=comments)
    if rows is None or np.any((rows.widths > 0) & (rows.widths != 2)):
        return None
    return rows.values.reshape(-1, 2)


@lean
def _count_lines(data: NDArray[np.uint8]) -> int:
    count = 0
    for at in range(len(data)):
        count += data[at] == _NEWLINE
    return count


@lean
def _is_blank(byte: int) -> bool:
    return (byte == _SPACE) | (byte == _TAB)


@lean
def _scan(
    data: NDArray[np.uint8], mark: int, separator: int, is_comment: Mask, values: Ints, widths: Ints
) -> int:
    """Fill `values` and `widths`, and return the number of values or -1.

    The data ends in a newline and no inner loop passes one, so `at` stays in range. A number takes two
    bytes or more with what follows it, so `count` does too.
    """
    at = count = 0
    for line in range(len(widths)):
        while _is_blank(data[at]):
            at += 1
        widths[line] = 0
        if is_comment[data[at]]:
            widths[line] = COMMENT
            while data[at] != _NEWLINE:
                at += 1
        elif data[at] != _NEWLINE:
            if mark and (data[at] != mark or not _is_blank(data[at + 1])):
                return -1
            at, total = _scan_line(data, at + (mark != 0), separator, values, count)
            if total < 0:
                return -1
            widths[line], count = total - count, total
        at += 1
    return count


@lean
def _scan_line(data: NDArray[np.uint8], at: int, separator: int, values: Ints, count: int) -> tuple[int, int]:
    """Append one number or more to `values`. Return where the newline is, and the new count or -1."""
    while True:
        while _is_blank(data[at]):
            at += 1
        first, value = at, 0
        while _ZERO <= data[at] <= _NINE:
            value = 10 * value + (data[at] - _ZERO)
            at += 1
        if not 0 < at - first <= MAX_DIGITS or (data[first] == _ZERO and at - first > 1):
            return at, -1
        values[count] = value
        count += 1
        while _is_blank(data[at]):
            at += 1
        if data[at] == _NEWLINE:
            return at, count
        if separator and data[at] != separator:
            return at, -1
        at += separator != 0
