"""TSPLIB's Hamiltonian cycle problems, as edge lists."""

import re

import numpy as np

from flowshop.errors import file_error
from flowshop.formats.files import FilePath
from flowshop.formats.graph_text import GraphFile, edge_ends, lines, plain_pairs, vertex_count, within

_KEYWORD = re.compile(r"(NAME|COMMENT|TYPE|DIMENSION|EDGE_DATA_FORMAT)\s*:\s*(.*)", re.IGNORECASE)
_READ = {"TYPE": "HCP", "EDGE_DATA_FORMAT": "EDGE_LIST"}


def looks_like_hcp(text: str) -> bool:
    return bool(_KEYWORD.match(next((line.text for line in lines(text)), "")))


def parse_hcp(source: FilePath, text: str) -> GraphFile:
    n, start = _specification(source, text)
    end = text.find("-", start)
    if end < 0:
        raise file_error(
            source, text.rstrip().count("\n") + 1, "no -1 ends the edges; the file looks cut short"
        )
    end = text.rfind("\n", 0, end) + 1
    pairs = plain_pairs(text[start:end])
    if pairs is None or not within(pairs, 1, n):
        ends = [edge_ends(source, line, line.text.split(), n) for line in lines(text[:end], start)]
        pairs = np.array(ends, np.int64).reshape(-1, 2)
    return GraphFile(range(1, n + 1), pairs - 1, _ending(source, text, end, n))


def _specification(source: FilePath, text: str) -> tuple[int, int]:
    """The number of vertices, and where the edges start."""
    n = None
    for line in lines(text):
        if line.text.upper().rstrip(": \t") == "EDGE_DATA_SECTION":
            if n is None:
                raise file_error(source, line.number, "no DIMENSION comes before the edges")
            return n, line.end
        if not (match := _KEYWORD.match(line.text)):
            raise file_error(source, line.number, f"expected 'KEYWORD : value' of HCP, not {line.quoted}")
        key, value = match[1].upper(), match[2].upper()
        if key in _READ and value != _READ[key]:
            raise file_error(source, line.number, f"only '{key} : {_READ[key]}' is read, not {line.quoted}")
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
