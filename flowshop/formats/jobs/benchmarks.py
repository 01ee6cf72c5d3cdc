"""What the layouts of flow-shop benchmarks share: a line `n m`, and rows of numbers below it.

A file may hold several instances, each on m machines. Two of the machines make it an instance of ours.
"""

import itertools
from dataclasses import dataclass, replace
from decimal import Decimal

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.text.lines import Line, is_count, lines
from flowshop.formats.text.times import whole_steps

_OPENING_LINES = 3  # a description, the line `n m`, and the first row of times


@dataclass(frozen=True)
class Benchmark:
    """One instance of a file, with the times on all its machines."""

    name: str  # its number from 1, where the file gives it no name
    size_line: Line  # `n m`, at which a fault of the whole instance is placed
    times: list[list[int | Decimal]]  # a row for each machine; without jobs, two empty rows
    notes: tuple[str, ...] = ()

    def on_machines(self, source: FilePath, machines: tuple[int, int] | None) -> JobsFile:
        """The jobs 1..n with their times on two machines, which count from 1. By default the first two."""
        line = self.size_line.number
        machine_count = len(self.times)
        first, second = machines or (1, 2)
        if max(first, second) > machine_count:
            raise file_error(source, line, f"there is no machine {max(first, second)} in 1..{machine_count}")
        notes = list(self.notes)
        if machines is None and machine_count > 2:
            notes.append(f"took machines 1 and 2 of {machine_count} (--machines chooses)")
        jobs = zip(self.times[first - 1], self.times[second - 1], strict=True)
        times = [time for job in jobs for time in job]
        steps, decimals = whole_steps(times, _time_at, lambda _, cause: file_error(source, line, cause))
        return JobsFile(range(1, len(steps) + 1), steps, decimals, notes=notes)


def _time_at(position: int) -> str:
    job, machine = divmod(position, 2)
    return f"p{machine + 1} of job {job + 1}"


@dataclass(frozen=True)
class BenchmarkOpening:
    """The first two rows of numbers, whose shape tells the layout of a file without labels."""

    size: list[int]  # n, m and whatever else that line holds
    first_row: list[str]


def benchmark_opening(text: str) -> BenchmarkOpening | None:
    """None unless the text starts with whole numbers and a further row, after at most one line of words."""
    rows = [line.text.split() for line in itertools.islice(lines(text), _OPENING_LINES)]
    if rows and not is_count(rows[0][0]):
        del rows[0]
    if len(rows) < 2:
        return None
    size, first_row = rows[:2]
    if not all(map(is_count, size)):
        return None
    return BenchmarkOpening(list(map(int, size)), first_row)


def checked_for_cut(source: FilePath, text: str, found: list[Benchmark]) -> list[Benchmark]:
    """Refuse a file without instances, and note a possible cut in the last time, which no count reveals."""
    if not found:
        raise file_error(source, None, "the file holds no instance; it may be cut short")
    if not text[-1].isdigit():
        return found
    note = "the file ends without a newline, so make sure that its last time is complete"
    return [*found[:-1], replace(found[-1], notes=(*found[-1].notes, note))]
