"""TSPLIB's Hamiltonian cycle problems (HCP), as edge lists or adjacency lists. Vertices count from 1.

    TYPE : HCP                        TYPE : HCP
    DIMENSION : 4                     DIMENSION : 4
    EDGE_DATA_FORMAT : EDGE_LIST      EDGE_DATA_FORMAT : ADJ_LIST
    EDGE_DATA_SECTION                 EDGE_DATA_SECTION
    1 2                               2 1 3 -1
    2 3                               -1
    -1                                EOF
    EOF

No line counts the edges, so only the final -1 shows that a file is whole. TSPLIB's other keywords and
sections may come in any order, and are passed over. Its other types of file are refused as what they are.
"""

import re
from collections.abc import Iterator

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted, some
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.arcs import undirected
from flowshop.formats.graphs.graph_file import GraphFile, edge_ends, vertex_count, within
from flowshop.formats.text.lines import Line, is_count, last_line, lines
from flowshop.formats.text.scanner import plain_pairs
from flowshop.formats.text.vertex_comments import commented_labels

_KEYWORDS = (
    "NAME|TYPE|COMMENT|DIMENSION|CAPACITY|EDGE_WEIGHT_TYPE|EDGE_WEIGHT_FORMAT|EDGE_DATA_FORMAT"
    "|NODE_COORD_TYPE|DISPLAY_DATA_TYPE"
)
_START = re.compile(rf"\s*(?:{_KEYWORDS})[^\S\n]*:", re.IGNORECASE)
_KEYWORD = re.compile(rf"(?P<key>{_KEYWORDS})\b\s*:?\s*(?P<value>.*)", re.IGNORECASE)
_OTHER_KEYWORD = re.compile(r"(?P<key>[A-Z_]+)\s*:")

_EDGES = "EDGE_DATA_SECTION"
_FIXED_EDGES = ("FIXED_EDGES_SECTION", "FIXED_EDGES")
_OTHER_SECTIONS = (
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEPOT_SECTION",
    "DEMAND_SECTION",
    "TOUR_SECTION",
)
_OTHER_TYPES = {
    "TSP": "a travelling salesman problem",
    "ATSP": "an asymmetric travelling salesman problem",
    "SOP": "a sequential ordering problem",
    "CVRP": "a vehicle routing problem",
    "TOUR": "a tour, which is the solution to a problem in another file",
}
# What a file without edges seems to be, by a section that it has.
_TYPE_OF_SECTION = {"TOUR_SECTION": "TOUR", "EDGE_WEIGHT_SECTION": "TSP", "NODE_COORD_SECTION": "TSP"}
_CUT_SHORT = "no -1 ends the edges; the file looks cut short"


def looks_like_hcp(text: str) -> bool:
    """Whether the first line is one of TSPLIB's keywords with its value."""
    return bool(_START.match(text))


def parse_hcp(source: FilePath, text: str) -> GraphFile:
    """Read the edges in either form, and the keywords and sections around them."""
    return _HcpReader(source, text).read()


def hcp_text(n: int, edges: Ints, comments: list[str]) -> str:
    """Write a graph on the vertices 0..n-1 as an EDGE_LIST."""
    head = ["NAME : flowshop", *(f"COMMENT : {comment}" for comment in comments), "TYPE : HCP"]
    head += [f"DIMENSION : {n}", "EDGE_DATA_FORMAT : EDGE_LIST", "EDGE_DATA_SECTION"]
    return "\n".join([*head, *map("{} {}".format, *(edges + 1).T.tolist()), "-1", "EOF\n"])


class _HcpReader:
    """Goes through the lines above the edges, then through the edges at once, and then through the rest."""

    def __init__(self, source: FilePath, text: str) -> None:
        self._source = source
        self._text = text
        self._n: int | None = None
        self._is_hcp = False  # whether the file says so
        self._has_adjacency_lists = False
        self._open_section = ""  # the one to which a line of numbers belongs
        self._ignored: dict[str, Line] = {}  # sections and unknown keywords, with their first lines

    def read(self) -> GraphFile:
        source, text = self._source, self._text
        heading = self._read_up_to_edges(lines(text))
        if heading is None:
            raise self._no_edges_error()
        if self._n is None:
            raise file_error(source, heading.number, "no DIMENSION comes before the edges")
        read_edges = _read_adjacency_lists if self._has_adjacency_lists else _read_edge_list
        pairs, end = read_edges(source, text, heading.end, self._n)
        below_edges = lines(text, end)
        closing = next(below_edges)
        if closing.text != "-1":
            raise file_error(source, closing.number, f"expected an edge, or -1 alone, not {closing.quoted}")
        if second := self._read_up_to_edges(below_edges):
            raise file_error(source, second.number, f"{_EDGES} appears twice")
        labels = commented_labels(text[: heading.start], self._n)
        return GraphFile(range(1, self._n + 1), pairs, self._notes(), labels)

    def _read_up_to_edges(self, content: Iterator[Line]) -> Line | None:
        """Take in these lines. Return the one that begins the edges, if any does."""
        self._open_section = ""
        for line in content:
            if line.text.startswith("COMMENT"):  # first, as an exported graph has one for each vertex
                continue
            name = _section_name(line)
            if name == _EDGES:
                return line
            if name in _FIXED_EDGES or name in _OTHER_SECTIONS:
                self._open_section = name
                self._ignored.setdefault(name, line)
            elif name == "EOF":
                self._open_section = ""
            elif self._open_section and not name[:1].isalpha():
                self._take_data(line)
            else:
                self._take_keyword(line)
        return None

    def _take_data(self, line: Line) -> None:
        """Fixed edges are checked, so that a misplaced heading does not hide other lines."""
        if self._open_section not in _FIXED_EDGES:
            return
        if line.text == "-1":
            self._open_section = ""
        elif self._n is not None:
            edge_ends(self._source, line, line.text.split(), self._n)

    def _take_keyword(self, line: Line) -> None:
        self._open_section = ""
        if keyword := _KEYWORD.match(line.text):
            self._take_value(line, keyword["key"].upper(), keyword["value"].upper())
        elif other := _OTHER_KEYWORD.match(line.text):
            self._ignored.setdefault(other["key"], line)
        else:
            cause = f"expected EOF, a section or 'KEYWORD : value' of TSPLIB, not {line.quoted}"
            raise file_error(self._source, line.number, cause)

    def _take_value(self, line: Line, key: str, value: str) -> None:
        if key == "DIMENSION":
            if self._n is not None:
                raise file_error(self._source, line.number, "DIMENSION appears twice")
            self._n = vertex_count(self._source, line, value)
        elif key == "TYPE":
            kind = value.partition(" ")[0]  # some files name their author after it
            if kind != "HCP":
                raise self._other_type_error(line, kind)
            self._is_hcp = True
        elif key == "EDGE_DATA_FORMAT":
            if value not in ("EDGE_LIST", "ADJ_LIST"):
                cause = f"only '{key} : EDGE_LIST or ADJ_LIST' is read, not {line.quoted}"
                raise file_error(self._source, line.number, cause)
            self._has_adjacency_lists = value == "ADJ_LIST"

    def _other_type_error(self, line: Line, kind: str) -> InputError:
        what = _OTHER_TYPES.get(kind, "another kind of problem")
        cause = f"only 'TYPE : HCP' is read, and {line.quoted} shows this to be {what}"
        return file_error(self._source, line.number, cause)

    def _no_edges_error(self) -> InputError:
        for section, kind in _TYPE_OF_SECTION.items():
            if section in self._ignored and not self._is_hcp:
                return self._other_type_error(self._ignored[section], kind)
        has_end = self._text.rstrip().upper().endswith("EOF")
        reason = ", and no other section gives edges" if has_end else "; the file looks cut short"
        return file_error(self._source, None, f"there is no {_EDGES}{reason}")

    def _notes(self) -> list[str]:
        notes = []
        if any(name in self._ignored for name in _FIXED_EDGES):
            notes.append("ignored the FIXED_EDGES, which constrain tours and not schedules")
        if others := [name for name in self._ignored if name not in _FIXED_EDGES]:
            notes.append(f"ignored {some(others)}")
        return notes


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
