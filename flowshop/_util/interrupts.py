"""Keep Ctrl-C working while compiled code or the compiler runs.

Python handles a signal only in its main thread, and only between two of its own steps. So that thread waits.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

Value = TypeVar("Value")

_WAKE_EVERY = 0.2  # seconds. On some systems, Ctrl-C does not end a wait without a timeout


def interruptible(work: Callable[[], Value]) -> Value:
    """Wait for `work` in a thread. On Ctrl-C it is left to finish, or to end with the process."""
    result: Future[Value] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except BaseException as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not result.done():
        wait([result], _WAKE_EVERY)
    return result.result()
