"""Where compiled kernels are kept, and under which stamp.

Numba compiles a kernel anew only when the kernel's own file changes. But its machine code also holds the
functions and constants that it imports. So each module's kernels lie in a folder that is named after a
digest of all that source, and an edit anywhere in it leads to a new, empty folder.
"""

import hashlib
import os
import re
import stat
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba

_PACKAGE_ROOT = Path(__file__).parents[2]
# A pattern and not `ast`, since each start reads these files, and parsing them would slow a small `solve`.
_IMPORT = re.compile(r"^(?:from|import) (flowshop[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)


@cache
def stamp(module: str) -> str:
    """A fingerprint of all the source that can end up in the machine code of a module's kernels.

    That is the module and whatever it imports from this package, however indirectly: kernels that it
    calls, constants, record types, intrinsics, and the decorators with their options.
    """
    digest = hashlib.sha256()
    for name in sorted(imported_closure(module)):
        digest.update(_source_of(name))
    return digest.hexdigest()[:12]


def imported_closure(module: str) -> set[str]:
    """The module, and those of this package that it reaches by imports at the top level of a file."""
    reached = {module}
    waiting = [module]
    while waiting:
        new = _imports_of(waiting.pop()) - reached
        reached |= new
        waiting += new
    return reached


@cache
def _imports_of(module: str) -> set[str]:
    candidates = set()
    for origin, names in _IMPORT.findall(_source_of(module).decode()):
        candidates.add(origin)
        candidates.update(f"{origin}.{name}" for name in re.findall(r"\w+", names))  # they may be modules
    return set(filter(_source_of, candidates))


@cache
def _source_of(module: str) -> bytes:
    """The source of a module of this package, or nothing if there is no such module."""
    base = _PACKAGE_ROOT.joinpath(*module.split("."))
    for path in (base.with_suffix(".py"), base / "__init__.py"):
        with suppress(OSError):
            return path.read_bytes()
    return b""


@cache
def cache_folder() -> Path | None:
    """The first place that can be written, or None if kernels must be compiled on each start."""
    home_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for base in (numba.config.CACHE_DIR, Path(__file__).parent / "__pycache__", home_cache):
        if not base or str(base).startswith("~"):  # the tilde stays if the user has no home
            continue
        folder = Path(base, "flowshop-kernels")
        if _is_writable(folder):
            return folder
    return _private_temporary_folder()


def _private_temporary_folder() -> Path | None:
    """Cached code is run, so in a shared place it must be ours alone."""
    with suppress(OSError, AttributeError):  # Windows has no `getuid`
        folder = Path(tempfile.gettempdir(), f"flowshop-kernels-{os.getuid()}")
        if _is_writable(folder, stat.S_IRWXU):
            status = folder.lstat()
            is_open_to_others = status.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
            if stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid() and not is_open_to_others:
                return folder
    return None


def _is_writable(folder: Path, mode: int = 0o777) -> bool:
    with suppress(OSError):
        folder.mkdir(mode, parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)
