"""Keep a second writer out of a sweep's folder, on any file system.

The first means is an `flock` on the journal, which the system drops however its holder ends. Windows and
many clusters' file systems have none, and one folder may be reached both with and without it. So each writer
also leaves a lock file that names its process, and then looks for those of others. As each writes before it
looks, two writers cannot both miss the other. As no two files have one name, anybody may delete that of a
writer that has ended.

Only on its own host can a process be seen to have ended. A lock file does not expire with age, because a
suspended job may wake after days and write on.
"""

import json
import os
import random
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, Self

from flowshop._util.files import write_atomically
from flowshop.errors import InputError, file_error

_VERSION = 1
_NAME = "sweep-{}.lock"
_RUNNING = "another sweep is running in this folder"
# Two writers that start at the same moment see each other and both step back, each for a random time.
_TRIES = 4
_LONGEST_STEP_BACK = 0.1  # seconds; many times what it takes to write a lock file and to look
_SAME_START = 1.5  # seconds; the time of the boot is known only to the second


class _Writer(NamedTuple):
    """The content of a lock file."""

    host: str
    namespace: str  # of process ids, as containers may share a host's name
    pid: int
    # A process's id is used again, so its start is noted too. When the clock is set, Linux changes the
    # first of these for a running process, and macOS the second.
    started: float
    started_after_boot: float
    has_flock: bool

    @classmethod
    def of(cls, pid: int, has_flock: bool = False) -> Self:
        """A process of this host."""
        import psutil

        boot = psutil.boot_time()
        started = psutil.Process(pid).create_time()
        return cls(socket.gethostname(), _pid_namespace(), pid, started, started - boot, has_flock)

    def is_beside(self, other: Self) -> bool:
        """Whether the two see the same processes."""
        return (self.host, self.namespace) == (other.host, other.namespace)

    def is_alive(self) -> bool:
        """For a writer of this host. In doubt, it is."""
        import psutil

        try:
            if psutil.Process(self.pid).status() == psutil.STATUS_ZOMBIE:
                return False
            now = self.of(self.pid)
        except psutil.Error:  # it is gone, or it is another user's and hidden from us
            return psutil.pid_exists(self.pid)
        shifts = (now.started - self.started, now.started_after_boot - self.started_after_boot)
        return min(map(abs, shifts)) < _SAME_START


@contextmanager
def sole_writer(folder: Path, journal: IO[bytes]) -> Iterator[None]:
    """Hold the folder for the time of the block, or raise `InputError`. Close `journal` only afterwards."""
    writer = _Writer.of(os.getpid(), _take_flock(folder, journal))
    own_file = folder / _NAME.format(os.urandom(8).hex())
    try:
        _claim(own_file, writer)
        yield
    finally:
        _delete(own_file)


def _take_flock(folder: Path, journal: IO[bytes]) -> bool:
    """Whether we now hold it. False where there is none to be had."""
    try:
        import fcntl

        fcntl.flock(journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise file_error(folder, None, _RUNNING) from None
    except (ImportError, AttributeError, OSError):  # file systems say ENOLCK, ENOSYS, EOPNOTSUPP and more
        return False
    return True


def _claim(own_file: Path, writer: _Writer) -> None:
    for tries_left in reversed(range(_TRIES)):
        write_atomically(own_file, json.dumps({"version": _VERSION, **writer._asdict()}) + "\n")
        others = sorted(set(own_file.parent.glob(_NAME.format("*"))) - {own_file})
        objections = [objection for file in others if (objection := _objection(file, writer))]
        if not objections:
            for file in others:
                _delete(file)
            return
        _delete(own_file)
        if tries_left == 0:
            raise objections[0]
        time.sleep(random.SystemRandom().uniform(0, _LONGEST_STEP_BACK))  # the global one may be seeded


def _objection(file: Path, writer: _Writer) -> InputError | None:
    """Why another lock file keeps `writer` out, or None if its own writer has ended."""
    advice = f"delete {file} and run this again"
    try:
        other = _writer_in(file)
    except FileNotFoundError:
        return None
    except (OSError, ValueError):
        if writer.has_flock:
            return None
        return file_error(file.parent, None, f"a lock file cannot be read. If no sweep runs here, {advice}")
    if other.has_flock and writer.has_flock:  # we would not have got it while the other lived
        return None
    if not other.is_beside(writer):
        where = f"process {other.pid} on {other.host}"
        if other.host == writer.host:
            where += ", in another container"
        doubt = "Whether it still runs cannot be seen from here"
        return file_error(
            file.parent, None, f"another sweep holds this folder: {where}. {doubt}. If it has ended, {advice}"
        )
    if other.is_alive():
        return file_error(file.parent, None, f"{_RUNNING}, as process {other.pid}")
    return None


def _writer_in(file: Path) -> _Writer:
    """ValueError if the file is damaged, or of another version."""
    match json.loads(file.read_bytes()):
        case {
            "version": version,
            "host": str(host),
            "namespace": str(namespace),
            "pid": int(pid),
            "started": float(started) | int(started),
            "started_after_boot": float(after_boot) | int(after_boot),
            "has_flock": bool(has_flock),
        } if version == _VERSION and pid > 0:
            return _Writer(host, namespace, pid, started, after_boot, has_flock)
    raise ValueError


def _pid_namespace() -> str:
    """Linux's name for it, and nothing elsewhere."""
    try:
        return str(Path("/proc/self/ns/pid").readlink())
    except OSError:
        return ""


def _delete(file: Path) -> None:
    """A file that stays, such as another user's, is judged anew by the next writer."""
    with suppress(OSError):
        file.unlink()
