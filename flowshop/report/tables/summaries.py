"""The numbers of a report's tables, unrounded."""

from itertools import combinations

import numpy as np
import pandas as pd

from flowshop.model.status import Status
from flowshop.report.rows import failed, floats, refuse_repeats, solved, solvers_in, unproven, unsupported
from flowshop.report.statistics import holm, wilcoxon

ALL = "all"
_PAIRED = ["family", "solver", "against", "instances", "wins", "ties", "losses", "left_out", "p"]


def summary_table(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """A row for each family and solver, or for each solver over all families.

    `runs` counts the failures but not the unsupported instances, and `share_optimal` is a share of it. The
    ratios and the time are those of the runs with a schedule. Where `unproven` is above 0, the ratios are
    upper bounds, as those runs enter with `ratio_max`, and the share is a lower bound.
    """
    has_schedule = solved(runs)
    table = (
        pd.DataFrame(
            {
                "family": runs["family"] if by_family else ALL,
                "solver": runs["solver"],
                "taken": ~unsupported(runs),
                "ratio": runs["ratio_max"].where(has_schedule),
                "optimal": runs["status"] == str(Status.OPTIMAL),
                "seconds": runs["seconds"].where(has_schedule),
                "failed": failed(runs),
                "unproven": unproven(runs),
                "unsupported": unsupported(runs),
            }
        )
        .groupby(["family", "solver"], sort=False, observed=True)
        .agg(
            runs=("taken", "sum"),
            mean_ratio=("ratio", "mean"),
            worst_ratio=("ratio", "max"),
            share_optimal=("optimal", "sum"),
            median_seconds=("seconds", "median"),
            failures=("failed", "sum"),
            unproven=("unproven", "sum"),
            unsupported=("unsupported", "sum"),
        )
        .reset_index()
    )
    table["share_optimal"] = table["share_optimal"] / table["runs"]
    return table.iloc[np.argsort(pd.factorize(table["family"])[0], kind="stable")].reset_index(drop=True)


def paired_table(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """A row for each family and pair of solvers, on the instances for which both have a schedule.

    A win is a smaller makespan than that of `against`. `left_out` counts the instances on which one of the
    two failed. `p` is that of Wilcoxon's two-sided signed-rank test on the differences of the makespans,
    and `p_holm` is corrected for all tests of the table.
    """
    rows, found = runs[~unsupported(runs)], []
    refuse_repeats(rows)
    rows = rows.assign(_cost=np.where(solved(rows), floats(rows["makespan"]), np.inf))
    for family, own in rows.groupby("family", sort=False, observed=True) if by_family else [(ALL, rows)]:
        costs = own.pivot(index="instance", columns="solver", values="_cost")
        for first, second in combinations(solvers_in(own), 2):
            pairs = costs[[first, second]].dropna().to_numpy()
            if len(pairs):
                both = pairs[np.isfinite(pairs).all(axis=1)]
                lead = _differences(both[:, 1], both[:, 0])
                counts = [int(chosen.sum()) for chosen in (lead > 0, lead == 0, lead < 0)]
                left_out = len(pairs) - len(both)
                found.append([family, first, second, len(both), *counts, left_out, wilcoxon(lead)])
    table = pd.DataFrame(found, columns=_PAIRED)
    return table.assign(p_holm=holm(table["p"]))


def _differences(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Decimal times differ with rounding noise, which would break ties between equal differences."""
    if np.all(first % 1 == 0) and np.all(second % 1 == 0):
        return first - second
    return np.round(first - second, 14 - int(np.ceil(np.log10(max(first.max(), second.max())))))
