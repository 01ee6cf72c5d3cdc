"""Tables as a reader sees them: rounded once, for the page, Markdown, LaTeX and the macros alike."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import pandas as pd

from flowshop.report.tables.escaping import latex, markdown
from flowshop.report.tables.rounding import NOTHING, least_ratio, p_value, ratio, share, significant
from flowshop.report.tables.summaries import MACHINE_SEPARATOR, unequal_families
from flowshop.report.wrapping import lines_of

# These keep a table within the two columns of a paper.
_MAX_NAME_LENGTH = 22  # characters; a longer name takes several lines
_COLUMN_GAP = r"@{\hspace{0.9em}}"  # a quarter less than LaTeX's own
_MOST_COLUMNS = 9  # a table with more names each group on a line of its own, and breaks names earlier
_MAX_NAME_LENGTH_IF_WIDE = 16
_NOTE_EMS_PER_COLUMN = 4  # the width of the notes, which is about that of the narrowest columns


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
    warning
        What a reader must see even where the caption is not printed.
    """

    name: str
    caption: str
    data: pd.DataFrame
    cells: pd.DataFrame
    text_columns: int
    solver_columns: int = 0
    is_grouped: bool = False
    macro_prefix: tuple[str, ...] = ()
    warning: str = ""

    def with_warning(self, sentence: str) -> "TypesetTable":
        return replace(self, warning=f"{self.warning} {sentence}".strip())

    def as_markdown(self, notice: str) -> str:
        """A pipe table, with the `notice` of the runs' caveats, the warning and the caption below it."""
        rule = [":--"] * self.text_columns + ["--:"] * self._number_columns
        rows = [map(markdown, self.cells.columns), rule, *(map(markdown, row) for row in self.cells.values)]
        table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        return f"{table}\n{markdown(f'{notice} {self.warning} {self.caption}')}\n"

    def as_latex(self, notice: str) -> str:
        """A booktabs `tabular`. The caption is a comment, but the `notice` and the warning are printed."""
        alignment = ("l" * self.text_columns + "r" * self._number_columns)[self._first_column :]
        lines = [
            f"% {latex(self.caption)}",
            rf"\begin{{tabular}}{{@{{}}{_COLUMN_GAP.join(alignment)}@{{}}}}",
            r"\toprule",
            *self._latex_head(),
            *self._latex_body(),
            r"\bottomrule",
        ]
        if notes := latex(f"{notice} {self.warning}"):
            lines.append(r"\addlinespace")
            width = _NOTE_EMS_PER_COLUMN * len(alignment)
            lines.append(self._latex_line(rf"\parbox[t]{{{width}em}}{{\raggedright {notes}}}"))
        return "\n".join([*lines, r"\end{tabular}", ""])

    @property
    def _number_columns(self) -> int:
        return len(self.cells.columns) - self.text_columns

    @property
    def _is_wide(self) -> bool:
        return self.is_grouped and len(self.cells.columns) > _MOST_COLUMNS

    @property
    def _first_column(self) -> int:
        """The first that LaTeX sets as a column."""
        return 1 if self._is_wide else 0

    def _latex_line(self, content: str) -> str:
        """A row that spans all columns."""
        return (
            rf"\multicolumn{{{len(self.cells.columns) - self._first_column}}}{{@{{}}l@{{}}}}{{{content}}} \\"
        )

    def _latex_head(self) -> Iterator[str]:
        """The headings, with the last word of each on a line of its own, which keeps the columns narrow."""
        headings = self.cells.columns[self._first_column :]
        upper, _, lower = zip(*(heading.rpartition(" ") for heading in headings), strict=True)
        for words in (upper, lower):
            if any(words):
                yield _latex_row(map(latex, words))

    def _latex_body(self) -> Iterator[str]:
        longest = _MAX_NAME_LENGTH_IF_WIDE if self._is_wide else _MAX_NAME_LENGTH
        group = None
        for index, row in enumerate(self.cells.values):
            names = [_latex_name(name, longest) for name in row[: self.text_columns]]
            cells = [*names, *map(latex, row[self.text_columns :])]
            if self.is_grouped and row[0] == group:
                cells[0] = ""
            elif self.is_grouped or index == 0:
                yield r"\midrule"
                if self._is_wide:
                    yield self._latex_line(rf"\emph{{{latex(row[0])}}}")
            group = row[0]
            yield _latex_row(cells[self._first_column :])


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _latex_name(text: str, longest: int) -> str:
    """A cell of words. A long one becomes a little table of its own, with a row for each line."""
    if len(text) <= longest or not latex(text):
        return latex(text)
    lines = r"\\".join(map(latex, lines_of(text, lambda _: longest)))
    return rf"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{lines}\end{{tabular}}"


def counts(column: pd.Series) -> list[str]:
    return [NOTHING if pd.isna(count) else f"{int(count):,}" for count in column]


def summary(name: str, data: pd.DataFrame) -> TypesetTable:
    """Typeset a `summary_table`. A solver that takes no instance of a family gets no line there."""
    bound = data["unproven"] > 0
    machines = {
        machine for listed in data["machines"] if listed for machine in listed.split(MACHINE_SEPARATOR)
    }
    mark = "†" if len(machines) > 1 else ""
    cells = {"Family": data["family"], "Solver": data["solver"]}
    cells |= {"Instances": counts(data["instances"]), "Runs": counts(data["runs"])}
    if data["spread"].notna().any():
        cells["Best of runs"] = list(map(ratio, data["best_ratio"], bound))
    if bound.any():
        cells["Mean at least"] = list(map(least_ratio, data["mean_ratio_min"], bound))
    cells["Mean ratio"] = list(map(ratio, data["mean_ratio"], bound))
    if data["spread"].notna().any():
        cells["Spread"] = list(map(ratio, data["spread"]))
    cells |= {
        "Worst ratio": list(map(ratio, data["worst_ratio"], bound)),
        "Optimal": list(map(share, data["share_optimal"], bound)),
        f"Median time{mark}\N{NO-BREAK SPACE}(s)": list(map(significant, data["median_seconds"])),
        "Failed": counts(data["failures"]),
    }
    warnings = ["† Timed on different machines."] if mark else []
    if families := unequal_families(data):
        where = f"Within {' and '.join(families)}, the" if data["family"].nunique() > 1 else "The"
        warnings.append(f"{where} solvers' rows rest on different instances, and cannot be compared.")
    return TypesetTable(
        name,
        _summary_caption(name, data),
        data,
        pd.DataFrame(cells)[data["runs"] > 0],
        text_columns=2,
        solver_columns=1,
        is_grouped=True,
        warning=" ".join(warnings),
    )


def _summary_caption(name: str, data: pd.DataFrame) -> str:
    sentences = [
        "Ratios to the optimum and times rest on the instances with a schedule, each counted once. "
        "Failed runs count against Optimal."
    ]
    if data["spread"].notna().any():
        sentences.append(
            "An instance enters with the mean of its runs that have a schedule. Best of runs takes their "
            "best instead, Spread is their mean standard deviation, and Worst ratio is a single run's."
        )
    if data["unproven"].any():
        sentences.append(
            "With ≤ and ≥, some optima are not proven: the true mean lies between Mean at least, to the "
            "best known makespans, and Mean ratio, to the lower bounds."
        )
    if unequal := unequal_families(data):
        has_common = data.loc[data["family"].isin(unequal), "common_instances"].any()
        where = (
            f"in the table {name}-common, or in pairs" if has_common else "in pairs: none is common to all"
        )
        sentences.append(f"Compare solvers with different instances {where}.")
    if count := data["unsupported"].sum():
        sentences.append(f"Runs on instances that their solver does not take ({count:,}) are not counted.")
    return " ".join(sentences)


def common(name: str, data: pd.DataFrame) -> TypesetTable:
    """Typeset a `common_summary`, which goes with the summary of this name."""
    table = summary(f"{name}-common", data)
    scope = "Only the instances on which each of these solvers has a schedule."
    return replace(table, macro_prefix=("common",), warning=f"{scope} {table.warning}".strip())


def pairs(name: str, data: pd.DataFrame) -> TypesetTable:
    """Typeset a `paired_table`."""
    cells = {"Family": data["family"], "Solver": data["solver"], "Against": data["against"]}
    cells |= {column.capitalize(): counts(data[column]) for column in ("instances", "wins", "ties", "losses")}
    if data["left_out"].any():
        cells["Left out"] = counts(data["left_out"])
    cells |= {"p": list(map(p_value, data["p"])), "Holm p": list(map(p_value, data["p_holm"]))}
    caption = (
        "A win is a smaller makespan on the same instance, as the mean of a solver's runs there. Instances "
        "on which either has no schedule are left out. p is from Wilcoxon's two-sided signed-rank test, "
        "and Holm's p allows for all tests here."
    )
    printed = pd.DataFrame(cells)
    return TypesetTable(name, caption, data, printed, text_columns=3, solver_columns=2, is_grouped=True)


def claims(verdicts: pd.DataFrame) -> TypesetTable:
    """Typeset the verdicts of `flowshop.reproduce`."""
    cells = {"Claim": verdicts["claim"].map(str), "Verdict": verdicts["verdict"].map(str)}
    cells["Instances"] = counts(verdicts["instances"])
    caption = "The verdict on each claim."
    printed = pd.DataFrame(cells)
    return TypesetTable("claims", caption, verdicts, printed, text_columns=2, macro_prefix=("claim",))
