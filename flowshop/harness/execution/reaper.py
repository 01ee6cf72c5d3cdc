"""Stands between a sweep and one child, and ends the child and all that it started when either goes.

It runs as a script of its own, on the standard library alone: `reaper.py CHANNEL COMMAND...`. The end of
its input is the order to stop, and the system gives that order for a sweep that was killed outright.
It prints the child's process id, and later its exit status.
"""

import ctypes
import os
import select
import signal
import sys
from contextlib import suppress

_DIE_WITH_PARENT, _ADOPT_ORPHANS = 1, 36  # PR_SET_PDEATHSIG and PR_SET_CHILD_SUBREAPER


def main(channel: int, command: list[str]) -> None:
    sweep = os.getppid()
    _set_on_linux(_ADOPT_ORPHANS, 1)
    if not (child := os.fork()):
        _become(command)
    try:
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            signal.signal(number, lambda *_: os.kill(child, signal.SIGKILL))
        os.close(channel)
        os.write(1, b"%d\n" % child)
        # A fork of the sweep's process would hold our input open, so we watch for a new parent too.
        while not select.select([0], [], [], 0.2)[0] and os.getppid() == sweep and not _has_ended(child):
            pass
    finally:
        status = _end_all(child)
    os.write(1, b"%d\n" % status)


def _become(command: list[str]) -> None:
    os.setpgid(0, 0)
    _set_on_linux(_DIE_WITH_PARENT, signal.SIGKILL)
    _set_on_linux(_ADOPT_ORPHANS, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    os.execv(command[0], command)


def _set_on_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _has_ended(child: int) -> bool:
    return hasattr(os, "waitid") and bool(os.waitid(os.P_PID, child, os.WEXITED | os.WNOHANG | os.WNOWAIT))


def _end_all(child: int) -> int:
    """Processes that left the child's group fall to us as their parents die, a generation at a time."""
    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
        signal.signal(number, signal.SIG_IGN)
    for kill in (os.kill, os.killpg):
        with suppress(OSError):
            kill(child, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    with suppress(OSError):
        while orphans := _children():
            for orphan in orphans:
                os.kill(orphan, signal.SIGKILL)
                os.waitpid(orphan, 0)
    return status


def _children() -> list[int]:
    found = []
    for name in filter(str.isdigit, os.listdir("/proc")):  # noqa: PTH208
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as file:  # noqa: PTH123
            if int(file.read().rpartition(b")")[2].split()[1]) == os.getpid():
                found.append(int(name))
    return found


if __name__ == "__main__":
    with suppress(BrokenPipeError):
        main(int(sys.argv[1]), sys.argv[2:])
