"""Find the ids in a first column without a title, where pandas and R put the names of the rows.

    ,M1,M2         ,Unnamed: 0,M1,M2        "M1" "M2"
    a,5,9          0,a,5,9                  "a" 5 9

From the left: as both write a table by default; after pandas has read that and written it again; and from
R's `write.table`, whose header is one cell short.
"""

import re
from collections.abc import Collection

from flowshop.formats.text.cells import SHEET_ERROR, Row, tidy
from flowshop.formats.text.column_choices import are_row_numbers
from flowshop.formats.text.columns import role_of
from flowshop.formats.text.numerals import is_number

# What pandas and R call such a column when they read it, and the sign that people put above row numbers.
_STAND_IN = re.compile(r"|Unnamed: [0-9]+(\.[0-9]+)*|index|level_0|\.\.\.1|#")
_STAND_IN_OF_R = re.compile(r"X(\.[0-9]+)?")  # only behind another, since alone it may be a true title


def untitled_columns(header: Row, taken: Collection[int]) -> range:
    """The columns left of the first true title, and of any that is `taken` for a role."""
    for column, title in enumerate(map(tidy, header.cells)):
        is_untitled = _STAND_IN.fullmatch(title) or (column > 0 and _STAND_IN_OF_R.fullmatch(title))
        if column in taken or not is_untitled:
            return range(column)
    return range(0)


def column_of_ids(rows: list[Row], untitled: range) -> int | None:
    """The last of the `untitled` columns that names each row, and no two alike.

    Each time that a table is read and written, new row numbers come in front, so the last is the oldest.
    """
    for column in reversed(untitled):
        names = {row.cells[column] for row in rows}
        if rows and len(names) == len(rows) and all(names) and not any(map(SHEET_ERROR.fullmatch, names)):
            return column
    return None


def untitled_notes(rows: list[Row], untitled: range, column: int | None) -> list[str]:
    """A note on the `column` of ids, or on why the `untitled` ones gave none."""
    if column is not None:
        return [f"took the ids from column {column + 1}, which has no title of its own"]
    if any(row.cells[at] for at in untitled for row in rows):
        return ["took no ids from the untitled column, which has empty, repeated or faulty cells"]
    return []


def lacks_first_title(header: Row, rows: list[Row], text: str) -> bool:
    """Whether each row has a cell more than the header, and that is the first.

    The surplus could as well be a last column without a title, a decimal comma or a comma in a name. So
    there must be a sign that the first cells are names of rows, in the cells or in the `text`, which
    starts with the header.
    """
    titles = list(map(tidy, header.cells))
    width = len(titles)
    if not rows or not titles[0] or not titles[-1]:
        return False
    if any(len(row.cells) <= width for row in rows):
        return False
    if not any(tidy(row.cells[width]) for row in rows):
        return False
    names = [tidy(row.cells[0]) for row in rows]
    roles = list(map(role_of, titles))
    # A time would be a word if the titles started above the first cell.
    misfits = any(
        role in ("p1", "p2") and not is_number(tidy(cell))
        for role, cell in zip(roles, rows[0].cells, strict=False)
    )
    last_line = text.rstrip().rpartition("\n")[2]
    is_quoted_as_by_r = text.startswith('"') and re.match(r'".*"[\s,;|][0-9]', last_line)
    is_indented = text.startswith(" ") and not last_line.startswith(" ")
    if "id" in roles:
        # The ids have a column already, so only numbers are likely as further names.
        return all(map(is_number, names)) and bool(misfits or is_quoted_as_by_r or is_indented)
    return bool(misfits or is_quoted_as_by_r or is_indented or are_row_numbers(names))
