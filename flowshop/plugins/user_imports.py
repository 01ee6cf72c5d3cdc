"""Let `import` take a user's modules from memory, and from nowhere else.

The method is a pair of finders on `sys.meta_path` (see `importlib.abc`). One, at the front, serves the
sources of the solver in use. The other, just before Python's search of the disk, refuses any other file
of the user's.
"""

import sys
from collections.abc import Callable, Sequence
from functools import cache
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from flowshop.plugins.sources import Source, is_installed


class _Finder(MetaPathFinder, Loader):
    """Finds and runs the modules of one solver."""

    def __init__(self, sources: dict[str, Source]) -> None:
        self.sources = sources
        self._has_run: set[str] = set()  # the names of modules
        self._set_aside: dict[str, ModuleType] = {}  # its modules, while another solver's are in use

    def find_spec(
        self, fullname: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        source = self.sources.get(fullname)
        is_package = any(name.startswith(f"{fullname}.") for name in self.sources)
        if source is None:  # a folder without __init__.py is a package too
            return ModuleSpec(fullname, self, is_package=True) if is_package else None
        is_package |= source.path.endswith("__init__.py")
        spec = ModuleSpec(fullname, self, origin=source.path, is_package=is_package)
        spec.has_location = True
        if is_package:  # for compiled extensions
            spec.submodule_search_locations = [str(Path(source.path).parent)]
        return spec

    def exec_module(self, module: ModuleType) -> None:
        self._has_run.add(module.__name__)
        if source := self.sources.get(module.__name__):
            _adapt_libraries(module)
            exec(compile(source.code, source.path, "exec"), vars(module))

    def withdraw(self) -> None:
        """Leave the import system, and take along the modules that this finder loaded."""
        sys.meta_path.remove(self)
        for name in self._has_run:
            spec = getattr(sys.modules.get(name), "__spec__", None)
            if getattr(spec, "loader", None) is self:
                self._set_aside[name] = sys.modules.pop(name)

    def install(self) -> None:
        """Enter the import system. Modules from an earlier turn come back as they were, and do not run."""
        while self._set_aside:
            name, module = self._set_aside.popitem()
            sys.modules.setdefault(name, module)
        sys.meta_path.insert(0, self)


def _adapt_libraries(module: ModuleType) -> None:
    """Two libraries take it that a module is the file at its path."""
    import cloudpickle

    cloudpickle.register_pickle_by_value(module)  # joblib's processes could not import it
    _keep_kernels_off_disk()


@cache
def _keep_kernels_off_disk() -> None:
    """Numba's cache misses an edit to a kernel's helper, and would run old code under a new fingerprint."""
    from numba.core.dispatcher import Dispatcher
    from numba.np.ufunc.ufuncbuilder import UFuncDispatcher

    def unless_from_memory(enable: Callable[[Any], None]) -> Callable[[Any], None]:
        def enable_caching(kernel: Any) -> None:
            if not isinstance(kernel.py_func.__globals__.get("__loader__"), _Finder):
                enable(kernel)

        return enable_caching

    for kind in (Dispatcher, UFuncDispatcher):
        kind.enable_caching = unless_from_memory(kind.enable_caching)  # type: ignore[method-assign]


_finders: list[_Finder] = []  # one for each set of sources that this process has installed


def install_sources(sources: dict[str, Source]) -> _Finder:
    """Let `import` find these modules, in place of the last solver's, which may have the same names."""
    for installed in [finder for finder in sys.meta_path if isinstance(finder, _Finder)]:
        if installed.sources == sources:
            return installed
        installed.withdraw()
    finder = next((known for known in _finders if known.sources == sources), None)
    if finder is None:
        finder = _Finder(sources)
        _finders.append(finder)
    finder.install()
    return finder


class _Refusal(MetaPathFinder):
    """Searches the disk as Python does, and refuses what it finds if that is a user's source file."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(fullname, path, target)
        if spec and spec.origin and spec.origin.endswith(".py") and not is_installed(spec.origin):
            raise ImportError(
                f"a sweep would not notice edits to {Path(spec.origin).name}. "
                "Name it in an import statement, and put it beside the solver's file or on PYTHONPATH"
            )
        return spec


def refuse_unseen_imports() -> None:
    """From now on, a user's module loads only from `install_sources`, so that a fingerprint covers it."""
    sys.meta_path.insert(sys.meta_path.index(PathFinder), _Refusal())
