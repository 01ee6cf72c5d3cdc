"""All the code that a solver's answer depends on, in the form that a worker runs."""

import ast
import inspect
import pickle
import pickletools
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flowshop.errors import InputError
from flowshop.plugins.fingerprints import digest, imported_by, library_versions, package_fingerprint
from flowshop.plugins.pickled_function import essence_of, pickled
from flowshop.plugins.sources import Source, fingerprint, is_installed, package_sources, parse, users_sources
from flowshop.plugins.user_code import UserCode, is_user_solver
from flowshop.plugins.user_imports import install_sources
from flowshop.solvers.registry import SOLVERS, solver_record

GENERATORS = "flowshop.families.registry"
_JUDGE = "flowshop.solvers.solve"
EVERY_SOLVER = (_JUDGE, *(spec.module for spec in SOLVERS.values()))


@dataclass(frozen=True)
class PickledFunction:
    pickled: bytes
    sources: dict[str, Source]  # the modules outside site-packages that it refers to
    options: tuple[str, ...] | None  # its keyword parameters; None if it takes any
    imported: frozenset[str]  # all modules that it or those sources name

    def load(self) -> Callable[..., Any]:
        install_sources(self.sources)
        return pickle.loads(self.pickled)


Code = str | UserCode | PickledFunction


def code_of(solver: Any, folder: Path) -> tuple[Code, str]:
    code: Code
    if isinstance(solver, str) and not is_user_solver(solver):
        return solver, package_fingerprint(*_named_by(solver))
    if isinstance(solver, str):
        code = UserCode.read(solver, folder)
        own: object = code.fingerprint
    elif callable(solver):
        try:
            content, (essence, modules), options = pickled(solver), essence_of(solver), _keywords(solver)
        except (pickle.PickleError, TypeError, ValueError, RecursionError) as error:
            raise InputError(f"the solver {solver!r} cannot be sent to a worker: {error}") from None
        sources = _sources_of(modules)
        code = PickledFunction(content, sources, options, frozenset(modules | imported_by(sources.values())))
        own = essence, fingerprint(sources)
    else:
        raise InputError(f'a solver is a name, "file.py:function" or a function, not {solver!r}')
    named = _named_by(code)
    return code, digest(own, library_versions(named), package_fingerprint(*named))


def built_in_solvers_in(code: Code) -> list[str]:
    """Those that it is or names, and so may call. Loading them must not be charged to its first run."""
    if isinstance(code, str):
        return [code]
    sources = [code.main, *code.helpers.values()] if isinstance(code, UserCode) else code.sources.values()
    values = [n.value for source in sources for n in ast.walk(parse(source)) if isinstance(n, ast.Constant)]
    if isinstance(code, PickledFunction):
        values += [value for _, value, _ in pickletools.genops(code.pickled)]
    return [name for name in SOLVERS if name in values]


def _named_by(code: Code) -> set[str]:
    if isinstance(code, str):
        return {solver_record(code).module, _JUDGE}
    own = imported_by([code.main, *code.helpers.values()]) if isinstance(code, UserCode) else code.imported
    # Without an import statement, a user's code may call any solver by its name, and `flowshop.graph`.
    return {*own, *EVERY_SOLVER, "flowshop.graph"}


def _sources_of(modules: set[str]) -> dict[str, Source]:
    """A module that is loaded already may have come from a folder that Python does not search."""
    sources = users_sources(modules)
    for name in sorted(modules - sources.keys() - {"__main__"}):
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and not is_installed(file):
            sources |= users_sources(
                [name], Path(file).parents[name.count(".") + file.endswith("__init__.py")]
            )
    return sources


def _keywords(function: Callable[..., Any]) -> tuple[str, ...] | None:
    parameters = list(inspect.signature(function).parameters.values())
    return None if any(p.kind is p.VAR_KEYWORD for p in parameters) else tuple(p.name for p in parameters[1:])


def modules_behind(codes: Iterable[Code]) -> list[str]:
    """The modules of ours that enter the keys of runs of these solvers."""
    return sorted(package_sources({GENERATORS}.union(*map(_named_by, codes))))


def libraries_behind(codes: Iterable[Code]) -> dict[str, str]:
    """The installed libraries that these solvers' own code imports, with their versions."""
    return dict(library_versions(set().union(*map(_named_by, codes))))
