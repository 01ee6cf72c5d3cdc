"""A text's lines with their numbers, and the counts that header lines state."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from flowshop._util.messages import counted, quoted
from flowshop.formats.text.scanner import MAX_DIGITS

_CONTENT = re.compile(r"\S.*")
_TAIL = 100  # characters in which the last word is sought first. Any number gives the same result


@dataclass(frozen=True)
class Line:
    """A line that is not blank, and where it starts and ends in the text."""

    number: int  # from 1
    text: str  # without the blanks around it
    start: int  # the position of its first character that is not blank
    end: int  # the position after its newline, or the end of the text

    @property
    def quoted(self) -> str:
        """The line as a message shows it."""
        return quoted(self.text)

    def untrimmed(self, text: str) -> str:
        """The line with the blanks around it, which may stand for empty cells."""
        return text[text.rfind("\n", 0, self.start) + 1 : self.end].rstrip("\n")


def lines(text: str, start: int = 0) -> Iterator[Line]:
    """The lines from `start` on that are not blank. They come lazily, so a header is cheap to read."""
    number = 1  # of the line that holds the position `counted_to`
    counted_to = 0
    for content in _CONTENT.finditer(text, start):
        number += text.count("\n", counted_to, content.start())
        counted_to = content.start()
        yield Line(number, content[0].rstrip(), content.start(), min(content.end() + 1, len(text)))


def last_line(text: str) -> int:
    """The number of the last line that is not blank."""
    tail_start = max(len(text) - _TAIL, 0)
    tail = text[tail_start:].rstrip()  # to strip the whole text would copy it
    end = tail_start + len(tail) if tail else len(text.rstrip())
    return text.count("\n", 0, end) + 1


def is_count(word: str) -> bool:
    """Whether a word is ASCII digits alone, and few enough to fit 64 bits."""
    return word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS


def miscount(promised: int, found: int, what: str) -> str:
    """Say that a file has another number of `what` than its header states."""
    cause = f"the header promises {counted(promised, what)}, and the file lists {found:,}"
    return cause + ("; it looks cut short" if found < promised else "")
