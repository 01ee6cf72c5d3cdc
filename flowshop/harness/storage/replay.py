"""Turn a row of a sweep back into its instance and its schedule."""

import difflib
from pathlib import Path
from typing import NamedTuple

from flowshop._util.files import FilePath
from flowshop.errors import CheckFailed, file_error, unknown
from flowshop.families.registry import generate
from flowshop.formats.instances import read_instance
from flowshop.harness.folder import copy_path
from flowshop.harness.storage.evidence import evidence, runs_on
from flowshop.harness.storage.journal import read_history
from flowshop.harness.storage.outcome import unpack
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.solvers.solve import judged


class Replay(NamedTuple):
    instance: Instance
    result: Result | None  # None if no solver was named


def replay(folder: FilePath, instance: str, solver: str | None = None) -> Replay:
    """The instance of a row of `runs.csv` and, given its solver, the stored schedule, checked again."""
    folder = Path(folder)
    history = read_history(folder)
    planned = {each.id: each for each in history.plan.instances} if history.plan else {}
    if history.plan is None or instance not in planned:
        nearest = difflib.get_close_matches(instance, list(planned)[:10_000], 1, 0)
        raise file_error(
            folder,
            None,
            f"no instance is called {instance!r}" + "".join(f"; the nearest is {n!r}" for n in nearest),
        )
    row, runs = planned[instance], runs_on(planned[instance], history.plan, history.outcomes)
    if row.copy:
        rebuilt = read_instance(copy_path(folder, row.copy))
    else:
        rebuilt = generate(row.family, seed=row.seed, **row.parameters)
    if any(run.digest not in (None, rebuilt.digest) for run in runs):
        versions = history.starts[-1]["versions"]
        raise CheckFailed(
            f"{instance} comes out differently here than in the sweep, "
            f"which ran on flowshop {versions['flowshop']} and NumPy {versions['numpy']}"
        )
    if solver is None:
        return Replay(rebuilt, None)
    keys = {each.label: each.key for each in history.plan.solvers_of(row)}
    if history.plan.reference:
        keys.setdefault("reference", history.plan.reference.key)
    if solver not in keys:
        raise file_error(folder, None, unknown("solver", solver, keys))
    outcome = read_history(folder, (row.key, keys[solver])).outcomes.get((row.key, keys[solver]))
    if outcome is None or outcome.schedule is None:
        state = f"ended as {outcome.status}: {outcome.message}" if outcome else "was not done"
        raise file_error(folder, None, f"this run has no schedule, as it {state}")
    answer = Answer(unpack(outcome.schedule), evidence(row, runs).lower)
    return Replay(rebuilt, judged(rebuilt, solver, answer, outcome.seconds or 0))
