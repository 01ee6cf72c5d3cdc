"""What supervising a child needs of the system. Without it, all that starts no run still works.

So the harness uses these names only inside functions, but for `reaper`, which nothing imports. The same goes
for importing psutil, which needs more of the system than reading a sweep does.
"""

import os
import select
import signal

from flowshop.errors import InputError

_NEEDED = {
    os: ("fork", "setpgid", "killpg", "fchdir", "WNOHANG"),
    select: ("poll",),
    signal: ("SIGKILL", "SIGHUP"),
}


def require_posix() -> None:
    """Refuse a system on which no child can be supervised. Call this before anything is written."""
    if not all(hasattr(module, name) for module, names in _NEEDED.items() for name in names):
        raise InputError(
            "sweep, reproduce and hunt cannot run on this system, as they need POSIX processes: "
            "use Linux, macOS or, on Windows, WSL"
        )
