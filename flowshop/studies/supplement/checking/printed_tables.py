"""Read a table's cells back from Markdown, LaTeX or the macros. Their layout is passed over."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_MARKDOWN_CELL = re.compile(r"((?:\\.|[^|\\])*)\|")
_LATEX_TAB = re.compile(r"(?<!\\)&")
_LATEX_GROUP = re.compile(r"\\multicolumn\{\d+\}\{[@{}l]+\}\{\\emph\{(.*)\}\} *\\\\")
_LATEX_LAYOUT = re.compile(r"\\begin\{tabular\}\[t\]\{@\{\}l@\{\}\}|\\end\{tabular\}|\\\\|\{\}|\s")
_DEFINE = "\\flowshopdefine{"


class PrintedRow(NamedTuple):
    line: int
    cells: list[str]  # still escaped


def bare(cell: str) -> str:
    r"""An escaped cell without its spaces and line breaks, which depend on the width of its table.

    >>> bare(r"\begin{tabular}[t]{@{}l@{}}long\_\\name\end{tabular}") == bare(r" long\_name ")
    True
    """
    return _LATEX_LAYOUT.sub("", cell)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return enumerate((line.strip() for line in re.split(r"\r*\n|\r", text)), 1)


def markdown_rows(text: str) -> list[PrintedRow]:
    """The headings, and then each row of a pipe table."""
    rows = []
    for number, line in _lines(text):
        if _MARKDOWN_CELL.match(line) and not re.fullmatch(r"[|:\- ]+", line):
            closed = line.removeprefix("|").removesuffix("|") + " |"  # the outer pipes are optional
            rows.append(PrintedRow(number, [cell.strip() for cell in _cells_of(closed)]))
    return rows


def _cells_of(line: str) -> Iterator[str]:
    at = 0
    while found := _MARKDOWN_CELL.match(line, at):
        yield found[1]
        at = found.end()


def latex_rows(text: str, first_heading: str) -> list[PrintedRow]:
    """The headings, and then each row of a booktabs `tabular`.

    A group's name is printed once: in its first row, or on a line of its own. In the second case the table
    has no column for it, and gains one here under `first_heading`.
    """
    head: list[PrintedRow] = []
    body: list[PrintedRow] = []
    is_in_body = has_group_lines = False
    group = ""
    for number, line in _lines(text):
        if line == r"\midrule":
            is_in_body = True
        elif named := _LATEX_GROUP.fullmatch(line):
            group, has_group_lines = named[1], True
        elif not line.startswith("%") and _LATEX_TAB.search(line):
            cells = [cell.strip() for cell in _LATEX_TAB.split(line.removesuffix("\\\\"))]
            if not is_in_body:
                head.append(PrintedRow(number, cells))
            elif has_group_lines:
                body.append(PrintedRow(number, [group, *cells]))
            else:
                group = cells[0] or group
                body.append(PrintedRow(number, [group, *cells[1:]]))
    if not head:
        return []
    headings = [" ".join(words).strip() for words in zip(*(row.cells for row in head), strict=False)]
    return [PrintedRow(head[-1].line, [first_heading] * has_group_lines + headings), *body]


def macro_rows(text: str) -> Iterator[PrintedRow]:
    """The key and the value of each macro."""
    for number, line in _lines(text):
        if not line.startswith("%"):
            for definition in line.split(_DEFINE)[1:]:
                key, _, value = definition.partition("}{")
                yield PrintedRow(number, [key, value.strip().removesuffix("}")])
