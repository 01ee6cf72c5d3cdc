"""The figures of a reproduction. Each is drawn from the very runs that its claim was judged on."""

from collections.abc import Callable, Collection, Iterator
from itertools import pairwise

import pandas as pd
from matplotlib.axes import Axes

from flowshop.report.drawing.canvas import drawing, record
from flowshop.report.drawing.legend import Key, show_key
from flowshop.report.figures import FigureSpec
from flowshop.report.plots.cover import draw_edges, draw_jobs, placed
from flowshop.report.plots.curves import plot_ratio
from flowshop.report.plots.tightness import plot_tightness
from flowshop.report.plots.timing import plot_running_time
from flowshop.studies.claims import judges, printed_search
from flowshop.studies.claims.experiments import PATCH, SERIAL, A, B, C

_RATIOS = {"remark-2.7": A, "theorem-2.7": B, "patch-11-9": PATCH, "theorem-3.1": C, "serial": SERIAL}
_TIGHT = {"tightness-b": (B, "triangle-chain"), "tightness-c": (C, "balanced-cliques")}
_SHOWN = "the mean with its bootstrap 95% interval, and the worst case"


def figures_for(runs: pd.DataFrame, claims: Collection[str]) -> list[FigureSpec]:
    """The figures for these claims. The oracles supply the optima, and are not drawn themselves."""
    figures = list(_ratio_figures(runs, [solver for claim, solver in _RATIOS.items() if claim in claims]))
    for claim, (solver, family) in _TIGHT.items():
        if claim in claims:
            rows = runs[(runs.solver == solver) & (runs.family == family)]
            caption = f"The ratio of {solver} on the family {family}, over the paper's closed form."
            figures.append(FigureSpec(claim, caption, _on(plot_tightness, rows)))
    if "running-time" in claims:
        caption = (
            "Running time: A and B on random graphs of mean agreement degree 4, and C on two given cliques. "
            "A slope is the exponent of a power law fitted to the fastest run at each size."
        )
        draw = _on(plot_running_time, judges.timed(runs), fastest=True)
        figures.append(FigureSpec("running-time", caption, draw))
    if "lemma-2.4" in claims and (shown := printed_search.clearest(printed_search.trials())):
        caption = f"The printed search of Lemma 2.4 on the graph {shown.name}: {shown.fault}."
        figures.append(FigureSpec("lemma-2-4", caption, lambda ax: plot_trial(shown, ax=ax)))
    return figures


def _on(plot: Callable[..., Axes], rows: pd.DataFrame, **options: object) -> Callable[[Axes], Axes]:
    return lambda ax: plot(rows, ax=ax, **options)


def _ratio_figures(runs: pd.DataFrame, solvers: list[str]) -> Iterator[FigureSpec]:
    judged = judges.with_optimum(runs)
    for solver in solvers:
        x, words = ("n", "on two cliques, by size") if solver == C else ("family", "by family")
        draw = _on(plot_ratio, judged[judged.solver == solver], x=x)
        yield FigureSpec(f"ratio-{solver}", f"The ratio of {solver} {words}: {_SHOWN}.", draw)
    unit = judged[judged.solver.isin(set(solvers) & {A, B, PATCH})]
    if len(small := unit[unit.family == "graph6"]):
        caption = f"Ratios on all agreement graphs of each size, up to isomorphism: {_SHOWN}."
        yield FigureSpec("ratio-on-all-graphs", caption, _on(plot_ratio, small, x="n"))
    if len(random := unit[unit.family == "gnp"]):
        sizes = ", ".join(map(str, sorted(random.n.dropna().unique())))
        caption = f"Ratios on random agreement graphs, pooled over n = {sizes}: {_SHOWN}."
        draw = _on(plot_ratio, random, x="agreement_degree", bounds=False)
        yield FigureSpec("ratio-by-degree", caption, draw)


def plot_trial(trial: printed_search.Trial, *, ax: Axes | None = None) -> Axes:
    """The graph of a trial, with its 2-matching in bold and the steps of the printed search's walk."""
    names, steps = list(map(str, range(len(trial.graph)))), list(pairwise(trial.walk))
    objects = set().union(*printed_search.objects_of(trial.start))
    key, walk = Key(), "#D55E00"
    with drawing(ax) as ax:
        at = placed(ax, names, list(trial.graph.edges), height=2.1)
        draw_edges(ax, at, list(trial.graph.edges), list(trial.start.edges), "maximum 2-matching", key)
        for u, v in steps:
            # Each arrow bends to its own right, so an edge that is walked both ways shows both.
            style = {"arrowstyle": "-|>", "connectionstyle": "arc3,rad=0.45", "shrinkA": 7, "shrinkB": 7}
            ax.annotate("", at[v], at[u], arrowprops=style | {"color": walk, "lw": 1, "mutation_scale": 8})
        draw_jobs(ax, at, names, dict.fromkeys(objects, "object to save"), None, key)
        if steps:
            key.symbol("walk " + "-".join(map(str, trial.walk)), color=walk, marker=">", ms=4)
        edges = [
            (u, v, trial.start.has_edge(u, v), steps.count((u, v)) + steps.count((v, u)))
            for u, v in trial.graph.edges
        ]
        record(ax, pd.DataFrame(edges, columns=["u", "v", "in_matching", "times_walked"]))
        show_key(ax, key)
    return ax
