"""Running times: how they grow, and how soon a solver has its proofs."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from flowshop.errors import InputError
from flowshop.report.drawing.axis import logarithmic, name_of, numeric_x
from flowshop.report.drawing.canvas import drawing, looks_on, record
from flowshop.report.drawing.legend import Key, show_key
from flowshop.report.drawing.marks import marker_size, markers, staircase
from flowshop.report.rows import (
    NothingToPlot,
    failed,
    floats,
    is_numeric,
    require_schedule,
    rows_with,
    searching,
    self_proved,
    solved,
    solvers_in,
    unsupported,
    values_of,
)
from flowshop.report.statistics import power_law

TICK = 1e-6  # seconds; a time below this is drawn here, as a logarithmic axis has no zero
_OVERHEAD = 1e-3  # seconds, below which a call's fixed cost is much of its time


def plot_running_time(
    runs: pd.DataFrame, x: str = "n", *, ax: Axes | None = None, fastest: bool = False
) -> Axes:
    """Each solver's median time against `x` on log-log axes, with its quartiles and a fitted exponent.

    The fit needs three points. It leaves out the hollow ones, where a run failed or a search met its limit.
    `fastest` takes the least time at each point in place of the median, which a busy machine disturbs less.
    """
    rows = rows_with(runs, "seconds", "makespan", "solver_bound", given=[x])
    if not is_numeric(rows[x]):
        raise InputError(f"running time is plotted against numbers, and {x} holds none")
    key = Key.of(rows)
    key.count(f"Left out with {x} = 0", rows[(rows[x] <= 0) & solved(rows)])
    rows = rows[(rows[x] > 0) & ~unsupported(rows)]
    if rows.empty:
        raise NothingToPlot(f"no run has {x} above 0")
    require_schedule(rows)
    data = _times(rows, x, which := "fastest" if fastest else "median")
    with drawing(ax) as ax:
        looks, solvers, values = looks_on(ax, rows), solvers_in(rows), values_of(rows[x])
        numeric_x(ax, values, log=True)
        logarithmic(ax, "y")
        for index, solver in enumerate(solvers):
            own, look, label = data[data["solver"] == solver], looks[solver], solver
            at, time, cut = floats(own[x]), floats(own[which]), floats(own["cut_short"]) > 0
            ax.vlines(at, own["lower_quartile"], own["upper_quartile"], color=look.colour, alpha=0.5, lw=1)
            markers(ax, at, time, cut, look, marker_size(ax, len(values), index, len(solvers)))
            if (~cut).sum() >= 3:
                exponent, factor = power_law(at[~cut], time[~cut])
                data.loc[own.index, ["exponent", "factor"]] = exponent, factor
                ends = at[~cut][[0, -1]]
                ax.plot(ends, factor * ends**exponent, color=look.colour, lw=0.9)
                label += f" (slope {exponent:z.2f})"
            key.solver(label, look, "" if label == solver else "-")
        key.symbol("quartiles", ls="", marker="|", ms=8, mew=1)
        fitted = data[data["exponent"].notna()].groupby("solver", observed=True)[which]
        if (fitted.median() < _OVERHEAD).any():
            key.notes.append("Under 1 ms, fixed costs flatten a slope.")
        if data["cut_short"].any():
            key.hollow("runs cut short: not fitted")
        ax.set(xlabel=name_of(x), ylabel=f"{which.capitalize()} running time (s)")
        record(ax, data)
        show_key(ax, key)
    return ax


def _times(rows: pd.DataFrame, x: str, which: str) -> pd.DataFrame:
    groups = rows.assign(
        _time=rows["seconds"].clip(lower=TICK).where(solved(rows)),
        _cut=failed(rows) | (searching(rows) & ~self_proved(rows)),
    ).groupby(["solver", x], observed=True)
    data = groups.agg(runs=("_time", "count"), cut_short=("_cut", "sum"))
    data[which] = groups["_time"].agg("min" if which == "fastest" else "median")
    data["lower_quartile"], data["upper_quartile"] = (groups["_time"].quantile(q) for q in (0.25, 0.75))
    return data.reset_index().assign(exponent=np.nan, factor=np.nan)


def plot_cactus(runs: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """How many instances each solver proves optimal within a time for each, by its own bound alone."""
    rows = rows_with(runs, "seconds", "makespan", "solver_bound")
    key, parts = Key.of(rows), []
    rows = rows[~unsupported(rows)]
    proofs = rows[self_proved(rows)]
    with drawing(ax) as ax:
        looks, solvers = looks_on(ax, rows), solvers_in(rows)
        logarithmic(ax, "x")
        spent = floats(rows.loc[solved(rows), "seconds"]).clip(TICK) if solved(rows).any() else np.ones(1)
        start, end = spent.min() / 1.5, spent.max() * 1.5
        for index, solver in enumerate(solvers):
            times = floats(proofs.loc[proofs["solver"] == solver, "seconds"]).clip(TICK)
            seconds, counts = np.unique(times, return_counts=True)
            proved, tried = np.cumsum(counts), int((rows["solver"] == solver).sum())
            parts.append(pd.DataFrame({"solver": solver, "seconds": seconds, "proved": proved, "of": tried}))
            steps = np.append(start, seconds), np.append(0, proved)
            staircase(ax, *steps, end, looks[solver], index / len(solvers))
            key.solver(f"{solver} ({len(times):,} of {tried:,})", looks[solver])
        most = rows["solver"].value_counts().max()
        ax.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
        ax.yaxis.set_major_formatter("{x:,.0f}")
        ax.set(xlabel="Time for each instance (s)", ylabel="Instances proved optimal")
        ax.set_ylim(-0.03 * most, 1.04 * most)
        record(ax, pd.concat(parts, ignore_index=True))
        show_key(ax, key)
    return ax
