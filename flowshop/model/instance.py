"""The jobs, their times, and which of them may run together."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop._util.arrays import Edges, Ints, Mask, frozen, integers
from flowshop._util.messages import counted
from flowshop.errors import InputError
from flowshop.graph.structures.bit_matrix import BitGraph
from flowshop.graph.structures.complement import Complement
from flowshop.graph.structures.edge_list import NO_EDGES, ListedGraph, simple_edges
from flowshop.graph.structures.from_networkx import is_networkx, numbered
from flowshop.graph.structures.protocol import Graph
from flowshop.model import fields

MAX_LISTED_PAIRS = 50_000_000


class Relation(StrEnum):
    """What the listed pairs of an instance are."""

    CONFLICTS = "conflicts"
    AGREEMENTS = "agreements"


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """An immutable instance, whose jobs are numbered 0..n-1.

    Build one with `from_conflicts`, `from_agreements` or `from_groups`. It keeps the relation as given.
    All times are whole numbers. Those of a file with decimal times count steps of 10^-`decimals`.

    >>> instance = Instance.from_conflicts([(0, 1)], p1=[3, 8, 1], p2=[8, 2, 1])
    >>> instance.n, instance.agreements().tolist()
    (3, [[0, 2], [1, 2]])
    """

    p1: NDArray[np.int64]
    p2: NDArray[np.int64]
    relation: Relation
    decimals: int
    _pairs: ListedGraph | BitGraph
    _ids: Sequence[str] | range | Ints
    group_numbers: Ints | None  # positions in `group_names`, or -1
    group_names: tuple[str, ...]

    @staticmethod
    def from_conflicts(
        edges: Any,
        n: int | None = None,
        *,
        p1: Any = None,
        p2: Any = None,
        ids: Any = None,
        groups: Any = None,
    ) -> "Instance":
        """Jobs of which the given pairs, and those in one group, never run together.

        `edges` is an (m, 2) array of job numbers or a networkx graph. Times default to 1, and ids to the
        job numbers or the graph's nodes. `groups` holds a name for each job, or None for no group.
        """
        return build_instance(Relation.CONFLICTS, edges, n=n, p1=p1, p2=p2, ids=ids, groups=groups)

    @staticmethod
    def from_agreements(
        edges: Any,
        n: int | None = None,
        *,
        p1: Any = None,
        p2: Any = None,
        ids: Any = None,
        groups: Any = None,
    ) -> "Instance":
        """Jobs of which only the given pairs may run together. The arguments are as in `from_conflicts`."""
        return build_instance(Relation.AGREEMENTS, edges, n=n, p1=p1, p2=p2, ids=ids, groups=groups)

    @staticmethod
    def from_groups(groups: Any, *, p1: Any = None, p2: Any = None, ids: Any = None) -> "Instance":
        """Jobs that conflict exactly when they share a group."""
        return build_instance(Relation.CONFLICTS, NO_EDGES, p1=p1, p2=p2, ids=ids, groups=groups)

    @property
    def n(self) -> int:
        return len(self.p1)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(map(str, self._ids.tolist() if isinstance(self._ids, np.ndarray) else self._ids))

    def id_of(self, job: int) -> str:
        return str(self._ids[job])

    @cached_property
    def agreement_degrees(self) -> Ints:
        return frozen(self.agreement_graph.degrees(self._everyone))

    @cached_property
    def groups(self) -> tuple[str | None, ...]:
        if self.group_numbers is None:
            return (None,) * self.n
        names = (*self.group_names, None)
        return tuple(names[group] for group in self.group_numbers.tolist())

    @cached_property
    def is_unit(self) -> bool:
        return bool(self.decimals == 0 and np.all(self.p1 == 1) and np.all(self.p2 == 1))

    def in_units(self, time: int) -> int | Decimal:
        """A time of this instance, exactly, in the unit of the file that it came from."""
        whole, rest = divmod(int(time), 10**self.decimals)
        return Decimal(int(time)).scaleb(-self.decimals).normalize() if rest else whole

    def in_conflict(self, u: Any, v: Any) -> Any:
        """Whether jobs `u` and `v` conflict: for two job numbers, or pair by pair for arrays of them."""
        u, v = np.broadcast_arrays(u, v)
        if u.size == 0:
            return np.zeros(u.shape, np.bool_)
        if min(u.min(), v.min()) < 0 or max(u.max(), v.max()) >= self.n:
            raise InputError(f"job numbers run from 0 to {self.n - 1}")
        conflict = np.full(u.shape, self.relation is Relation.AGREEMENTS)
        if self.listed_count:
            pairs = np.column_stack([np.minimum(u, v).ravel(), np.maximum(u, v).ravel()]).astype(np.int32)
            conflict ^= self._pairs.has_edges(pairs).reshape(u.shape)
        if self.group_numbers is not None:
            group = self.group_numbers.take(u)
            conflict |= (group == self.group_numbers.take(v)) & (group >= 0)
        conflict &= u != v
        return conflict if conflict.ndim else bool(conflict)

    def agreements(self) -> Edges:
        """All pairs `u < v` that may run together. Refused above 50 million pairs."""
        _refuse_long_list(self.agreement_count, "agreements")
        return self.agreement_graph.edges_within(self._everyone)

    def conflicts(self) -> Edges:
        """All pairs `u < v` in conflict, those within groups too. Refused above 50 million pairs."""
        _refuse_long_list(self.conflict_count, "conflicts")
        if self.relation is Relation.CONFLICTS and self.group_numbers is None:
            return self.listed_pairs()
        graph, distinct = self.agreement_graph, np.arange(self.n)
        if isinstance(graph, BitGraph):
            return graph.between_colours(distinct, flipped=True).edges_within(self._everyone)
        if isinstance(graph, ListedGraph):
            return Complement(graph, distinct).edges_within(self._everyone)
        within = [jobs[np.column_stack(np.triu_indices(len(jobs), 1))] for jobs in self._group_members]
        return simple_edges(np.concatenate([self.listed_pairs(), *within]), self.n)

    @property
    def _everyone(self) -> Mask:
        return np.ones(self.n, np.bool_)

    def listed_pairs(self) -> Edges:
        if isinstance(self._pairs, ListedGraph):
            return self._pairs.edges
        _refuse_long_list(self.listed_count, self.relation)
        return self._pairs.edges_within(self._everyone)

    @cached_property
    def listed_count(self) -> int:
        if isinstance(self._pairs, ListedGraph):
            return len(self._pairs.edges)
        return int(self._pairs.degrees(self._everyone).sum()) // 2

    @property
    def _colour(self) -> Ints:
        """The groups, with a new one for each job that has none."""
        if self.group_numbers is None:
            return np.arange(self.n)
        return np.where(self.group_numbers < 0, len(self.group_names) + np.arange(self.n), self.group_numbers)

    @property
    def _group_members(self) -> list[Ints]:
        if self.group_numbers is None:
            return []
        ends = np.cumsum(np.bincount(self.group_numbers + 1))
        return np.split(np.argsort(self.group_numbers, kind="stable"), ends)[1:-1]

    @cached_property
    def agreement_count(self) -> int:
        return int(self.agreement_graph.degrees(self._everyone).sum()) // 2

    @property
    def conflict_count(self) -> int:
        return self.n * (self.n - 1) // 2 - self.agreement_count

    @cached_property
    def agreement_graph(self) -> Graph:
        pairs, flipped = self._pairs, self.relation is Relation.CONFLICTS
        if self.group_numbers is None and not flipped:
            return pairs
        colour = self._colour
        if isinstance(pairs, BitGraph):
            return pairs.between_colours(colour, flipped)
        ends = colour[pairs.edges]
        across = ListedGraph(self.n, frozen(pairs.edges[ends[:, 0] != ends[:, 1]]))
        if not flipped:
            return across
        graph = Complement(across, colour)
        if graph.degrees(self._everyone).sum() > 10_000 + 4 * (self.n + len(pairs.edges)):
            return graph
        return ListedGraph(self.n, frozen(graph.edges_within(self._everyone)))

    @cached_property
    def digest(self) -> str:
        """A fingerprint of all that a solver's answer depends on."""
        stored = self._pairs.edges if isinstance(self._pairs, ListedGraph) else self._pairs.rows
        digest = hashlib.sha256(f"{self.relation} {self.n} {self.decimals} {stored.shape}".encode())
        for array in (
            self.p1,
            self.p2,
            stored,
            NO_EDGES if self.group_numbers is None else self.group_numbers,
        ):
            digest.update(np.ascontiguousarray(array).reshape(-1).view(np.uint8).data)
        return digest.hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return (self.digest, self.ids, self.groups) == (other.digest, other.ids, other.groups)

    def __reduce__(self) -> tuple[Any, ...]:
        stored = self._pairs, self._ids, self.group_numbers, self.group_names
        return _unpickled, (self.p1, self.p2, self.relation, self.decimals, *stored)

    def __hash__(self) -> int:
        return hash(self.digest)

    @property
    def description(self) -> str:
        jobs = counted(self.n, "unit job" if self.is_unit else "job")
        pairs = counted(self.listed_count, self.relation.removesuffix("s"))
        if not self.group_names:
            return f"{jobs}, {pairs}"
        listed = bool(self.listed_count) or self.relation is Relation.AGREEMENTS
        return f"{jobs}, {counted(len(self.group_names), 'group')}" + f", {pairs} listed" * listed

    def __repr__(self) -> str:
        return f"<Instance: {self.description}>"

    def _repr_html_(self) -> str:
        # By name: a run's key covers what its solver imports, and must not change with the report's code.
        return import_module("flowshop.report.display").instance_html(self)


def build_instance(
    relation: Relation,
    edges: Any,
    *,
    n: int | None = None,
    p1: Any = None,
    p2: Any = None,
    ids: Any = None,
    groups: Any = None,
    decimals: int = 0,
) -> Instance:
    """Validate and copy what a caller gave. `edges` may also be a `BitGraph`, which is taken over."""
    sizes = {} if n is None else {"n": int(integers([n], "n")[0])}
    if is_networkx(edges):
        nodes, edges = numbered(edges)
        sizes["the graph"], ids = len(nodes), nodes if ids is None else ids
    p1, p2 = fields.machine_times(p1, "p1"), fields.machine_times(p2, "p2")
    ids, groups = fields.per_job(ids, "ids"), fields.per_job(groups, "groups")
    given = {"p1": p1, "p2": p2, "ids": ids, "groups": groups}
    n = fields.job_count(sizes | {name: len(value) for name, value in given.items() if value is not None})
    ones = frozen(np.ones(n, np.int64))
    p1, p2 = (ones if times is None else times for times in (p1, p2))
    fields.refuse_inexact_total(p1, p2)
    pairs = fields.stored_pairs(edges, n)
    return Instance(
        p1, p2, relation, decimals, pairs, fields.unique_ids(ids, n), *fields.numbered_groups(groups)
    )


def _unpickled(*values: Any) -> Instance:
    instance = Instance(*values)
    for value in (*values, *vars(instance._pairs).values()):
        if isinstance(value, np.ndarray):
            frozen(value)
    return instance


def _refuse_long_list(count: int, what: str) -> None:
    if count > MAX_LISTED_PAIRS:
        raise InputError(f"the instance has {count:,} {what}, and at most {MAX_LISTED_PAIRS:,} are listed")
