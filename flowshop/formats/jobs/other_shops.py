"""Recognise the instances of other shop problems, whose files look much like those of a flow shop.

    2 2            2 2          2 2 1.5
    0 5 1 3        5 3          2  1 1 5  2 1 4 2 3
    1 7 0 1        7 1          1  1 2 7
                   1 2
                   2 1

From the left: a job shop with pairs `machine time`; a job shop or an open shop with a table of times and one
of machines; a flexible job shop, which counts each job's operations and each operation's machines. An open
shop that is only a table of times cannot be told from a flow shop.
"""

import itertools
import re
from collections.abc import Iterator

from flowshop._util.files import FilePath
from flowshop.errors import InputError, file_error
from flowshop.formats.jobs.time_blocks import TimesOpening, number_lines, times_opening
from flowshop.formats.text.lines import is_count

JOB_SHOP = "a job shop, in which each job has its own order of machines"
_OPEN_SHOP = "an open shop, in which a job visits the machines in any order"
_FLEXIBLE_SHOP = "a flexible job shop, in which an operation has a choice of machines"

# Taillard's job shops say "Nb of jobs", and his open shops "number of jobs".
_LABEL = re.compile(r"(?P<how_many>nb|number) of jobs.*machine seed", re.IGNORECASE)
_FEWEST_PER_OPERATION = 3  # numbers in a flexible job shop: a count, a machine and a time


def other_shop_error(source: FilePath, line: int, kind: str) -> InputError:
    taken = "We take times for jobs that all visit the machines in the same order"
    return file_error(source, line, f"this is no flow shop: it looks like {kind}. {taken}")


def refuse_table_of_machines(source: FilePath, text: str) -> None:
    """Refuse times with a table of machines. This goes before reading, as such a file may pass for times."""
    opening = times_opening(text)
    if not opening:
        return
    if opening.above and (label := _LABEL.match(opening.above.text)):
        kind = JOB_SHOP if label["how_many"].lower() == "nb" else _OPEN_SHOP
        raise other_shop_error(source, opening.above.number, kind)
    n, m = opening.counts
    if n < 2 or m < 2 or len(opening.first_row) != m:
        return
    below_times = itertools.islice(_rows(text, opening), n, 2 * n)
    if _all_of(n, (_is_order_of_machines(row, m) for row in below_times)):
        kind = "a job shop or an open shop, with a table of machines below its times"
        raise other_shop_error(source, opening.size_line.number, kind)


def refuse_rows_of_operations(source: FilePath, text: str) -> None:
    """Refuse a job shop, flexible or not. This is for a file that does not read as times."""
    opening = times_opening(text)
    if not opening or min(opening.counts) < 2:
        return
    n, m = opening.counts
    for kind, is_job in ((JOB_SHOP, _is_job_of_pairs), (_FLEXIBLE_SHOP, _is_flexible_job)):
        if _all_of(n, (is_job(row, m) for row in _rows(text, opening))):
            orders = {tuple(row[::2]) for row in itertools.islice(_rows(text, opening), n)}
            if kind == _FLEXIBLE_SHOP or len(orders) > 1:
                raise other_shop_error(source, opening.size_line.number, kind)


def _all_of(count: int, tests: Iterator[bool]) -> bool:
    """Whether there are so many tests, and they pass. None is made after the first that fails."""
    return sum(itertools.takewhile(bool, itertools.islice(tests, count))) == count


def _rows(text: str, opening: TimesOpening) -> Iterator[list[int]]:
    """The rows below the counts, up to the first that is not all whole numbers."""
    for line, words in number_lines(text):
        if line.number > opening.size_line.number and len(words) > 1:
            if not all(map(is_count, words)):
                return
            yield list(map(int, words))


def _is_order_of_machines(row: list[int], m: int) -> bool:
    return len(row) == len(set(row)) == m and min(row) <= 1 and max(row) - min(row) == m - 1


def _is_job_of_pairs(row: list[int], m: int) -> bool:
    return len(row) == 2 * m and _is_order_of_machines(row[::2], m)


def _is_flexible_job(row: list[int], m: int) -> bool:
    """The number of operations, and for each the number of its machines and so many pairs `machine time`."""
    operations = row[0]
    if not 0 < _FEWEST_PER_OPERATION * operations < len(row):
        return False
    at = 1
    for _ in range(operations):
        if at >= len(row) or row[at] == 0:
            return False
        end = at + 1 + 2 * row[at]
        if any(machine > m for machine in row[at + 1 : end : 2]):
            return False
        at = end
    return at == len(row)
