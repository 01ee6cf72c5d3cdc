"""JSON with exact numbers, in which a fault is reported with its line."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

from flowshop._util.files import FilePath
from flowshop.errors import InputError, file_error, unknown

VERSION = 1

Place = tuple[str | int, ...]  # the keys and positions that lead to a value

_SEPARATORS = re.compile(r"[\s,:]*")


class _RepeatedKey(dict[str, Any]):
    """An object that names `key` twice."""

    key: str


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    value = dict(pairs)
    if len(value) < len(pairs):
        value = _RepeatedKey(value)
        value.key = Counter(key for key, _ in pairs).most_common(1)[0][0]
    return value


class Document:
    """A parsed file, with a check for each kind of value. Lines are looked up only after a fault."""

    def __init__(self, source: FilePath, text: str) -> None:
        self.source, self._text = source, text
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
        return file_error(self.source, self.line(place), cause)

    def line(self, place: Place) -> int | None:
        at = self._skip(0)
        try:
            for step in place:
                at = self._child(at, step)
        except RecursionError:
            return None
        return self._text.count("\n", 0, at) + 1

    def _skip(self, at: int) -> int:
        separators = _SEPARATORS.match(self._text, at)
        return separators.end() if separators else at

    def _child(self, start: int, step: str | int) -> int:
        """Where a value begins in the list or object at `start`. Of a repeated key, the last."""
        found, at, position = start, self._skip(start + 1), 0
        while self._text[at] not in "]}":
            key: str | int = position
            if self._text[start] == "{":
                key, at = self._decoder.raw_decode(self._text, at)
                at = self._skip(at)
            if key == step:
                found = at
            at, position = self._skip(self._decoder.raw_decode(self._text, at)[1]), position + 1
        return found

    def fields(
        self, value: Any, place: Place, what: str, required: Collection[str], optional: Collection[str] = ()
    ) -> dict[str, Any]:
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
        if not isinstance(value, list):
            raise self.error(place, f"{what} must be a list, not {shown(value)}")
        return value

    def name(self, value: Any, place: Place, what: str) -> str:
        if type(value) is int:
            return str(value)
        if not isinstance(value, str):
            raise self.error(place, f"{what} must be text or a whole number, not {shown(value)}")
        if not value.isascii() and re.search("[\ud800-\udfff]", value):
            raise self.error(place, f"{what} holds half of a Unicode surrogate pair: {value!r}")
        return value

    def number(self, value: Any, place: Place, what: str) -> int | Decimal:
        if type(value) is int or (isinstance(value, Decimal) and value.is_finite()):
            return value
        raise self.error(place, f"{what} must be a finite number, not {shown(value)}")

    def refuse_other_versions(self) -> None:
        """To be called first, since a newer version may well have other keys."""
        version = self.root.get("version", VERSION) if isinstance(self.root, dict) else VERSION
        if type(version) is not int or version < 1:
            raise self.error(("version",), f'"version" must be a whole number from 1, not {shown(version)}')
        if version > VERSION:
            cause = f"the file has version {version}, and this flowshop reads up to {VERSION}; upgrade it"
            raise self.error(("version",), cause)


def shown(value: Any) -> str:
    """A JSON value, short enough for a message."""
    if isinstance(value, list | dict):
        return f"a list of {len(value)}" if isinstance(value, list) else "an object"
    text = str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)
    text = text.encode(errors="backslashreplace").decode()
    return text if len(text) <= 40 else text[:40] + "..."


def number_json(value: int | Decimal) -> str:
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def list_json(items: Iterable[str]) -> str:
    """A list of values that are JSON already, one to a line."""
    lines = ",\n    ".join(items)
    return f"[\n    {lines}\n  ]" if lines else "[]"


def document_json(members: dict[str, str]) -> str:
    """A versioned object of values that are JSON already."""
    lines = (f'  "{key}": {value}' for key, value in {"version": VERSION, **members}.items())
    return "{\n" + ",\n".join(lines) + "\n}"
