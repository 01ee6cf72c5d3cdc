"""What the rows of a sweep's table mean to a figure or a table.

Each run is in one of three states: `solved`, `failed` or `unsupported`. The table's `attrs` may hold
`parameters`, `options` and `missing` (see `flowshop.read_runs`), and in a report also `solvers` and
`searchers`, which are labels from the plan, and `notes` for a legend. A user's own table may lack them all.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from flowshop.errors import InputError, unknown
from flowshop.model.status import SOLVED, Status
from flowshop.solvers.registry import SOLVERS

MAX_CATEGORIES = 60  # names along one axis; more would not be legible
# The columns of the plots' own numbers that a parameter or an option might be called too.
_STATISTICS = (
    *("runs", "instances", "failures", "unproven", "mean", "mean_min", "median", "worst", "low", "high"),
    *("common_instances", "common_mean", "cut_short", "fastest", "lower_quartile", "upper_quartile"),
    *("exponent", "factor", "share", "proved", "of"),
)
SEARCHERS = [record.name for record in SOLVERS.values() if record.searches]


class NothingToPlot(InputError):
    """No row fits the plot. A report says so in the figure's place."""


def rows_with(runs: pd.DataFrame, *columns: str, given: Iterable[str] = ()) -> pd.DataFrame:
    """The rows that have a value in each `given` column. The other `columns` must only exist.

    This is where a plot checks its input. It raises `NothingToPlot` if no solver takes any of those rows.
    """
    if not isinstance(runs, pd.DataFrame):
        raise InputError(f"expected the DataFrame of a sweep, not {type(runs).__name__}")
    given = list(given)
    for name in ["solver", "status", *columns, *given]:
        if name not in runs:
            raise InputError(unknown("column", name, map(str, runs.columns)))
    rows = runs.dropna(subset=given).reset_index(drop=True)
    if unsupported(rows).all():
        condition = f" with a value of {given[0]}" if given else ""
        raise NothingToPlot(f"there is no run to plot{condition}")
    return rows


def apart_from_statistics(rows: pd.DataFrame, column: str) -> tuple[pd.DataFrame, str]:
    """The rows and the name of an axis, which gains an underscore if a plot's own numbers have that name."""
    if column not in _STATISTICS:
        return rows, column
    return rows.assign(**{f"{column}_": rows[column]}), f"{column}_"


def require_schedule(rows: pd.DataFrame) -> None:
    """Refuse rows that all failed, since empty axes would show a scale that means nothing."""
    if not solved(rows).any():
        raise NothingToPlot(f"every run failed ({failed(rows).sum():,})")


def partial_notice(runs: pd.DataFrame) -> str:
    """The sentence that marks an unfinished sweep. It is empty for a finished one."""
    missing = runs.attrs.get("missing")
    return f"Partial sweep: {missing:,} of its runs still to do." if missing else ""


def solved(runs: pd.DataFrame) -> pd.Series:
    """Runs that gave a schedule."""
    return runs["status"].isin([str(status) for status in SOLVED])


def unsupported(runs: pd.DataFrame) -> pd.Series:
    """Runs on an instance that the solver does not take."""
    return runs["status"] == str(Status.UNSUPPORTED)


def failed(runs: pd.DataFrame) -> pd.Series:
    """Runs without a schedule, although the solver takes the instance."""
    return ~solved(runs) & ~unsupported(runs)


def stopped(runs: pd.DataFrame) -> pd.Series:
    """Runs that did not end by themselves, and count with their last checked schedule."""
    if "message" not in runs:
        return pd.Series(False, runs.index)
    return solved(runs) & runs["message"].notna() & (runs["message"] != "")


def unproven(runs: pd.DataFrame) -> pd.Series:
    """Schedules whose ratio is known only from above, by `ratio_max`."""
    return solved(runs) & runs["ratio"].isna()


def floats(column: pd.Series) -> np.ndarray:
    return column.to_numpy(dtype=float, na_value=np.nan)


def self_proved(runs: pd.DataFrame) -> pd.Series:
    """Schedules that meet the solver's own bound. `status` also draws on the other solvers' bounds."""
    return solved(runs) & (floats(runs["solver_bound"]) == floats(runs["makespan"]))


def searching(runs: pd.DataFrame) -> pd.Series:
    """Runs of the solvers that go on until they have a proof or meet their limit."""
    labels = runs.attrs.get("searchers")
    if labels is None:  # without the plan, only a default label such as "cpsat(threads=2)" names its solver
        labels = [label for label in runs["solver"].unique() if label.partition("(")[0] in SEARCHERS]
    return runs["solver"].isin(labels)


def solvers_in(runs: pd.DataFrame) -> list[str]:
    """The solvers that take at least one instance, in the order of the config."""
    taking = set(runs.loc[~unsupported(runs), "solver"].unique())
    order = [*runs.attrs.get("solvers", ()), *runs["solver"].unique()]
    return [label for label in dict.fromkeys(order) if label in taking]


def machines_in(runs: pd.DataFrame) -> list[str]:
    """The machines that the schedules' times come from, as far as the table knows them."""
    if "machine" not in runs:
        return []
    return [name for name in runs.loc[solved(runs), "machine"].dropna().unique() if name]


def varied(rows: pd.DataFrame) -> list[str]:
    """The parameters that have more than one value."""
    return [name for name in rows.attrs.get("parameters", []) if rows[name].nunique() > 1]


def is_numeric(column: pd.Series) -> bool:
    return pd.api.types.infer_dtype(column) in ("integer", "floating", "mixed-integer-float")


def values_of(column: pd.Series) -> list[object]:
    """The distinct values in order: numbers by size, and all others by their text."""
    return sorted(column.dropna().unique().tolist(), key=None if is_numeric(column) else str)
