"""What flowshop raises and warns of. Nothing heavy is imported here."""

import difflib
from collections.abc import Iterable
from os import PathLike

SOLVERS_THAT_FIT = "Solvers that fit: "  # in an `UnsupportedInstance`, before the names that end its text


class InputError(ValueError):
    """An instance, file, option or parameter is not valid. The command line exits with status 2."""


class UnsupportedInstance(InputError):
    """The instance lies outside what the solver takes."""


class CheckFailed(Exception):
    """A schedule, a bound or a certificate failed its check. The command line exits with status 1."""


class FalseBound(CheckFailed):
    """A user's lower bound lies above a checked schedule."""


class ProgramFailed(Exception):
    """A user's program gave no answer. `seconds` are those for which it ran, if it began."""

    def __init__(self, message: str, seconds: float | None = None) -> None:
        super().__init__(message)
        self.seconds = seconds


class ProgramCrashed(ProgramFailed):
    """It could not be started, or ended by a signal or with a status other than 0."""


class ProgramTimedOut(ProgramFailed):
    """It printed no schedule in time."""


class InputNotice(UserWarning):
    """The input was read, with a choice that its author should know of."""


def file_error(source: str | PathLike[str], line: int | None, cause: str) -> InputError:
    """The error for a fault in a file, with its line if that is known."""
    return InputError(f"{source}: {cause}" if line is None else f"{source}, line {line}: {cause}")


def unknown(kind: str, name: object, choices: Iterable[str]) -> str:
    """Say that `name` is not among the choices, and which one is nearest.

    >>> unknown("solver", "jonson", ["johnson", "serial"])
    "unknown solver 'jonson'; did you mean 'johnson'? Choose from: johnson, serial"
    """
    names = list(map(str, choices))
    nearest = difflib.get_close_matches(str(name), names, n=1, cutoff=0.5)
    hint = f"; did you mean {nearest[0]!r}?" if nearest else "."
    offer = f"Choose from: {', '.join(names)}" if names else "None exists"
    return f"unknown {kind} {name!r}{hint} {offer}"
