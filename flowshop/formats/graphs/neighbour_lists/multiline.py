"""The multiline adjacency lists of networkx, which give each neighbour a line.

    Ana Li 2          a vertex and its number of neighbours
    Bo {}             a neighbour and the attributes of its edge
    Cy {'weight': 2}
    Bo 0
    Cy 0

Each line holds one name, so that names may hold spaces.
"""

import itertools
import re
from collections.abc import Iterator, Sequence

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.neighbour_lists.rows import NeighbourRow
from flowshop.formats.text.cells import tidy
from flowshop.formats.text.lines import Line, miscount

_VERTEX = re.compile(r"(?P<name>.+) (?P<degree>[0-9]{1,9})")
_NEIGHBOUR = re.compile(r"(?P<name>.+?) \{(?:\}|['\"0-9].*\})")


def is_multiline(content: Sequence[Line]) -> bool:
    """Whether the lines begin with vertices of degree 0, and then with one and its first neighbour."""
    for line, following in itertools.zip_longest(content, content[1:]):
        vertex = _VERTEX.fullmatch(line.text)
        if not vertex:
            return False
        if vertex["degree"] != "0":
            return following is not None and bool(_NEIGHBOUR.fullmatch(following.text))
    return True


def multiline_rows(source: FilePath, content: Sequence[Line]) -> Iterator[NeighbourRow]:
    """A row for each vertex. Its neighbours must number as many as it says."""
    remaining = iter(content)
    for line in remaining:
        vertex = _VERTEX.fullmatch(line.text)
        if not vertex:
            cause = f"expected a vertex and its number of neighbours, not {line.quoted}"
            raise file_error(source, line.number, cause)
        degree = int(vertex["degree"])
        matches = [_NEIGHBOUR.fullmatch(below.text) for below in itertools.islice(remaining, degree)]
        neighbours = [tidy(match["name"]) for match in matches if match]
        if len(neighbours) < degree:
            raise file_error(source, line.number, miscount(degree, len(neighbours), "neighbour"))
        yield NeighbourRow(line, tidy(vertex["name"]), neighbours)
