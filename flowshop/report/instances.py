"""The instance as the unit of every statistic.

A solver's runs on one instance are not independent evidence, whether they come from `repeats` of a file,
from `seeds` or from equal draws. Counting each would be pseudoreplication, so they are averaged first.
If only some of them failed, the instance enters with the mean of the others.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from flowshop.errors import InputError

INSTANCE = "_instance"  # the last level of the index that `per_instance` gives
_RELIABLE_DIGITS = 14  # of the almost 16 that a float holds; the others may be rounding noise
_TELL_RUNS_APART = ("instance", "content", "solver", "repeat", "seed", "run", "solver_seed")


def instance_ids(runs: pd.DataFrame) -> pd.Series:
    """For each run, a value that is equal for equal instances.

    That is its `content`, or else its name with the repeats of a file joined. In a table that has neither,
    each row is an instance of its own.

    >>> runs = pd.DataFrame({"instance": ["a.col", "a.col/1", "b/2"], "repeat": [0, 1, 0], "family": "file"})
    >>> instance_ids(runs).tolist()
    ['a.col', 'a.col', 'b/2']
    """
    if "content" not in runs:
        return _names(runs)
    is_known = runs["content"].notna() & (runs["content"] != "")
    return runs["content"] if is_known.all() else runs["content"].astype(str).where(is_known, _names(runs))


def _names(runs: pd.DataFrame) -> pd.Series:
    if "instance" not in runs:
        return pd.Series(np.arange(len(runs)), runs.index).astype(str)
    names = runs["instance"].astype(str)
    if "family" not in runs or "repeat" not in runs:
        return names
    is_repeat = (runs["family"] == "file") & (runs["repeat"].fillna(0) > 0)
    return names.mask(is_repeat, names.str.replace(r"/\d+$", "", regex=True))


def count_instances(runs: pd.DataFrame) -> int:
    return int(instance_ids(runs).nunique())


def once_each(runs: pd.DataFrame) -> pd.DataFrame:
    """The first run of each solver on each instance."""
    return runs[~_keys(runs, []).duplicated().to_numpy()]


def require_distinct_runs(runs: pd.DataFrame) -> None:
    """Check the input of a comparison by instance. Two rows for one run may be two solvers with one label."""
    if "instance" not in runs and "content" not in runs:
        raise InputError("solvers are compared instance by instance, which needs the column `instance`")
    if runs.duplicated([name for name in _TELL_RUNS_APART if name in runs]).any():
        advice = "give each a label of its own, or to average them, a number in the column `run`"
        raise InputError(f"a solver has several runs on one instance that nothing tells apart; {advice}")


def _keys(rows: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """For each run, its solver, its values in the columns `by` and its instance."""
    keys = rows[list(dict.fromkeys(["solver", *by]))].reset_index(drop=True)
    return keys.assign(**{INSTANCE: instance_ids(rows).to_numpy()})


def per_instance(rows: pd.DataFrame, values: ArrayLike, by: Sequence[str] = ()) -> pd.DataFrame:
    """The `count`, `mean`, `min`, `max` and `std` of each solver's values on each instance.

    `values` has a number for each row, or NaN for one that does not count. The index holds the solver, the
    columns `by` and the instance, in sorted order.
    """
    keys = _keys(rows, by)
    groups = pd.Series(np.asarray(values, float)).groupby([keys[name] for name in keys], observed=True)
    table = groups.agg(["count", "mean", "min", "max", "std"])
    table["mean"] = table["mean"].clip(table["min"], table["max"])  # equal values keep their exact value
    return table


def points_of(values: pd.Series) -> "pd.api.typing.SeriesGroupBy":
    """Group a column of `per_instance` by all but the instance."""
    return values.groupby(level=list(values.index.names[:-1]), observed=True)


def where_common(values: pd.Series) -> pd.Series:
    """A column of `per_instance`, with NaN on the instances on which another solver lacks a value.

    The solvers are compared at each combination of the columns `by`. One without any value there has no
    figure that could mislead, and is passed over.
    """
    is_known = values.notna().to_numpy()
    keys = values.index.to_frame(index=False)[is_known]
    point = [name for name in keys if name not in ("solver", INSTANCE)]
    if point:
        at_point = keys.groupby(point, observed=True)["solver"].transform("nunique")
    else:
        at_point = keys["solver"].nunique()
    on_instance = keys.groupby([*point, INSTANCE], observed=True)["solver"].transform("size")
    is_common = is_known.copy()
    is_common[is_known] = (on_instance == at_point).to_numpy()
    return values.where(is_common)


def shares_of_instance(rows: pd.DataFrame) -> np.ndarray:
    """For each run, 1 over the number of its solver's runs on its instance."""
    runs = _keys(rows, []).groupby(["solver", INSTANCE], observed=True)["solver"].transform("size")
    return 1 / runs.to_numpy(float)


def exact_means(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """A column's means as ints or `Fraction`s, with a row for each instance and a column for each solver.

    Floats would break ties: in them, 100 1/3 - 100 and 200 1/3 - 200 differ. Each row must have a finite
    value. A cell is NaN where the solver has no row.
    """
    keys = _keys(rows, [])
    values = pd.Series(list(map(_exact, rows[column].tolist())), dtype=object)
    groups = values.groupby([keys[INSTANCE], keys["solver"]], observed=True)
    totals = groups.sum()
    pairs = zip(totals.tolist(), groups.size().tolist(), strict=True)
    means = [total if count == 1 else Fraction(total, count) for total, count in pairs]
    return pd.Series(means, totals.index, dtype=object).unstack("solver")


def _exact(value: float) -> int | Fraction:
    """The decimal number that a float stands for."""
    return int(value) if value % 1 == 0 else Fraction(f"{value:.{_RELIABLE_DIGITS}g}")
