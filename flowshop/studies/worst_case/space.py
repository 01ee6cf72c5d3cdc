"""The instances that a hunt may try, and the steps that lead from one to another."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.families.registry import generate
from flowshop.families.small_graphs import all_graphs
from flowshop.model.instance import Instance

_LARGEST_CATALOGUED = 8  # jobs, for which all graphs are known
_MOST_TO_LIST = 20_000
_SEEDS = 1 << 20


class Kind(StrEnum):
    UNIT = "unit"
    TWO_CLIQUES = "two-cliques"
    GENERAL = "general"
    NO_CONFLICTS = "no-conflicts"


@dataclass(frozen=True, eq=False)
class Candidate:
    agree: Mask  # a symmetric matrix with an empty diagonal
    times: Ints  # by machine and job
    seed: int  # for the solver's tie-breaks

    @property
    def n(self) -> int:
        return len(self.agree)

    @property
    def edges(self) -> Edges:
        return np.argwhere(np.triu(self.agree)).astype(np.int32)

    def among(self, jobs: Ints) -> "Candidate":
        return Candidate(self.agree[np.ix_(jobs, jobs)], self.times[:, jobs], self.seed)

    def shuffled(self, rng: Generator) -> "Candidate":
        """The same instance with other tie-breaks: another order of the jobs, and another seed."""
        return replace(self.among(rng.permutation(self.n)), seed=int(rng.integers(_SEEDS)))

    def toggled(self, u: int, v: int) -> "Candidate":
        agree = self.agree.copy()
        agree[u, v] = agree[v, u] = u != v and not agree[u, v]
        return replace(self, agree=agree)

    def with_time(self, machine: int, job: int, time: int) -> "Candidate":
        times = self.times.copy()
        times[machine, job] = time
        return replace(self, times=times)


def _across(side: Mask | Ints) -> Mask:
    """All pairs on different sides."""
    return side[:, None] != side


@dataclass(frozen=True)
class Space:
    kind: Kind
    size: int
    min_time: int
    max_time: int

    @property
    def any_graph(self) -> bool:
        return self.kind in (Kind.UNIT, Kind.GENERAL)

    def instance(self, candidate: Candidate) -> Instance:
        p1, p2 = candidate.times
        if self.kind is Kind.TWO_CLIQUES:
            return Instance.from_groups(np.where(candidate.agree[0], "B", "A"), p1=p1, p2=p2)
        if self.kind is Kind.NO_CONFLICTS:
            return Instance.from_conflicts([], p1=p1, p2=p2)
        return Instance.from_agreements(candidate.edges, p1=p1, p2=p2)

    def graph_of(self, instance: Instance) -> Mask:
        return ~instance.in_conflict(*np.ogrid[: self.size, : self.size]) & _across(np.arange(self.size))

    def every_graph(self) -> list[Mask] | None:
        """Up to isomorphism. None if they are not known."""
        if self.kind is Kind.TWO_CLIQUES:
            return [_across(np.arange(self.size) < first) for first in range(self.size // 2 + 1)]
        if self.kind is Kind.NO_CONFLICTS:
            return [_across(np.arange(self.size))]
        if self.size > _LARGEST_CATALOGUED:
            return None
        return [self.graph_of(generate("graph6", code=code)) for code in all_graphs(self.size)]

    def every_timing(self) -> list[Ints] | None:
        """None if there are too many to try."""
        values = range(self.min_time, self.max_time + 1)
        if len(values) ** (2 * self.size) > _MOST_TO_LIST:
            return None
        return [np.reshape(times, (2, -1)) for times in itertools.product(values, repeat=2 * self.size)]

    def everything(self) -> list[Candidate] | None:
        """Each instance once or more, or None if there are too many."""
        timings = self.every_timing()
        graphs = timings and self.every_graph()
        if not timings or not graphs or len(timings) * len(graphs) > _MOST_TO_LIST:
            return None
        return [Candidate(graph, times, 0) for graph in graphs for times in timings]

    def draw(self, rng: Generator) -> Candidate:
        """At any density, even or not, and with any spread of times."""
        n = self.size
        if self.any_graph:
            # Communities of random sizes, denser inside than across. With a single one, that is G(n, p).
            apart = _across(rng.integers(rng.integers(1, n // 2 + 2), size=n))
            chance = np.where(apart, n ** -rng.uniform(0.8, 1.6), n ** -(rng.random() ** 3))
            agree = np.triu(rng.random((n, n)) < chance, 1)
            agree |= agree.T
        else:
            agree = _across(rng.random(n) < rng.random() if self.kind is Kind.TWO_CLIQUES else np.arange(n))
        longest = self.min_time + int((self.max_time - self.min_time + 2) ** rng.random()) - 1
        return Candidate(agree, rng.integers(self.min_time, longest + 1, (2, n)), int(rng.integers(_SEEDS)))

    def near(self, candidate: Candidate, rng: Generator) -> Candidate:
        """One random change, or a few."""
        steps = [self._graph_step, self._graph_step, self._job_step] if self.any_graph else []
        steps += [self._side_step] * (self.kind is Kind.TWO_CLIQUES)
        steps += [self._time_step] * 3 * (self.min_time < self.max_time)
        for _ in range(rng.geometric(0.6) if steps else 0):
            candidate = steps[rng.integers(len(steps))](candidate, rng)
        return candidate.shuffled(rng) if rng.random() < 0.2 else candidate

    def _graph_step(self, candidate: Candidate, rng: Generator) -> Candidate:
        """Drop an edge, or toggle any pair, or toggle a pair that a short walk joins."""
        choice, (u, v) = rng.random(), rng.integers(candidate.n, size=2)
        if choice < 0.5 and len(edges := candidate.edges):
            u, v = edges[rng.integers(len(edges))]
        elif choice < 0.75 and candidate.agree[u].any():
            v = u
            for _ in range(rng.integers(2, 4)):
                v = rng.choice(np.flatnonzero(candidate.agree[v]))
        return candidate.toggled(u, v)

    def _job_step(self, candidate: Candidate, rng: Generator) -> Candidate:
        """Take a job away from its neighbours, and put it beside another and most of that one's."""
        (u, v), agree = rng.integers(candidate.n, size=2), candidate.agree.copy()
        row = agree[v] & (rng.random(candidate.n) < 0.7)
        row[v], row[u] = True, False
        agree[u] = agree[:, u] = row
        return replace(candidate, agree=agree)

    def _side_step(self, candidate: Candidate, rng: Generator) -> Candidate:
        moved = np.arange(candidate.n) == rng.integers(candidate.n)
        return replace(candidate, agree=_across(candidate.agree[0] ^ moved))

    def _time_step(self, candidate: Candidate, rng: Generator) -> Candidate:
        machine, job = int(rng.integers(2)), int(rng.integers(candidate.n))
        old, any_time = candidate.times[machine, job], rng.integers(self.min_time, self.max_time + 1)
        choices = [
            old - 1,
            old + 1,
            any_time,
            rng.choice(candidate.times.ravel()),
            self.min_time,
            self.max_time,
        ]
        return candidate.with_time(
            machine, job, int(np.clip(rng.choice(np.array(choices)), self.min_time, self.max_time))
        )

    def simpler(self, candidate: Candidate) -> Iterator[Candidate]:
        """With fewer jobs, fewer agreements or smaller times, in that order."""
        jobs = np.arange(candidate.n)
        for count in range(1, min(3 if candidate.n <= 16 else 2, candidate.n)):
            for gone in itertools.combinations(jobs, count):
                yield candidate.among(np.delete(jobs, gone))
        for u, v in candidate.edges if self.any_graph else ():
            yield candidate.toggled(u, v)
        if (halved := np.maximum(candidate.times // 2, self.min_time)).sum() < candidate.times.sum():
            yield replace(candidate, times=halved)
        for machine, job in np.argwhere(candidate.times > self.min_time):
            old = int(candidate.times[machine, job])
            for time in sorted({self.min_time, (self.min_time + old) // 2, old - 1}):
                yield candidate.with_time(machine, job, time)
