"""Write a table as CSV in which users' text stays text, in a spreadsheet too."""

import re

import pandas as pd

from flowshop.formats.files import FilePath, write_atomically


def write_csv(table: pd.DataFrame, path: FilePath) -> None:
    texts = {
        name: table[name].map(_defused) for name in table if not pd.api.types.is_numeric_dtype(table[name])
    }
    safe = table.copy()
    for name, column in texts.items():
        safe[name] = column
    text = safe.rename(columns=_defused).to_csv(index=False, lineterminator="\n")
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without.
    write_atomically(path, text if text.isascii() else "\ufeff" + text)


def _defused(cell: object) -> object:
    """An apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell
