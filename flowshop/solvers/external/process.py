"""A running program: its output as it comes, the moment of its end, and the end of all that it started.

One loop polls both of its pipes, so that neither fills up. The end of its output does not show the program's
own end, since a process that it started may hold the pipes open. So a thread waits for that.
"""

import os
import select
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from flowshop.errors import ProgramCrashed

_PIPE_BYTES = 1 << 20  # the most that a pipe holds on Linux, so that one read empties it
_KEPT_BYTES = 4096  # from the end of its standard error
_LONGEST_COMPLAINT = 300  # characters: enough for a last line in a message
# In a group of its own, a script's `kill 0` spares us. But then only on Linux does the reaper find it.
_HAS_OWN_GROUP = sys.platform == "linux"


class ProgramProcess:
    """Making one starts the program, with `input_file` as its standard input. The caller must `close` it.

    Attributes
    ----------
    ended_at
        What `clock` said when the program ended, however busy the caller was then. None while it runs.
    error_bytes
        How much it has printed to standard error.
    """

    def __init__(
        self, arguments: Sequence[str], folder: str, input_file: Path, clock: Callable[[], float]
    ) -> None:
        self._is_only_child = not _has_children()
        try:
            with input_file.open("rb") as standard_input:
                self._process = subprocess.Popen(
                    arguments,
                    bufsize=0,
                    cwd=folder,
                    stdin=standard_input,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    process_group=0 if _HAS_OWN_GROUP else None,
                )
        except OSError as error:
            raise ProgramCrashed(f"{Path(arguments[0]).name} cannot be started: {error.strerror}") from None
        assert self._process.stdout and self._process.stderr
        self.ended_at: float | None = None
        self.error_bytes = 0
        self._last_errors = b""
        self._output = self._process.stdout.fileno()
        self._errors = self._process.stderr.fileno()
        self._ending, tell_of_end = os.pipe()  # the waiting thread closes it, which wakes `read`
        self._open = {self._output, self._errors, self._ending}
        self._events = select.poll()
        for descriptor in self._open:
            self._events.register(descriptor, select.POLLIN)
        self._waiter = threading.Thread(target=self._wait, args=(clock, tell_of_end), daemon=True)
        self._waiter.start()

    def _wait(self, clock: Callable[[], float], tell_of_end: int) -> None:
        self._process.wait()
        self.ended_at = clock()
        os.close(tell_of_end)

    @property
    def is_finished(self) -> bool:
        """Whether it has ended, and all that it printed was read."""
        return not self._open

    def read(self, seconds: float) -> bytes:
        """Wait at most so long for anything to happen, and return the standard output that came, if any."""
        output = b""
        for descriptor, _ in self._events.poll(1000 * max(seconds, 0)):
            printed = os.read(descriptor, _PIPE_BYTES)
            if not printed:
                self._events.unregister(descriptor)
                self._open.remove(descriptor)
            elif descriptor == self._output:
                output = printed
            else:
                self.error_bytes += len(printed)
                self._last_errors = (self._last_errors + printed)[-_KEPT_BYTES:]
        return output

    def complaint(self) -> str:
        """The last line of its standard error that has a word. It is empty if there is none."""
        lines = self._last_errors.decode(errors="replace").splitlines()
        last = next((line.strip() for line in reversed(lines) if any(map(str.isalnum, line))), "")
        return "".join(char if char.isprintable() else " " for char in last[:_LONGEST_COMPLAINT])

    def fault(self) -> str:
        """How it ended, or nothing if that was with status 0."""
        status = self._process.returncode
        if status < 0:
            return f"ended by signal: {signal.strsignal(-status)}"
        return f"exited with status {status}" if status else ""

    def close(self) -> None:
        """Kill what is left of it, and of all that it started."""
        if _HAS_OWN_GROUP:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        elif self.ended_at is None:
            _kill_descendants(self._process.pid)
        self._process.kill()  # it may have left its group
        self._waiter.join()
        os.close(self._ending)
        with self._process:  # leaving closes the pipes
            pass
        if self._is_only_child:
            _end_orphans()


def _has_children() -> bool:
    """Whether this process has any, living or ended. False where the system cannot tell at once."""
    with suppress(ChildProcessError, AttributeError):
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        return True
    return False


def _end_orphans() -> None:
    """A sweep's child inherits what the program leaves, daemons too (see `reaper`). Kill and collect them."""
    while _has_children() and (orphans := _kill_descendants(os.getpid())):
        for orphan in orphans:
            with suppress(ChildProcessError):  # it is not ours yet, and the next round collects it
                os.waitpid(orphan, 0)


def _kill_descendants(ancestor: int) -> list[int]:
    """Returns their process ids."""
    import psutil

    descendants = []
    with suppress(psutil.Error):
        descendants = psutil.Process(ancestor).children(recursive=True)
    for process in descendants:
        with suppress(psutil.Error):
            process.kill()
    return [process.pid for process in descendants]
