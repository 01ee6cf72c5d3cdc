"""The figure that a plot is drawn on, and what is remembered of it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from flowshop.errors import InputError, unknown
from flowshop.report.drawing.style import LITERAL_TEXT, WIDTHS, Look, Size, looks_of, print_style

_PLOTTED: WeakKeyDictionary[Axes, pd.DataFrame] = WeakKeyDictionary()


class PaperFigure(Figure):
    """A figure of a column's width that keeps the print style whenever it is drawn. pyplot never sees it."""

    solvers: Sequence[str] = ()  # those of the whole study, which settle each other's looks
    is_panelled = False  # its panels then share one legend

    def draw(self, renderer: RendererBase) -> None:
        with print_style():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with print_style():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        self.savefig(image := BytesIO(), format="png", dpi=130, metadata={"Software": None})
        return image.getvalue()


def paper_axes(size: Size = "single", height: float | None = None) -> Axes:
    """Axes in the print style, one column or two wide. `height` is in inches, and a legend adds to it."""
    if size not in WIDTHS:
        raise InputError(unknown("size", size, WIDTHS))
    with print_style():
        shape = WIDTHS[size], height or {"single": 2.1, "double": 2.6}[size]
        figure = PaperFigure(figsize=shape, layout=ConstrainedLayoutEngine(w_pad=0.04, h_pad=0.04))
        FigureCanvasAgg(figure)
        return figure.add_subplot()


@contextmanager
def drawing(ax: Axes | None, size: Size = "single") -> Iterator[Axes]:
    """The axes to draw on. Those of a user's own figure keep the user's style."""
    ax = paper_axes(size) if ax is None else ax
    with print_style() if isinstance(ax.figure, PaperFigure) else mpl.rc_context(LITERAL_TEXT):
        yield ax


def sole_figure(ax: Axes) -> PaperFigure | None:
    """The figure, if it is ours and holds just this plot, which may then set its height."""
    figure = ax.figure
    return figure if isinstance(figure, PaperFigure) and not figure.is_panelled else None


def room(ax: Axes) -> tuple[float, float]:
    """About how wide and high the axes end up, in points."""
    box = ax.get_window_extent()
    return box.width * 72 / ax.figure.dpi, box.height * 72 / ax.figure.dpi


def looks_on(ax: Axes, runs: pd.DataFrame) -> dict[str, Look]:
    study = getattr(ax.figure, "solvers", ()) or runs.attrs.get("solvers", ())
    return looks_of([*study, *runs["solver"].unique()])


def record(ax: Axes, data: pd.DataFrame) -> None:
    _PLOTTED[ax] = pd.concat([_PLOTTED[ax], data], ignore_index=True) if ax in _PLOTTED else data


def plotted_data(figure_or_axes: Figure | Axes) -> pd.DataFrame:
    """The numbers that the plot functions drew there. It is empty if they drew nothing."""
    every = [figure_or_axes] if isinstance(figure_or_axes, Axes) else figure_or_axes.axes
    parts = [_PLOTTED[ax] for ax in every if ax in _PLOTTED]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
