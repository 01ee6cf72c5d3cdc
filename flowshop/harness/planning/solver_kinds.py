"""The two kinds of `SolverCode`: a built-in solver, and a user's own.

`read_solver` tells them apart. A table with a `command` is of a third kind, in `program_kind`.
"""

import pickle
import random
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from flowshop.errors import InputError
from flowshop.harness.planning.solver_code import FLOWSHOPS_CODE, OWN_CODE, OWN_FILES, SolverCode
from flowshop.model.instance import Instance
from flowshop.plugins.fingerprints import computing_libraries, digest, feature_releases, library_versions
from flowshop.plugins.pickled_function import PickledFunction
from flowshop.plugins.sources import fingerprint, package_sources
from flowshop.plugins.user_code import UserCode, is_user_solver
from flowshop.plugins.watched_files import WatchedFile, fingerprint_of
from flowshop.solvers.progress import Attempt, Progress
from flowshop.solvers.registry import SOLVERS, solver_record
from flowshop.solvers.solve import attempt, check_options, solve
from flowshop.solvers.warm_up import warm_up

_SOLVE_MODULE = solve.__module__  # it calls every solver, and checks and bounds every answer
SOLVER_MODULES = (_SOLVE_MODULE, *(record.module for record in SOLVERS.values()))
_BUILDING_BLOCKS = ("flowshop.graph", "flowshop.model.evaluator", "flowshop.bounds.any_bound")
_NUMPY_SEEDS = 2**32  # NumPy's global generator takes no larger seed


@dataclass(frozen=True)
class BuiltInSolver(SolverCode):
    """A solver of the registry. Its name is enough, since every process has the package."""

    name: str

    def ingredients(self) -> dict[str, str]:
        # The modules alone need not tell two solvers apart, as each may import the other's.
        ours = digest(self.name, fingerprint(package_sources(self.modules())))
        return {FLOWSHOPS_CODE: ours, **feature_releases(computing_libraries(self.modules()))}

    def files(self) -> dict[str, str]:
        return {}

    def uses_seed(self) -> bool:
        return solver_record(self.name).uses_seed

    def may_use_seed(self) -> bool:
        return self.uses_seed()

    def modules(self) -> set[str]:
        return {solver_record(self.name).module, _SOLVE_MODULE}

    def guarantee(self) -> float | None:
        ratio = solver_record(self.name).ratio
        return None if ratio is None else float(ratio)

    def option_names(self) -> tuple[str, ...]:
        return tuple(option.name for option in solver_record(self.name).options if not option.per_instance)

    def number_types(self) -> dict[str, type]:
        options = solver_record(self.name).options
        return {each.name: int if each.number is Integral else float for each in options if each.number}

    def check_option(self, name: str, value: object) -> None:
        check_options(self.name, {name: value})

    def built_in_solvers(self) -> list[str]:
        return [self.name]

    def prepare(self) -> None:
        warm_up(self.built_in_solvers())

    def attempt(
        self, instance: Instance, time_limit: float, seed: int, options: dict[str, Any], progress: Progress
    ) -> Attempt:
        return attempt(instance, self.name, time_limit, seed, options, progress)

    def is_ours(self) -> bool:
        return True


@dataclass(frozen=True)
class UserSolver(SolverCode):
    """A user's function, in either of the forms of `flowshop.plugins`. Nothing about it is taken on trust."""

    function: UserCode | PickledFunction
    depends: tuple[WatchedFile, ...] = ()

    def ingredients(self) -> dict[str, str]:
        modules = self.modules()
        return {
            OWN_CODE: self.function.fingerprint,
            **({OWN_FILES: fingerprint_of(self.depends)} if self.depends else {}),
            FLOWSHOPS_CODE: fingerprint(package_sources(modules)),
            **feature_releases(computing_libraries(modules) | library_versions(modules)),
        }

    def files(self) -> dict[str, str]:
        return self.function.files()

    def uses_seed(self) -> bool:
        return self.function.takes_seed

    def may_use_seed(self) -> bool:
        return True

    def modules(self) -> set[str]:
        # Without an import statement, a user's code may call any solver by its name, and these too.
        return {*self.function.imported, *SOLVER_MODULES, *_BUILDING_BLOCKS}

    def guarantee(self) -> None:
        return None

    def option_names(self) -> tuple[str, ...] | None:
        return self.function.options

    def number_types(self) -> dict[str, type]:
        return self.function.signature.number_types

    def check_option(self, name: str, value: object) -> None:
        """Only a run can tell."""

    def built_in_solvers(self) -> list[str]:
        """A guess: those whose names stand in its code as strings."""
        constants = self.function.constants()
        return [name for name in SOLVERS if name in constants]

    def prepare(self) -> None:
        warm_up(self.built_in_solvers())
        seed_globally(0)  # its modules may draw numbers as they are imported
        self.function.load()

    def attempt(
        self, instance: Instance, time_limit: float, seed: int, options: dict[str, Any], progress: Progress
    ) -> Attempt:
        function = self.function.load()
        copy = pickle.loads(pickle.dumps(instance))  # it could alter what its schedule is checked against
        seed_globally(seed)
        return attempt(copy, function, time_limit, seed, options, progress)

    def is_ours(self) -> bool:
        return False

    def watched_files(self) -> tuple[WatchedFile, ...]:
        return self.depends


def read_solver(solver: Any, folder: Path) -> SolverCode:
    """The code of a solver as a config gives it. A file's path is relative to `folder`."""
    if isinstance(solver, str) and is_user_solver(solver):
        return UserSolver(UserCode.read(solver, folder))
    if isinstance(solver, str):
        return BuiltInSolver(solver_record(solver).name)
    if callable(solver):
        return UserSolver(PickledFunction.read(solver))
    hint = '. A program is written { command = ["./ils", "{instance}"] }' if isinstance(solver, list) else ""
    raise InputError(f'a solver is a name, "file.py:function" or a function, not {solver!r}{hint}')


def seed_globally(seed: int) -> None:
    """Else a solver that draws from the global generators would depend on the runs before it."""
    random.seed(seed)
    np.random.seed(seed % _NUMPY_SEEDS)
