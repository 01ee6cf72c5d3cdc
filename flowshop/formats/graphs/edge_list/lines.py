"""Cut the lines of an edge list into cells, and drop the remarks that follow them.

1 2 # a comment           the cells are 1 and 2
1 2 {'weight': 3}         so they are here, as networkx writes them
Ana,Room #2               the cells are Ana and Room #2
Ana #4                    the cells are Ana and #4, since a comment comes only after an edge
"""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from flowshop._util.files import FilePath
from flowshop.formats.text.cells import split_line
from flowshop.formats.text.lines import Line, is_count, lines

COMMENT_MARKS = "#%"
ATTRIBUTES = re.compile(r"(?<=[\s,;])\{.*\}$")  # of an edge, as networkx prints them
COMMENT_START = re.compile(r"(?<=\s)[#%]")
SAMPLE = 50  # lines that tell a file's layout. More would outvote a longer heading, and take longer


@dataclass(frozen=True)
class EdgeText:
    """The text of an edge list, with what is needed to cut it into cells."""

    source: FilePath
    text: str
    known: Collection[str] = ()  # the ids of the jobs that the graph is for, if any are given
    delimiter: str = " "  # where the space stands for any run of blanks
    marked_names: Collection[str] = ()  # vertices that begin as a comment does, or hold such a beginning
    notes: Sequence[str] = ()  # on what was taken for a comment, or for none

    def lines(self, start: int = 0) -> Iterator[tuple[Line, list[str]]]:
        """The lines from `start` on with their cells, but no comments."""
        for line in lines(self.text, start):
            cells = self.cells(line)
            if cells and (line.text[0] not in COMMENT_MARKS or self.is_vertex(cells[0])):
                yield line, cells

    def sample(self, start: int = 0) -> list[list[str]]:
        """The cells of the first few lines from `start` on."""
        return [cells for _, cells in itertools.islice(self.lines(start), SAMPLE)]

    def is_vertex(self, name: str) -> bool:
        """Whether a name with a comment's mark is known to be a vertex."""
        return name in self.marked_names or name in self.known

    def cells(self, line: Line) -> list[str]:
        """The cells of a line, without any remark that follows two or more of them."""
        content = line.text
        if self.delimiter == "\t":  # a leading tab stands for an empty cell
            content = line.untrimmed(self.text).rstrip()
        if attributes := content.endswith("}") and ATTRIBUTES.search(content):
            before = content[: attributes.start()]
            cells = self._cells_before_comment(before)
            if len(cells) > 1:
                return cells
        return self._cells_before_comment(content)

    def _cells_before_comment(self, content: str) -> list[str]:
        if "#" in content or "%" in content:
            for comment in itertools.islice(COMMENT_START.finditer(content), SAMPLE):
                before = content[: comment.start()]
                cells = split_line(before, self.delimiter)
                if len(cells) > 1 and before.count('"') % 2 == 0 and self._is_comment(content, before, cells):
                    return cells
        return split_line(content, self.delimiter)

    def _is_comment(self, content: str, before: str, cells_before: list[str]) -> bool:
        """Whether a comment starts at the mark that follows the text `before`, with its two or more cells."""
        starts_cell = self.delimiter == " " or before.endswith(self.delimiter)
        if starts_cell:
            return not self._may_be_target(cells_before)
        if self.delimiter != "\t" and not all(map(is_count, cells_before[1:])):
            return False
        return not self.is_vertex(split_line(content, self.delimiter)[len(cells_before) - 1])

    def _may_be_target(self, cells_before: list[str]) -> bool:
        """Whether the next cell is the second end of an edge that follows the index of pandas."""
        has_index = self.delimiter == "\t" and self.text.startswith("\t")
        return has_index and len(cells_before) == 2 and is_count(cells_before[0])
