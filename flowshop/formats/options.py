"""The choices that settle how a file is read. Nothing heavy is imported here."""

import codecs
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from flowshop.errors import InputError, unknown
from flowshop.formats.registry import GRAPH_RECORDS, JOBS_RECORDS

JOBS_FORMATS = tuple(record.name for record in JOBS_RECORDS)
GRAPH_FORMATS = tuple(record.name for record in GRAPH_RECORDS)
ROLES = ("id", "p1", "p2", "group")  # what a column of a jobs table may hold


@dataclass(frozen=True)
class Options:
    """The keywords of `read_instance` beside its files. Its docstring describes them; None means not given.

    Each value is checked on its own here. Whether it applies to a file shows only when that is opened.
    """

    format: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] | None = None
    decimal: str | None = None
    sheet: str | None = None
    instance: int | str | None = None
    machines: Sequence[int] | str | None = None
    cliques: float | None = None
    graph: int | None = None
    match: str | None = None

    def __post_init__(self) -> None:
        for name in self._formats:
            _require_choice("format", name, JOBS_FORMATS + GRAPH_FORMATS)
        is_one_each = len(self._formats) == bool(self.jobs_format) + bool(self.graph_format)
        _require("format", self.format, is_one_each, "one name, or one for each file as in taillard,metis")
        _require_choice("decimal mark", self.decimal, ("point", "comma"))
        _require_choice("way to match", self.match, ("id", "label", "position"))
        _require("sheet", self.sheet, isinstance(self.sheet, str), "a sheet's name")
        # By `type`, since True passes `isinstance` as an int.
        _require("instance", self.instance, type(self.instance) in (int, str), "a name, or a number from 1")
        _require("graph", self.graph, type(self.graph) is int, "a number from 1")
        is_share = _is_share(self.cliques)
        _require("cliques", self.cliques, is_share, "the first clique's share of the jobs, from 0 to 1")
        is_pair = self.machine_pair is not None
        _require("machines", self.machines, is_pair, "two different numbers from 1, as in 1,2")
        _require("encoding", self.encoding, _is_encoding(self.encoding), "the name of one, such as cp1250")
        are_titles = _are_titles(self.columns)
        _require("columns", self.columns, are_titles, 'a title for each role, as in {"p1": "Prep"}')
        for role in self.columns or ():
            _require_choice("role of a column", role, ROLES)

    @property
    def _formats(self) -> list[Any]:
        if isinstance(self.format, str):
            return [name.strip() for name in self.format.split(",")]
        return [] if self.format is None else [self.format]

    @property
    def jobs_format(self) -> str | None:
        """The one of the names in `format` that is for the file of jobs."""
        return next((name for name in self._formats if name in JOBS_FORMATS), None)

    @property
    def graph_format(self) -> str | None:
        """The one of the names in `format` that is for the graph."""
        return next((name for name in self._formats if name in GRAPH_FORMATS), None)

    @property
    def machine_pair(self) -> tuple[int, int] | None:
        """The two `machines` as numbers from 1, whether they were given as "1,4" or as a list."""
        given = self.machines
        text = ",".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
        pair = re.fullmatch(r" *([1-9][0-9]{0,8}) *, *([1-9][0-9]{0,8}) *", text)
        if not pair or pair[1] == pair[2]:
            return None
        return int(pair[1]), int(pair[2])

    def updated(self, changes: Mapping[str, Any]) -> "Options":
        """These options with the changes. The other file's format and the other roles' columns stay."""
        changed = replace(self, **changes)
        formats = [changed.jobs_format or self.jobs_format, changed.graph_format or self.graph_format]
        columns = {**(self.columns or {}), **(changed.columns or {})}
        return replace(changed, format=",".join(filter(None, formats)) or None, columns=columns or None)

    def flags_beyond(self, others: "Options") -> list[str]:
        """The words of a command line for whatever these options have and the others lack.

        >>> Options(sheet="May", columns={"p1": "Prep"}).flags_beyond(Options(sheet="May"))
        ['--column', 'p1=Prep']
        """
        words = []
        for option in fields(self):
            value = getattr(self, option.name)
            if option.name != "columns" and value != getattr(others, option.name):
                words += [f"--{option.name}", str(value)]
        for role, title in (self.columns or {}).items():
            if title != (others.columns or {}).get(role):
                words += ["--column", f"{role}={title}"]
        return words

    def refuse(self, names: Collection[str], reason: str) -> None:
        """Raise an `InputError` if any of these options is given. `reason` follows its flag.

        An option that would do nothing is refused, since its author expects another instance.
        """
        for name in names:
            if getattr(self, name) is not None:
                flag = "--column" if name == "columns" else f"--{name}"
                raise InputError(f"{flag} {reason}")


def _require_choice(kind: str, value: Any, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(unknown(kind, value, choices))


def _require(name: str, value: Any, holds: bool, wanted: str) -> None:
    if value is not None and not holds:
        raise InputError(f"{name} must be {wanted}, not {value!r}")


def _is_share(value: Any) -> bool:
    return isinstance(value, int | float) and value is not True and 0 <= value <= 1


def _are_titles(columns: Any) -> bool:
    return isinstance(columns, Mapping) and all(isinstance(title, str) for title in columns.values())


def _is_encoding(name: Any) -> bool:
    """Whether it names a codec from bytes to text, as rot13 and zlib do not."""
    try:
        return codecs.lookup(name)._is_text_encoding  # noqa: SLF001
    except (LookupError, TypeError, ValueError):
        return False
