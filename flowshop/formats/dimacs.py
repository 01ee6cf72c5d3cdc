"""DIMACS graphs in text form."""

import re

import numpy as np

from flowshop.arrays import Ints, simple_edges
from flowshop.errors import file_error
from flowshop.formats.files import FilePath
from flowshop.formats.graph_text import (
    GraphFile,
    Line,
    cut_number_notes,
    edge_ends,
    is_count,
    lines,
    plain_pairs,
    vertex_count,
    within,
)

_PROBLEMS = ("edge", "edges", "col", "clq")


def looks_like_dimacs(text: str) -> bool:
    """Three words tell `p 66 99` and `e 1 2` from an edge between vertices named p or e."""
    first = next((line.text for line in lines(text) if not _is_comment(line)), "")
    return bool(re.match(r"[pe]\s+\S+\s+[0-9]", first, re.IGNORECASE))


def parse_dimacs(source: FilePath, text: str) -> GraphFile:
    header = next((line for line in lines(text) if not _is_comment(line)), None)
    if header is None:
        raise file_error(source, None, "there is no line 'p edge VERTICES EDGES'")
    kind, *words = header.text.lower().split()
    counts = words[1:] if words and words[0] in _PROBLEMS else words
    if kind != "p" or len(counts) != 2 or not all(map(is_count, counts)):
        raise file_error(source, header.number, f"expected 'p edge VERTICES EDGES', not {header.quoted}")
    n, m = vertex_count(source, header, counts[0]), int(counts[1])
    pairs, weighted = _edges(source, text, header.end, n)
    # Some files list each edge in both directions, and count it once.
    if len(pairs) != m and not (len(pairs) == 2 * m and len(simple_edges(pairs, n)) == m):
        cause = f"the header promises {m:,} edges, and the file lists {len(pairs):,}"
        raise file_error(source, header.number, cause + ("; it looks cut short" if len(pairs) < m else ""))
    notes = ["ignored the vertex weights ('n' lines), so all jobs have unit times"] if weighted else []
    return GraphFile(range(1, n + 1), pairs, notes + cut_number_notes(text, n))


def _is_comment(line: Line) -> bool:
    return line.text[0] in "cC#%"


def _edges(source: FilePath, text: str, start: int, n: int) -> tuple[Ints, bool]:
    """The edges, numbered from 0, and whether any vertex has a weight."""
    ends: list[int] = []
    weighted = False
    for line in lines(text, start):
        kind, *words = line.text.lower().split()
        if kind == "e":
            if not ends and (pairs := _only_edges(text[line.start :])) is not None and within(pairs, 1, n):
                return pairs - 1, weighted
            ends += edge_ends(source, line, words, n)
        elif kind == "n":
            weighted = True
        elif not _is_comment(line):
            raise file_error(source, line.number, f"expected an 'e', 'n' or 'c' line, not {line.quoted}")
    return np.array(ends, np.int64).reshape(-1, 2) - 1, weighted


def _only_edges(body: str) -> Ints | None:
    """The pairs of a text in which every line is `e u v`, or None."""
    body = body.rstrip()
    numbers = body[1:].lstrip(" \t").replace("\ne ", "\n")
    count = body.count("\n") + 1
    if body.count("\ne ") != count - 1:
        return None
    pairs = plain_pairs(numbers)
    return pairs if pairs is not None and len(pairs) == count else None
