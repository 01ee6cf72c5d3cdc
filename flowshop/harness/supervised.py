"""One solver under a sweep's limits and checker, for a caller that makes up instances as it goes."""

from pathlib import Path
from typing import Any, Self

from flowshop.errors import InputError
from flowshop.harness.outcome import Outcome
from flowshop.harness.plan import PlannedInstance, planned_solvers
from flowshop.harness.pool import Pool, usable_memory
from flowshop.model.instance import Instance


class Supervised:
    """A child process that is reused between runs, and replaced after one that it did not survive.

    `solver` is a built-in name, `"file.py:function"` or a function. The limits are in seconds and megabytes.

    >>> with Supervised("serial", time_limit=5) as solver:
    ...     outcome = solver.run(Instance.from_conflicts([(0, 1)], n=2))
    >>> str(outcome.status), outcome.makespan
    ('optimal', 4)
    """

    def __init__(
        self, solver: Any, time_limit: float = 10, memory_limit: float | None = None, **options: Any
    ) -> None:
        limits = {"time_limit": time_limit, "memory_limit": memory_limit}
        self._solver, *others = planned_solvers({"solver": solver, **options}, limits, Path())
        if others:
            raise InputError("this is one solver, so its options cannot be lists")
        self._pool = Pool({}, 1, usable_memory())

    def run(self, instance: Instance, seed: int = 0) -> Outcome:
        """A solver's failure is the outcome's `status` and `message`. `unpack` opens its `schedule`."""
        planned = PlannedInstance("", "", "file", {}, 0, seed, None, read=instance)
        if (outcome := self._pool.run((planned, self._solver))) is None:
            raise ValueError("this solver is closed")
        return outcome

    def close(self) -> None:
        self._pool.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
