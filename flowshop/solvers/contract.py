"""What a built-in solver is given, and what it returns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from flowshop._jit.clock import clock
from flowshop._util.arrays import Ints
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule

DEFAULT_TIME_LIMIT = 10.0


@dataclass
class Budget:
    """A deadline on `clock`, and an amount of work. A unit of work is counted, and takes about a second."""

    deadline: float = math.inf
    work: float = math.inf
    whole: "Budget | None" = None

    @property
    def seconds(self) -> float:
        return self.deadline - clock()

    @property
    def left(self) -> float:
        """What a search may plan with. Under a work limit, that does not depend on the clock."""
        return self.work if math.isfinite(self.work) and self.seconds > 0 else self.seconds

    def spend(self, work: float) -> None:
        self.work -= work
        if self.whole:
            self.whole.spend(work)

    def cooling(self, steps: int, slices: int) -> Iterator[tuple[int, float]]:
        """Slices of a search, each as its steps and how far along it is. Short of budget, it goes faster."""
        total = self.left
        for done in range(slices):
            if (left := self.left) <= 0:
                return
            # Until half the budget is gone, only the count decides, so that short searches repeat exactly.
            hurry = 2.2 * (1 - left / total) - 1.1 if math.isfinite(total) else 0
            yield steps // slices, min(1, max(done / (slices - 1), hurry))

    def share(self, part: float) -> "Budget":
        if math.isfinite(self.work):
            return Budget(self.deadline, part * self.work, self)
        return Budget(min(self.deadline, clock() + part * self.seconds), whole=self)


class Request(NamedTuple):
    seed: int
    budget: Budget
    threads: int = 1
    start: Ints | None = None  # a 2-matching to begin from


def makespan_of(instance: Instance, schedule: Schedule) -> int:
    """For a solver's own comparisons. Only the checker's makespan is reported."""
    return int((schedule.start2 + instance.p2).max(initial=0))
