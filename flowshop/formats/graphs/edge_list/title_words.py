"""The words by which people title the two ends of an edge, and the counts above the edges."""

import itertools
import re

from flowshop.formats.text.columns import plain_title

# `CLEAR` and `DOUBTFUL` match two plain titles with a space between them.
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
CLEAR = re.compile(
    "|".join(f"{_NOUNS}{u}{_NOUNS} {_NOUNS}{v}{_NOUNS}" for pair in _END_WORDS for u, v in (pair, pair[::-1]))
    + f"|{_NOUN}{{1,2}} {_NOUNS}(?:conflicts?|agrees?|agreements?|other)(?:with)?{_NOUNS}"
)
DOUBTFUL = re.compile(
    f"(?P<stem>{_NOUNS}|[vuxj])"  # as in "u v" and "nodea nodeb"
    f"(?:a{_NOUNS} (?P=stem)b|i{_NOUNS} (?P=stem)j|u{_NOUNS} (?P=stem)v|x{_NOUNS} (?P=stem)y){_NOUNS}"
    f"|(?P<word>{_NOUN}{{1,2}}|[vuxj])1{_NOUNS} (?P=word)2{_NOUNS}"  # as in "job1 job2"
    f"|(?P<twice>{_NOUN}{{1,2}}) (?P=twice)"  # as in "id id"
)
_COUNT_LABELS = re.compile(r"n m|(nodes|vertices|jobs) (edges|conflicts)")
_MOST_TITLES = 100  # A larger limit would find titles in a wider table, and slow down other files.


def adjacent_titles(cells: list[str]) -> list[str]:
    """Each two adjacent cells, as `CLEAR` and `DOUBTFUL` match them."""
    plain = map(plain_title, cells[:_MOST_TITLES])
    return [" ".join(pair) for pair in itertools.pairwise(plain)]


def are_usual_titles(cells: list[str]) -> bool:
    """Whether two adjacent cells are titles of an edge's ends, beyond doubt or not."""
    return any(CLEAR.fullmatch(pair) or DOUBTFUL.fullmatch(pair) for pair in adjacent_titles(cells))


def are_count_labels(cells: list[str]) -> bool:
    """Whether the cells are words such as `n m`, which announce the counts."""
    return len(cells) == 2 and bool(_COUNT_LABELS.fullmatch(adjacent_titles(cells)[0]))
