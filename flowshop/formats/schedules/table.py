"""Write and read a schedule as a table, with a row for each job.

The reader takes a table that a spreadsheet has saved again, with another delimiter and decimal mark.
"""

import csv
import io
from collections import Counter
from collections.abc import Callable
from decimal import Decimal

from flowshop._util.csv import defused, marked
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.schedules.entries import START_KEYS, ScheduleEntry, ScheduleFile
from flowshop.formats.text.cells import Row, delimited_rows, tidy, without_separator_hint
from flowshop.formats.text.columns import FULL_SCORE, find_header, plain_title, role_of
from flowshop.formats.text.json_document import number_json
from flowshop.formats.text.numerals import DECIMAL_CHOICE, read_numbers
from flowshop.model.instance import Instance
from flowshop.model.result import Result

_END_KEYS = ("end1", "end2")

_RowTimes = dict[str, int | Decimal]  # by the title of their column


def schedule_table(path: FilePath, result: Result, delimiter: str) -> str:
    """The jobs in the order in which they start. `path` is for the refusal of an id."""
    instance = result.instance
    for job_id in instance.ids:
        if "\0" in job_id or "\r" in job_id:  # `decode` refuses the one, and turns the other into "\n"
            raise file_error(path, None, f"a table cannot hold the id {quoted(job_id)}; write .json")
    start1, start2 = result.schedule.start1, result.schedule.start2
    columns = (start1, start1 + instance.p1, start2, start2 + instance.p2)
    steps_by_job = list(zip(*(column.tolist() for column in columns), strict=True))

    text = io.StringIO()
    plain = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    quoting = csv.writer(text, delimiter=delimiter, lineterminator="\n", quoting=csv.QUOTE_ALL)
    plain.writerow(["job", "start1", "end1", "start2", "end2"])
    for job in sorted(range(instance.n), key=steps_by_job.__getitem__):
        job_id = instance.ids[job]
        times = [number_json(instance.in_units(steps)) for steps in steps_by_job[job]]
        writer = quoting if job_id.startswith(" ") else plain  # the reader skips spaces outside quotes
        writer.writerow([defused(job_id), *times])
    return marked(text.getvalue())


def parse_schedule_table(source: FilePath, text: str, instance: Instance) -> ScheduleFile:
    """The jobs and their starts. Columns of ends are optional, and only compared with the starts."""
    text = without_separator_hint(text)
    found = find_header(text, _header_score)
    if not found:
        raise file_error(source, None, "this is neither JSON nor a table with the header 'job,start1,start2'")
    delimiter, header_line = found
    header, *rows = delimited_rows(source, text, delimiter, header_line - 1)
    job_column, time_columns = _columns(source, header)
    _pad_rows(source, rows, len(header.cells))

    def error(index: int, cause: str) -> InputError:
        return file_error(source, rows[index].number, cause)

    id_of_cell = _id_finder(instance)
    job_ids = [id_of_cell(row.cells[job_column]) for row in rows]
    times, notes = _times(rows, time_columns, delimiter, job_ids, error)
    entries = [
        ScheduleEntry(job_id, [row_times[key] for key in START_KEYS])
        for job_id, row_times in zip(job_ids, times, strict=True)
    ]
    return ScheduleFile(entries, error, notes + _stale_end_notes(instance, job_ids, times))


def _header_score(cells: list[str]) -> int:
    titles = set(map(plain_title, cells))
    return FULL_SCORE if titles.issuperset(START_KEYS) else 0


def _columns(source: FilePath, header: Row) -> tuple[int, dict[str, int]]:
    """The column of the jobs, and those of the starts and of any ends by their titles."""
    titles = list(map(plain_title, header.cells))
    if "job" not in titles:
        titles = ["job" if role_of(title) == "id" else title for title in titles]
    for title in ("job", *START_KEYS):
        if titles.count(title) != 1:
            raise file_error(source, header.number, f"exactly one column must be called {title!r}")
    time_columns = {key: titles.index(key) for key in (*START_KEYS, *_END_KEYS) if titles.count(key) == 1}
    return titles.index("job"), time_columns


def _pad_rows(source: FilePath, rows: list[Row], width: int) -> None:
    """Lengthen short rows in place, and refuse one that holds anything beyond the header."""
    for row in rows:
        if any(map(tidy, row.cells[width:])):
            raise file_error(source, row.number, f"the row has more than the header's {width} cells")
        row.cells.extend([""] * (width - len(row.cells)))


def _id_finder(instance: Instance) -> Callable[[str], str]:
    """From a cell to the id that it was written for, or that a spreadsheet left of it.

    An exact match comes first, because ids in JSON may differ in nothing but their spaces. A cell that
    matches no id comes back tidy, for the caller to refuse.
    """
    id_as_written = {str(defused(job_id)): job_id for job_id in instance.ids}
    tidy_counts = Counter(map(tidy, instance.ids))
    id_as_tidied = {tidy(job_id): job_id for job_id in instance.ids if tidy_counts[tidy(job_id)] == 1}

    def id_of_cell(cell: str) -> str:
        if cell in id_as_written:
            return id_as_written[cell]
        cell = tidy(cell)
        if cell in id_as_written:
            return id_as_written[cell]
        return id_as_tidied.get(cell, cell)

    return id_of_cell


def _times(
    rows: list[Row],
    time_columns: dict[str, int],
    delimiter: str,
    job_ids: list[str],
    error: Callable[[int, str], InputError],
) -> tuple[list[_RowTimes], list[str]]:
    """Each row's times, and the notes on their decimal mark, which all the cells decide together.

    `--decimal` is about the instance's table and not this one, so the advice to give it is taken out.
    """
    keys = list(time_columns)
    width = len(keys)

    def what(position: int) -> str:
        index, key = divmod(position, width)
        return f"{keys[key]} of job {quoted(job_ids[index])}"

    def cell_error(position: int, cause: str) -> InputError:
        return error(position // width, cause)

    def ambiguity_error(position: int, cause: str) -> InputError:
        return cell_error(position, f"{cause}; save it without that mark")

    cells = [tidy(row.cells[column]) for row in rows for column in time_columns.values()]
    numbers, notes = read_numbers(cells, delimiter, None, what, cell_error, ambiguity_error)
    times = [
        dict(zip(keys, numbers[first : first + width], strict=True))
        for first in range(0, len(numbers), width)
    ]
    return times, [note.replace(f" ({DECIMAL_CHOICE})", "") for note in notes]


def _stale_end_notes(instance: Instance, job_ids: list[str], times: list[_RowTimes]) -> list[str]:
    """A note on the first end that does not fit its start, as after an edit of only one of the two."""
    lengths = zip(instance.p1.tolist(), instance.p2.tolist(), strict=True)
    lengths_of = dict(zip(instance.ids, lengths, strict=True))
    for job_id, row_times in zip(job_ids, times, strict=True):
        if job_id not in lengths_of:
            continue
        for start, end, length in zip(START_KEYS, _END_KEYS, lengths_of[job_id], strict=True):
            if end in row_times and row_times[end] - row_times[start] != instance.in_units(length):
                fault = f"{end} of job {quoted(job_id)} is not its start plus its time"
                return [f"{fault}; only the starts count"]
    return []
