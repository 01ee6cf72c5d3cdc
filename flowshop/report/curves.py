"""Ratios and other measures against one parameter."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from flowshop.errors import InputError
from flowshop.report.axis import categories, name_of, numeric_x
from flowshop.report.canvas import drawing, looks_on, record, room, sole_figure
from flowshop.report.legend import UNPROVEN, Key, show_key
from flowshop.report.rows import (
    NothingToPlot,
    failed,
    floats,
    is_numeric,
    require_schedule,
    rows_with,
    solved,
    solvers_in,
    unproven,
    unsupported,
    values_of,
)
from flowshop.report.statistics import bootstrap_interval
from flowshop.report.style import GREY, Look

_BOUND = (0, (5, 2))


def plot_ratio(
    runs: pd.DataFrame,
    x: str,
    *,
    ax: Axes | None = None,
    y: str = "ratio",
    worst: bool = True,
    bounds: bool = True,
    log_x: bool | None = None,
) -> Axes:
    """Each solver's mean ratio against the column `x`, with its bootstrap 95% band.

    `worst` adds the largest ratio, and `bounds` the proved one. A run without a proven optimum enters with
    `ratio_max`, and makes its point hollow. `y` names another column to average in the same way.
    """
    rows = rows_with(runs, y, *["ratio_max"] * (y == "ratio"), given=[x])
    require_schedule(rows)
    key, values, numeric = Key.of(rows), values_of(rows[x]), is_numeric(rows[x])
    data = means_by(rows, [x], y, key, interval=True)
    data["guarantee"] = _guarantees(data, rows) if bounds and y.startswith("ratio") else np.nan
    joined = numeric and len(values) > 1
    with drawing(ax) as ax:
        looks, solvers = looks_on(ax, rows), solvers_in(rows)
        if len(solvers) > 4 and (figure := sole_figure(ax)):
            figure.set_figheight(figure.get_figheight() + 0.7)
        if joined:
            numeric_x(ax, values, log_x)
        else:
            categories(ax, "x", values, x)
            ax.set_xlim(-0.5, len(values) - 0.5)
        for index, solver in enumerate(solvers):
            own, look = data[data["solver"] == solver], looks[solver]
            size = marker_size(ax, len(values), index, len(solvers))
            if joined:
                at = floats(own[x])
                _curve(ax, at, own, look, worst)
                if worst and len(solvers) > 1:  # in greyscale, only a marker says whose line it is
                    some = slice(index % (every := 1 + len(values) // 9), None, every)
                    hollow = own["unproven"].to_numpy()[some] > 0
                    markers(ax, at[some], floats(own["worst"])[some], hollow, look, 2.6)
            else:
                at = own[x].map(values.index).to_numpy(float) + 0.7 * ((index + 0.5) / len(solvers) - 0.5)
                _bars(ax, at, own, look, worst)
                size = marker_size(ax, len(values) * len(solvers), 0, 1)
            markers(ax, at, floats(own["mean"]), own["unproven"].to_numpy() > 0, look, size)
            key.solver(solver + _bound(ax, own["guarantee"].max(), look), look, "-" if joined else "")
        _explain(key, data, joined, worst)
        ax.set(xlabel=name_of(x), ylabel=name_of(y))
        record(ax, data)
        show_key(ax, key)
    return ax


def means_by(rows: pd.DataFrame, by: list[str], y: str, key: Key, interval: bool = False) -> pd.DataFrame:
    """The mean and the largest `y` of each solver at each point. A point with no schedule has NaN."""
    if not is_numeric(rows[y]) and rows[y].notna().any():
        raise InputError(f"{y} does not hold numbers")
    rows = rows[~unsupported(rows)]
    value = np.where(solved(rows), floats(rows["ratio_max" if y == "ratio" else y]), np.nan)
    key.count(f"Left out for lack of a finite {y}", rows[solved(rows) & ~np.isfinite(value)])
    points = rows[list(dict.fromkeys(["solver", *by]))].assign(
        _value=np.where(np.isfinite(value), value, np.nan),
        _unproven=unproven(rows) if y == "ratio" else False,
        _failed=failed(rows),
    )
    groups = points.groupby(list(dict.fromkeys(["solver", *by])), observed=True)
    data = groups.agg(
        runs=("_value", "count"),
        unproven=("_unproven", "sum"),
        failures=("_failed", "sum"),
        mean=("_value", "mean"),
        worst=("_value", "max"),
    ).reset_index()
    if interval:
        sample, numbers = floats(points["_value"]), groups.ngroup().to_numpy()
        parts = np.split(sample[np.argsort(numbers, kind="stable")], np.cumsum(np.bincount(numbers))[:-1])
        data[["low", "high"]] = [bootstrap_interval(part[~np.isnan(part)]) for part in parts]
    return data


def marker_size(ax: Axes, points: int, index: int, solvers: int) -> float:
    """Smaller where points crowd. Later solvers are smaller too, so that equal values hide nobody."""
    largest = float(np.clip(0.6 * room(ax)[0] / max(points, 1), 3.2, 6 if solvers > 1 else 4.5))
    return max(largest * (1 - 0.35 * index / max(solvers - 1, 1)), 2.8)


def markers(ax: Axes, x: np.ndarray, y: np.ndarray, hollow: np.ndarray, look: Look, size: float) -> None:
    for chosen, face in ((~hollow, look.colour), (hollow, "white")):
        if chosen.any():
            style = {"marker": look.marker, "ms": look.size(size), "mfc": face, "mew": min(0.8, size / 6)}
            ax.plot(x[chosen], y[chosen], ls="", color=look.colour, zorder=3, **style)


def _curve(ax: Axes, x: np.ndarray, own: pd.DataFrame, look: Look, worst: bool) -> None:
    ax.fill_between(x, floats(own["low"]), floats(own["high"]), color=look.colour, alpha=0.2, lw=0)
    ax.plot(x, floats(own["mean"]), color=look.colour)
    if worst:
        ax.plot(x, floats(own["worst"]), color=look.colour, ls=":", lw=0.9)
    # A band and a line need two points side by side.
    known = np.pad(own["mean"].notna().to_numpy(), 1)
    if (alone := known[1:-1] & ~known[:-2] & ~known[2:]).any():
        _bars(ax, x[alone], own[alone], look, worst)


def _bars(ax: Axes, x: np.ndarray, own: pd.DataFrame, look: Look, worst: bool) -> None:
    ax.vlines(x, floats(own["low"]), floats(own["high"]), color=look.colour, alpha=0.45, lw=2.5)
    if worst:
        ax.plot(x, floats(own["worst"]), color=look.colour, ls="", marker="_", ms=6, mew=1)


def _guarantees(data: pd.DataFrame, rows: pd.DataFrame) -> pd.Series | float:
    """The harness states a guarantee only for a built-in solver's own code, whatever the label is."""
    if "guarantee" not in rows:
        return np.nan
    return data["solver"].map(rows.groupby("solver")["guarantee"].max()).astype(float)


def _bound(ax: Axes, guarantee: float, look: Look) -> str:
    """Draw a proved ratio, and return its words for the legend."""
    if pd.isna(guarantee):
        return ""
    ax.axhline(guarantee, color=look.colour, ls=_BOUND, lw=0.8, zorder=1)
    ax.update_datalim([(0, guarantee)], updatex=False)
    ax.autoscale_view(scalex=False)
    fraction = Fraction(guarantee).limit_denominator(100)
    return f" (≤ {fraction if float(fraction) == guarantee else guarantee})"


def _explain(key: Key, data: pd.DataFrame, joined: bool, worst: bool) -> None:
    if data["low"].notna().any():
        key.symbols["mean's 95% interval"] = Patch(color=GREY, alpha=0.25, lw=0)
    if worst:
        style: dict[str, Any] = {"ls": ":"} if joined else {"ls": "", "marker": "_", "mew": 1}
        key.symbol("worst", **style)
    if data["guarantee"].notna().any():
        key.symbol("proved bound", ls=_BOUND)
    if data["unproven"].any():
        key.hollow(UNPROVEN)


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
    data["guarantee"] = _guarantees(data, rows)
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
            key.solver(solver + _bound(ax, own["guarantee"].max(), looks[solver]), looks[solver], "")
        if data["guarantee"].notna().any():
            key.symbol("proved bound", ls=_BOUND)
        if data["unproven"].any():
            key.hollow(UNPROVEN)
        ax.set(xlabel=name_of(x), ylabel="Worst makespan / optimum")
        record(ax, data)
        show_key(ax, key)
    return ax
