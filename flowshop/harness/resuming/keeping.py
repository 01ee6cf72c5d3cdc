"""Find the finished runs that `--keep` accepts: those whose key changed only with some code or library.

A run with other options, limits or seed, or on a file with other content, answers another question. So it is
never accepted.
"""

from collections.abc import Iterator
from dataclasses import replace

from flowshop.harness.planning.plan import Plan, PlannedSolver, Run, RunKey
from flowshop.harness.resuming.reasons import changed_settings
from flowshop.harness.storage.history import History
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.standing import FinishedRun
from flowshop.plugins.user_code import is_user_solver
from flowshop.solvers.registry import SOLVERS


def acceptable_runs(plan: Plan, history: History) -> dict[RunKey, FinishedRun]:
    """For each run that the journal lacks under its own key, the latest that can stand for it."""
    runs = list(plan.possible_runs())
    forerunners = {id(solver): _forerunners(solver, plan, history) for solver in plan.all_solvers()}
    # All runs on an instance must have had the same draw. Those under today's keys decide which.
    finished = (history.outcomes.get(run.key) for run in runs)
    drawn = {outcome.instance: outcome.digest for outcome in finished if outcome and outcome.digest}
    accepted = {}
    for run in runs:
        if run.key in history.outcomes or run.key in history.revoked:
            continue
        for earlier in _earlier_runs(run, forerunners[id(run.solver)], history):
            digest = earlier.outcome.digest
            if digest is None or drawn.setdefault(run.instance.key, digest) == digest:
                accepted[run.key] = earlier
                break
    return accepted


def _forerunners(solver: PlannedSolver, plan: Plan, history: History) -> list[PlannedSolver]:
    """The earlier solvers with the same settings. Those under the same label come first."""
    candidates = list(history.lineage.of_solver(solver, plan))
    if solver.name in SOLVERS or is_user_solver(solver.name):  # a function's name may be any function's
        candidates += history.lineage.all_solvers()
    return [each for each in candidates if not changed_settings(each, solver)]


def _earlier_runs(run: Run, solvers: list[PlannedSolver], history: History) -> Iterator[FinishedRun]:
    instances = [each for each in history.lineage.of_instance(run.instance) if each.copy == run.instance.copy]
    for solver in solvers:
        for instance in instances:
            earlier = Run(instance, solver, run.number)
            if outcome := history.outcomes.get(earlier.key):
                yield FinishedRun(run, outcome, earlier)


def kept_outcome(accepted: FinishedRun, history: History) -> Outcome:
    """A copy of the earlier outcome under today's keys, which tells what code it came from."""
    key = accepted.planned.key
    return replace(
        accepted.outcome,
        instance=key.instance,
        solver=key.solver,
        schedule=history.packed_schedule(accepted.outcome),
        kept=accepted.outcome.kept or accepted.done_as.solver.fingerprint,
    )
