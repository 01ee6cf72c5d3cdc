"""Read lines of whole numbers at compiled speed, with a scanner that goes byte by byte.

This is the fast path of the graph readers. It takes only plain text, and gives up on anything else without
saying why. The reader then goes through the lines in Python, which either takes them or names the fault.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline, lean
from flowshop._util.arrays import Ints, Mask

MAX_DIGITS = 18  # any such number fits 64 bits
COMMENT = -1  # stands for the width of a comment line
NONZERO = -1  # stands for a weight other than 0 that has a minus sign, a point or an exponent

_GAVE_UP = -1  # stands for the count of values in a text that is not plain
_NO_BYTE = 0  # stands for a mark or a separator that the format does not have
_TAB, _NEWLINE, _SPACE, _ZERO, _NINE = b"\t\n 09"
_PLUS, _MINUS, _POINT, _E = b"+-.e"
_LOWER_CASE = 32  # the bit in which an ASCII letter differs from its capital


class NumberRows(NamedTuple):
    """The numbers of a text, and how they are spread over its lines."""

    values: Ints  # those of all lines, in order
    widths: Ints  # for each line, how many of the values it holds, or `COMMENT`

    def table(self, width: int) -> Ints | None:
        """The values as rows, if each line with any has this many."""
        is_table = np.count_nonzero(self.widths == width) * width == len(self.values)
        return self.values.reshape(-1, width) if is_table else None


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
    begins with one of the `comments` may hold anything. If `weighted`, a line's third number may also be a
    decimal such as -1.5e-3, which is read as 0 or as `NONZERO`.

    >>> rows = number_rows("1 2\\n\\n% 5\\n 30", comments="%")
    >>> rows.values.tolist(), rows.widths.tolist()
    ([1, 2, 30], [2, 0, -1, 1])
    """
    # Each character becomes one byte, so that `start` and `end` keep their meaning.
    data = np.frombuffer(text.encode("ascii", "replace"), np.uint8)[start:end]
    if data.size and data[-1] != _NEWLINE:
        data = np.frombuffer(data.tobytes() + b"\n", np.uint8)
    starts_comment = np.zeros(256, np.bool_)
    starts_comment[list(comments.encode())] = True
    values = np.empty(len(data) // 2, np.int64)  # a line of k numbers has 2k bytes or more
    widths = np.empty(_count_lines(data), np.int32)
    count = _scan(data, _byte(mark), _byte(separator), weighted, starts_comment, values, widths)
    return None if count == _GAVE_UP else NumberRows(values[:count], widths)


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
    """The first two of each three values, as rows. It overwrites `values`, as new memory is slow to touch.

    >>> without_weights(np.arange(9)).tolist()
    [[0, 1], [3, 4], [6, 7]]
    """
    _move_pairs_to_front(values)
    return values[: len(values) // 3 * 2].reshape(-1, 2)


def _byte(character: str) -> int:
    return ord(character) if character else _NO_BYTE


@lean
def _move_pairs_to_front(values: Ints) -> None:
    """Pack the first two of each three `values` at the array's start, in linear time.

    Invariant: the pairs of the earlier rows fill `values[: 2 * row]`, so all from `3 * row` on is untouched.
    """
    for row in range(len(values) // 3):
        u, v = values[3 * row], values[3 * row + 1]
        values[2 * row] = u
        values[2 * row + 1] = v


@lean
def _count_lines(data: NDArray[np.uint8]) -> int:
    """The number of newlines among the bytes of `data`, in one pass and without a temporary array."""
    count = 0
    for at in range(len(data)):
        if data[at] == _NEWLINE:
            count += 1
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
    starts_comment: Mask,
    values: Ints,
    widths: Ints,
) -> int:
    """Fill the `values` and `widths` of `NumberRows` in linear time. Return the values' count or `_GAVE_UP`.

    `data` holds the text's bytes, and `starts_comment` says of each of the 256 bytes whether it does so.
    `widths` has an entry for each newline.

    Invariant: each round begins with `at` on the first byte of `line`, and with the numbers of the lines
    above in `values[:count]`. The data ends in a newline, and no inner loop passes one. So `at` stays in
    range, though it is never compared with the length.
    """
    at = 0
    count = 0
    for line in range(len(widths)):
        while _is_blank(data[at]):
            at += 1
        widths[line] = 0
        if starts_comment[data[at]]:
            widths[line] = COMMENT
            while data[at] != _NEWLINE:
                at += 1
        elif data[at] != _NEWLINE:
            if mark != _NO_BYTE:
                if data[at] != mark or not _is_blank(data[at + 1]):
                    return _GAVE_UP
                at += 1
            at, new_count = _scan_line(data, at, separator, weighted, values, count)
            if new_count < 0:
                return _GAVE_UP
            widths[line] = new_count - count
            count = new_count
        at += 1
    return count


@inline
def _scan_line(
    data: NDArray[np.uint8], at: int, separator: int, weighted: bool, values: Ints, count: int
) -> tuple[int, int]:
    """Append the numbers from `at` to the line's end, of which there must be one, to `values[:count]`.

    Return where the newline is, and the new count or `_GAVE_UP`. Each round reads one number and the
    separator after it.
    """
    weight_index = count + 2 if weighted else -1
    while True:
        while _is_blank(data[at]):
            at += 1
        first = at
        value = 0
        while _ZERO <= data[at] <= _NINE:
            value = 10 * value + int(data[at]) - _ZERO
            at += 1
        if count == weight_index and (
            data[at] == _POINT or data[at] == _MINUS or (data[at] | _LOWER_CASE) == _E
        ):
            at, value = _scan_decimal(data, first)
            if at == first or not (_is_blank(data[at]) or data[at] == _NEWLINE or data[at] == separator):
                return at, _GAVE_UP
        elif not 0 < at - first <= MAX_DIGITS or (data[first] == _ZERO and at - first > 1):
            return at, _GAVE_UP  # no digits, too many, or a leading zero, which makes 007 a name
        elif not (_is_blank(data[at]) or data[at] == _NEWLINE or data[at] == separator):
            return at, _GAVE_UP  # as in 2.5, which is not 2 before a weight .5
        values[count] = value
        count += 1
        while _is_blank(data[at]):
            at += 1
        if data[at] == _NEWLINE:
            return at, count
        if separator != _NO_BYTE:
            if data[at] != separator:
                return at, _GAVE_UP
            at += 1


@lean
def _scan_decimal(data: NDArray[np.uint8], first: int) -> tuple[int, int]:
    """Pass over a number such as -1.5e-3 that begins at `data[first]`, in time linear in its length.

    Return where it ends, or `first` if it is malformed. With that comes 0 or `NONZERO`, for which only the
    digits before the exponent matter. `at` passes only bytes that can belong to a number, so never a newline.
    """
    at = first
    if data[at] == _MINUS:
        at += 1
    mantissa = at
    points = 0
    value = 0
    while _ZERO <= data[at] <= _NINE or data[at] == _POINT:
        if data[at] == _POINT:
            points += 1
        if data[at] > _ZERO:  # in ASCII, the point comes before the digits
            value = NONZERO
        at += 1
    digits = at - mantissa - points
    if digits == 0 or points > 1:
        return first, value
    if (data[at] | _LOWER_CASE) == _E:
        at += 1
        if data[at] == _MINUS or data[at] == _PLUS:
            at += 1
        exponent = at
        while _ZERO <= data[at] <= _NINE:
            at += 1
        if at == exponent:
            return first, value
    return at, value
