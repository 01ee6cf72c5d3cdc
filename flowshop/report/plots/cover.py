"""The agreement graph, with a schedule's path cover and the separator that certifies it."""

import math
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import ArrayLike

from flowshop._util.messages import counted
from flowshop.errors import InputError
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.report.drawing.canvas import drawing, record, room, sole_figure
from flowshop.report.drawing.graph_layout import kamada_kawai, pushed_apart
from flowshop.report.drawing.legend import Key, show_key
from flowshop.report.drawing.text import literal, shortened, width_of

MAX_DRAWN, MAX_NAMED = 300, 40
_PATH, _EDGE = "#0072B2", "#AAAAAA"
_FACES = {"singleton": "#E69F00", "in a path of two": "#F7EFB0", "object to save": "#F7EFB0"}


def plot_cover(result: Result, *, ax: Axes | None = None) -> Axes:
    """The agreement graph of up to 300 unit jobs, with the cover in bold and the separator as squares."""
    if not isinstance(result, Result):
        raise InputError(f"plot_cover takes the Result of `solve`, not {type(result).__name__}")
    if result.paths is None:
        raise InputError("only a schedule of unit jobs is a path cover")
    separator = result.certificate.separator if result.certificate else None
    return draw_graph(result.instance, result.paths, separator, ax)


def draw_graph(
    instance: Instance, paths: list[list[int]], separator: list[int] | None, ax: Axes | None
) -> Axes:
    if not 0 < instance.n <= MAX_DRAWN:
        raise InputError(f"a graph is drawn for 1 to {MAX_DRAWN} jobs, and this one has {instance.n:,}")
    edges, key = instance.agreements(), Key()
    steps = [step for path in paths for step in pairwise(path)]
    roles = {job: list(_FACES)[len(path) - 1] for path in paths if len(path) <= 2 for job in path}
    names = [shortened(name, 18) if instance.n <= MAX_NAMED else "" for name in instance.ids]
    with drawing(ax, "single" if _widths(names).sum() < 420 else "double") as ax:
        at = placed(ax, names, edges)
        draw_edges(ax, at, edges, steps, f"cover: {counted(len(paths), 'path')}", key)
        draw_jobs(ax, at, names, roles, separator, key)
        table = [
            (instance.ids[job], number, position, job in (separator or ()))
            for number, path in enumerate(paths, 1)
            for position, job in enumerate(path, 1)
        ]
        record(ax, pd.DataFrame(table, columns=["job", "path", "position", "in_separator"]))
        show_key(ax, key)
    return ax


def _widths(names: list[str]) -> np.ndarray:
    return np.array([max(width_of(name), 8) + 7 if name else 5.0 for name in names])


def placed(ax: Axes, names: list[str], edges: ArrayLike, height: float | None = None) -> np.ndarray:
    """Turn the axes into a blank sheet measured in points, and return a place on it for each job."""
    if figure := sole_figure(ax):
        figure.set_figheight(height or min(0.7 * figure.get_figwidth(), 0.8 + 0.42 * math.sqrt(len(names))))
    extent = figure.get_size_inches() * 72 - 8 if figure else np.array(room(ax))
    ax.set(xlim=(0, extent[0]), ylim=(0, extent[1]))
    ax.set_axis_off()
    return pushed_apart(
        kamada_kawai(len(names), _pairs(edges)), _widths(names), 15 if any(names) else 5, extent
    )


def _pairs(edges: ArrayLike) -> np.ndarray:
    return np.array(edges, int).reshape(-1, 2)


def draw_edges(ax: Axes, at: np.ndarray, edges: ArrayLike, bold: ArrayLike, words: str, key: Key) -> None:
    ax.add_collection(LineCollection(list(at[_pairs(edges)]), color=_EDGE, lw=0.6, zorder=1))
    key.symbol("agreement", color=_EDGE, lw=0.6)
    if len(steps := _pairs(bold)):
        width = 2.2 if len(at) <= MAX_NAMED else 1.5
        ax.add_collection(LineCollection(list(at[steps]), color=_PATH, lw=width, zorder=2))
        key.symbol(words, color=_PATH, lw=2.2)


def draw_jobs(
    ax: Axes, at: np.ndarray, names: list[str], roles: dict[int, str], separator: list[int] | None, key: Key
) -> None:
    cut = set(separator or ())
    for job, ((x, y), name) in enumerate(zip(at, names, strict=True)):
        face, line = _FACES.get(roles.get(job, ""), "white"), 1.6 if job in cut else 0.6
        if name:
            round_ = "circle,pad=0.25" if len(name) <= 2 else "round,pad=0.3,rounding_size=0.7"
            box = {"boxstyle": "square,pad=0.3" if job in cut else round_, "fc": face, "lw": line}
            ax.text(
                x, y, literal(name), ha="center", va="center", bbox=box | {"ec": "black"}, in_layout=False
            )
        else:
            ax.plot(x, y, marker="s" if job in cut else "o", ms=4.5, mfc=face, mec="black", mew=line)
    for role, face in _FACES.items():
        if role in roles.values():
            key.symbol(role, ls="", marker="o", ms=7, mfc=face, mec="black", mew=0.6)
    if separator is not None:
        words = "separator" if cut else "separator (empty)"
        key.symbol(words, ls="", marker="s", ms=7, mfc="white", mec="black", mew=1.6)
