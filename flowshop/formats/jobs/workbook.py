"""Jobs tables in xlsx workbooks. openpyxl reads the cells."""

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from flowshop._util.files import FilePath, refuse_bomb
from flowshop._util.messages import some
from flowshop.errors import InputError, file_error, unknown
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.jobs.table import NO_HEADER, Table, jobs_of
from flowshop.formats.text.cells import Row, tidy
from flowshop.formats.text.columns import HEADER_WITHIN, header_score

MAX_ROWS = 1_048_576  # Excel's own
MAX_CELLS = 20_000_000

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>]")
_HIDDEN = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?hidden=["'](?:1|true)""")


@dataclass(frozen=True)
class _Sheet:
    title: str
    rows: list[Row]
    numeric: set[tuple[int, int]]
    notes: list[str]


def looks_like_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def parse_workbook(
    source: FilePath, data: bytes, sheet: str | None, named: Mapping[str, str], decimal: str | None
) -> JobsFile:
    if not data.startswith(b"PK"):
        raise file_error(source, None, "this is an old or encrypted Office file; save it as xlsx or CSV")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            # zipfile unpacks no more than a member claims.
            refuse_bomb(source, len(data), sum(member.file_size for member in archive.infolist()))
            warnings.simplefilter("ignore")  # of the styles and extensions that openpyxl passes over
            found = _sheet(source, data, sheet, named)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part raises
        reason = " ".join(str(error.__cause__ or error).split())[:80]
        cause = f"this is no xlsx workbook, or one that is damaged or cut short ({reason})"
        raise file_error(source, None, cause) from None
    scores = [header_score(row.cells, named) for row in found.rows[:HEADER_WITHIN]]
    place = f"{source}, sheet {found.title!r}"
    if not any(scores):
        raise file_error(place, None, NO_HEADER)
    at = scores.index(max(scores))
    table = Table(place, found.rows[:at], found.rows[at], found.rows[at + 1 :], "", found.numeric)
    jobs = jobs_of(table, named, decimal)
    return replace(jobs, notes=[*found.notes, *jobs.notes])


def _sheet(source: FilePath, data: bytes, wanted: str | None, named: Mapping[str, str]) -> _Sheet:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if wanted is not None and wanted not in sheets:
        raise file_error(source, None, unknown("sheet", wanted, sheets))
    visible = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
    titles = visible if wanted is None else [wanted]
    if len(titles) > 1:
        titles = [title for title in titles if _has_header(source, sheets[title], named)] or titles[:1]
    if len(titles) != 1:
        raise file_error(source, None, f"choose among the sheets {some(titles or list(sheets))} with --sheet")
    sheet, place = sheets[titles[0]], f"{source}, sheet {titles[0]!r}"
    with sheet._get_source() as part:  # a streamed sheet shows its merged cells in no other way  # noqa: SLF001
        xml = part.read()
    rows: dict[int, list[str]] = {}
    numeric: set[tuple[int, int]] = set()
    for number, cells in _cells(place, sheet):
        rows[number] = list(map(_text, cells))
        numeric.update((number, at) for at, cell in enumerate(cells) if type(cell.value) is float)
    if _FORMULA.search(xml):
        formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)[sheet.title]
        _refuse_uncalculated(place, sheet, formulas)
    _fill_merged(place, rows, [area.decode() for area in _MERGED.findall(xml)])
    notes = [f"read the sheet {sheet.title!r}"] if wanted is None and len(visible) > 1 else []
    notes += ["read the hidden rows too"] if _HIDDEN.search(xml) else []
    return _Sheet(sheet.title, [Row(*row) for row in rows.items() if any(map(tidy, row[1]))], numeric, notes)


def _has_header(source: FilePath, sheet: Any, named: Mapping[str, str]) -> bool:
    head = itertools.islice(_cells(source, sheet), HEADER_WITHIN)
    return any(header_score([_text(cell) for cell in cells], named) for _, cells in head)


def _cells(source: FilePath, sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # some programs state too few rows, and the rest would be lost
    count = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells)
        if number > MAX_ROWS or count > MAX_CELLS:
            raise file_error(source, number, f"a sheet has up to {MAX_ROWS:,} rows and {MAX_CELLS:,} cells")
        if cells:
            yield number, cells


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if type(value) not in (int, float):
        return str(value)
    if value == int(value):
        return str(int(value)).zfill(len(cell.number_format) if not cell.number_format.strip("0") else 0)
    return format(Decimal(f"{value:.15g}"), "f")  # Excel keeps 15 digits; the rest is binary noise


def _refuse_uncalculated(source: FilePath, values: Any, formulas: Any) -> None:
    """A formula without a stored value reads as an empty cell, which would mean no group."""
    for (number, cells), (_, written) in zip(_cells(source, values), _cells(source, formulas), strict=True):
        for cell, formula in zip(cells, written, strict=True):
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                cause = f"the formula in {formula.coordinate} has no stored value; open and save the workbook"
                raise file_error(source, number, cause)


def _fill_merged(source: FilePath, rows: dict[int, list[str]], areas: list[str]) -> None:
    """A cell that is merged down several rows, such as a doctor's name, holds for each of them."""
    from openpyxl.utils import range_boundaries

    filled = {number for number, cells in rows.items() if any(cells)}
    count = 0
    for area in areas:
        column, top, _, bottom = range_boundaries(area)
        value = "".join(rows.get(top, [])[column - 1 : column])
        count += column * abs(bottom - top)
        if count > MAX_CELLS:
            raise file_error(source, top, f"the merged cells span more than {MAX_CELLS:,} cells")
        for number in filled.intersection(range(top + 1, bottom + 1)):
            rows[number] += [""] * (column - len(rows[number]))
            rows[number][column - 1] = rows[number][column - 1] or value
