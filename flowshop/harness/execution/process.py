"""A child process under its reaper: what it says, what memory it holds, and how it ended.

Four lines join us to the two. The channel carries the `protocol`, straight to and from the child. The
reaper's standard input takes the order to stop, and its standard output gives the child's process id and
exit status. Its standard error carries all that the child prints.
"""

import os
import pickle
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path

from flowshop.harness.execution.protocol import ChildOrder, ChildReport
from flowshop.plugins.sources import PACKAGE_ROOT
from flowshop.solvers.limits import SCRATCH_VARIABLE

# With -I and -S, the reaper loads nothing but the standard library.
_REAPER = [sys.executable, "-I", "-S", str(Path(__file__).with_name("reaper.py"))]
# The child's arguments are the channel and the folder that holds our copy of the package.
_BOOT = """import sys
if sys.argv[2] not in sys.path: sys.path.insert(0, sys.argv[2])
from flowshop.harness.execution.child import main
main()"""
# -P keeps the working folder's files from shadowing modules, and -u lets no printed line die in a buffer.
_CHILD = [sys.executable, "-P", "-u", "-c", _BOOT]
# Unless the user sets these, a run keeps to its one core, and sets of strings have one order in every child.
_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "PYTHONHASHSEED": "0",
}
_PIPE_BYTES = 1 << 16  # what a pipe holds on Linux, so that one read empties it
_KEPT_BYTES = 300  # from the end of what the child printed: enough for a last line in a message


class ChildProcess:
    """Making one starts a reaper, which starts the child."""

    def __init__(self) -> None:
        import psutil

        self._scratch = str(Path(tempfile.gettempdir(), f"flowshop-{os.urandom(8).hex()}"))
        self._channel, childs_end = Pipe()
        with childs_end:  # closed on our side, so that the channel ends when the child does
            descriptor = childs_end.fileno()
            self._reaper = subprocess.Popen(
                [*_REAPER, str(descriptor), self._scratch, *_CHILD, str(descriptor), str(PACKAGE_ROOT)],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=[descriptor],
                start_new_session=True,  # so Ctrl-C reaches the sweep alone, and fails no run
                env=_ENVIRONMENT | dict(os.environ) | {SCRATCH_VARIABLE: self._scratch},
            )
        assert self._reaper.stdin and self._reaper.stdout and self._reaper.stderr
        self._to_reaper = self._reaper.stdin
        self._from_reaper = self._reaper.stdout
        self._output = self._reaper.stderr.fileno()
        self._printed = b""  # the end of the output since the last order
        self._events = select.poll()
        self._events.register(self._channel.fileno(), select.POLLIN)
        self._events.register(self._output, select.POLLIN)
        self._descendants: list[psutil.Process] = []
        self._status: int | None = None
        self._process: psutil.Process | None = None
        with suppress(ValueError, psutil.Error):  # one of the two has died already, as `listen` will find
            self._process = psutil.Process(int(self._from_reaper.readline()))

    def send(self, order: ChildOrder) -> None:
        self._printed = b""
        self._channel.send_bytes(pickle.dumps(order))

    def listen(self, seconds: float) -> ChildReport | None:
        """The next report, or None if output or the time's end comes first. EOFError if none ever will."""
        ready = dict(self._events.poll(1000 * seconds))
        if self._output in ready:
            self._read_output()
        if self._channel.fileno() in ready:
            return pickle.loads(self._channel.recv_bytes())
        if not ready and self._reaper.poll() is not None:  # a fork of the child may hold the channel open
            raise EOFError
        return None

    def _read_output(self) -> None:
        """Nearly all is dropped. It has to be read, as a full pipe would block the child."""
        printed = os.read(self._output, _PIPE_BYTES)
        if not printed:
            self._events.unregister(self._output)
        self._printed = (self._printed + printed)[-_KEPT_BYTES:]

    def memory(self, find_descendants: bool = False) -> int:
        """The resident bytes of the child, and of its descendants as they were last found.

        A fork shares its parent's pages, so descendants count with their own alone (the unique set size).
        """
        import psutil

        total = 0
        if self._process:
            with suppress(psutil.Error):
                total = self._process.memory_info().rss
                if find_descendants:
                    self._descendants = self._process.children(recursive=True)
        for process in self._descendants:
            with suppress(psutil.Error):
                total += process.memory_full_info().uss
        return total

    def stop(self) -> None:
        """Have the reaper end everything. Any thread may call this."""
        with suppress(OSError, ValueError):
            self._to_reaper.write(b"\n")

    def wait(self) -> int:
        """Stop, and return the child's exit status: minus the signal's number, if one ended it."""
        if self._status is None:
            self.stop()
            line = self._from_reaper.readline()
            if not line and self._process:  # the reaper itself was killed
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._status = int(line) if line else -signal.SIGKILL
        return self._status

    def was_killed(self) -> bool:
        """Stop, and say whether the child ended by one of the signals that no crash gives."""
        return -self.wait() in (signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGINT)

    def last_words(self) -> str:
        """Stop, and say how the child ended and what it last printed."""
        status = self.wait()
        with suppress(EOFError, OSError):
            self.listen(0)
        if status < 0:
            cause = f"ended by signal: {signal.strsignal(-status)}"
        else:
            cause = f"exited with status {status}"
        last_line = self._printed.decode(errors="replace").strip().rpartition("\n")[2]
        return f"{cause}; it last printed: {last_line}" if last_line else cause

    def close(self) -> None:
        self.wait()
        with self._channel, self._reaper:  # leaving closes the pipes and waits
            pass
        shutil.rmtree(self._scratch, ignore_errors=True)  # in case the reaper itself was killed
