"""One run of a program, for `flowshop solve --command`.

It is supervised as a sweep's run is, so it has the same limits, and nothing of it outlives this process.
"""

import warnings
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowshop.errors import CheckFailed, InputError, InputNotice
from flowshop.harness.capacity import usable_memory
from flowshop.harness.execution.pool import Pool
from flowshop.harness.planning.entries import planned_solvers
from flowshop.harness.planning.plan import Run, instance_at_hand
from flowshop.harness.storage.packing import unpack_schedule
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.model.status import Status
from flowshop.solvers.contract import DEFAULT_TIME_LIMIT
from flowshop.solvers.solve import judged, refuse_false_claim

_ONLY_FOR_SWEEPS = {"command", "seeds", "trust_bound"}  # keys of a solver's table that --option cannot set


def solve_by_program(
    instance: Instance, command: str, time_limit: float | None, seed: int, options: dict[str, Any]
) -> Result:
    """Raises `CheckFailed` for faulty output or a false bound, and `InputError` if the program fails."""
    if misplaced := options.keys() & _ONLY_FOR_SWEEPS:
        raise InputError(f"{min(misplaced)} is for a sweep's config, and not for --option")
    limits = {"time_limit": DEFAULT_TIME_LIMIT if time_limit is None else time_limit, "memory_limit": None}
    entry = {"command": command, **options}
    (solver,) = planned_solvers(entry, limits | {"seed": seed}, Path(), is_stored=False)
    with closing(Pool({}, 1, usable_memory())) as pool:
        outcome = pool.run(Run(instance_at_hand(instance, seed), solver))
    assert outcome is not None  # only this thread closes the pool

    if outcome.status is Status.INVALID:
        raise CheckFailed(f"{solver.label}: {outcome.message}")
    if outcome.schedule is None:
        raise InputError(f"{solver.label}: {outcome.status}: {outcome.message}")
    if outcome.message:
        warnings.warn(f"{solver.label}: {outcome.message}", InputNotice, stacklevel=2)
    answer = Answer(unpack_schedule(outcome.schedule), outcome.bound)
    result = judged(instance, solver.label, answer, outcome.seconds or 0)
    return refuse_false_claim(
        replace(result, claimed_bound=outcome.claimed_bound, metrics=outcome.metrics or {})
    )
