"""Scales, ticks and names of axes. Tick labels are plain text, so none is set below the font's size."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import Formatter, Locator, MaxNLocator, NullFormatter, NullLocator

from flowshop.errors import InputError
from flowshop.report.drawing.canvas import room, sole_figure
from flowshop.report.drawing.text import literal, printable, shortened, width_of
from flowshop.report.rows import MAX_CATEGORIES

_NAMES = {
    "n": "Jobs, n",
    "k": "Triangles, k",
    "agreement_degree": "Mean agreement degree",
    "seconds": "Running time (s)",
    "ratio": "Makespan / optimum",
    "ratio_max": "Makespan / lower bound",
    "ratio_min": "Makespan / best known",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def name_of(column: str) -> str:
    return literal(_NAMES.get(column) or printable(column.replace("_", " ").capitalize()))


def number(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return f"{int(value):,}" if float(value).is_integer() else f"{value:.10g}"


class _Plain(Formatter):
    """Plain numbers, or powers of ten for all ticks if one of them would be long."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return number(float(f"{x:.12g}"))

    def format_ticks(self, values: list[float]) -> list[str]:
        if all(1e-3 <= value < 1e5 for value in values) or min(values) <= 0:
            return [self(value) for value in values]
        parts = [f"{value:.6e}".split("e") for value in values]
        return [
            ("" if float(digits) == 1 else f"{float(digits):g}·") + "10" + str(int(power)).translate(_RAISED)
            for digits, power in parts
        ]


class _Decades(Locator):
    """At most `most` round ticks on a logarithmic axis, however short its range is."""

    def __init__(self, most: int) -> None:
        self.most = most

    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        low, high = sorted(self.axis.get_view_interval())
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        for digits in ((1, 2, 5), (1, 3), (1,)):
            ticks = [d * 10.0**p for p in powers for d in digits if low <= d * 10.0**p <= high]
            if len(ticks) <= self.most:
                break
        if len(ticks) < 2:
            return [tick for tick in MaxNLocator(3).tick_values(low, high) if low <= tick <= high]
        return ticks[:: math.ceil(len(ticks) / self.most)]


def logarithmic(ax: Axes, which: str) -> None:
    (ax.set_xscale if which == "x" else ax.set_yscale)("log")
    axis: Axis = ax.xaxis if which == "x" else ax.yaxis
    width, height = room(ax)
    axis.set_major_locator(_Decades(max(3, int(width / 36 if which == "x" else height / 18))))
    axis.set_major_formatter(_Plain())
    axis.set_minor_locator(NullLocator())
    axis.set_minor_formatter(NullFormatter())


def numeric_x(ax: Axes, values: Sequence[Any], log: bool | None = None) -> None:
    """Logarithmic if the values grow by factors. Ticks stand at the values where their labels fit."""
    points = np.unique(np.array(values, float))
    if log is None:
        log = len(points) > 2 and 0 < 16 * points[0] <= points[-1] and np.median(points) < 0.3 * points[-1]
    labels = [number(value) for value in points.tolist()]
    widest = max(map(width_of, labels[:30] + labels[-1:]), default=0) + 6
    if log:
        logarithmic(ax, "x")
    else:
        bins = max(2, min(8, int(room(ax)[0] / (min(widest, 50) + 14))))
        whole = bool(np.all(points % 1 == 0))
        ax.xaxis.set_major_locator(MaxNLocator(bins, integer=whole, steps=[1, 2, 5, 10], min_n_ticks=3))
        ax.xaxis.set_major_formatter(lambda x, _: number(float(f"{x:.12g}")))
    # A value at which every run failed keeps its place, so that the gap shows.
    ax.update_datalim([(point, 1) for point in points], updatey=False)
    ax.autoscale_view(scaley=False)
    places = np.log(points) if log else points
    if len(points) == 1 or (
        1 < len(points) <= 10 and np.diff(places).min() / np.ptp(places) * 0.85 * room(ax)[0] > widest
    ):
        ax.set_xticks(points, labels)


def categories(ax: Axes, which: str, values: Sequence[Any], name: str) -> None:
    """Ticks at 0, 1, ... for the values. Numbers are thinned out to fit, and names slant or stand upright."""
    are_numbers = all(isinstance(value, int | float) for value in values)
    if len(values) > MAX_CATEGORIES and not are_numbers:
        raise InputError(f"{name} has {len(values):,} values, and an axis holds {MAX_CATEGORIES} names")
    labels = [shortened(number(value), 24) for value in values]
    widest = max(map(width_of, labels), default=0)
    slot = 0.9 * room(ax)["xy".index(which)] / max(len(values), 1)
    turned = which == "x" and not are_numbers and widest + 5 > slot
    # A slanted name reaches to the left of its tick, where the first has only the y axis's margin.
    reach = max(0.77 * width_of(label) - (place + 0.5) * slot for place, label in enumerate(labels))
    angle = 0 if not turned else 40 if slot > 16 and reach < 30 else 90
    step = math.ceil((widest + 10 if which == "x" and not turned else 9.5) / slot)
    axis: Axis = ax.xaxis if which == "x" else ax.yaxis
    slant: dict[str, Any] = {"ha": "right", "rotation_mode": "anchor"} if angle == 40 else {}
    texts = [literal(label) for label in labels[::step]]
    axis.set_ticks(range(0, len(values), step), texts, rotation=angle, **slant)
    if figure := sole_figure(ax):
        figure.set_figheight(figure.get_figheight() + round(math.sin(math.radians(angle)) * widest / 72, 2))
