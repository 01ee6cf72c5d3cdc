"""Tell the column titles of an edge list from its first edge."""

import itertools
import re
from dataclasses import dataclass

from flowshop.errors import file_error
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.rows import AS_TITLES, Layout
from flowshop.formats.graphs.graph_text import Line
from flowshop.formats.text.columns import plain_title
from flowshop.formats.text.numerals import is_number

_NOUN = "(?:node|vertex|job|task|patient|person|item|end|endpoint|id|name|col|column|var)"
_AROUND = f"{_NOUN}{{0,2}}"
_ROLES = ["source target", "source destination", "src dst", "src dest", "src tgt", "from to", "head tail"]
_ROLES += ["first second", "left right", "start end", "origin destination"]
_ROLES += [" ".join(reversed(pair.split())) for pair in _ROLES]
# Titles that no vertex is likely to be called, and titles that vertices are called too.
_CLEAR = re.compile(
    "|".join(f"{_AROUND}{u}{_AROUND} {_AROUND}{v}{_AROUND}" for u, v in map(str.split, _ROLES))
    + f"|{_NOUN}{{1,2}} {_AROUND}(?:conflicts?|agrees?|agreements?|other)(?:with)?{_AROUND}"
)
_DOUBTFUL = re.compile(
    f"(?P<stem>{_AROUND}|[vuxj])"
    f"(?:a{_AROUND} (?P=stem)b|i{_AROUND} (?P=stem)j|u{_AROUND} (?P=stem)v|x{_AROUND} (?P=stem)y){_AROUND}"
    f"|(?P<word>{_NOUN}{{1,2}}|[vuxj])1{_AROUND} (?P=word)2{_AROUND}"
    f"|(?P<twice>{_NOUN}{{1,2}}) (?P=twice)"
)


@dataclass(frozen=True)
class Titles:
    line: Line
    words: tuple[str, str]  # those of the two ends
    layout: Layout
    clear: bool


def usual_titles(file: EdgeText) -> Titles | None:
    """A row with a usual pair of titles. Above it may be a heading, but nothing that could be an edge."""
    for line, cells in itertools.islice(file.lines(), 10):
        plain = list(map(plain_title, cells[:100]))
        has_numbers = any(map(is_number, cells[:3]))
        for pattern in () if has_numbers else (_CLEAR, _DOUBTFUL):
            for at, pair in enumerate(itertools.pairwise(plain)):
                if pattern.fullmatch(" ".join(pair)) and not any(w in file.known for w in cells[at : at + 2]):
                    return titles_at(line, cells, at, pattern is _CLEAR)
        filled = len(cells) - cells.count("")
        is_sentence = file.delimiter == " " and filled > 2 and not has_numbers
        if filled > 1 and not is_sentence:
            break
    return None


def titles_at(line: Line, cells: list[str], at: int, clear: bool = False, trusted: bool = False) -> Titles:
    named = (
        k for k, cell in enumerate(cells) if plain_title(cell) in ("weight", "value", "conflict", "edge")
    )
    weight = next((k for k in named if k > at + 1), at + 2)
    layout = Layout(line.end, (at, at + 1), len(cells), weight, trusted)
    return Titles(line, (cells[at], cells[at + 1]), layout, clear)


def stated_titles(file: EdgeText) -> Titles:
    """The titles that an option promises."""
    if titles := usual_titles(file):
        return titles_at(titles.line, file.cells(titles.line), titles.layout.ends[0], trusted=True)
    for line, cells in file.lines():
        at = next(at for at, cell in enumerate(cells) if cell)  # pandas leaves its index without a title
        if len(cells) > at + 1:
            return titles_at(line, cells, at, trusted=True)
    raise file_error(file.source, None, f"no line has two titles, though {AS_TITLES}")


def could_be_vertices(titles: Titles, names: list[str]) -> bool:
    """Whether the titles are among the names in the other lines, or are of a kind with them."""
    if not set(titles.words).isdisjoint(names):
        return True
    stem = titles.words[0][:-1]
    akin = re.compile(re.escape(stem) + r"(\w|[0-9]+)" if stem else r"[^\W\d]")
    return not titles.clear and any(map(akin.fullmatch, names))
