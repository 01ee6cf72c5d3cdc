"""What runs inside a Dask worker: a pool of supervised children for each sweep that it serves.

A worker may join at any time, so there is no step that sets one up. Each task brings its sweep's
description, and the first to arrive makes the pool.
"""

import pickle
import sys
import threading
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import NamedTuple

from flowshop.errors import InputError
from flowshop.harness.capacity import usable_cores, usable_memory
from flowshop.harness.execution.pool import Pool
from flowshop.harness.planning.solver_kinds import SOLVER_MODULES
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.provenance import processor
from flowshop.plugins.fingerprints import package_fingerprint

_CHILD_MODULE = "flowshop.harness.execution.child"  # started by name, so that no import leads to it
_IDLE_SECONDS = 20  # until idle children are ended: their memory, against the cost of starting new ones
_TIDY_EVERY = _IDLE_SECONDS / 4

_pools: dict[str, Pool] = {}  # by the sweep's name
_starting = threading.Lock()


class RemoteSweep(NamedTuple):
    """What a worker has to know of a sweep."""

    name: str  # tells it from the other sweeps that the worker serves
    versions: dict[str, str]  # the `installation` of the machine that planned it
    modules: Mapping[str, str]  # as in `Plan.modules`


def installation(libraries: Iterable[str]) -> dict[str, str]:
    """What must be the same on every machine, as the keys of the runs speak of one version."""
    versions = {"Python": f"{sys.version_info.major}.{sys.version_info.minor}"}
    for name in (*libraries, "numba", "numpy", "ortools"):
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    fingerprint = package_fingerprint(_CHILD_MODULE, __name__, *SOLVER_MODULES)
    return versions | {"flowshop": f"with the fingerprint {fingerprint}"}


def _refuse_other_than(expected: dict[str, str]) -> None:
    here = installation(expected)
    for name, version in expected.items():
        if here.get(name) != version:
            found = f"{name} {here[name]}" if name in here else f"no {name}"
            raise InputError(f"a Dask worker has {found}, and this machine has {name} {version}")


def run_remotely(pickled_sweep: bytes, pickled_run: bytes) -> Outcome | None:
    """The Dask task: do one `Run` of a `RemoteSweep`. None if the sweep has closed its pool.

    The arguments are bytes, as joblib would scatter other large objects to workers that may die.
    """
    sweep: RemoteSweep = pickle.loads(pickled_sweep)
    with _starting:
        if sweep.name not in _pools:
            _refuse_other_than(sweep.versions)
            _start_tidying()
            _pools[sweep.name] = _new_pool(sweep.modules)
    outcome = _pools[sweep.name].run(pickle.loads(pickled_run))
    if outcome:
        outcome.cpu = processor()
    return outcome


def _new_pool(modules: Mapping[str, str]) -> Pool:
    """It keeps to this worker's cores and memory. Other workers or other people may have the rest."""
    from distributed import get_worker

    worker = get_worker()
    cores = min(usable_cores(), worker.state.nthreads)
    memory = worker.memory_manager.memory_limit or usable_memory() * cores / usable_cores()
    memory = min(memory, usable_memory())  # Dask's own guess misses the limit of a job
    return Pool(modules, cores, memory / cores)


def close_remotely(name: str) -> None:
    """The closed pool stays on the list, so that a task that comes late starts no child."""
    if name in _pools:
        _pools[name].close()


@cache
def _start_tidying() -> None:
    """Start the one thread that ends idle children, as a sweep that was killed never closes its pools."""

    def tidy() -> None:
        while True:
            time.sleep(_TIDY_EVERY)
            for pool in list(_pools.values()):
                pool.end_idle(after=_IDLE_SECONDS)

    threading.Thread(target=tidy, daemon=True).start()
