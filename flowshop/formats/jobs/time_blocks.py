"""Cut a text into blocks of times, each below its two counts. What a row stands for is left open here.

    # a comment            4            5 3 8 2
    4 2 873654 25          2            9 1 6 7
    processing times       5 9          number of jobs, number of machines
    5 3 8 2                3 1          4 2
    9 1 6 7                ...

Whatever follows the counts, such as a seed or a bound, is ignored, and so are lines of words above a block.
Only under Taillard's label may the counts stand below their times.
"""

import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from flowshop._util.files import FilePath
from flowshop._util.messages import counted
from flowshop.errors import InputError, file_error
from flowshop.formats.text.lines import Line, is_count, lines, miscount
from flowshop.formats.text.numerals import number
from flowshop.formats.text.scanner import MAX_DIGITS

SIZE_LABEL = re.compile(r"number\s+of\s+jobs\s*,\s*number\s+of\s+machines", re.IGNORECASE)
TAILLARD_WIDTHS = (2, 5)  # `n m`, perhaps with the seed and two bounds

_OPENING_WITHIN = 100  # lines: room for comments, without a search through all of some other long file
_LABEL_WITHIN = 300  # characters before the end of the counts' line

_COMMENT = re.compile(r"(?:^|\s)(?:[#%]|//)")
_NUMERAL = r"[-+]?\.?[0-9][-+.0-9eEdD]*+"
_NUMBERS_FIRST = re.compile(rf"{_NUMERAL}(?:[\s,;]++{_NUMERAL}(?![^\s,;])|[\s,;]*+$)")
_DELIMITER = re.compile(r"[0-9]++ *+([,;])")
_CLOSING = re.compile(r"\W*+(?:eof|end(?: of \w+)?|processing\s+times)?\W*+", re.IGNORECASE)
_TIME = re.compile(r"\+?[.0-9][-+.0-9eEdD]*")  # without the marks of thousands that `number` takes

_HOW_MANY = r"(?:(?:number|num|nb|no|n)[. _]*(?:of[ _])?)?"
_JOBS = rf"(?:{_HOW_MANY}jobs|n)\b"
_MACHINES = rf"(?:{_HOW_MANY}machines|m)\b"
_THEN = r"[ \t,;#]+(?:and )?"
_COUNTS_LABEL = re.compile(
    rf"(?im)(?:^|[#%/])[ \t]*(?:(?P<jobs>{_JOBS}){_THEN}{_MACHINES}|{_MACHINES}{_THEN}{_JOBS})"
)

Axis = Literal["jobs", "machines"]


class NumberLine(NamedTuple):
    """A line that is no comment. It has no `words` unless it starts with numbers."""

    line: Line
    words: list[str]


@dataclass(frozen=True)
class TimesOpening:
    """What stands at the top of a block."""

    above: Line | None  # a line of words right above the counts
    size_line: Line
    size_width: int  # how many words that line has
    counts: tuple[int, int]
    first_row: list[str]

    @property
    def fits(self) -> bool:
        """Whether the first row is as long as one of the counts."""
        return len(self.first_row) in self.counts


@dataclass(frozen=True)
class TimeBlock:
    """The times of one instance as they stand in the file."""

    size_line: Line
    counts: tuple[int, int]
    rows: list[list[int | Decimal]]
    has_job_numbers: bool = False  # whether the file numbers its rows as jobs

    @property
    def is_square(self) -> bool:
        return self.counts[0] == self.counts[1]

    @property
    def counts_rows_first(self) -> bool:
        return len(self.rows) == self.counts[0]


def number_lines(text: str) -> Iterator[NumberLine]:
    """The lines without their comments. The first line of numbers tells what divides the words."""
    delimiter = None
    for line in lines(text):
        content = line.text
        if "#" in content or "%" in content or "//" in content:
            content = _COMMENT.split(content, maxsplit=1)[0]
        if _NUMBERS_FIRST.match(content):
            if delimiter is None:
                found = _DELIMITER.match(content)
                delimiter = found[1] if found else " "
            yield NumberLine(line, content.replace(delimiter, " ").split())
        elif content.strip(",; \t"):
            yield NumberLine(line, [])


def times_opening(text: str) -> TimesOpening | None:
    """The first counts and the first row below them, if the text has such near its top."""
    above = None
    size: list[NumberLine] = []
    for entry in itertools.islice(number_lines(text), _OPENING_WITHIN):
        if not entry.words:
            above = above if size else entry.line
        elif not size or len(size[0].words) == len(entry.words) == 1:
            size.append(entry)
        elif counts := _counts(size):
            return TimesOpening(above, size[0].line, len(size[0].words), counts, entry.words)
        else:
            break
    return None


def first_counted(text: str, size_line: Line) -> Axis | None:
    """What the first count is of, if a label such as `jobs machines` above it or beside it tells."""
    top = text[max(size_line.end - _LABEL_WITHIN, 0) : size_line.end]
    label = _COUNTS_LABEL.search("\n".join(top.rstrip().split("\n")[-2:]))
    if not label:
        return None
    return "jobs" if label["jobs"] else "machines"


def read_blocks(source: FilePath, text: str) -> list[TimeBlock]:
    """All the blocks, each of which has as many rows as one of its counts, and columns as the other."""
    entries = _with_counts_first(list(number_lines(text)))
    if numbered := _numbered_jobs(source, entries):
        return [numbered]
    blocks: list[TimeBlock] = []
    size_widths: tuple[int, ...] = ()
    row_width = 0  # that of the line before, if it was a row of times
    rest = iter(entries)
    for entry in rest:
        if not entry.words:
            row_width = 0
            continue
        if len(entry.words) == row_width:
            block = _block_or_surplus_row(source, entry, rest, size_widths, blocks[-1])
        else:
            block = _read_block(source, entry, rest, size_widths)
        blocks.append(block)
        size_widths = size_widths or (len(entry.words), *TAILLARD_WIDTHS)
        row_width = len(block.rows[0]) if block.rows else 0
    _refuse_words_below(source, entries)
    return blocks


def _block_or_surplus_row(
    source: FilePath,
    top: NumberLine,
    rest: Iterator[NumberLine],
    size_widths: tuple[int, ...],
    before: TimeBlock,
) -> TimeBlock:
    """A line that looks like the rows above it is taken for counts only if a true table follows it."""
    with suppress(InputError):
        block = _read_block(source, top, rest, size_widths)
        if min(block.counts) > 1:
            return block
    raise file_error(source, top.line.number, f"this is one row more than {before.size_line.quoted} promises")


def _refuse_words_below(source: FilePath, entries: list[NumberLine]) -> None:
    """Lines below the last times may be a further part of the instance, such as its conflicts."""
    below = list(itertools.takewhile(lambda entry: not entry.words, reversed(entries)))
    if len(below) == len(entries):
        return
    for line, _ in reversed(below):
        if not _CLOSING.fullmatch(line.text) and not SIZE_LABEL.match(line.text):
            cause = (
                f"{line.quoted} stands below the last row of numbers; if it is a remark, put a # before it"
            )
            raise file_error(source, line.number, cause)


def _counts(size: list[NumberLine]) -> tuple[int, int] | None:
    words = [word for entry in size[:2] for word in entry.words[:2]]
    if len(words) < 2 or not all(map(is_count, words)):
        return None
    return int(words[0]), int(words[1])


def _no_counts_error(source: FilePath, line: Line) -> InputError:
    return file_error(source, line.number, f"expected the numbers of jobs and machines, not {line.quoted}")


def _with_counts_first(entries: list[NumberLine]) -> list[NumberLine]:
    """If the file starts with times and ends with labelled counts, move all counts above their times."""
    numeric = [at for at, entry in enumerate(entries) if entry.words]
    labelled = {at for at in numeric if at > 0 and SIZE_LABEL.match(entries[at - 1].line.text)}
    if not labelled or numeric[0] in labelled or numeric[-1] not in labelled:
        return entries
    moved: list[NumberLine] = []
    start = numeric[0]
    for at in sorted(labelled):
        moved += [entries[at - 1], entries[at], *entries[start : at - 1]]
        start = at + 1
    return moved + entries[start:]


def _numbered_jobs(source: FilePath, entries: list[NumberLine]) -> TimeBlock | None:
    """The layout with n, m and a seed on a line each, and three lines to a job: number, due date, times."""
    size, body = entries[:3], entries[3:]
    counts = _counts(size)
    numbers, due_dates, rows = body[0::3], body[1::3], body[2::3]
    if not counts or len(rows) < 2 or any(len(entry.words) != 1 for entry in [*size, *numbers, *due_dates]):
        return None
    first = 0 if numbers[0].words == ["0"] else 1
    if any(entry.words != [str(job)] for job, entry in enumerate(numbers, first)):
        return None
    n, m = counts
    if len(numbers) > n:
        raise file_error(source, size[0].line.number, miscount(n, len(numbers), "job"))
    times = _read_rows(source, size[0].line, iter(rows), n, m)
    return TimeBlock(size[0].line, counts, times, has_job_numbers=True)


def _read_block(
    source: FilePath, top: NumberLine, rest: Iterator[NumberLine], size_widths: tuple[int, ...]
) -> TimeBlock:
    """Take a block from `rest`. The length of its first row tells which count is that of the rows.

    `size_widths` are the numbers of words that its first line may have. Without any, it may have any number.
    """
    if size_widths and len(top.words) not in size_widths:
        raise _no_counts_error(source, top.line)
    if top.words[0] == "0" and (counts := _counts([top])):
        return TimeBlock(top.line, counts, [])
    size = [top]
    first_row = None
    for entry in rest:
        if len(top.words) == len(entry.words) == 1:
            size.append(entry)
        elif entry.words or re.search("[0-9]", entry.line.text):  # with a digit, words may be a faulty row
            first_row = entry
            break
    counts = _counts(size)
    if not counts:
        raise _no_counts_error(source, top.line)
    if not first_row:
        raise file_error(source, top.line.number, f"no times follow {top.line.quoted}; it looks cut short")
    width, count = counts
    if len(first_row.words) == count:
        width, count = count, width
    elif first_row.words and len(first_row.words) != width:
        found = counted(len(first_row.words), "number")
        cause = f"this row has {found}, which fits neither of the counts {counts[0]:,} and {counts[1]:,}"
        raise file_error(source, first_row.line.number, cause)
    if count == 0:
        raise _no_counts_error(source, top.line)
    rows = _read_rows(source, top.line, itertools.chain([first_row], rest), count, width)
    return TimeBlock(top.line, counts, rows)


def _read_rows(
    source: FilePath, size_line: Line, rest: Iterator[NumberLine], count: int, width: int
) -> list[list[int | Decimal]]:
    """Nothing is allocated for the count that a file claims, which may be absurd."""
    rows: list[list[int | Decimal]] = []
    for line, words in itertools.islice(rest, count):
        times = _times(words)
        if not times:
            expected = f"row {len(rows) + 1} of {count:,}, with times of 0 or more such as 12 or 7.5"
            raise file_error(source, line.number, f"expected {expected}, not {line.quoted}")
        if len(times) != width:
            cause = f"expected {counted(width, 'number')} in this row, and not {len(times):,}"
            if len(times) < width and next(rest, None) is None:
                cause += "; the file looks cut short"
            raise file_error(source, line.number, cause)
        rows.append(times)
    if len(rows) < count:
        raise file_error(source, size_line.number, miscount(count, len(rows), "row"))
    return rows


def _times(words: list[str]) -> list[int | Decimal]:
    """The words' values, or none if any word is no time."""
    digits = "".join(words)
    if digits.isascii() and digits.isdigit() and max(map(len, words)) <= MAX_DIGITS:
        return list(map(int, words))
    values = [number(word, ".") for word in words if _TIME.fullmatch(word)]
    times = [value for value in values if value is not None]
    return times if len(times) == len(words) else []
