"""The figures of a reproduction. Each is drawn from the very runs that its claim was judged on."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes

from flowshop.report.drawing.canvas import drawing, record
from flowshop.report.drawing.legend import Key, show_key
from flowshop.report.figures import FigureSpec
from flowshop.report.plots.cover import draw_edges, draw_jobs, placed
from flowshop.report.plots.curves import plot_ratio
from flowshop.report.plots.tightness import plot_tightness
from flowshop.report.plots.timing import plot_running_time
from flowshop.studies.claims.experiments import PATCH, SERIAL, TIGHT_FOR_B, TIGHT_FOR_C, A, B, C, TightExample
from flowshop.studies.claims.judges import runs_with_optimum, timed_runs
from flowshop.studies.claims.printed_search import (
    PrintedSearchRun,
    clearest_failure,
    objects_of,
    run_on_all_cases,
)

_WHAT_A_RATIO_PLOT_SHOWS = "the mean with its 95% interval, and the worst case"

_GRAPH_HEIGHT = 2.1  # inches
_WALK_COLOUR = "#D55E00"  # the vermilion of Okabe and Ito's palette for colour-blind readers
_WALK_ARROW = {
    "arrowstyle": "-|>",
    # Each arrow bends to its own right, so an edge that is walked both ways shows both.
    "connectionstyle": "arc3,rad=0.45",
    # It stops this many points short of both ends, to stay clear of the vertices.
    "shrinkA": 7,
    "shrinkB": 7,
    "color": _WALK_COLOUR,
    "lw": 1,
    "mutation_scale": 8,
}


class _RatioFigure(NamedTuple):
    """How to show the claim of an algorithm's ratio."""

    solver: str
    x: str = "family"  # the column of runs along the axis
    x_in_words: str = "by family"
    is_compared: bool = False  # whether it is also in the figures that compare algorithms on unit jobs


_RATIO_FIGURES = {
    "remark-2.7": _RatioFigure(A, is_compared=True),
    "theorem-2.7": _RatioFigure(B, is_compared=True),
    "patch-11-9": _RatioFigure(PATCH, is_compared=True),
    "theorem-3.1": _RatioFigure(C, x="n", x_in_words="on two cliques, by size"),
    "serial": _RatioFigure(SERIAL),
}


def figures_for(runs: pd.DataFrame, claims: Collection[str]) -> list[FigureSpec]:
    """The figures for these claims. The oracles supply the optima, and are not drawn themselves."""
    judged = runs_with_optimum(runs)
    ratios = [figure for claim, figure in _RATIO_FIGURES.items() if claim in claims]
    figures = [_ratio_figure(figure, judged) for figure in ratios]
    compared = [figure.solver for figure in ratios if figure.is_compared]
    figures += _comparisons(judged[judged.solver.isin(compared)])
    for claim, figures_of in _OTHER_FIGURES.items():
        if claim in claims:
            figures += figures_of(runs)
    return figures


def _ratio_figure(figure: _RatioFigure, runs: pd.DataFrame) -> FigureSpec:
    caption = f"The ratio of {figure.solver} {figure.x_in_words}: {_WHAT_A_RATIO_PLOT_SHOWS}."
    draw = _drawer(plot_ratio, runs[runs.solver == figure.solver], x=figure.x)
    return FigureSpec(f"ratio-{figure.solver}", caption, draw)


def _comparisons(runs: pd.DataFrame) -> Iterator[FigureSpec]:
    """The algorithms of these runs side by side: on all small graphs, and on random ones."""
    small = runs[runs.family == "graph6"]
    if not small.empty:
        subject = "Ratios on all agreement graphs of each size, up to isomorphism"
        draw = _drawer(plot_ratio, small, x="n")
        yield FigureSpec("ratio-on-all-graphs", f"{subject}: {_WHAT_A_RATIO_PLOT_SHOWS}.", draw)
    random = runs[runs.family == "gnp"]
    if not random.empty:
        sizes = ", ".join(map(str, sorted(random.n.dropna().unique())))
        subject = f"Ratios on random agreement graphs, pooled over n = {sizes}"
        draw = _drawer(plot_ratio, random, x="agreement_degree", bounds=False)
        yield FigureSpec("ratio-by-degree", f"{subject}: {_WHAT_A_RATIO_PLOT_SHOWS}.", draw)


def _tightness(name: str, example: TightExample, runs: pd.DataFrame) -> Iterator[FigureSpec]:
    rows = runs[(runs.solver == example.solver) & (runs.family == example.family)]
    caption = f"The ratio of {example.solver} on the family {example.family}, over the paper's closed form."
    yield FigureSpec(name, caption, _drawer(plot_tightness, rows))


def _running_time(runs: pd.DataFrame) -> Iterator[FigureSpec]:
    caption = (
        "Running time: A and B on random graphs of mean agreement degree 4, and C on two given cliques. "
        "A slope is the exponent of a power law fitted to the fastest run at each size."
    )
    yield FigureSpec("running-time", caption, _drawer(plot_running_time, timed_runs(runs), fastest=True))


def _counterexample(runs: pd.DataFrame) -> Iterator[FigureSpec]:
    """The graph on which the printed search most clearly fails, if any. It needs none of the `runs`."""
    shown = clearest_failure(run_on_all_cases())
    if shown is not None:
        caption = f"The printed search of Lemma 2.4 on the graph {shown.name}: {shown.fault}."
        yield FigureSpec("lemma-2-4", caption, _drawer(plot_printed_search, shown))


_OTHER_FIGURES: dict[str, Callable[[pd.DataFrame], Iterator[FigureSpec]]] = {
    "tightness-b": partial(_tightness, "tightness-b", TIGHT_FOR_B),
    "tightness-c": partial(_tightness, "tightness-c", TIGHT_FOR_C),
    "running-time": _running_time,
    "lemma-2.4": _counterexample,
}


def _drawer(plot: Callable[..., Axes], data: object, **options: object) -> Callable[[Axes], Axes]:
    """The plot of these data, as the function of the axes that a `FigureSpec` takes."""
    return lambda ax: plot(data, ax=ax, **options)


def plot_printed_search(run: PrintedSearchRun, *, ax: Axes | None = None) -> Axes:
    """Draw the graph with its 2-matching in bold, its objects marked, and an arrow for each step walked."""
    names = [str(vertex) for vertex in range(len(run.graph))]
    edges = list(run.graph.edges)
    steps = list(pairwise(run.walk))
    to_save = set().union(*objects_of(run.matching))
    key = Key()
    with drawing(ax) as ax:
        places = placed(ax, names, edges, height=_GRAPH_HEIGHT)
        draw_edges(ax, places, edges, list(run.matching.edges), "maximum 2-matching", key)
        for u, v in steps:
            ax.annotate("", xy=places[v], xytext=places[u], arrowprops=dict(_WALK_ARROW))
        draw_jobs(ax, places, names, dict.fromkeys(to_save, "object to save"), None, key)
        if steps:
            key.symbol("walk " + "-".join(map(str, run.walk)), color=_WALK_COLOUR, marker=">", ms=4)
        rows = [
            (u, v, run.matching.has_edge(u, v), steps.count((u, v)) + steps.count((v, u))) for u, v in edges
        ]
        record(ax, pd.DataFrame(rows, columns=["u", "v", "in_matching", "times_walked"]))
        show_key(ax, key)
    return ax
