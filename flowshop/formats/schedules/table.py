"""A schedule as a table, with a row for each job."""

import csv
import io
from collections import Counter
from collections.abc import Callable
from decimal import Decimal

from flowshop._util.csv import defused, marked
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.text.cells import delimited_rows, tidy, without_separator_hint
from flowshop.formats.text.columns import find_header, plain_title, role_of
from flowshop.formats.text.json_document import number_json
from flowshop.formats.text.numerals import DECIMAL_CHOICE, read_numbers
from flowshop.model.instance import Instance
from flowshop.model.result import Result

STARTS = ("start1", "start2")

Entry = tuple[str, list[int | Decimal]]  # a job and its two starts
Blame = Callable[[int, str], InputError]  # places a fault at an entry


def schedule_table(path: FilePath, result: Result, delimiter: str) -> str:
    """The jobs in the order in which they start."""
    instance, start1, start2 = result.instance, result.schedule.start1, result.schedule.start2
    for name in instance.ids:
        if "\0" in name or "\r" in name:
            raise file_error(path, None, f"a table cannot hold the id {quoted(name)}; write .json")
    times = zip(
        *(x.tolist() for x in (start1, start1 + instance.p1, start2, start2 + instance.p2)), strict=True
    )
    text = io.StringIO()
    plain, quoting = (
        csv.writer(text, delimiter=delimiter, lineterminator="\n", quoting=style)
        for style in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    )
    plain.writerow(["job", "start1", "end1", "start2", "end2"])
    for steps, name in sorted(zip(times, instance.ids, strict=True), key=lambda row: row[0]):
        row = [defused(name), *(number_json(instance.in_units(time)) for time in steps)]
        (quoting if name.startswith(" ") else plain).writerow(row)
    return marked(text.getvalue())


def table_entries(source: FilePath, text: str, instance: Instance) -> tuple[list[Entry], Blame, list[str]]:
    text = without_separator_hint(text)
    found = find_header(text, lambda cells: 3 * (set(STARTS) <= set(map(plain_title, cells))))
    if not found:
        raise file_error(source, None, "this is neither JSON nor a table with the header 'job,start1,start2'")
    header, *rows = delimited_rows(source, text, found[0], found[1] - 1)
    titles = list(map(plain_title, header.cells))
    if "job" not in titles:
        titles = ["job" if role_of(title) == "id" else title for title in titles]
    for title in ("job", *STARTS):
        if titles.count(title) != 1:
            raise file_error(source, header.number, f"exactly one column must be called {title!r}")
    ends = [title for title in ("end1", "end2") if titles.count(title) == 1]
    keys = [*STARTS, *ends]

    def error(index: int, cause: str) -> InputError:
        return file_error(source, rows[index].number, cause)

    for index, row in enumerate(rows):
        if any(map(tidy, row.cells[len(titles) :])):
            raise error(index, f"the row has more than the header's {len(titles)} cells")
        row.cells.extend([""] * (len(titles) - len(row.cells)))
    jobs = list(map(_id_finder(instance), (row.cells[titles.index("job")] for row in rows)))
    numbers, notes = read_numbers(
        [tidy(row.cells[titles.index(key)]) for row in rows for key in keys],
        found[0],
        None,
        lambda at: f"{keys[at % len(keys)]} of job {quoted(jobs[at // len(keys)])}",
        lambda at, cause: error(at // len(keys), cause.replace(DECIMAL_CHOICE, "save it without that mark")),
    )
    times = [
        dict(zip(keys, numbers[at : at + len(keys)], strict=True)) for at in range(0, len(numbers), len(keys))
    ]
    notes = [note.replace(f" ({DECIMAL_CHOICE})", "") for note in notes] + _stale_ends(instance, jobs, times)
    return [(job, [row[key] for key in STARTS]) for job, row in zip(jobs, times, strict=True)], error, notes


def _id_finder(instance: Instance) -> Callable[[str], str]:
    """From a cell to the id that it was written for, or that a spreadsheet left of it."""
    written = {str(defused(name)): name for name in instance.ids}
    loose = Counter(map(tidy, instance.ids))
    retyped = {tidy(name): name for name in instance.ids if loose[tidy(name)] == 1}
    return lambda cell: written.get(cell, written.get(tidy(cell), retyped.get(tidy(cell), tidy(cell))))


def _stale_ends(instance: Instance, jobs: list[str], times: list[dict[str, int | Decimal]]) -> list[str]:
    lengths = dict(
        zip(instance.ids, zip(instance.p1.tolist(), instance.p2.tolist(), strict=True), strict=True)
    )
    for job, row in zip(jobs, times, strict=True):
        for machine, steps in enumerate(lengths.get(job, ()), 1):
            end = row.get(f"end{machine}")
            if end is not None and end - row[f"start{machine}"] != instance.in_units(steps):
                return [
                    f"end{machine} of job {quoted(job)} is not its start plus its time; only the starts count"
                ]
    return []
