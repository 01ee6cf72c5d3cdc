"""Take the jobs from a table of cells, whether it came from delimited text or from a workbook.

People make these tables by hand, with titles, totals and further columns. What could be either a job or
something else is refused or noted. "Tables" in docs/formats.md has the rules.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted, some
from flowshop.errors import InputError, file_error
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.options import Options
from flowshop.formats.text.cells import SHEET_ERROR, Row, tidy
from flowshop.formats.text.columns import assign_columns
from flowshop.formats.text.numerals import is_number, read_numbers
from flowshop.formats.text.times import whole_steps

NO_HEADER = (
    "no header names the columns of a jobs table, such as 'job,p1,p2,group'; add one, or name yours with "
    "--column id=TITLE --column p1=TITLE --column p2=TITLE"
)
_TOTAL = re.compile(
    r"(grand |sub-?)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt)( times?| minutes| \(.*\))? ?:?",
    re.IGNORECASE,
)
# What people and programs write for "no value".
_PLACEHOLDER = re.compile(
    r"#?n/?a|nan|null|none|nil|false|tbd|unknown|0|[-?.\u2013\u2014]+|\\N|<na>", re.IGNORECASE
)
_FEWEST_ROWS_FOR_SUMS = 4  # among fewer, a job is too easily the sum of the others by chance


@dataclass(frozen=True)
class JobsTable:
    """The cells of a jobs table, as text.

    Attributes
    ----------
    source
        What messages call the file or the sheet.
    above
        The rows above the header, such as a title.
    header
        The columns' titles.
    rows
        The rows below the header that hold anything.
    delimiter
        What divided the cells, which hints at the decimal mark. It is "" for a workbook.
    float_cells
        The (line, column) of each cell that a workbook stores as a float. Its point is a decimal mark,
        whatever mark the cells of text use.
    """

    source: FilePath
    above: list[Row]
    header: Row
    rows: list[Row]
    delimiter: str
    float_cells: Collection[tuple[int, int]] = ()


def cell_at(row: Row, column: int) -> str:
    """A tidy cell, which is empty beyond the row's end."""
    return tidy(row.cells[column]) if column < len(row.cells) else ""


def jobs_of(table: JobsTable, options: Options) -> JobsFile:
    """A job for each row, except a last row of totals."""
    given_titles = options.columns or {}
    columns = assign_columns(table.source, table.header, given_titles)  # the column of each role that has one
    table = _squared(table)
    notes = _unused_column_notes(table, columns, given_titles)
    _refuse_job_above_header(table, columns)

    if _ends_in_totals(table, columns, options.decimal):
        notes.append(f"passed over the totals in line {table.rows[-1].number}")
        table = replace(table, rows=table.rows[:-1])
    notes += _job_called_total_notes(table, columns)

    ids = _ids(table, columns["id"]) if "id" in columns else range(1, len(table.rows) + 1)
    times, decimal_mark_notes = _times(table, columns, options.decimal)
    places = _TimePlaces(table, columns)
    steps, decimals = whole_steps(times, places.what, places.error)
    if "id" not in columns and _is_last_the_sum(steps):
        notes.append(f"read line {table.rows[-1].number} as a job, though it holds the sums of the others")

    groups = None
    if "group" in columns:
        groups = _groups(table, columns["group"])
        notes += _placeholder_notes(groups)
    return JobsFile(ids, steps, decimals, groups, notes + decimal_mark_notes)


def _squared(table: JobsTable) -> JobsTable:
    """The table with tidy rows, each of which reaches exactly to the header's last title."""
    titles = table.header.cells
    width = len(titles)
    while width and not tidy(titles[width - 1]):
        width -= 1
    rows = []
    for row in table.rows:
        cells = list(map(tidy, row.cells))
        if stray := next(filter(None, cells[width:]), None):
            cause = f"the cell {quoted(stray)} lies beyond the header's {width} columns"
            if table.delimiter == ",":
                cause += "; a decimal comma or a comma in a name needs quotation marks"
            raise file_error(table.source, row.number, cause)
        rows.append(Row(row.number, cells[:width] + [""] * (width - len(cells))))
    return replace(table, rows=rows)


def _unused_column_notes(
    table: JobsTable, columns: dict[str, int], given_titles: Mapping[str, str]
) -> list[str]:
    """A note on the filled columns without a role. They are refused if they may have been the times."""
    width = len(table.rows[0].cells) if table.rows else 0
    unused = [
        column
        for column in range(width)
        if column not in columns.values() and any(row.cells[column] for row in table.rows)
    ]
    if not unused:
        return []
    titles = some([cell_at(table.header, column) or f"column {column + 1}" for column in unused])

    would_assume_unit_jobs = "p1" not in columns and "p1" not in given_titles
    # A table with groups makes sense without times, unless it has numbers that could be them.
    if would_assume_unit_jobs and (
        "group" not in columns or any(_has_titled_numbers(table, column) for column in unused)
    ):
        cause = (
            f"no column is known to hold times, and {titles} would be ignored. "
            "Give --column p1=TITLE --column p2=TITLE, or for unit jobs --column p1= --column p2=. "
            "A graph needs --conflicts or --agreements"
        )
        raise file_error(table.source, table.header.number, cause)

    note = f"ignored the columns {titles}" if len(unused) > 1 else f"ignored the column {titles}"
    if "group" not in columns and "group" not in given_titles:
        note += " (--column group=TITLE names the groups)"
    return [note]


def _has_titled_numbers(table: JobsTable, column: int) -> bool:
    return bool(cell_at(table.header, column)) and any(is_number(row.cells[column]) for row in table.rows)


def _refuse_job_above_header(table: JobsTable, columns: dict[str, int]) -> None:
    if "p1" not in columns:
        return
    for row in table.above:
        if is_number(cell_at(row, columns["p1"])) and is_number(cell_at(row, columns["p2"])):
            cause = "this looks like a job above the header; move or remove it"
            raise file_error(table.source, row.number, cause)


def _ends_in_totals(table: JobsTable, columns: dict[str, int], decimal: str | None) -> bool:
    """Whether the last row is labelled like a total, and does hold the sums of both columns of times."""
    if not table.rows or "p1" not in columns or not _is_labelled_total(table.rows[-1], columns):
        return False
    times, _ = _times(table, columns, decimal)
    p1, p2 = times[0::2], times[1::2]
    return p1[-1] == sum(p1[:-1]) and p2[-1] == sum(p2[:-1])


def _is_labelled_total(row: Row, columns: dict[str, int]) -> bool:
    """By an id that is empty or a word for a total. Without ids, by such a word in any cell."""
    if "id" not in columns:
        return any(map(_TOTAL.fullmatch, row.cells))
    name = row.cells[columns["id"]]
    return not name or bool(_TOTAL.fullmatch(name))


def _job_called_total_notes(table: JobsTable, columns: dict[str, int]) -> list[str]:
    """A note on the first job whose id is a word for a total, since it may be a subtotal or a stale sum."""
    if "id" in columns:
        for row in table.rows:
            name = row.cells[columns["id"]]
            if _TOTAL.fullmatch(name):
                return [f"read {quoted(name)} in line {row.number} as a job, not as a total"]
    return []


def _is_last_the_sum(steps: Ints) -> bool:
    return len(steps) >= _FEWEST_ROWS_FOR_SUMS and bool((steps[-1] == steps[:-1].sum(axis=0)).all())


@dataclass(frozen=True)
class _TimePlaces:
    """For messages: leads from a position in the list of `_times` back to the job and its line."""

    table: JobsTable
    columns: dict[str, int]

    def what(self, position: int) -> str:
        job, machine = divmod(position, 2)
        if "id" not in self.columns:
            return f"p{machine + 1}"
        name = self.table.rows[job].cells[self.columns["id"]]
        return f"p{machine + 1} of job {quoted(name)}"

    def error(self, position: int, cause: str) -> InputError:
        return file_error(self.table.source, self.table.rows[position // 2].number, cause)


def _times(
    table: JobsTable, columns: dict[str, int], decimal: str | None
) -> tuple[list[int | Decimal], list[str]]:
    """The p1 and p2 of each row in turn, and the notes on their decimal mark."""
    if "p1" not in columns:
        return [1] * (2 * len(table.rows)), []
    texts: list[str] = []
    floats: dict[int, Decimal] = {}  # by position
    for row in table.rows:
        for column in (columns["p1"], columns["p2"]):
            if (row.number, column) in table.float_cells:
                floats[len(texts)] = Decimal(row.cells[column])
                texts.append("0")  # keeps the place, and has no say in the choice of the decimal mark
            else:
                texts.append(row.cells[column])
    places = _TimePlaces(table, columns)
    times, notes = read_numbers(texts, table.delimiter, decimal, places.what, places.error)
    for position, time in floats.items():
        times[position] = time
    return times, notes


def _ids(table: JobsTable, column: int) -> list[str]:
    line_of_id: dict[str, int] = {}
    for row in table.rows:
        name = _name(table.source, row, column)
        if not name:
            raise file_error(table.source, row.number, "the job has no id")
        if name in line_of_id:
            cause = f"the id {quoted(name)} names more than one job; the first is in line {line_of_id[name]}"
            raise file_error(table.source, row.number, cause)
        line_of_id[name] = row.number
    return list(line_of_id)


def _groups(table: JobsTable, column: int) -> list[str]:
    """Each run of spaces becomes one space, so that a doubled space does not split a group."""
    return [" ".join(_name(table.source, row, column).split()) for row in table.rows]


def _placeholder_notes(groups: list[str]) -> list[str]:
    """A note for each shared group whose name, such as "NA", was probably meant as no group."""
    return [
        f"the jobs of the group {name!r} conflict; an empty cell means no group"
        for name, size in Counter(groups).items()
        if size > 1 and _PLACEHOLDER.fullmatch(name)
    ]


def _name(source: FilePath, row: Row, column: int) -> str:
    name = row.cells[column]
    if SHEET_ERROR.fullmatch(name):
        raise file_error(source, row.number, f"{name} is a spreadsheet's error, and not a name")
    return name
