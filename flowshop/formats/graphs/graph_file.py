"""What the graph readers share: their result, and the reading of lines of vertex numbers.

In all readers, `text` is a whole decoded file with Unix line ends, and `source` is what messages call it.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from flowshop._util.arrays import MAX_JOBS, Ints
from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.doubts import Remedy
from flowshop.formats.text.lines import Line, is_count
from flowshop.formats.text.scanner import MAX_DIGITS


@dataclass(frozen=True)
class GraphFile:
    """A graph as its file lists it, with the choices made in reading it."""

    ids: Sequence[str] | range | Ints  # what the file calls each vertex
    pairs: Ints  # positions in `ids`, shape (m, 2), with any loops and repeats
    notes: Sequence[str] = ()  # what was dropped or inferred, for the file's notice
    labels: Sequence[str | None] = ()  # a second name for each vertex, in formats that have one
    lines: Sequence[int] = ()  # where each vertex is declared, in formats that do so
    mirrored: bool = False  # whether each edge belongs in `pairs` twice, as in a symmetric matrix
    format: str = ""  # its name. A reader fills it in only if it knows better than the format's record
    overrules_counts: bool = False  # whether an option had the file read against the counts that it states
    alternatives: Sequence[Remedy] = ()  # the readings that a guess passed over, should the jobs not fit


def vertex_count(source: FilePath, line: Line, word: str) -> int:
    """The number of vertices that a word of a header states, which must be within the limit on jobs."""
    if not (word.isascii() and word.isdigit()):
        raise file_error(source, line.number, f"{line.quoted} has no whole number of vertices")
    if not is_count(word) or int(word) > MAX_JOBS:
        cause = f"{line.quoted} claims too many vertices; an instance has up to {MAX_JOBS:,}"
        raise file_error(source, line.number, cause)
    return int(word)


def within(pairs: Ints, low: int, high: int) -> bool:
    """Whether all the vertices lie in low..high, both included."""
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
    """A note if the file may be cut within its last number, where vertices go up to `largest`.

    No count of lines reveals such a cut. Its only signs are a missing newline, and room for another digit.
    """
    longest_ending = MAX_DIGITS + 2  # enough for any vertex, with the blank before it
    last = re.search(r"\s([1-9][0-9]*)\Z", text[-longest_ending:])
    if last and int(last[1]) * 10 <= largest:
        return [f"the file ends in {last[1]} without a newline, so make sure that this number is complete"]
    return []
