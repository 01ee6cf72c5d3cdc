"""Choose the one delimiter that holds for a whole edge list, by its first lines.

source,target        usual titles tell it, whatever the names below them hold
a;b c {}             so does the space before networkx's attributes
Job #1,Job #2        else it is a mark that all the lines have, or failing that half of them
"""

import itertools
import re
from collections.abc import Collection

from flowshop.formats.graphs.edge_list.lines import ATTRIBUTES, COMMENT_MARKS, SAMPLE
from flowshop.formats.text.lines import lines

_MARKS = ";\t,|"  # by preference, since a decimal comma may stand beside the first two
_TITLES = re.compile(
    r'\bsource"?([;\t,|])"?target\b|^([;,|])0\2[1]\b', re.IGNORECASE
)  # as pandas writes them
# A comment after an edge. A mark that a word clings to starts one only after numbers.
_EDGE_AND_COMMENT = re.compile(r"(\S+[\s,;|]+\S.*?)\s[#%](?:\s.*)?|([-+.0-9\s,;|]+)\s[#%].*")
# An edge between spaces, whose weight may have a decimal comma: `a b 0,5`.
_SPACED_WITH_WEIGHT = re.compile(r"[^\s,]+\s+[^\s,]+\s+[0-9]+(,[0-9]+)?")
_TABS_AND_SPACES = re.compile(r"[0-9]+\t[0-9]+ [-+.0-9eE \t]+")  # as some of KONECT's files mix them
_TWO_WORDS = re.compile(r"\S*[^\s,;|] \S+")
_LONGEST_SAMPLED = 1000  # characters of a line, which bounds the work of the patterns


def delimiter_of(text: str, known: Collection[str]) -> str:
    """The delimiter, where the space stands for any run of blanks. `known` are the ids of the jobs."""
    first_lines = _first_lines(text, known)
    if not first_lines:
        return " "
    if titles := _TITLES.search(first_lines[0]):
        return titles[1] or titles[2]
    sample = list(map(_without_remarks, first_lines))
    if all(line.endswith("}") and " {" in line for line in first_lines) and _is_spaced(sample):
        return " "
    marks = [mark for mark in _MARKS if _may_be_delimiter(mark, sample)]
    in_all = [
        mark for mark in marks if all(mark in line for line in sample[1:])
    ]  # the first may be a heading
    return [*in_all, *marks, " "][0]


def _first_lines(text: str, known: Collection[str]) -> list[str]:
    """The first lines beside comments. If there are none, those that may begin with a name such as #4."""

    def is_comment(line: str) -> bool:
        return line[0] in COMMENT_MARKS and re.split(r"[\s,;|]", line)[0] not in known

    plain = (line.text for line in lines(text) if not is_comment(line.text))
    marked = (line.text for line in lines(text) if line.text[1:2].isalnum())
    first_lines = list(itertools.islice(plain, SAMPLE)) or list(itertools.islice(marked, SAMPLE))
    return [line[:_LONGEST_SAMPLED] for line in first_lines]


def _is_spaced(sample: list[str]) -> bool:
    """Whether the lines are two words each, or else have no mark that cuts each in two."""
    if any(line.endswith(tuple(_MARKS)) or "\t" in line for line in sample):
        return False
    if all(map(_TWO_WORDS.fullmatch, sample)):
        return True
    return not any(all(line.count(mark) == 1 for line in sample) for mark in _MARKS)


def _without_remarks(line: str) -> str:
    """The line without attributes or a comment, and with a letter in place of each quoted text."""
    line = re.sub(r'"[^"]*"', "q", ATTRIBUTES.sub("", line))
    if parts := _EDGE_AND_COMMENT.fullmatch(line):
        line = parts[1] or parts[2]
    return line.strip()


def _may_be_delimiter(mark: str, sample: list[str]) -> bool:
    having = [line for line in sample if mark in line]
    if not having or 2 * len(having) < len(sample):
        return False
    if mark == "\t":
        is_padding = any(re.search(r",\s*\t", line) for line in having)
        return not is_padding and mark in sample[-1] and not all(map(_TABS_AND_SPACES.fullmatch, sample))
    if mark == ",":
        return not all(map(_SPACED_WITH_WEIGHT.fullmatch, sample))
    return True
