"""Where compiled kernels are kept, and under which stamp.

A kernel's machine code also holds the functions and constants that its module imports. So each module's
kernels lie in a folder that is named after a digest of all that source, and an edit anywhere in it leads to
a new, empty folder. `store` reads and writes the files.
"""

import hashlib
import os
import re
import stat
import sys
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


def has_source(module: str) -> bool:
    """Without it, as in a notebook, a stamp would not change with the code."""
    return bool(_source_of(module))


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
    """The source of a module of this package, or of an imported one. Nothing if it has no file."""
    base = _PACKAGE_ROOT.joinpath(*module.split("."))
    paths = [base.with_suffix(".py"), base / "__init__.py"]
    if elsewhere := getattr(sys.modules.get(module), "__file__", None):
        paths.append(Path(elsewhere))
    for path in paths:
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
    try:
        make_folder(folder, mode)
    except OSError:
        return False
    return os.access(folder, os.W_OK | os.X_OK)


def make_folder(folder: Path, mode: int = 0o777) -> None:
    """Make a folder of the cache. Its name is ours, so a plain file in its place is damage, and goes."""
    if folder.is_file():
        with suppress(OSError):  # another process may have been quicker
            folder.unlink()
    folder.mkdir(mode, parents=True, exist_ok=True)
