"""What a worker needs to run a solver, and a fingerprint of all the code that the answer depends on."""

import hashlib
import inspect
import io
import pickle
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from flowshop.errors import InputError
from flowshop.solvers.registry import SOLVERS, spec_of
from flowshop.solvers.user_code import UserCode, install_sources, is_installed, is_user_solver
from flowshop.sources import PACKAGE_ROOT, Source, fingerprint, imports, reached_from


@dataclass(frozen=True)
class PickledFunction:
    pickled: bytes
    sources: dict[str, Source]  # the modules outside site-packages that it refers to
    options: tuple[str, ...] | None  # its keyword parameters; None if it takes any

    def load(self) -> Callable[..., Any]:
        install_sources(self.sources)
        return pickle.loads(self.pickled)


Code = str | UserCode | PickledFunction


def code_of(solver: Any, folder: Path) -> tuple[Code, str]:
    every_solver = tuple(spec.module for spec in SOLVERS.values())  # a user's code may call any of them
    if isinstance(solver, str) and is_user_solver(solver):
        code = UserCode.read(solver, folder)
        libraries = _versions(_libraries([code.main, *code.helpers.values()]))
        return code, digest(code.fingerprint, libraries, package_fingerprint(*every_solver))
    if isinstance(solver, str):
        return solver, package_fingerprint(spec_of(solver).module, "flowshop.solvers.solve")
    if not callable(solver):
        raise InputError(f'a solver is a name, "file.py:function" or a function, not {solver!r}')
    try:
        pickled, walker = cloudpickle.dumps(solver), _Walker()
        walker.dump(solver)
    except (pickle.PickleError, TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the solver {solver!r} cannot be sent to a worker: {error}") from None
    ours = sorted(name for name in walker.modules if name.partition(".")[0] == "flowshop")
    sources = {k: v for name in walker.modules.difference(ours) for k, v in _local_sources(name).items()}
    libraries = _versions({name.partition(".")[0] for name in walker.modules} | _libraries(sources.values()))
    parts = (
        walker.stream.getvalue(),
        fingerprint(sources),
        libraries,
        package_fingerprint(*every_solver, *ours),
    )
    return PickledFunction(pickled, sources, _keywords(solver)), digest(*parts)


def _keywords(function: Callable[..., Any]) -> tuple[str, ...] | None:
    parameters = list(inspect.signature(function).parameters.values())
    return None if any(p.kind is p.VAR_KEYWORD for p in parameters) else tuple(p.name for p in parameters[1:])


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def package_fingerprint(*modules: str) -> str:
    """These modules of ours, with all that they import, and the versions of the libraries that they use."""
    sources = reached_from(PACKAGE_ROOT, modules, within="flowshop")
    used = _libraries(sources.values()) & {"networkx", "numba", "numpy", "ortools", "scipy"}
    return digest(fingerprint(sources), [metadata.version(name) for name in sorted(used)])


def _libraries(sources: Iterable[Source]) -> set[str]:
    return {name.partition(".")[0] for source in sources for name in imports(source, "")}


def _versions(modules: set[str]) -> list[tuple[str, str]]:
    others = modules - {"flowshop", "__main__"} - sys.stdlib_module_names
    names = {name for module in others for name in _distributions().get(module, [])}
    return [(name, metadata.version(name)) for name in sorted(names)]


_distributions = cache(metadata.packages_distributions)


def _local_sources(name: str) -> dict[str, Source]:
    file = getattr(sys.modules.get(name), "__file__", None)
    if name == "__main__" or not file or is_installed(file):
        return {}
    root = Path(file).parents[name.count(".") + file.endswith("__init__.py")]
    return {k: v for k, v in reached_from(root, [name]).items() if k.partition(".")[0] != "flowshop"}


class _Walker(pickle.Pickler):
    """Pickle a function by what it does, without the file names and addresses that vary between runs."""

    def __init__(self) -> None:
        self.stream, self.modules, self._seen = io.BytesIO(), set[str](), set[int]()
        super().__init__(self.stream, 4)
        self.fast = True  # no memo, whose numbering depends on which equal objects are shared

    def persistent_id(self, obj: Any) -> Any:
        obj = getattr(obj, "py_func", obj) if type(obj).__module__.startswith("numba.") else obj
        if isinstance(obj, set | frozenset):
            return sorted(map(repr, obj))
        if isinstance(obj, ModuleType):
            self.modules.add(obj.__name__)
            return obj.__name__
        if isinstance(obj, CodeType):
            return obj.co_code, obj.co_consts, obj.co_names, obj.co_varnames
        if isinstance(obj, property | staticmethod | classmethod):
            return (obj.fget if isinstance(obj, property) else obj.__func__,)
        if not isinstance(obj, FunctionType | type):
            return None
        home = sys.modules.get(obj.__module__)
        importable = obj.__module__ != "__main__" and "<" not in obj.__qualname__ and home is not None
        if importable or id(obj) in self._seen:
            self.modules.add(obj.__module__)
            return obj.__module__, obj.__qualname__
        self._seen.add(id(obj))
        if isinstance(obj, type):
            members = vars(obj).items()
            return obj.__bases__, {k: v for k, v in members if isinstance(v, FunctionType) or k[0] != "_"}
        names = sorted(_names_in(obj.__code__))
        self.modules.update(name for name in names if name in sys.modules)
        used = {name: obj.__globals__[name] for name in names if name in obj.__globals__}
        cells = [cell.cell_contents for cell in obj.__closure__ or ()]
        return obj.__code__, obj.__defaults__, obj.__kwdefaults__, cells, used


def _names_in(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names_in(c) for c in code.co_consts if isinstance(c, CodeType)))
