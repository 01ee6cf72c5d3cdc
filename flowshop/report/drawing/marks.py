"""What several kinds of plot draw: markers, step functions and proved bounds."""

from fractions import Fraction

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from flowshop.report.drawing.canvas import room
from flowshop.report.drawing.style import Look

BOUND_LINE = (0, (5, 2))


def marker_size(ax: Axes, points: int, index: int, solvers: int) -> float:
    """Smaller where points crowd. Later solvers are smaller too, so that equal values hide nobody."""
    largest = float(np.clip(0.6 * room(ax)[0] / max(points, 1), 3.2, 6 if solvers > 1 else 4.5))
    return max(largest * (1 - 0.35 * index / max(solvers - 1, 1)), 2.8)


def markers(ax: Axes, x: np.ndarray, y: np.ndarray, hollow: np.ndarray, look: Look, size: float) -> None:
    for chosen, face in ((~hollow, look.colour), (hollow, "white")):
        if chosen.any():
            style = {"marker": look.marker, "ms": look.size(size), "mfc": face, "mew": min(0.8, size / 6)}
            ax.plot(x[chosen], y[chosen], ls="", color=look.colour, zorder=3, **style)


def proved_bound(ax: Axes, guarantee: float, look: Look, reach: float = np.inf) -> str:
    """Draw a proved ratio, and return its words for the legend. The axis grows for it up to `reach`."""
    if pd.isna(guarantee):
        return ""
    line = Line2D([0, 1], [guarantee] * 2, color=look.colour, ls=BOUND_LINE, lw=0.8, zorder=1)
    line.set_transform(ax.get_yaxis_transform())
    ax.add_artist(line)
    if guarantee <= reach:
        ax.update_datalim([(0, guarantee)], updatex=False)
        ax.autoscale_view(scalex=False)
    fraction = Fraction(guarantee).limit_denominator(100)
    return f" (≤ {fraction if float(fraction) == guarantee else guarantee})"


def staircase(ax: Axes, x: np.ndarray, y: np.ndarray, end: float, look: Look, phase: float) -> None:
    """A step function that runs on to `end`. Its markers are shifted by `phase`, away from the others'."""
    xs, ys = np.append(np.repeat(x, 2)[1:], end), np.repeat(y, 2)
    ax.plot(xs, ys, color=look.colour)
    # Markers are spread over the rise as well as the run, as the rise is where the curves differ.
    along = np.log(xs / xs[0]) / np.log(end / xs[0]) + (ys - ys[0]) / (np.ptp(ys) or 1)
    stops = along[-1] * (np.arange(5) + 0.1 + 0.9 * phase) / 5
    at = np.exp(np.interp(stops, along, np.log(xs))), np.interp(stops, along, ys)
    markers(ax, *at, np.zeros(len(stops), bool), look, 4.5)
