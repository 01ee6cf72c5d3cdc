"""Digests of our own code and the versions of libraries, from which the keys of runs are made."""

import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib import metadata

from flowshop.plugins.sources import (
    DIGEST_LENGTH,
    PACKAGE_ROOT,
    code_digest,
    fingerprint,
    imported_by,
    package_sources,
)

# Of the libraries that we import, these compute: another version may give another instance or schedule.
_COMPUTING_LIBRARIES = {"networkx", "numba", "numpy", "ortools", "scipy"}

# Both read the installation's metadata from the disk.
_distributions = cache(metadata.packages_distributions)
_version = cache(metadata.version)


def digest(*parts: object) -> str:
    """A short SHA-256 of the parts' `repr`, which must be the same in every process.

    Seeds are made from it, so its value for given parts must never change.
    """
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:DIGEST_LENGTH]


def package_fingerprint(*modules: str) -> str:
    """A digest of our modules among these, all of ours that they import, and the libraries that compute."""
    return digest(fingerprint(package_sources(modules)), feature_releases(computing_libraries(modules)))


def computing_libraries(modules: Iterable[str]) -> dict[str, str]:
    """The libraries that compute for our modules among these, in alphabetical order, with versions."""
    libraries = _top_level(imported_by(package_sources(modules).values())) & _COMPUTING_LIBRARIES
    return {name: _version(name) for name in sorted(libraries)}


def feature_releases(versions: dict[str, str]) -> dict[str, str]:
    """The versions without their patch numbers. A patch release is no reason to repeat a night's runs.

    >>> feature_releases({"numpy": "2.4.6", "mine": "7"})
    {'numpy': '2.4', 'mine': '7'}
    """
    return {name: ".".join(version.split(".")[:2]) for name, version in versions.items()}


def package_digests() -> dict[str, str]:
    """The digest of each of our modules as it is on the disk, by the module's name."""
    digests = {}
    for path in (PACKAGE_ROOT / "flowshop").rglob("[!.]*.py"):  # not an editor's hidden files
        parts = path.relative_to(PACKAGE_ROOT).with_suffix("").parts
        module = ".".join(parts).removesuffix(".__init__")
        digests[module] = code_digest(path.read_bytes())
    return digests


def library_versions(modules: Iterable[str]) -> dict[str, str]:
    """The installed libraries that provide any of these modules, in alphabetical order, with versions."""
    others = _top_level(modules) - {"flowshop", "__main__"} - sys.stdlib_module_names
    libraries = {name for module in others for name in _distributions().get(module, [])}
    return {name: _version(name) for name in sorted(libraries)}


def _top_level(modules: Iterable[str]) -> set[str]:
    return {name.partition(".")[0] for name in modules}
