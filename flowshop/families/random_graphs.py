"""One class for each family: its parameters, how it draws an instance, and its optimum where known."""

from typing import Annotated, Literal

import numpy as np
from numpy.random import Generator
from pydantic import Field

from flowshop._util.arrays import MAX_JOBS
from flowshop.families import samplers as graphs
from flowshop.families.family import Count, Degree, Family, Jobs, Share
from flowshop.graph.structures.edge_list import NO_EDGES
from flowshop.model.fields import dense_from
from flowshop.model.instance import Instance
from flowshop.model.relation import MAX_LISTED_PAIRS, Relation

MAX_DENSE_JOBS = 100_000  # their bit matrix takes 1.25 GB


def _too_many(edges: float) -> str | None:
    return (
        f"{edges:,.0f} edges are over the limit of {MAX_LISTED_PAIRS:,}" if edges > MAX_LISTED_PAIRS else None
    )


def _too_dense(n: int, degree: float) -> str | None:
    return f"agreement_degree {degree:g} is above n - 1 = {n - 1}" if degree > n - 1 else None


class Gnp(Family):
    """Each pair conflicts independently. Give conflict_density, or the mean agreement_degree."""

    name = "gnp"
    n: Jobs
    conflict_density: Share | None = None
    agreement_degree: Degree | None = None

    def fault(self) -> str | None:
        if (self.conflict_density is None) == (self.agreement_degree is None):
            return "give one of conflict_density and agreement_degree"
        if self.n > 1 and (fault := _too_dense(self.n, self.agreement_degree or 0)):
            return fault
        return _too_many(self._rarer()[1] * self.n * (self.n - 1) / 2) if self.n > MAX_DENSE_JOBS else None

    def _rarer(self) -> tuple[Relation, float]:
        agree = (self.agreement_degree or 0) / max(self.n - 1, 1)
        conflict = 1 - min(agree, 1) if self.conflict_density is None else self.conflict_density
        return (Relation.CONFLICTS, conflict) if conflict <= 0.5 else (Relation.AGREEMENTS, 1 - conflict)

    def build(self, rng: Generator) -> Instance:
        (relation, probability), pairs = self._rarer(), self.n * (self.n - 1) // 2
        if probability * pairs > dense_from(self.n):
            return self._instance(relation, self.n, graphs.random_bits(self.n, probability, rng), rng)
        edges = graphs.random_edges(self.n, int(rng.binomial(pairs, probability)), rng)
        return self._instance(relation, self.n, edges, rng)


class TriangleChain(Family):
    """k triangles in a row, on which Algorithms A and B give 4k against the optimum 3k + 1."""

    name = "triangle-chain"
    k: Annotated[int, Field(ge=1, le=MAX_JOBS // 4)]

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(3 * self.k, graphs.triangle_chain(self.k), rng)

    def fewest_paths(self) -> int:
        return 1


class BalancedCliques(Family):
    """Two conflict cliques, with the share split of the jobs in the first. Algorithm C's worst case."""

    name = "balanced-cliques"
    n: Jobs
    split: Share = 0.5

    def build(self, rng: Generator) -> Instance:
        second = rng.permutation(self.n) >= round(self.split * self.n)
        return self._instance(Relation.CONFLICTS, self.n, NO_EDGES, rng, second.astype(np.int8) + 1)

    def fewest_paths(self) -> int:
        # A path alternates between the cliques, so it takes at most one more from the larger.
        return max(abs(self.n - 2 * round(self.split * self.n)), min(self.n, 1))


class SunRich(Family):
    """Suns, triangles and pendant paths around a few separator vertices: hard for Algorithm B's search."""

    name = "sun-rich"
    n: Jobs

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(self.n, graphs.sun_rich(self.n, rng), rng)


class Tree(Family):
    """A uniformly random tree of agreements."""

    name = "tree"
    n: Jobs

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(self.n, graphs.random_tree(self.n, rng), rng)


class _ByDegree(Family):
    n: Count
    agreement_degree: Degree

    def fault(self) -> str | None:
        return _too_dense(self.n, self.agreement_degree) or _too_many(self.n * self.agreement_degree / 2)


class PlantedPath(_ByDegree):
    """A hidden Hamiltonian path, with random agreements added up to about the mean agreement_degree."""

    name = "planted-path"

    def build(self, rng: Generator) -> Instance:
        extra = graphs.random_edges(
            self.n, max(0, round(self.n * self.agreement_degree / 2) - self.n + 1), rng
        )
        return self._shuffled(self.n, np.concatenate([graphs.path_edges(np.arange(self.n)), extra]), rng)

    def fewest_paths(self) -> int:
        return 1


class Regular(_ByDegree):
    """Each job agrees with exactly agreement_degree others."""

    name = "regular"

    def fault(self) -> str | None:
        if self.agreement_degree % 1 or self.n * self.agreement_degree % 2:
            return "agreement_degree must be whole, and n times agreement_degree even"
        return super().fault()

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(self.n, graphs.regular(self.n, int(self.agreement_degree), rng), rng)


class Geometric(_ByDegree):
    """Random points on a torus, which agree when they are close. agreement_degree is the mean."""

    name = "geometric"

    def fault(self) -> str | None:
        if self.agreement_degree > np.pi / 4 * (self.n - 1):
            return "agreement_degree must be at most pi/4 of n - 1, or the discs wrap round the torus"
        return super().fault()

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(self.n, graphs.geometric(self.n, self.agreement_degree, rng), rng)


class PowerLaw(_ByDegree):
    """Agreement degrees that follow a power law, with a mean of at most agreement_degree."""

    name = "power-law"
    exponent: Annotated[float, Field(gt=2, le=10)] = 2.5

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(
            self.n, graphs.power_law(self.n, self.agreement_degree, self.exponent, rng), rng
        )


class Grid(Family):
    """A rows by columns grid of agreements."""

    name = "grid"
    rows: Count
    columns: Count

    def fault(self) -> str | None:
        return _too_many(2 * self.rows * self.columns)

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(self.rows * self.columns, graphs.grid(self.rows, self.columns), rng)

    def fewest_paths(self) -> int:
        return 1


class Groups(Family):
    """Each of n patients sees one of several doctors, at random. A doctor's patients conflict."""

    name = "groups"
    n: Jobs
    groups: Count

    def build(self, rng: Generator) -> Instance:
        return self._instance(
            Relation.CONFLICTS, self.n, NO_EDGES, rng, rng.integers(self.groups, size=self.n) + 1
        )


class CliqueAndIndependent(Family):
    """The share split of the jobs form one conflict clique, and the others conflict with nothing."""

    name = "clique-independent"
    n: Jobs
    split: Share = 0.5

    def build(self, rng: Generator) -> Instance:
        member = rng.permutation(self.n) < round(self.split * self.n)
        return self._instance(Relation.CONFLICTS, self.n, NO_EDGES, rng, ["1" if m else None for m in member])

    def fewest_paths(self) -> int:
        # No two jobs of the clique are neighbours on a path.
        return max(2 * round(self.split * self.n) - self.n, min(self.n, 1))


class Graph6(Family):
    """The agreement graph with this graph6 code."""

    name = "graph6"
    code: Annotated[str, Field(pattern=r"^[?-}][?-~]*$")]

    def fault(self) -> str | None:
        n = ord(self.code[0]) - 63
        return None if len(self.code) == 1 + (n * (n - 1) // 2 + 5) // 6 else "code has the wrong length"

    def build(self, rng: Generator) -> Instance:
        import networkx as nx

        graph = nx.from_graph6_bytes(self.code.encode())
        return self._shuffled(len(graph), np.array(graph.edges, np.int64).reshape(-1, 2), rng)


class Classic(Family):
    """One of the real social networks that ship with networkx, read as agreements."""

    name = "classic"
    graph: Literal["karate_club", "davis_southern_women", "florentine_families", "les_miserables"]

    def build(self, rng: Generator) -> Instance:
        import networkx as nx

        graph = getattr(nx, f"{self.graph}_graph")()
        return self._instance(Relation.AGREEMENTS, len(graph), graph, rng)
