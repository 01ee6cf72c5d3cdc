"""The cells of one sheet of a workbook, as text.

openpyxl streams the sheet in its read-only mode. That mode does not report merged cells or hidden rows, so
those are looked up in the sheet's XML. openpyxl's sheets and cells are typed as `Any`.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.text.cells import Row, tidy

# A few bytes of XML can name a far row or a vast merged area, so the work on a sheet has limits.
MAX_ROWS = 1_048_576  # Excel's own
MAX_CELLS = 20_000_000  # room for 19 columns in each of those rows
_EXCEL_DIGITS = 15  # the significant digits that Excel keeps; the rest of a float is binary noise

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>]")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?hidden=["'](?:1|true)""")


@dataclass(frozen=True)
class SheetContent:
    """What a sheet holds, with the choices made in reading it."""

    rows: list[Row]  # only those that hold anything
    float_cells: set[tuple[int, int]]  # as in `JobsTable`
    notes: list[str]


def open_workbook(data: bytes, *, formulas: bool = False) -> Any:
    """The workbook. A cell with a formula holds its stored value, unless `formulas` are asked for."""
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)


def read_worksheet(source: FilePath, data: bytes, worksheet: Any) -> SheetContent:
    """The content of a sheet of `open_workbook(data)`, hidden rows included."""
    with worksheet._get_source() as part:  # openpyxl has no public way to the XML  # noqa: SLF001
        xml = part.read()
    texts_by_row: dict[int, list[str]] = {}
    float_cells: set[tuple[int, int]] = set()
    for number, cells in numbered_rows(source, worksheet):
        texts_by_row[number] = list(map(cell_text, cells))
        float_cells.update((number, column) for column, cell in enumerate(cells) if type(cell.value) is float)
    if _FORMULA.search(xml):
        _refuse_uncalculated(source, worksheet, open_workbook(data, formulas=True)[worksheet.title])
    _fill_merged(source, texts_by_row, [area.decode() for area in _MERGED.findall(xml)])
    rows = [Row(number, texts) for number, texts in texts_by_row.items() if any(map(tidy, texts))]
    notes = ["read the hidden rows too"] if _HIDDEN_ROW.search(xml) else []
    return SheetContent(rows, float_cells, notes)


def numbered_rows(source: FilePath, worksheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    """Each row that has cells, with its number from 1."""
    worksheet.reset_dimensions()  # some programs state too few rows, and the rest would be lost
    cell_count = 0
    for number, cells in enumerate(worksheet.iter_rows(), 1):
        cell_count += len(cells)
        if number > MAX_ROWS or cell_count > MAX_CELLS:
            raise file_error(source, number, f"a sheet has up to {MAX_ROWS:,} rows and {MAX_CELLS:,} cells")
        if cells:
            yield number, cells


def cell_text(cell: Any) -> str:
    """A cell's value as text. A number has no exponent, and a whole number has no point."""
    value = cell.value
    if value is None:
        return ""
    if type(value) not in (int, float):
        return str(value)
    if value != int(value):
        return format(Decimal(f"{value:.{_EXCEL_DIGITS}g}"), "f")
    digits = str(int(value))
    if set(cell.number_format) == {"0"}:  # the format 000 shows 7 as 007, which as an id is another one
        return digits.zfill(len(cell.number_format))
    return digits


def _refuse_uncalculated(source: FilePath, with_values: Any, with_formulas: Any) -> None:
    """A formula without a stored value reads as an empty cell, which would mean no group."""
    both = zip(numbered_rows(source, with_values), numbered_rows(source, with_formulas), strict=True)
    for (number, values), (_, formulas) in both:
        for cell, formula in zip(values, formulas, strict=True):
            # A formula whose stored value is empty text has no value either, but its type is not "n".
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                cause = f"the formula in {formula.coordinate} has no stored value; open and save the workbook"
                raise file_error(source, number, cause)


def _fill_merged(source: FilePath, texts_by_row: dict[int, list[str]], areas: list[str]) -> None:
    """A cell that is merged down several rows, such as a doctor's name, holds for each of them.

    Only an area's first column is filled in, and only in rows that hold something, so that no job is added.
    """
    from openpyxl.utils import range_boundaries

    filled_rows = {number for number, texts in texts_by_row.items() if any(texts)}
    cell_count = 0  # with the cells left of each area, to which a row may have to be padded
    for area in areas:
        left, top, _, bottom = range_boundaries(area)  # each from 1
        cell_count += left * abs(bottom - top)
        if cell_count > MAX_CELLS:
            raise file_error(source, top, f"the merged cells span more than {MAX_CELLS:,} cells")
        column = left - 1
        top_texts = texts_by_row.get(top, [])
        merged_text = top_texts[column] if column < len(top_texts) else ""
        for number in filled_rows.intersection(range(top + 1, bottom + 1)):
            texts = texts_by_row[number]
            texts += [""] * (left - len(texts))
            texts[column] = texts[column] or merged_text
