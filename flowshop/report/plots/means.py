"""Each solver's mean, worst and proved ratio at each point of a plot."""

import numpy as np
import pandas as pd

from flowshop.errors import InputError
from flowshop.report.drawing.legend import Key
from flowshop.report.rows import (
    failed,
    floats,
    is_numeric,
    solved,
    unproven,
    unsupported,
)
from flowshop.report.statistics import bootstrap_interval


def means_by(rows: pd.DataFrame, by: list[str], y: str, key: Key, interval: bool = False) -> pd.DataFrame:
    """The mean and the largest `y` of each solver at each point. A point with no schedule has NaN."""
    if not is_numeric(rows[y]) and rows[y].notna().any():
        raise InputError(f"{y} does not hold numbers")
    rows = rows[~unsupported(rows)]
    value = np.where(solved(rows), floats(rows["ratio_max" if y == "ratio" else y]), np.nan)
    key.count(f"Left out for lack of a finite {y}", rows[solved(rows) & ~np.isfinite(value)])
    points = rows[list(dict.fromkeys(["solver", *by]))].assign(
        _value=np.where(np.isfinite(value), value, np.nan),
        _unproven=unproven(rows) if y == "ratio" else False,
        _failed=failed(rows),
    )
    groups = points.groupby(list(dict.fromkeys(["solver", *by])), observed=True)
    data = groups.agg(
        runs=("_value", "count"),
        unproven=("_unproven", "sum"),
        failures=("_failed", "sum"),
        mean=("_value", "mean"),
        worst=("_value", "max"),
    ).reset_index()
    if interval:
        sample, numbers = floats(points["_value"]), groups.ngroup().to_numpy()
        parts = np.split(sample[np.argsort(numbers, kind="stable")], np.cumsum(np.bincount(numbers))[:-1])
        data[["low", "high"]] = [bootstrap_interval(part[~np.isnan(part)]) for part in parts]
    return data


def guarantees(data: pd.DataFrame, rows: pd.DataFrame) -> pd.Series | float:
    """The harness states a guarantee only for a built-in solver's own code, whatever the label is."""
    if "guarantee" not in rows:
        return np.nan
    return data["solver"].map(rows.groupby("solver")["guarantee"].max()).astype(float)
