"""What a sweep is to do: instances, solvers and the runs that pair them.

The journal stores the fields of these records under their names, so those names are part of its format.
A field with `compare=False` is not stored with the plan, and has its default in a plan that is read back.
Such a plan serves tables and reports, and cannot be run.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.solver_code import SolverCode
from flowshop.model.instance import Instance


@dataclass(frozen=True)
class PlannedInstance:
    """The recipe for a generated instance, which each run draws anew, or an instance that was read.

    Attributes
    ----------
    id
        Its name in the table.
    key
        A digest of its seed, and of its content or else its family's code and parameters.
    family
        The family's name, or "file" for one that was read.
    parameters
        Those that the config gives the family. For a file, the reader's options that become columns.
    repeat
        Its number among the instances of one grid point, from 0.
    seed
        For the draw, and for each solver that has no seed of its own.
    solvers
        The labels that run on it, or None for all.
    copy
        For one that was read, the name of its copy in the sweep's folder.
    read
        For one that was read, the instance itself.
    """

    id: str
    key: str
    family: str
    parameters: dict[str, Any]
    repeat: int
    seed: int
    solvers: list[str] | None
    copy: str | None = None
    read: Instance | None = field(default=None, compare=False)


@dataclass(frozen=True)
class PlannedSolver:
    """A solver with one value for each of its options and limits.

    Attributes
    ----------
    label
        Its name in the table.
    key
        A digest of its code, options, limits and seed. The label stays out, so a new one reruns nothing.
    name
        A built-in solver's name, "file.py:function", or the name of a function.
    options
        The keywords that it is called with.
    time_limit, memory_limit
        In seconds and megabytes. A run without a memory limit gets a share of its machine's memory.
    seed
        None for each instance's own.
    guarantee
        Its proved approximation ratio, if it has one.
    known_code
        What a child process runs. Those that need it ask for `code`.
    """

    label: str
    key: str
    name: str
    options: dict[str, Any]
    time_limit: float
    memory_limit: float | None
    seed: int | None
    guarantee: float | None = None
    known_code: SolverCode | None = field(default=None, compare=False)

    @property
    def code(self) -> SolverCode:
        assert self.known_code is not None, "a plan that was read from a journal cannot be run"
        return self.known_code

    @property
    def threads(self) -> int:
        """The cores that a run needs. A user's solver may give its option `threads` any value."""
        threads = self.options.get("threads")
        return max(threads, 1) if isinstance(threads, int) else 1


class RunKey(NamedTuple):
    """The keys of a planned instance and a planned solver. Runs that share both are done once."""

    instance: str
    solver: str


class Run(NamedTuple):
    """One solver on one instance."""

    instance: PlannedInstance
    solver: PlannedSolver

    @property
    def key(self) -> RunKey:
        return RunKey(self.instance.key, self.solver.key)


@dataclass(frozen=True)
class Origin:
    """What the journal records, at each start, of the config behind a plan. Nothing acts on it."""

    time_limit: float
    memory_limit: float | None
    seed: int
    config: str  # the file's text


@dataclass(frozen=True)
class Plan:
    """All that the steps after planning need of a config.

    Attributes
    ----------
    instances, solvers
        In the order of the table's rows.
    reference
        One more solver, which has no rows, for the instances whose optimum the others leave unproven.
    figures
        What the report is asked to draw.
    modules
        The digest of each of our modules behind the keys. A child compares the code that it loads with these.
    origin
        For the record.
    """

    instances: list[PlannedInstance]
    solvers: list[PlannedSolver]
    reference: PlannedSolver | None
    figures: list[FigureRequest]
    modules: dict[str, str] = field(default_factory=dict, compare=False)
    origin: Origin | None = field(default=None, compare=False)

    def solvers_of(self, instance: PlannedInstance) -> list[PlannedSolver]:
        labels = instance.solvers
        return [solver for solver in self.solvers if labels is None or solver.label in labels]

    def runs(self) -> Iterator[Run]:
        """One for each row of the table. Which runs the reference needs is known only after these."""
        return (Run(instance, solver) for instance in self.instances for solver in self.solvers_of(instance))
