"""Spread runs over a Dask cluster, through joblib's backend. Each task carries all that it needs."""

import asyncio
import logging
import os
import pickle
import queue
import threading
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, NamedTuple

from joblib import Parallel, delayed

from flowshop.errors import InputError
from flowshop.harness.execution.remote import close_remotely, installation, run_remotely
from flowshop.harness.planning.plan import Plan, Run
from flowshop.harness.planning.solver_code import libraries_behind
from flowshop.harness.storage.outcome import Outcome

_QUEUED_TASKS, _QUEUED_BYTES = 1000, 500_000_000
_RESUME = "Finished runs are saved: run the same command again once the cluster has workers"


_DASK_LOGS = [logging.getLogger(name) for name in ("distributed.client", "tornado.application")]


def _is_news(record: logging.LogRecord) -> bool:
    """Dask logs a lost connection with a traceback for each task under way. The sweep says it once."""
    return not (record.exc_info and isinstance(record.exc_info[1], OSError | asyncio.CancelledError))


class _Lost(NamedTuple):
    """A task that Dask gave up on, as several workers died while they held it."""

    task: bytes


class Cluster:
    def __init__(self, address: str, patience: float, plan: Plan) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a cluster needs Dask: install flowshop with its `cluster` extra") from None
        self._address, self._patience, self._name = address, patience, os.urandom(8).hex()
        libraries = libraries_behind(solver.code for solver in (*plan.solvers, plan.reference) if solver)
        self._sweep = pickle.dumps((self._name, installation(libraries), plan.modules))
        try:
            self._client: Any = Client(address, timeout=patience, set_as_default=False)
        except (OSError, ValueError, TypeError):
            raise InputError(f"no Dask scheduler answers at {address} within {patience:g} s") from None
        for log in _DASK_LOGS:
            log.addFilter(_is_news)

    def execute(self, runs: Sequence[Run]) -> Generator[Outcome, None, None]:
        # joblib waits for ever on a cluster without workers, so it gets a thread and we keep watch.
        arrivals: queue.SimpleQueue[Outcome | BaseException | None] = queue.SimpleQueue()
        threading.Thread(target=self._feed, args=(runs, arrivals.put), daemon=True).start()
        last_seen = time.monotonic()
        while True:
            try:
                arrival = arrivals.get(timeout=0.5)
            except queue.Empty:
                last_seen = time.monotonic() if self._threads() else last_seen
                if time.monotonic() - last_seen > self._patience:
                    raise InputError(
                        f"the Dask scheduler at {self._address} has had no workers, or has not answered, "
                        f"for {self._patience:g} s. " + _RESUME
                    ) from None
                continue
            if arrival is None:
                return
            if isinstance(arrival, BaseException):
                raise arrival
            last_seen = time.monotonic()
            yield arrival

    def _threads(self) -> int:
        with suppress(Exception):  # whatever a lost scheduler raises, it has no workers for us
            return sum(self._client.sync(self._client.scheduler.ncores, callback_timeout=2).values())
        return 0

    def _feed(self, runs: Sequence[Run], deliver: Callable[[Any], None]) -> None:
        try:
            queued = _queue_length(runs)
            groups = [self._lost_of(map(pickle.dumps, runs), queued, deliver)]
            # Dask blames every task that a dying worker held. Only one that kills on its own is guilty.
            while groups:
                if group := groups.pop():
                    lost = self._lost_of(group, queued, deliver)
                    if lost and len(group) == 1:
                        deliver(_crashed(lost[0]))
                    else:
                        groups += [lost[::2], lost[1::2]]
            deliver(None)
        except BaseException as error:
            cause = getattr(error, "reason", None) or f"{type(error).__name__}: {error}"
            failure = InputError(f"the Dask cluster at {self._address} failed: {cause}. {_RESUME}")
            deliver(error if isinstance(error, InputError) else failure)

    def _lost_of(self, tasks: Iterable[bytes], queued: int, deliver: Callable[[Any], None]) -> list[bytes]:
        """Run these tasks. They go out before any worker is there, as an adaptive cluster waits for them."""
        lost = []
        parallel = Parallel(
            2,
            backend=_backend(self._client),
            batch_size=1,
            pre_dispatch=max(queued, 2 * self._threads()),
            return_as="generator_unordered",
        )
        for result in parallel(delayed(run_remotely)(self._sweep, task) for task in tasks):
            if isinstance(result, BaseException):
                raise result
            if isinstance(result, _Lost):
                lost.append(result.task)
            elif result is not None:
                deliver(result)
        return lost

    def close(self) -> None:
        with suppress(Exception):  # children on workers that we cannot reach end with those workers
            self._client.run(close_remotely, self._name, on_error="ignore", callback_timeout=2)
        with suppress(Exception):
            self._client.close(timeout=2)
        for log in _DASK_LOGS:
            log.removeFilter(_is_news)


def _queue_length(runs: Sequence[Run]) -> int:
    """Long, as workers may join later, unless large instances would fill the scheduler's memory."""
    files = {planned.copy: planned.read for planned, _ in runs}
    largest = max(len(pickle.dumps(instance)) for instance in files.values())
    return max(2, min(_QUEUED_TASKS, _QUEUED_BYTES // largest))


def _crashed(task: bytes) -> Outcome:
    planned, solver = pickle.loads(task)
    return Outcome(planned.key, solver.key, message="its Dask worker died on every attempt")


def _backend(client: Any) -> Any:
    from distributed import KilledWorker
    from joblib._dask import DaskDistributedBackend

    class Backend(DaskDistributedBackend):  # type: ignore[misc]
        def effective_n_jobs(self, n_jobs: int) -> int:
            return 2  # with 1, joblib would run the tasks on this machine

        def submit(self, func: Any, callback: Any = None) -> Future[Any]:
            """joblib never hears of a task that Dask gave up on, and would hang."""

            def report(future: Future[Any]) -> None:
                if isinstance(error := future.exception(), KilledWorker):
                    callback([_Lost(func.items[0][1][-1])])
                elif error:
                    callback([error])

            future = super().submit(func, callback)
            future.add_done_callback(report)
            return future

    return Backend(client=client)
