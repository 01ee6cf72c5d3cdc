"""Where a label is broken into lines, in a plot and in a table."""

import re
from collections.abc import Callable

# The places for a break, the better ones first: between words and options, and then within a name.
_PAUSES = re.compile(r"(?<=[ ,])|(?=[ (])"), re.compile(r"(?<=[:/=])"), re.compile(r"(?<=[_-])")


def lines_of(text: str, fitting: Callable[[str], int]) -> list[str]:
    """`fitting` says how many characters from the start of a text go on one line.

    >>> lines_of("greedy.py:warnsdorff(tries=5,order=degree)", lambda _: 16)
    ['greedy.py:', 'warnsdorff', '(tries=5,', 'order=degree)']
    """
    lines = []
    while (end := max(1, fitting(text))) < len(text):
        for pause in _PAUSES:
            if places := [at.end() for at in pause.finditer(text[: end + 1]) if end // 3 < at.end() <= end]:
                end = places[-1]
                break
        lines.append(text[:end].rstrip())
        text = text[end:].lstrip()
    return [*lines, text] if text or not lines else lines
