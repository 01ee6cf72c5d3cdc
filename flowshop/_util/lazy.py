"""Public names that are imported on first use, so that `flowshop --help` loads nothing heavy."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def exports(
    package: str, homes: dict[str, list[str]], subpackages: tuple[str, ...] = ()
) -> tuple[list[str], Callable[[str], Any], Callable[[], list[str]]]:
    """A package's `__all__`, `__getattr__` and `__dir__` (PEP 562).

    `homes` holds the public names by the module below `package` that defines them. `subpackages` become
    attributes too, but `import *` leaves them out.
    """
    home_of = {name: home for home, names in homes.items() for name in names}

    def find(name: str) -> Any:
        if name in subpackages:
            return import_module(f"{package}.{name}")
        if name not in home_of:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(import_module(f"{package}.{home_of[name]}"), name)
        setattr(sys.modules[package], name, value)  # the next use does not come here
        return value

    return sorted(home_of), find, lambda: sorted([*home_of, *subpackages])
