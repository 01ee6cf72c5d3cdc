"""What all runs on an instance prove about its optimum."""

from typing import NamedTuple

from flowshop.errors import CheckFailed
from flowshop.harness.planning.plan import Plan, PlannedInstance
from flowshop.harness.storage.outcome import Outcome

Outcomes = dict[tuple[str, str], Outcome]


class Evidence(NamedTuple):
    lower: int | None
    best_known: int | None

    @property
    def optimum(self) -> int | None:
        return self.lower if self.lower == self.best_known else None


def runs_on(instance: PlannedInstance, plan: Plan, outcomes: Outcomes) -> list[Outcome]:
    """The finished runs of the plan's solvers and of its reference."""
    solvers = [*plan.solvers_of(instance), *([plan.reference] if plan.reference else [])]
    return [outcomes[key] for solver in solvers if (key := (instance.key, solver.key)) in outcomes]


def evidence(instance: PlannedInstance, runs: list[Outcome]) -> Evidence:
    stated = [run.optimum for run in runs if run.optimum is not None]
    lower = max([run.bound for run in runs if run.bound is not None] + stated, default=None)
    best = min([run.makespan for run in runs if run.makespan is not None] + stated, default=None)
    if lower is not None and best is not None and best < lower:
        raise CheckFailed(f"{instance.id}: a makespan of {best} lies below the lower bound {lower}")
    if len({run.digest for run in runs} - {None}) > 1:
        raise CheckFailed(f"{instance.id}: the workers generated different instances from one seed")
    return Evidence(lower, best)
