"""Judge the cells beyond an edge's two ends. They may be dropped only if they are no vertices.

1 2 0.5          a weight
1 2 0            a weight that may deny the edge
1 2 3            a weight, or a second neighbour of vertex 1
Ana Li Bo Yu     two names that hold the delimiter
"""

import re

import numpy as np

from flowshop._util.arrays import Ints
from flowshop.errors import file_error
from flowshop.formats.doubts import as_format, doubt
from flowshop.formats.graphs.edge_list.layout import Layout
from flowshop.formats.graphs.edge_list.lines import ATTRIBUTES, EdgeText
from flowshop.formats.text.lines import Line
from flowshop.formats.text.numerals import is_number

_NO_EDGE = re.compile(r"[-+]?0*[.,]?0+(e[-+]?0+)?|false|no|n", re.IGNORECASE)  # as a weight
_LINK = re.compile(r"<?[-=]+>?")  # between two vertices, as in `1 -- 2`
_NAMES_WITH_SPACES = "Names that hold spaces need quotation marks, or commas between them"


def are_surely_weighted(triples: Ints, layout: Layout) -> bool:
    """Whether a third column of numbers can be dropped at a glance. If not, `FurtherColumns` judges it."""
    if layout.trusted:
        return True
    firsts, _, thirds = triples.T
    if not thirds.all():
        return False
    if layout.width or layout.is_counted:
        return True
    # A vertex with two neighbours to a line: the thirds are whole and vary, and no first is repeated.
    return not (0 <= thirds.min() < thirds.max() and np.diff(np.sort(firsts)).all())


class FurtherColumns:
    """Collects what follows the ends on each line, and judges it once all the vertices are known."""

    def __init__(self, file: EdgeText, layout: Layout) -> None:
        self._file = file
        self._layout = layout
        self._first_of_width: dict[int, Line] = {}
        self._cells: set[str] = set()
        self._beyond_weight: Line | None = None  # the first line with more than a number after its ends
        self._denial: tuple[Line, str] | None = None  # the first weight that may mean "no edge"

    @property
    def are_present(self) -> bool:
        return max(self._first_of_width, default=0) > 2

    def add(self, line: Line, cells: list[str]) -> None:
        layout = self._layout
        self._first_of_width.setdefault(len(cells), line)
        if layout.trusted:
            return
        if cells[0].startswith("//") and not self._file.is_vertex(cells[0]) and len(cells) > 2:
            cause = f"{line.quoted} looks like a comment, which must begin with # or %"
            raise file_error(self._file.source, line.number, cause)
        if len(cells) <= 2:
            return
        if _LINK.fullmatch(cells[1]) and not layout.width:
            cause = f"the {cells[1]!r} in {line.quoted} is no vertex; write only the two ends of each edge"
            raise file_error(self._file.source, line.number, cause)
        if layout.weight < len(cells) and _NO_EDGE.fullmatch(cells[layout.weight]):
            self._denial = self._denial or (line, cells[layout.weight])
        if layout.width:
            return
        if self._file.delimiter == " " and ATTRIBUTES.search(line.text):
            cause = f"a name in {line.quoted} holds a space, so that the edge's two ends cannot be told"
            raise file_error(self._file.source, line.number, f"{cause}. {_NAMES_WITH_SPACES}")
        self._cells.update(cells[2:])
        if not self._beyond_weight and (len(cells) > 3 or not is_number(cells[2])):
            self._beyond_weight = line

    def refuse_doubts(self, ends: list[str]) -> None:
        """Raise an `InputError` unless the columns may be dropped. `ends` are those of each edge in turn."""
        if self._beyond_weight:
            self._refuse_wide_lines(self._beyond_weight, set(ends))
        if self._cells and not self._layout.is_counted:
            self._refuse_neighbour_lists(ends)
        if self._denial:
            line, weight = self._denial
            cause = f"the {weight!r} in {line.quoted} may mean that this is no edge; if so, remove such lines"
            remedies = self._layout.at_its_word("if they are edges too")
            remedies.append(as_format("mtx", "if they are entries of a matrix"))
            raise doubt(self._file.source, line.number, cause, remedies)

    def _refuse_wide_lines(self, line: Line, vertices: set[str]) -> None:
        """Only columns of one width that name no vertex are likely to be mere data."""
        words = {cell for cell in self._cells if not is_number(cell)}
        is_ragged = len(self._first_of_width) > 1
        may_hold_vertices = bool(words & vertices) or (is_ragged and bool(words or self._cells & vertices))
        remedies = self._layout.at_its_word("if only the first two columns hold vertices")
        cause = f"expected an edge of two vertices and at most a weight, not {line.quoted}"
        if words and self._file.delimiter == " ":
            cause += f". {_NAMES_WITH_SPACES}"
        raise doubt(self._file.source, line.number, cause, [] if may_hold_vertices else remedies)

    def _refuse_neighbour_lists(self, ends: list[str]) -> None:
        """A third column without a title is a weight only where it cannot as well be a vertex."""
        is_ragged = len(self._first_of_width) > 1
        are_firsts_distinct = 2 * len(set(ends[::2])) == len(ends)
        are_vertices = are_firsts_distinct and len(self._cells) > 1 and self._cells <= set(ends)
        if is_ragged or are_vertices:
            line = max(self._first_of_width.values(), key=lambda line: line.number)
            cause = f"the third column may hold weights or vertices, as of {line.quoted}"
            raise doubt(
                self._file.source, line.number, cause, self._layout.at_its_word("if they are weights")
            )
