"""A legend above the plot, where it hides nothing, with a count of the runs that the plot leaves out."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib as mpl
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D

from flowshop.report.drawing.canvas import PaperFigure, room
from flowshop.report.drawing.style import GREY, Look
from flowshop.report.drawing.text import literal, width_of, wrapped
from flowshop.report.rows import failed, partial_notice, unsupported

_HANDLE, _PAD, _GAP = 1.8, 0.5, 1.2  # in units of the font size
UNPROVEN = "upper bound: no proven optimum"


@dataclass
class Key:
    """What a legend says."""

    series: dict[str, Artist] = field(default_factory=dict)
    symbols: dict[str, Artist] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    counts: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    @staticmethod
    def of(runs: pd.DataFrame) -> "Key":
        """A key that counts the runs without a schedule, and says if the sweep is partial."""
        key = Key()
        key.count("Failed runs", runs[failed(runs)])
        takes_some = runs["solver"].isin(runs.loc[~unsupported(runs), "solver"].unique())
        key.count("Unsupported instances", runs[unsupported(runs) & takes_some])
        if notice := partial_notice(runs):
            key.notes.append(notice)
        return key

    def count(self, what: str, runs: pd.DataFrame) -> None:
        self.counts[what].update(runs["solver"].tolist())

    def solver(self, label: str, look: Look, line: str = "-") -> None:
        self.series[label] = Line2D([], [], color=look.colour, marker=look.marker, ms=look.size(5), ls=line)

    def symbol(self, label: str, **style: Any) -> None:
        style = {"color": GREY, "lw": 0.9, "ms": 5, **style}
        self.symbols[label] = Line2D([], [], **style)

    def hollow(self, label: str) -> None:
        self.symbol(label, ls="", marker="o", mfc="white")

    def absorb(self, other: "Key") -> None:
        self.series |= other.series
        self.symbols |= other.symbols
        self.notes = list(dict.fromkeys(self.notes + other.notes))
        for what, counts in other.counts.items():
            self.counts[what].update(counts)

    @property
    def sentences(self) -> list[str]:
        return self.notes + [
            f"{what}: {', '.join(f'{solver} ({count:,})' for solver, count in counts.items())}."
            for what, counts in self.counts.items()
            if counts
        ]


_KEYS: WeakKeyDictionary[Artist, Key] = WeakKeyDictionary()


def show_key(ax: Axes, key: Key) -> None:
    """Add to the legend: that of our own figure, which grows to hold it, or that of a user's axes."""
    figure = ax.figure
    whole = _KEYS.setdefault(figure if isinstance(figure, PaperFigure) else ax, Key())
    whole.absorb(key)
    if not isinstance(figure, PaperFigure):
        place = {"loc": "lower left", "bbox_to_anchor": (0, 1.02)}
        _legend(ax, whole, room(ax)[0], place)
    elif not figure.is_panelled:
        show_figure_key(figure)


def show_figure_key(figure: PaperFigure) -> None:
    height = figure.get_figheight()
    for old in list(figure.legends):
        height -= old.get_window_extent().height / figure.dpi
        old.remove()
    width = figure.get_figwidth() * 72 - 10
    if legend := _legend(figure, _KEYS.get(figure, Key()), width, {"loc": "outside upper center"}):
        height += legend.get_window_extent().height / figure.dpi
    figure.set_figheight(round(height, 2))


def _legend(owner: Axes | PaperFigure, key: Key, width: float, place: dict[str, Any]) -> Any:
    size = FontProperties(size=mpl.rcParams["legend.fontsize"]).get_size_in_points()
    entries = [*key.series.items(), *key.symbols.items()]
    if not entries and not key.sentences:
        return None
    labels, columns = _arranged([label for label, _ in entries], width, size)
    legend = owner.legend(
        [handle for _, handle in entries] or [Line2D([], [], ls="")],
        ["-"] * max(len(entries), 1),  # matplotlib drops a label that starts with an underscore
        ncols=columns,
        title=literal("\n".join(wrapped(sentence, width, size) for sentence in key.sentences)),
        title_fontsize=size,
        alignment="left",
        frameon=False,
        borderpad=0.2,
        borderaxespad=0.1,
        labelspacing=0.3,
        handlelength=_HANDLE,
        handletextpad=_PAD,
        columnspacing=_GAP,
        **place,
    )
    for text, label in zip(legend.get_texts(), labels or [""], strict=True):
        text.set_text(literal(label))
    return legend


def _arranged(labels: list[str], width: float, size: float) -> tuple[list[str], int]:
    """The wrapped labels and the number of columns that take the fewest lines."""
    lead, gap = (_HANDLE + _PAD) * size, _GAP * size
    choices = []
    for columns in range(1, min(len(labels), 8) + 1):
        rows, longer = divmod(len(labels), columns)  # matplotlib fills column by column
        starts = [column * rows + min(column, longer) for column in range(columns + 1)]
        spare = width - columns * lead - (columns - 1) * gap
        for most in (spare, spare / columns) if spare / columns > 8 * size else (max(spare, 8 * size),):
            texts = [wrapped(label, most, size) for label in labels]
            parts = [texts[starts[column] : starts[column + 1]] for column in range(columns)]
            if columns == 1 or sum(max(width_of(text, size) for text in part) for part in parts) <= spare:
                lines = max(sum(text.count("\n") + 1 for text in part) for part in parts)
                choices.append((lines + sum("\n" in text for text in texts) / 2, columns, texts))
    _, columns, texts = min(choices, default=(0, 1, []))
    return texts, columns
