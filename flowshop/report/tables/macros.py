"""The headline numbers as LaTeX macros, so that a paper's text follows its data."""

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator

import pandas as pd

from flowshop.report.instances import count_instances
from flowshop.report.tables.escaping import latex
from flowshop.report.tables.rounding import NOTHING
from flowshop.report.tables.typeset import TypesetTable

_PREAMBLE = r"""% \flowshop{KEY} prints a number below. An unknown key is an error, as is one defined twice.
% For a second study, put \renewcommand{\flowshopprefix}{second/} before its \input.
\providecommand{\flowshopprefix}{}
\providecommand{\flowshop}[1]{\ifcsname flowshop:#1\endcsname\csname flowshop:#1\endcsname
  \else\PackageError{flowshop}{No number is called #1}{See macros.tex for the keys.}\fi}
\providecommand{\flowshopdefine}[2]{\ifcsname flowshop:\flowshopprefix#1\endcsname
  \PackageError{flowshop}{Two studies define #1}{Give one a \string\flowshopprefix.}%
  \else\expandafter\gdef\csname flowshop:\flowshopprefix#1\endcsname{#2}\fi}
"""


def macros(runs: pd.DataFrame, tables: Iterable[TypesetTable], notice: str) -> str:
    """The text of macros.tex. The `notice` of the runs' caveats becomes a warning when the paper compiles."""
    numbers = {
        "instances": f"{count_instances(runs):,}",
        "runs": f"{len(runs):,}",
        "missing": f"{runs.attrs.get('missing', 0):,}",
    }
    solver_keys = _keys(runs["solver"].unique())
    lines = []
    for table in tables:
        numbers |= _numbers(table, solver_keys)
        if table.warning:
            lines.append(f"% Table {table.name}: {latex(table.warning)}")
    lines += [rf"\flowshopdefine{{{key}}}{{{latex(value)}}}" for key, value in numbers.items()]
    if notice:
        lines.append(rf"\PackageWarningNoLine{{flowshop}}{{{latex(notice)}}}")
    return _PREAMBLE + "\n".join(lines) + "\n"


def _numbers(table: TypesetTable, solver_keys: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each cell with its key, which is made of the names of its row and its heading: gnp/patch/runs."""
    first_keys = _keys(table.cells.iloc[:, 0])
    count = table.solver_columns
    headings = table.cells.columns[1 + count :]
    for first, *rest in table.cells.values:
        path = [*table.macro_prefix, first_keys[first], *(solver_keys[label] for label in rest[:count])]
        for heading, cell in zip(headings, rest[count:], strict=True):
            if cell != NOTHING:
                yield "/".join([*path, _slug(heading.lower().removesuffix("(s)"))]), cell


def _slug(name: str) -> str:
    """The name in ASCII letters, digits, dots and hyphens."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9.]+", "-", plain).strip("-")


def _keys(names: Iterable[str]) -> dict[str, str]:
    """A key for each name. Names that would share one get a checksum, so that no key changes its owner.

    >>> _keys(["a-b", "a+b", "Müller"])
    {'a-b': 'a-b', 'a+b': 'a-b-63988518', 'Müller': 'Muller'}
    """
    slugs = {name: _slug(name) for name in names}
    uses = Counter(slugs.values())
    keys = {}
    for name, slug in slugs.items():
        if slug == name or (slug and uses[slug] == 1):
            keys[name] = slug
        else:
            checksum = zlib.crc32(name.encode(errors="replace"))
            keys[name] = f"{slug}-{checksum:08x}".lstrip("-")
    return keys
