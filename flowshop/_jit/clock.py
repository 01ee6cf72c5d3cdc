"""A clock that leaves compiling out."""

import logging
import time
from collections.abc import Callable
from functools import cache

from numba.core import event


class _Watch(event.Listener):  # type: ignore[misc]
    """Report the start and the end of the outermost of nested events."""

    def __init__(self, report: Callable[[bool], None]) -> None:
        self._report, self._depth = report, 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        if self._depth == 1:
            self._report(True)

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._report(False)


def on_compile(report: Callable[[bool], None]) -> None:
    """Call `report(True)` before a kernel that is not in the cache compiles, and `report(False)` after."""
    event.register("numba:compile", _Watch(report))


@cache
def announce_compiling() -> None:
    logging.getLogger("flowshop").info("Compiling kernels. This happens once, and takes up to a minute.")


_paused = [0.0, 0.0]  # when the current pause began, and the length of all finished ones


def _pause(begins: bool) -> None:
    if begins:
        _paused[0] = time.perf_counter()
    else:
        _paused[1] += time.perf_counter() - _paused[0]


def clock() -> float:
    """Seconds on a clock that stands still while kernels compile or load."""
    return time.perf_counter() - _paused[1]


event.register("numba:compiler_lock", _Watch(_pause))
