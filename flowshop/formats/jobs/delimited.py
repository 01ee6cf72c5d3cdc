"""Jobs tables as delimited text, such as CSV and TSV.

Such text has no count and no closing mark, so a stray quotation mark or a cut would lose jobs in silence.
This module looks for the signs of both, and leaves the cells' meaning to `table`.
"""

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.doubts import doubt
from flowshop.formats.jobs.jobs_file import AS_GRAPH, WHAT_WE_TAKE, JobsFile
from flowshop.formats.jobs.table import NO_HEADER, JobsTable, cell_at, jobs_of
from flowshop.formats.jobs.untitled_ids import lacks_first_title
from flowshop.formats.options import Options
from flowshop.formats.text.cells import Row, delimited_rows, split_line, without_separator_hint
from flowshop.formats.text.column_choices import unknown_header_remedies
from flowshop.formats.text.columns import find_header, header_score
from flowshop.formats.text.numerals import is_number
from flowshop.formats.text.units import unit_in_cell


def parse_table(source: FilePath, text: str, options: Options) -> JobsFile:
    """The jobs below the header. Any file of jobs without a mark comes here, and may be no table at all."""
    text = without_separator_hint(text)
    table = _split_table(source, text, options)
    _refuse_swallowed_rows(table)
    is_last_row_open = bool(table.rows) and not text.endswith("\n")
    if is_last_row_open:
        _refuse_short_last_row(table)
    jobs = jobs_of(table, options)
    if is_last_row_open and _may_be_cut_in_last_cell(table.rows):
        last_cell = quoted(table.rows[-1].cells[-1])
        note = f"the file ends in {last_cell} without a newline, so make sure that this cell is complete"
        return jobs.with_notes(after=[note])
    return jobs


def _split_table(source: FilePath, text: str, options: Options) -> JobsTable:
    given_titles = options.columns or {}
    found = find_header(text, lambda cells: header_score(cells, given_titles))
    if not found:
        remedies = unknown_header_remedies(text) or [AS_GRAPH]
        raise doubt(source, None, NO_HEADER, remedies, WHAT_WE_TAKE)
    delimiter, header_line = found
    header, *rows = delimited_rows(source, text, delimiter, header_line - 1)
    # These are split one by one, so that an open quotation mark in a title does no harm.
    *lines_above, from_header = text.split("\n", header_line - 1)
    above = [Row(number, split_line(line, delimiter)) for number, line in enumerate(lines_above, 1)]
    has_units = bool(rows) and all(map(unit_in_cell, filter(None, rows[0].cells)))
    if lacks_first_title(header, rows[has_units:], from_header):
        header = Row(header.number, ["", *header.cells])
    return JobsTable(source, above, header, rows, delimiter)


def _refuse_swallowed_rows(table: JobsTable) -> None:
    """A quoted cell may span lines, but one with a whole row in it comes from two stray quotation marks."""
    delimiters_in_row = max(len(table.header.cells) - 1, 1)
    for row in table.rows:
        further_lines = (line for cell in row.cells for line in cell.split("\n")[1:])
        if any(line.count(table.delimiter) >= delimiters_in_row for line in further_lines):
            cause = "a quotation mark here swallows the rows that follow it"
            raise file_error(table.source, row.number, cause)


def _refuse_short_last_row(table: JobsTable) -> None:
    """Rows may leave out their empty last cells, so only one that is shorter than all others tells a cut."""
    *others, last = table.header, *table.rows
    if len(last.cells) < min(len(row.cells) for row in others):
        cause = (
            "the last row lacks a cell and its newline, so the file looks cut short; if not, add a newline"
        )
        raise file_error(table.source, last.number, cause)


def _may_be_cut_in_last_cell(rows: list[Row]) -> bool:
    """Whether the last cell looks unfinished beside the others in its column."""
    column = len(rows[-1].cells) - 1
    *others, last = (cell_at(row, column) for row in rows)
    if is_number(last):
        return last.endswith((".", ",")) or any(len(other) > len(last) for other in others)
    if not last:
        return bool(others) and all(others)
    return any(other.startswith(last) and other != last for other in others)
