"""A journal as a DataFrame, with a row for each finished run of the last plan.

Bounds, ratios and `optimal` are worked out here and not taken from a run, since every run on an instance may
sharpen them. docs/sweeps.md says what each column means.
"""

import math
import os
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.families.registry import FAMILIES
from flowshop.harness.folder import JOURNAL
from flowshop.harness.planning.plan import Plan, PlannedInstance
from flowshop.harness.storage.evidence import Evidence
from flowshop.harness.storage.history import History, StartEntry, read_history
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.standing import FinishedRun, Standing
from flowshop.harness.tables import columns
from flowshop.harness.tables.stored_runs import read_stored_table
from flowshop.model.status import Status


def read_runs(folder: FilePath) -> pd.DataFrame:
    """Read the table of a sweep from its journal, whether the sweep is finished, stopped or running.

    A folder without a journal, such as a published study or one in `previous/`, is read from its `runs.csv`.

    Parameters
    ----------
    folder : str or path
        The sweep's folder.

    Returns
    -------
    pandas.DataFrame
        A row for each finished run of the config that was last started there, with the columns of `runs.csv`.
        `attrs["parameters"]` names the columns that are the instances' parameters, and `attrs["missing"]`
        counts the runs still to do.

    Raises
    ------
    InputError
        If the folder has no journal or table that can be read, or the sweep stopped before it began.
    CheckFailed
        If two runs on one instance contradict each other.
    """
    folder = Path(folder)
    return read_results(folder).runs if os.path.lexists(folder / JOURNAL) else read_stored_table(folder)


class SweepResults(NamedTuple):
    """All that a report is made from."""

    plan: Plan
    starts: list[StartEntry]
    runs: pd.DataFrame


def read_planned_history(folder: Path) -> tuple[Plan, History]:
    """The last plan and the history of a sweep that came at least as far as its plan."""
    history = read_history(folder)
    if history.plan is None:
        raise file_error(folder / JOURNAL, None, "the sweep stopped before it began; run it again")
    return history.plan, history


def read_results(folder: Path) -> SweepResults:
    plan, history = read_planned_history(folder)
    return SweepResults(plan, history.starts, table_of(plan, history))


def table_of(plan: Plan, history: History) -> pd.DataFrame:
    """The table that `read_runs` describes. Its rows are in the plan's order, however the runs ended."""
    standing, missing = Standing.as_shown(plan, history)
    runs = rows_of(standing.rows, standing)
    runs.attrs["missing"] = missing
    return runs


def rows_of(finished_runs: list[FinishedRun], standing: Standing) -> pd.DataFrame:
    """Some of a standing's runs in the form of the table. They may be the reference's too."""
    instances = standing.plan.instances
    parameters = list(dict.fromkeys(key for instance in instances for key in instance.parameters))
    rows = [_row(finished, standing, parameters) for finished in finished_runs]
    runs = pd.DataFrame(rows, columns=columns.in_order(parameters)).astype(_types(standing, parameters))
    runs.attrs = {"parameters": parameters}
    return runs


def _types(standing: Standing, parameters: list[str]) -> dict[str, str]:
    """Whole numbers get pandas' nullable type, as one empty cell would else turn them into floats."""
    whole = [
        name
        for name in parameters
        if all(type(instance.parameters.get(name, 0)) is int for instance in standing.plan.instances)
    ]
    types = dict.fromkeys([*columns.TIMES, *columns.COUNTS, *whole, "n"], "Int64")
    types |= dict.fromkeys(columns.FLOATS, "float64") | dict.fromkeys(columns.FLAGS, "bool")
    if any(finished.outcome.decimals for finished in (*standing.rows, *standing.references)):
        types |= dict.fromkeys(columns.TIMES, "float64")
    return types


def _row(finished: FinishedRun, standing: Standing, parameters: list[str]) -> dict[str, Any]:
    run, outcome = finished.done_as, finished.outcome
    content, built, known = standing.facts_of(run.instance)
    cells = _planned_cells(finished.planned.instance, parameters)
    if built:
        cells |= {"n": built.n, "agreements": built.agreements}
    cells |= _measured_cells(outcome, known, standing.decimals.get(content, 0))
    return cells | {
        "solver": finished.planned.solver.label,
        "guarantee": run.solver.guarantee,
        "run": run.number,
        "solver_seed": run.seed,
        "content": content,
        "machine": outcome.cpu or standing.history.start_of(outcome).get("cpu", ""),
        "kept": outcome.kept is not None,
        "outdated": finished.is_outdated,
    }


def _planned_cells(instance: PlannedInstance, parameters: list[str]) -> dict[str, Any]:
    """Where another block gave a parameter its column, the family's default fills the cell."""
    fields = FAMILIES[instance.family].model_fields if instance.family in FAMILIES else {}
    return {
        **{name: fields[name].default for name in parameters if name in fields},
        **instance.parameters,
        "instance": instance.id,
        "family": instance.family,
        "repeat": instance.repeat,
        "seed": instance.seed,
    }


def _measured_cells(run: Outcome, known: Evidence, decimals: int) -> dict[str, Any]:
    optimum = known.optimum
    return {
        "status": str(_status(run, known)),
        "makespan": _in_units(run.makespan, decimals),
        "lower_bound": _in_units(known.lower, decimals),
        "best_known": _in_units(known.best_known, decimals),
        "optimum": _in_units(optimum, decimals),
        "solver_bound": _in_units(run.bound, decimals),
        "ratio": _ratio(run.makespan, optimum),
        "ratio_min": _ratio(run.makespan, known.best_known),
        "ratio_max": _ratio(run.makespan, known.lower),
        "seconds": run.seconds,
        "paths": run.paths,
        "singletons": run.singletons,
        "short_paths": run.short_paths,
        "message": run.message,
    }


def _status(run: Outcome, known: Evidence) -> Status:
    if run.makespan is None:
        return run.status
    return Status.OPTIMAL if run.makespan == known.lower else Status.FEASIBLE


def _in_units(time: int | None, decimals: int) -> float | None:
    if time is None or not decimals:
        return time
    return time / 10**decimals


def _ratio(makespan: int | None, base: int | None) -> float | None:
    if makespan is None or base is None:
        return None
    if makespan == base:  # 0 against 0 too
        return 1.0
    return makespan / base if base else math.inf
