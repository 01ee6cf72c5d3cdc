"""What several kinds of plot draw: markers, step functions and proved bounds."""

from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from flowshop.report.drawing.canvas import room
from flowshop.report.drawing.style import Look

BOUND_LINE = (0, (5, 2))  # long dashes, unlike the dots of a worst case
COMMON_MARK: dict[str, Any] = {"ls": "", "marker": "x", "ms": 5, "mew": 0.9}  # no solver has this marker
_MARKERS_PER_STAIRCASE = 5
_SUM_PLACES = 9  # decimals; the rest of a sum of thirds or tenths is rounding noise
_MAX_DENOMINATOR = 100  # a proved ratio with a larger one is printed as a decimal

# The sizes of markers, in points.
_LARGEST_ALONE = 4.5
_LARGEST_AMONG_OTHERS = 6  # leaves room for smaller ones on top of it
_LARGEST_IF_CROWDED = 3.2
_SMALLEST = 2.8
_SHARE_OF_SPACING = 0.6  # so that neighbours do not touch
_SHRINKAGE = 0.35  # from the first solver to the last


def marker_size(ax: Axes, points: int, index: int = 0, solvers: int = 1) -> float:
    """Smaller where points crowd. Later solvers are smaller too, so that equal values hide nobody."""
    limit = _LARGEST_AMONG_OTHERS if solvers > 1 else _LARGEST_ALONE
    fitting = _SHARE_OF_SPACING * room(ax).width / max(points, 1)
    largest = float(np.clip(fitting, _LARGEST_IF_CROWDED, limit))
    return max(largest * (1 - _SHRINKAGE * index / max(solvers - 1, 1)), _SMALLEST)


def markers(ax: Axes, x: np.ndarray, y: np.ndarray, hollow: np.ndarray, look: Look, size: float) -> None:
    """Draw a solver's marker at each point: white inside where `hollow` is true, and else filled."""
    for chosen, face in ((~hollow, look.colour), (hollow, "white")):
        if chosen.any():
            style = {"marker": look.marker, "ms": look.size(size), "mfc": face, "mew": min(0.8, size / 6)}
            ax.plot(x[chosen], y[chosen], ls="", color=look.colour, zorder=3, **style)


def mark_common(ax: Axes, x: np.ndarray, y: np.ndarray, look: Look) -> None:
    """Mark a solver's values on the instances that it has in common with the others."""
    if len(x):
        ax.plot(x, y, color=look.colour, zorder=4, **COMMON_MARK)


def proved_bound(ax: Axes, guarantee: float, look: Look, ceiling: float = np.inf) -> str:
    """Draw a proved ratio, and return its words for the legend. The axis grows for it up to `ceiling`."""
    if pd.isna(guarantee):
        return ""
    line = Line2D([0, 1], [guarantee] * 2, color=look.colour, ls=BOUND_LINE, lw=0.8, zorder=1)
    line.set_transform(ax.get_yaxis_transform())
    ax.add_artist(line)
    if guarantee <= ceiling:
        ax.update_datalim([(0, guarantee)], updatex=False)
        ax.autoscale_view(scalex=False)
    fraction = Fraction(guarantee).limit_denominator(_MAX_DENOMINATOR)
    return f" (≤ {fraction if float(fraction) == guarantee else guarantee})"


def cumulative(values: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct values in order, and the weight of all up to each: in integers, if these sums are whole.

    >>> [part.tolist() for part in cumulative(np.array([4, 1, 4]), np.array([0.5, 1, 0.5]))]
    [[1, 4], [1, 2]]
    """
    steps, places = np.unique(values, return_inverse=True)
    totals = np.cumsum(np.bincount(places, weights)).round(_SUM_PLACES)
    return steps, totals.astype(int) if (totals % 1 == 0).all() else totals


def staircase(ax: Axes, x: np.ndarray, y: np.ndarray, end: float, look: Look, phase: float) -> None:
    """Draw a step function of positive `x` that runs on to `end`.

    `phase`, from 0 to 1, shifts its markers along the line, away from those of the other solvers.
    """
    corner_x = np.append(np.repeat(x, 2)[1:], end)
    corner_y = np.repeat(y, 2)
    ax.plot(corner_x, corner_y, color=look.colour)
    # Markers are spread over the rise as well as the run, as the rise is where the curves differ.
    run = np.log(corner_x / corner_x[0]) / np.log(end / corner_x[0])
    rise = (corner_y - corner_y[0]) / (np.ptp(corner_y) or 1)
    along = run + rise
    stops = along[-1] * (np.arange(_MARKERS_PER_STAIRCASE) + 0.1 + 0.9 * phase) / _MARKERS_PER_STAIRCASE
    marker_x = np.exp(np.interp(stops, along, np.log(corner_x)))
    marker_y = np.interp(stops, along, corner_y)
    markers(ax, marker_x, marker_y, np.zeros(len(stops), bool), look, _LARGEST_ALONE)
