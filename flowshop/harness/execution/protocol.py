"""What a supervisor and its child tell each other."""

from enum import IntEnum, auto


class Order(IntEnum):
    EXPECT = auto()  # comes with the digests of the package's modules, as the plan saw them
    LOAD = auto()  # comes with a solver
    RUN = auto()  # comes with an instance and the key of a loaded solver


class Step(IntEnum):
    LOADING = auto()
    LOADED = auto()
    BUILDING = auto()  # comes with the memory that is not the run's, if peaks are tracked
    SOLVING = auto()  # comes with the outcome so far, and starts the clock
    COMPILING = auto()  # comes with whether it begins or ends
    CHECKING = auto()
    DONE = auto()  # comes with the outcome, the most memory held, and whether something was left running
    CHANGED = auto()  # comes with the file of the package that is no longer as the plan saw it
