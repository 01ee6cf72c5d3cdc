"""A hunt within one family: random sampling of its draws.

A move or a simplification might leave the family, so there are none. Every instance that is tried is one
that `generate` gives for some seed. The draws are made in a supervised child, as in a sweep.
"""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from flowshop._util.files import FilePath
from flowshop.errors import InputError
from flowshop.families.user_family import FamilyFunction
from flowshop.harness.capacity import usable_memory
from flowshop.harness.execution.pool import Pool
from flowshop.harness.planning.blocks import planned_instances
from flowshop.harness.planning.config import BlockSettings
from flowshop.harness.planning.entries import planned_solvers
from flowshop.harness.planning.grid import is_axis
from flowshop.harness.planning.plan import PlannedInstance, Run
from flowshop.harness.storage.packing import unpack_instance
from flowshop.model.instance import Instance
from flowshop.studies.worst_case import strategies
from flowshop.studies.worst_case.findings import Finding
from flowshop.studies.worst_case.referee import Referee, RefereeClosed, Trial
from flowshop.studies.worst_case.search import WorstCaseSearch
from flowshop.studies.worst_case.settings import MOST_JOBS, HuntSettings
from flowshop.studies.worst_case.space import Candidate, Kind, Space, complete_graph, random_seed

_CHEAPEST_SOLVER = "serial"  # a child draws an instance only for a run


@dataclass(frozen=True, eq=False)
class DrawnCandidate(Candidate):
    """A draw of the family, which the solver gets just as `generate` gives it."""

    drawn: Instance
    family_seed: int


@dataclass(frozen=True)
class FamilySpace(Space):
    """The draws of a family. These alone decide its graphs and times, so no move may be made in it."""

    planned: PlannedInstance  # one draw, of which all others differ only in the seed

    def instance(self, candidate: Candidate) -> Instance:
        assert isinstance(candidate, DrawnCandidate)
        return candidate.drawn

    def settings(self) -> dict[str, object]:
        return {"kind": None}


def family_space(
    family: str | FamilyFunction, parameters: Mapping[str, Any], settings: HuntSettings
) -> FamilySpace:
    """A `size`, a `min_time` or a `max_time` of the hunt stands for the family's parameter."""
    values = dict(parameters)
    for key, value in {
        "n": settings.size,
        "min_time": settings.min_time,
        "max_time": settings.max_time,
    }.items():
        if value is not None and values.setdefault(key, value) != value:
            raise InputError(f"{key} is given twice, as {value} and as {values[key]!r}")
    if "seed" in values:
        raise InputError("a hunt tries many seeds of the family; its own `--seed` varies which")
    for key, given in ({"family": family} | values).items():
        if is_axis(given):
            raise InputError(f"{key} takes one value in a hunt")
    for key in ("family", *BlockSettings.model_fields):
        if key in values:
            raise InputError(f"{key} is no parameter of a family")
    (planned,) = planned_instances(
        {"family": family, **values}, labels=[], base_seed=0, folder=Path(), most=1
    )
    if not planned.user_family:
        _refuse_too_many(planned.family, planned.parameters.get("n", 0))
    return FamilySpace(Kind.GENERAL, MOST_JOBS, min_time=0, max_time=0, planned=planned)


def _refuse_too_many(family: str, jobs: int) -> None:
    if jobs > MOST_JOBS:
        raise InputError(f"{family} gives {jobs:,} jobs, and a hunt takes at most {MOST_JOBS}")


class FamilySearch(WorstCaseSearch):
    """Draw after draw, until the time is up or the claim is refuted."""

    def __init__(self, space: FamilySpace, referee: Referee, workers: int, seed: int, progress: bool) -> None:
        super().__init__(space, referee, workers, seed, progress)
        self._planned = space.planned
        limits = {"time_limit": referee.solver.time_limit, "memory_limit": None}
        (self._cheapest,) = planned_solvers(_CHEAPEST_SOLVER, limits, Path())
        self._drawing_pool = Pool({}, 1, usable_memory() / workers)  # a draw is quick beside its proof
        self._coverage = f"random draws of {self._planned.id.removesuffix('/0').rstrip('/')}"

    def run(self, listed: list[Candidate] | None, file: FilePath | None, seconds: float) -> Trial | None:
        """There is no list and no file, and nothing is shrunk."""
        referee = self._referee
        rngs = self._rng.spawn(self._workers)
        try:
            first = self._draw(self._rng)
            self._in_parallel(lambda _: referee.warm_up(first))
            self._deadline = time.monotonic() + seconds
            self._in_parallel(
                lambda worker: strategies.sample(lambda: self._draw(rngs[worker]), referee, self._go_on)
            )
        finally:
            self._drawing_pool.close()
        if not referee.worst or referee.caught_infeasible:
            return None
        return strategies.with_proof(referee.worst, referee)

    def _draw(self, rng: Generator) -> DrawnCandidate:
        planned = replace(self._planned, seed=random_seed(rng))
        outcome = self._drawing_pool.run(Run(planned, self._cheapest))
        if outcome is None:
            raise RefereeClosed
        _refuse_too_many(planned.family, outcome.n or 0)
        if outcome.drawn is None:
            raise InputError(f"no instance was drawn for the seed {planned.seed}: {outcome.message}")
        instance = unpack_instance(outcome.drawn)
        rows, columns = np.ogrid[: instance.n, : instance.n]
        agree = ~instance.in_conflict(rows, columns) & complete_graph(instance.n)
        times = np.array([instance.p1, instance.p2])
        return DrawnCandidate(agree, times, random_seed(rng), drawn=instance, family_seed=planned.seed)

    def finding(self, trial: Trial) -> Finding:
        assert isinstance(trial.candidate, DrawnCandidate)
        return replace(
            super().finding(trial),
            family=self._planned.family,
            parameters=self._planned.parameters,
            family_seed=trial.candidate.family_seed,
        )
