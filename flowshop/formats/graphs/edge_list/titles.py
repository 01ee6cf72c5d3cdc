"""Tell the column titles of an edge list from its first edge.

    source,target      clear titles, which no vertices are likely to be called
    job1,job2          doubtful titles, which are an edge if the other lines name such vertices as job3
    who,whom           any other words, which are titles only above numbers

The ids of known jobs are never guessed to be titles.
"""

import itertools
import re
from dataclasses import dataclass, replace

from flowshop.errors import file_error
from flowshop.formats.graphs.edge_list.lines import EdgeText
from flowshop.formats.graphs.edge_list.rows import AS_EDGES, AS_TITLES, EdgeRows, Layout, edge_rows
from flowshop.formats.text.columns import plain_title
from flowshop.formats.text.lines import Line, is_count
from flowshop.formats.text.numerals import is_number

# `_CLEAR` and `_DOUBTFUL` match two plain titles with a space between them.
_NOUN = "(?:node|vertex|job|task|patient|person|item|end|endpoint|id|name|col|column|var)"
_NOUNS = f"{_NOUN}{{0,2}}"  # what may stand around the telling word, as in "source node id"
_END_WORDS = (
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("head", "tail"),
    ("first", "second"),
    ("left", "right"),
    ("start", "end"),
    ("origin", "destination"),
)
_CLEAR = re.compile(
    "|".join(f"{_NOUNS}{u}{_NOUNS} {_NOUNS}{v}{_NOUNS}" for pair in _END_WORDS for u, v in (pair, pair[::-1]))
    + f"|{_NOUN}{{1,2}} {_NOUNS}(?:conflicts?|agrees?|agreements?|other)(?:with)?{_NOUNS}"
)
_DOUBTFUL = re.compile(
    f"(?P<stem>{_NOUNS}|[vuxj])"  # as in "u v" and "nodea nodeb"
    f"(?:a{_NOUNS} (?P=stem)b|i{_NOUNS} (?P=stem)j|u{_NOUNS} (?P=stem)v|x{_NOUNS} (?P=stem)y){_NOUNS}"
    f"|(?P<word>{_NOUN}{{1,2}}|[vuxj])1{_NOUNS} (?P=word)2{_NOUNS}"  # as in "job1 job2"
    f"|(?P<twice>{_NOUN}{{1,2}}) (?P=twice)"  # as in "id id"
)
_COUNT_LABELS = re.compile(r"n m|(nodes|vertices|jobs) (edges|conflicts)", re.IGNORECASE)
_WEIGHT_TITLES = ("weight", "value", "conflict", "edge")

# Larger limits would find titles below a longer heading or in a wider table, and slow down other files.
_TITLES_WITHIN = 10  # lines
_MOST_TITLES = 100


@dataclass(frozen=True)
class Titles:
    """A line of column titles, and the layout of the edges below it."""

    line: Line
    words: tuple[str, str]  # the titles of the two ends
    layout: Layout
    are_clear: bool  # whether they were recognised beyond doubt, and so need no note


def stated_titles(file: EdgeText) -> Titles:
    """The titles that an option promises: usual ones, or else the first line of two cells or more."""
    if titles := _usual_titles(file):
        return replace(titles, layout=replace(titles.layout, trusted=True))
    for line, cells in file.lines():
        column = next(at for at, cell in enumerate(cells) if cell)  # pandas leaves its index without a title
        if len(cells) > column + 1:
            return _titles_at(line, cells, column, trusted=True)
    raise file_error(file.source, None, f"no line has two titles, though {AS_TITLES}")


def guess_titles(file: EdgeText, first: Line, cells: list[str]) -> tuple[Titles, EdgeRows] | None:
    """The titles and the edges below them, or None if the `first` line, with its `cells`, is no title."""
    titles = _usual_titles(file)
    if titles is None:
        _refuse_unknown_titles(file, first, cells)
        return _words_above_numbers(file, first, cells)
    rows = edge_rows(file, titles.layout)
    if not file.known and _may_be_edge(titles, rows):
        return None
    return titles, rows


def _usual_titles(file: EdgeText) -> Titles | None:
    """A row with a usual pair of titles. Above it may be a heading, but nothing that could be an edge."""
    for line, cells in itertools.islice(file.lines(), _TITLES_WITHIN):
        has_numbers = any(map(is_number, cells[:3]))  # among two ends and a weight
        titles = None if has_numbers else _usual_pair(file, line, cells)
        if titles:
            return titles
        filled = len(cells) - cells.count("")
        is_sentence = file.delimiter == " " and filled > 2 and not has_numbers
        if filled > 1 and not is_sentence:
            break
    return None


def _usual_pair(file: EdgeText, line: Line, cells: list[str]) -> Titles | None:
    """The first two adjacent cells that are clear titles, or else doubtful ones, and no ids of jobs."""
    plain = list(map(plain_title, cells[:_MOST_TITLES]))
    for pattern in (_CLEAR, _DOUBTFUL):
        for column, pair in enumerate(itertools.pairwise(plain)):
            names_job = any(cell in file.known for cell in cells[column : column + 2])
            if pattern.fullmatch(" ".join(pair)) and not names_job:
                return _titles_at(line, cells, column, are_clear=pattern is _CLEAR)
    return None


def _titles_at(
    line: Line, cells: list[str], column: int, *, are_clear: bool = False, trusted: bool = False
) -> Titles:
    """The titles of edges that have their ends in `column` and the next.

    The weight is in the first later column whose title says so, or else right after the ends.
    """
    after_ends = column + 2
    weights = (at for at in range(after_ends, len(cells)) if plain_title(cells[at]) in _WEIGHT_TITLES)
    layout = Layout(
        start=line.end,
        ends=(column, column + 1),
        width=len(cells),
        weight=next(weights, after_ends),
        trusted=trusted,
    )
    return Titles(line, (cells[column], cells[column + 1]), layout, are_clear)


def _may_be_edge(titles: Titles, rows: EdgeRows) -> bool:
    """Whether a title is a vertex of the `rows` below, or doubtful titles stand alone or resemble one."""
    names = rows.names or []
    if not set(titles.words).isdisjoint(names):
        return True
    if titles.are_clear:
        return False
    if len(rows.values) == 0:
        return True
    # job1 resembles job7 and job12, and a single letter resembles any other.
    stem = titles.words[0][:-1]
    alike = re.compile(re.escape(stem) + r"(\w|[0-9]+)" if stem else r"[^\W\d]")
    return any(map(alike.fullmatch, names))


def _refuse_unknown_titles(file: EdgeText, first: Line, cells: list[str]) -> None:
    """Refuse a first line that is no likely edge, and yet does not tell which columns hold the ends."""
    if _COUNT_LABELS.fullmatch(" ".join(cells)):
        cause = f"{first.quoted} looks like a label, which needs a # before it; if not, {AS_EDGES}"
        raise file_error(file.source, first.number, cause)
    has_third_title = len(cells) > 2 and not is_number(cells[2]) and file.delimiter != " "
    if cells[0] == "" or has_third_title:
        cause = f"no usual titles in {first.quoted} tell the edges' ends; call them source and target, or"
        raise file_error(file.source, first.number, f"{cause} {AS_TITLES}, or {AS_EDGES}")


def _words_above_numbers(file: EdgeText, first: Line, cells: list[str]) -> tuple[Titles, EdgeRows] | None:
    """Any words are titles if all the vertices below them are numbers. The second line is a quick test."""
    _, second = next(file.lines(first.end), (None, []))
    are_words = len(cells) > 1 and not any(is_number(cell) or cell in file.known for cell in cells)
    if are_words and second and all(map(is_count, second[:2])):
        titles = _titles_at(first, cells, 0)
        rows = edge_rows(file, titles.layout)
        if all(map(is_count, rows.names or ())):
            return titles, rows
    return None
