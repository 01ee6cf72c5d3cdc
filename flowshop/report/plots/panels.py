"""One plot for each value of a column, in a grid with common axes and one legend."""

import math
from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import Normalize

from flowshop.report.drawing.axis import number
from flowshop.report.drawing.canvas import PaperFigure, plotted_data, room
from flowshop.report.drawing.legend import Key, show_figure_key
from flowshop.report.drawing.style import WIDTHS
from flowshop.report.drawing.text import literal, wrapped
from flowshop.report.plots.heat_map import add_colour_bar, plot_heat_map, scale_of
from flowshop.report.plots.means import means_by
from flowshop.report.rows import NothingToPlot, rows_with, solvers_in, unsupported, values_of

MAX_PANELS, MAX_STACKED = 12, 4
Plot = Callable[[pd.DataFrame, Axes], object]


def draw_panels(ax: Axes, runs: pd.DataFrame, facet: str, plot: Plot, are_maps: bool = False) -> pd.DataFrame:
    """Put a grid of plots in the place of `ax`, and return what they drew."""
    rows, figure = rows_with(runs, given=[facet]), ax.figure
    assert isinstance(figure, PaperFigure)
    values = solvers_in(rows) if facet == "solver" else values_of(rows.loc[~unsupported(rows), facet])
    wide = figure.get_figwidth() > WIDTHS["single"]
    if len(values) > (MAX_PANELS if wide else MAX_STACKED):  # more would outgrow the page
        limits = f"a figure holds {MAX_STACKED} panels in a single column and {MAX_PANELS} in a double"
        raise NothingToPlot(f"{facet} has {len(values):,} values, and {limits}")
    columns = 1 if not wide else 2 if len(values) == 4 else min(len(values), 3)
    lines = math.ceil(len(values) / columns)
    ax.remove()
    figure.is_panelled = True
    figure.set_figheight(0.4 + 1.75 * lines)
    grid = figure.add_gridspec(lines, columns, right=0.75 if are_maps else 0.9)
    parts, names = [], ("", "")
    for index, value in enumerate(values):
        panel = figure.add_subplot(grid[index])
        try:
            plot(rows[rows[facet] == value], panel)
        except NothingToPlot as reason:
            panel.set_axis_off()
            panel.text(0.5, 0.5, literal(wrapped(reason, 0.8 * room(panel)[0])), ha="center", va="center")
        else:
            names = panel.get_xlabel(), panel.get_ylabel()
            data = plotted_data(panel)
            parts.append(data if facet in data else data.assign(**{facet: value})[[facet, *data]])
        title = value if facet in ("solver", "family") else f"{facet} = {number(value)}"
        panel.set(title=literal(wrapped(title, 0.8 * room(panel)[0])), xlabel="", ylabel="")
    if not parts:
        raise NothingToPlot("there is no run to plot")
    if not are_maps:
        _same_range([panel for panel in figure.axes if panel.axison and panel.lines])
    figure.supxlabel(names[0])
    without_legend = figure.get_figheight()
    show_figure_key(figure)
    figure.supylabel(names[1], y=(without_legend + 0.2) / 2 / figure.get_figheight())
    return pd.concat(parts, ignore_index=True)


def _same_range(panels: list[Axes]) -> None:
    """Give the measured axis one range. It is x where the y axis lists solvers, from the top down."""
    which = "xlim" if any(panel.yaxis_inverted() for panel in panels) else "ylim"
    limits = [limit for panel in panels for limit in getattr(panel, f"get_{which}")()]
    for panel in panels:
        panel.set(**{which: (min(limits), max(limits))})


def draw_heat_maps(ax: Axes, runs: pd.DataFrame, x: str, y: str) -> pd.DataFrame:
    """A heat map for each solver, on one colour scale."""
    rows, figure = rows_with(runs, given=[x, y]), ax.figure
    if len(solvers_in(rows)) == 1:
        return plotted_data(plot_heat_map(rows, x, y, ax=ax))
    limits = scale_of(means_by(rows, [x, y], "ratio", Key()))

    def plot(own: pd.DataFrame, panel: Axes) -> Axes:
        return plot_heat_map(own, x, y, ax=panel, limits=limits, colour_bar=False)

    data = draw_panels(ax, rows, "solver", plot, are_maps=True)
    add_colour_bar(list(figure.axes), Normalize(*limits))
    return data
