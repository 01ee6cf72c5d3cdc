"""Hold each cell of a supplement's tables to the number that its runs give today.

Nothing is compared as a whole file, since later reports have more tables, more columns and other words. A
cell is found by the names of its row and its column. So the archive may lack what is newer than it, and its
printed cells may have any released wording.
"""

import re
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from typing import Any

import pandas as pd

from flowshop._util.csv import restored
from flowshop._util.messages import counted, quoted
from flowshop.report.tables.escaping import latex, markdown
from flowshop.report.tables.macros import macros
from flowshop.report.tables.typeset import TypesetTable
from flowshop.studies.supplement.checking.printed_tables import (
    PrintedRow,
    bare,
    latex_rows,
    macro_rows,
    markdown_rows,
)
from flowshop.studies.supplement.checking.run_rows import csv_rows
from flowshop.studies.supplement.checking.wording import released_printings
from flowshop.studies.supplement.faults import Faults, in_words, is_close
from flowshop.studies.supplement.layout import MACROS, MANIFEST, RUNS, TABLES
from flowshop.studies.supplement.tables import SupplementTables
from flowshop.studies.supplement.zip_reader import SupplementFiles

# Every release writes these, if the runs give them.
_ALWAYS_WRITTEN = ("summary", "pairs", "summary-overall", "pairs-overall", "claims", "bounds")
_SUFFIXES = ("csv", "md", "tex")
_PROSE_COLUMNS = ("finding", "detail", "statement")  # of the claims. Only the numbers in them count
# The deviation of equal ratios is 0 or rounding noise, by the version of pandas.
_NOISE = {"spread": 1e-12}


def check_tables(files: SupplementFiles, listed: list[str], made: SupplementTables, faults: Faults) -> int:
    """Check the files that the manifest has `listed`, and return the number of their cells."""
    by_file = {f"{TABLES}{table.name}.{suffix}": table for table in made.tables for suffix in _SUFFIXES}
    for name in [MACROS, *(name for name, table in by_file.items() if table.name in _ALWAYS_WRITTEN)]:
        if name not in listed:
            faults.add(MANIFEST, None, f"its tables lack {name}")
    cells = 0
    for name in dict.fromkeys(listed):
        text = files.text(name)
        if name == MACROS:
            written = [table for table in made.tables if f"{TABLES}{table.name}.csv" in listed]
            cells += _check_macros(text, made._replace(tables=written), faults)
        elif name not in by_file:
            faults.add(name, None, f"{RUNS} gives no such table")
        elif name.endswith(".csv"):
            cells += _check_csv(name, text, by_file[name], faults)
        elif name.endswith(".md"):
            cells += _check_printed(name, markdown_rows(text), markdown, by_file[name], faults)
        else:
            rows = latex_rows(text, latex(by_file[name].cells.columns[0]))
            cells += _check_printed(name, rows, latex, by_file[name], faults)
    return cells


class _RowFinder:
    """Hands out each row of a table once, by its names. Two labels that print alike go in turn."""

    def __init__(self, file: str, names: dict[Hashable, tuple[str, ...]], faults: Faults) -> None:
        self._file = file
        self._faults = faults
        self._waiting: dict[tuple[str, ...], deque[Hashable]] = defaultdict(deque)
        for index, key in names.items():
            self._waiting[key].append(index)

    def take(self, key: tuple[str, ...], line: int) -> Hashable | None:
        if self._waiting.get(key):
            return self._waiting[key].popleft()
        cause = "is in the table twice" if key in self._waiting else f"does not follow from {RUNS}"
        self._faults.add(self._file, line, f"the row {_row_name(key)} {cause}")
        return None

    def require(self, wanted: Iterable[Hashable]) -> None:
        required = set(wanted)
        for key, left in self._waiting.items():
            if required.intersection(left):
                self._faults.add(self._file, None, f"the row {_row_name(key)} is missing")


def _row_name(key: Iterable[str]) -> str:
    return ", ".join(map(quoted, key))


def _check_csv(name: str, text: str, table: TypesetTable, faults: Faults) -> int:
    titles, rows = csv_rows(name, text)
    key_columns = list(table.data.columns[: 1 + table.solver_columns])
    if not _has_right_columns(name, 1, titles, key_columns, set(table.data.columns), faults):
        return 0
    right = table.data.astype(object).to_dict("index")
    names = {index: tuple(str(row[column]) for column in key_columns) for index, row in right.items()}
    finder = _RowFinder(name, names, faults)
    for line, cells in rows:
        key = tuple(restored(cells[column]) for column in key_columns)
        index = finder.take(key, line)
        if index is None:
            continue
        for column, cell in cells.items():
            value = None if pd.isna(right[index][column]) else right[index][column]
            if not _is_value(restored(cell), value, column):
                cause = (
                    f"{column} of {_row_name(key)} is {in_words(cell)}, but {RUNS} gives {in_words(value)}"
                )
                faults.add(name, line, cause)
    finder.require(right)
    return len(rows) * len(titles)


def _has_right_columns(
    name: str, line: int | None, titles: list[str], needed: list[str], known: set[str], faults: Faults
) -> bool:
    causes = [f"the column {quoted(title)} is missing" for title in needed if title not in titles]
    causes += [f"{RUNS} gives no column {quoted(title)}" for title in titles if title not in known]
    for cause in causes:
        faults.add(name, line, cause)
    return not causes


def _is_value(cell: str, value: Any, column: str) -> bool:
    if column in _PROSE_COLUMNS:
        return _numbers_in(cell) == _numbers_in(value or "")
    if value is None or isinstance(value, str):
        return cell == (value or "")
    if isinstance(value, bool):
        return cell.lower() == str(value).lower()
    with suppress(ValueError):
        return is_close(float(cell), value) or abs(float(cell) - value) < _NOISE.get(column, 0)
    return False


def _numbers_in(prose: str) -> list[str]:
    return re.findall(r"\d+(?:[.,]\d+)*", prose)


def _check_printed(
    name: str, rows: list[PrintedRow], escaped: Callable[[object], str], table: TypesetTable, faults: Faults
) -> int:
    if not rows:
        faults.add(name, None, "it holds no table")
        return 0
    head, *body = rows
    key_count = 1 + table.solver_columns
    printings = [table, *released_printings(table)]
    names: dict[Hashable, tuple[str, ...]] = {}
    right: dict[str, dict[Hashable, list[str]]] = {}  # by heading and row: each wording, today's first
    for printing in printings:
        for index, *cells in printing.cells.itertuples():
            names.setdefault(index, tuple(bare(escaped(cell)) for cell in cells[:key_count]))
        for heading, column in printing.cells.items():
            by_row = right.setdefault(bare(escaped(heading)), {})
            for index, cell in column.items():
                by_row.setdefault(index, []).append(escaped(cell))
    known = {heading for heading in head.cells if bare(heading) in right}
    if not _has_right_columns(name, head.line, head.cells, [], known, faults):
        return 0
    finder = _RowFinder(name, names, faults)
    for line, cells in body:
        index = finder.take(tuple(map(bare, cells[:key_count])), line)
        if len(cells) != len(head.cells):
            faults.add(name, line, f"{counted(len(cells), 'cell')} under {len(head.cells)} headings")
        elif index is not None:
            for heading, cell in zip(head.cells, cells, strict=True):
                wordings = right[bare(heading)].get(index, [""])
                if bare(cell) not in map(bare, wordings):
                    where = f"{heading} of {_row_name(map(bare, cells[:key_count]))}"
                    faults.add(name, line, f"{where} is {cell[:80]}, but {RUNS} gives {wordings[0]}")
    finder.require(set.intersection(*(set(printing.cells.index) for printing in printings)))
    return len(body) * len(head.cells)


def _check_macros(text: str, made: SupplementTables, faults: Faults) -> int:
    """Their keys are released names, so each is still a key today."""
    today = {key: [value] for _, (key, value) in macro_rows(macros(made.runs, made.tables, ""))}
    right = {key: list(values) for key, values in today.items()}
    for table in made.tables:
        for printing in released_printings(table):
            for _, (key, value) in macro_rows(macros(made.runs, [printing], "")):
                right.setdefault(key, []).append(value)
    stated = list(macro_rows(text))
    for line, (key, value) in stated:
        if key not in right:
            faults.add(MACROS, line, f"{RUNS} gives no number {quoted(key)}")
        elif bare(value) not in map(bare, right[key]):
            faults.add(MACROS, line, f"{key} is {value[:80]}, but {RUNS} gives {right[key][0]}")
    # A key's last part names its column, which may be newer than the archive. The rest names its row.
    rows = {key.rpartition("/")[0] for _, (key, _) in stated}
    for row in dict.fromkeys(key.rpartition("/")[0] for key in today):
        if row not in rows:
            faults.add(MACROS, None, f"the numbers of {row or 'the whole sweep'} are missing")
    return len(stated)
