"""One interface to the code of any solver: a built-in name, "file.py:function", a function, or a program.

A bound in a config runs as a solver does, and gives no schedule.

The planner takes a key from it, and a child process receives it as a pickle and runs it. The implementations
are in `solver_kinds`, `program_kind` and `bound_kinds`, so that a reader of stored plans does not import the
solvers.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

from flowshop.model.instance import Instance
from flowshop.plugins.watched_files import WatchedFile

if TYPE_CHECKING:
    from flowshop.solvers.progress import Attempt, Progress

# The ingredients that are no libraries, under names that no library can have.
OWN_CODE = "own code"
FLOWSHOPS_CODE = "flowshop's code"
OWN_FILES = "own files"


class SolverCode(ABC):
    """What the harness asks of a solver's code."""

    @abstractmethod
    def ingredients(self) -> dict[str, str]:
        """All that its key covers of the code: digests of its own and of ours, and each library's version."""

    @abstractmethod
    def files(self) -> dict[str, str]:
        """The text of the user's files behind it, by their relative paths."""

    @abstractmethod
    def uses_seed(self) -> bool:
        """Whether another seed is meant to give another schedule."""

    @abstractmethod
    def may_use_seed(self) -> bool:
        """Whether it could. A user's code may draw from the global generators, which each run seeds."""

    @abstractmethod
    def modules(self) -> set[str]:
        """The modules that it imports or may call. Their own imports are for the caller to follow."""

    @abstractmethod
    def guarantee(self) -> float | None:
        """The approximation ratio that is proved for it, if any."""

    @abstractmethod
    def option_names(self) -> tuple[str, ...] | None:
        """The options that a config may give it, or None if any name may do."""

    @abstractmethod
    def check_option(self, name: str, value: object) -> None:
        """Raise an `InputError` if the option is known not to take this value."""

    @abstractmethod
    def built_in_solvers(self) -> list[str]:
        """The built-in solvers that it is or may call, whose kernels `prepare` loads."""

    @abstractmethod
    def prepare(self) -> None:
        """Spend the time and the memory of a first use, which would else be charged to the first run."""

    @abstractmethod
    def attempt(
        self, instance: Instance, time_limit: float, seed: int, options: dict[str, Any], progress: "Progress"
    ) -> "Attempt":
        """Its unchecked answer. `instance` is left as it was, and `progress` gets any earlier answers."""

    @abstractmethod
    def is_ours(self) -> bool:
        """Whether it is built in, and so proves its own bounds."""

    def for_options(self, options: dict[str, Any]) -> "SolverCode":
        """The code of one variant. It differs only where an option may name a file of code."""
        return self

    def readied(self, instance: Instance, options: dict[str, Any]) -> AbstractContextManager["SolverCode"]:
        """The code to `attempt` on this instance, with what it needs laid out before its clock starts."""
        return nullcontext(self)

    def number_types(self) -> dict[str, type]:
        """`int` or `float`, for the options that are known to take the one or the other."""
        return {}

    def is_bound(self) -> bool:
        """Whether it gives a bound alone, and no schedule."""
        return False

    def watched_files(self) -> tuple[WatchedFile, ...]:
        """The files behind its key that it reads from the disk when it runs."""
        return ()


def modules_of(codes: Iterable[SolverCode]) -> set[str]:
    return {module for code in codes for module in code.modules()}
