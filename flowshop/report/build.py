"""A sweep's folder gets its report.html, figures/ and tables/."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from flowshop._util.csv import write_csv
from flowshop._util.files import FilePath, write_atomically
from flowshop.errors import InputError, file_error
from flowshop.harness.planning.figure_request import FILE_NAME, FigureRequest
from flowshop.harness.planning.plan import Plan
from flowshop.harness.storage.table import SweepResults, read_results
from flowshop.report.automatic import automatic_requests
from flowshop.report.drawing.canvas import PaperFigure, paper_axes, plotted_data
from flowshop.report.drawing.saving import FORMATS, save_figure
from flowshop.report.drawing.style import WIDTHS, print_style
from flowshop.report.figures import FigureSpec, figure_for
from flowshop.report.page import Picture, data_uri, page
from flowshop.report.requests import file_name_of
from flowshop.report.rows import SEARCHERS, NothingToPlot, partial_notice
from flowshop.report.tables import typeset
from flowshop.report.tables.macros import macros
from flowshop.report.tables.summaries import paired_table, summary_table

MAX_AUTOMATIC = 12
MANIFEST = ".report-files"  # what the last report wrote, which is all that the next may delete


def write_report(
    folder: FilePath, *, verdicts: pd.DataFrame | None = None, figures: Sequence[FigureSpec] | None = None
) -> Path:
    """Rebuild the report of a sweep, finished or not, from its journal. Return the path of the page.

    `verdicts` are those of `flowshop.reproduce`. `figures` stands in for the automatic choice.
    """
    return report_on(Path(folder), read_results(Path(folder)), verdicts, figures)


def report_on(
    folder: Path,
    results: SweepResults,
    verdicts: pd.DataFrame | None = None,
    figures: Sequence[FigureSpec] | None = None,
    compared: pd.DataFrame | None = None,
) -> Path:
    """`write_report`, for a caller that has the journal's table already.

    `compared` holds the rows for the tables and the worst instances, if those are not all of them.
    """
    runs = _with_roster(results.runs, results.plan)
    notice = partial_notice(runs)
    specs, undrawn = _chosen(results.plan.figures, runs, figures)
    compared = runs if compared is None else compared
    tables = _tables(compared)
    exported = tables + ([] if verdicts is None else [typeset.claims(verdicts)])
    files = {f"figures/{spec.name}.{kind}" for spec in specs for kind in (*FORMATS, "csv")}
    files |= {f"tables/{table.name}.{kind}" for table in exported for kind in ("csv", "md", "tex")}
    _replace_manifest(folder, files | {"tables/macros.tex"})
    pictures = [_picture(spec, folder / "figures", runs.attrs["solvers"]) for spec in specs]
    for table in exported:
        write_csv(table.data, folder / "tables" / f"{table.name}.csv")
        write_atomically(folder / "tables" / f"{table.name}.md", table.as_markdown(notice))
        write_atomically(folder / "tables" / f"{table.name}.tex", table.as_latex(notice))
    write_atomically(folder / "tables" / "macros.tex", macros(runs, exported, notice))
    html = page(results, compared, verdicts, pictures, undrawn, tables, notice)
    write_atomically(folder / "report.html", html)
    return folder / "report.html"


def _with_roster(runs: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """The table, with what only the plan knows of its solvers."""
    runs = runs.copy(deep=False)
    runs.attrs = runs.attrs | {
        "solvers": [solver.label for solver in plan.solvers],
        "searchers": [solver.label for solver in plan.solvers if solver.name in SEARCHERS],
    }
    return runs


def _chosen(
    requested: list[FigureRequest], runs: pd.DataFrame, given: Sequence[FigureSpec] | None
) -> tuple[list[FigureSpec], list[str]]:
    """The figures to draw, and the names of the automatic ones beyond the limit."""
    specs = [figure_for(request, runs) for request in requested] + list(given or [])
    names = {spec.name.lower() for spec in specs}
    if len(names) < len(specs) or not all(re.fullmatch(FILE_NAME, spec.name) for spec in specs):
        raise InputError("each figure needs a name of its own, of letters, digits, - and _")
    more = [r for r in automatic_requests(runs) if file_name_of(r) not in names] if given is None else []
    specs += [figure_for(request, runs) for request in more[:MAX_AUTOMATIC]]
    return specs, [file_name_of(request) for request in more[MAX_AUTOMATIC:]]


def _tables(runs: pd.DataFrame) -> list[typeset.Table]:
    tables = [typeset.summary("summary", summary_table(runs)), typeset.pairs("pairs", paired_table(runs))]
    if runs["family"].nunique() > 1:
        tables.append(typeset.summary("summary-overall", summary_table(runs, by_family=False)))
        tables.append(typeset.pairs("pairs-overall", paired_table(runs, by_family=False)))
    return [table for table in tables if len(table.cells) or table.name == "summary"]


def _picture(spec: FigureSpec, folder: Path, solvers: list[str]) -> Picture:
    ax = paper_axes(spec.size)
    figure = ax.figure
    assert isinstance(figure, PaperFigure)
    figure.solvers = solvers
    try:
        with print_style():
            drawn = spec.draw(ax)
    except NothingToPlot as reason:
        _delete([folder / f"{spec.name}.{kind}" for kind in (*FORMATS, "csv")])
        return Picture(spec.name, str(reason), "")
    data = drawn if isinstance(drawn, pd.DataFrame) else plotted_data(figure)
    save_figure(figure, folder / spec.name, data=data if len(data.columns) else _points(figure.axes))
    source = data_uri((folder / f"{spec.name}.svg").read_bytes(), "svg+xml")
    return Picture(spec.name, spec.caption, source, WIDTHS[spec.size])


def _points(axes: list[Axes]) -> pd.DataFrame:
    lines = [line for ax in axes for line in ax.lines if line.get_transform() is ax.transData]
    points = [(line.get_label(), x, y) for line in lines for x, y in np.asarray(line.get_xydata())]
    return pd.DataFrame(points, columns=["series", "x", "y"])


def _replace_manifest(folder: Path, files: set[str]) -> None:
    earlier: set[str] = set()
    with suppress(OSError):
        earlier = set((folder / MANIFEST).read_text(errors="replace").splitlines())
    ours = r"(figures|tables)/[\w-]+\.(pdf|svg|png|csv|md|tex)"
    _delete([folder / name for name in earlier - files if re.fullmatch(ours, name)])
    write_atomically(folder / MANIFEST, "".join(f"{name}\n" for name in sorted(files)))


def _delete(paths: list[Path]) -> None:
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise file_error(path, None, f"is out of date, and cannot be deleted: {error.strerror}") from None
