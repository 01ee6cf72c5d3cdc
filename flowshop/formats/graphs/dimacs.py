"""DIMACS graphs, in text and in binary form. Vertices count from 1.

    c a comment
    p edge 4 2       the problem line: 4 vertices and 2 edges
    n 1 9            a vertex's weight, which is ignored
    e 1 2            an edge
    e 2 3

The binary form has a line with the length of a preamble, and then that preamble: such text without edges.
The lower triangle of the adjacency matrix follows, with its diagonal. Each row starts on a new byte, and each
byte holds eight columns from its highest bit down.
"""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes, edge_ends, vertex_count, within
from flowshop.formats.text.lines import Line, is_count, lines, miscount
from flowshop.formats.text.scanner import plain_pairs
from flowshop.graph.structures.edge_list import simple_edges

_PROBLEMS = ("edge", "edges", "col", "clq")
_COMMENTS = "cC#%"
_PREAMBLE = re.compile(rb" *(?P<length>[0-9]{1,9}) *\n(?=[cp]\s)")


class _ProblemLine(NamedTuple):
    line: Line
    n: int
    m: int


def looks_like_dimacs(text: str) -> bool:
    """Whether the first line beside comments is a `p` or an `e` line.

    Three words tell `p 66 99` and `e 1 2` from an edge between vertices named p or e.
    """
    first = next((line.text for line in lines(text) if not _is_comment(line)), "")
    return bool(re.match(r"[pe]\s+\S+\s+[0-9]", first, re.IGNORECASE))


def looks_like_binary_dimacs(data: bytes) -> bool:
    """Whether a line with one number comes first, and then a `c` or a `p` line."""
    return bool(_PREAMBLE.match(data))


def parse_dimacs(source: FilePath, text: str) -> GraphFile:
    """Read the text form, which must have as many edges as its problem line states."""
    header, n, m = _read_problem_line(source, text)
    pairs, notes = _read_edges(source, text, header.end, n)
    # Some files list each edge in both directions, and count it once.
    if len(pairs) != m and not (len(pairs) == 2 * m and len(simple_edges(pairs, n)) == m):
        raise file_error(source, header.number, miscount(m, len(pairs), "edge"))
    return GraphFile(range(1, n + 1), pairs, notes + cut_number_notes(text, n))


def parse_binary_dimacs(source: FilePath, data: bytes) -> GraphFile:
    """Read the binary form, whose problem line may count each edge once or twice."""
    preamble, matrix_start = _read_preamble(source, data)
    header, n, m = _read_problem_line(source, preamble)
    listed, notes = _read_edges(source, preamble, header.end, n)
    if len(listed):
        raise file_error(source, header.number, "the preamble of a binary file cannot list edges")
    promised = _triangle_bytes(n)
    found = len(data) - matrix_start
    if found != promised:
        raise file_error(source, header.number, miscount(promised, found, "matrix byte"))
    rows, columns = _set_bits(np.frombuffer(data, np.uint8, offset=matrix_start), n)
    if np.any(columns > rows):
        raise file_error(source, None, "a bit is set above the diagonal; the file looks damaged")
    if m not in (len(rows), 2 * len(rows)):
        raise file_error(source, header.number, miscount(m, len(rows), "edge"))
    return GraphFile(range(1, n + 1), np.column_stack([rows, columns]), notes)


def dimacs_text(n: int, edges: Ints, comments: list[str]) -> str:
    """Write a graph on the vertices 0..n-1 in the text form."""
    head = [*(f"c {comment}\n" for comment in comments), f"p edge {n} {len(edges)}\n"]
    return "".join([*head, *map("e {} {}\n".format, *(edges + 1).T.tolist())])


def _read_preamble(source: FilePath, data: bytes) -> tuple[str, int]:
    """The preamble of a binary file, and where the matrix starts."""
    first_line = _PREAMBLE.match(data)
    if not first_line:
        cause = "expected the length of a binary DIMACS preamble, and then its first line"
        raise file_error(source, 1, cause)
    end = first_line.end() + int(first_line["length"])
    if end > len(data):
        raise file_error(source, 1, "the preamble is longer than the file, which looks cut short")
    # A blank line stands for the one with the length, so that messages give the file's line numbers.
    return "\n" + data[first_line.end() : end].decode("latin-1"), end


def _triangle_bytes(n: int) -> int:
    """The size of n rows, of which row i takes i // 8 + 1 bytes. It needs no array, as n may be absurd."""
    blocks, rest = divmod(n, 8)  # the eight rows of block k, from 1, take k bytes each
    return 8 * blocks * (blocks + 1) // 2 + rest * (blocks + 1)


def _set_bits(triangle: NDArray[np.uint8], n: int) -> tuple[Ints, Ints]:
    """The row and the column of each bit that is set. Only the bytes other than 0 are unpacked."""
    filled = np.flatnonzero(triangle)
    among_filled, bit = np.nonzero(np.unpackbits(triangle[filled]).reshape(-1, 8))
    byte = filled[among_filled]
    row_starts = np.concatenate([[0], np.cumsum(np.arange(n) // 8 + 1)])
    rows = np.searchsorted(row_starts, byte, side="right") - 1
    return rows, 8 * (byte - row_starts[rows]) + bit


def _read_problem_line(source: FilePath, text: str) -> _ProblemLine:
    header = next((line for line in lines(text) if not _is_comment(line)), None)
    if header is None:
        raise file_error(source, None, "there is no line 'p edge VERTICES EDGES'")
    kind, *words = header.text.lower().split()
    counts = words[1:] if words and words[0] in _PROBLEMS else words
    if kind != "p" or len(counts) != 2 or not counts[0].isdigit() or not is_count(counts[1]):
        cause = f"expected 'p edge VERTICES EDGES', not {header.quoted}. If this is not DIMACS, give --format"
        raise file_error(source, header.number, cause)
    return _ProblemLine(header, vertex_count(source, header, counts[0]), int(counts[1]))


def _is_comment(line: Line) -> bool:
    return line.text[0] in _COMMENTS


def _read_edges(source: FilePath, text: str, start: int, n: int) -> tuple[Ints, list[str]]:
    """The edges from `start` on, numbered from 0, and the notes.

    At the first `e` line, the scanner tries all the rest at once. If it fails, the loop goes on line by line.
    """
    ends: list[int] = []
    notes: list[str] = []
    for line in lines(text, start):
        kind, *words = line.text.lower().split()
        if kind == "e":
            if not ends:
                pairs = plain_pairs(text, line.start, mark="e", comments=_COMMENTS)
                if pairs is not None and within(pairs, 1, n):
                    pairs -= 1
                    return pairs, notes
            ends += edge_ends(source, line, words, n)
        elif kind == "n":
            notes = ["ignored the vertex weights ('n' lines)"]
        elif not _is_comment(line):
            raise file_error(source, line.number, f"expected an 'e', 'n' or 'c' line, not {line.quoted}")
    return np.array(ends, np.int64).reshape(-1, 2) - 1, notes
