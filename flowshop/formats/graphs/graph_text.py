"""What the graph readers share: their result, and the reading of lines of vertex numbers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from flowshop._util.arrays import MAX_JOBS, Ints, Mask
from flowshop._util.files import FilePath
from flowshop._util.messages import counted, quoted
from flowshop.errors import file_error
from flowshop.formats.text.scanner import MAX_DIGITS

_CONTENT = re.compile(r"\S.*")


@dataclass(frozen=True)
class GraphFile:
    """A graph as its file lists it, with the choices made in reading it."""

    ids: Sequence[str] | range | Ints
    pairs: Ints  # positions in `ids`, shape (m, 2), with any loops and repeats
    notes: Sequence[str] = ()
    labels: Sequence[str | None] = ()  # a second name for each vertex, in formats that have one
    lines: Sequence[int] = ()  # where each vertex is declared, in formats that do so
    mirrored: bool = False  # whether each edge belongs in `pairs` twice, as in a symmetric matrix


@dataclass(frozen=True)
class Line:
    """A line that is not blank, and where it starts and ends in the text."""

    number: int
    text: str
    start: int
    end: int

    @property
    def quoted(self) -> str:
        return quoted(self.text)

    def untrimmed(self, text: str) -> str:
        """With the blanks around it, which may stand for empty cells."""
        return text[text.rfind("\n", 0, self.start) + 1 : self.end].rstrip("\n")


def lines(text: str, start: int = 0) -> Iterator[Line]:
    """The lines from `start` on, one at a time, so that reading a header costs nothing for the rest."""
    number, counted_to = 1, 0
    for content in _CONTENT.finditer(text, start):
        number += text.count("\n", counted_to, content.start())
        counted_to = content.start()
        yield Line(number, content[0].rstrip(), content.start(), min(content.end() + 1, len(text)))


def last_line(text: str) -> int:
    """The number of the last line that is not blank."""
    cut = max(len(text) - 100, 0)
    tail = text[cut:].rstrip()  # which spares the copy of a long text
    return text.count("\n", 0, cut + len(tail) if tail else len(text.rstrip())) + 1


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS


def vertex_count(source: FilePath, line: Line, word: str) -> int:
    if not (word.isascii() and word.isdigit()):
        raise file_error(source, line.number, f"{line.quoted} has no whole number of vertices")
    if not is_count(word) or int(word) > MAX_JOBS:
        cause = f"{line.quoted} claims too many vertices; an instance has up to {MAX_JOBS:,}"
        raise file_error(source, line.number, cause)
    return int(word)


def miscount(promised: int, found: int, what: str) -> str:
    cause = f"the header promises {counted(promised, what)}, and the file lists {found:,}"
    return cause + ("; it looks cut short" if found < promised else "")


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


def undirected(arcs: Ints) -> tuple[Ints, int]:
    """For formats that may list an edge at both its ends: the arcs less their mirror images.

    Also return how many have no mirror image.

    >>> pairs, one_way = undirected(np.array([[0, 1], [1, 0], [2, 1], [2, 2]]))
    >>> pairs.tolist(), one_way
    ([[0, 1], [2, 2], [1, 2]], 1)
    """
    u, v = arcs.astype(np.int64, copy=False).T
    up, down = np.sort((u << 32 | v)[u < v]), np.sort((v << 32 | u)[u > v])
    keys, one_way = [up, u[u == v] << 32 | u[u == v]], 0
    if not np.array_equal(up, down):
        keys.append(down[_absent(down, up)])
        one_way = len(keys[-1]) + int(np.count_nonzero(_absent(up, down)))
    joined = np.concatenate(keys)
    return np.column_stack([joined >> 32, joined & 0xFFFFFFFF]), one_way


def _absent(keys: Ints, others: Ints) -> Mask:
    """Which of the sorted keys are not among the sorted others."""
    return np.append(others, -1)[np.searchsorted(others, keys)] != keys
