"""Where a label is broken into lines, in a plot and in a table.

`textwrap` counts characters and breaks at spaces and hyphens, whereas a plot measures its text in points,
and a solver's label is often one long word with punctuation in it.
"""

import re
from collections.abc import Callable

# The places for a break, the better ones first.
_BREAKS = (
    re.compile(r"(?<=[ ,])|(?=[ (])"),  # between words and options
    re.compile(r"(?<=[:/=])"),  # between the parts of a path or an option
    re.compile(r"(?<=[_-])"),  # within a name
)


def lines_of(text: str, fitting: Callable[[str], int]) -> list[str]:
    """Fill lines greedily. `fitting` says how many characters from the start of a text go on one line.

    >>> lines_of("greedy.py:warnsdorff(tries=5,order=degree)", lambda _: 16)
    ['greedy.py:', 'warnsdorff', '(tries=5,', 'order=degree)']
    """
    lines = []
    while True:
        most = max(1, fitting(text))
        if most >= len(text):
            break
        end = _best_break(text, most)
        lines.append(text[:end].rstrip())
        text = text[end:].lstrip()
    if text or not lines:
        lines.append(text)
    return lines


def _best_break(text: str, most: int) -> int:
    """The last of the best places that fill over a third of the line. Without one, the line is cut full."""
    for pattern in _BREAKS:
        places = [match.end() for match in pattern.finditer(text[: most + 1])]
        usable = [place for place in places if most // 3 < place <= most]
        if usable:
            return usable[-1]
    return most
