"""Jobs tables in xlsx workbooks: open the file, choose the sheet, and find its header.

openpyxl does the parsing. It is imported only when a workbook is read.
"""

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from flowshop._util.files import FilePath, refuse_bomb
from flowshop._util.messages import some
from flowshop.errors import InputError, file_error, unknown
from flowshop.formats.doubts import Doubt, Remedy, doubt, with_remedies
from flowshop.formats.jobs.foreign_files import compound_file_error, refuse_foreign_archive
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.jobs.table import NO_HEADER, JobsTable, jobs_of
from flowshop.formats.jobs.worksheet import cell_text, numbered_rows, open_workbook, read_worksheet
from flowshop.formats.options import Options
from flowshop.formats.text.column_choices import remedies_below_unknown_titles
from flowshop.formats.text.columns import HEADER_WITHIN, header_score

_ZIP_SIGNATURE = b"PK\x03\x04"  # xlsx
_COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # xls, and encrypted xlsx
_LONGEST_REASON = 80  # characters of a library's message, so that ours stays short

# Strict Open XML holds cells as an ordinary workbook does, under namespaces that openpyxl does not know.
_STRICT_NAMESPACE = re.compile(
    rb"""(?<==["'])http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/(main|relationships)"""
)
_ORDINARY_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/\2"
_TELLING_PARTS = ("_rels/.rels", "xl/workbook.xml")
_DAMAGED = "this is no xlsx workbook, or one that is damaged or cut short"
_TOO_STRICT = "this Strict Open XML workbook does not open; save it as an ordinary Excel workbook"


def looks_like_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP_SIGNATURE, _COMPOUND_FILE_SIGNATURE))


def parse_workbook(source: FilePath, data: bytes, options: Options) -> JobsFile:
    """The jobs on one sheet. Its header is the first of the top rows that names the most roles."""
    if data.startswith(_COMPOUND_FILE_SIGNATURE):
        raise compound_file_error(source, data)
    given_titles = options.columns or {}
    with _refusing_damage(source, _DAMAGED), zipfile.ZipFile(io.BytesIO(data)) as archive:
        refuse_foreign_archive(source, archive.namelist())
        # The claimed sizes can be trusted, since zipfile unpacks no more than a member claims.
        refuse_bomb(source, len(data), sum(member.file_size for member in archive.infolist()))
        is_strict = _is_strict(archive)
        if is_strict:
            data = _as_ordinary_workbook(archive)
    with _refusing_damage(source, _TOO_STRICT if is_strict else _DAMAGED):
        worksheet, choice_notes = _chosen_worksheet(source, data, options.sheet, given_titles)
        place = f"{source}, sheet {worksheet.title!r}"
        content = read_worksheet(place, data, worksheet)

    rows = content.rows
    scores = [header_score(row.cells, given_titles) for row in rows[:HEADER_WITHIN]]
    if not any(scores):
        remedies = remedies_below_unknown_titles([row.cells for row in rows[:HEADER_WITHIN]])
        error = file_error(place, None, f"{NO_HEADER}, such as 'job', 'p1' and 'p2'")
        raise with_remedies(source, error, remedies)
    header = scores.index(max(scores))
    table = JobsTable(
        source=place,
        above=rows[:header],
        header=rows[header],
        rows=rows[header + 1 :],
        delimiter="",
        float_cells=content.float_cells,
    )
    try:
        jobs = jobs_of(table, options)
    except Doubt as error:
        raise with_remedies(source, error, []) from None  # a doubt belongs to the file, and not to its sheet
    return jobs.with_notes(before=[*choice_notes, *content.notes])


def _is_strict(archive: zipfile.ZipFile) -> bool:
    parts = set(_TELLING_PARTS).intersection(archive.namelist())
    return any(_STRICT_NAMESPACE.search(archive.read(part)) for part in parts)


def _as_ordinary_workbook(archive: zipfile.ZipFile) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as ordinary:
        for part in dict.fromkeys(archive.namelist()):
            ordinary.writestr(part, _STRICT_NAMESPACE.sub(_ORDINARY_NAMESPACE, archive.read(part)))
    return copy.getvalue()


@contextmanager
def _refusing_damage(source: FilePath, cause: str) -> Iterator[None]:
    """Turn whatever a damaged part raises, which openpyxl passes on as it is, into an `InputError`."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of the styles and extensions that openpyxl passes over
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        reason = " ".join(str(error.__cause__ or error).split())[:_LONGEST_REASON]
        raise file_error(source, None, f"{cause} ({reason})") from None


def _chosen_worksheet(
    source: FilePath, data: bytes, wanted: str | None, given_titles: Mapping[str, str]
) -> tuple[Any, list[str]]:
    """The wanted sheet, or else the only visible one, or else the one visible sheet with a header."""
    sheets = {sheet.title: sheet for sheet in open_workbook(data).worksheets}
    if not sheets:
        raise file_error(source, None, "the workbook has no sheet of cells")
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
        titles = candidates or list(sheets)
        cause = (
            f"the sheets {some(titles)} could each hold the jobs" if candidates else "all sheets are hidden"
        )
        remedies = [Remedy({"sheet": title}) for title in titles]
        raise doubt(source, None, cause, remedies, "None of them reads as a jobs table")
    (title,) = candidates
    return sheets[title], [f"read the sheet {title!r}"]


def _has_header(source: FilePath, worksheet: Any, given_titles: Mapping[str, str]) -> bool:
    top_rows = itertools.islice(numbered_rows(source, worksheet), HEADER_WITHIN)
    return any(header_score(list(map(cell_text, cells)), given_titles) for _, cells in top_rows)
