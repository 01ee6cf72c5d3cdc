"""The choices that settle how a file is read. Nothing heavy is imported here."""

import codecs
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flowshop.errors import InputError, unknown

JOBS_FORMATS = ("json", "table", "taillard", "orlib", "vrf")
GRAPH_FORMATS = (
    *("dimacs", "hcp", "edgelist", "edgelist-header", "edgelist-titles", "matrix", "metis", "mtx"),
    *("gml", "graphml", "graph6", "sparse6"),
)
ROLES = ("id", "p1", "p2", "group")


@dataclass(frozen=True)
class Options:
    """The keywords of `read_instance` beside its files, checked."""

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
        _choose("format", self.format, JOBS_FORMATS + GRAPH_FORMATS)
        _choose("decimal mark", self.decimal, ("point", "comma"))
        _choose("way to match", self.match, ("id", "label", "position"))
        _require("sheet", self.sheet, isinstance(self.sheet, str), "a sheet's name")
        _require("instance", self.instance, type(self.instance) in (int, str), "a name, or a number from 1")
        _require("graph", self.graph, type(self.graph) is int, "a number from 1")
        is_share = (
            isinstance(self.cliques, int | float) and self.cliques is not True and 0 <= self.cliques <= 1
        )
        _require("cliques", self.cliques, is_share, "the first clique's share of the jobs, from 0 to 1")
        _require(
            "machines", self.machines, bool(self.machine_pair), "two different numbers from 1, as in 1,2"
        )
        _require("encoding", self.encoding, _is_encoding(self.encoding), "the name of one, such as cp1250")
        columns = self.columns
        are_titles = isinstance(columns, Mapping) and all(
            isinstance(title, str) for title in columns.values()
        )
        _require("columns", columns, are_titles, 'a title for each role, as in {"p1": "Prep"}')
        for role in columns or ():
            _choose("role of a column", role, ROLES)

    @property
    def machine_pair(self) -> tuple[int, int] | None:
        given = self.machines
        text = ",".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
        pair = re.fullmatch(r" *([1-9][0-9]{0,8}) *, *([1-9][0-9]{0,8}) *", text)
        return (int(pair[1]), int(pair[2])) if pair and pair[1] != pair[2] else None

    def refuse(self, names: Collection[str], reason: str) -> None:
        """An option that would do nothing is refused, since its author expects another instance."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"--{name.replace('columns', 'column')} {reason}")


def _choose(kind: str, value: Any, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(unknown(kind, value, choices))


def _require(name: str, value: Any, holds: bool, wanted: str) -> None:
    if value is not None and not holds:
        raise InputError(f"{name} must be {wanted}, not {value!r}")


def _is_encoding(name: Any) -> bool:
    try:
        return codecs.lookup(name)._is_text_encoding  # noqa: SLF001
    except (LookupError, TypeError, ValueError):
        return False
