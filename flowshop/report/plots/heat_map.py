"""One solver's mean ratio over two parameters."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Patch

from flowshop.errors import InputError
from flowshop.report.drawing.axis import categories, name_of
from flowshop.report.drawing.canvas import drawing, record, room
from flowshop.report.drawing.legend import UNPROVEN, Key, show_key
from flowshop.report.drawing.text import literal, wrapped
from flowshop.report.plots.means import means_by
from flowshop.report.rows import floats, rows_with, solvers_in, values_of

_COLOURS = colormaps["cividis_r"]  # its lightness falls evenly, so it reads the same in greyscale
_HATCH = "////"
_FAILED: dict[str, Any] = {"ls": "", "marker": "X", "mfc": "#D55E00", "mec": "white"}


def plot_heat_map(
    runs: pd.DataFrame,
    x: str,
    y: str,
    *,
    ax: Axes | None = None,
    limits: tuple[float, float] | None = None,
    colour_bar: bool = True,
) -> Axes:
    """The mean ratio for each pair of values of `x` and `y`. `runs` holds the rows of one solver.

    `limits` fixes the colour scale, for maps that stand side by side.
    """
    rows = rows_with(runs, "ratio", "ratio_max", given=[x, y])
    if len(solvers := solvers_in(rows)) > 1:
        raise InputError(f"a heat map shows one solver: choose the rows of one of {', '.join(solvers)}")
    if x == y:
        raise InputError(f"a heat map needs two parameters, and both are {x}")
    key, across, up = Key.of(rows), values_of(rows[x]), values_of(rows[y])
    data = means_by(rows, [x, y], "ratio", key)
    column, row = data[x].map(across.index).to_numpy(int), data[y].map(up.index).to_numpy(int)
    cells = np.full((len(up), len(across)), np.nan)
    cells[row, column] = floats(data["mean"])
    scale = Normalize(*(limits or scale_of(data)))
    with drawing(ax) as ax:
        edges = np.arange(len(across) + 1) - 0.5, np.arange(len(up) + 1) - 0.5
        ax.pcolormesh(*edges, cells, cmap=_COLOURS, norm=scale, rasterized=cells.size > 400)
        ax.set_title(literal(wrapped(solvers[0], 0.8 * room(ax)[0])))
        if colour_bar:
            add_colour_bar([ax], scale)
        categories(ax, "x", across, x)
        categories(ax, "y", up, y)
        _hatch(ax, column, row, data, scale, key)
        if (failures := data["failures"].to_numpy() > 0).any():
            size = float(np.clip(0.55 * min(room(ax)[0] / len(across), room(ax)[1] / len(up)), 2.5, 5))
            ax.plot(column[failures], row[failures], ms=size, mew=size / 10, clip_on=False, **_FAILED)
            key.symbol("failed runs", mew=0.5, **_FAILED)
        ax.set(xlabel=name_of(x), ylabel=name_of(y))
        record(ax, data)
        show_key(ax, key)
    return ax


def _hatch(
    ax: Axes, column: np.ndarray, row: np.ndarray, data: pd.DataFrame, scale: Normalize, key: Key
) -> None:
    """Hatch the cells that rest on an unproven optimum: in white where they are dark."""
    unproven, dark = data["unproven"].to_numpy() > 0, np.asarray(scale(floats(data["mean"]))) > 0.5
    corners = np.column_stack([column, row])[:, None] + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
    for chosen, colour in ((unproven & dark, "white"), (unproven & ~dark, "black")):
        if chosen.any():
            ax.add_collection(PolyCollection(list(corners[chosen]), fc="none", ec=colour, lw=0, hatch=_HATCH))
            key.symbols[UNPROVEN] = Patch(fc="white", ec="black", lw=0.4, hatch=_HATCH)


def scale_of(means: pd.DataFrame) -> tuple[float, float]:
    largest = means["mean"].max()
    return 1.0, float(largest) if largest > 1 else 1.01


def add_colour_bar(axes: list[Axes], scale: Normalize) -> None:
    bar = axes[0].figure.colorbar(ScalarMappable(scale, _COLOURS), ax=axes, pad=0.03, aspect=25)
    bar.set_label("Mean makespan / optimum")
    bar.ax.locator_params(axis="y", nbins=5)
