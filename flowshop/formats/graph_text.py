"""What the graph readers share: their result, and the reading of lines of vertex numbers."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from flowshop.arrays import MAX_JOBS, Ints
from flowshop.errors import file_error
from flowshop.formats.files import FilePath

MAX_DIGITS = 18  # any such number fits 64 bits

_TAB_TO_SPACE = bytes.maketrans(b"\t", b" ")


@dataclass(frozen=True)
class GraphFile:
    """A graph as its file lists it, with the choices made in reading it."""

    ids: Sequence[str] | range | Ints
    pairs: Ints  # positions in `ids`, shape (m, 2), with any loops and repeats
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Line:
    """A line that is not blank, and where it starts and ends in the text."""

    number: int
    text: str
    start: int
    end: int

    @property
    def quoted(self) -> str:
        return repr(self.text if len(self.text) <= 40 else self.text[:40] + "...")


def lines(text: str, start: int = 0) -> Iterator[Line]:
    """The lines from `start` on, one at a time, so that reading a header costs nothing for the rest."""
    number = text.count("\n", 0, start) + 1
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if content := text[start:end].strip():
            yield Line(number, content, start, end)
        number, start = number + 1, end


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS


def vertex_count(source: FilePath, line: Line, word: str) -> int:
    if not is_count(word) or int(word) > MAX_JOBS:
        cause = (
            f"the number of vertices must be a whole number up to {MAX_JOBS:,}, and {line.quoted} has none"
        )
        raise file_error(source, line.number, cause)
    return int(word)


def plain_pairs(body: str) -> Ints | None:
    """Read lines of two whole numbers, without signs or leading zeros, at array speed.

    The result is None for any other text, which the caller then reads line by line.

    >>> plain_pairs("1 2\\n\\n 30\\t0").tolist(), plain_pairs("1 2 3\\n4"), plain_pairs("007 1")
    ([[1, 2], [30, 0]], None, None)
    """
    data = body.encode("ascii", "replace")
    gaps = data.translate(_TAB_TO_SPACE, b"0123456789")
    if gaps.translate(None, b" \n"):
        return None
    if len(gaps) == len(data):
        return np.empty((0, 2), np.int64)
    pairs = _tidy_pairs(data, gaps)
    if pairs is None:
        try:
            pairs = np.loadtxt(io.BytesIO(data), np.int64, comments=None, ndmin=2, encoding="ascii")
        except ValueError:
            return None
    width = len(str(pairs.max()))
    if pairs.shape[1] != 2 or width > MAX_DIGITS:
        return None
    # A leading zero shows as a digit that the values do not account for.
    digits = pairs.size + sum(np.count_nonzero(pairs >= 10**power) for power in range(1, width))
    return pairs if digits == len(data) - len(gaps) else None


def _tidy_pairs(data: bytes, gaps: bytes) -> Ints | None:
    """The quickest case. With one gap to a line, no line has three numbers, so the total proves two each."""
    gaps = gaps if data.endswith(b"\n") else gaps + b"\n"
    if gaps != b" \n" * (len(gaps) // 2):
        return None
    values = np.fromstring(data, np.int64, sep=" ")
    return values.reshape(-1, 2) if len(values) == len(gaps) else None


def within(pairs: Ints, low: int, high: int) -> bool:
    return bool(pairs.size == 0 or (pairs.min() >= low and pairs.max() <= high))


def edge_ends(source: FilePath, line: Line, words: list[str], n: int) -> list[int]:
    """The two ends of an edge, which must lie in 1..n."""
    if len(words) != 2 or not all(map(is_count, words)):
        raise file_error(source, line.number, f"expected an edge of two vertex numbers, not {line.quoted}")
    ends = list(map(int, words))
    for end in ends:
        if not 1 <= end <= n:
            raise file_error(source, line.number, f"vertex {end} lies outside 1..{n}")
    return ends


def cut_number_notes(text: str, largest: int) -> list[str]:
    """No count of lines reveals a cut within the last number. A missing newline is the only sign."""
    last = re.search(r"\s([1-9][0-9]*)\Z", text[-20:])
    if last and int(last[1]) * 10 <= largest:
        return [f"the file ends in {last[1]} without a newline, so make sure that this number is complete"]
    return []
