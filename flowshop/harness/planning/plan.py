"""What a sweep is to do: instances, solvers and the runs that pair them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.solver_code import Code
from flowshop.model.instance import Instance


@dataclass(frozen=True)
class PlannedInstance:
    id: str
    key: str  # covers all that the instance depends on
    family: str  # "file" for one that was read
    parameters: dict[str, Any]
    repeat: int
    seed: int
    solvers: list[str] | None  # the labels that run on it; None for all
    copy: str | None = None  # for one that was read, the name of its copy in the sweep's folder
    read: Instance | None = field(default=None, compare=False)


@dataclass(frozen=True)
class PlannedSolver:
    label: str
    key: str  # covers the code, the options and the limits, but not the label
    name: str
    options: dict[str, Any]
    time_limit: float
    memory_limit: float | None
    seed: int | None  # None for the instance's own
    guarantee: float | None = None
    code: Code = field(default="", compare=False)

    @property
    def threads(self) -> int:
        threads = self.options.get("threads")
        return max(threads, 1) if isinstance(threads, int) else 1


Run = tuple[PlannedInstance, PlannedSolver]


@dataclass(frozen=True)
class Origin:
    """What the journal records of the config behind a plan. Nothing acts on it."""

    time_limit: float
    memory_limit: float | None
    seed: int
    config: str  # the file's text


@dataclass(frozen=True)
class Plan:
    instances: list[PlannedInstance]
    solvers: list[PlannedSolver]
    reference: PlannedSolver | None
    figures: list[FigureRequest]
    # The package's own modules behind the keys, with their digests. Workers hold their code against these.
    modules: dict[str, str] = field(default_factory=dict, compare=False)
    origin: Origin | None = field(default=None, compare=False)  # None in a plan read back from a journal

    def solvers_of(self, instance: PlannedInstance) -> list[PlannedSolver]:
        return [s for s in self.solvers if instance.solvers is None or s.label in instance.solvers]

    def runs(self) -> Iterator[Run]:
        return ((instance, solver) for instance in self.instances for solver in self.solvers_of(instance))
