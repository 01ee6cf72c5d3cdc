"""Read lines of whole numbers at compiled speed. Any other text is left to the readers' own loops."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline, lean
from flowshop._util.arrays import Ints, Mask

MAX_DIGITS = 18  # any such number fits 64 bits
COMMENT = -1  # the width of a comment line
FRACTION = -1  # the value of a weight that is neither 0 nor a plain whole number

_TAB, _NEWLINE, _SPACE, _ZERO, _NINE = b"\t\n 09"
_PLUS, _MINUS, _POINT, _E = b"+-.e"


class NumberRows(NamedTuple):
    values: Ints
    widths: Ints  # how many of the values each line holds

    def table(self, width: int) -> Ints | None:
        """The values as rows, if each line with any has this many."""
        is_even = np.count_nonzero(self.widths == width) * width == len(self.values)
        return self.values.reshape(-1, width) if is_even else None


def number_rows(
    text: str,
    start: int = 0,
    end: int | None = None,
    *,
    mark: str = "",
    separator: str = "",
    comments: str = "",
    weighted: bool = False,
) -> NumberRows | None:
    """The numbers of `text[start:end]`, or None unless all are whole, without signs or leading zeros.

    Each line of numbers begins with the letter `mark`, and has a `separator` between any two. A line that
    begins with one of the `comments` may hold anything. If `weighted`, a third number may be any decimal.

    >>> [part.tolist() for part in number_rows("1 2\\n\\n% 5\\n 30", comments="%")]
    [[1, 2, 30], [2, 0, -1, 1]]
    """
    data = np.frombuffer(text.encode("ascii", "replace"), np.uint8)[start:end]
    if data.size and data[-1] != _NEWLINE:
        data = np.frombuffer(data.tobytes() + b"\n", np.uint8)
    is_comment = np.zeros(256, np.bool_)
    is_comment[list(comments.encode())] = True
    values, widths = np.empty(len(data) // 2, np.int64), np.empty(_count_lines(data), np.int32)
    count = _scan(data, ord(mark or "\0"), ord(separator or "\0"), weighted, is_comment, values, widths)
    return None if count < 0 else NumberRows(values[:count], widths)


def plain_pairs(
    text: str,
    start: int = 0,
    end: int | None = None,
    *,
    mark: str = "",
    comments: str = "",
) -> Ints | None:
    """As `number_rows`, for lines of two numbers.

    >>> plain_pairs("1 2\\n\\n 30\\t0").tolist(), plain_pairs("1 2 3\\n4"), plain_pairs("007 1")
    ([[1, 2], [30, 0]], None, None)
    """
    rows = number_rows(text, start, end, mark=mark, comments=comments)
    return None if rows is None else rows.table(2)


def without_weights(values: Ints) -> Ints:
    """The first two of each three values, as rows. It spends `values`, since new memory is slow to touch.

    >>> without_weights(np.arange(9)).tolist()
    [[0, 1], [3, 4], [6, 7]]
    """
    _close_up(values)
    return values[: len(values) // 3 * 2].reshape(-1, 2)


@lean
def _close_up(values: Ints) -> None:
    for row in range(len(values) // 3):
        values[2 * row], values[2 * row + 1] = values[3 * row], values[3 * row + 1]


@lean
def _count_lines(data: NDArray[np.uint8]) -> int:
    count = 0
    for at in range(len(data)):
        count += data[at] == _NEWLINE
    return count


@inline
def _is_blank(byte: int) -> bool:
    return (byte == _SPACE) | (byte == _TAB)


@lean
def _scan(
    data: NDArray[np.uint8],
    mark: int,
    separator: int,
    weighted: bool,
    is_comment: Mask,
    values: Ints,
    widths: Ints,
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
            at, total = _scan_line(data, at + (mark != 0), separator, weighted, values, count)
            if total < 0:
                return -1
            widths[line], count = total - count, total
        at += 1
    return count


@inline
def _scan_line(
    data: NDArray[np.uint8], at: int, separator: int, weighted: bool, values: Ints, count: int
) -> tuple[int, int]:
    """Append one number or more to `values`. Return where the newline is, and the new count or -1."""
    weight = count + 2 if weighted else -1
    while True:
        while _is_blank(data[at]):
            at += 1
        first, value = at, 0
        while _ZERO <= data[at] <= _NINE:
            value = 10 * value + int(data[at]) - _ZERO
            at += 1
        if count == weight and (data[at] == _POINT or data[at] == _MINUS or data[at] | 32 == _E):
            at, value = _scan_decimal(data, first)
            if at == first or not (_is_blank(data[at]) or data[at] == _NEWLINE or data[at] == separator):
                return at, -1
        elif not 0 < at - first <= MAX_DIGITS or (data[first] == _ZERO and at - first > 1):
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


@lean
def _scan_decimal(data: NDArray[np.uint8], first: int) -> tuple[int, int]:
    """Where a number such as -1.5e-3 ends, or `first` if there is none; and 0 or `FRACTION`."""
    at, digits, points, value = first + (data[first] == _MINUS), 0, 0, 0
    while _ZERO <= data[at] <= _NINE or data[at] == _POINT:
        points, digits = points + (data[at] == _POINT), digits + (data[at] != _POINT)
        value = FRACTION if data[at] > _ZERO else value
        at += 1
    if data[at] | 32 == _E:  # in either case
        at += 1 + (data[at + 1] == _MINUS or data[at + 1] == _PLUS)
        exponent = at
        while _ZERO <= data[at] <= _NINE:
            at += 1
        digits *= at > exponent
    return (at if digits and points < 2 else first), value
