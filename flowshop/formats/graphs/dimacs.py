"""DIMACS graphs, in text and in binary form."""

import re

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_text import (
    GraphFile,
    Line,
    cut_number_notes,
    edge_ends,
    is_count,
    lines,
    miscount,
    vertex_count,
    within,
)
from flowshop.formats.text.scanner import plain_pairs
from flowshop.graph.structures.edge_list import simple_edges

_PROBLEMS = ("edge", "edges", "col", "clq")
_COMMENTS = "cC#%"
_PREAMBLE = re.compile(rb" *([0-9]{1,9}) *\n(?=[cp]\s)")
_WEIGHTS = "ignored the vertex weights ('n' lines)"


def looks_like_dimacs(text: str) -> bool:
    """Three words tell `p 66 99` and `e 1 2` from an edge between vertices named p or e."""
    first = next((line.text for line in lines(text) if not _is_comment(line)), "")
    return bool(re.match(r"[pe]\s+\S+\s+[0-9]", first, re.IGNORECASE))


def looks_like_binary_dimacs(data: bytes) -> bool:
    return bool(_PREAMBLE.match(data))


def parse_dimacs(source: FilePath, text: str) -> GraphFile:
    header, n, m = _problem(source, text)
    pairs, weighted = _edges(source, text, header.end, n)
    # Some files list each edge in both directions, and count it once.
    if len(pairs) != m and not (len(pairs) == 2 * m and len(simple_edges(pairs, n)) == m):
        raise file_error(source, header.number, miscount(m, len(pairs), "edge"))
    return GraphFile(range(1, n + 1), pairs, [_WEIGHTS] * weighted + cut_number_notes(text, n))


def parse_binary_dimacs(source: FilePath, data: bytes) -> GraphFile:
    """The length of a text preamble, that preamble, and the lower triangle of the matrix as rows of bits."""
    if not (length := _PREAMBLE.match(data)):
        raise file_error(
            source, 1, "expected the length of a binary DIMACS preamble, and then its first line"
        )
    start = length.end() + int(length[1])
    if start > len(data):
        raise file_error(source, 1, "the preamble is longer than the file, which looks cut short")
    preamble = "\n" + data[length.end() : start].decode("latin-1")
    header, n, m = _problem(source, preamble)
    listed, weighted = _edges(source, preamble, header.end, n)
    if len(listed):
        raise file_error(source, header.number, "the preamble of a binary file cannot list edges")
    blocks, rest = divmod(n, 8)
    size = (blocks + 1) * (4 * blocks + rest)  # row i takes i // 8 + 1 bytes
    if len(data) - start != size:
        raise file_error(source, header.number, miscount(size, len(data) - start, "matrix byte"))
    matrix = np.frombuffer(data, np.uint8, offset=start)
    filled = np.flatnonzero(matrix)
    byte, bit = np.nonzero(np.unpackbits(matrix[filled]).reshape(-1, 8))
    offsets = np.concatenate([[0], np.cumsum(np.arange(n) // 8 + 1)])
    rows = np.searchsorted(offsets, filled[byte], side="right") - 1
    columns = 8 * (filled[byte] - offsets[rows]) + bit
    if np.any(columns > rows):
        raise file_error(source, None, "a bit is set above the diagonal; the file looks damaged")
    if m not in (len(rows), 2 * len(rows)):
        raise file_error(source, header.number, miscount(m, len(rows), "edge"))
    return GraphFile(range(1, n + 1), np.column_stack([rows, columns]), [_WEIGHTS] * weighted)


def dimacs_text(n: int, edges: Ints, comments: list[str]) -> str:
    head = [*(f"c {comment}\n" for comment in comments), f"p edge {n} {len(edges)}\n"]
    return "".join([*head, *map("e {} {}\n".format, *(edges + 1).T.tolist())])


def _problem(source: FilePath, text: str) -> tuple[Line, int, int]:
    header = next((line for line in lines(text) if not _is_comment(line)), None)
    if header is None:
        raise file_error(source, None, "there is no line 'p edge VERTICES EDGES'")
    kind, *words = header.text.lower().split()
    counts = words[1:] if words and words[0] in _PROBLEMS else words
    if kind != "p" or len(counts) != 2 or not counts[0].isdigit() or not is_count(counts[1]):
        cause = f"expected 'p edge VERTICES EDGES', not {header.quoted}. If this is not DIMACS, give --format"
        raise file_error(source, header.number, cause)
    return header, vertex_count(source, header, counts[0]), int(counts[1])


def _is_comment(line: Line) -> bool:
    return line.text[0] in _COMMENTS


def _edges(source: FilePath, text: str, start: int, n: int) -> tuple[Ints, bool]:
    """The edges, numbered from 0, and whether any vertex has a weight."""
    ends: list[int] = []
    weighted = False
    for line in lines(text, start):
        kind, *words = line.text.lower().split()
        if kind == "e":
            pairs = None if ends else plain_pairs(text, line.start, mark="e", comments=_COMMENTS)
            if pairs is not None and within(pairs, 1, n):
                pairs -= 1
                return pairs, weighted
            ends += edge_ends(source, line, words, n)
        elif kind == "n":
            weighted = True
        elif not _is_comment(line):
            raise file_error(source, line.number, f"expected an 'e', 'n' or 'c' line, not {line.quoted}")
    return np.array(ends, np.int64).reshape(-1, 2) - 1, weighted
