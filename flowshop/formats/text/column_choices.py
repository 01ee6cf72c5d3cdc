"""The remedies for a table whose titles do not tell which columns hold the times."""

import itertools
import re
from collections.abc import Mapping, Sequence

from flowshop._util.messages import quoted
from flowshop.formats.doubts import Remedy
from flowshop.formats.text.cells import DELIMITERS, split_line, tidy
from flowshop.formats.text.lines import lines
from flowshop.formats.text.numerals import is_number
from flowshop.formats.text.units import unit_in_cell, unit_in_title

# Each remedy is tried on the whole file, so a sample is enough to propose it.
SAMPLED_ROWS = 30
_MOST_COLUMNS = 30
_LONGEST_LINE = 10_000  # characters

_END_OF_EDGE = re.compile(
    r"source|target|src|dst|from|to|(node|vertex|job|task|id)[ _]?[12ab]|[uv]", re.IGNORECASE
)


def names_edges(titles: Sequence[str]) -> bool:
    """Whether two titles are those of an edge's ends, so that their numbers are no times."""
    return sum(1 for title in titles if _END_OF_EDGE.fullmatch(tidy(title))) > 1


def are_row_numbers(cells: Sequence[str]) -> bool:
    """Whether two cells or more count up from 0 or from 1."""
    if len(cells) < 2 or cells[0] not in ("0", "1"):
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def as_times(titles: Sequence[str], more: Mapping[str, str] | None = None) -> list[Remedy]:
    """A remedy for each two of the titles in their order, unless they differ in their units."""
    remedies = []
    for first, second in itertools.combinations(titles[:_MOST_COLUMNS], 2):
        if len({unit_in_title(first), unit_in_title(second)} - {None}) < 2:
            columns = {**(more or {}), "p1": first, "p2": second}
            condition = f"if {quoted(first)} and {quoted(second)} are the times"
            remedies.append(Remedy({"columns": columns}, condition))
    return remedies


def time_remedies(titles: Sequence[str], rows: Sequence[Sequence[str]], may_name_ids: bool) -> list[Remedy]:
    """Remedies that take titled columns of numbers for the times, and a first one of names for the ids."""
    if not rows or names_edges(titles):
        return []
    if [row[0] for row in rows if row] == list(titles[1 : SAMPLED_ROWS + 1]):
        return []  # rows that are named like the columns are those of an adjacency matrix
    titles = titles[:_MOST_COLUMNS]
    columns = [[row[at] if at < len(row) else "" for row in rows[:SAMPLED_ROWS]] for at in range(len(titles))]
    numeric = [at for at, cells in enumerate(columns) if titles[at] and all(map(is_number, cells))]
    ids = {}
    if may_name_ids and titles and titles[0] and len(set(columns[0])) == len(columns[0]):
        counts_rows = len(numeric) > 2 and are_row_numbers(columns[0])
        if counts_rows or 0 not in numeric:
            ids = {"id": titles[0]}
            numeric = [at for at in numeric if at > 0]
    return as_times([titles[at] for at in numeric], ids)


def remedies_below_unknown_titles(rows: Sequence[Sequence[str]]) -> list[Remedy]:
    """As `time_remedies`, for the last row of words above the first row with a number."""
    top = [list(map(tidy, row)) for row in rows[: SAMPLED_ROWS + 1]]
    if top and top[0][:1] == [""] and are_row_numbers(top[0][1:]) and len(top[0]) < len(top):
        return time_remedies(
            top[0], top[1:], may_name_ids=False
        )  # pandas' titles for the columns of an array
    first_job = next((at for at, row in enumerate(top) if any(map(is_number, row[:_MOST_COLUMNS]))), 0)
    above = [row for row in top[:first_job] if not any(map(unit_in_cell, row[-1:]))]
    return time_remedies(above[-1], top[first_job:], may_name_ids=True) if above else []


def unknown_header_remedies(text: str) -> list[Remedy]:
    """As `remedies_below_unknown_titles`, under the first delimiter that gives any."""
    top = [line.untrimmed(text)[:_LONGEST_LINE] for line in itertools.islice(lines(text), SAMPLED_ROWS + 1)]
    for delimiter in DELIMITERS:
        if remedies := remedies_below_unknown_titles([split_line(line, delimiter) for line in top]):
            return remedies
    return []
