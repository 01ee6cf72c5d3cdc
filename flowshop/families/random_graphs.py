"""The families of the standard random graph models. `samplers` draws their edges."""

from typing import Annotated

import numpy as np
from numpy.random import Generator
from pydantic import Field

from flowshop._util.arrays import Ints
from flowshop._util.seeds import random_source
from flowshop.families import samplers
from flowshop.families.family import FAMILY_STREAM, Count, Degree, Family, JobCount, Share, edge_count_fault
from flowshop.graph.structures.bit_matrix import BitGraph
from flowshop.model.fields import dense_from
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation

MAX_DENSE_JOBS = 100_000  # their bit matrix takes 1.25 GB


def _degree_fault(n: int, degree: float) -> str | None:
    if degree > n - 1:
        return f"agreement_degree {degree:g} is above n - 1 = {n - 1}"
    return None


class Gnp(Family):
    """Each pair conflicts independently. Give conflict_density, or the mean agreement_degree."""

    name = "gnp"
    n: JobCount
    conflict_density: Share | None = None
    agreement_degree: Degree | None = None

    def fault(self) -> str | None:
        if (self.conflict_density is None) == (self.agreement_degree is None):
            return "give one of conflict_density and agreement_degree"
        if self.n > 1 and (fault := _degree_fault(self.n, self.agreement_degree or 0)):
            return fault
        if self.n > MAX_DENSE_JOBS:  # too many for a bit matrix, so the edges must fit in a list
            _, probability = self._rarer_relation()
            return edge_count_fault(probability * self.n * (self.n - 1) / 2)
        return None

    def _rarer_relation(self) -> tuple[Relation, float]:
        """The relation that has fewer pairs to draw and to store, and the probability of each."""
        conflict = self.conflict_density
        if conflict is None:
            agreement = (self.agreement_degree or 0) / max(self.n - 1, 1)
            conflict = 1 - min(agreement, 1)
        if conflict <= 0.5:
            return Relation.CONFLICTS, conflict
        return Relation.AGREEMENTS, 1 - conflict

    def build(self, rng: Generator) -> Instance:
        relation, edges = self.draw_graph(rng)
        return self._instance(relation, self.n, edges, rng)

    def draw_graph(self, rng: Generator) -> tuple[Relation, Ints | BitGraph]:
        """The Erdős-Rényi-Gilbert model G(n, p). A sparse one is G(n, m) with a binomial m."""
        relation, probability = self._rarer_relation()
        pairs = self.n * (self.n - 1) // 2
        if probability * pairs > dense_from(self.n):
            return relation, samplers.random_bits(self.n, probability, rng)
        edge_count = int(rng.binomial(pairs, probability))
        return relation, samplers.random_edges(self.n, edge_count, rng)


def with_random_conflicts(jobs: Instance, conflict_density: float, seed: int) -> Instance:
    """These jobs with their times and names, under the graph that `gnp` draws from this seed."""
    model = Gnp(n=jobs.n, conflict_density=conflict_density)
    relation, edges = model.draw_graph(random_source(seed, stream=FAMILY_STREAM))
    return build_instance(relation, edges, p1=jobs.p1, p2=jobs.p2, ids=jobs.ids, decimals=jobs.decimals)


class Tree(Family):
    """A uniformly random tree of agreements."""

    name = "tree"
    n: JobCount

    def build(self, rng: Generator) -> Instance:
        """The tree of a random Prüfer sequence."""
        return self._shuffled(self.n, samplers.random_tree(self.n, rng), rng)


class _ByDegree(Family):
    """A family whose size is given by its jobs and their mean number of agreements."""

    n: Count
    agreement_degree: Degree

    def fault(self) -> str | None:
        edges = self.n * self.agreement_degree / 2
        return _degree_fault(self.n, self.agreement_degree) or edge_count_fault(edges)


class PlantedPath(_ByDegree):
    """A hidden Hamiltonian path, with random agreements added up to about the mean agreement_degree."""

    name = "planted-path"

    def build(self, rng: Generator) -> Instance:
        """A planted-solution model: the union of a path and G(n, m). An edge of both counts once."""
        path = samplers.path_edges(np.arange(self.n))
        wanted = round(self.n * self.agreement_degree / 2)
        extra = samplers.random_edges(self.n, max(0, wanted - len(path)), rng)
        return self._shuffled(self.n, np.concatenate([path, extra]), rng)

    def fewest_paths(self) -> int:
        return 1


class Regular(_ByDegree):
    """Each job agrees with exactly agreement_degree others."""

    name = "regular"

    @classmethod
    def number_types(cls) -> dict[str, type]:
        return super().number_types() | {"agreement_degree": int}

    def fault(self) -> str | None:
        if self.agreement_degree % 1 or self.n * self.agreement_degree % 2:
            return "agreement_degree must be whole, and n times agreement_degree even"
        return super().fault()

    def build(self, rng: Generator) -> Instance:
        """A random regular graph, from the configuration model with repairs."""
        return self._shuffled(self.n, samplers.regular(self.n, int(self.agreement_degree), rng), rng)


class Geometric(_ByDegree):
    """Random points on a torus, which agree when they are close. agreement_degree is the mean."""

    name = "geometric"

    def fault(self) -> str | None:
        # The largest disc that fits in the unit torus has radius 1/2, and so covers pi/4 of it.
        if self.agreement_degree > np.pi / 4 * (self.n - 1):
            return "agreement_degree must be at most pi/4 of n - 1, or the discs wrap round the torus"
        return super().fault()

    def build(self, rng: Generator) -> Instance:
        """Gilbert's random geometric graph."""
        return self._shuffled(self.n, samplers.geometric(self.n, self.agreement_degree, rng), rng)


class PowerLaw(_ByDegree):
    """Agreement degrees that follow a power law, with a mean of at most agreement_degree."""

    name = "power-law"
    # Above 2, a power law has a finite mean. Up to 3 its variance is infinite, which gives large hubs.
    exponent: Annotated[float, Field(gt=2, le=10)] = 2.5

    def build(self, rng: Generator) -> Instance:
        """The Chung-Lu model. The instance drops loops and repeated edges, which lowers the mean."""
        edges = samplers.power_law(self.n, self.agreement_degree, self.exponent, rng)
        return self._shuffled(self.n, edges, rng)
