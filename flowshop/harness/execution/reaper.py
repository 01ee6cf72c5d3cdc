"""Stands between a supervisor and its child, and ends the child and all that it started when either goes.

It is a process of its own because neither of the two can be relied on: the sweep may be killed outright, and
the child may be stuck in compiled code. The child gets a process group, which one signal kills. On Linux the
reaper is also a "child subreaper" (see prctl(2)), so it inherits and kills what has left that group.

It runs as a script, on the standard library alone: `reaper.py CHANNEL SCRATCH COMMAND...`. It prints the
child's process id, and at the end its exit status. Any input is the order to stop. So is the end of the
input, which the system sees to when the sweep dies.
"""

import ctypes
import os
import select
import signal
import sys
from contextlib import suppress

_PR_SET_PDEATHSIG = 1  # be sent a signal when the parent dies
_PR_SET_CHILD_SUBREAPER = 36  # become the parent of each descendant that is orphaned
_STDIN, _STDOUT, _STDERR = 0, 1, 2
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGHUP, signal.SIGINT)
_LOOK_EVERY = 0.2  # seconds; how late a death may be noticed, against how often an idle reaper wakes


def main(channel: int, scratch: str, command: list[str]) -> None:
    """`channel` is the file descriptor that the child inherits, to talk to its supervisor.

    `scratch` is the folder for the child's temporary files, which need not exist.
    """
    parent = os.getppid()
    _set_on_linux(_PR_SET_CHILD_SUBREAPER, 1)
    child = os.fork()
    if child == 0:
        _become(command)
    try:
        for number in _STOP_SIGNALS:
            signal.signal(number, lambda *_: os.kill(child, signal.SIGKILL))
        os.close(channel)
        os.write(_STDOUT, b"%d\n" % child)
        # A fork of the sweep's process would hold our input open, so we watch for a new parent too.
        while not _is_told_to_stop() and os.getppid() == parent and not _has_ended(child):
            pass
    finally:
        status = _end_all(child)
        _remove(scratch)
    os.write(_STDOUT, b"%d\n" % status)


def _become(command: list[str]) -> None:
    """Turn this fork into the child. It reads nothing, and all that it prints goes to our standard error."""
    os.setpgid(0, 0)
    _set_on_linux(_PR_SET_PDEATHSIG, signal.SIGKILL)
    _set_on_linux(_PR_SET_CHILD_SUBREAPER, 1)  # while it lives, a solver's daemons stay its descendants
    os.dup2(os.open(os.devnull, os.O_RDONLY), _STDIN)
    os.dup2(_STDERR, _STDOUT)
    os.execv(command[0], command)


def _set_on_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _is_told_to_stop() -> bool:
    """Wait a moment for input, or for its end."""
    readable, _, _ = select.select([_STDIN], [], [], _LOOK_EVERY)
    return bool(readable)


def _has_ended(child: int) -> bool:
    """WNOWAIT leaves its status uncollected, so that no other process gets its id before `_end_all`."""
    return hasattr(os, "waitid") and bool(os.waitid(os.P_PID, child, os.WEXITED | os.WNOHANG | os.WNOWAIT))


def _end_all(child: int) -> int:
    """Kill the child and all its descendants, and return its exit status."""
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    for kill in (os.kill, os.killpg):  # the child may not have made its group yet
        with suppress(OSError):
            kill(child, signal.SIGKILL)
    _, status = os.waitpid(child, 0)
    # Processes that left the group fall to us as their parents die, a generation at a time.
    with suppress(OSError):
        while orphans := _children():
            for orphan in orphans:
                os.kill(orphan, signal.SIGKILL)
                os.waitpid(orphan, 0)
    return os.waitstatus_to_exitcode(status)


def _remove(folder: str) -> None:
    if os.path.isdir(folder):  # noqa: PTH112
        import shutil  # which would slow the start of every reaper

        shutil.rmtree(folder, ignore_errors=True)


def _children() -> list[int]:
    found = []
    for name in filter(str.isdigit, os.listdir("/proc")):  # noqa: PTH208
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as file:  # noqa: PTH123
            # The file reads "pid (command) state parent ...", and the command may have any characters.
            after_command = file.read().rpartition(b")")[2]
            parent = int(after_command.split()[1])
            if parent == os.getpid():
                found.append(int(name))
    return found


if __name__ == "__main__":
    with suppress(BrokenPipeError):  # the sweep is gone, and nobody wants the status
        main(int(sys.argv[1]), sys.argv[2], sys.argv[3:])
