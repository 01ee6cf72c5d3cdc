"""Find the source files that a module reaches by its imports, without running any of them."""

import ast
import hashlib
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from flowshop.errors import file_error

PACKAGE_ROOT = Path(__file__).parents[2]


class Source(NamedTuple):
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
    waiting, seen = list(modules), set()
    while waiting:
        name = waiting.pop()
        if name in seen or (top := name.partition(".")[0]) in ("", "flowshop", "__main__"):
            continue
        seen.add(name)
        for root in filter(None, (beside, _users_root(top))):
            if source := _source_of(root, name):
                found[name] = source
                waiting += _imports_of(name, source)
                break
        waiting.append(name.rpartition(".")[0])
    return found


def _users_root(top: str) -> Path | None:
    """The folder from which Python would import this top-level name, unless that is a library's."""
    with suppress(ImportError, ValueError):
        if top not in sys.stdlib_module_names and (spec := find_spec(top)):
            place = next(iter(spec.submodule_search_locations or []), spec.origin)
            return Path(place).absolute().parent if place and not is_installed(place) else None
    return None


def package_sources(modules: Iterable[str]) -> dict[str, Source]:
    """Our own modules among these, and all of ours that they import, in functions too."""
    found: dict[str, Source] = {}
    waiting, seen = list(modules), set()
    while waiting:
        # The top of this package only forwards names, each of which is followed where it is used.
        if (name := waiting.pop()).startswith("flowshop.") and name not in seen:
            seen.add(name)
            if source := _source_of(PACKAGE_ROOT, name):
                found[name] = source
                waiting += _imports_of(name, source)
    return found


def _source_of(root: Path, name: str) -> Source | None:
    base = root.joinpath(*name.split("."))
    for path in (base / "__init__.py", base.with_name(f"{base.name}.py")):
        try:
            return Source(str(path), path.read_bytes())
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
            continue
        except OSError as error:
            raise file_error(path, None, f"cannot be read: {error.strerror}") from None
    return None


def _imports_of(name: str, source: Source) -> tuple[str, ...]:
    return imports(source, name if Path(source.path).name == "__init__.py" else name.rpartition(".")[0])


@lru_cache(maxsize=1024)
def imports(source: Source, package: str) -> tuple[str, ...]:
    return tuple(_imported_names(parse(source), package))


def parse(source: Source) -> ast.Module:
    try:
        return ast.parse(source.code, source.path)
    except (SyntaxError, ValueError) as error:
        raise file_error(
            source.path, getattr(error, "lineno", None), getattr(error, "msg", str(error))
        ) from None


def _imported_names(tree: ast.Module, package: str) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package.split(".")[: package.count(".") + 2 - node.level] if node.level else []
            module = ".".join(part for part in (*above, node.module) if part)
            yield from (f"{module}.{alias.name}".lstrip(".") for alias in node.names)
            if module:
                yield module


def code_digest(code: bytes) -> str:
    """The same for a checkout with either kind of line end."""
    return hashlib.sha256(code.replace(b"\r\n", b"\n")).hexdigest()[:16]


def fingerprint(sources: Mapping[str, Source]) -> str:
    return code_digest(repr([(name, code_digest(sources[name].code)) for name in sorted(sources)]).encode())
