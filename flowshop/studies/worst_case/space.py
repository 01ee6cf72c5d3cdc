"""The instances that a hunt may try, and the list of all of them where they are few."""

import itertools
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.families.registry import generate
from flowshop.families.small_graphs import all_graphs
from flowshop.model.instance import Instance

# `all_graphs` knows the graphs of up to this many vertices.
_LARGEST_CATALOGUED = 8
# A longer list would seldom be finished, and the start of a list is a poor sample of it. The value is a
# judgement that leaves room for the 12,346 graphs on 8 vertices.
_MOST_TO_LIST = 20_000
# Enough seeds that a hunt seldom repeats one, and few enough that the one it reports is easy to type.
_SEED_COUNT = 1 << 20


class Kind(StrEnum):
    """The class of instances that a hunt stays within."""

    UNIT = "unit"  # any graph, and all times 1
    TWO_CLIQUES = "two-cliques"  # the agreement graph is complete bipartite
    GENERAL = "general"  # any graph and any times
    NO_CONFLICTS = "no-conflicts"  # the agreement graph is complete


@dataclass(frozen=True, eq=False)
class Candidate:
    """An instance in a form that is cheap to vary, with the seed that the solver gets on it.

    The arrays are never written to, so candidates may share them.
    """

    agree: Mask  # the agreement graph, as a symmetric matrix with an empty diagonal
    times: Ints  # by machine and job
    seed: int  # for the solver's tie-breaks

    @property
    def n(self) -> int:
        return len(self.agree)

    @property
    def edges(self) -> Edges:
        """The agreements, each once."""
        return np.argwhere(np.triu(self.agree)).astype(np.int32)

    def among(self, jobs: Ints) -> "Candidate":
        """The instance on these jobs alone, numbered in the order given."""
        return Candidate(self.agree[np.ix_(jobs, jobs)], self.times[:, jobs], self.seed)

    def shuffled(self, rng: Generator) -> "Candidate":
        """The same instance with other tie-breaks: another order of the jobs, and another seed."""
        reordered = self.among(rng.permutation(self.n))
        return replace(reordered, seed=random_seed(rng))

    def toggled(self, u: int, v: int) -> "Candidate":
        """With a conflict between u and v turned into an agreement, or the reverse. u = v changes nothing."""
        agree = self.agree.copy()
        if u != v:
            agree[u, v] = agree[v, u] = not agree[u, v]
        return replace(self, agree=agree)

    def with_time(self, machine: int, job: int, time: int) -> "Candidate":
        times = self.times.copy()
        times[machine, job] = time
        return replace(self, times=times)


def random_seed(rng: Generator) -> int:
    """A seed for the solver."""
    return int(rng.integers(_SEED_COUNT))


def across(part_of: Mask | Ints) -> Mask:
    """The complete multipartite graph: two jobs are joined if they lie in different parts."""
    return part_of[:, None] != part_of


def complete_graph(n: int) -> Mask:
    """The agreement graph of n jobs without conflicts."""
    return across(np.arange(n))


@dataclass(frozen=True)
class Space:
    """All instances of one kind with `size` jobs, whose times lie from `min_time` to `max_time` inclusive.

    Its fields are written to hunt.json under these names.
    """

    kind: Kind
    size: int
    min_time: int
    max_time: int

    @property
    def any_graph(self) -> bool:
        """Whether a single edge may be added or dropped without leaving the space."""
        return self.kind in (Kind.UNIT, Kind.GENERAL)

    def settings(self) -> dict[str, object]:
        """What hunt.json records of it."""
        return dict(vars(self))

    def instance(self, candidate: Candidate) -> Instance:
        """The candidate as the solver gets it."""
        p1, p2 = candidate.times
        if self.kind is Kind.TWO_CLIQUES:
            # Job 0 agrees with exactly the jobs of the other clique.
            return Instance.from_groups(np.where(candidate.agree[0], "B", "A"), p1=p1, p2=p2)
        if self.kind is Kind.NO_CONFLICTS:
            return Instance.from_conflicts([], p1=p1, p2=p2)
        return Instance.from_agreements(candidate.edges, p1=p1, p2=p2)

    def graph_of(self, instance: Instance) -> Mask:
        """The agreement matrix of an instance with `size` jobs."""
        rows, columns = np.ogrid[: self.size, : self.size]
        return ~instance.in_conflict(rows, columns) & complete_graph(self.size)

    def every_candidate(self) -> list[Candidate] | None:
        """Each instance at least once, up to the order of its jobs. None if there are too many to list."""
        timings = self._every_timing()
        if timings is None:
            return None
        graphs = self._every_graph()
        if graphs is None or len(timings) * len(graphs) > _MOST_TO_LIST:
            return None
        return [Candidate(graph, times, seed=0) for graph in graphs for times in timings]

    def _every_graph(self) -> list[Mask] | None:
        """Up to isomorphism. None if they are not known."""
        if self.kind is Kind.TWO_CLIQUES:
            jobs = np.arange(self.size)
            return [across(jobs < smaller_clique) for smaller_clique in range(self.size // 2 + 1)]
        if self.kind is Kind.NO_CONFLICTS:
            return [complete_graph(self.size)]
        if self.size > _LARGEST_CATALOGUED:
            return None
        return [self.graph_of(generate("graph6", code=code)) for code in all_graphs(self.size)]

    def _every_timing(self) -> list[Ints] | None:
        """Each way to give all operations a time. None if there are too many to list."""
        values = range(self.min_time, self.max_time + 1)
        operations = 2 * self.size
        if len(values) ** operations > _MOST_TO_LIST:
            return None
        return [np.reshape(times, (2, -1)) for times in itertools.product(values, repeat=operations)]
