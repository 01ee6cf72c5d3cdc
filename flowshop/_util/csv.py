"""Write a table as CSV in which users' text stays text, in a spreadsheet too."""

import re
from typing import TYPE_CHECKING

from flowshop._util.files import FilePath, write_atomically

if TYPE_CHECKING:
    import pandas as pd


def write_csv(table: "pd.DataFrame", path: FilePath) -> None:
    """Write a table whole or not at all."""
    write_atomically(path, csv_text(table))


def csv_text(table: "pd.DataFrame") -> str:
    """A table without its index, with its text and its titles `defused`."""
    import pandas as pd

    safe = table.copy()
    for name in table:
        if not pd.api.types.is_numeric_dtype(table[name]):
            safe[name] = table[name].map(defused)
    text = safe.rename(columns=defused).to_csv(index=False, lineterminator="\n")
    return marked(text)


def marked(text: str) -> str:
    """Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without."""
    return text if text.isascii() else "\ufeff" + text


def restored(text: str) -> str:
    """The text that `defused` was given.

    >>> restored("'=1+1"), restored("'quoted'")
    ('=1+1', "'quoted'")
    """
    return text[1:] if defused(text[1:]) == text else text


def defused(cell: object) -> object:
    """An apostrophe before text that a spreadsheet would run as a formula.

    Such text gets one more if it has some already, so that no two texts come out alike.
    """
    return f"'{cell}" if isinstance(cell, str) and re.match(r"'*(\s*[=+\-@]|[\t\r])", cell) else cell
