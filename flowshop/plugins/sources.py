"""Find the source files that a module reaches by its imports, without running any of them.

The method is a depth-first search of the import graph, whose edges are read from each file's syntax tree.
It sees every import statement, inside functions too, and no import by a computed name.
"""

import ast
import hashlib
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import decode_source, find_spec
from pathlib import Path
from typing import NamedTuple

from flowshop.errors import file_error
from flowshop.plugins.behaviour import behaviour

PACKAGE_ROOT = Path(__file__).parents[2]  # the folder that holds flowshop/
DIGEST_LENGTH = 16  # hex digits: short keys in a journal, and 64 bits against a chance collision
_REMEMBERED_FILES = 1024  # room for all of our own, each of which a plan asks about many times


class Source(NamedTuple):
    """A file's content, as it was when it was read."""

    path: str
    code: bytes


def is_installed(file: str) -> bool:
    """Whether a source file belongs to Python, a library or this package, and not to the user."""
    if "site-packages" in file or "dist-packages" in file:
        return True
    homes = [
        sysconfig.get_path("stdlib"),
        str(PACKAGE_ROOT / "flowshop"),
        *filter(_holds_libraries, sys.path),
    ]
    return any(map(Path(file).is_relative_to, homes))


@cache
def _holds_libraries(folder: str) -> bool:
    return any(Path(folder).glob("*.dist-info"))


def users_sources(modules: Iterable[str], beside: Path | None = None) -> dict[str, Source]:
    """The user's own modules among these, and all that they import in turn.

    They lie in the folder `beside`, or wherever Python finds them outside the installed libraries.
    """
    found: dict[str, Source] = {}
    seen = set()
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        top_level = name.partition(".")[0]
        if name in seen or top_level in ("", "flowshop", "__main__"):
            continue
        seen.add(name)
        for root in filter(None, (beside, _users_root(top_level))):
            if source := _source_of(root, name):
                found[name] = source
                waiting += _imports_of(name, source)
                break
        waiting.append(_parent_of(name))  # importing a module runs its package's __init__.py too
    return found


def _users_root(top_level: str) -> Path | None:
    """The folder from which Python would import this top-level name, unless that is a library's."""
    if top_level in sys.stdlib_module_names:
        return None
    with suppress(ImportError, ValueError):
        if spec := find_spec(top_level):
            folder_or_file = next(iter(spec.submodule_search_locations or []), spec.origin)
            if folder_or_file and not is_installed(folder_or_file):
                return Path(folder_or_file).absolute().parent
    return None


def package_sources(modules: Iterable[str]) -> dict[str, Source]:
    """Our own modules among these, and all of ours that they import.

    The top of the package is left out. It only forwards names, and following it would reach everything.
    """
    found: dict[str, Source] = {}
    seen = set()
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        if name in seen or not name.startswith("flowshop."):
            continue
        seen.add(name)
        if source := _source_of(PACKAGE_ROOT, name):
            found[name] = source
            waiting += _imports_of(name, source)
    return found


def _source_of(root: Path, name: str) -> Source | None:
    """The file of a package or a module under `root`. As in Python, the package wins."""
    base = root.joinpath(*name.split("."))
    for path in (base / "__init__.py", base.with_name(f"{base.name}.py")):
        try:
            return Source(str(path), path.read_bytes())
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
            continue
        except OSError as error:
            raise file_error(path, None, f"cannot be read: {error.strerror}") from None
    return None


def _parent_of(name: str) -> str:
    return name.rpartition(".")[0]


def _imports_of(name: str, source: Source) -> tuple[str, ...]:
    is_package = Path(source.path).name == "__init__.py"
    return imports(source, name if is_package else _parent_of(name))


@lru_cache(maxsize=_REMEMBERED_FILES)
def imports(source: Source, package: str) -> tuple[str, ...]:
    """Each name that the file may import as a module. Relative imports start from `package`.

    In `from a import b`, the syntax does not tell whether `b` is a module, so both names are given.

    >>> imports(Source("x.py", b"import numpy; from .pause import GAP"), "tools")
    ('numpy', 'tools.pause.GAP', 'tools.pause')
    """
    return tuple(_imported_names(parse(source), package))


def _imported_names(tree: ast.Module, package: str) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = _absolute_name(node, package)
            yield from (f"{module}.{alias.name}".lstrip(".") for alias in node.names)
            if module:
                yield module


def _absolute_name(node: ast.ImportFrom, package: str) -> str:
    """What stands after `from`. One leading dot means `package`, and each further dot goes up a level."""
    above = []
    if node.level:
        parts = package.split(".")
        above = parts[: len(parts) - (node.level - 1)]
    return ".".join(part for part in (*above, node.module) if part)


def imported_by(sources: Iterable[Source]) -> set[str]:
    """All that these files import. A relative import is taken as if it were at the top level."""
    return {name for source in sources for name in imports(source, "")}


def constants_in(sources: Iterable[Source]) -> list[object]:
    """The value of each literal in these files."""
    nodes = (node for source in sources for node in ast.walk(parse(source)))
    return [node.value for node in nodes if isinstance(node, ast.Constant)]


def parse(source: Source) -> ast.Module:
    """The file's syntax tree, or an `InputError` with the line of its fault."""
    try:
        return ast.parse(source.code, source.path)
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None)
        raise file_error(source.path, line, getattr(error, "msg", str(error))) from None


def code_digest(code: bytes) -> str:
    """A digest of one file, which is the same for a checkout with either kind of line end."""
    return hashlib.sha256(code.replace(b"\r\n", b"\n")).hexdigest()[:DIGEST_LENGTH]


@lru_cache(maxsize=_REMEMBERED_FILES)
def behaviour_digest(source: Source, function: str | None = None) -> str:
    """A digest of what a file does, or of the part of it that matters to one function."""
    try:
        return code_digest(behaviour(parse(source), function).encode())
    except (RecursionError, ValueError):  # an expression of a thousand terms, or a number of as many digits
        return code_digest(source.code)


def fingerprint(sources: Mapping[str, Source]) -> str:
    """A digest of these modules' names and behaviour. Their spelling and their folders do not enter it."""
    digests = [(name, behaviour_digest(sources[name])) for name in sorted(sources)]
    return code_digest(repr(digests).encode())


def as_files(sources: Mapping[str, Source]) -> dict[str, str]:
    """The text of each module, by the path from which Python would import it."""
    files = {}
    for name, source in sources.items():
        is_package = Path(source.path).name == "__init__.py"
        files[name.replace(".", "/") + ("/__init__.py" if is_package else ".py")] = decode_source(source.code)
    return files
