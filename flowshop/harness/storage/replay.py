"""Turn a row of a sweep back into its instance and its schedule."""

import difflib
from pathlib import Path
from typing import NamedTuple

from flowshop._util.files import FilePath
from flowshop.errors import CheckFailed, InputError, file_error, unknown
from flowshop.families.registry import generate
from flowshop.formats.instances import read_instance
from flowshop.harness.folder import copy_path
from flowshop.harness.planning.plan import Plan, PlannedInstance, RunKey
from flowshop.harness.storage.evidence import evidence, runs_on
from flowshop.harness.storage.journal import read_history
from flowshop.harness.storage.outcome import unpack
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.solvers.solve import judged

_MOST_COMPARED = 10_000  # names, in the search for the nearest: difflib is slow, and a plan may have millions


class Replay(NamedTuple):
    """A row's instance, and its result if a solver was named."""

    instance: Instance
    result: Result | None


def replay(folder: FilePath, instance: str, solver: str | None = None) -> Replay:
    """Get back the instance of a sweep's row and, given its solver, the schedule.

    Nothing is solved again. The instance is drawn from its seed, or read from the copy that the folder
    keeps. The schedule comes from the journal, and is checked anew.

    Parameters
    ----------
    folder : str or path
        The sweep's folder.
    instance : str
        The row's value in the column `instance`.
    solver : str, optional
        The row's value in the column `solver`, or "reference" for the config's reference.

    Returns
    -------
    Replay
        The named pair `(instance, result)`. The result is None if no solver was given. Its lower bound is
        the best of all runs on the instance, as in the table.

    Raises
    ------
    InputError
        If the journal cannot be read, the sweep has no such instance or solver, or the run left no schedule.
    CheckFailed
        If the instance comes out differently than in the sweep, or the schedule fails its check.
    """
    folder = Path(folder)
    history = read_history(folder)
    plan = history.plan
    by_id = {each.id: each for each in plan.instances} if plan else {}
    if plan is None or instance not in by_id:
        raise _unknown_instance(folder, instance, list(by_id))
    planned = by_id[instance]
    runs = runs_on(planned, plan, history.outcomes)
    rebuilt = _rebuilt(planned, folder)
    if any(run.digest not in (None, rebuilt.digest) for run in runs):
        versions = history.starts[-1]["versions"]
        raise CheckFailed(
            f"{instance} comes out differently here than in the sweep, "
            f"which ran on flowshop {versions['flowshop']} and NumPy {versions['numpy']}"
        )
    if solver is None:
        return Replay(rebuilt, None)

    key = _run_key(folder, plan, planned, solver)
    outcome = read_history(folder, schedule_of=key).outcomes.get(key)  # the first reading kept no schedule
    if outcome is None or outcome.schedule is None:
        state = f"ended as {outcome.status}: {outcome.message}" if outcome else "was not done"
        raise file_error(folder, None, f"this run has no schedule, as it {state}")
    answer = Answer(unpack(outcome.schedule), evidence(planned, runs).lower)
    return Replay(rebuilt, judged(rebuilt, solver, answer, outcome.seconds or 0))


def _unknown_instance(folder: Path, name: str, names: list[str]) -> InputError:
    nearest = difflib.get_close_matches(name, names[:_MOST_COMPARED], n=1, cutoff=0)
    hint = f"; the nearest is {nearest[0]!r}" if nearest else ""
    return file_error(folder, None, f"no instance is called {name!r}{hint}")


def _rebuilt(planned: PlannedInstance, folder: Path) -> Instance:
    if planned.copy:
        return read_instance(copy_path(folder, planned.copy))
    return generate(planned.family, seed=planned.seed, **planned.parameters)


def _run_key(folder: Path, plan: Plan, instance: PlannedInstance, label: str) -> RunKey:
    keys = {solver.label: solver.key for solver in plan.solvers_of(instance)}
    if plan.reference:
        keys.setdefault("reference", plan.reference.key)  # unless a solver has that label
    if label not in keys:
        raise file_error(folder, None, unknown("solver", label, keys))
    return RunKey(instance.key, keys[label])
