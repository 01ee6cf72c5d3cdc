"""Ratios on the tight families, over their closed forms."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from flowshop.report.drawing.axis import name_of, numeric_x
from flowshop.report.drawing.canvas import drawing, looks_on, record
from flowshop.report.drawing.legend import UNPROVEN, Key, show_key
from flowshop.report.drawing.marks import BOUND_LINE, marker_size, markers, proved_bound
from flowshop.report.drawing.style import GREY
from flowshop.report.plots.means import guarantees, means_by
from flowshop.report.rows import (
    NothingToPlot,
    floats,
    rows_with,
    solvers_in,
    unsupported,
    values_of,
)


class ClosedForm(NamedTuple):
    words: str
    of_jobs: Callable[[Any], Any]
    line: str


CLOSED_FORMS = {
    "triangle-chain": ClosedForm("4k/(3k+1)", lambda n: 4 * (n / 3) / (n + 1), "-"),
    "balanced-cliques": ClosedForm("(3n/2)/(n+1)", lambda n: 3 * n / 2 / (n + 1), "-."),
}


def tight_rows(runs: pd.DataFrame) -> pd.DataFrame:
    """The rows that a closed form speaks of: unit jobs, in triangle chains or in two equal cliques."""
    rows = runs[runs["family"].isin(list(CLOSED_FORMS))]
    if "k" in rows:  # a run that failed early has no n
        rows = rows.assign(n=rows["n"].fillna(3 * rows["k"]))
    rows = rows[floats(rows["n"]) > 0]
    for name, default in (("min_time", 1), ("max_time", 1), ("split", 0.5)):
        if name in rows:
            rows = rows[rows[name].isna() | (rows[name] == default)]
    return rows[(rows["family"] == "triangle-chain") | (rows["n"] % 2 == 0)]


def plot_tightness(runs: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """Each solver's worst ratio on the tight families, over the closed forms that A, B and C reach.

    Those are 4k/(3k+1) for `triangle-chain`, and (3n/2)/(n+1) for `balanced-cliques` with two equal
    cliques. Only unit jobs count, and the other rows are passed over.
    """
    rows = tight_rows(rows_with(runs, "family", "n", "ratio", "ratio_max"))
    if unsupported(rows).all():
        raise NothingToPlot("no run is on a triangle chain or on two equal cliques, with unit jobs")
    key = Key.of(rows)
    data = means_by(rows, ["family", "n"], "ratio", key).drop(columns="mean")
    data["closed_form"] = [CLOSED_FORMS[f].of_jobs(n) for f, n in zip(data["family"], data["n"], strict=True)]
    data["guarantee"] = guarantees(data, rows)
    x, jobs_each = ("k", 3) if set(data["family"]) == {"triangle-chain"} else ("n", 1)
    data[x] = data["n"] // jobs_each
    with drawing(ax) as ax:
        looks, solvers = looks_on(ax, rows), solvers_in(rows)
        numeric_x(ax, values_of(data[x]))
        for family, own in data.groupby("family", observed=True):
            form, (first, last) = CLOSED_FORMS[family], own["n"].agg(["min", "max"])
            jobs = np.geomspace(first, last, 200) if first < last else np.array([0.9, 1.1]) * first
            ax.plot(jobs / jobs_each, form.of_jobs(jobs), color=GREY, lw=0.9, ls=form.line)
            key.symbol(form.words + ", n = 3k" * (x == "n" and family == "triangle-chain"), ls=form.line)
        for index, solver in enumerate(solvers):
            own = data[data["solver"] == solver]
            size = marker_size(ax, data[x].nunique(), index, len(solvers))
            markers(
                ax, floats(own[x]), floats(own["worst"]), floats(own["unproven"]) > 0, looks[solver], size
            )
            key.solver(solver + proved_bound(ax, own["guarantee"].max(), looks[solver]), looks[solver], "")
        if data["guarantee"].notna().any():
            key.symbol("proved bound", ls=BOUND_LINE)
        if data["unproven"].any():
            key.hollow(UNPROVEN)
        ax.set(xlabel=name_of(x), ylabel="Worst makespan / optimum")
        record(ax, data)
        show_key(ax, key)
    return ax
