"""Ratios and other measures against one parameter."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from flowshop.report.drawing.axis import categories, name_of, numeric_x
from flowshop.report.drawing.canvas import drawing, looks_on, record, sole_figure
from flowshop.report.drawing.legend import UNPROVEN, Key, show_key
from flowshop.report.drawing.marks import BOUND_LINE, marker_size, markers, proved_bound
from flowshop.report.drawing.style import GREY, Look
from flowshop.report.plots.means import guarantees, means_by
from flowshop.report.rows import (
    floats,
    is_numeric,
    require_schedule,
    rows_with,
    solvers_in,
    values_of,
)


def plot_ratio(
    runs: pd.DataFrame,
    x: str,
    *,
    ax: Axes | None = None,
    y: str = "ratio",
    worst: bool = True,
    bounds: bool | None = True,
    log_x: bool | None = None,
) -> Axes:
    """Each solver's mean ratio against the column `x`, with its bootstrap 95% band.

    `worst` adds the largest ratio, and `bounds` the proved one. With `bounds=None`, one that would leave the
    data under half of the height is only named in the legend. A run without a proven optimum enters with
    `ratio_max`, and makes its point hollow. `y` names another column to average in the same way.
    """
    rows = rows_with(runs, y, *["ratio_max"] * (y == "ratio"), given=[x])
    require_schedule(rows)
    key, values, numeric = Key.of(rows), values_of(rows[x]), is_numeric(rows[x])
    data = means_by(rows, [x], y, key, interval=True)
    has_bounds = (bounds is None or bounds) and y.startswith("ratio")
    data["guarantee"] = guarantees(data, rows) if has_bounds else np.nan
    reach = np.inf if bounds else _reach(data[["low", "mean", "high", *["worst"] * worst]])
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
            bound = proved_bound(ax, own["guarantee"].max(), look, reach)
            key.solver(solver + bound, look, "-" if joined else "")
        _explain(key, data, joined, worst, ax.get_ylim()[1])
        ax.set(xlabel=name_of(x), ylabel=name_of(y))
        record(ax, data)
        show_key(ax, key)
    return ax


def _reach(drawn: pd.DataFrame) -> float:
    """How high the axis may go, if the data are to keep half of it. Flat data need no room."""
    low, high = drawn.min().min(), drawn.max().max()
    return 2 * high - low if high > low else np.inf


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


def _explain(key: Key, data: pd.DataFrame, joined: bool, worst: bool, top: float) -> None:
    if data["low"].notna().any():
        key.symbols["mean's 95% interval"] = Patch(color=GREY, alpha=0.25, lw=0)
    if worst:
        style: dict[str, Any] = {"ls": ":"} if joined else {"ls": "", "marker": "_", "mew": 1}
        key.symbol("worst", **style)
    if (data["guarantee"] < top).any():
        key.symbol("proved bound", ls=BOUND_LINE)
    if data["unproven"].any():
        key.hollow(UNPROVEN)
