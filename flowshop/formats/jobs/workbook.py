"""Jobs tables in xlsx workbooks: open the file, choose the sheet, and find its header.

openpyxl does the parsing. It is imported only when a workbook is read.
"""

import io
import itertools
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from flowshop._util.files import FilePath, refuse_bomb
from flowshop._util.messages import some
from flowshop.errors import InputError, file_error, unknown
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.jobs.table import NO_HEADER, JobsTable, jobs_of
from flowshop.formats.jobs.worksheet import cell_text, numbered_rows, open_workbook, read_worksheet
from flowshop.formats.options import Options
from flowshop.formats.text.columns import HEADER_WITHIN, header_score

_ZIP_SIGNATURE = b"PK\x03\x04"  # xlsx
_COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # xls, and encrypted xlsx
_LONGEST_REASON = 80  # characters of a library's message, so that ours stays short


def looks_like_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP_SIGNATURE, _COMPOUND_FILE_SIGNATURE))


def parse_workbook(source: FilePath, data: bytes, options: Options) -> JobsFile:
    """The jobs on one sheet. Its header is the first of the top rows that names the most roles."""
    if data.startswith(_COMPOUND_FILE_SIGNATURE):
        raise file_error(source, None, "this is an old or encrypted Office file; save it as xlsx or CSV")
    given_titles = options.columns or {}
    with _refusing_damage(source):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # The claimed sizes can be trusted, since zipfile unpacks no more than a member claims.
            refuse_bomb(source, len(data), sum(member.file_size for member in archive.infolist()))
        worksheet, choice_notes = _chosen_worksheet(source, data, options.sheet, given_titles)
        place = f"{source}, sheet {worksheet.title!r}"
        content = read_worksheet(place, data, worksheet)

    rows = content.rows
    scores = [header_score(row.cells, given_titles) for row in rows[:HEADER_WITHIN]]
    if not any(scores):
        raise file_error(place, None, NO_HEADER)
    header = scores.index(max(scores))
    table = JobsTable(
        source=place,
        above=rows[:header],
        header=rows[header],
        rows=rows[header + 1 :],
        delimiter="",
        float_cells=content.float_cells,
    )
    return jobs_of(table, options).with_notes(before=[*choice_notes, *content.notes])


@contextmanager
def _refusing_damage(source: FilePath) -> Iterator[None]:
    """Turn whatever a damaged part raises, which openpyxl passes on as it is, into an `InputError`."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of the styles and extensions that openpyxl passes over
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        reason = " ".join(str(error.__cause__ or error).split())[:_LONGEST_REASON]
        cause = f"this is no xlsx workbook, or one that is damaged or cut short ({reason})"
        raise file_error(source, None, cause) from None


def _chosen_worksheet(
    source: FilePath, data: bytes, wanted: str | None, given_titles: Mapping[str, str]
) -> tuple[Any, list[str]]:
    """The wanted sheet, or else the only visible one, or else the one visible sheet with a header."""
    sheets = {sheet.title: sheet for sheet in open_workbook(data).worksheets}
    if wanted is not None:
        if wanted not in sheets:
            raise file_error(source, None, unknown("sheet", wanted, sheets))
        return sheets[wanted], []
    visible = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
    if len(visible) == 1:
        return sheets[visible[0]], []
    with_header = [title for title in visible if _has_header(source, sheets[title], given_titles)]
    # If none has a header, the first is read, so that the refusal says what a header is.
    candidates = with_header or visible[:1]
    if len(candidates) != 1:
        choices = some(candidates or list(sheets))
        raise file_error(source, None, f"choose among the sheets {choices} with --sheet")
    (title,) = candidates
    return sheets[title], [f"read the sheet {title!r}"]


def _has_header(source: FilePath, worksheet: Any, given_titles: Mapping[str, str]) -> bool:
    top_rows = itertools.islice(numbered_rows(source, worksheet), HEADER_WITHIN)
    return any(header_score(list(map(cell_text, cells)), given_titles) for _, cells in top_rows)
