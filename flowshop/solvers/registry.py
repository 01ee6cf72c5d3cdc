"""The built-in solvers: what each takes and promises. Nothing heavy is imported here."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from flowshop.errors import InputError, unknown


class Takes(StrEnum):
    ANYTHING = "anything"
    NO_CONFLICTS = "no conflicts"
    UNIT_JOBS = "unit jobs"
    TWO_CLIQUES = "two cliques"


@dataclass(frozen=True)
class Spec:
    name: str
    module: str
    takes: Takes
    promise: str
    ratio: Fraction | None = None  # proved for this code, on every instance that it takes
    options: tuple[str, ...] = ()


_SEARCH = ("threads", "work_limit")

SOLVERS = {
    spec.name: spec
    for spec in (
        Spec(
            "serial",
            "flowshop.solvers.approximation.serial",
            Takes.ANYTHING,
            "one job after another",
            Fraction(2),
        ),
        Spec("johnson", "flowshop.solvers.exact.johnson", Takes.NO_CONFLICTS, "optimal", Fraction(1)),
        Spec(
            "algorithm-a",
            "flowshop.solvers.approximation.algorithm_a",
            Takes.UNIT_JOBS,
            "fewest singletons",
            Fraction(3, 2),
            ("start",),
        ),
        Spec(
            "algorithm-b",
            "flowshop.solvers.approximation.algorithm_b",
            Takes.UNIT_JOBS,
            "fewest short paths and singletons",
            Fraction(4, 3),
            ("start",),
        ),
        Spec(
            "algorithm-c",
            "flowshop.solvers.approximation.algorithm_c",
            Takes.TWO_CLIQUES,
            "each clique as one job",
            Fraction(3, 2),
        ),
        Spec(
            "cpsat",
            "flowshop.solvers.exact.cpsat.solver",
            Takes.ANYTHING,
            "optimal, or the best found with a proven bound",
            options=_SEARCH,
        ),
        Spec(
            "patch",
            "flowshop.solvers.approximation.patch",
            Takes.UNIT_JOBS,
            "cycles patched into paths",
            Fraction(11, 9),
            ("start",),
        ),
        Spec(
            "phases",
            "flowshop.solvers.heuristics.phases",
            Takes.TWO_CLIQUES,
            "never worse than algorithm-c",
            Fraction(3, 2),
            ("work_limit",),
        ),
        Spec(
            "auto",
            "flowshop.solvers.auto",
            Takes.ANYTHING,
            "the best that fits the instance and the time limit",
            options=_SEARCH,
        ),
    )
}


def spec_of(name: str) -> Spec:
    if name not in SOLVERS:
        raise InputError(unknown("solver", name, SOLVERS))
    return SOLVERS[name]
