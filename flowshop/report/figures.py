"""Which figures a report holds: those that its config asks for, and those that fit what the sweep varied."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd
from matplotlib.axes import Axes

from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.report.drawing.style import Size
from flowshop.report.plots.distribution import plot_distribution, plot_profile
from flowshop.report.plots.curves import plot_ratio
from flowshop.report.plots.panels import MAX_PANELS, Plot, draw_heat_maps, draw_panels
from flowshop.report.plots.tightness import CLOSED_FORMS, plot_tightness, tight_rows
from flowshop.report.plots.timing import plot_cactus, plot_running_time
from flowshop.report.requests import file_name_of, kind_of, measure_of
from flowshop.report.rows import MAX_CATEGORIES, is_numeric, searching, solvers_in, unsupported


@dataclass(frozen=True)
class FigureSpec:
    """A figure of a report. `name` is that of its files, without a suffix.

    `draw` gets axes in the print style. The CSV beside the figure holds the DataFrame that `draw` returns,
    or else what the plot functions drew, or else the points of the axes' lines.
    """

    name: str
    caption: str
    draw: Callable[[Axes], object]
    size: Size = "single"


_CAPTIONS = {
    "curve": "Mean {y} against {x}, with its bootstrap 95% interval{worst}",
    "time": "Median running time against {x}. A slope is the exponent of a power law fitted to the medians",
    "heat-map": "Mean ratio against {x} and {y}",
    "distribution": "The distribution of each solver's ratios",
    "profile": "Performance profile: the share of instances on which a solver's {y} is within a factor of "
    "the best solver's",
    "cactus": "The instances that each solver proves optimal by its own bound, within a time for each",
    "tightness": "The worst ratio at each size, over the closed form of the tight family",
}


def figure_for(request: FigureRequest, runs: pd.DataFrame) -> FigureSpec:
    rows = runs if request.family is None else runs[runs["family"] == request.family]
    rows = rows if request.solvers is None else rows[rows["solver"].isin(request.solvers)]
    kind, x, y = kind_of(request), request.x or "", measure_of(request)
    worst = request.worst is not False
    plots: dict[str, Plot] = {
        "curve": lambda own, ax: plot_ratio(own, x, y=y, ax=ax, worst=worst, bounds=request.bounds),
        "time": lambda own, ax: plot_running_time(own, x, ax=ax),
        "distribution": lambda own, ax: plot_distribution(own, ax=ax),
        "profile": lambda own, ax: plot_profile(own, y, ax=ax),
        "cactus": lambda own, ax: plot_cactus(own, ax=ax),
        "tightness": lambda own, ax: plot_tightness(own, ax=ax),
    }
    shown = rows.dropna(subset=[x]) if x else rows
    shown = tight_rows(shown) if kind == "tightness" else shown

    def draw(ax: Axes) -> object:
        if kind == "heat-map":
            return draw_heat_maps(ax, rows, x, y)
        return draw_panels(ax, shown, request.facet, plots[kind]) if request.facet else plots[kind](rows, ax)

    families, used = (
        shown["family"].unique().tolist(),
        {x, y, request.facet, *["k", "n"] * (kind == "tightness")},
    )
    pooled = [name for name in varied(shown) if name not in used and not (name == "k" and x == "n")]
    words = {"x": x, "y": "time" if y == "seconds" else y, "worst": " and the worst case" * worst}
    caption = _CAPTIONS[kind].format(**words) + "."
    caption += f" {'Families' if len(families) > 1 else 'Family'}: {', '.join(families)}." * bool(families)
    caption += f" Pooled over {', '.join(pooled)}." * bool(pooled)
    several = request.facet or (kind == "heat-map" and len(solvers_in(rows)) > 1)
    crowded = kind != "distribution" and len(solvers_in(rows)) > 5
    size: Size = request.size or ("double" if several or crowded else "single")
    return FigureSpec(file_name_of(request), caption, draw, size)


def varied(rows: pd.DataFrame) -> list[str]:
    return [name for name in rows.attrs.get("parameters", []) if rows[name].nunique() > 1]


def automatic_requests(runs: pd.DataFrame) -> list[FigureRequest]:
    """Figures for what was varied, the more telling first."""
    rows = runs[~unsupported(runs)]
    if rows.empty:
        return []
    first = [FigureRequest(kind="distribution")]
    if len(solvers := _most_compared(rows)) > 1:
        first.append(FigureRequest(kind="profile", solvers=solvers))
    if searchers := solvers_in(rows[searching(rows)]):
        first.append(FigureRequest(kind="cactus", solvers=searchers))
    if rows["family"].nunique() > 1:
        first.append(FigureRequest(x="family"))
    ranked = [
        ranked_request
        for family, own in rows.groupby("family", sort=False)
        for ranked_request in _of_family(family, own)
    ]
    return first + [request for _, request in sorted(ranked, key=lambda pair: pair[0])]


def _most_compared(rows: pd.DataFrame) -> list[str]:
    """The set of two or more solvers that most often ran together."""
    together = pd.get_dummies(rows["solver"]).groupby(rows["instance"]).any()
    sets = together[together.sum(axis=1) > 1].value_counts(sort=False)
    return together.columns[list(sets.idxmax())].tolist() if len(sets) else []


def _of_family(family: str, rows: pd.DataFrame) -> Iterator[tuple[int, FigureRequest]]:
    axes = [name for name in varied(rows) if is_numeric(rows[name]) or rows[name].nunique() <= MAX_CATEGORIES]
    if not axes and rows["n"].nunique() > 1:
        axes = ["n"]
    if family in CLOSED_FORMS and (tight := tight_rows(rows))["n"].nunique() > 1:
        yield 0, FigureRequest(kind="tightness", family=family)
        axes = [] if len(tight) == len(rows) else axes
    for name in axes:
        wide = not is_numeric(rows[name]) and rows[name].nunique() > 12
        yield 1, FigureRequest(x=name, family=family, size="double" if wide else None)
    if rows["n"].nunique() > 1:
        yield 2, FigureRequest(x="n", y="seconds", family=family)
    if len(axes) > 1 and len(solvers_in(rows)) <= MAX_PANELS:
        x, y, *_ = sorted(axes, key=lambda name: -rows[name].nunique())
        yield 3, FigureRequest(x=x, y=y, family=family)
