"""Read and write versioned JSON with exact numbers. A fault in a value is reported with its line.

    {
      "version": 1,
      "jobs": [
        {"id": "a", "p1": 7.5}      7.5 is read as a `Decimal`, and its place is ("jobs", 0, "p1")
      ]
    }

Python's parser keeps no positions. So a reader says at which place it has found a fault, and only then is the
text walked again, along that place, to find the line.
"""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

from flowshop._util.files import FilePath
from flowshop.errors import InputError, file_error, unknown

VERSION = 1  # the one that is written, and the newest that is read

Place = tuple[str | int, ...]  # the keys and positions that lead to a value

_SEPARATORS = re.compile(r"[\s,:]*")
_LONGEST_SHOWN = 40  # characters: enough to find a value in its file, while the message stays one line


class _RepeatedKey(dict[str, Any]):
    """An object that names `key` twice."""

    key: str


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a parsed object. A repeated key is only marked, since its place is not known here."""
    value = dict(pairs)
    if len(value) < len(pairs):
        value = _RepeatedKey(value)
        uses = Counter(key for key, _ in pairs)
        value.key = max(uses, key=uses.__getitem__)
    return value


class JsonDocument:
    """A parsed file, whose value is `root`, with a check for each kind of value.

    Each check takes a value, its place, and `what` to call it in a message. It returns the value as that
    kind, or raises an `InputError` with the line.
    """

    def __init__(self, source: FilePath, text: str) -> None:
        self.source = source
        self._text = text
        self._decoder = json.JSONDecoder(
            object_pairs_hook=_object, parse_float=Decimal, parse_constant=Decimal
        )
        if not text.strip():
            raise file_error(source, None, "the file is empty")
        try:
            self.root: Any = self._decoder.decode(text)
        except json.JSONDecodeError as error:
            rest = text[error.pos :].strip()
            found = f"at {shown(rest.splitlines()[0])}" if rest else "at the end; the file looks cut short"
            cause = f"not valid JSON: {error.msg.removesuffix(' at')} {found}"
            raise file_error(source, error.lineno, cause) from None
        except RecursionError:
            raise file_error(source, None, "the JSON is nested too deeply") from None
        except (ValueError, ArithmeticError):
            raise file_error(source, None, "a number is too large to read") from None

    def error(self, place: Place, cause: str) -> InputError:
        """The error for a fault in the value at `place`."""
        return file_error(self.source, self.line(place), cause)

    def line(self, place: Place) -> int | None:
        """The line on which the value at `place` begins, or None if it is nested too deeply to tell."""
        at = self._skip_separators(0)
        try:
            for step in place:
                at = self._child(at, step)
        except RecursionError:
            return None
        return self._text.count("\n", 0, at) + 1

    def _skip_separators(self, at: int) -> int:
        separators = _SEPARATORS.match(self._text, at)
        return separators.end() if separators else at

    def _child(self, start: int, step: str | int) -> int:
        """Where the member `step` of the list or object at `start` begins, or `start` if it has none.

        Of a repeated key it is the last, whose value the parser kept. The text is known to be valid, so
        the loop can pass over each member by parsing it, and is sure to meet the closing bracket.
        """
        is_object = self._text[start] == "{"
        found = start
        position = 0
        at = self._skip_separators(start + 1)
        while self._text[at] not in "]}":
            key: str | int = position
            if is_object:
                key, key_end = self._decoder.raw_decode(self._text, at)
                at = self._skip_separators(key_end)
            if key == step:
                found = at
            _, value_end = self._decoder.raw_decode(self._text, at)
            at = self._skip_separators(value_end)
            position += 1
        return found

    def fields(
        self, value: Any, place: Place, what: str, required: Collection[str], optional: Collection[str] = ()
    ) -> dict[str, Any]:
        """An object with each `required` key once, and no others but the `optional` ones."""
        if not isinstance(value, dict):
            keys = ", ".join(map(json.dumps, required))
            raise self.error(place, f"{what} must be an object with {keys}, not {shown(value)}")
        if isinstance(value, _RepeatedKey):
            raise self.error((*place, value.key), f"the key {value.key!r} appears twice")
        for key in value:
            if key not in required and key not in optional:
                raise self.error((*place, key), unknown("key", key, [*required, *optional]))
        for key in required:
            if key not in value:
                raise self.error(place, f'{what} has no "{key}"')
        return value

    def items(self, value: Any, place: Place, what: str) -> list[Any]:
        """A list of anything."""
        if not isinstance(value, list):
            raise self.error(place, f"{what} must be a list, not {shown(value)}")
        return value

    def name(self, value: Any, place: Place, what: str) -> str:
        """Text that can be written as UTF-8, or a whole number, which becomes text."""
        if type(value) is int:
            return str(value)
        if not isinstance(value, str):
            raise self.error(place, f"{what} must be text or a whole number, not {shown(value)}")
        if not value.isascii() and re.search("[\ud800-\udfff]", value):
            raise self.error(place, f"{what} holds half of a Unicode surrogate pair: {value!r}")
        return value

    def number(self, value: Any, place: Place, what: str) -> int | Decimal:
        """A finite number. `true` is none, though Python takes it for an `int`."""
        if type(value) is int or (isinstance(value, Decimal) and value.is_finite()):
            return value
        raise self.error(place, f"{what} must be a finite number, not {shown(value)}")

    def refuse_other_versions(self) -> None:
        """Check "version", which may be absent. Call this first, as a newer version may have other keys."""
        version = self.root.get("version", VERSION) if isinstance(self.root, dict) else VERSION
        if type(version) is not int or version < 1:
            raise self.error(("version",), f'"version" must be a whole number from 1, not {shown(version)}')
        if version > VERSION:
            cause = f"the file has version {version}, and this flowshop reads up to {VERSION}; upgrade it"
            raise self.error(("version",), cause)


def shown(value: Any) -> str:
    """A JSON value, short enough for a message."""
    if isinstance(value, list):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        return "an object"
    text = str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)
    text = text.encode(errors="backslashreplace").decode()  # half of a surrogate pair cannot be printed
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."


def number_json(value: int | Decimal) -> str:
    """A number with all its digits, and without an exponent."""
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def list_json(items: Iterable[str]) -> str:
    """A list of values that are JSON already, one to a line."""
    lines = ",\n    ".join(items)
    return f"[\n    {lines}\n  ]" if lines else "[]"


def document_json(members: dict[str, str]) -> str:
    """A versioned object of values that are JSON already."""
    lines = (f'  "{key}": {value}' for key, value in {"version": VERSION, **members}.items())
    return "{\n" + ",\n".join(lines) + "\n}"
