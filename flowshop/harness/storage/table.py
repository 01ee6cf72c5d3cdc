"""A journal as a DataFrame, with a row for each finished run of the last plan."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.families.registry import FAMILIES
from flowshop.harness.folder import JOURNAL
from flowshop.harness.planning.plan import Plan, PlannedInstance
from flowshop.harness.storage.evidence import Outcomes, evidence, runs_on
from flowshop.harness.storage.journal import read_history
from flowshop.model.status import Status

_TIMES = ["makespan", "lower_bound", "best_known", "optimum", "solver_bound"]
_RATIOS = ["ratio", "ratio_min", "ratio_max", "guarantee", "seconds"]
_COUNTS = ["agreements", "paths", "singletons", "short_paths"]


def read_runs(folder: FilePath) -> pd.DataFrame:
    """The table of a sweep's folder, finished or not, from its journal alone.

    `attrs` holds `parameters`, the names of the families' columns, and `missing`, the runs still to do.
    """
    return read_results(Path(folder)).runs


class SweepResults(NamedTuple):
    """All that a report is made from."""

    plan: Plan
    starts: list[dict[str, Any]]  # the journal's record of each start: versions, machine, a study's notes
    runs: pd.DataFrame


def read_results(folder: Path) -> SweepResults:
    """Those of a sweep that came at least as far as its plan."""
    history = read_history(folder)
    if history.plan is None:
        raise file_error(folder / JOURNAL, None, "the sweep stopped before it began; run it again")
    return SweepResults(history.plan, history.starts, table_of(history.plan, history.outcomes))


def table_of(plan: Plan, outcomes: Outcomes) -> pd.DataFrame:
    parameters = list(dict.fromkeys(key for instance in plan.instances for key in instance.parameters))
    rows, missing = [], 0
    for instance in plan.instances:
        own = list(_rows(instance, plan, outcomes, parameters))
        rows += own
        missing += len(plan.solvers_of(instance)) - len(own)
        if plan.reference and own and own[0]["optimum"] is None:
            missing += (instance.key, plan.reference.key) not in outcomes
    names = [
        "instance",
        "family",
        *(name for name in parameters if name != "n"),
        "repeat",
        "seed",
        "solver",
        "n",
    ]
    runs = pd.DataFrame(rows, columns=[*names, "status", *_TIMES, *_RATIOS, *_COUNTS, "message"])
    planned = {instance.key for instance in plan.instances}
    has_decimals = any(run.decimals and run.instance in planned for run in outcomes.values())
    whole = [p for p in parameters if all(type(i.parameters.get(p, 0)) is int for i in plan.instances)]
    types = dict.fromkeys([*_TIMES, *_COUNTS, *whole, "n"], "Int64") | dict.fromkeys(
        _RATIOS + _TIMES * has_decimals, "float64"
    )
    runs = runs.astype(types)
    runs.attrs = {"parameters": parameters, "missing": missing}
    return runs


def _rows(
    instance: PlannedInstance, plan: Plan, outcomes: Outcomes, parameters: list[str]
) -> Iterator[dict[str, Any]]:
    runs = runs_on(instance, plan, outcomes)
    known, built = evidence(instance, runs), next((run for run in runs if run.n is not None), None)
    fields = FAMILIES[instance.family].model_fields if instance.family in FAMILIES else {}
    defaults = {name: fields[name].default for name in parameters if name in fields}
    shared = defaults | instance.parameters | {"instance": instance.id, "family": instance.family}
    shared |= {"repeat": instance.repeat, "seed": instance.seed}
    shared |= {"n": built.n, "agreements": built.agreements} if built else {}
    for solver in plan.solvers_of(instance):
        if (run := outcomes.get((instance.key, solver.key))) is None:
            continue
        status = run.status
        if run.makespan is not None:
            status = Status.OPTIMAL if run.makespan == known.lower else Status.FEASIBLE
        times = (run.makespan, known.lower, known.best_known, known.optimum, run.bound)
        if built and built.decimals:
            times = tuple(time and time / 10**built.decimals for time in times)  # type: ignore[assignment]
        ratios = [_ratio(run.makespan, base) for base in (known.optimum, known.best_known, known.lower)]
        yield (
            shared
            | {"solver": solver.label, "status": str(status), "message": run.message}
            | dict(zip(_TIMES + _RATIOS, (*times, *ratios, solver.guarantee, run.seconds), strict=True))
            | {"paths": run.paths, "singletons": run.singletons, "short_paths": run.short_paths}
        )


def _ratio(makespan: int | None, base: int | None) -> float | None:
    if makespan is None or base is None:
        return None
    return 1.0 if makespan == base else makespan / base if base else float("inf")
