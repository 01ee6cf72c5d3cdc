"""Find the source files that a module reaches by its imports, without running any of them."""

import ast
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from flowshop.errors import file_error

PACKAGE_ROOT = Path(__file__).parent.parent


class Source(NamedTuple):
    path: str
    code: bytes


def reached_from(root: Path, modules: Iterable[str], within: str | None = None) -> dict[str, Source]:
    """These modules, and all under `root` that they import, in functions too, by their dotted names.

    `within` keeps the search to one package.
    """
    found: dict[str, Source] = {}
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        if not name or within not in (None, name.partition(".")[0]):
            continue
        base = root.joinpath(*name.split("."))
        path = next((p for p in (base / "__init__.py", base.parent / f"{base.name}.py") if p.is_file()), None)
        if name in found or path is None:
            continue
        found[name] = source = Source(str(path), path.read_bytes())
        # The top of this package only forwards names, each of which is followed where it is used.
        if name != "flowshop":
            waiting += imports(source, name if path.name == "__init__.py" else name.rpartition(".")[0])
        if name.partition(".")[0] not in ("flowshop", name):
            waiting.append(name.rpartition(".")[0])
    return found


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


def fingerprint(sources: Mapping[str, Source]) -> str:
    digest = hashlib.sha256()
    for name in sorted(sources):
        digest.update(name.encode() + hashlib.sha256(sources[name].code).digest())
    return digest.hexdigest()[:16]
