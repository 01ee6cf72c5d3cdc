"""Which jobs conflict, kept as it was given: listed pairs, and groups whose jobs all conflict.

The listed pairs are conflicts or agreements, so one of the two graphs is nearly complete whenever the list
is short. That one is never built. All questions about it are answered from the list and the groups.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from flowshop._util.arrays import Edges, Ints, Mask, frozen
from flowshop.errors import InputError
from flowshop.graph.structures.bit_matrix import BitGraph
from flowshop.graph.structures.complement import Complement
from flowshop.graph.structures.edge_list import ListedGraph, simple_edges
from flowshop.graph.structures.protocol import Graph

MAX_LISTED_PAIRS = 50_000_000  # 400 MB as an array of edges

# The searches see all edges of a listed graph at once, and ask a complement for them round by round. So a
# complement is listed after all if it is small anyway, or no larger than a few times the input. Both limits
# count the ends of edges, and their exact values are a judgement.
_SMALL_DEGREE_SUM = 10_000
_DEGREE_SUM_PER_INPUT = 4  # for each job and each listed conflict


class Relation(StrEnum):
    """What the listed pairs of an instance are."""

    CONFLICTS = "conflicts"
    AGREEMENTS = "agreements"


@dataclass(frozen=True, eq=False)
class ConflictRelation:
    """The conflicts among jobs 0..n-1. `Instance` is the door to it, and checks the job numbers.

    Two jobs in one group conflict, even if they are listed as an agreement.
    """

    listed_as: Relation
    pairs: ListedGraph | BitGraph
    groups: Ints | None  # each job's group, or -1; None if no job has one
    group_count: int

    @property
    def n(self) -> int:
        return self.pairs.n

    @cached_property
    def agreement_graph(self) -> Graph:
        """The graph of the pairs that may run together, in a form about as large as the input."""
        pairs = self.pairs
        lists_conflicts = self.listed_as is Relation.CONFLICTS
        if self.groups is None and not lists_conflicts:
            return pairs
        colour = self.colours()
        if isinstance(pairs, BitGraph):
            return pairs.between_colours(colour, flipped=lists_conflicts)
        end_colours = colour[pairs.edges]
        between_groups = ListedGraph(self.n, frozen(pairs.edges[end_colours[:, 0] != end_colours[:, 1]]))
        if not lists_conflicts:
            return between_groups
        complement = Complement(between_groups, colour)
        affordable = _SMALL_DEGREE_SUM + _DEGREE_SUM_PER_INPUT * (self.n + len(pairs.edges))
        if complement.degrees().sum() > affordable:
            return complement
        return ListedGraph(self.n, frozen(complement.edges_within()))

    def colours(self) -> Ints:
        """Each job's group, with a new one for each job that has none. Jobs of one colour conflict."""
        if self.groups is None:
            return np.arange(self.n)
        return np.where(self.groups < 0, self.group_count + np.arange(self.n), self.groups)

    @cached_property
    def listed_count(self) -> int:
        if isinstance(self.pairs, ListedGraph):
            return len(self.pairs.edges)
        return int(self.pairs.degrees().sum()) // 2

    @cached_property
    def agreement_count(self) -> int:
        return int(self.agreement_graph.degrees().sum()) // 2

    @property
    def conflict_count(self) -> int:
        return self.n * (self.n - 1) // 2 - self.agreement_count

    def in_conflict(self, u: Ints, v: Ints) -> Mask:
        """Pair by pair, for two arrays of one shape."""
        conflict = np.full(u.shape, self.listed_as is Relation.AGREEMENTS)  # right for all unlisted pairs
        if self.listed_count:
            pairs = np.column_stack([np.minimum(u, v).ravel(), np.maximum(u, v).ravel()]).astype(np.int32)
            conflict ^= self.pairs.has_edges(pairs).reshape(u.shape)
        if self.groups is not None:
            group = self.groups.take(u)
            conflict |= (group == self.groups.take(v)) & (group >= 0)
        conflict &= u != v
        return conflict

    def conflicting_jobs(self, job: int) -> Ints:
        if self._lists_all_conflicts:
            return self.pairs.neighbours(job)
        conflicting = np.ones(self.n, np.bool_)
        conflicting[self.agreement_graph.neighbours(job)] = False
        conflicting[job] = False
        return np.flatnonzero(conflicting)

    def listed_pairs(self) -> Edges:
        if isinstance(self.pairs, ListedGraph):
            return self.pairs.edges
        _refuse_long_list(self.listed_count, self.listed_as)
        return self.pairs.edges_within()

    def agreements(self) -> Edges:
        _refuse_long_list(self.agreement_count, "agreements")
        return self.agreement_graph.edges_within()

    def conflicts(self) -> Edges:
        _refuse_long_list(self.conflict_count, "conflicts")
        if self._lists_all_conflicts:
            return self.listed_pairs()
        graph = self.agreement_graph
        own_colours = np.arange(self.n)
        if isinstance(graph, BitGraph):
            return graph.between_colours(own_colours, flipped=True).edges_within()
        if isinstance(graph, ListedGraph):
            return Complement(graph, own_colours).edges_within()
        # The agreements are too many to list, so the conflicts are the listed ones and those of the groups.
        within_groups = [jobs[np.column_stack(np.triu_indices(len(jobs), 1))] for jobs in self._members()]
        return simple_edges(np.concatenate([self.listed_pairs(), *within_groups]), self.n)

    @property
    def _lists_all_conflicts(self) -> bool:
        return self.listed_as is Relation.CONFLICTS and self.groups is None

    def _members(self) -> list[Ints]:
        """The jobs of each group."""
        if self.groups is None:
            return []
        by_group = np.argsort(self.groups, kind="stable")
        ends = np.cumsum(np.bincount(self.groups + 1))
        _without_group, *members, _empty_rest = np.split(by_group, ends)
        return members


def _refuse_long_list(count: int, what: str) -> None:
    if count > MAX_LISTED_PAIRS:
        raise InputError(f"the instance has {count:,} {what}, and at most {MAX_LISTED_PAIRS:,} are listed")
