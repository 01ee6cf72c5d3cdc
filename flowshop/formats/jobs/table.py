"""Jobs tables: a header, and a row for each job."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted, some
from flowshop.errors import InputError, file_error
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.text.cells import (
    SHEET_ERROR,
    Row,
    delimited_rows,
    split_line,
    tidy,
    without_separator_hint,
)
from flowshop.formats.text.columns import assign_columns, find_header, header_score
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
_PLACEHOLDER = re.compile(
    r"#?n/?a|nan|null|none|nil|false|tbd|unknown|0|[-?.\u2013\u2014]+|\\N|<na>", re.IGNORECASE
)


@dataclass(frozen=True)
class Table:
    source: FilePath
    above: list[Row]
    header: Row
    rows: list[Row]
    delimiter: str
    numeric: Collection[tuple[int, int]] = ()  # the lines and columns of a workbook's numbers


def parse_table(
    source: FilePath, text: str, named: Mapping[str, str], decimal: str | None
) -> JobsFile | None:
    """The jobs, or None if no line is a header."""
    text = without_separator_hint(text)
    if not (found := find_header(text, lambda cells: header_score(cells, named))):
        return None
    delimiter, number = found
    header, *rows = delimited_rows(source, text, delimiter, number - 1)
    above = [
        Row(at, split_line(line, delimiter)) for at, line in enumerate(text.split("\n", number - 1)[:-1], 1)
    ]
    width = len(header.cells)
    for row in rows:
        if any(part.count(delimiter) >= max(width - 1, 1) for c in row.cells for part in c.split("\n")[1:]):
            raise file_error(source, row.number, "a quotation mark here swallows the rows that follow it")
    if (
        rows
        and not text.endswith("\n")
        and len(rows[-1].cells) < min(len(r.cells) for r in (header, *rows[:-1]))
    ):
        cause = (
            "the last row lacks a cell and its newline, so the file looks cut short; if not, add a newline"
        )
        raise file_error(source, rows[-1].number, cause)
    jobs = jobs_of(Table(source, above, header, rows, delimiter), named, decimal)
    if rows and not text.endswith("\n") and _may_be_cut(rows):
        last = quoted(rows[-1].cells[-1])
        note = f"the file ends in {last} without a newline, so make sure that this cell is complete"
        return replace(jobs, notes=[*jobs.notes, note])
    return jobs


def _may_be_cut(rows: list[Row]) -> bool:
    """Whether the last cell is the start of another in its column, or a number shorter than the others."""
    *others, last = (tidy("".join(row.cells[len(rows[-1].cells) - 1 :][:1])) for row in rows)
    if is_number(last):
        return last[-1] in ".," or any(len(other) > len(last) for other in others)
    if not last:
        return bool(others) and all(others)
    return any(other.startswith(last) and other != last for other in others)


def jobs_of(table: Table, named: Mapping[str, str], decimal: str | None) -> JobsFile:
    source = table.source
    columns = assign_columns(source, table.header, named)
    rows = [_padded(table, row) for row in table.rows]
    notes = _unused_columns(table, rows, columns, named)
    if "p1" in columns:
        for row in table.above:
            if all(is_number(tidy("".join(row.cells[columns[p] :][:1]))) for p in ("p1", "p2")):
                raise file_error(
                    source, row.number, "this looks like a job above the header; move or remove it"
                )
    if rows and _is_total(rows[-1], columns):
        times = _times(table, rows, columns, decimal)[0]
        if "p1" in columns and times[-2:] == [sum(times[0:-2:2]), sum(times[1:-2:2])]:
            notes.append(f"passed over the totals in line {rows.pop().number}")
    for row in rows:
        if _is_total(row, columns) and "id" in columns and row.cells[columns["id"]]:
            notes.append(
                f"read {quoted(row.cells[columns['id']])} in line {row.number} as a job, not as a total"
            )
            break
    ids = _ids(source, rows, columns["id"]) if "id" in columns else range(1, len(rows) + 1)
    times, number_notes = _times(table, rows, columns, decimal)
    places = _Places(source, rows, columns)
    steps, decimals = whole_steps(times, places.what, places.error)
    if "id" not in columns and len(rows) > 3 and (2 * steps[-1] == steps.sum(axis=0)).all():
        notes.append(f"read line {rows[-1].number} as a job, though it holds the sums of the others")
    groups = _groups(source, rows, columns["group"]) if "group" in columns else None
    shared = [name for name, jobs in Counter(groups).items() if jobs > 1 and _PLACEHOLDER.fullmatch(name)]
    notes += [f"the jobs of the group {name!r} conflict; an empty cell means no group" for name in shared]
    return JobsFile(ids, steps, decimals, groups, notes + number_notes)


@dataclass(frozen=True)
class _Places:
    """Names for the positions in a list of each row's p1 and p2."""

    source: FilePath
    rows: list[Row]
    columns: dict[str, int]

    def what(self, position: int) -> str:
        row = self.rows[position // 2]
        job = f" of job {quoted(row.cells[self.columns['id']])}" if "id" in self.columns else ""
        return f"p{position % 2 + 1}{job}"

    def error(self, position: int, cause: str) -> InputError:
        return file_error(self.source, self.rows[position // 2].number, cause)


def _times(
    table: Table, rows: list[Row], columns: dict[str, int], decimal: str | None
) -> tuple[list[int | Decimal], list[str]]:
    if "p1" not in columns:
        return [1] * (2 * len(rows)), []
    places = _Places(table.source, rows, columns)
    cells = [
        Decimal(row.cells[at]) if (row.number, at) in table.numeric else row.cells[at]
        for row in rows
        for at in (columns["p1"], columns["p2"])
    ]
    texts = [cell if isinstance(cell, str) else "0" for cell in cells]
    times, notes = read_numbers(texts, table.delimiter, decimal, places.what, places.error)
    return [time if isinstance(cell, str) else cell for cell, time in zip(cells, times, strict=True)], notes


def _padded(table: Table, row: Row) -> Row:
    """The row, tidy and as wide as the header."""
    cells, titles = list(map(tidy, row.cells)), table.header.cells
    width = len(titles)
    while width and not tidy(titles[width - 1]):
        width -= 1
    if stray := [cell for cell in cells[width:] if cell]:
        cause = f"the cell {quoted(stray[0])} lies beyond the header's {width} columns"
        hint = "; a decimal comma or a comma in a name needs quotation marks" * (table.delimiter == ",")
        raise file_error(table.source, row.number, cause + hint)
    return Row(row.number, cells[:width] + [""] * (width - len(cells)))


def _unused_columns(
    table: Table, rows: list[Row], columns: dict[str, int], named: Mapping[str, str]
) -> list[str]:
    """A column that is passed over may have held the times or the groups."""
    unused = [at for at in range(len(rows[0].cells) if rows else 0) if at not in columns.values()]
    unused = [at for at in unused if any(row.cells[at] for row in rows)]
    titles = [tidy(table.header.cells[at]) or f"column {at + 1}" for at in unused]
    if "p1" not in columns and "p1" not in named:
        numeric = [
            at for at in unused if tidy(table.header.cells[at]) and any(is_number(r.cells[at]) for r in rows)
        ]
        if numeric or (unused and "group" not in columns):
            cause = (
                f"no column is known to hold times, and {some(titles)} would be ignored. "
                "Give --column p1=TITLE --column p2=TITLE, or for unit jobs --column p1= --column p2=. "
                "A graph needs --conflicts or --agreements"
            )
            raise file_error(table.source, table.header.number, cause)
    hint = "" if "group" in columns or "group" in named else " (--column group=TITLE names the groups)"
    return [f"ignored the column{'s' * (len(titles) > 1)} {some(titles)}{hint}"] if titles else []


def _is_total(row: Row, columns: dict[str, int]) -> bool:
    if "id" in columns:
        return not row.cells[columns["id"]] or bool(_TOTAL.fullmatch(row.cells[columns["id"]]))
    return any(map(_TOTAL.fullmatch, row.cells))


def _ids(source: FilePath, rows: list[Row], column: int) -> list[str]:
    first_lines: dict[str, int] = {}
    for row in rows:
        name = _name(source, row, column)
        if not name:
            raise file_error(source, row.number, "the job has no id")
        if (first := first_lines.setdefault(name, row.number)) != row.number:
            cause = f"the id {quoted(name)} names more than one job; the first is in line {first}"
            raise file_error(source, row.number, cause)
    return list(first_lines)


def _groups(source: FilePath, rows: list[Row], column: int) -> list[str]:
    return [" ".join(_name(source, row, column).split()) for row in rows]


def _name(source: FilePath, row: Row, column: int) -> str:
    name = row.cells[column]
    if SHEET_ERROR.fullmatch(name):
        raise file_error(source, row.number, f"{name} is a spreadsheet's error, and not a name")
    return name
