"""Spread runs over a Dask cluster, through joblib's backend. Each task carries all that it needs.

A task is one pickled run, and `remote` is what a worker does with it. joblib waits for ever on a cluster
without workers, so it gets a thread of its own. The sweep's thread takes the outcomes from a queue, and
meanwhile watches that the cluster is still there.
"""

import asyncio
import logging
import os
import pickle
import queue
import threading
import time
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, NamedTuple

from joblib import Parallel, delayed

from flowshop.errors import InputError
from flowshop.harness.execution.remote import RemoteSweep, close_remotely, installation, run_remotely
from flowshop.harness.planning.plan import Run
from flowshop.harness.storage.outcome import Outcome

# Many tasks wait at the scheduler, as workers may join later, but not so many that they fill its memory.
_QUEUED_TASKS = 1000
_QUEUED_BYTES = 500_000_000
_TASKS_PER_THREAD = 2  # at the least: one that runs, and one that waits
_JOBLIB_JOBS = 2  # any number above 1, with which joblib would run the tasks on this machine
_LOOK_EVERY = 0.5  # seconds without an outcome, after which we ask whether there are workers
_ANSWER_SECONDS = 2  # for any request to a cluster that may be gone
_RESUME = "Finished runs are saved: run the same command again once the cluster has workers"
_DASK_LOGS = [logging.getLogger(name) for name in ("distributed.client", "tornado.application")]

# What joblib's thread tells the sweep's: an outcome, the error that stopped it, or None when all is done.
_Arrival = Outcome | BaseException | None
_Deliver = Callable[[_Arrival], None]


class _LostTask(NamedTuple):
    """A task that Dask gave up on, as several workers died while they held it."""

    task: bytes


class ClusterExecutor:
    """Does runs on the workers of a Dask scheduler.

    Parameters
    ----------
    address
        The scheduler's.
    patience
        The seconds for which there may be no scheduler or no worker.
    modules
        As in `Plan.modules`.
    libraries
        Those that the solvers import. A worker must have the same versions as this machine.
    """

    def __init__(
        self, address: str, patience: float, modules: Mapping[str, str], libraries: Iterable[str]
    ) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a cluster needs Dask: install flowshop with its `cluster` extra") from None
        self._address = address
        self._patience = patience
        self._name = os.urandom(8).hex()
        self._pickled_sweep = pickle.dumps(RemoteSweep(self._name, installation(libraries), modules))
        try:
            self._client: Any = Client(address, timeout=patience, set_as_default=False)
        except (OSError, ValueError, TypeError):
            raise InputError(f"no Dask scheduler answers at {address} within {patience:g} s") from None
        for log in _DASK_LOGS:
            log.addFilter(_is_news)

    def execute(self, runs: Sequence[Run]) -> Generator[Outcome, None, None]:
        """Yield each run's outcome as it ends."""
        arrivals: queue.SimpleQueue[_Arrival] = queue.SimpleQueue()
        threading.Thread(target=self._feed, args=(runs, arrivals.put), daemon=True).start()
        last_sign_of_life = time.monotonic()
        while True:
            try:
                arrival = arrivals.get(timeout=_LOOK_EVERY)
            except queue.Empty:
                if self._threads():
                    last_sign_of_life = time.monotonic()
                if time.monotonic() - last_sign_of_life > self._patience:
                    raise InputError(
                        f"the Dask scheduler at {self._address} has had no workers, or has not answered, "
                        f"for {self._patience:g} s. " + _RESUME
                    ) from None
                continue
            if arrival is None:
                return
            if isinstance(arrival, BaseException):
                raise arrival
            last_sign_of_life = time.monotonic()
            yield arrival

    def _threads(self) -> int:
        """Those of all the workers together."""
        with suppress(Exception):  # whatever a lost scheduler raises, it has no workers for us
            by_worker = self._client.sync(self._client.scheduler.ncores, callback_timeout=_ANSWER_SECONDS)
            return sum(by_worker.values())
        return 0

    def _feed(self, runs: Sequence[Run], deliver: _Deliver) -> None:
        """The life of joblib's thread. Its last delivery is None or an `InputError`."""
        try:
            queued = _queue_length(runs)
            lost = self._run_tasks(map(pickle.dumps, runs), queued, deliver)
            self._retry(lost, queued, deliver)
            deliver(None)
        except InputError as error:
            deliver(error)
        except BaseException as error:
            cause = getattr(error, "reason", None) or f"{type(error).__name__}: {error}"
            deliver(InputError(f"the Dask cluster at {self._address} failed: {cause}. {_RESUME}"))

    def _retry(self, suspects: list[bytes], queued: int, deliver: _Deliver) -> None:
        """Find the tasks that kill their workers, by bisection, and finish the others.

        Dask blames every task that a dying worker held, so a task counts as crashed only if it is lost
        while it runs alone. What a larger group loses is halved, so the groups shrink and the loop ends.
        """
        groups = [suspects]
        while groups:
            group = groups.pop()
            if not group:
                continue
            lost = self._run_tasks(group, queued, deliver)
            if lost and len(group) == 1:
                deliver(_crashed(lost[0]))
            else:
                groups += [lost[::2], lost[1::2]]

    def _run_tasks(self, tasks: Iterable[bytes], queued: int, deliver: _Deliver) -> list[bytes]:
        """Deliver these tasks' outcomes, and return the tasks that Dask gave up on.

        They go out before any worker is there, as an adaptive cluster starts workers only for waiting tasks.
        """
        lost = []
        parallel = Parallel(
            _JOBLIB_JOBS,
            backend=_backend(self._client),
            batch_size=1,
            pre_dispatch=max(queued, _TASKS_PER_THREAD * self._threads()),
            return_as="generator_unordered",
        )
        for result in parallel(delayed(run_remotely)(self._pickled_sweep, task) for task in tasks):
            if isinstance(result, BaseException):
                raise result
            if isinstance(result, _LostTask):
                lost.append(result.task)
            elif result is not None:
                deliver(result)
        return lost

    def close(self) -> None:
        with suppress(Exception):  # children on workers that we cannot reach end with those workers
            self._client.run(close_remotely, self._name, on_error="ignore", callback_timeout=_ANSWER_SECONDS)
        with suppress(Exception):
            self._client.close(timeout=_ANSWER_SECONDS)
        for log in _DASK_LOGS:
            log.removeFilter(_is_news)


def _is_news(record: logging.LogRecord) -> bool:
    """Dask logs a lost connection with a traceback for each task under way. The sweep says it once."""
    if not record.exc_info:
        return True
    _, error, _ = record.exc_info
    return not isinstance(error, OSError | asyncio.CancelledError)


def _queue_length(runs: Sequence[Run]) -> int:
    """How many tasks may wait. Their size is judged by the largest instance that one carries."""
    distinct = {run.instance.copy: run.instance.read for run in runs}
    stored = max(len(run.instance.stored["numbers"]) if run.instance.stored else 0 for run in runs)
    largest = max(stored, *(len(pickle.dumps(instance)) for instance in distinct.values()))
    return max(_TASKS_PER_THREAD, min(_QUEUED_TASKS, _QUEUED_BYTES // largest))


def _crashed(task: bytes) -> Outcome:
    run: Run = pickle.loads(task)
    return Outcome(*run.key, message="its Dask worker died on every attempt")


def _backend(client: Any) -> Any:
    """joblib's Dask backend, with two changes. It is defined here because Dask is an optional dependency."""
    from distributed import KilledWorker
    from joblib._dask import DaskDistributedBackend

    class Backend(DaskDistributedBackend):  # type: ignore[misc]
        def effective_n_jobs(self, n_jobs: int) -> int:
            """joblib's own counts the workers' threads, of which there may be one or none."""
            return _JOBLIB_JOBS

        def submit(self, func: Any, callback: Any = None) -> Future[Any]:
            """joblib never hears of a task that Dask gave up on, and would hang. So that becomes a result."""

            def report(future: Future[Any]) -> None:
                error = future.exception()
                if isinstance(error, KilledWorker):
                    [(_function, (_sweep, task), _keywords)] = func.items  # a batch of one call
                    callback([_LostTask(task)])
                elif error:
                    callback([error])

            future = super().submit(func, callback)
            future.add_done_callback(report)
            return future

    return Backend(client=client)
