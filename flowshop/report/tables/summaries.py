"""The numbers of a report's tables, unrounded."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from flowshop.model.status import Status
from flowshop.report.rows import failed, floats, refuse_repeats, solved, solvers_in, unproven, unsupported
from flowshop.report.statistics import holm, wilcoxon

ALL = "all"  # stands for the family in a table over all families
_RELIABLE_DIGITS = 14  # of the almost 16 that a float holds; the others may be rounding noise


class _HeadToHead(NamedTuple):
    """The columns of `paired_table` for one pair of solvers."""

    instances: int
    wins: int
    ties: int
    losses: int
    left_out: int
    p: float


def summary_table(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """Sum up each solver's ratios, times and failures.

    Parameters
    ----------
    runs : DataFrame
        Rows of a sweep, from `flowshop.sweep` or `flowshop.read_runs`.
    by_family : bool
        Whether each family gets rows of its own. If not, `family` is "all".

    Returns
    -------
    DataFrame
        A row for each `family` and `solver`, not rounded.

        - `runs` counts the `failures` but not the `unsupported` instances. `share_optimal` is a share of it.
        - `mean_ratio`, `worst_ratio` and `median_seconds` are those of the runs with a schedule.
        - `unproven` counts the schedules without a proven optimum, which enter with `ratio_max`. If there
          are any, the ratios are upper bounds and the share is a lower bound.

    Examples
    --------
    >>> ratios = [1.0, 1.5, None]
    >>> runs = pd.DataFrame({"status": ["optimal", "feasible", "timeout"], "ratio": ratios})
    >>> runs = runs.assign(family="gnp", solver="mine", ratio_max=ratios, seconds=0.1)
    >>> summary_table(runs)[["solver", "runs", "mean_ratio", "failures"]]
      solver  runs  mean_ratio  failures
    0   mine     3        1.25         1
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
    family_numbers, _ = pd.factorize(table["family"])  # in order of first appearance
    return table.iloc[np.argsort(family_numbers, kind="stable")].reset_index(drop=True)


def paired_table(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """Compare each two solvers' makespans, instance by instance, with Wilcoxon's signed-rank test.

    Parameters
    ----------
    runs : DataFrame
        Rows of a sweep, from `flowshop.sweep` or `flowshop.read_runs`.
    by_family : bool
        Whether each family gets rows of its own. If not, `family` is "all".

    Returns
    -------
    DataFrame
        A row for each `family`, `solver` and `against` that ran on a common instance.

        - `instances` counts those on which both have a schedule, and `left_out` those on which either failed.
        - `wins`, `ties` and `losses` say how often the makespan of `solver` is smaller, equal and larger.
        - `p` is two-sided, and NaN if no makespans differ. `p_holm` has Holm's correction for all tests of
          the table.

    Raises
    ------
    InputError
        If a solver has several runs on one instance.

    Examples
    --------
    >>> runs = pd.DataFrame({"solver": list("aaabbb"), "makespan": [5, 6, 7, 6, 8, 7]})
    >>> runs = runs.assign(instance=list("xyzxyz"), family="gnp", status="feasible")
    >>> paired_table(runs)[["solver", "against", "wins", "ties", "losses", "p"]]
      solver against  wins  ties  losses    p
    0      a       b     2     1       0  0.5
    """
    rows = runs[~unsupported(runs)]
    refuse_repeats(rows)
    rows = rows.assign(_cost=np.where(solved(rows), floats(rows["makespan"]), np.inf))
    families = rows.groupby("family", sort=False, observed=True) if by_family else [(ALL, rows)]
    found = []
    for family, own in families:
        # A cost is NaN where the solver has no run, and infinite where it failed.
        costs = own.pivot(index="instance", columns="solver", values="_cost")
        for solver, against in combinations(solvers_in(own), 2):
            pairs = costs[[solver, against]].dropna().to_numpy()
            if len(pairs):
                found.append([family, solver, against, *_compare(pairs)])
    table = pd.DataFrame(found, columns=["family", "solver", "against", *_HeadToHead._fields])
    return table.assign(p_holm=holm(table["p"]))


def _compare(pairs: np.ndarray) -> _HeadToHead:
    """`pairs` has a row for each instance, with the costs of the solver and of its rival."""
    own, rival = pairs[np.isfinite(pairs).all(axis=1)].T
    lead = _differences(rival, own)
    return _HeadToHead(
        instances=len(lead),
        wins=int((lead > 0).sum()),
        ties=int((lead == 0).sum()),
        losses=int((lead < 0).sum()),
        left_out=len(pairs) - len(lead),
        p=wilcoxon(lead),
    )


def _differences(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """`first - second`, without the rounding noise of decimal times, which would break ties in the ranks."""
    if np.all(first % 1 == 0) and np.all(second % 1 == 0):
        return first - second
    whole_digits = int(np.ceil(np.log10(max(first.max(), second.max()))))
    return np.round(first - second, _RELIABLE_DIGITS - whole_digits)
