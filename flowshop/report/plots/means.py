"""Each solver's mean, worst and proved ratio at each point of a plot."""

import numpy as np
import pandas as pd

from flowshop.errors import InputError
from flowshop.report.drawing.legend import Key
from flowshop.report.rows import failed, floats, is_numeric, solved, unproven, unsupported
from flowshop.report.statistics import bootstrap_interval


def means_by(rows: pd.DataFrame, by: list[str], y: str, key: Key, interval: bool = False) -> pd.DataFrame:
    """A row for each solver and each point, which is a combination of values in the columns `by`.

    `mean` and `worst` are the mean and the largest `y`, or NaN at a point without a schedule. `runs` counts
    the values behind them, `unproven` those that are only upper bounds, and `failures` the failed runs.
    `interval` adds `low` and `high` around the mean. `key` is told of the schedules without a finite `y`.
    """
    if not is_numeric(rows[y]) and rows[y].notna().any():
        raise InputError(f"{y} does not hold numbers")
    rows = rows[~unsupported(rows)]
    # ratio_max equals the ratio where the optimum is proven, and bounds it from above elsewhere.
    value = np.where(solved(rows), floats(rows["ratio_max" if y == "ratio" else y]), np.nan)
    key.count(f"Left out for lack of a finite {y}", rows[solved(rows) & ~np.isfinite(value)])
    columns = list(dict.fromkeys(["solver", *by]))
    points = rows[columns].assign(
        _value=np.where(np.isfinite(value), value, np.nan),
        _unproven=unproven(rows) if y == "ratio" else False,
        _failed=failed(rows),
    )
    groups = points.groupby(columns, observed=True)
    data = groups.agg(
        runs=("_value", "count"),
        unproven=("_unproven", "sum"),
        failures=("_failed", "sum"),
        mean=("_value", "mean"),
        worst=("_value", "max"),
    ).reset_index()
    if interval:
        samples = _split(floats(points["_value"]), groups.ngroup().to_numpy())
        data[["low", "high"]] = [bootstrap_interval(sample[~np.isnan(sample)]) for sample in samples]
    return data


def _split(values: np.ndarray, group_numbers: np.ndarray) -> list[np.ndarray]:
    """The values of group 0, those of group 1, and so on."""
    ends = np.cumsum(np.bincount(group_numbers))
    return np.split(values[np.argsort(group_numbers, kind="stable")], ends[:-1])


def guarantees(data: pd.DataFrame, rows: pd.DataFrame) -> pd.Series | float:
    """The proved ratio of the solver in each row of `data`, or NaN.

    It comes from the runs and not from the label, since the harness states one only for a built-in solver.
    """
    if "guarantee" not in rows:
        return np.nan
    return data["solver"].map(rows.groupby("solver")["guarantee"].max()).astype(float)
