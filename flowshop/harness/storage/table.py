"""A journal as a DataFrame, with a row for each finished run of the last plan.

Bounds, ratios and `optimal` are worked out here and not taken from a run, since every run on an instance may
sharpen them. docs/sweeps.md says what each column means.
"""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.families.registry import FAMILIES
from flowshop.harness.folder import JOURNAL
from flowshop.harness.planning.plan import Plan, PlannedInstance, RunKey
from flowshop.harness.storage.evidence import Evidence, evidence, runs_on
from flowshop.harness.storage.journal import StartEntry, read_history
from flowshop.harness.storage.outcome import Outcome, Outcomes
from flowshop.model.status import Status

_TIMES = ["makespan", "lower_bound", "best_known", "optimum", "solver_bound"]
_FLOATS = ["ratio", "ratio_min", "ratio_max", "guarantee", "seconds"]
_COUNTS = ["agreements", "paths", "singletons", "short_paths"]


def read_runs(folder: FilePath) -> pd.DataFrame:
    """Read the table of a sweep from its journal alone, whether the sweep is finished, stopped or running.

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
        If the folder has no journal that this version can read, or the sweep stopped before it began.
    CheckFailed
        If two runs on one instance contradict each other.
    """
    return read_results(Path(folder)).runs


class SweepResults(NamedTuple):
    """All that a report is made from."""

    plan: Plan
    starts: list[StartEntry]
    runs: pd.DataFrame


def read_results(folder: Path) -> SweepResults:
    """Those of a sweep that came at least as far as its plan."""
    history = read_history(folder)
    if history.plan is None:
        raise file_error(folder / JOURNAL, None, "the sweep stopped before it began; run it again")
    return SweepResults(history.plan, history.starts, table_of(history.plan, history.outcomes))


def table_of(plan: Plan, outcomes: Outcomes) -> pd.DataFrame:
    """The table that `read_runs` describes. Its rows are in the plan's order, however the runs ended."""
    parameters = list(dict.fromkeys(key for instance in plan.instances for key in instance.parameters))
    rows = []
    missing = 0
    for instance in plan.instances:
        own_rows = list(_rows(instance, plan, outcomes, parameters))
        rows += own_rows
        missing += len(plan.solvers_of(instance)) - len(own_rows)
        # The reference's run counts only once some row shows that the optimum is open.
        is_open = bool(own_rows) and own_rows[0]["optimum"] is None
        if plan.reference and is_open and RunKey(instance.key, plan.reference.key) not in outcomes:
            missing += 1
    runs = pd.DataFrame(rows, columns=_columns(parameters)).astype(_types(plan, outcomes, parameters))
    runs.attrs = {"parameters": parameters, "missing": missing}
    return runs


def _columns(parameters: list[str]) -> list[str]:
    others = [name for name in parameters if name != "n"]  # every row has `n`, in a place of its own
    identity = ["instance", "family", *others, "repeat", "seed", "solver"]
    return [*identity, "n", "status", *_TIMES, *_FLOATS, *_COUNTS, "message"]


def _types(plan: Plan, outcomes: Outcomes, parameters: list[str]) -> dict[str, str]:
    """Whole numbers get pandas' nullable type, as one empty cell would else turn them into floats."""
    whole = [
        name
        for name in parameters
        if all(type(instance.parameters.get(name, 0)) is int for instance in plan.instances)
    ]
    types = dict.fromkeys([*_TIMES, *_COUNTS, *whole, "n"], "Int64") | dict.fromkeys(_FLOATS, "float64")
    planned = {instance.key for instance in plan.instances}
    if any(run.decimals and run.instance in planned for run in outcomes.values()):
        types |= dict.fromkeys(_TIMES, "float64")
    return types


def _rows(
    instance: PlannedInstance, plan: Plan, outcomes: Outcomes, parameters: list[str]
) -> Iterator[dict[str, Any]]:
    runs = runs_on(instance, plan, outcomes)
    known = evidence(instance, runs)
    shared = _planned_cells(instance, parameters)
    decimals = 0
    # A run that failed early knows nothing of the instance, but any other run can speak for it.
    built = next((run for run in runs if run.n is not None), None)
    if built:
        shared |= {"n": built.n, "agreements": built.agreements}
        decimals = built.decimals
    for solver in plan.solvers_of(instance):
        if run := outcomes.get(RunKey(instance.key, solver.key)):
            of_solver = {"solver": solver.label, "guarantee": solver.guarantee}
            yield shared | of_solver | _measured_cells(run, known, decimals)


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
