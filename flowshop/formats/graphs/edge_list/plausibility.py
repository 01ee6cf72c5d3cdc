"""Refuse text that reads as an edge list, but more likely is something else or has a slip of the pen.

This is only for files whose format is guessed. A `--format` overrules it.
"""

import re

from flowshop.errors import InputError
from flowshop.formats.doubts import as_format, doubt
from flowshop.formats.graphs.edge_list.layout import Layout
from flowshop.formats.graphs.edge_list.rows import EdgeRows
from flowshop.formats.graphs.graph_file import within
from flowshop.formats.text.lines import is_count

_NOT_A_NAME = re.compile(
    r'["\t]'  # a quotation mark or a tab within the cell
    r"|^['(\[{]|[,;:]$"  # a piece of a list, as a program prints it
    r"|^[0-9]+[ ,;]+[0-9]+$"  # two numbers with another delimiter, or a decimal comma
    r"|^(?![0-9]+$)[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$"  # a number that is not digits alone
)
_NUMBERS_PER_SLIP = 2  # names are slips if numbers outnumber them by more than this. Less would refuse more


def refuse_other_tables(rows: EdgeRows, layout: Layout, is_surely_edge_list: bool = False) -> None:
    """Raise an `InputError` unless the vertices are plausible.

    Where titles or attributes show that the file is an edge list, any text may be a name, and only slips are
    looked for.
    """
    if rows.names is None:
        if not (layout.start or is_surely_edge_list) and len(rows.values) == 2 and within(rows.values, 0, 1):
            remedies = [as_format("matrix", "if they are a matrix"), *layout.at_its_word("if they are edges")]
            line, _ = next(rows.file.lines())
            cause = "two lines of zeros and ones may be edges or an adjacency matrix"
            raise doubt(rows.file.source, line.number, cause, remedies)
    elif not rows.file.known:  # where the jobs are known, any stray word is refused later, as an unknown job
        if not is_surely_edge_list:
            _refuse_odd_names(rows, layout, rows.names)
        _refuse_slips(rows, layout, rows.names)


def _refuse_odd_names(rows: EdgeRows, layout: Layout, names: list[str]) -> None:
    is_spaced = rows.file.delimiter == " "
    for name in names:
        has_other_delimiter = is_spaced and ("," in name or ";" in name) and " " not in name
        if has_other_delimiter or _NOT_A_NAME.search(name):
            cause = f"{name!r} looks like a measurement or a piece of another format, not a vertex"
            raise _error_at(rows, layout, name, cause)


def _refuse_slips(rows: EdgeRows, layout: Layout, names: list[str]) -> None:
    spellings: dict[int, str] = {}  # of the names that are numbers
    number_count = 0
    for name in names:
        digits = name.removesuffix(".0")
        if is_count(digits):
            number_count += 1
            earlier = spellings.setdefault(int(digits), name)
            if earlier != name:
                cause = f"{earlier!r} and {name!r} look like one vertex spelled in two ways"
                raise _error_at(rows, layout, name, cause)
    word_count = len(names) - number_count
    if word_count > 0 and number_count > _NUMBERS_PER_SLIP * word_count:
        word = next(name for name in names if not is_count(name.removesuffix(".0")))
        if not rows.file.is_vertex(word):
            raise _error_at(rows, layout, word, f"{word!r} looks like a slip among vertices that are numbers")


def _error_at(rows: EdgeRows, layout: Layout, name: str, cause: str) -> InputError:
    """The error for the first line of edges that has `name` in a cell."""
    file = rows.file
    number = next((line.number for line, cells in file.lines(layout.start) if name in cells), None)
    return doubt(file.source, number, cause, layout.at_its_word(f"if {name!r} is a vertex of its own"))
