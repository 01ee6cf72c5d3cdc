"""Progress on standard error: a bar on a terminal, and plain lines in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

_LINE_EVERY = 10  # seconds


def say(line: str) -> None:
    """A closed terminal or a full log is no reason to end a sweep."""
    with suppress(OSError):
        print(line, file=sys.stderr, flush=True)


@contextmanager
def progress(title: str, total: int, shown: bool) -> Iterator[Callable[[], None]]:
    """Yield the function to call after each run."""
    if shown and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        bar = Progress(*columns, console=Console(stderr=True), speed_estimate_period=3600)
        task = bar.add_task(title, total=total)
        try:
            bar.start()
            yield lambda: bar.advance(task)
        finally:
            with suppress(OSError):
                bar.stop()
        return
    began = first = last_line = time.monotonic()
    done = 0
    if shown:
        say(f"{title}: {total:,} to do")

    def advance() -> None:
        nonlocal done, first, last_line
        done, now = done + 1, time.monotonic()
        if done == 1:  # starting up says nothing of the pace
            first = last_line = now
        if shown and (done == total or now - last_line > _LINE_EVERY):
            last_line, pace = now, (now - first) / max(done - 1, 1)
            left = timedelta(seconds=round(pace * (total - done)))
            state = f"about {left} left" if done < total else f"in {now - began:.1f} s"
            say(f"{title}: {done:,} of {total:,}, {state}")

    yield advance
