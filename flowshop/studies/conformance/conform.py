"""Run a solver on the conformance check's instances, and give a verdict on each check."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd

from flowshop._util.files import FilePath
from flowshop.errors import InputError
from flowshop.formats.writing import write_instance
from flowshop.harness.execution.local import LocalExecutor, affordable_jobs
from flowshop.harness.execution.posix import require_posix
from flowshop.harness.planning.entries import planned_solvers, solver_table
from flowshop.harness.planning.plan import PlannedSolver, Run, instance_at_hand
from flowshop.model.instance import Instance
from flowshop.solvers.solve import Solver
from flowshop.studies.conformance import cases
from flowshop.studies.conformance.checks import (
    CaseRun,
    CheckResult,
    Conformity,
    bounds_hold,
    gives_schedules,
    keeps_time_limit,
    repeats_itself,
)

SEED = 2**47 + 12345  # as large as a sweep's, which a program must not read into 32 bits
_SMALL, _FIRST, _SECOND, _LARGE = "small instances", "first of two", "second of two", "large"


def conform(
    solver: Solver | Sequence[str] | Mapping[str, Any],
    *,
    options: Mapping[str, Any] | None = None,
    time_limit: float = 0.5,
    out: FilePath | None = None,
) -> pd.DataFrame:
    """Check a solver on edge cases, for repeatability, against its time limit, and its bound on small optima.

    It does about 40 runs, supervised and checked as in a sweep. To pass shows no more than that these
    instances hold no counterexample.

    Parameters
    ----------
    solver : str, callable, list or dict
        A name, "file.py:function", a function, a program's command as a list of words, or a table as in a
        sweep's config.
    options : dict, optional
        The solver's own, with one value each.
    time_limit : float
        Seconds for each run.
    out : path, optional
        A folder for the instance behind each check that has failed or is doubtful.

    Returns
    -------
    pandas.DataFrame
        A row for each `check`, with its `verdict`, a `detail`, and the `file` of its instance if one was
        saved. A verdict is "passed", "failed", "skipped" if there was nothing to check, or "doubtful" if a
        sweep would work with a drawback.

    Raises
    ------
    InputError
        If the solver cannot be found, an option is not valid, or the solver takes none of the instances.
    """
    require_posix()
    planned = _planned(solver, options or {}, time_limit)
    edge_cases, medium = cases.edge_cases(), cases.medium_instances()
    # The two runs with one seed lie apart, so that what a solver remembers from other runs shows.
    groups = {_FIRST: medium, **edge_cases, _SMALL: list(cases.small_instances())}
    runs = _run_all(planned, groups | {_LARGE: cases.large_instances(), _SECOND: medium})

    small = [run for name in (*edge_cases, _SMALL) for run in runs[name]]
    results = {name: gives_schedules(runs[name]) for name in (*edge_cases, _SMALL)}
    results["same seed"] = repeats_itself(runs[_FIRST], runs[_SECOND], planned.time_limit)
    results["time limit"] = keeps_time_limit(runs[_LARGE], planned.time_limit)
    results["bound"] = bounds_hold(small, [*runs[_FIRST], *runs[_LARGE]])
    if all(result.verdict is Conformity.SKIPPED for result in results.values()):
        raise InputError(f"{planned.label} takes none of the instances: {small[-1].outcome.message}")
    rows = [(name, str(each.verdict), each.detail, _saved(name, each, out)) for name, each in results.items()]
    return pd.DataFrame(rows, columns=["check", "verdict", "detail", "file"])


def _planned(solver: Any, options: Mapping[str, Any], time_limit: float) -> PlannedSolver:
    limits = {"time_limit": time_limit, "memory_limit": None}
    planned, *others = planned_solvers(solver_table(solver) | dict(options), limits, Path(), is_stored=False)
    if others:
        raise InputError("conform checks one solver, so its options cannot be lists")
    return planned


def _run_all(solver: PlannedSolver, groups: dict[str, list[Instance]]) -> dict[str, list[CaseRun]]:
    runs = [
        Run(instance_at_hand(instance, SEED, key=f"{name}/{number}"), solver)
        for name, instances in groups.items()
        for number, instance in enumerate(instances)
    ]
    with closing(LocalExecutor({}, affordable_jobs(None, solver.threads))) as executor:
        outcomes = {outcome.instance: outcome for outcome in executor.execute(runs)}
    return {
        name: [CaseRun(instance, outcomes[f"{name}/{number}"]) for number, instance in enumerate(instances)]
        for name, instances in groups.items()
    }


def _saved(check: str, result: CheckResult, out: FilePath | None) -> str:
    if out is None or result.instance is None:
        return ""
    path = Path(out, check.replace(" ", "-") + ".json")
    write_instance(result.instance, path)
    return str(path)
