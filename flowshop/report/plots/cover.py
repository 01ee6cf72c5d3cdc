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
from flowshop.report.drawing.canvas import POINTS_PER_INCH, drawing, record, room, sole_figure
from flowshop.report.drawing.graph_layout import kamada_kawai, pushed_apart
from flowshop.report.drawing.legend import Key, show_key
from flowshop.report.drawing.text import MAX_ID_LENGTH, literal, shortened, width_of

MAX_DRAWN = 300  # jobs; each step of the layout looks at all pairs of them
MAX_NAMED = 40  # jobs; the ids of more would hide the edges, so they are drawn as dots
# The sizes of nodes, in points.
_DOT = 5.0
_NAMED_HEIGHT = 15
_MAX_WIDTHS_IN_SINGLE = 420  # of all nodes together; more get a double column

_PATH = "#0072B2"
_EDGE = "#AAAAAA"
_ROLE_BY_PATH_SIZE = {1: "singleton", 2: "in a path of two"}
_FACES = {"singleton": "#E69F00", "in a path of two": "#F7EFB0", "object to save": "#F7EFB0"}  # by role
_OUTLINE_WIDTH = 0.6
_SEPARATOR_OUTLINE_WIDTH = 1.6


def plot_cover(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the agreement graph, with the schedule's path cover in bold.

    Singletons and paths of two jobs are coloured. If the result has a certificate, the jobs of its separator
    are squares. Up to 40 jobs show their ids.

    Parameters
    ----------
    result : Result
        From `flowshop.solve`, for 1 to 300 unit jobs.
    ax : Axes, optional
        Where to draw. By default, a new figure in the print style.

    Returns
    -------
    Axes
        Those that were drawn on.

    Raises
    ------
    InputError
        If `result` is not such a result.
    """
    if not isinstance(result, Result):
        raise InputError(f"plot_cover takes the Result of `solve`, not {type(result).__name__}")
    if result.paths is None:
        raise InputError("only a schedule of unit jobs is a path cover")
    separator = result.certificate.separator if result.certificate else None
    return draw_graph(result.instance, result.paths, separator, ax)


def draw_graph(
    instance: Instance, paths: list[list[int]], separator: list[int] | None, ax: Axes | None
) -> Axes:
    """`plot_cover` from its parts. Without paths and a separator, it draws the agreement graph alone."""
    if not 0 < instance.n <= MAX_DRAWN:
        raise InputError(f"a graph is drawn for 1 to {MAX_DRAWN} jobs, and this one has {instance.n:,}")
    edges = instance.agreements()
    steps = [step for path in paths for step in pairwise(path)]
    roles = {job: _ROLE_BY_PATH_SIZE[len(path)] for path in paths if len(path) <= 2 for job in path}
    names = [shortened(name, MAX_ID_LENGTH) if instance.n <= MAX_NAMED else "" for name in instance.ids]
    key = Key()
    with drawing(ax, "single" if _widths(names).sum() < _MAX_WIDTHS_IN_SINGLE else "double") as ax:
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
    """The width of each node. A named one is no narrower than it is high, and has a margin."""
    return np.array([max(width_of(name), 8) + 7 if name else _DOT for name in names])


def placed(ax: Axes, names: list[str], edges: ArrayLike, height: float | None = None) -> np.ndarray:
    """Turn the axes into a blank sheet measured in points, and return a place on it for each job.

    A figure of our own gets `height` inches, or else a height that grows with the root of the jobs.
    """
    if figure := sole_figure(ax):
        figure.set_figheight(height or min(0.7 * figure.get_figwidth(), 0.8 + 0.42 * math.sqrt(len(names))))
        extent = figure.get_size_inches() * POINTS_PER_INCH - 8  # less the margins
    else:
        extent = np.array(room(ax))
    ax.set(xlim=(0, extent[0]), ylim=(0, extent[1]))
    ax.set_axis_off()
    node_height = _NAMED_HEIGHT if any(names) else _DOT
    return pushed_apart(kamada_kawai(len(names), _pairs(edges)), _widths(names), node_height, extent)


def _pairs(edges: ArrayLike) -> np.ndarray:
    return np.array(edges, int).reshape(-1, 2)


def draw_edges(ax: Axes, at: np.ndarray, edges: ArrayLike, bold: ArrayLike, words: str, key: Key) -> None:
    """Draw the edges between the places `at`, and the `bold` ones on top, which the legend calls `words`."""
    ax.add_collection(LineCollection(list(at[_pairs(edges)]), color=_EDGE, lw=0.6, zorder=1))
    key.symbol("agreement", color=_EDGE, lw=0.6)
    steps = _pairs(bold)
    if len(steps):
        width = 2.2 if len(at) <= MAX_NAMED else 1.5
        ax.add_collection(LineCollection(list(at[steps]), color=_PATH, lw=width, zorder=2))
        key.symbol(words, color=_PATH, lw=2.2)


def draw_jobs(
    ax: Axes, at: np.ndarray, names: list[str], roles: dict[int, str], separator: list[int] | None, key: Key
) -> None:
    """Draw a node at each place: coloured if the job has a role, and square if it is in the separator."""
    squares = set(separator or ())
    for job, ((x, y), name) in enumerate(zip(at, names, strict=True)):
        face = _FACES.get(roles.get(job, ""), "white")
        is_square = job in squares
        line = _SEPARATOR_OUTLINE_WIDTH if is_square else _OUTLINE_WIDTH
        if name:
            box = {"boxstyle": _box_style(name, is_square), "fc": face, "lw": line, "ec": "black"}
            ax.text(x, y, literal(name), ha="center", va="center", bbox=box, in_layout=False)
        else:
            ax.plot(x, y, marker="s" if is_square else "o", ms=4.5, mfc=face, mec="black", mew=line)
    for role, face in _FACES.items():
        if role in roles.values():
            key.symbol(role, ls="", marker="o", ms=7, mfc=face, mec="black", mew=_OUTLINE_WIDTH)
    if separator is not None:
        words = "separator" if squares else "separator (empty)"
        key.symbol(words, ls="", marker="s", ms=7, mfc="white", mec="black", mew=_SEPARATOR_OUTLINE_WIDTH)


def _box_style(name: str, is_square: bool) -> str:
    if is_square:
        return "square,pad=0.3"
    return "circle,pad=0.25" if len(name) <= 2 else "round,pad=0.3,rounding_size=0.7"
