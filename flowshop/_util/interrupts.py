"""Keep Ctrl-C working while compiled code or the compiler runs."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

Value = TypeVar("Value")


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
        wait([result], 0.2)
    return result.result()
