"""Name the files that may hold a table of jobs in a form that is not read, and say how to convert them."""

import json
import re
from collections.abc import Collection
from typing import Any

from flowshop._util.files import FilePath
from flowshop.errors import InputError, file_error

_SAVE = "save it as xlsx or CSV"
_WRITE = "write the table as CSV"
_XML_TOP = rb"(?s)(?:\xef\xbb\xbf)?\s*(?=<).{0,2000}?"

# How a file begins, what it then is, and what to do. No such file is ever opened: a pickle could run code.
_BY_START = (
    (rb"PAR1\x15", "a Parquet file", _WRITE),
    (rb"ARROW1\x00|FEA1\x00", "a Feather file", _WRITE),
    (rb"\x80[\x02-\x05]", "a Python pickle", _WRITE),
    (rb"\x89HDF\r\n", "an HDF5 file", _WRITE),
    (rb"\x93NUMPY", "a NumPy array", _WRITE),
    (rb"MATLAB [57]\.[0-9] MAT-file", "a MATLAB file", _WRITE),
    (rb"(?:RDX[23]\n)?X\n\x00\x00", "an R data file", _WRITE),
    (rb"SQLite format 3\x00", "an SQLite database", _WRITE),
    (rb"<stata_dta>", "a Stata file", _WRITE),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard", "unpack it"),
    (rb"%PDF-[12]\.", "a PDF", _WRITE),
    (_XML_TOP + rb"urn:schemas-microsoft-com:office:spreadsheet", "a spreadsheet in Excel 2003's XML", _SAVE),
    (_XML_TOP + rb"<office:document\s", "a flat OpenDocument file", _SAVE),
    (rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html|table)[\s>]", "a web page", _WRITE),
)
_BY_MEMBER = (
    ("xl/workbook.bin", "a binary workbook (xlsb)", _SAVE),
    ("content.xml", "an OpenDocument file (ods)", _SAVE),
    ("Index/Document.iwa", "a file of Apple's Numbers or Pages", _SAVE),
    ("word/document.xml", "a Word document", _WRITE),
)
_PACKAGE_INDEX = "[Content_Types].xml"  # every xlsx has it


def refuse_foreign_file(source: FilePath, data: bytes) -> None:
    """By the first bytes."""
    for start, kind, cure in _BY_START:
        if re.match(start, data):
            raise _not_read(source, kind, cure)


def refuse_foreign_archive(source: FilePath, members: Collection[str]) -> None:
    """Refuse a zip file with these members, unless it may be an xlsx workbook."""
    for member, kind, cure in _BY_MEMBER:
        if member in members:
            raise _not_read(source, kind, cure)
    if _PACKAGE_INDEX not in members:
        raise _not_read(source, "a zip archive and no workbook", "unpack it")


def compound_file_error(source: FilePath, data: bytes) -> InputError:
    """The refusal of Office's old container, which the names of its streams tell apart."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        return _not_read(source, "an encrypted Office file", "save it without a password")
    if any(stream.encode("utf-16-le") in data for stream in ("Workbook", "Book\0")):
        return _not_read(source, "a workbook in Excel's old format (xls)", _SAVE)
    return _not_read(source, "an old or encrypted Office file", _SAVE)


def refuse_table_in_json(source: FilePath, text: str) -> None:
    """Refuse what pandas' `to_json` writes, in any orientation. This is for JSON that is no instance."""
    text = text.strip()
    try:
        root, end = json.JSONDecoder().raw_decode(text)
    except (ValueError, RecursionError):
        return
    has_a_record_to_a_line = _is_record(root) and text.startswith("\n{", end)
    if has_a_record_to_a_line or _is_table(root):
        cause = "this is a table in JSON, as pandas' to_json writes it, and no instance"
        taken = 'or give JSON such as {"jobs": [{"id": "a", "p1": 3, "p2": 7}]}'
        raise file_error(source, None, f"{cause}; write it with to_csv, {taken}")


def _not_read(source: FilePath, kind: str, cure: str) -> InputError:
    return file_error(source, None, f"this is {kind}, which is not read; {cure}")


def _is_table(root: Any) -> bool:
    if isinstance(root, dict):
        if "data" in root and ("columns" in root or "schema" in root):
            return True
        root = list(root.values())
    if not isinstance(root, list) or not root or not all(map(_is_record, root)):
        return False
    return all(record.keys() == root[0].keys() for record in root)


def _is_record(value: Any) -> bool:
    if not isinstance(value, dict) or not value:
        return False
    return not any(isinstance(cell, dict | list) for cell in value.values())
