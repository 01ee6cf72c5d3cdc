"""nauty's graph6 and sparse6, with a graph to a line, on the vertices 0..n-1.

    Cg       graph6: the size (C is 4), and then the upper triangle of the adjacency matrix
    :Cd      sparse6: a colon, the size, and then the edges

Each character from `?` to `~` holds six bits. A line is checked here, and networkx decodes it.
"""

import itertools
import re

import numpy as np

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.text.lines import Line, lines

MAX_VERTICES = 1_000_000  # networkx takes 250 bytes for each

_BITS = 6  # in each character
_ZERO = ord("?")
_HEADERS = (">>graph6<<", ">>sparse6<<")  # optional, before a graph or on a line of their own
_SAMPLE = 3  # lines that tell the format. More would be surer, and slower on large graphs
_GRAPH = re.compile(
    r"(?:>>(?:graph|sparse)6<<)?(?P<colon>:?)"
    r"(?P<size>~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])"  # one character, three after ~, or six after ~~
    r"(?P<body>[?-~]*)"
)


def looks_like_graph6(text: str) -> bool:
    """Whether a header comes first, or the first lines are each one word of the right alphabet and length."""
    head = [line.text for line in itertools.islice(lines(text), _SAMPLE)]
    if not head:
        return False
    if head[0].startswith(_HEADERS):
        return True
    first, *others = map(_GRAPH.fullmatch, head)
    if not first or not all(others):
        return False
    if first["colon"]:  # in sparse6, the size does not tell the length
        return True
    # A line of another length that holds a ? (six zero bits) is a graph that was cut, not a word or JSON.
    return len(first["body"]) == _body_length(_decode_size(first["size"])) or "?" in first["body"]


def graph6_lines(text: str) -> list[Line]:
    """The lines that should each hold a graph."""
    return [line for line in lines(text) if line.text not in _HEADERS]


def parse_graph6_line(source: FilePath, line: Line) -> GraphFile:
    """Read one graph, in either form."""
    match = _GRAPH.fullmatch(line.text)
    if not match:
        raise file_error(source, line.number, f"expected a graph in graph6 or sparse6, not {line.quoted}")
    colon, size, body = match.groups()
    is_sparse = bool(colon)
    n = _decode_size(size)
    if n > MAX_VERTICES:
        cause = f"the graph claims {n:,} vertices, and graph6 and sparse6 are read up to {MAX_VERTICES:,}"
        raise file_error(source, line.number, cause)
    length = _body_length(n)
    if not is_sparse and len(body) != length:
        cause = f"{n:,} vertices take {length:,} characters in graph6, and the line has {len(body):,}"
        if len(body) < length:
            cause += "; it looks cut short"
        raise file_error(source, line.number, cause)
    import networkx as nx  # slow to load, and no other format needs it

    decode = nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes
    graph = decode(f"{colon}{size}{body}".encode())
    notes = []
    lacks_newline = line.end == line.start + len(line.text)
    if is_sparse and lacks_newline:  # sparse6 has no count, so only the newline shows that a line is whole
        notes.append("the line ends without a newline, so make sure that it is complete")
    return GraphFile(range(n), np.array(list(graph.edges()), np.int64).reshape(-1, 2), notes)


def _decode_size(word: str) -> int:
    """The number of vertices. Up to two tildes only say how many digits follow, from the highest."""
    n = 0
    for digit in word.removeprefix("~").removeprefix("~"):
        n = (n << _BITS) + ord(digit) - _ZERO
    return n


def _body_length(n: int) -> int:
    """The characters that graph6 takes for a bit for each pair of vertices."""
    pairs = n * (n - 1) // 2
    return (pairs + _BITS - 1) // _BITS
