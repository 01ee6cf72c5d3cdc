"""Find the numbers of vertices and edges that stand above an edge list.

4 2                      a header, as in Gset. It may take two lines, or be n alone
4 4 2                    the size of a matrix, as in Matrix Market without its banner
# Nodes: 4 Edges: 2      the comment of the Stanford Network Analysis Project (SNAP), or one like it
% sym unweighted         the banner of the Koblenz Network Collection (KONECT),
% 2 4 4                  and its counts, which put the edges first
"""

import itertools
import re
from typing import NamedTuple

from flowshop.formats.graphs.edge_list.lines import ATTRIBUTES, EdgeText
from flowshop.formats.graphs.edge_list.rows import is_plain_number
from flowshop.formats.text.lines import Line, lines

_NUMBER = r"[0-9]{1,3}(?:,[0-9]{3}){1,5}(?![0-9])|[0-9]{1,18}(?![0-9])"
_LABELS = {
    "n": r"nodes|vertices|\|V\||n",
    "m": r"edges|arcs|links|\|E\||m",
}
_LABEL = rf"(?:(?:number|num|no)\.?[ _](?:of[ _])?|#\s*)?(?:(?P<n>{_LABELS['n']})|(?P<m>{_LABELS['m']}))"
_LABEL_FIRST = re.compile(rf"{_LABEL}\s*[:=]?\s*(?P<count>{_NUMBER})", re.IGNORECASE)
_COUNT_FIRST = re.compile(rf"(?P<count>{_NUMBER})\s+{_LABEL}\b", re.IGNORECASE)
# What else a comment of counts may hold. A sentence may speak of another graph, and so is not believed.
_FILLING = re.compile(r"(?:[\s#%,;.]|and|with|(?:un)?directed|graph:?|weighted(?::\s*[01])?)*", re.IGNORECASE)
_SNAP = re.compile(r"#\s*Nodes:\s*(?P<n>[0-9]{1,18})\s+Edges:\s*(?P<m>[0-9]{1,18})", re.IGNORECASE)
_KONECT_BANNER = re.compile(r"\s*% *a?sym\b")
_KONECT_COUNTS = re.compile(r"%\s*(?P<m>[0-9]{1,18})\s+(?P<rows>[0-9]{1,18})\s+(?P<columns>[0-9]{1,18})")
_BARE_COUNTS = re.compile(r"[#%]\s+(?P<n>[0-9]{1,7})\s+(?P<m>[0-9]{1,18})")
_LONGEST_COMMENT = 200  # characters. A longer one is a sentence
_WIDEST_HEADER = 4  # numbers: the counts, and flags such as "weighted"


class Counts(NamedTuple):
    """What a file states about its graph. None means that it does not say."""

    line: Line
    n: int | None
    m: int | None
    is_comment: bool = False
    base: int | None = None  # the number of the first vertex, where the format fixes it


class Header(NamedTuple):
    """One or two lines of numbers above the edges, with the ways to read them. The likeliest comes first."""

    readings: list[Counts]
    numbers: list[int]
    end: int  # the position after it
    is_like_edge: bool  # whether it has as many cells as the lines below it


def has_konect_banner(text: str) -> bool:
    """Whether the text says that each line is an edge, with any weight and time after it."""
    return bool(_KONECT_BANNER.match(text))


def commented_counts(file: EdgeText) -> Counts | None:
    """The counts in the comments above the first edge."""
    first, _ = next(file.lines(), (None, None))
    comments = itertools.takewhile(lambda line: line != first, lines(file.text))
    stated: dict[str, int] = {}
    stating = None
    for line in comments:
        if counts := _snap_counts(line) or _konect_counts(line, has_konect_banner(file.text)):
            return counts
        if labelled := labelled_counts(line.text):
            stating = stating or line
            stated = labelled | stated
    return Counts(stating, stated.get("n"), stated.get("m"), is_comment=True) if stating else None


def _snap_counts(line: Line) -> Counts | None:
    stated = _SNAP.search(line.text)
    return stated and Counts(line, int(stated["n"]), int(stated["m"]), is_comment=True)


def _konect_counts(line: Line, has_banner: bool) -> Counts | None:
    """Some of KONECT's files count the two columns' vertices apart, and so do not give n."""
    stated = _KONECT_COUNTS.fullmatch(line.text)
    if not stated:
        return None
    m, rows, columns = map(int, stated.groups())
    if rows == columns:
        return Counts(line, rows, m, is_comment=True, base=1 if has_banner else None)
    if has_banner:
        return Counts(line, None, m, is_comment=True)
    if m == rows:  # the size of a matrix, which puts its entries last
        return Counts(line, rows, columns, is_comment=True)
    return None


def labelled_counts(comment: str) -> dict[str, int]:
    """The counts "n" and "m" in a comment that holds nothing else.

    >>> tuple(map(labelled_counts, ["# 1,200 vertices, 4 edges", "% n=5", "# 3 nodes were cut"]))
    ({'n': 1200, 'm': 4}, {'n': 5}, {})
    """
    if len(comment) > _LONGEST_COMMENT:
        return {}
    for pattern in (_LABEL_FIRST, _COUNT_FIRST):
        if _FILLING.fullmatch(pattern.sub("", comment)):
            phrases = pattern.finditer(comment)
            return {"n" if phrase["n"] else "m": int(phrase["count"].replace(",", "")) for phrase in phrases}
    return {}


def bare_counts(file: EdgeText) -> Counts | None:
    """A first line such as `# 4 2`, which may be the counts, or an edge that somebody has switched off."""
    first = next(lines(file.text), None)
    stated = first and _BARE_COUNTS.fullmatch(first.text)
    return Counts(first, int(stated["n"]), int(stated["m"]), is_comment=True) if first and stated else None


def possible_header(file: EdgeText, is_stated: bool = False) -> Header | None:
    """The first line, if it is whole numbers that may be counts.

    Unless an option says that there is a header, the lines below it must be of one width.
    """
    first, cells = next(file.lines(), (None, []))
    if not first or len(cells) > _WIDEST_HEADER or not all(map(is_plain_number, cells)):
        return None
    if ATTRIBUTES.search(first.text):
        return None
    numbers, end = list(map(int, cells)), first.end
    second, second_cells = next(file.lines(end), (None, []))
    if second and len(cells) == len(second_cells) == 1 and is_plain_number(second_cells[0]):
        numbers, end = [*numbers, int(second_cells[0])], second.end
    widths = {len(row) for row in file.sample(end)}
    is_table = len(widths) == 1 and widths != {1}
    if not (is_stated or is_table or (not widths and len(numbers) > 1)):
        return None
    is_like_edge = len(cells) > 1 and (len(cells) in widths or not widths)
    if is_like_edge and len(cells) == _WIDEST_HEADER:  # an edge with its weight and its time
        return None
    return Header([Counts(first, n, m) for n, m in _readings(numbers)], numbers, end, is_like_edge)


def _readings(numbers: list[int]) -> list[tuple[int | None, int | None]]:
    """The pairs (n, m) that a header's numbers may mean."""
    match numbers:
        case [count]:
            return [(count, None), (None, count)]
        case [rows, columns, entries] if rows == columns:
            may_be_flag = entries <= 1  # after `n m`, as for "weighted"
            return [(rows, entries), (rows, columns)] if may_be_flag else [(rows, entries)]
        case [edges, rows, columns] if rows == columns:
            return [(rows, edges)]
    return [(numbers[0], numbers[1])]
