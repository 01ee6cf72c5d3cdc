"""Tables as a reader sees them: rounded once, for the page, Markdown, LaTeX and the macros alike."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

import pandas as pd

from flowshop.report.tables.escaping import latex, markdown
from flowshop.report.wrapping import lines_of

NOTHING = "\N{EN DASH}"


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    data: pd.DataFrame  # unrounded, for the CSV
    cells: pd.DataFrame  # text, under the headings that are printed
    names: int  # how many columns on the left hold names; the rest hold numbers

    def as_markdown(self, notice: str) -> str:
        rule = [":--" if i < self.names else "--:" for i in range(self.cells.shape[1])]
        rows = [map(markdown, self.cells.columns), rule, *(map(markdown, row) for row in self.cells.values)]
        table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        return f"{table}\n{markdown(f'{notice} {self.caption}')}\n"

    def as_latex(self, notice: str) -> str:
        """A booktabs `tabular`. A partial sweep says so in print."""
        count = self.cells.shape[1]
        lines = [
            f"% {latex(self.caption)}",
            rf"\begin{{tabular}}{{@{{}}{self._columns()}@{{}}}}",
            r"\toprule",
        ]
        halves = [heading.rpartition(" ")[::2] for heading in self.cells.columns]
        for row in zip(*halves, strict=True):
            lines += [" & ".join(map(latex, row)) + r" \\"] * any(row)
        grouped, last = self.cells.columns[0] == "Family", None
        for first, *rest in self.cells.values:
            continues = last is not None and (not grouped or first == last)
            lines += [r"\midrule"] * (not continues)
            cells = ["" if grouped and continues else latex(first), *map(latex, rest)]
            for index, text in enumerate([first, *rest][: self.names]):
                if len(text) > _LONG and cells[index]:
                    cells[index] = _paragraph(text)
            lines.append(" & ".join(cells) + r" \\")
            last = first
        lines.append(r"\bottomrule")
        lines += [rf"\multicolumn{{{count}}}{{@{{}}l}}{{{latex(notice)}}} \\"] * bool(notice)
        return "\n".join([*lines, r"\end{tabular}", ""])

    def _columns(self) -> str:
        return "l" * self.names + "r" * (self.cells.shape[1] - self.names)


_LONG = 22  # characters; a longer name takes several lines, or its table would outgrow the page


def _paragraph(text: str) -> str:
    lines = r"\\".join(map(latex, lines_of(text, lambda _: _LONG)))
    return rf"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{lines}\end{{tabular}}"


def _rounded(value: float, places: int, rounding: str) -> Decimal:
    # Twelve digits drop the noise of floating point, which would otherwise be rounded outwards.
    return Decimal(f"{value:.12f}").quantize(Decimal(10) ** -places, rounding)


def ratio(value: float, is_bound: bool = False) -> str:
    """An upper bound is rounded up, so that it stays one.

    >>> ratio(4 / 3), ratio(4 / 3, is_bound=True)
    ('1.3333', '≤1.3334')
    """
    if not math.isfinite(value):
        return NOTHING if math.isnan(value) else "inf"
    return f"≤{_rounded(value, 4, ROUND_CEILING)}" if is_bound else str(_rounded(value, 4, ROUND_HALF_UP))


def share(value: float, is_bound: bool = False) -> str:
    """Only all is 100%, and only none is 0%.

    >>> share(0.9999), share(1.0), share(2 / 3, is_bound=True)
    ('>99.9%', '100.0%', '≥66.6%')
    """
    if math.isnan(value):
        return NOTHING
    if is_bound:
        return f"≥{_rounded(100 * value, 1, ROUND_FLOOR)}%"
    percent = _rounded(100 * value, 1, ROUND_HALF_UP)
    return ">99.9%" if percent == 100 and value < 1 else "<0.1%" if percent == 0 < value else f"{percent}%"


def significant(value: float, digits: int = 3) -> str:
    """
    >>> significant(0.000012345), significant(12345.0), significant(0.09996)
    ('0.0000123', '12,300', '0.100')
    """
    return NOTHING if math.isnan(value) else f"{Decimal(f'{value:.{digits - 1}e}'):,f}"


def p_value(value: float) -> str:
    return "<0.0001" if value < 1e-4 else significant(value)


def _counts(column: pd.Series) -> list[str]:
    return [NOTHING if pd.isna(count) else f"{int(count):,}" for count in column]


def summary(name: str, data: pd.DataFrame) -> Table:
    bound = data["unproven"] > 0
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
    if (data[data["runs"] > 0].groupby("family", observed=True)["runs"].nunique() > 1).any():
        caption += " Solvers with different numbers of runs had different instances: compare them in pairs."
    if count := data["unsupported"].sum():
        caption += f" Runs on instances that their solver does not take ({count:,}) are not counted."
    return Table(name, caption, data, pd.DataFrame(cells)[data["runs"] > 0], 2)


def pairs(name: str, data: pd.DataFrame) -> Table:
    cells = {"Family": data["family"], "Solver": data["solver"], "Against": data["against"]}
    cells |= {column.capitalize(): _counts(data[column]) for column in ("wins", "ties", "losses")}
    if data["left_out"].any():
        cells["Left out"] = _counts(data["left_out"])
    cells |= {"p": list(map(p_value, data["p"])), "Holm p": list(map(p_value, data["p_holm"]))}
    caption = (
        "A win is a smaller makespan on the same instance; instances on which either solver failed are left "
        "out. p is from Wilcoxon's two-sided signed-rank test, and Holm's p allows for all tests here."
    )
    return Table(name, caption, data, pd.DataFrame(cells), 3)


def claims(verdicts: pd.DataFrame) -> Table:
    cells = {"Claim": verdicts["claim"].map(str), "Verdict": verdicts["verdict"].map(str)}
    cells["Instances"] = _counts(verdicts["instances"])
    return Table("claims", "The verdict on each claim.", verdicts, pd.DataFrame(cells), 2)
