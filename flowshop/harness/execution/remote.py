"""What runs inside a Dask worker: a pool of supervised children for each sweep that it serves."""

import pickle
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata

from joblib import cpu_count

from flowshop.errors import InputError
from flowshop.harness.execution.pool import Pool, usable_memory
from flowshop.harness.planning.solver_code import EVERY_SOLVER
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.provenance import processor
from flowshop.plugins.fingerprints import package_fingerprint

_IDLE_SECONDS = 20
_pools: dict[str, Pool] = {}
_starting = threading.Lock()


def installation(libraries: Iterable[str]) -> dict[str, str]:
    """What must be the same on every machine, as the keys of the runs speak of one version."""
    versions = {"Python": "{}.{}".format(*sys.version_info)}
    for name in (*libraries, "numba", "numpy", "ortools"):
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    modules = ("flowshop.harness.execution.child", "flowshop.harness.execution.remote", *EVERY_SOLVER)
    return versions | {"flowshop": f"with the fingerprint {package_fingerprint(*modules)}"}


def _refuse_other_than(expected: dict[str, str]) -> None:
    here = installation(expected)
    for name, version in expected.items():
        if here.get(name) != version:
            found = f"{name} {here[name]}" if name in here else f"no {name}"
            raise InputError(f"a Dask worker has {found}, and this machine has {name} {version}")


def run_remotely(sweep: bytes, task: bytes) -> Outcome | None:
    """The arguments are pickles, as joblib would scatter anything else to workers that may die."""
    name, expected, modules = pickle.loads(sweep)
    with _starting:
        if name not in _pools:
            _refuse_other_than(expected)
            _start_janitor()
            _pools[name] = Pool(modules, *_share_of_machine())
    if outcome := _pools[name].run(pickle.loads(task)):
        outcome.cpu = processor()
    return outcome


def _share_of_machine() -> tuple[int, float]:
    """This worker's cores, and its memory for each. Other workers or other people may have the rest."""
    from distributed import get_worker

    worker = get_worker()
    cores = min(cpu_count(), worker.state.nthreads)
    return cores, (worker.memory_manager.memory_limit or usable_memory() * cores / cpu_count()) / cores


def close_remotely(name: str) -> None:
    if name in _pools:
        _pools[name].close()


@cache
def _start_janitor() -> None:
    """A sweep that was killed never closes its pools."""

    def tidy() -> None:
        while True:
            time.sleep(_IDLE_SECONDS / 4)
            for pool in list(_pools.values()):
                pool.rest(after=_IDLE_SECONDS)

    threading.Thread(target=tidy, daemon=True).start()
