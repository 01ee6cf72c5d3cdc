"""Taillard's flow-shop benchmarks, which have a row for each machine.

An instance is a line `n m` or `n m seed upper lower`, and m rows of n times. Taillard's own files have a
label above each of the two parts, which copies often leave out.
"""

import re

from flowshop._util.files import FilePath
from flowshop.formats.jobs.benchmarks import (
    Benchmark,
    benchmark_opening,
    checked_for_cut,
    read_rows,
    read_size,
)
from flowshop.formats.jobs.orlib import looks_like_orlib
from flowshop.formats.options import Options
from flowshop.formats.text.lines import Line, is_count, lines

_SIZE_LABEL = re.compile(r"number\s+of\s+jobs\s*,\s*number\s+of\s+machines", re.IGNORECASE)
_TIMES_LABEL = re.compile(r"processing\s+times\s*:?", re.IGNORECASE)
_SIZE_WIDTHS = (2, 5)  # `n m`, perhaps with the seed and two bounds, which are ignored
# Short rows of numbers fit many other files. A lower limit would claim more of those for this format, and a
# higher one would leave more small instances in need of `--format`.
_FEWEST_UNLABELLED_JOBS = 6


def looks_like_taillard(text: str) -> bool:
    """By its first label, or else by a first row of n times below `n m`."""
    first = next(lines(text), None)
    if first is None:
        return False
    if _SIZE_LABEL.match(first.text):
        return True
    opening = benchmark_opening(text)
    starts_with_digit = is_count(first.text[0])
    if not starts_with_digit or opening is None or len(opening.size) not in _SIZE_WIDTHS:
        return False
    n, m = opening.size[:2]
    # With m = n, the table of times could be either way round.
    fits = len(opening.first_row) == n and 1 < m < n and n >= _FEWEST_UNLABELLED_JOBS
    # With n = 2m, the rows of the other layout are just as long.
    return fits and not looks_like_orlib(text)


def parse_taillard(source: FilePath, text: str, options: Options) -> list[Benchmark]:
    """All the file's instances, named by their numbers."""
    rest = (line for line in lines(text) if not _is_label(line))
    found: list[Benchmark] = []
    for size_line in rest:
        n, m = read_size(source, size_line, _SIZE_WIDTHS)
        times: list[list[int]] = [[], []]
        if n > 0:  # empty rows would be blank lines, which `lines` passes over
            rows = read_rows(source, size_line, rest, count=m, width=n)
            times = [list(map(int, words)) for _, words in rows]
        found.append(Benchmark(str(len(found) + 1), size_line, times))
    return checked_for_cut(source, text, found)


def _is_label(line: Line) -> bool:
    return bool(_SIZE_LABEL.match(line.text) or _TIMES_LABEL.fullmatch(line.text))
