"""Spread runs over a Dask cluster, through joblib's backend. Each task carries all that it needs."""

import os
import pickle
import queue
import threading
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from joblib import Parallel, cpu_count, delayed

from flowshop.errors import InputError
from flowshop.harness.outcome import Outcome
from flowshop.harness.plan import Run
from flowshop.harness.shipping import package_fingerprint
from flowshop.harness.supervisor import Pool
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.warm_up import warm_up

_pools: dict[str, Pool] = {}  # in a Dask worker: the children of each sweep
_starting = threading.Lock()


def _installation() -> str:
    return package_fingerprint("flowshop.harness.child", *(spec.module for spec in SOLVERS.values()))


def _run_remotely(sweep: str, installation: str, names: list[str], task: bytes) -> Outcome | None:
    with _starting:
        if sweep not in _pools:
            if installation != _installation():
                raise InputError(
                    "a Dask worker has another version of flowshop or its libraries than this machine"
                )
            warm_up(names)
            _pools[sweep] = Pool(cpu_count())
    return _pools[sweep].run(pickle.loads(task))


def _close_remotely(sweep: str) -> None:
    if sweep in _pools:
        _pools[sweep].close()


class Cluster:
    def __init__(self, address: str, patience: float, built_in: list[str]) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a cluster needs Dask: install flowshop with its `cluster` extra") from None
        self._address, self._patience, self._built_in = address, patience, built_in
        self._sweep = os.urandom(8).hex()
        try:
            self._client: Any = Client(address, timeout=patience, set_as_default=False)
        except (OSError, ValueError, TypeError):
            raise InputError(f"no Dask scheduler answers at {address} within {patience:g} s") from None

    def execute(self, runs: Iterable[Run]) -> Generator[Outcome, None, None]:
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
                        f"the Dask scheduler at {self._address} has had no workers for {self._patience:g} s. "
                        "Finished runs are saved: start workers and run the same command again"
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

    def _feed(self, runs: Iterable[Run], deliver: Callable[[Any], None]) -> None:
        try:
            while not (threads := self._threads()):
                if self._client.status == "closed":
                    return
                time.sleep(0.2)
            # Workers may join later, so keep many tasks queued. Dask would scatter any argument but bytes.
            options = {
                "batch_size": 1,
                "pre_dispatch": max(256, 4 * threads),
                "return_as": "generator_unordered",
            }
            tasks = (
                delayed(_run_remotely)(self._sweep, _installation(), self._built_in, pickle.dumps(run))
                for run in runs
            )
            for outcome in Parallel(2, backend=_backend(self._client), **options)(tasks):
                if outcome is not None:
                    deliver(outcome)
            deliver(None)
        except BaseException as error:
            failure = InputError(f"the Dask cluster failed: {type(error).__name__}: {error}")
            deliver(error if isinstance(error, InputError) else failure)

    def close(self) -> None:
        with suppress(Exception):  # children on workers that we cannot reach end with those workers
            self._client.run(_close_remotely, self._sweep, on_error="ignore", callback_timeout=2)
        with suppress(Exception):
            self._client.close(timeout=2)


def _backend(client: Any) -> Any:
    from distributed import KilledWorker
    from joblib._dask import DaskDistributedBackend

    class Backend(DaskDistributedBackend):  # type: ignore[misc]
        def effective_n_jobs(self, n_jobs: int) -> int:
            return 2  # with 1, joblib would run the tasks on this machine

        def submit(self, func: Any, callback: Any = None) -> Future[Any]:
            """joblib never hears of a task that Dask gave up on, and would hang."""

            def report(future: Future[Any]) -> None:
                if error := future.exception():
                    planned, solver = pickle.loads(func.items[0][1][-1])
                    lost = Outcome(planned.key, solver.key, message="its Dask worker died on every attempt")
                    callback(
                        [lost if isinstance(error, KilledWorker) else InputError(f"Dask failed: {error}")]
                    )

            future = super().submit(func, callback)
            future.add_done_callback(report)
            return future

    return Backend(client=client)
