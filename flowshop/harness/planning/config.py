"""A sweep's TOML file, validated in full before anything runs."""

import itertools
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from flowshop._util.files import FilePath, read_text
from flowshop._util.settings import SettingError, Settings
from flowshop.errors import InputError, file_error

VERSION = 1
_MARK = "flowshop-mark"
Seconds = Annotated[float, Field(gt=0, le=1e8)]
Megabytes = Annotated[float, Field(gt=0)]
Seed = Annotated[int, Field(ge=0)]


class Sweep(Settings):
    version: Annotated[int, Field(ge=1)] = VERSION
    seed: Seed = 0
    solvers: Annotated[list[Any], Field(min_length=1)]
    reference: Any = None
    time_limit: Seconds = 10
    memory_limit: Megabytes | None = None
    instances: Annotated[list[dict[str, Any]], Field(min_length=1)]
    figures: list[dict[str, Any]] = Field(default_factory=list)


class RunSettings(Settings):
    """The keys of a solver's entry that the harness acts on. The rest are the solver's options."""

    time_limit: Seconds
    memory_limit: Megabytes | None
    seed: Seed | None = None


class Block(Settings):
    """The keys of an `[[instances]]` block beside a family's parameters."""

    repeats: Annotated[int, Field(ge=1)] = 1
    solvers: Annotated[list[str], Field(min_length=1)] | None = None


@dataclass(frozen=True)
class Config:
    settings: Sweep
    source: str
    text: str
    folder: Path  # what paths in the config are relative to

    @property
    def limits(self) -> dict[str, Any]:
        return {"time_limit": self.settings.time_limit, "memory_limit": self.settings.memory_limit}

    @contextmanager
    def blame(self, table: str, index: int = 0, mention: object = None) -> Iterator[None]:
        """Add the file and the line to an error about the `index`-th table of this name."""
        try:
            yield
        except InputError as error:
            raise _located(error, self.source, self.text, table, index, mention) from None


def read_config(config: FilePath | Mapping[str, Any], more_solvers: list[Any] | None = None) -> Config:
    if isinstance(config, Mapping):
        values, source, text, folder = dict(config), "the config", "", Path()
    else:
        source, text, folder = str(config), read_text(config), Path(config).parent
        try:
            values = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
            cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
            line, cause = (int(place[2]), place[1]) if place else (None, cause)
            # Escaped, so that a curly quote or a no-break space shows.
            quoted = " in " + ascii(text.split("\n")[line - 1][:100]) if line else ""
            raise file_error(source, line, f"not valid TOML: {cause}{quoted}") from None
    if more_solvers and isinstance(values.get("solvers", []), list):
        values["solvers"] = [*values.get("solvers", []), *more_solvers]
    try:
        if isinstance(version := values.get("version"), int) and version > VERSION:
            raise SettingError(f"config version {version} needs a newer flowshop", "version")
        return Config(Sweep.parse(values, ""), source, text, folder)
    except InputError as error:
        raise _located(error, source, text, "", 0, None) from None


def _located(
    error: InputError, source: str, text: str, table: str, index: int, mention: object
) -> InputError:
    """tomllib keeps no positions. So mark each place in turn, and see which mark lands in the entry."""
    key = getattr(error, "key", "")
    words = [word for word in (key, mention) if isinstance(word, str) and word]
    for word in words:
        for place in itertools.islice(re.finditer(rf"(?<![\w-]){re.escape(word)}(?![\w-])", text), 200):
            with suppress(ValueError, LookupError):
                marked = tomllib.loads(text[: place.start()] + _MARK + text[place.end() :])
                entry = marked[table] if table else marked
                entry = entry[index] if isinstance(entry, list) else entry
                if _MARK in (entry if word == key and isinstance(entry, dict) else repr(entry)):
                    return file_error(source, text.count("\n", 0, place.start()) + 1, str(error))
    headers = list(re.finditer(rf"(?m)^[ \t]*\[\[\s*{table}\s*\]\]", text))[index:]
    header = headers[0] if headers else re.search(rf"(?m)^[ \t]*\[?{table}\s*[=\]]", text)
    return file_error(
        source, text.count("\n", 0, header.start()) + 1 if table and header else None, str(error)
    )
