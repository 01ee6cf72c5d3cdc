"""What every family has: checked parameters, a seeded draw, and its optimum where that is known."""

from typing import Annotated, Any, ClassVar, Self, get_args

from numpy.random import Generator
from pydantic import Field, model_validator

from flowshop._util.arrays import MAX_JOBS, Ints
from flowshop._util.seeds import random_source
from flowshop.families.times import RandomTimes
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import MAX_LISTED_PAIRS, Relation

# The types of the families' parameters.
JobCount = Annotated[int, Field(ge=0, le=MAX_JOBS)]
Count = Annotated[int, Field(ge=1, le=MAX_JOBS)]
Share = Annotated[float, Field(ge=0, le=1)]
Degree = Annotated[float, Field(ge=0, le=MAX_JOBS)]

# Not the solvers' stream: there, their random order of the jobs would undo the random labels.
FAMILY_STREAM = 1


class Family(RandomTimes):
    """A family with values for its parameters, from which instances are drawn.

    A subclass sets `name`, declares its parameters as fields, and defines `build`. Its docstring is the
    line that `flowshop list` prints.

    Stored sweeps rebuild their instances from the name, the parameters and a seed. So a released family
    must keep its names, and must go on drawing the same random numbers in the same order.
    """

    name: ClassVar[str]

    @model_validator(mode="after")
    def _require_no_fault(self) -> Self:
        if fault := self.fault():
            raise ValueError(fault)
        return self

    @classmethod
    def number_types(cls) -> dict[str, type]:
        """For each parameter that is a number, whether it is an `int` or a `float`."""
        types: dict[str, type] = {}
        for name, field in cls.model_fields.items():
            annotation: object = field.annotation
            while get_args(annotation):  # through `X | None` and `Annotated[X, ...]`
                annotation = get_args(annotation)[0]
            if annotation is int or annotation is float:
                types[name] = int if annotation is int else float
        return types

    def fault(self) -> str | None:
        """What is wrong with this combination of parameters, each of which is valid by itself."""
        return None

    def draw(self, seed: int) -> Instance:
        """The instance of this seed."""
        return self.build(random_source(seed, stream=FAMILY_STREAM))

    def build(self, rng: Generator) -> Instance:
        """Draw an instance, with `rng` as the only source of chance."""
        raise NotImplementedError

    def fewest_paths(self) -> int | None:
        """The size of a smallest path cover of the agreement graph, where the construction fixes it."""
        return None

    def optimum(self, n: int) -> int | None:
        """The optimal makespan of a draw with n jobs, if they are unit jobs and `fewest_paths` is known."""
        if not self.has_unit_times:
            return None
        paths = self.fewest_paths()
        return None if paths is None else n + paths  # Lemma 2.6

    def _instance(
        self, relation: Relation, n: int, edges: Any, rng: Generator, groups: Any = None
    ) -> Instance:
        """Finish a draw: give times to the n jobs of this graph."""
        p1, p2 = self.draw_times(n, rng)
        return build_instance(relation, edges, p1=p1, p2=p2, groups=groups)

    def _shuffled(self, n: int, agreements: Ints, rng: Generator) -> Instance:
        """Finish a draw with random labels, so that no solver can read a good order off the numbering."""
        label = rng.permutation(n)
        return self._instance(Relation.AGREEMENTS, n, label[agreements], rng)


def edge_count_fault(edges: float) -> str | None:
    """The fault of a family that would list about this many edges, if those are too many."""
    if edges > MAX_LISTED_PAIRS:
        return f"{edges:,.0f} edges are over the limit of {MAX_LISTED_PAIRS:,}"
    return None
