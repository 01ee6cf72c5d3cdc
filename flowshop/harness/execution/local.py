"""Spread runs over this machine's cores: a joblib thread for each supervised child.

Threads are enough, because each one only waits while its child computes.
"""

import warnings
from collections.abc import Generator, Mapping, Sequence

from joblib import Parallel, delayed

from flowshop.errors import InputNotice
from flowshop.harness.capacity import usable_cores, usable_memory
from flowshop.harness.execution.pool import Pool
from flowshop.harness.planning.plan import Run
from flowshop.harness.storage.outcome import Outcome


def affordable_jobs(wanted: int | None, threads: int) -> int:
    """Runs at once, such that each of their threads has a usable core. Else times would mean little.

    It is at least 1, and as many as fit if `wanted` is None.
    """
    cores = usable_cores()
    most = max(1, cores // threads)
    at_least = wanted or 1
    if at_least * threads > cores:
        asked = f"{at_least} jobs of {threads} threads each need more than the {cores} usable cores"
        warnings.warn(f"{asked}; running {most} at a time", InputNotice, stacklevel=2)
    return min(wanted or most, most)


class LocalExecutor:
    """Does up to `jobs` runs at once. `modules` is as in `Plan.modules`."""

    def __init__(self, modules: Mapping[str, str], jobs: int) -> None:
        self._jobs = jobs
        self._pool = Pool(modules, usable_cores(), usable_memory() / jobs)

    def execute(self, runs: Sequence[Run]) -> Generator[Outcome, None, None]:
        """Yield each run's outcome as it ends."""
        parallel = Parallel(self._jobs, backend="threading", return_as="generator_unordered", batch_size=1)
        with warnings.catch_warnings():
            # joblib warns when its generator is closed early, which is how a sweep stops.
            warnings.filterwarnings("ignore", ".*tasks.*(cancelled|not used)", UserWarning)
            yield from parallel(delayed(self._pool.run)(run) for run in runs)

    def close(self) -> None:
        self._pool.close()
