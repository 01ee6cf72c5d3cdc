"""All the tables of a sweep together, and their files in its folder."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd

from flowshop._util.csv import write_csv
from flowshop.harness.folder import BOUNDS_TABLE, RUNS_TABLE, TRACES_TABLE
from flowshop.harness.planning.plan import Plan
from flowshop.harness.storage.history import History, StartEntry
from flowshop.harness.storage.standing import Standing
from flowshop.harness.tables.bounds import bounds_table
from flowshop.harness.tables.counterexamples import save_counterexamples
from flowshop.harness.tables.runs import read_planned_history, table_at
from flowshop.harness.tables.traces import traces_table


class SweepResults(NamedTuple):
    """All that a report is made from."""

    plan: Plan
    starts: list[StartEntry]
    runs: pd.DataFrame
    bounds: pd.DataFrame
    traces: pd.DataFrame
    standing: Standing


def results_of(plan: Plan, history: History) -> SweepResults:
    standing, missing = Standing.as_shown(plan, history)
    runs = table_at(standing, missing)
    return SweepResults(plan, history.starts, runs, bounds_table(standing), traces_table(standing), standing)


def read_results(folder: Path) -> SweepResults:
    return results_of(*read_planned_history(folder))


def write_tables(results: SweepResults, folder: Path) -> None:
    write_csv(results.runs, folder / RUNS_TABLE)
    write_csv(results.traces, folder / TRACES_TABLE)
    if results.plan.bounds:
        write_csv(results.bounds, folder / BOUNDS_TABLE)
    else:
        (folder / BOUNDS_TABLE).unlink(missing_ok=True)  # of an earlier config


def write_results(results: SweepResults) -> None:
    """Write the tables and any counterexamples. `runs.attrs["false_bounds"]` then has a line on each."""
    write_tables(results, results.standing.history.folder)
    if lines := save_counterexamples(results.standing):
        results.runs.attrs["false_bounds"] = lines
