"""What every family has."""

from typing import Annotated, Any, ClassVar, Self

from numpy.random import Generator
from pydantic import Field, model_validator

from flowshop._util.arrays import MAX_JOBS, Ints
from flowshop._util.seeds import random_source
from flowshop._util.settings import Settings
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation

Jobs = Annotated[int, Field(ge=0, le=MAX_JOBS)]
Count = Annotated[int, Field(ge=1, le=MAX_JOBS)]
Share = Annotated[float, Field(ge=0, le=1)]
Degree = Annotated[float, Field(ge=0, le=MAX_JOBS)]
Time = Annotated[int, Field(ge=0, le=10**12)]


class Family(Settings):
    """Times are drawn uniformly from `min_time` to `max_time`, so the default is unit jobs."""

    name: ClassVar[str]
    min_time: Time = 1
    max_time: Time = 1

    @model_validator(mode="after")
    def _validate(self) -> Self:
        if self.min_time > self.max_time:
            raise ValueError(f"min_time {self.min_time} is above max_time {self.max_time}")
        if fault := self.fault():
            raise ValueError(fault)
        return self

    def fault(self) -> str | None:
        """What is wrong with this combination of parameters."""
        return None

    def draw(self, seed: int) -> Instance:
        # On the solvers' stream, their random order of the jobs would undo the random labels.
        return self.build(random_source(seed, stream=1))

    def build(self, rng: Generator) -> Instance:
        raise NotImplementedError

    def fewest_paths(self) -> int | None:
        """The size of a smallest path cover, where the construction fixes it."""
        return None

    def optimum(self, n: int) -> int | None:
        paths = self.fewest_paths() if self.min_time == self.max_time == 1 else None
        return None if paths is None else n + paths

    def _instance(
        self, relation: Relation, n: int, edges: Any, rng: Generator, groups: Any = None
    ) -> Instance:
        p1, p2 = rng.integers(self.min_time, self.max_time, (2, n), endpoint=True)
        return build_instance(relation, edges, p1=p1, p2=p2, groups=groups)

    def _shuffled(self, n: int, agreements: Ints, rng: Generator) -> Instance:
        """Random labels, so that no solver can read a good order off the numbering."""
        return self._instance(Relation.AGREEMENTS, n, rng.permutation(n)[agreements], rng)
