"""TSPLIB's Hamiltonian cycle problems, as edge lists or adjacency lists."""

import re

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_text import (
    GraphFile,
    edge_ends,
    is_count,
    last_line,
    lines,
    undirected,
    vertex_count,
    within,
)
from flowshop.formats.text.scanner import plain_pairs

_KEYWORD = re.compile(r"(NAME|COMMENT|TYPE|DIMENSION|EDGE_DATA_FORMAT)\s*:\s*(.*)", re.IGNORECASE)
_READ = {"TYPE": ("HCP",), "EDGE_DATA_FORMAT": ("EDGE_LIST", "ADJ_LIST")}
_CUT = "no -1 ends the edges; the file looks cut short"


def looks_like_hcp(text: str) -> bool:
    return bool(_KEYWORD.match(next((line.text for line in lines(text)), "")))


def parse_hcp(source: FilePath, text: str) -> GraphFile:
    n, start, adjacency = _specification(source, text)
    pairs, end = (_adjacency_lists if adjacency else _edge_list)(source, text, start, n)
    return GraphFile(range(1, n + 1), pairs, _ending(source, text, end, n))


def hcp_text(n: int, edges: Ints, comments: list[str]) -> str:
    head = ["NAME : flowshop", *(f"COMMENT : {comment}" for comment in comments), "TYPE : HCP"]
    head += [f"DIMENSION : {n}", "EDGE_DATA_FORMAT : EDGE_LIST", "EDGE_DATA_SECTION"]
    return "\n".join([*head, *map("{} {}".format, *(edges + 1).T.tolist()), "-1", "EOF\n"])


def _edge_list(source: FilePath, text: str, start: int, n: int) -> tuple[Ints, int]:
    """The edges, and where the line of their final -1 starts."""
    end = text.find("-", start)
    if end < 0:
        raise file_error(source, last_line(text), _CUT)
    end = text.rfind("\n", 0, end) + 1
    pairs = plain_pairs(text, start, end)
    if pairs is None or not within(pairs, 1, n):
        ends = [edge_ends(source, line, line.text.split(), n) for line in lines(text[:end], start)]
        pairs = np.array(ends, np.int64).reshape(-1, 2)
    pairs -= 1
    return pairs, end


def _adjacency_lists(source: FilePath, text: str, start: int, n: int) -> tuple[Ints, int]:
    """Each list is a vertex, its neighbours and -1, on any number of lines. A further -1 ends them all."""
    ends: list[int] = []
    vertex = None
    for line in lines(text, start):
        words = line.text.split()
        for position, word in enumerate(words, 1):
            if word == "-1" and vertex is None:
                if position < len(words):
                    raise file_error(source, line.number, f"more follows the final -1 in {line.quoted}")
                return undirected(np.array(ends, np.int64).reshape(-1, 2) - 1)[0], text.rfind(
                    "-", 0, line.end
                )
            if word == "-1":
                vertex = None
            elif not is_count(word) or not 1 <= int(word) <= n:
                cause = _CUT if word == "EOF" else f"expected a vertex in 1..{n} or -1, not {quoted(word)}"
                raise file_error(source, line.number, cause)
            elif vertex is None:
                vertex = int(word)
            else:
                ends += vertex, int(word)
    raise file_error(source, last_line(text), _CUT)


def _specification(source: FilePath, text: str) -> tuple[int, int, bool]:
    """The number of vertices, where the edges start, and whether they are adjacency lists."""
    n, adjacency = None, False
    for line in lines(text):
        if line.text.upper().rstrip(": \t") == "EDGE_DATA_SECTION":
            if n is None:
                raise file_error(source, line.number, "no DIMENSION comes before the edges")
            return n, line.end, adjacency
        if not (match := _KEYWORD.match(line.text)):
            raise file_error(source, line.number, f"expected 'KEYWORD : value' of HCP, not {line.quoted}")
        key, value = match[1].upper(), match[2].upper()
        if key in _READ and value not in _READ[key]:
            cause = f"only '{key} : {' or '.join(_READ[key])}' is read, not {line.quoted}"
            raise file_error(source, line.number, cause)
        adjacency |= (key, value) == ("EDGE_DATA_FORMAT", "ADJ_LIST")
        if key == "DIMENSION":
            if n is not None:
                raise file_error(source, line.number, "DIMENSION appears twice")
            n = vertex_count(source, line, value)
    raise file_error(source, None, "there is no EDGE_DATA_SECTION; the file looks cut short")


def _ending(source: FilePath, text: str, start: int, n: int) -> list[str]:
    """Check that only fixed edges and EOF follow the edges' -1. Return the notes."""
    rest = lines(text, start)
    if (line := next(rest)).text != "-1":
        raise file_error(source, line.number, f"expected an edge, or -1 alone, not {line.quoted}")
    notes, fixed = [], False
    for line in rest:
        word = line.text.upper().rstrip(": \t")
        if word in ("FIXED_EDGES", "FIXED_EDGES_SECTION"):
            notes, fixed = ["ignored the FIXED_EDGES, which constrain tours and not schedules"], True
        elif fixed and word == "-1":
            fixed = False
        elif fixed:
            edge_ends(source, line, line.text.split(), n)
        elif word != "EOF":
            raise file_error(source, line.number, f"expected EOF after the -1, not {line.quoted}")
    return notes
