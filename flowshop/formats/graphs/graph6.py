"""nauty's graph6 and sparse6, with a graph to a line. networkx decodes them."""

import itertools
import re

import numpy as np

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_text import GraphFile, Line, lines

MAX_VERTICES = 1_000_000  # networkx takes 250 bytes for each

_GRAPH = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def looks_like_graph6(text: str) -> bool:
    """One word of the right alphabet on each line. The first has the length that its size asks for."""
    head = [line.text for line in itertools.islice(lines(text), 3)]
    if head and head[0].startswith((">>graph6<<", ">>sparse6<<")):
        return True
    matches = [match for match in map(_GRAPH.fullmatch, head) if match]
    if not head or len(matches) < len(head):
        return False
    first = matches[0]
    # A long first line of another length is a graph that was cut, not a word or a piece of JSON.
    return bool(first[1]) or len(first[3]) == _length(_size(first[2])) or "?" in first[3]


def graph6_lines(text: str) -> list[Line]:
    return [line for line in lines(text) if line.text not in (">>graph6<<", ">>sparse6<<")]


def parse_graph6_line(source: FilePath, line: Line) -> GraphFile:
    if not (match := _GRAPH.fullmatch(line.text)):
        raise file_error(source, line.number, f"expected a graph in graph6 or sparse6, not {line.quoted}")
    sparse, n, body = match[1], _size(match[2]), match[3]
    if n > MAX_VERTICES:
        cause = f"the graph claims {n:,} vertices, and graph6 and sparse6 are read up to {MAX_VERTICES:,}"
        raise file_error(source, line.number, cause)
    if not sparse and len(body) != _length(n):
        cause = f"{n:,} vertices take {_length(n):,} characters in graph6, and the line has {len(body):,}"
        raise file_error(source, line.number, cause + "; it looks cut short" * (len(body) < _length(n)))
    import networkx as nx

    graph = (nx.from_sparse6_bytes if sparse else nx.from_graph6_bytes)("".join(match.groups()).encode())
    # sparse6 has no count, so only the newline shows that a line is whole.
    unended = sparse and line.end == line.start + len(line.text)
    notes = ["the line ends without a newline, so make sure that it is complete"] if unended else []
    return GraphFile(range(n), np.array(list(graph.edges()), np.int64).reshape(-1, 2), notes)


def _size(word: str) -> int:
    digits = word[{1: 0, 4: 1, 8: 2}[len(word)] :]
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6
