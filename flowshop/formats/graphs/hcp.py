"""TSPLIB's Hamiltonian cycle problems (HCP), as edge lists or adjacency lists. Vertices count from 1.

    TYPE : HCP                        TYPE : HCP
    DIMENSION : 4                     DIMENSION : 4
    EDGE_DATA_FORMAT : EDGE_LIST      EDGE_DATA_FORMAT : ADJ_LIST
    EDGE_DATA_SECTION                 EDGE_DATA_SECTION
    1 2                               2 1 3 -1
    2 3                               -1
    -1                                EOF
    EOF

No line counts the edges, so only the final -1 shows that a file is whole.
"""

import re
from typing import NamedTuple

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.arcs import undirected
from flowshop.formats.graphs.graph_file import GraphFile, edge_ends, vertex_count, within
from flowshop.formats.text.lines import Line, is_count, last_line, lines
from flowshop.formats.text.scanner import plain_pairs

_KEYWORD = re.compile(
    r"(?P<key>NAME|COMMENT|TYPE|DIMENSION|EDGE_DATA_FORMAT)\s*:\s*(?P<value>.*)", re.IGNORECASE
)
_ALLOWED = {"TYPE": ("HCP",), "EDGE_DATA_FORMAT": ("EDGE_LIST", "ADJ_LIST")}
_CUT_SHORT = "no -1 ends the edges; the file looks cut short"


class _HcpHeader(NamedTuple):
    n: int
    has_adjacency_lists: bool
    end: int  # the position in the text at which the edges start


def looks_like_hcp(text: str) -> bool:
    """Whether the first line is one of TSPLIB's keywords with its value."""
    first = next(lines(text), None)
    return bool(first and _KEYWORD.match(first.text))


def parse_hcp(source: FilePath, text: str) -> GraphFile:
    """Read the header, the edges in either form, and what follows them."""
    header = _read_header(source, text)
    read_edges = _read_adjacency_lists if header.has_adjacency_lists else _read_edge_list
    pairs, end = read_edges(source, text, header.end, header.n)
    notes = _read_ending(source, text, end, header.n)
    return GraphFile(range(1, header.n + 1), pairs, notes)


def hcp_text(n: int, edges: Ints, comments: list[str]) -> str:
    """Write a graph on the vertices 0..n-1 as an EDGE_LIST."""
    head = ["NAME : flowshop", *(f"COMMENT : {comment}" for comment in comments), "TYPE : HCP"]
    head += [f"DIMENSION : {n}", "EDGE_DATA_FORMAT : EDGE_LIST", "EDGE_DATA_SECTION"]
    return "\n".join([*head, *map("{} {}".format, *(edges + 1).T.tolist()), "-1", "EOF\n"])


def _read_header(source: FilePath, text: str) -> _HcpHeader:
    n = None
    has_adjacency_lists = False
    for line in lines(text):
        if _section_name(line) == "EDGE_DATA_SECTION":
            if n is None:
                raise file_error(source, line.number, "no DIMENSION comes before the edges")
            return _HcpHeader(n, has_adjacency_lists, line.end)
        key, value = _read_keyword(source, line)
        if key == "EDGE_DATA_FORMAT" and value == "ADJ_LIST":
            has_adjacency_lists = True
        elif key == "DIMENSION":
            if n is not None:
                raise file_error(source, line.number, "DIMENSION appears twice")
            n = vertex_count(source, line, value)
    raise file_error(source, None, "there is no EDGE_DATA_SECTION; the file looks cut short")


def _read_keyword(source: FilePath, line: Line) -> tuple[str, str]:
    """The keyword of a line of the header and its value, in capitals."""
    match = _KEYWORD.match(line.text)
    if not match:
        raise file_error(source, line.number, f"expected 'KEYWORD : value' of HCP, not {line.quoted}")
    key, value = match["key"].upper(), match["value"].upper()
    if key in _ALLOWED and value not in _ALLOWED[key]:
        cause = f"only '{key} : {' or '.join(_ALLOWED[key])}' is read, not {line.quoted}"
        raise file_error(source, line.number, cause)
    return key, value


def _section_name(line: Line) -> str:
    """A line in capitals, without the colon that some files put after a section's name."""
    return line.text.upper().rstrip(": \t")


def _read_edge_list(source: FilePath, text: str, start: int, n: int) -> tuple[Ints, int]:
    """The edges, numbered from 0, and where the line starts that should be their final -1."""
    first_minus = text.find("-", start)
    if first_minus < 0:
        raise file_error(source, last_line(text), _CUT_SHORT)
    end = text.rfind("\n", 0, first_minus) + 1
    pairs = plain_pairs(text, start, end)
    if pairs is None or not within(pairs, 1, n):
        ends = [edge_ends(source, line, line.text.split(), n) for line in lines(text[:end], start)]
        pairs = np.array(ends, np.int64).reshape(-1, 2)
    pairs -= 1
    return pairs, end


def _read_adjacency_lists(source: FilePath, text: str, start: int, n: int) -> tuple[Ints, int]:
    """The edges, numbered from 0, and where their final -1 starts.

    Each list is a vertex, its neighbours and -1, on any number of lines. A further -1 ends them all.
    """
    ends: list[int] = []
    vertex = None  # the one whose list is open
    for line in lines(text, start):
        words = line.text.split()
        for position, word in enumerate(words, 1):
            if word == "-1" and vertex is None:
                if position < len(words):
                    raise file_error(source, line.number, f"more follows the final -1 in {line.quoted}")
                pairs, _ = undirected(np.array(ends, np.int64).reshape(-1, 2) - 1)
                return pairs, text.rfind("-", 0, line.end)
            if word == "-1":
                vertex = None
            elif word == "EOF":
                raise file_error(source, line.number, _CUT_SHORT)
            elif not is_count(word) or not 1 <= int(word) <= n:
                raise file_error(
                    source, line.number, f"expected a vertex in 1..{n} or -1, not {quoted(word)}"
                )
            elif vertex is None:
                vertex = int(word)
            else:
                ends += vertex, int(word)
    raise file_error(source, last_line(text), _CUT_SHORT)


def _read_ending(source: FilePath, text: str, start: int, n: int) -> list[str]:
    """Check that the edges' -1 is at `start`, and that only fixed edges and EOF follow. Return the notes."""
    rest = lines(text, start)
    line = next(rest)
    if line.text != "-1":
        raise file_error(source, line.number, f"expected an edge, or -1 alone, not {line.quoted}")
    notes: list[str] = []
    in_fixed_edges = False
    for line in rest:
        word = _section_name(line)
        if word in ("FIXED_EDGES", "FIXED_EDGES_SECTION"):
            notes = ["ignored the FIXED_EDGES, which constrain tours and not schedules"]
            in_fixed_edges = True
        elif in_fixed_edges and word == "-1":
            in_fixed_edges = False
        elif in_fixed_edges:
            edge_ends(source, line, line.text.split(), n)  # checked, and not kept
        elif word != "EOF":
            raise file_error(source, line.number, f"expected EOF after the -1, not {line.quoted}")
    return notes
