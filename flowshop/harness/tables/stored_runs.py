"""Read a runs.csv back, for a folder without a journal: a published study, or a table in `previous/`."""

import csv
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from flowshop._util.csv import restored
from flowshop._util.files import read_text
from flowshop._util.messages import quoted, some
from flowshop.errors import InputError, file_error
from flowshop.harness.folder import JOURNAL, RUNS_TABLE
from flowshop.harness.tables import columns

_NEVER_EMPTY = ("instance", "family", "solver", "status", *columns.NUMBERING)


def read_stored_table(folder: Path) -> pd.DataFrame:
    """The table as its sweep returned it. One of an older release gains the newer columns."""
    path = folder / RUNS_TABLE
    if not path.is_file():
        raise _no_runs(folder)
    titles, rows, lines = _cells(path)
    cells = {title: [row[place] for row in rows] for place, title in enumerate(titles) if title}
    of_solvers = titles[titles.index(columns.LAST_FIXED) + 1 :] if columns.LAST_FIXED in titles else []
    of_solvers = list(filter(None, of_solvers))
    parameters = [title for title in cells if title not in columns.in_order([], of_solvers)]
    runs = pd.DataFrame({title: _typed(title, texts, path, lines) for title, texts in cells.items()})
    if any(runs[title].dtype == "float64" for title in columns.TIMES if title in runs):
        runs = runs.astype({title: "float64" for title in columns.TIMES if title in runs})  # an empty one too
    runs = _with_newer_columns(runs)
    runs = runs[[title for title in columns.in_order(parameters, of_solvers) if title in runs]]
    # The file does not say whether `n` was a parameter, but the instances' names do.
    if runs["instance"].str.contains(r"[/,]n=").any():
        parameters.append("n")
    runs.attrs = {"parameters": parameters, "missing": int(runs["outdated"].sum())}
    if options := [title for title in of_solvers if not title.startswith(columns.METRIC_PREFIX)]:
        runs.attrs["options"] = options
    return runs


def _no_runs(folder: Path) -> InputError:
    if not folder.is_dir():
        return file_error(folder, None, "there is no such folder")
    inner = sorted({path.parent.name for name in (JOURNAL, RUNS_TABLE) for path in folder.glob(f"*/{name}")})
    tables = sorted(path.name for path in folder.glob("*.csv"))
    cause = f"this holds no sweep: it has neither {JOURNAL} nor {RUNS_TABLE}"
    if inner:
        cause += f". These folders in it do: {some(inner)}"
    elif tables:
        cause += f". pandas.read_csv opens its tables: {some(tables)}"
    return file_error(folder, None, cause)


def _cells(path: Path) -> tuple[list[str], list[list[str]], list[int]]:
    """The titles, the rows, and the line on which each row ends."""
    reader = csv.reader(io.StringIO(read_text(path)), strict=True)
    rows, lines = [], []
    try:
        titles = next(reader, [])
        if len(titles) == 1 and "solver" in titles[0]:
            raise file_error(path, 1, "its cells are not separated by commas, as flowshop writes them")
        if lacking := [title for title in columns.in_every_release() if title not in titles]:
            raise file_error(path, 1, f"this is no table of runs: it lacks the columns {some(lacking)}")
        for row in reader:
            if not any(map(str.strip, row)):
                continue
            if len(row) != len(titles):
                raise file_error(path, reader.line_num, f"{len(row)} cells under {len(titles)} titles")
            rows.append(row)
            lines.append(reader.line_num)
    except csv.Error as error:
        raise file_error(path, reader.line_num, f"not valid CSV: {error}") from None
    return titles, rows, lines


def _truth(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise ValueError(text)
    return text.lower() == "true"


_Reading = tuple[Callable[[str], Any], Any]  # how a cell is read, and the type of its column
_WHOLE: _Reading = (int, "Int64")
_DECIMAL: _Reading = (float, "float64")
_TEXT: _Reading = (restored, None)


def _readings(title: str) -> list[_Reading]:
    """The ways to read a column, of which the first that fits all its cells counts."""
    if title in columns.TEXTS:
        return [_TEXT]
    if title in columns.FLAGS:
        return [(_truth, bool)]
    if title in columns.FLOATS:
        return [_DECIMAL]
    if title in columns.TIMES:
        return [_WHOLE, _DECIMAL]
    if title in columns.NUMBERING:
        return [(int, None)]
    if title in (*columns.COUNTS, "n"):
        return [_WHOLE]
    return [_WHOLE, _DECIMAL, (_truth, None), _TEXT]  # a parameter, an option or a metric


def _typed(title: str, texts: list[str], path: Path, lines: list[int]) -> pd.Series:
    if title in _NEVER_EMPTY and "" in texts:
        raise file_error(path, lines[texts.index("")], f"this row is no run: it has no {title}")
    empty = "" if title in columns.TEXTS else None
    values: list[Any] = []
    for convert, kind in _readings(title):
        values = []
        try:
            for text in texts:
                values.append(convert(text) if text else empty)
            return pd.Series(values, dtype=str if title in columns.TEXTS else kind)
        except (ValueError, OverflowError, TypeError):
            continue
    place = min(len(values), len(texts) - 1)
    raise file_error(path, lines[place], f"{quoted(texts[place])} is no value for the column {title}")


def _with_newer_columns(runs: pd.DataFrame) -> pd.DataFrame:
    """An older table has no `content`. Its names at least show which rows are repeats of one file."""
    is_repeat = (runs["family"] == "file") & (runs["repeat"] > 0)
    first_name = runs["instance"].mask(is_repeat, runs["instance"].str.replace(r"/\d+$", "", regex=True))
    defaults = {"run": 0, "content": first_name, "machine": "", "kept": False, "outdated": False}
    defaults |= {"claimed_bound": pd.Series(index=runs.index, dtype=runs["makespan"].dtype), "rests_on": ""}
    return runs.assign(**{title: value for title, value in defaults.items() if title not in runs})
