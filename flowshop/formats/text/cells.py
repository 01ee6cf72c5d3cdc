"""Rows of cells from delimited text, for jobs tables and schedules."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import NamedTuple

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error

DELIMITERS = (",", ";", "\t", "|", " ")
SHEET_ERROR = re.compile(r"#(REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!)")

_HEADING = re.compile(r"\s*+([^\W\d][^\n,;\t]*+)[,;\t ]*+\n[,;\t ]*+\n")
_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"  # what comes along with text that is pasted
_PADDING = _INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))


class Row(NamedTuple):
    number: int  # the line on which it starts
    cells: list[str]


def tidy(cell: str) -> str:
    """Without the spaces around it, and with each accented letter in its one-character form."""
    cell = cell.strip(_PADDING)
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell).replace("\xa0", " ")


def delimited_rows(source: FilePath, text: str, delimiter: str, above: int = 0) -> Iterator[Row]:
    """The rows that hold anything, with their cells as they are. The first `above` lines are passed over."""
    if delimiter == " ":
        text = text.replace("\t", " ")
    elif '" ' in text:  # the csv module takes a space after a closing quotation mark for a fault
        cell = rf'((?:^|[{delimiter}]) *+"(?:[^"\n]|"")*+") ++(?=[{delimiter}]|$)'
        text = re.sub(cell, r"\1", text, flags=re.MULTILINE)
    stream = io.StringIO(text)
    for _ in range(above):
        stream.readline()
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = above + 1
    try:
        for cells in reader:
            if any(map(tidy, cells)):
                yield Row(number, cells)
            number = above + reader.line_num + 1
    except csv.Error as error:
        cause = f"a quotation mark is misplaced or never closed, or the file is cut short ({error})"
        raise file_error(source, number, cause) from None


def split_line(line: str, delimiter: str) -> list[str]:
    """The tidy cells of one line, up to the last that is filled. The delimiter " " is any run of spaces."""
    if '"' not in line or len(line) > csv.field_size_limit():
        cells = line.split(None if delimiter == " " else delimiter)
    else:
        line = " ".join(line.split()) if delimiter == " " else line
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    cells = list(map(tidy, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def without_heading(text: str, known: Collection[str]) -> tuple[str, list[str]]:
    """Blank a first line of words that stands apart above a table, with a note of it."""
    heading = _HEADING.match(text, 0, 2000)
    if not heading or heading[1].strip() in known:
        return text, []
    words, below = heading[1].split(), text[heading.end() : heading.end() + 200]
    is_sentence = len(words) > 2 and not set(words[:2]) <= set(known) and not words[2][0].isdigit()
    if not is_sentence and (not re.search(r"\S[,;\t]", below) or (len(words) == 2 and words[0] in known)):
        return text, []
    rest = text[heading.end() :]
    return "\n" * heading[0].count("\n") + rest, [f"passed over the heading {quoted(heading[1].strip())}"]


def without_separator_hint(text: str) -> str:
    """Blank the line `sep=;` that tells Excel the delimiter."""
    return re.sub(r'\A"?sep=[,;|\t]"?[,;]*(?=\n)', "", text) if "sep=" in text[:5] else text
