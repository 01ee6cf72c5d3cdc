"""Families whose graph has a given shape: a grid, cliques of conflicts, or one particular graph."""

from typing import Annotated, Literal

import numpy as np
from numpy.random import Generator
from pydantic import Field

from flowshop.families.family import Count, Family, JobCount, Share, edge_count_fault
from flowshop.graph.structures.edge_list import NO_EDGES
from flowshop.model.instance import Instance
from flowshop.model.relation import Relation

# McKay's graph6 format: each character holds six bits, counted from "?".
_GRAPH6_ZERO = ord("?")
_GRAPH6_BITS = 6


class Grid(Family):
    """A rows by columns grid of agreements."""

    name = "grid"
    rows: Count
    columns: Count

    def fault(self) -> str | None:
        return edge_count_fault(2 * self.rows * self.columns)

    def build(self, rng: Generator) -> Instance:
        cell = np.arange(self.rows * self.columns).reshape(self.rows, self.columns)
        across = np.column_stack([cell[:, :-1].ravel(), cell[:, 1:].ravel()])
        down = np.column_stack([cell[:-1].ravel(), cell[1:].ravel()])
        return self._shuffled(cell.size, np.concatenate([across, down]), rng)

    def fewest_paths(self) -> int:
        """One path goes to and fro along the rows."""
        return 1


class Groups(Family):
    """Each of n patients sees one of several doctors, at random. A doctor's patients conflict."""

    name = "groups"
    n: JobCount
    groups: Count

    def build(self, rng: Generator) -> Instance:
        """Disjoint conflict cliques of multinomial sizes, so the agreements are complete multipartite."""
        doctor = rng.integers(self.groups, size=self.n) + 1
        return self._instance(Relation.CONFLICTS, self.n, NO_EDGES, rng, doctor)


class CliqueAndIndependent(Family):
    """The share split of the jobs form one conflict clique, and the others conflict with nothing."""

    name = "clique-independent"
    n: JobCount
    split: Share = 0.5

    @property
    def _clique_size(self) -> int:
        return round(self.split * self.n)

    def build(self, rng: Generator) -> Instance:
        """One group with random members, so the agreements are a complete split graph."""
        in_clique = rng.permutation(self.n) < self._clique_size
        groups = ["1" if is_member else None for is_member in in_clique]
        return self._instance(Relation.CONFLICTS, self.n, NO_EDGES, rng, groups)

    def fewest_paths(self) -> int:
        """No two jobs of the clique are neighbours on a path, and each other job can link two of them."""
        if self.n == 0:
            return 0
        others = self.n - self._clique_size
        return max(self._clique_size - others, 1)


class Graph6(Family):
    """The agreement graph with this graph6 code."""

    name = "graph6"
    # A first "~" would begin the longer header of a graph with more than 62 vertices.
    code: Annotated[str, Field(pattern=r"^[?-}][?-~]*$")]

    def fault(self) -> str | None:
        # The first character gives n, and the others hold a bit for each pair of vertices.
        n = ord(self.code[0]) - _GRAPH6_ZERO
        pairs = n * (n - 1) // 2
        if len(self.code) != 1 + (pairs + _GRAPH6_BITS - 1) // _GRAPH6_BITS:
            return "code has the wrong length"
        return None

    def build(self, rng: Generator) -> Instance:
        import networkx as nx  # slow to load, and most families do without

        graph = nx.from_graph6_bytes(self.code.encode())
        return self._shuffled(len(graph), np.array(graph.edges, np.int64).reshape(-1, 2), rng)


class Classic(Family):
    """One of the real social networks that ship with networkx, read as agreements."""

    name = "classic"
    graph: Literal["karate_club", "davis_southern_women", "florentine_families", "les_miserables"]

    def build(self, rng: Generator) -> Instance:
        """The jobs keep the network's order, and its names as their ids. Only the times are random."""
        import networkx as nx

        graph = getattr(nx, f"{self.graph}_graph")()
        return self._instance(Relation.AGREEMENTS, len(graph), graph, rng)
