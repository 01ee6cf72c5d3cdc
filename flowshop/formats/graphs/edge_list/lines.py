"""Cut the lines of an edge list into cells: find their delimiter, and drop the remarks that follow them.

    1 2 # a comment           the cells are 1 and 2
    1 2 {'weight': 3}         so they are here, as networkx writes them
    Ana,Room #2               the cells are Ana and Room #2

One delimiter holds for the whole file, and is chosen by its first lines.
"""

import itertools
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from flowshop._util.files import FilePath
from flowshop.formats.text.cells import split_line
from flowshop.formats.text.lines import Line, is_count, lines

_REMARK = re.compile(r"(?<=[\s,;])(?:\{.*\}$)|(?<=\s)[#%].*")  # networkx's attributes, or a comment
# An edge between spaces, whose weight may have a decimal comma: `a b 0,5`.
_SPACED_WITH_WEIGHT = re.compile(r"[^\s,]+\s+[^\s,]+\s+[0-9]+(,[0-9]+)?")
_SAMPLE = 50  # lines that tell the delimiter. More would outvote a longer heading, and take longer


@dataclass(frozen=True)
class EdgeText:
    """The text of an edge list, with what is needed to cut it into cells."""

    source: FilePath
    text: str
    known: Collection[str] = ()  # the ids of the jobs that the graph is for, if any are given
    delimiter: str = " "  # where the space stands for any run of blanks

    def lines(self, start: int = 0) -> Iterator[tuple[Line, list[str]]]:
        """The lines from `start` on with their cells, but no comments. A job's id may begin as one does."""
        for line in lines(self.text, start):
            cells = self.cells(line)
            if cells and (line.text[0] not in "#%" or cells[0] in self.known):
                yield line, cells

    def cells(self, line: Line) -> list[str]:
        """The cells of a line, without any remark that follows two or more of them."""
        content = line.text
        if self.delimiter == "\t":  # a leading tab stands for an empty cell
            content = line.untrimmed(self.text).rstrip()
        for remark in _REMARK.finditer(content):
            before = split_line(content[: remark.start()], self.delimiter)
            # Beside a delimiter that is no blank, # may belong to a name, unless it follows numbers.
            is_sure = self.delimiter in " \t" or remark[0].startswith("{")
            if len(before) > 1 and (is_sure or all(map(is_count, before[1:]))):
                return before
            if is_sure:
                break
        return split_line(content, self.delimiter)


def edge_text(source: FilePath, text: str, known: Collection[str] = ()) -> EdgeText:
    """The text with the delimiter that at least half of its first lines have, or else with the space."""
    sample = _sample(text, known)
    delimiter = next((mark for mark in ";\t,|" if _is_delimiter(mark, sample)), " ")
    return EdgeText(source, text, known, delimiter)


def _sample(text: str, known: Collection[str]) -> list[str]:
    """The first lines beside comments, without remarks, and with a letter in place of each quoted text."""

    def is_comment(line: str) -> bool:
        return line[0] in "#%" and re.split(r"[\s,;|]", line)[0] not in known

    content = (line.text for line in lines(text) if not is_comment(line.text))
    without_remarks = (_REMARK.sub("", line) for line in itertools.islice(content, _SAMPLE))
    return [re.sub(r'"[^"]*"', "q", line).strip() for line in without_remarks]


def _is_delimiter(mark: str, sample: list[str]) -> bool:
    having = [line for line in sample if mark in line]
    if not having or 2 * len(having) < len(sample):
        return False
    if mark == "\t":
        is_padding = any(re.search(r",\s*\t", line) for line in having)
        return not is_padding and mark in sample[-1]
    if mark == ",":
        return not all(map(_SPACED_WITH_WEIGHT.fullmatch, sample))
    return True
