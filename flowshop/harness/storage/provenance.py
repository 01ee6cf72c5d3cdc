"""Where, when and with what a sweep ran."""

import platform
import re
import subprocess
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from flowshop import __version__
from flowshop.harness.capacity import usable_cores
from flowshop.plugins.sources import PACKAGE_ROOT

_LIBRARIES = ("numpy", "numba", "ortools", "networkx", "scipy", "joblib", "pandas", "matplotlib")


def provenance() -> dict[str, Any]:
    """Describe the time, the software and the machine, to keep beside results.

    A sweep records this in its journal at each start.

    Returns
    -------
    dict
        Plain values that JSON can store. `time` is in UTC and ISO 8601. `versions` has those of flowshop,
        Python and the main libraries. `commit` is flowshop's git commit, followed by " with changes" if its
        source differs from that, or None if it is not known. `system`, `cpu`, the usable `cores` and
        `memory_gb` describe the machine.

    Examples
    --------
    >>> list(provenance())
    ['time', 'versions', 'commit', 'system', 'cpu', 'cores', 'memory_gb']
    """
    import psutil

    libraries = {name: metadata.version(name) for name in _LIBRARIES}
    return {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": {"flowshop": __version__, "python": platform.python_version(), **libraries},
        "commit": _commit_of_checkout() or _commit_of_installation(),
        "system": f"{platform.system()} {platform.machine()}",
        "cpu": processor(),
        "cores": usable_cores(),
        "memory_gb": round(psutil.virtual_memory().total / 1e9),
    }


def _commit_of_checkout() -> str | None:
    if not (PACKAGE_ROOT / ".git").exists():
        return None
    git = ["git", "-C", str(PACKAGE_ROOT)]
    try:
        head = subprocess.check_output([*git, "rev-parse", "HEAD"], text=True, stderr=subprocess.DEVNULL)
        changes = subprocess.check_output([*git, "--no-optional-locks", "status", "--porcelain", "flowshop"])
    except (OSError, subprocess.SubprocessError):
        return None
    return head.strip() + (" with changes" if changes else "")


def _commit_of_installation() -> str | None:
    """pip records the commit of a package that it installs from a git URL (PEP 610)."""
    try:
        origin = metadata.distribution("flowshop").read_text("direct_url.json") or ""
    except metadata.PackageNotFoundError:
        return None
    found = re.search(r'"commit_id": "(\w+)"', origin)
    return found[1] if found else None


@cache
def processor() -> str:
    """The model of this machine's CPU, or failing that its architecture."""
    with suppress(OSError):
        if name := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return name[1]
    return platform.processor() or platform.machine()
