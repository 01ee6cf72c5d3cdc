"""The lines of an edge list as cells: their delimiter, and the remarks that follow them."""

import itertools
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from flowshop._util.files import FilePath
from flowshop.formats.graphs.graph_text import Line, is_count, lines
from flowshop.formats.text.cells import split_line

_REMARK = re.compile(r"(?<=[\s,;])(?:\{.*\}$)|(?<=\s)[#%].*")  # networkx's attributes, or a comment
_DECIMAL_COMMA = re.compile(r"[^\s,]+\s+[^\s,]+\s+[0-9]+(,[0-9]+)?")


@dataclass(frozen=True)
class EdgeText:
    source: FilePath
    text: str
    known: Collection[str] = ()  # the ids of the jobs that the graph is for
    delimiter: str = " "

    def lines(self, start: int = 0) -> Iterator[tuple[Line, list[str]]]:
        """The lines that hold cells."""
        for line in lines(self.text, start):
            cells = self.cells(line)
            if cells and (line.text[0] not in "#%" or cells[0] in self.known):
                yield line, cells

    def cells(self, line: Line) -> list[str]:
        content = line.text
        if self.delimiter == "\t":  # which may begin with an empty cell
            content = line.untrimmed(self.text).rstrip()
        for remark in _REMARK.finditer(content):
            before = split_line(content[: remark.start()], self.delimiter)
            # 'Ana,Room #2' holds no comment.
            if self.delimiter in " \t" or remark[0][0] == "{" or all(map(is_count, before[1:] or [""])):
                return before if len(before) > 1 else split_line(content, self.delimiter)
        return split_line(content, self.delimiter)


def edge_text(source: FilePath, text: str, known: Collection[str] = ()) -> EdgeText:
    """The text with the delimiter that most of its first lines have."""
    filled = (line.text for line in lines(text))
    head = itertools.islice(
        (x for x in filled if x[0] not in "#%" or re.split(r"[\s,;|]", x)[0] in known), 50
    )
    bare = [re.sub(r'"[^"]*"', "q", _REMARK.sub("", line)).strip() for line in head]
    for mark in (";", "\t", ",", "|"):
        having = [line for line in bare if mark in line]
        if mark == "\t" and any(re.search(r",\s*\t", line) for line in having):
            continue
        if mark == "," and all(map(_DECIMAL_COMMA.fullmatch, bare)):
            continue
        if having and 2 * len(having) >= len(bare) and (mark != "\t" or mark in bare[-1]):
            return EdgeText(source, text, known, mark)
    return EdgeText(source, text, known)
