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

import psutil
from joblib import cpu_count

from flowshop import __version__
from flowshop.plugins.sources import PACKAGE_ROOT

_LIBRARIES = ("numpy", "numba", "ortools", "networkx", "scipy", "joblib", "pandas", "matplotlib")


def provenance() -> dict[str, Any]:
    """The time, the versions, flowshop's commit and the machine, to keep beside results."""
    return {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": {"flowshop": __version__, "python": platform.python_version()}
        | {name: metadata.version(name) for name in _LIBRARIES},
        "commit": _commit(),
        "system": f"{platform.system()} {platform.machine()}",
        "cpu": processor(),
        "cores": cpu_count(),
        "memory_gb": round(psutil.virtual_memory().total / 1e9),
    }


def _commit() -> str | None:
    if (PACKAGE_ROOT / ".git").exists():
        with suppress(OSError, subprocess.SubprocessError):
            git = ["git", "-C", str(PACKAGE_ROOT)]
            head = subprocess.check_output([*git, "rev-parse", "HEAD"], text=True, stderr=subprocess.DEVNULL)
            changes = subprocess.check_output(
                [*git, "--no-optional-locks", "status", "--porcelain", "flowshop"]
            )
            return head.strip() + (" with changes" if changes else "")
    with suppress(metadata.PackageNotFoundError):  # installed from a git URL
        origin = metadata.distribution("flowshop").read_text("direct_url.json") or ""
        return found[1] if (found := re.search(r'"commit_id": "(\w+)"', origin)) else None
    return None


@cache
def processor() -> str:
    with suppress(OSError):
        if name := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return name[1]
    return platform.processor() or platform.machine()
