"""Tables as a reader sees them: rounded once, for the page, Markdown, LaTeX and the macros alike."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

import pandas as pd

from flowshop.report.tables.escaping import latex, markdown
from flowshop.report.wrapping import lines_of

NOTHING = "\N{EN DASH}"
_MAX_NAME_LENGTH = 22  # characters; a longer name takes several lines, or its table would outgrow the page
_RATIO_PLACES = 4


@dataclass(frozen=True)
class TypesetTable:
    """A table of a report, with its numbers both as they are and as they are printed.

    Attributes
    ----------
    name
        That of its files, without a suffix.
    caption
        What a reader must know to read it.
    data
        The unrounded numbers, for the CSV.
    cells
        Text, under the headings that are printed.
    text_columns
        How many columns on the left hold words. The rest hold numbers, and are set flush right.
    solver_columns
        How many columns after the first hold solvers' labels. With the first, they name a row's macros.
    is_grouped
        Whether rows with the same first cell form a group, which LaTeX names once and sets off by a rule.
    macro_prefix
        What the keys of its macros begin with.
    """

    name: str
    caption: str
    data: pd.DataFrame
    cells: pd.DataFrame
    text_columns: int
    solver_columns: int = 0
    is_grouped: bool = False
    macro_prefix: tuple[str, ...] = ()

    def as_markdown(self, notice: str) -> str:
        """A pipe table, with the notice of a partial sweep and the caption below it."""
        rule = [":--"] * self.text_columns + ["--:"] * self._number_columns
        rows = [map(markdown, self.cells.columns), rule, *(map(markdown, row) for row in self.cells.values)]
        table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        return f"{table}\n{markdown(f'{notice} {self.caption}')}\n"

    def as_latex(self, notice: str) -> str:
        """A booktabs `tabular`. The caption is a comment, but the notice of a partial sweep is printed."""
        alignment = "l" * self.text_columns + "r" * self._number_columns
        lines = [
            f"% {latex(self.caption)}",
            rf"\begin{{tabular}}{{@{{}}{alignment}@{{}}}}",
            r"\toprule",
            *self._latex_head(),
            *self._latex_body(),
            r"\bottomrule",
        ]
        if notice:
            lines.append(rf"\multicolumn{{{len(alignment)}}}{{@{{}}l}}{{{latex(notice)}}} \\")
        return "\n".join([*lines, r"\end{tabular}", ""])

    @property
    def _number_columns(self) -> int:
        return len(self.cells.columns) - self.text_columns

    def _latex_head(self) -> Iterator[str]:
        """The headings, with the last word of each on a line of its own, which keeps the columns narrow."""
        upper, _, lower = zip(*(heading.rpartition(" ") for heading in self.cells.columns), strict=True)
        for words in (upper, lower):
            if any(words):
                yield _latex_row(map(latex, words))

    def _latex_body(self) -> Iterator[str]:
        group = None
        for index, row in enumerate(self.cells.values):
            cells = [*map(_latex_name, row[: self.text_columns]), *map(latex, row[self.text_columns :])]
            if self.is_grouped and row[0] == group:
                cells[0] = ""
            elif self.is_grouped or index == 0:
                yield r"\midrule"
            group = row[0]
            yield _latex_row(cells)


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _latex_name(text: str) -> str:
    """A cell of words. A long one becomes a little table of its own, with a row for each line."""
    if len(text) <= _MAX_NAME_LENGTH or not latex(text):
        return latex(text)
    lines = r"\\".join(map(latex, lines_of(text, lambda _: _MAX_NAME_LENGTH)))
    return rf"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{lines}\end{{tabular}}"


def _rounded(value: float, places: int, rounding: str) -> Decimal:
    # Twelve digits drop the noise of floating point, which would otherwise be rounded outwards.
    return Decimal(f"{value:.12f}").quantize(Decimal(10) ** -places, rounding)


def ratio(value: float, is_bound: bool = False) -> str:
    """A ratio as text. An upper bound is rounded up, so that it stays one.

    >>> ratio(4 / 3), ratio(4 / 3, is_bound=True)
    ('1.3333', '≤1.3334')
    """
    if not math.isfinite(value):
        return NOTHING if math.isnan(value) else "inf"
    if is_bound:
        return f"≤{_rounded(value, _RATIO_PLACES, ROUND_CEILING)}"
    return str(_rounded(value, _RATIO_PLACES, ROUND_HALF_UP))


def share(value: float, is_bound: bool = False) -> str:
    """A share as a percentage. Only all is 100%, only none is 0%, and a lower bound is rounded down.

    >>> share(0.9999), share(1.0), share(2 / 3, is_bound=True)
    ('>99.9%', '100.0%', '≥66.6%')
    """
    if math.isnan(value):
        return NOTHING
    if is_bound:
        return f"≥{_rounded(100 * value, 1, ROUND_FLOOR)}%"
    percent = _rounded(100 * value, 1, ROUND_HALF_UP)
    if percent == 100 and value < 1:
        return ">99.9%"
    if percent == 0 and value > 0:
        return "<0.1%"
    return f"{percent}%"


def significant(value: float, digits: int = 3) -> str:
    """A number with this many significant digits, and no exponent.

    >>> significant(0.000012345), significant(12345.0), significant(0.09996)
    ('0.0000123', '12,300', '0.100')
    """
    return NOTHING if math.isnan(value) else f"{Decimal(f'{value:.{digits - 1}e}'):,f}"


def p_value(value: float) -> str:
    return "<0.0001" if value < 1e-4 else significant(value)


def _counts(column: pd.Series) -> list[str]:
    return [NOTHING if pd.isna(count) else f"{int(count):,}" for count in column]


def summary(name: str, data: pd.DataFrame) -> TypesetTable:
    """Typeset a `summary_table`. A solver that takes no instance of a family gets no line there."""
    bound = data["unproven"] > 0
    has_runs = data["runs"] > 0
    cells = {
        "Family": data["family"],
        "Solver": data["solver"],
        "Runs": _counts(data["runs"]),
        "Mean ratio": list(map(ratio, data["mean_ratio"], bound)),
        "Worst ratio": list(map(ratio, data["worst_ratio"], bound)),
        "Optimal": list(map(share, data["share_optimal"], bound)),
        "Median time\N{NO-BREAK SPACE}(s)": list(map(significant, data["median_seconds"])),
        "Failed": _counts(data["failures"]),
    }
    caption = "Ratios to the optimum and times are those of the runs with a schedule; "
    caption += "Optimal is a share of all runs."
    if bound.any():
        caption += " With ≤ and ≥, some optima are not proven, and their lower bounds stand in."
    if (data[has_runs].groupby("family", observed=True)["runs"].nunique() > 1).any():
        caption += " Solvers with different numbers of runs had different instances: compare them in pairs."
    if count := data["unsupported"].sum():
        caption += f" Runs on instances that their solver does not take ({count:,}) are not counted."
    printed = pd.DataFrame(cells)[has_runs]
    return TypesetTable(name, caption, data, printed, text_columns=2, solver_columns=1, is_grouped=True)


def pairs(name: str, data: pd.DataFrame) -> TypesetTable:
    """Typeset a `paired_table`."""
    cells = {"Family": data["family"], "Solver": data["solver"], "Against": data["against"]}
    cells |= {column.capitalize(): _counts(data[column]) for column in ("wins", "ties", "losses")}
    if data["left_out"].any():
        cells["Left out"] = _counts(data["left_out"])
    cells |= {"p": list(map(p_value, data["p"])), "Holm p": list(map(p_value, data["p_holm"]))}
    caption = (
        "A win is a smaller makespan on the same instance; instances on which either solver failed are left "
        "out. p is from Wilcoxon's two-sided signed-rank test, and Holm's p allows for all tests here."
    )
    printed = pd.DataFrame(cells)
    return TypesetTable(name, caption, data, printed, text_columns=3, solver_columns=2, is_grouped=True)


def claims(verdicts: pd.DataFrame) -> TypesetTable:
    """Typeset the verdicts of `flowshop.reproduce`."""
    cells = {"Claim": verdicts["claim"].map(str), "Verdict": verdicts["verdict"].map(str)}
    cells["Instances"] = _counts(verdicts["instances"])
    caption = "The verdict on each claim."
    printed = pd.DataFrame(cells)
    return TypesetTable("claims", caption, verdicts, printed, text_columns=2, macro_prefix=("claim",))
