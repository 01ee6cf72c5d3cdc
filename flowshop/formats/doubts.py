"""Refusals that an option may settle. Nothing heavy is imported here.

A reader never writes an option into its message. It raises a `Doubt` with the remedies that might help, and
`advice` reads the files again under each. The user hears only of those that work, and of what they give.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from flowshop._util.files import FilePath
from flowshop.errors import InputError, file_error


class Remedy(NamedTuple):
    """Another way to read a file.

    Attributes
    ----------
    options
        Keywords of `read_instance`, which are added to those that the user gave.
    condition
        When this reading is the right one, as in "if the rows are jobs".
    role
        What the file is to be given as, if it was given as the other.
    """

    options: Mapping[str, Any]
    condition: str = ""
    role: Literal["jobs", "graph"] | None = None


class Doubt(InputError):
    """A refusal with its `remedies`. If none of them works, the sentence `otherwise` ends the message."""

    source: FilePath
    remedies: Sequence[Remedy]
    otherwise: str


def doubt(
    source: FilePath, line: int | None, cause: str, remedies: Sequence[Remedy], otherwise: str = ""
) -> Doubt:
    """As `file_error`, with the remedies to try. The likeliest comes first."""
    return with_remedies(source, file_error(source, line, cause), remedies, otherwise)


def with_remedies(
    source: FilePath, error: InputError, remedies: Sequence[Remedy], otherwise: str = ""
) -> Doubt:
    """The `error` in a file, with further remedies after any that it has."""
    result = Doubt(str(error))
    result.source = source
    result.remedies = [*getattr(error, "remedies", ()), *remedies]
    result.otherwise = getattr(error, "otherwise", "") or otherwise
    return result


def as_format(name: str, condition: str = "") -> Remedy:
    """The remedy `--format NAME`."""
    return Remedy({"format": name}, condition)
