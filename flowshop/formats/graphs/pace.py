"""The `.gr` files of the PACE challenges. Vertices count from 1, and a comment may stand anywhere.

    c a comment
    p tw 4 2         the problem (tw, td, tdp, cep, tww, ds, ...), 4 vertices and 2 edges
    1 2              an edge
    2 3

A bipartite graph begins with `p ocr n0 n1 m`, and has the vertices 1..n0 + n1. If a cutwidth follows as a
fourth number, the edges come after an order of the vertices, one to a line.

The challenge of 2018 gave the same ending to a format of its own, which `steiner` reads.
"""

import itertools

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.doubts import as_format, doubt
from flowshop.formats.graphs.graph_file import GraphFile, cut_number_notes, edge_ends, vertex_count, within
from flowshop.formats.graphs.problem_line import (
    COMMENTS,
    ProblemLine,
    has_bare_edges,
    is_problem_line,
    next_statement,
    read_problem_line,
    refuse_miscount,
)
from flowshop.formats.graphs.steiner import looks_like_steiner, parse_steiner
from flowshop.formats.text.lines import Line, is_count, lines, miscount
from flowshop.formats.text.scanner import plain_pairs


def looks_like_pace(text: str) -> bool:
    """Whether a problem line stands above bare edges, or the text is a Steiner problem."""
    first = next_statement(text)
    if first and is_problem_line(first):
        return has_bare_edges(text, first)
    return looks_like_steiner(text)


def parse_pace(source: FilePath, text: str) -> GraphFile:
    """Read a graph that has as many edges as its problem line states."""
    if looks_like_steiner(text):
        return parse_steiner(source, text)
    first = next_statement(text)
    if first and first.text.lower().split()[:2] == ["p", "ocr"]:
        header, start = _read_bipartite_header(source, text, first)
    else:
        header = read_problem_line(source, first, "tw")
        start = header.line.end
    pairs = _read_edges(source, text, start, header.n)
    refuse_miscount(source, header, pairs)
    return GraphFile(range(1, header.n + 1), pairs, cut_number_notes(text, header.n))


def _read_bipartite_header(source: FilePath, text: str, line: Line) -> tuple[ProblemLine, int]:
    """The sizes that `p ocr` states, and the position in the text at which the edges start."""
    counts = line.text.split()[2:]
    if len(counts) not in (3, 4) or not all(map(is_count, counts)):
        cause = f"expected 'p ocr VERTICES VERTICES EDGES', with the sizes of both sides, not {line.quoted}"
        raise file_error(source, line.number, cause)
    fixed_side, free_side, m, *cutwidth = map(int, counts)
    header = ProblemLine(line, vertex_count(source, line, str(fixed_side + free_side)), m)
    return header, _end_of_order(source, text, header) if cutwidth else line.end


def _end_of_order(source: FilePath, text: str, header: ProblemLine) -> int:
    """Pass over the n lines that put the vertices in order."""
    statements = (line for line in lines(text, header.line.end) if line.text[0] not in COMMENTS)
    end = header.line.end
    count = 0
    for line in itertools.islice(statements, header.n):
        if not is_count(line.text):
            cause = f"expected one vertex of the order that a cutwidth announces, not {line.quoted}"
            raise file_error(source, line.number, cause)
        end = line.end
        count += 1
    if count < header.n:
        raise file_error(source, header.line.number, miscount(header.n, count, "vertex line"))
    return end


def _read_edges(source: FilePath, text: str, start: int, n: int) -> Ints:
    """The edges from `start` on, numbered from 0. What the scanner gives up on is read line by line."""
    pairs = plain_pairs(text, start, comments=COMMENTS)
    if pairs is None or not within(pairs, 1, n):
        ends: list[int] = []
        for line in lines(text, start):
            if line.text[0] in COMMENTS:
                continue
            if not ends and line.text[0].isalpha():
                cause = f"expected an edge of two vertex numbers, not {line.quoted}"
                raise doubt(source, line.number, cause, [as_format("dimacs")])
            ends += edge_ends(source, line, line.text.split(), n)
        pairs = np.array(ends, np.int64).reshape(-1, 2)
    pairs -= 1
    return pairs
