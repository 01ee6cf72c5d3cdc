"""A child process under its reaper: what it says, what memory it holds, and how it ended."""

import os
import pickle
import select
import signal
import subprocess
import sys
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

import psutil

from flowshop.plugins.sources import PACKAGE_ROOT

_REAPER = [sys.executable, "-I", "-S", str(Path(__file__).with_name("reaper.py"))]
_BOOT = """import sys
if sys.argv[2] not in sys.path: sys.path.insert(0, sys.argv[2])
from flowshop.harness.execution.child import main
main()"""
_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "PYTHONHASHSEED": "0",
}


class ChildProcess:
    def __init__(self) -> None:
        self._channel, theirs = Pipe()
        with theirs:
            channel = str(theirs.fileno())
            self._reaper = subprocess.Popen(
                [*_REAPER, channel, sys.executable, "-P", "-u", "-c", _BOOT, channel, str(PACKAGE_ROOT)],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
                env=_ENVIRONMENT | dict(os.environ),
            )
        assert self._reaper.stdin and self._reaper.stdout and self._reaper.stderr
        self._orders, self._reports = self._reaper.stdin, self._reaper.stdout
        self._output, self._printed = self._reaper.stderr.fileno(), b""
        self._events = select.poll()
        for descriptor in (self._channel.fileno(), self._output):
            self._events.register(descriptor, select.POLLIN)
        self._process: psutil.Process | None = None
        self._descendants: list[psutil.Process] = []
        self._status: int | None = None
        with suppress(ValueError, psutil.Error):
            self._process = psutil.Process(int(self._reports.readline()))

    def send(self, message: object) -> None:
        self._printed = b""
        self._channel.send_bytes(pickle.dumps(message))

    def listen(self, seconds: float) -> Any:
        """The next message, or None if none comes in time. Raises EOFError if none ever will."""
        ready = dict(self._events.poll(1000 * seconds))
        if self._output in ready:
            if not (printed := os.read(self._output, 1 << 16)):
                self._events.unregister(self._output)
            self._printed = (self._printed + printed)[-300:]
        if self._channel.fileno() in ready:
            return pickle.loads(self._channel.recv_bytes())
        if not ready and self._reaper.poll() is not None:
            raise EOFError
        return None

    def memory(self, look_for_descendants: bool = False) -> int:
        """Resident bytes. A fork shares its parent's pages, so descendants count with their own alone."""
        total = 0
        if self._process:
            with suppress(psutil.Error):
                total = self._process.memory_info().rss
                if look_for_descendants:
                    self._descendants = self._process.children(recursive=True)
        for process in self._descendants:
            with suppress(psutil.Error):
                total += process.memory_full_info().uss
        return total

    def stop(self) -> None:
        """Have the reaper end everything. Any thread may call this."""
        with suppress(OSError, ValueError):
            self._orders.write(b"\n")

    def wait(self) -> int:
        """Stop, and return the child's exit status: minus the signal's number, if one ended it."""
        if self._status is None:
            self.stop()
            report = self._reports.readline()
            if not report and self._process:  # the reaper itself was killed
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._status = int(report or -signal.SIGKILL)
        return self._status

    def last_words(self) -> str:
        status = self.wait()
        with suppress(EOFError, OSError):
            self.listen(0)
        cause = (
            f"ended by signal: {signal.strsignal(-status)}" if status < 0 else f"exited with status {status}"
        )
        last_line = self._printed.decode(errors="replace").strip().rpartition("\n")[2]
        return f"{cause}; it last printed: {last_line}" if last_line else cause

    def close(self) -> None:
        self.wait()
        with self._channel, self._reaper:  # leaving closes the pipes and waits
            pass
