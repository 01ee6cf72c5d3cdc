"""Cut the text of a matrix into rows and cells, and tell its comments from names that begin as they do.

# a comment
,#7,b            the header has the name #7,
#7,0,1           so this is a row
b,1,0
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from flowshop.formats.graphs.matrix.entries import are_entries
from flowshop.formats.text.cells import split_line
from flowshop.formats.text.lines import Line, lines

SAMPLE = 8  # lines that tell the format and the delimiter. More would be surer, and slower on a wide matrix

_COMMENTS = "#%"
_PACKED_ROW = re.compile("[01]{3,}")


class MatrixText(NamedTuple):
    """A text with its delimiter, and the first of its lines that is no comment."""

    text: str
    delimiter: str
    top: Line

    def cells(self, line: Line) -> list[str]:
        """The cells of a line, up to the last that is filled."""
        if _PACKED_ROW.fullmatch(line.text):
            return list(line.text)
        return split_line(line.untrimmed(self.text), self.delimiter)

    def below(self) -> Iterator[Line]:
        """The lines below the top one, without comments and empty rows."""
        marked_names = {cell for cell in self.cells(self.top) if cell.startswith(tuple(_COMMENTS))}
        for line in _filled_lines(self.text, self.top.end):
            if line.text[0] not in _COMMENTS or (marked_names and self.cells(line)[0] in marked_names):
                yield line


def grid_of(text: str) -> MatrixText | None:
    """None if the text has nothing but comments."""
    head = list(
        itertools.islice((line for line in _filled_lines(text) if line.text[0] not in _COMMENTS), SAMPLE)
    )
    if not head:
        return None
    grid = MatrixText(text, _delimiter(head), head[0])
    return grid._replace(top=_marked_header(grid) or grid.top)


def _filled_lines(text: str, start: int = 0) -> Iterator[Line]:
    return (line for line in lines(text, start) if line.text.strip(",; \t"))


def _delimiter(head: list[Line]) -> str:
    """A mark that most lines have outside quotation marks, or else the space.

    Names and decimal commas may hold another mark, so one that leaves an entry at the end goes first.
    """
    rows = [re.sub('"[^"]*"', "", line.text) for line in head]
    marks = [mark for mark in ";\t," if 2 * sum(mark in row for row in rows) > len(rows)]
    for mark in [*marks, " "]:
        if mark in rows[-1] and are_entries([rows[-1].rpartition(mark)[2].strip()]):
            return mark
    return marks[0] if marks else " "


def _marked_header(grid: MatrixText) -> Line | None:
    """A line above the first plain row that only looks like a comment, as `#7,b,c` does.

    It has a cell of its own for each of that row's. A space after the mark makes a comment, as NumPy's has.
    """
    row = grid.cells(grid.top)
    if grid.delimiter == " " or len(row) < 2 or not row[0] or not are_entries(row[1:]):
        return None
    for line in lines(grid.text[: grid.top.start]):
        cells = grid.cells(line)
        if not line.text[1:2].isspace() and len(set(cells)) == len(cells) == len(row):
            return line
    return None
