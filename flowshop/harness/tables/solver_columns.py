"""The columns that differ from sweep to sweep with its solvers: options that vary, and metrics."""

from collections.abc import Collection, Iterable
from typing import Any

import pandas as pd

from flowshop.harness.planning.plan import Plan, PlannedSolver
from flowshop.harness.tables.columns import METRIC_PREFIX, in_order


def option_columns(plan: Plan, parameters: Collection[str]) -> dict[str, str]:
    """The column for each option or limit in which two variants of one solver differ.

    It has the option's name, with `solver_` before it if that is taken, say by one of the `parameters`.
    """
    variants: dict[str, list[dict[str, Any]]] = {}
    for solver in plan.solvers:
        variants.setdefault(solver.name, []).append(settings_of(solver))
    varying = [
        name
        for settings in variants.values()
        for name in dict.fromkeys(name for each in settings for name in each)
        if len({repr(each.get(name)) for each in settings}) > 1
    ]
    taken = {*in_order([]), *parameters}
    columns = {}
    for name in dict.fromkeys(varying):
        column = name
        while column in taken or column.startswith(METRIC_PREFIX):
            column = f"solver_{column}"
        taken.add(column)
        columns[name] = column
    return columns


def settings_of(solver: PlannedSolver) -> dict[str, Any]:
    """Its limits and its options. Its seed has a column anyway."""
    return {"time_limit": solver.time_limit, "memory_limit": solver.memory_limit, **solver.options}


def metric_columns(metrics: Iterable[dict[str, float] | None]) -> list[str]:
    """In alphabetical order, which does not depend on the runs that have finished."""
    return sorted({METRIC_PREFIX + name for each in metrics for name in each or ()})


def typed_column(values: list[Any]) -> pd.Series:
    """Whole numbers stay whole beside empty cells, which are None."""
    kinds = set(map(type, values)) - {type(None)}
    if kinds <= {int} and all(abs(value or 0) < 2**63 for value in values):
        return pd.Series(values, dtype="Int64")
    return pd.Series(values, dtype="float64" if kinds <= {int, float} else None)
