"""The headline numbers as LaTeX macros, so that a paper's text follows its data."""

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator

import pandas as pd

from flowshop.report.tables.escaping import latex
from flowshop.report.tables.typeset import NOTHING, Table

_PREAMBLE = r"""% \flowshop{KEY} prints a number below. An unknown key is an error, as is one defined twice.
% For a second study, put \renewcommand{\flowshopprefix}{second/} before its \input.
\providecommand{\flowshopprefix}{}
\providecommand{\flowshop}[1]{\ifcsname flowshop:#1\endcsname\csname flowshop:#1\endcsname
  \else\PackageError{flowshop}{No number is called #1}{See macros.tex for the keys.}\fi}
\providecommand{\flowshopdefine}[2]{\ifcsname flowshop:\flowshopprefix#1\endcsname
  \PackageError{flowshop}{Two studies define #1}{Give one a \string\flowshopprefix.}%
  \else\expandafter\gdef\csname flowshop:\flowshopprefix#1\endcsname{#2}\fi}
"""


def macros(runs: pd.DataFrame, tables: Iterable[Table], notice: str) -> str:
    numbers = {
        "instances": f"{runs['instance'].nunique():,}",
        "runs": f"{len(runs):,}",
        "missing": f"{runs.attrs['missing']:,}",
    }
    solvers = _keys(runs["solver"].unique())
    for table in tables:
        numbers |= _numbers(table, solvers)
    lines = [rf"\flowshopdefine{{{key}}}{{{latex(value)}}}" for key, value in numbers.items()]
    lines += [rf"\PackageWarningNoLine{{flowshop}}{{{latex(notice)}}}"] * bool(notice)
    return _PREAMBLE + "\n".join(lines) + "\n"


def _numbers(table: Table, solvers: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each cell, under the names of its row and its heading."""
    is_claims = table.cells.columns[0] == "Claim"
    names, firsts = 1 if is_claims else table.names, _keys(table.cells.iloc[:, 0])
    for row in table.cells.values:
        path = ["claim"] * is_claims + [firsts[row[0]], *(solvers[label] for label in row[1:names])]
        for heading, cell in zip(table.cells.columns[names:], row[names:], strict=True):
            if cell != NOTHING:
                yield "/".join([*path, _slug(heading.lower().removesuffix("(s)"))]), cell


def _slug(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9.]+", "-", plain).strip("-")


def _keys(names: Iterable[str]) -> dict[str, str]:
    """Names that would share a key each get a checksum, so that no key passes from one to another."""
    slugs = {name: _slug(name) for name in names}
    uses = Counter(slugs.values())
    return {
        name: slug
        if slug == name or (slug and uses[slug] == 1)
        else f"{slug}-{zlib.crc32(name.encode(errors='replace')):08x}".lstrip("-")
        for name, slug in slugs.items()
    }
