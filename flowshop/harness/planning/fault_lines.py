"""Find the line of a TOML file that an error is about.

tomllib keeps no positions. So each occurrence of the faulty word is replaced in turn by a mark, and the
text is parsed again. The occurrence that we want is the one whose mark lands in the entry at fault.
"""

import itertools
import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

_MARK = "flowshop-mark"  # valid as a bare key and inside a string
_MOST_OCCURRENCES = 200  # of one word, as each costs a parse of the whole file


@dataclass(frozen=True)
class ConfigEntry:
    """The `index`-th entry under a top-level key. With no key, it is the config's top level itself."""

    table: str = ""
    index: int = 0

    def within(self, values: dict[str, Any]) -> Any:
        found = values[self.table] if self.table else values
        return found[self.index] if isinstance(found, list) else found


def line_of_fault(text: str, entry: ConfigEntry, key: object, mention: object = None) -> int | None:
    """The entry's line that has `key`, or else `mention`. Failing those, the line that opens the entry.

    >>> text = "[[instances]]\\nn = 1\\n[[instances]]\\nn = 2"
    >>> line_of_fault(text, ConfigEntry("instances", 1), "n")
    4
    >>> line_of_fault(text, ConfigEntry("instances", 1), "absent")
    3
    """
    for word in (key, mention):
        if not isinstance(word, str) or not word:
            continue
        for place in _occurrences(word, text):
            marked = text[: place.start()] + _MARK + text[place.end() :]
            if _holds_mark(marked, entry, as_key=word == key):
                return _line_at(text, place.start())
    return _opening_line(text, entry)


def _occurrences(word: str, text: str) -> Iterator[re.Match[str]]:
    whole_word = rf"(?<![\w-]){re.escape(word)}(?![\w-])"
    return itertools.islice(re.finditer(whole_word, text), _MOST_OCCURRENCES)


def _holds_mark(marked: str, entry: ConfigEntry, as_key: bool) -> bool:
    with suppress(ValueError, LookupError):  # the mark may spoil the syntax, or replace the table's name
        content = entry.within(tomllib.loads(marked))
        if as_key and isinstance(content, dict):
            return _MARK in content
        return _MARK in repr(content)
    return False


def _opening_line(text: str, entry: ConfigEntry) -> int | None:
    """That of the entry's own `[[table]]`, or else of the first `[table]` or `table =`."""
    if not entry.table:
        return None
    headers = list(re.finditer(rf"(?m)^[ \t]*\[\[\s*{entry.table}\s*\]\]", text))
    if entry.index < len(headers):
        return _line_at(text, headers[entry.index].start())
    opening = re.search(rf"(?m)^[ \t]*\[?{entry.table}\s*[=\]]", text)
    return _line_at(text, opening.start()) if opening else None


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
