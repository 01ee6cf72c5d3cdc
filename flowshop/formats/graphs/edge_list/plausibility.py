"""Refuse text that reads as an edge list, but more likely is something else or has a slip of the pen.

This is only for files whose format is guessed. Each refusal names the `--format` that overrules it.
"""

import re

from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.edge_list.rows import AS_EDGES, AS_TITLES, EdgeRows
from flowshop.formats.graphs.graph_file import within
from flowshop.formats.text.lines import is_count

_NOT_A_NAME = re.compile(
    r'["\t]'  # a quotation mark or a tab within the cell
    r"|^['(\[{]|[,;:]$"  # a piece of a list, as a program prints it
    r"|^[0-9]+[ ,;]+[0-9]+$"  # two numbers with another delimiter, or a decimal comma
    r"|^(?![0-9]+$)[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$"  # a number that is not digits alone
)
_NUMBERS_PER_SLIP = 2  # names are slips if numbers outnumber them by more than this. Less would refuse more


def refuse_other_tables(rows: EdgeRows, start: int) -> None:
    """Raise an `InputError` unless the vertices are plausible. `start` is where any titles end, or 0."""
    if rows.names is None:
        if not start and len(rows.values) == 2 and within(rows.values, 0, 1):
            cause = "this looks like an adjacency matrix, which --format matrix reads"
            raise _error_at(rows, start, str(rows.values[0, 0]), cause)
    elif not rows.file.known:  # where the jobs are known, any stray word is refused later, as an unknown job
        _refuse_odd_names(rows, start, rows.names)


def _refuse_odd_names(rows: EdgeRows, start: int, names: list[str]) -> None:
    spellings: dict[int, str] = {}  # of the names that are numbers
    is_spaced = rows.file.delimiter == " "
    for name in names:
        has_other_delimiter = is_spaced and ("," in name or ";" in name) and " " not in name
        if has_other_delimiter or _NOT_A_NAME.search(name):
            cause = f"{name!r} looks like a measurement or a piece of another format, not a vertex"
            raise _error_at(rows, start, name, cause)
        if is_count(name):
            earlier = spellings.setdefault(int(name), name)
            if earlier != name:
                cause = f"{earlier!r} and {name!r} look like one vertex spelled in two ways"
                raise _error_at(rows, start, name, cause)
    word_count = len(names) - len(spellings)
    if word_count > 0 and len(spellings) > _NUMBERS_PER_SLIP * word_count:
        word = next(name for name in names if not is_count(name))
        raise _error_at(rows, start, word, f"{word!r} looks like a slip among vertices that are numbers")


def _error_at(rows: EdgeRows, start: int, name: str, cause: str) -> InputError:
    """The error for the first line from `start` on that has `name` in a cell."""
    file = rows.file
    number = next((line.number for line, cells in file.lines(start) if name in cells), None)
    return file_error(file.source, number, f"{cause}; if not, {AS_TITLES if start else AS_EDGES}")
