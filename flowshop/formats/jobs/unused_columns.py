"""The columns of a jobs table that have no role. They are noted, or refused if they may be the times.

Here `titles` are tidy, and each of the `rows` has a tidy cell for each title.
"""

import shlex
from collections import Counter
from collections.abc import Collection

from flowshop._util.files import FilePath
from flowshop._util.messages import some
from flowshop.formats.doubts import Remedy, doubt
from flowshop.formats.jobs.jobs_file import AS_GRAPH
from flowshop.formats.text.cells import SHEET_ERROR, Row
from flowshop.formats.text.column_choices import SAMPLED_ROWS, names_edges, time_remedies
from flowshop.formats.text.numerals import is_number

_AS_UNIT_JOBS = Remedy({"columns": {"p1": "", "p2": ""}}, "if all times are 1")


def unused_columns(rows: list[Row], used: Collection[int]) -> list[int]:
    """The filled columns beside those that are `used`."""
    width = len(rows[0].cells) if rows else 0
    return [at for at in range(width) if at not in used and any(row.cells[at] for row in rows)]


def refuse_unknown_times(
    source: FilePath, titles: Row, rows: list[Row], unused: list[int], settled_roles: Collection[str]
) -> None:
    """Refuse to assume unit jobs beside columns that may be the times."""
    with_numbers = [at for at in unused if titles.cells[at] and any(is_number(row.cells[at]) for row in rows)]
    # A table with groups makes sense without times, unless it has numbers that could be them.
    if not unused or ("group" in settled_roles and not with_numbers):
        return
    unused_titles = [titles.cells[at] for at in unused]
    if names_edges(unused_titles):
        remedies = [AS_GRAPH]
    elif len(with_numbers) < 2:
        remedies = [_AS_UNIT_JOBS]
    else:
        sample = [[row.cells[at] for at in unused] for row in rows[:SAMPLED_ROWS]]
        remedies = time_remedies(unused_titles, sample, may_name_ids="id" not in settled_roles)
    cause = f"no column is known to hold times, and {_named(titles, unused)} would be ignored"
    raise doubt(source, titles.number, cause, remedies, "Call the columns of times p1 and p2")


def unused_column_notes(titles: Row, rows: list[Row], unused: list[int], may_add_groups: bool) -> list[str]:
    """A note on the `unused` columns, with the option for the first of words that would read as groups."""
    if not unused:
        return []
    note = f"ignored the column{'s' if len(unused) > 1 else ''} {_named(titles, unused)}"
    if not may_add_groups:
        return [note]
    uses = Counter(title.casefold() for title in titles.cells)
    for at in unused:
        title = titles.cells[at]
        can_be_named = title and title.isprintable() and uses[title.casefold()] == 1
        if not can_be_named or is_number(rows[0].cells[at]):
            continue
        if not any(SHEET_ERROR.fullmatch(row.cells[at]) for row in rows):
            return [f"{note} (--column {shlex.quote(f'group={title}')} would read groups)"]
    return [note]


def _named(titles: Row, columns: list[int]) -> str:
    return some([titles.cells[at] or f"column {at + 1}" for at in columns])
