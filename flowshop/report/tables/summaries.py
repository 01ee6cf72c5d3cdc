"""The numbers of a report's tables, unrounded."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from flowshop.model.status import Status
from flowshop.report.instances import (
    INSTANCE,
    exact_means,
    instance_ids,
    per_instance,
    points_of,
    require_distinct_runs,
    where_common,
)
from flowshop.report.rows import failed, floats, solved, solvers_in, unproven, unsupported
from flowshop.report.statistics import holm, wilcoxon

ALL = "all"  # stands for the family in a table over all families
MACHINE_SEPARATOR = "; "
_SUMMARY_COLUMNS = [
    *("family", "solver", "runs", "mean_ratio", "worst_ratio", "share_optimal", "median_seconds"),
    *("failures", "unproven", "unsupported", "instances", "mean_ratio_min", "best_ratio", "spread"),
    *("common_instances", "common_mean_ratio", "machines"),
]


class _HeadToHead(NamedTuple):
    """The columns of `paired_table` for one pair of solvers."""

    instances: int
    wins: int
    ties: int
    losses: int
    left_out: int
    p: float


def summary_table(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """Sum up each solver's ratios, times and failures, with each instance counting once.

    A solver's runs on one instance, from repeats or seeds, are averaged first. If only some of them failed,
    the instance enters with the mean of the others.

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

        - `instances` counts those with a schedule, on which the ratios and `median_seconds` rest.
        - `runs` counts the `failures` but not the `unsupported` runs. `share_optimal` is the mean share of an
          instance's runs that are optimal, so a failure counts against it.
        - `mean_ratio` is the mean over the instances, and `worst_ratio` is that of the worst single run.
        - `unproven` counts the schedules without a proven optimum, which enter with `ratio_max`. If there are
          any, the share is a lower bound, the ratios are upper bounds, and the true mean lies between
          `mean_ratio_min` and `mean_ratio`.
        - `best_ratio` is the mean of each instance's best run. `spread` is the mean standard deviation of an
          instance's ratios, over those with several schedules.
        - `common_instances` counts those on which each of the family's solvers has a schedule, if it has
          any. Where that is not `instances`, compare solvers by `common_mean_ratio`, the mean on these.
        - `machines` names the processors that the times come from.

        An optimum that rests on a trusted claim counts as any other. The runs' `rests_on` says which do.

    Examples
    --------
    >>> ratios = [1.0, 1.5, None]
    >>> runs = pd.DataFrame({"status": ["optimal", "feasible", "timeout"], "ratio": ratios})
    >>> runs = runs.assign(family="gnp", solver="mine", ratio_max=ratios, seconds=0.1)
    >>> summary_table(runs)[["solver", "runs", "mean_ratio", "failures"]]
      solver  runs  mean_ratio  failures
    0   mine     3        1.25         1
    """
    rows = _in_families(runs, by_family)
    table = _counts(rows).join(_estimates(rows)).reset_index()
    family_numbers, _ = pd.factorize(table["family"])  # in order of first appearance
    return table.iloc[np.argsort(family_numbers, kind="stable")][_SUMMARY_COLUMNS].reset_index(drop=True)


def _in_families(runs: pd.DataFrame, by_family: bool) -> pd.DataFrame:
    """The runs with a plain index and, for a table over all families, as one family."""
    rows = runs.reset_index(drop=True)
    rows = rows.assign(content=instance_ids(rows))  # which may depend on the true family
    return rows if by_family else rows.assign(family=ALL)


def _counts(rows: pd.DataFrame) -> pd.DataFrame:
    """The columns that count runs, and the machines, for each solver and family in order of appearance."""
    states = {
        "runs": ~unsupported(rows),
        "failures": failed(rows),
        "unproven": unproven(rows),
        "unsupported": unsupported(rows),
    }
    keys = [rows["solver"], rows["family"]]
    counts = pd.DataFrame(states).groupby(keys, sort=False, observed=True).sum()
    if "machine" not in rows:
        return counts.assign(machines="")
    machines = rows["machine"].where(solved(rows)).groupby(keys, sort=False, observed=True).unique()
    return counts.assign(machines=[_listed(names) for names in machines])


def _listed(machines: np.ndarray) -> str:
    return MACHINE_SEPARATOR.join(sorted(name for name in machines if isinstance(name, str) and name))


def _estimates(rows: pd.DataFrame) -> pd.DataFrame:
    """The columns whose unit is the instance, for each solver and family."""

    def of_schedules(values: pd.Series) -> pd.DataFrame:
        return per_instance(rows, np.where(solved(rows), floats(values), np.nan), ["family"])

    ratios = of_schedules(rows["ratio_max"])
    least = of_schedules(rows["ratio_min"] if "ratio_min" in rows else rows["ratio"].fillna(1))
    is_optimal = np.where(unsupported(rows), np.nan, rows["status"] == str(Status.OPTIMAL))
    common = points_of(where_common(ratios["mean"]))
    columns = {
        "instances": points_of(ratios["mean"]).count(),
        "mean_ratio": points_of(ratios["mean"]).mean(),
        "mean_ratio_min": points_of(least["mean"]).mean(),
        "best_ratio": points_of(ratios["min"]).mean(),
        "worst_ratio": points_of(ratios["max"]).max(),
        "spread": points_of(ratios["std"]).mean(),
        "share_optimal": points_of(per_instance(rows, is_optimal, ["family"])["mean"]).mean(),
        "median_seconds": points_of(of_schedules(rows["seconds"])["mean"]).median(),
        "common_instances": common.count(),
        "common_mean_ratio": common.mean(),
    }
    return pd.DataFrame(columns)


def unequal_families(summary: pd.DataFrame) -> list[str]:
    """The families of a `summary_table` in which the solvers' figures rest on different instances."""
    return summary.loc[summary["instances"] != summary["common_instances"], "family"].unique().tolist()


def common_summary(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """`summary_table` on the common instances, for the families in which that makes a difference."""
    return summary_table(common_runs(runs, by_family=by_family))


def common_runs(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """The rows behind `common_summary`."""
    rows = _in_families(runs, by_family)
    means = per_instance(rows, np.where(solved(rows), 0, np.nan), ["family"])["mean"].dropna()
    keys = means.index.to_frame(index=False)
    is_common = where_common(means).notna().to_numpy()
    wanted = keys[is_common & keys["family"].isin(keys.loc[~is_common, "family"].unique())]
    return rows.merge(wanted.rename(columns={INSTANCE: "content"}))


def paired_table(runs: pd.DataFrame, *, by_family: bool = True) -> pd.DataFrame:
    """Compare each two solvers' makespans, instance by instance, with Wilcoxon's signed-rank test.

    A solver's makespan on an instance is the exact mean of its runs that have a schedule.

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

        - `instances` counts those on which both have a schedule, and `left_out` those on which all runs of
          either failed.
        - `wins`, `ties` and `losses` say how often the makespan of `solver` is smaller, equal and larger.
        - `p` is two-sided, and NaN if no makespans differ. `p_holm` has Holm's correction for all tests of
          the table.

    Raises
    ------
    InputError
        If a solver has several rows for one instance's name, and no `run` or seed tells them apart.

    Examples
    --------
    >>> runs = pd.DataFrame({"solver": list("aaabbb"), "makespan": [5, 6, 7, 6, 8, 7]})
    >>> runs = runs.assign(instance=list("xyzxyz"), family="gnp", status="feasible")
    >>> paired_table(runs)[["solver", "against", "wins", "ties", "losses", "p"]]
      solver against  wins  ties  losses    p
    0      a       b     2     1       0  0.5
    """
    require_distinct_runs(runs[~unsupported(runs)])
    rows = _in_families(runs[~unsupported(runs)], by_family)
    found = []
    for family, own in rows.groupby("family", sort=False, observed=True):
        solvers = solvers_in(own)
        tried = {solver: set(own.loc[own["solver"] == solver, "content"].tolist()) for solver in solvers}
        makespans = exact_means(own[solved(own)], "makespan").reindex(columns=solvers)
        for solver, against in combinations(solvers, 2):
            if shared := len(tried[solver] & tried[against]):
                found.append([family, solver, against, *_compare(makespans[[solver, against]], shared)])
    table = pd.DataFrame(found, columns=["family", "solver", "against", *_HeadToHead._fields])
    return table.assign(p_holm=holm(table["p"]))


def _compare(makespans: pd.DataFrame, shared: int) -> _HeadToHead:
    """`makespans` has the exact means of the solver and its rival, which both ran on `shared` instances."""
    own, rival = makespans.dropna().to_numpy(object).T
    lead = (rival - own).astype(float)
    return _HeadToHead(
        instances=len(lead),
        wins=int((lead > 0).sum()),
        ties=int((lead == 0).sum()),
        losses=int((lead < 0).sum()),
        left_out=shared - len(lead),
        p=wilcoxon(lead),
    )
