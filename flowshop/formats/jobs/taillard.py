"""Taillard's flow-shop benchmarks, which have a row for each machine.

An instance is a line `n m` or `n m seed upper lower`, and m rows of n times. Taillard's own files have a
label above each of the two parts, which copies often leave out. Some copies have the counts below the times.
"""

from flowshop._util.files import FilePath
from flowshop.formats.doubts import doubt
from flowshop.formats.jobs.benchmarks import Benchmark, benchmark_opening
from flowshop.formats.jobs.orlib import looks_like_orlib
from flowshop.formats.jobs.time_blocks import SIZE_LABEL, TAILLARD_WIDTHS
from flowshop.formats.jobs.time_table import LAYOUTS, benchmarks_of, flow_shop_blocks
from flowshop.formats.options import Options
from flowshop.formats.text.lines import is_count, lines, miscount

_LAST_LABEL_WITHIN = 400  # characters before the end: room for the label, the counts and some padding
# Short rows of numbers fit many other files. Smaller instances are left to `time_table`, which is warier.
_FEWEST_UNLABELLED_JOBS = 6


def looks_like_taillard(text: str) -> bool:
    """By its label at the top or below the times, or else by a first row of n times below `n m`."""
    first = next(lines(text), None)
    if first is None:
        return False
    if SIZE_LABEL.match(first.text) or _ends_in_labelled_counts(text):
        return True
    opening = benchmark_opening(text)
    starts_with_digit = is_count(first.text[0])
    if not starts_with_digit or opening is None or len(opening.size) not in TAILLARD_WIDTHS:
        return False
    n, m = opening.size[:2]
    # With m = n, the table of times could be either way round.
    fits = len(opening.first_row) == n and 1 < m < n and n >= _FEWEST_UNLABELLED_JOBS
    # With n = 2m, the rows of the other layout are just as long.
    return fits and not looks_like_orlib(text)


def parse_taillard(source: FilePath, text: str, options: Options) -> list[Benchmark]:
    """All the file's instances, named by their numbers."""
    blocks = flow_shop_blocks(source, text)
    for block in blocks:
        n, m = block.counts
        if block.rows and len(block.rows) != m:
            cause = miscount(n, m, "number").removesuffix("; it looks cut short") + " in each row"
            raise doubt(source, block.size_line.number, cause, list(LAYOUTS.values()))
    return benchmarks_of(source, text, blocks, "machines")


def _ends_in_labelled_counts(text: str) -> bool:
    tail = [line.text for line in lines(text[-_LAST_LABEL_WITHIN:])]
    with_digits = [at for at, line in enumerate(tail) if is_count(line[0])]
    return bool(with_digits and with_digits[-1] > 0 and SIZE_LABEL.match(tail[with_digits[-1] - 1]))
