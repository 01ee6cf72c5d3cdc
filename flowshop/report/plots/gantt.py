"""A schedule as a Gantt chart. A long one wraps into rows, as a text does into lines."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from flowshop._util.files import FilePath
from flowshop._util.messages import counted
from flowshop.errors import InputError
from flowshop.model.result import Result
from flowshop.report.drawing.axis import number
from flowshop.report.drawing.canvas import drawing, record, room, sole_figure
from flowshop.report.drawing.legend import Key, show_key
from flowshop.report.drawing.saving import format_of, save_figure
from flowshop.report.drawing.text import literal, shortened, width_of

# Paul Tol's light palette, on which black text is legible.
_FILLS = ("#77AADD", "#EEDD88", "#EE8866", "#99DDFF", "#44BB99", "#FFAABB", "#BBCC33", "#AAAA00")
_NO_GROUP, _BUSY = "#DDDDDD", "#4477AA"
_MAX_ROWS, _MAX_NAMED = 10, 300
_THIN = 4.0  # points; bars narrower than this are not told apart
_PITCH = 2.6  # from one row to the next, in lanes


def write_gantt(result: Result, path: FilePath) -> None:
    """Write the chart as PDF, SVG or PNG, by the suffix of `path`."""
    format_of(path)
    save_figure(plot_gantt(result), path)


def plot_gantt(result: Result, *, ax: Axes | None = None) -> Axes:
    """Both machines over time, with the lower bound. White is idle time.

    A bar holds its job's id where that fits. Colours show the groups, or else the paths of unit jobs.
    Where single jobs are too thin to see, those that follow each other without a pause merge.
    """
    if not isinstance(result, Result):
        raise InputError(f"a Gantt chart takes the Result of `solve`, not {type(result).__name__}")
    instance, unit = result.instance, 10**result.instance.decimals
    starts = np.stack([result.schedule.start1, result.schedule.start2])
    ends = starts + np.stack([instance.p1, instance.p2])
    names = [shortened(name, 18) for name in instance.ids] if instance.n <= _MAX_NAMED else []
    with drawing(ax, "double") as ax:
        margin = 20 + width_of(f"from {instance.in_units(result.makespan):,}   M1")
        width = figure.get_figwidth() * 72 - margin if (figure := sole_figure(ax)) else room(ax)[0]
        key = Key()
        most = _MAX_ROWS * width / max(result.makespan, 1)  # points for a unit of time
        scale, names = _scale_and_names(ends - starts, names, most)
        fills = _fills(result, key, are_thin := scale > most and not names)
        if are_thin:
            bars = max(len(_bars(starts[machine], ends[machine], fills, True)[0]) for machine in range(2))
            scale = _THIN * max(bars, 1) / max(result.makespan, 1)
        span = _row_span(result.makespan, width / scale)
        rows = max(1, -(-result.makespan // span))
        for machine in range(2):
            job, start, end = _bars(starts[machine], ends[machine], fills, are_thin)
            job, row, left, right = _wrapped(job, start, end, span)
            top = row * _PITCH + machine - 0.43
            xs, ys = np.stack([left, right, right, left], 1) / unit, top[:, None] + [0, 0, 0.86, 0.86]
            boxes = PolyCollection(list(np.stack([xs, ys], 2)), fc=fills[job], ec="#333333", snap=False)
            boxes.set(linewidth=0 if are_thin else 0.4, rasterized=len(job) > 10_000)
            ax.add_collection(boxes)
            for j, x0, x1, y in zip(job, left, right, top, strict=True) if names else ():
                if width_of(names[j]) + 2 <= (x1 - x0) / span * width:
                    ax.text((x0 + x1) / 2 / unit, y + 0.46, literal(names[j]), ha="center", va="center")
        _frame(ax, result, span, rows, key)
        table = {"job": instance.ids} | {
            f"{name}{machine + 1}": times[machine] / unit if unit > 1 else times[machine]
            for machine in range(2)
            for name, times in (("start", starts), ("end", ends))
        }
        record(ax, pd.DataFrame(table))
        show_key(ax, key)
    return ax


def _scale_and_names(lengths: np.ndarray, names: list[str], most: float) -> tuple[float, list[str]]:
    """The points for a unit of time that the bars ask for. If most ids cannot fit, none is shown."""
    if names:
        needed = _scales(lengths, np.array([width_of(name) + 4 for name in names]))
        if np.median(needed) <= most:
            return float(min(np.quantile(needed, 0.8), 2.5 * np.median(needed))), names
    return float(np.median(_scales(lengths, _THIN))), []


def _scales(lengths: np.ndarray, widths: np.ndarray | float) -> np.ndarray:
    """For each bar, the points for a unit of time at which it has the width that its job asks for."""
    scales = (widths / np.maximum(lengths, 1))[lengths > 0]
    return scales if len(scales) else np.ones(1)


def _row_span(makespan: int, comfortable: float) -> int:
    """The time in one row: all of it, or a round number."""
    if makespan <= comfortable:
        return max(makespan, 1)
    least = makespan / min(_MAX_ROWS, math.ceil(makespan / comfortable))
    step = 10 ** max(0, math.floor(math.log10(least / 3)))
    return math.ceil(least / step) * step


def _fills(result: Result, key: Key, are_thin: bool) -> np.ndarray:
    groups = result.instance.groups
    named = sorted(set(groups) - {None}, key=str)
    if 0 < len(named) <= len(_FILLS):
        fill = dict(zip(named, _FILLS, strict=False))
        for group, colour in fill.items():
            key.series[f"group {shortened(group, 40)}"] = Patch(fc=colour, ec="#333333", lw=0.4)
        if None in groups:
            key.series["no group"] = Patch(fc=_NO_GROUP, ec="#333333", lw=0.4)
        return np.array([fill.get(group, _NO_GROUP) for group in groups])
    fills = np.full(result.instance.n, _BUSY)
    if are_thin:
        key.series["busy"], key.series["idle"] = Patch(fc=_BUSY), Patch(fc="white", ec="#333333", lw=0.4)
    else:
        alike = result.paths or np.argsort(result.schedule.start1, kind="stable")[:, None].tolist()
        for index, jobs in enumerate(alike):
            fills[jobs] = _FILLS[index % (len(_FILLS) - 1)]
    return fills


def _bars(start: np.ndarray, end: np.ndarray, fills: np.ndarray, merge: bool) -> tuple[np.ndarray, ...]:
    """A job, a start and an end for each bar of one machine."""
    jobs = np.flatnonzero(end > start)
    jobs = jobs[np.argsort(start[jobs])]
    first = np.ones(len(jobs), bool)
    if merge:
        first[1:] = (start[jobs[1:]] != end[jobs[:-1]]) | (fills[jobs[1:]] != fills[jobs[:-1]])
    return jobs[first], start[jobs[first]], end[jobs[np.roll(first, -1)]]


def _wrapped(job: np.ndarray, start: np.ndarray, end: np.ndarray, span: int) -> tuple[np.ndarray, ...]:
    """Cut the bars at the ends of rows: a job, a row, and both ends within the row for each piece."""
    pieces = (end - 1) // span - start // span + 1
    bar = np.repeat(np.arange(len(job)), pieces)
    row = start[bar] // span + np.arange(len(bar)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
    return job[bar], row, np.maximum(start[bar] - row * span, 0), np.minimum(end[bar] - row * span, span)


def _frame(ax: Axes, result: Result, span: int, rows: int, key: Key) -> None:
    in_units, unit = result.instance.in_units, 10**result.instance.decimals
    for words, time, style in (("makespan", result.makespan, "-"), ("lower bound", result.lower_bound, "--")):
        row = max(time - 1, 0) // span
        x, y = (time - row * span) / unit, row * _PITCH
        ax.plot([x, x], [y - 0.7, y + 1.7], color="black", lw=1, ls=style, clip_on=False)
        key.symbol(f"{words} {in_units(time):,}", color="black", ls=style)
    key.notes.append(f"{result.solver}, {counted(result.instance.n, 'job')}: {result.status}")
    labels = [(f"from {in_units(row * span):,}   M1" if rows > 1 else "M1", "M2") for row in range(rows)]
    ax.set_yticks([row * _PITCH + lane for row in range(rows) for lane in (0, 1)], np.ravel(labels))
    ax.set(xlim=(0, span / unit), ylim=((rows - 1) * _PITCH + 1.8, -0.8))
    ax.set_xlabel("Time" if rows == 1 else "Time from the start of the row")
    bins = max(2, min(10, int(room(ax)[0] / (width_of(f"{in_units(span):,}") + 25))))
    ax.xaxis.set_major_locator(MaxNLocator(bins, integer=unit == 1, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(lambda x, _: number(float(f"{x:.15g}")))
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    if figure := sole_figure(ax):
        figure.set_figheight(0.55 + rows * (0.6 if rows < 3 else 0.42))
