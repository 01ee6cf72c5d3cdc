"""What all runs on an instance prove about its optimum: the best lower bound, and the best makespan."""

from typing import NamedTuple

from flowshop.errors import CheckFailed
from flowshop.harness.planning.plan import PlannedInstance
from flowshop.harness.storage.outcome import Outcome


class Evidence(NamedTuple):
    """The optimum lies between these two. Each is None until some run gives one."""

    lower: int | None
    best_known: int | None

    @property
    def optimum(self) -> int | None:
        return self.lower if self.lower == self.best_known else None


def evidence(instance: PlannedInstance, runs: list[Outcome]) -> Evidence:
    """Join these runs' findings, or raise `CheckFailed` if they contradict each other.

    An optimum that the family's construction proves counts both as a bound and as a makespan.
    """
    if len({run.digest for run in runs} - {None}) > 1:
        raise CheckFailed(f"{instance.id}: the workers generated different instances from one seed")
    by_construction = [Evidence(run.optimum, run.optimum) for run in runs if run.optimum is not None]
    return joined(instance, [Evidence(run.bound, run.makespan) for run in runs] + by_construction)


def joined(instance: PlannedInstance, findings: list[Evidence]) -> Evidence:
    """The best of several findings on one instance. `CheckFailed` is raised if they contradict each other."""
    lower = max((each.lower for each in findings if each.lower is not None), default=None)
    best = min((each.best_known for each in findings if each.best_known is not None), default=None)
    if lower is not None and best is not None and best < lower:
        raise CheckFailed(f"{instance.id}: a makespan of {best} lies below the lower bound {lower}")
    return Evidence(lower, best)
