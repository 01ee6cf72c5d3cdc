"""What a supervisor and its child tell each other. Each message is one of these records, pickled.

    order           the child's reports
    ExpectModules   none; it is the first order, and comes once
    LoadSolver      Loading, Loaded
    RunSolver       Building, Solving, any number of Improved, Checking, Done

Each call of a user's family lies between `Drawing` and `Drawn`, which come after `Building`.
A run that fails skips from where it is to `Done`. `Compiling` may come between any two reports, and
`FileChanged` may take the place of `Loaded` or `Done`.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from flowshop.harness.planning.plan import PlannedInstance, PlannedSolver
from flowshop.harness.storage.outcome import Outcome


@dataclass(frozen=True)
class ExpectModules:
    """Compare each of these modules of ours, once it is imported, with the digest that the plan saw."""

    digests: Mapping[str, str]


@dataclass(frozen=True)
class LoadSolver:
    """Import and compile this solver, and keep it for later runs."""

    solver: PlannedSolver


@dataclass(frozen=True)
class RunSolver:
    """Run a solver that is loaded already."""

    instance: PlannedInstance
    solver_key: str
    number: int  # among the solver's seeds


@dataclass(frozen=True)
class Loading:
    """The child has started up, and turns to the solver."""


@dataclass(frozen=True)
class Loaded:
    """The solver is ready, or else has a fault that each of its runs will report."""


@dataclass(frozen=True)
class Building:
    """The run begins with its instance. From here on, the memory that the child adds is the run's."""

    resident: int | None  # the bytes held so far; None if the child cannot track its peak from here


@dataclass(frozen=True)
class Drawing:
    """A user's family is about to be called, and might never return."""

    family: str


@dataclass(frozen=True)
class Drawn:
    """It has returned."""


@dataclass(frozen=True)
class Solving:
    """The solver is about to be called, so its clock starts."""

    so_far: Outcome  # with the facts of the instance, in case the child is not heard from again


@dataclass(frozen=True)
class Improved:
    """The solver has a checked schedule, and goes on."""

    so_far: Outcome  # what the run comes to if it is killed at its time limit. It lacks the instance's draw


@dataclass(frozen=True)
class Checking:
    """The solver has answered, so its clock stops."""


@dataclass(frozen=True)
class Done:
    """The run has ended, well or not."""

    outcome: Outcome
    peak: int  # the most bytes held since `Building`, if that report gave a figure
    left_running: bool  # whether a process or a thread of the solver's may live on


@dataclass(frozen=True)
class Compiling:
    """Numba begins or ends compiling a kernel."""

    begins: bool


@dataclass(frozen=True)
class FileChanged:
    """A module of ours or a solver's file is not as the plan saw it, so the results must not be kept."""

    file: str
    is_solvers: bool = False


ChildOrder = ExpectModules | LoadSolver | RunSolver
ChildReport = (
    Loading
    | Loaded
    | Building
    | Drawing
    | Drawn
    | Solving
    | Improved
    | Checking
    | Done
    | Compiling
    | FileChanged
)
