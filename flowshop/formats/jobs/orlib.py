"""Flow-shop benchmarks with a row for each job: the OR-Library's, and Vallada, Ruiz and Framinan's (VRF).

An instance is a line `n m`, and for each job a row of m pairs `machine time`. The OR-Library puts prose at
the top of its file, and a heading such as `instance car1` above each instance.
"""

import itertools
import re
from collections.abc import Iterator
from decimal import Decimal

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.jobs.benchmarks import Benchmark, benchmark_opening, checked_for_cut
from flowshop.formats.jobs.other_shops import JOB_SHOP, other_shop_error
from flowshop.formats.options import Options
from flowshop.formats.text.lines import Line, is_count, last_line, lines, miscount

_HEADING = re.compile(r"instance\s+(\S+)", re.IGNORECASE)
_HEADING_WITHIN = 200  # lines: room for the prose, without a search through all of some other long file
_SIZE_WIDTH = 2  # `n m`


def looks_like_orlib(text: str) -> bool:
    """By a heading above a rule of plus signs, or else by a first job that lists its machines in order."""
    for line, following in itertools.pairwise(itertools.islice(lines(text), _HEADING_WITHIN)):
        if _HEADING.fullmatch(line.text) and following.text.startswith("+++"):
            return True
    opening = benchmark_opening(text)
    if opening is None or len(opening.size) != _SIZE_WIDTH:
        return False
    _, m = opening.size
    return m > 1 and len(opening.first_row) == 2 * m and is_in_machine_order(opening.first_row)


def parse_orlib(source: FilePath, text: str, options: Options) -> list[Benchmark]:
    """All the file's instances. Between them, a line that is neither a heading nor all numbers is prose."""
    rest = lines(text)
    found: list[Benchmark] = []
    name = None  # of the heading whose instance is still to come
    for line in rest:
        if heading := _HEADING.fullmatch(line.text):
            name = heading[1]
        elif all(map(is_count, line.text.split())):
            times = _times_by_machine(source, line, rest)
            found.append(Benchmark(name or str(len(found) + 1), line, times))
            name = None
    if name:
        cause = f"the instance {name!r} has no times; the file looks cut short"
        raise file_error(source, last_line(text), cause)
    return checked_for_cut(source, text, found)


def _times_by_machine(source: FilePath, size_line: Line, rest: Iterator[Line]) -> list[list[int | Decimal]]:
    """Take one instance's rows from `rest`, and transpose them."""
    n, m = _read_size(source, size_line)
    if n == 0:
        return [[], []]
    times_by_job = []
    for line, words in _read_rows(source, size_line, rest, count=n, width=2 * m):
        if not is_in_machine_order(words):
            if set(words[::2]) <= set(map(str, range(m + 1))):
                raise other_shop_error(source, line.number, JOB_SHOP)
            cause = f"expected the {m} machines in order, each with its time, not {line.quoted}"
            raise file_error(source, line.number, cause)
        times_by_job.append(list(map(int, words[1::2])))
    return list(map(list, zip(*times_by_job, strict=True)))


def _read_size(source: FilePath, line: Line) -> tuple[int, int]:
    """The numbers of jobs and machines."""
    words = line.text.split()
    if len(words) != _SIZE_WIDTH or not all(map(is_count, words)):
        raise file_error(source, line.number, f"expected the numbers of jobs and machines, not {line.quoted}")
    jobs, machines = words
    if int(machines) < 2:
        raise file_error(source, line.number, f"two machines are needed, and {line.quoted} has {machines}")
    return int(jobs), int(machines)


def _read_rows(
    source: FilePath, size_line: Line, rest: Iterator[Line], count: int, width: int
) -> Iterator[tuple[Line, list[str]]]:
    """Take `count` lines of `width` whole numbers from `rest`, each with its words.

    Nothing is allocated for the count that a file claims, which may be absurd.
    """
    for done in range(count):
        line = next(rest, None)
        if line is None:
            raise file_error(source, size_line.number, miscount(count, done, "row"))
        words = line.text.split()
        if not all(map(is_count, words)):
            expected = f"row {done + 1} of {count:,}, with whole numbers of 0 or more"
            raise file_error(source, line.number, f"expected {expected}, not {line.quoted}")
        if len(words) != width:
            raise file_error(source, line.number, miscount(width, len(words), "number") + " in this row")
        yield line, words


def is_in_machine_order(words: list[str]) -> bool:
    """Whether a job's machines count up from 0 or from 1. Job-shop files share the layout, but not this."""
    machines = words[::2]
    return any(machines == [str(first + k) for k in range(len(machines))] for first in (0, 1))
