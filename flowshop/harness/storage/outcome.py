"""What is known of one run: the record that a child process fills in and the journal keeps."""

from dataclasses import dataclass
from typing import Any

from flowshop.harness.planning.plan import RunKey
from flowshop.model.status import Status


@dataclass(slots=True)
class Outcome:
    """A run's line in the journal, where these fields stand under their names and in this order.

    A run that fails keeps what was known by then. Times are whole numbers, in steps of 10^-`decimals`.
    A bound's run has no schedule, and the status `feasible` if it gave a value.
    """

    instance: str  # the planned instance's key
    solver: str  # the planned solver's key
    run: int = 0  # its number among the solver's `seeds`
    status: Status = Status.CRASHED  # until the run gets far enough to say otherwise
    message: str = ""  # why it failed
    seconds: float | None = None

    # Known once the instance is built:
    digest: str | None = None  # of its content, which shows whether two processes drew the same
    n: int | None = None
    agreements: int | None = None
    decimals: int = 0
    optimum: int | None = None  # where its family proves it

    # Known once the schedule has passed the checker:
    makespan: int | None = None
    bound: int | None = None  # the lower bound that this run had by itself
    paths: int | None = None  # for unit jobs, those of the schedule's path cover
    singletons: int | None = None  # the paths of one job
    short_paths: int | None = None  # the paths of at most two
    schedule: str | None = None  # see `pack_schedule`
    claimed_bound: int | None = None  # from a user's code. It is judged only against all runs, in `claims`
    metrics: dict[str, float] | None = None
    trace: list[tuple[float, int]] | None = None  # seconds and makespan, if it reported its improvements

    cpu: str | None = None  # the model that it ran on, if that was a Dask worker's
    kept: str | None = None  # if `--keep` accepted it, the fingerprint of the code that it came from
    start: int | None = None  # the number of the journal's start under which it was done, from 0

    # Not in its line:
    drawn: dict[str, Any] | None = None  # a generated instance, packed, on its way to a line of its own
    line: int = 0  # the byte of the journal at which its line begins

    @property
    def key(self) -> RunKey:
        return RunKey(self.instance, self.solver, self.run)


Outcomes = dict[RunKey, Outcome]
