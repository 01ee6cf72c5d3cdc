"""Progress on standard error: a bar on a terminal, and plain lines in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

_LINE_EVERY = 10  # seconds, so that a long sweep's log stays short
_PACE_SECONDS = 3600  # over which the bar measures the pace; rich's 30 s may not hold even one run


def say(line: str) -> None:
    """A closed terminal or a full log is no reason to end a sweep."""
    with suppress(OSError):
        print(line, file=sys.stderr, flush=True)


@contextmanager
def progress(title: str, total: int, shown: bool) -> Iterator[Callable[[], None]]:
    """Yield the function to call after each run."""
    if not shown:
        yield lambda: None
    elif sys.stderr.isatty():
        with _bar(title, total) as advance:
            yield advance
    else:
        say(f"{title}: {total:,} to do")
        yield _ProgressLog(title, total).advance


@contextmanager
def _bar(title: str, total: int) -> Iterator[Callable[[], None]]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=Console(stderr=True), speed_estimate_period=_PACE_SECONDS)
    task = bar.add_task(title, total=total)
    try:
        bar.start()
        yield lambda: bar.advance(task)
    finally:
        with suppress(OSError):
            bar.stop()


class _ProgressLog:
    """A line every so often with the time that is left, and one at the end with the time that it took."""

    def __init__(self, title: str, total: int) -> None:
        self._title = title
        self._total = total
        self._done = 0
        self._began = self._first_done = self._last_line = time.monotonic()

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        if self._done == 1:  # starting up says nothing of the pace
            self._first_done = self._last_line = now
        if self._done == self._total or now - self._last_line > _LINE_EVERY:
            self._last_line = now
            say(f"{self._title}: {self._done:,} of {self._total:,}, {self._timing(now)}")

    def _timing(self, now: float) -> str:
        if self._done >= self._total:
            return f"in {now - self._began:.1f} s"
        pace = (now - self._first_done) / max(self._done - 1, 1)
        return f"about {timedelta(seconds=round(pace * (self._total - self._done)))} left"
