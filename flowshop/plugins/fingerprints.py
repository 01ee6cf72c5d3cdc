"""Digests of our own code and the versions of libraries, from which the keys of runs are made."""

import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib import metadata

from flowshop.plugins.sources import PACKAGE_ROOT, Source, code_digest, fingerprint, imports, package_sources


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def package_fingerprint(*modules: str) -> str:
    """These modules of ours, with all that they import, and the versions of the libraries that they use."""
    sources = package_sources(modules)
    used = _tops(imported_by(sources.values())) & {"networkx", "numba", "numpy", "ortools", "scipy"}
    return digest(fingerprint(sources), [_version(name) for name in sorted(used)])


def package_digests() -> dict[str, str]:
    files = (path.relative_to(PACKAGE_ROOT) for path in (PACKAGE_ROOT / "flowshop").rglob("[!.]*.py"))
    return {
        ".".join(file.with_suffix("").parts).removesuffix(".__init__"): code_digest(
            (PACKAGE_ROOT / file).read_bytes()
        )
        for file in files
    }


def imported_by(sources: Iterable[Source]) -> set[str]:
    return {name for source in sources for name in imports(source, "")}


def _tops(modules: Iterable[str]) -> set[str]:
    return {name.partition(".")[0] for name in modules}


def library_versions(modules: set[str]) -> list[tuple[str, str]]:
    others = _tops(modules) - {"flowshop", "__main__"} - sys.stdlib_module_names
    names = {name for module in others for name in _distributions().get(module, [])}
    return [(name, _version(name)) for name in sorted(names)]


_distributions, _version = cache(metadata.packages_distributions), cache(metadata.version)
