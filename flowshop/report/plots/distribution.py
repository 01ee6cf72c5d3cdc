"""Solvers side by side over many instances: the spread of their ratios, and performance profiles."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator, PercentFormatter

from flowshop.errors import InputError, unknown
from flowshop.report.drawing.axis import logarithmic, name_of
from flowshop.report.drawing.canvas import drawing, looks_on, record, room, sole_figure
from flowshop.report.drawing.legend import UNPROVEN, Key, show_key
from flowshop.report.drawing.marks import markers, staircase
from flowshop.report.drawing.style import GREY
from flowshop.report.drawing.text import literal, wrapped
from flowshop.report.plots.means import means_by
from flowshop.report.rows import (
    NothingToPlot,
    floats,
    refuse_repeats,
    require_schedule,
    rows_with,
    solved,
    solvers_in,
    unsupported,
)

_QUANTILES = {"best": 0, "lower_quartile": 0.25, "median": 0.5, "upper_quartile": 0.75}


def plot_distribution(runs: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """A box for each solver's ratios: the quartiles, whiskers to the best and the worst, and the mean."""
    rows = rows_with(runs, "ratio", "ratio_max")
    require_schedule(rows)
    key, solvers = Key.of(rows), solvers_in(rows)
    data = means_by(rows, [], "ratio", key).set_index("solver").loc[solvers].reset_index()
    ratios = rows[solved(rows) & np.isfinite(floats(rows["ratio_max"]))].groupby("solver")["ratio_max"]
    for name, share in _QUANTILES.items():
        data[name] = data["solver"].map(ratios.quantile(share)).astype(float)
    with drawing(ax) as ax:
        looks = looks_on(ax, rows)
        labels = [wrapped(solver, 0.5 * room(ax)[0]) for solver in solvers]
        heights = np.array([1 + 0.6 * label.count("\n") for label in labels])
        places = np.cumsum(heights) - heights / 2
        for y, box in zip(places, data.itertuples(), strict=True):
            if not box.runs:
                continue
            look, left, right = looks[box.solver], box.lower_quartile, box.upper_quartile
            face = "white" if box.unproven else to_rgba(look.colour, 0.3)
            ax.hlines([y, y], [box.best, right], [left, box.worst], color=look.colour, lw=0.8)
            ax.add_patch(Rectangle((left, y - 0.3), right - left, 0.6, fc=face, ec=look.colour, lw=0.8))
            reach = np.array([0.15, 0.3, 0.15])
            ax.vlines([box.best, box.median, box.worst], y - reach, y + reach, color=look.colour, lw=1.2)
            markers(ax, np.array([box.mean]), np.array([y]), np.array([box.unproven > 0]), look, 5)
        ax.set_yticks(places, [literal(label) for label in labels])
        ax.set(ylim=(heights.sum() + 0.1, -0.1), xlabel=name_of("ratio"))
        ax.xaxis.set_major_locator(MaxNLocator(max(3, int(room(ax)[0] / 50)), steps=[1, 2, 5, 10]))
        if figure := sole_figure(ax):
            figure.set_figheight(0.6 + 0.24 * heights.sum())
        key.symbols["quartiles"] = Patch(fc=to_rgba(GREY, 0.3), ec=GREY, lw=0.8)
        key.symbol("range", lw=0.8)
        key.symbol("mean", ls="", marker="o")
        if data["unproven"].any():
            key.hollow(UNPROVEN)
        record(ax, data)
        show_key(ax, key)
    return ax


def plot_profile(runs: pd.DataFrame, measure: str = "makespan", *, ax: Axes | None = None) -> Axes:
    """Dolan and Moré's performance profile of `makespan` or `seconds`.

    It gives the share of instances on which a solver is within a factor of the best solver there. Only
    the instances that every solver ran on and takes count. A failed run is never within any factor.
    """
    if measure not in ("makespan", "seconds"):
        raise InputError(unknown("measure", measure, ["makespan", "seconds"]))
    rows = rows_with(runs, "instance", measure)
    solvers, taken = solvers_in(rows), rows[~unsupported(rows)]
    refuse_repeats(taken)
    shared = taken[taken.groupby("instance")["solver"].transform("size") == len(solvers)]
    if shared.empty:
        raise NothingToPlot("no instance was run by every solver")
    cost = pd.Series(np.where(solved(shared), floats(shared[measure]), np.inf), shared.index)
    best = cost.groupby(shared["instance"]).transform("min")
    factors = (cost / best).mask((cost == best) & np.isfinite(cost), 1.0)
    finite, count = np.isfinite(factors), len(shared) // len(solvers)
    key, parts, largest = Key.of(shared), [], floats(factors[finite]).max(initial=1)
    if count < (total := rows["instance"].nunique()):
        key.notes.append(f"On the {count:,} of {total:,} instances that every solver takes and ran on.")
    with drawing(ax) as ax:
        looks, end = looks_on(ax, rows), largest**1.06 if largest > 1 else 1.01
        if largest > 8:
            logarithmic(ax, "x")
        else:
            ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        for index, solver in enumerate(solvers):
            steps, counts = np.unique(factors[finite & (shared["solver"] == solver)], return_counts=True)
            share = np.cumsum(counts) / count
            if not len(steps) or steps[0] > 1:
                steps, share = np.append(1.0, steps), np.append(0.0, share)
            parts.append(pd.DataFrame({"solver": solver, "factor": steps, "share": share, "of": count}))
            staircase(ax, steps, share, end, looks[solver], index / len(solvers))
            key.solver(solver, looks[solver])
        ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        what = "Makespan" if measure == "makespan" else "Time"
        ax.set(xlabel=f"{what} / best solver's", ylabel="Instances within the factor", ylim=(-0.03, 1.04))
        record(ax, pd.concat(parts, ignore_index=True))
        show_key(ax, key)
    return ax
