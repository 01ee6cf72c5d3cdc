"""Take the jobs from a table of cells, whether it came from delimited text or from a workbook.

People make these tables by hand, with titles, totals and further columns. What could be either a job or
something else is refused or noted. "Tables" in docs/formats.md has the rules.
"""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.doubts import Remedy, with_remedies
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.jobs.untitled_ids import column_of_ids, untitled_columns, untitled_notes
from flowshop.formats.jobs.unused_columns import refuse_unknown_times, unused_column_notes, unused_columns
from flowshop.formats.options import Options
from flowshop.formats.text.cells import SHEET_ERROR, Row, tidy
from flowshop.formats.text.columns import assign_columns, role_of
from flowshop.formats.text.numerals import MARKS, is_number, read_numbers
from flowshop.formats.text.times import whole_steps
from flowshop.formats.text.units import stands_for_no_unit, unit_in_cell, unit_in_title

NO_HEADER = "no header names the columns of a jobs table"
_TOTAL = re.compile(
    r"(grand |sub-?)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt)( times?| minutes| \(.*\))? ?:?",
    re.IGNORECASE,
)
# What people and programs write for "no value".
_PLACEHOLDER = re.compile(
    r"#?n/?a|nan|null|none|nil|false|tbd|unknown|0|[-?.\u2013\u2014]+|\\N|<na>", re.IGNORECASE
)
_NO_DIMENSION = {"-", "[-]", "(-)"}  # in a row of units
_TWO_MACHINES = re.compile(r"((?i:m|machine|stage)|p)[ _]?1 \1[ _]?2")  # and not the patients P1 and P2
_FEWEST_ROWS_FOR_SUMS = 4  # among fewer, a job is too easily the sum of the others by chance
_DECIMAL_MARKS = [Remedy({"decimal": mark}, f"if the decimal mark is a {mark}") for mark in MARKS]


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
    """A job for each row, except a first row of units and a last row of totals."""
    given_titles = options.columns or {}
    if not given_titles:
        _refuse_machines_as_rows(table)
    columns = assign_columns(table.source, table.header, given_titles)  # the column of each role that has one
    untitled = untitled_columns(table.header, columns.values())
    table = _squared(table)
    table, notes = _without_units(table, columns, untitled, given_titles)
    titles = Row(table.header.number, list(map(tidy, table.header.cells)))
    settled_roles = {*columns, *given_titles}
    if "p1" not in settled_roles:
        unknown = unused_columns(table.rows, {*columns.values(), *untitled})
        refuse_unknown_times(table.source, titles, table.rows, unknown, settled_roles)
    _refuse_job_above_header(table, columns)

    if _ends_in_totals(table, columns, untitled, options.decimal):
        notes.append(f"passed over the totals in line {table.rows[-1].number}")
        table = replace(table, rows=table.rows[:-1])
    has_titled_ids = "id" in columns
    if "id" not in settled_roles:
        column = column_of_ids(table.rows, untitled)
        notes += untitled_notes(table.rows, untitled, column)
        if column is not None:
            columns["id"] = column
    unused = unused_columns(table.rows, columns.values())
    may_add_groups = "group" not in settled_roles and options.cliques is None
    notes += unused_column_notes(titles, table.rows, unused, may_add_groups)
    notes += _job_called_total_notes(table, columns)

    ids = _ids(table, columns["id"], "p1" in columns) if "id" in columns else range(1, len(table.rows) + 1)
    times, decimal_mark_notes = _times(table, columns, options.decimal)
    places = _TimePlaces(table, columns)
    steps, decimals = whole_steps(times, places.what, places.error)
    if not has_titled_ids and _is_last_the_sum(steps):
        notes.append(f"read line {table.rows[-1].number} as a job, though it holds the sums of the others")

    groups = None
    if "group" in columns:
        groups = _groups(table, columns["group"])
        notes += _placeholder_notes(groups)
    has_untitled_ids = "id" in columns and not has_titled_ids
    notes += decimal_mark_notes
    return JobsFile(ids, steps, decimals, groups, notes, has_untitled_ids=has_untitled_ids)


def _refuse_machines_as_rows(table: JobsTable) -> None:
    if {"p1", "p2"} <= set(map(role_of, table.header.cells)):
        return
    for first, second in itertools.pairwise([table.header, *table.rows[:2]]):
        names = f"{cell_at(first, 0)} {cell_at(second, 0)}"
        cells = list(map(tidy, first.cells[1:]))
        if _TWO_MACHINES.fullmatch(names) and len(cells) > 1 and all(map(is_number, cells)):
            cause = "this table has a row for each machine; transpose it, so that each job has a row"
            raise file_error(table.source, first.number, cause)


def _squared(table: JobsTable) -> JobsTable:
    """The table with tidy rows, each of which reaches exactly to the header's last title."""
    titles = table.header.cells
    width = len(titles)
    while width and not tidy(titles[width - 1]):
        width -= 1
    rows = []
    for row in table.rows:
        cells = list(map(tidy, row.cells))
        if len(cells) == width:
            rows.append(Row(row.number, cells))
            continue
        if stray := next(filter(None, cells[width:]), None):
            cause = f"the cell {quoted(stray)} lies beyond the header's {width} columns"
            if table.delimiter == ",":
                cause += "; a decimal comma or a comma in a name needs quotation marks"
            raise file_error(table.source, row.number, cause)
        rows.append(Row(row.number, cells[:width] + [""] * (width - len(cells))))
    return replace(table, rows=rows)


def _without_units(
    table: JobsTable, columns: dict[str, int], untitled: range, given_titles: Mapping[str, str]
) -> tuple[JobsTable, list[str]]:
    """The table less any row of units, and the notes. Units that differ are refused."""
    if "p1" not in columns:
        return table, []
    notes = []
    place = table.header
    unit1, unit2 = (unit_in_title(cell_at(table.header, columns[role])) for role in ("p1", "p2"))
    if units := _units_in_first_row(table, columns, untitled):
        place = table.rows[0]
        unit1, unit2 = units[0] or unit1, units[1] or unit2
        notes.append(f"passed over the units in line {place.number}")
        table = replace(table, rows=table.rows[1:])
    if unit1 and unit2 and unit1 != unit2:
        difference = f"p1 is in {unit1} and p2 in {unit2}"
        if units or not {"p1", "p2"} <= set(given_titles):
            raise file_error(table.source, place.number, f"{difference}; convert one")
        notes.append(f"took the times as they are, though {difference}")
    return table, notes


def _units_in_first_row(table: JobsTable, columns: dict[str, int], untitled: range) -> list[str | None]:
    """The units of p1 and p2, if the row has nothing else for its times, and nothing that names a job."""
    if not table.rows:
        return []
    cells = table.rows[0].cells
    times = [cells[columns["p1"]], cells[columns["p2"]]]
    names = [cells[columns[role]] for role in ("id", "group") if role in columns]
    names += [cells[column] for column in untitled]
    filled = list(filter(None, cells))
    if table.delimiter == " " and len(filled) == 2:  # between spaces an empty cell leaves no trace
        times, names = filled, []
    if any(names) and all(times) and set(filled) <= _NO_DIMENSION:
        return [None, None]
    if any(times) and all(map(unit_in_cell, filter(None, times))) and all(map(stands_for_no_unit, names)):
        return list(map(unit_in_cell, times))
    return []


def _refuse_job_above_header(table: JobsTable, columns: dict[str, int]) -> None:
    if "p1" not in columns:
        return
    for row in table.above:
        if is_number(cell_at(row, columns["p1"])) and is_number(cell_at(row, columns["p2"])):
            cause = "this looks like a job above the header; move or remove it"
            raise file_error(table.source, row.number, cause)


def _ends_in_totals(table: JobsTable, columns: dict[str, int], untitled: range, decimal: str | None) -> bool:
    """Whether the last row is labelled like a total, and does hold the sums of both columns of times."""
    if not table.rows or "p1" not in columns or not _is_labelled_total(table.rows, columns, untitled):
        return False
    times, _ = _times(table, columns, decimal)
    p1, p2 = times[0::2], times[1::2]
    return p1[-1] == sum(p1[:-1]) and p2[-1] == sum(p2[:-1])


def _is_labelled_total(rows: list[Row], columns: dict[str, int], untitled: range) -> bool:
    """By an id that is empty or a word for a total. Without titled ids, also by such a word in any cell."""
    row = rows[-1]
    if "id" not in columns:
        column = column_of_ids(rows[:-1], untitled)
        lacks_id = column is not None and not row.cells[column]
        return lacks_id or any(map(_TOTAL.fullmatch, row.cells))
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

    def ambiguity_error(self, position: int, cause: str) -> InputError:
        return with_remedies(self.table.source, self.error(position, cause), _DECIMAL_MARKS)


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
    times, notes = read_numbers(
        texts, table.delimiter, decimal, places.what, places.error, places.ambiguity_error
    )
    for position, time in floats.items():
        times[position] = time
    return times, notes


def _ids(table: JobsTable, column: int, has_times: bool) -> list[str]:
    line_of_id: dict[str, int] = {}
    for row in table.rows:
        name = _name(table.source, row, column)
        if not name:
            cause = "the job has no id"
            if has_times and not line_of_id and not any(map(is_number, row.cells)):
                cause += " and no times; if this is a row of units, they are unknown ones, so remove it"
            raise file_error(table.source, row.number, cause)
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
