"""What all runs on an instance prove about its optimum: the best lower bound, and the best makespan."""

from typing import NamedTuple

from flowshop.errors import CheckFailed
from flowshop.harness.planning.plan import Plan, PlannedInstance, RunKey
from flowshop.harness.storage.outcome import Outcome, Outcomes


class Evidence(NamedTuple):
    """The optimum lies between these two. Each is None until some run gives one."""

    lower: int | None
    best_known: int | None

    @property
    def optimum(self) -> int | None:
        return self.lower if self.lower == self.best_known else None


def runs_on(instance: PlannedInstance, plan: Plan, outcomes: Outcomes) -> list[Outcome]:
    """The finished runs of the plan's solvers and of its reference. Those of earlier plans do not count."""
    solvers = plan.solvers_of(instance)
    if plan.reference:
        solvers.append(plan.reference)
    keys = (RunKey(instance.key, solver.key) for solver in solvers)
    return [outcomes[key] for key in keys if key in outcomes]


def evidence(instance: PlannedInstance, runs: list[Outcome]) -> Evidence:
    """Join these runs' findings, or raise `CheckFailed` if they contradict each other.

    An optimum that the family's construction proves counts both as a bound and as a makespan.
    """
    by_construction = [run.optimum for run in runs if run.optimum is not None]
    bounds = [run.bound for run in runs if run.bound is not None]
    makespans = [run.makespan for run in runs if run.makespan is not None]
    lower = max(bounds + by_construction, default=None)
    best = min(makespans + by_construction, default=None)
    if lower is not None and best is not None and best < lower:
        raise CheckFailed(f"{instance.id}: a makespan of {best} lies below the lower bound {lower}")
    if len({run.digest for run in runs} - {None}) > 1:
        raise CheckFailed(f"{instance.id}: the workers generated different instances from one seed")
    return Evidence(lower, best)
