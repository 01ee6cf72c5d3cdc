"""Turn what a caller gave into the validated, read-only fields of an instance."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop._util.arrays import MAX_JOBS, MAX_TIME, Ints, frozen, integers
from flowshop.errors import InputError
from flowshop.graph.structures.bit_matrix import BitGraph
from flowshop.graph.structures.edge_list import ListedGraph, simple_edges, vertex_pairs


def per_job(values: Any, what: str) -> Any:
    """A private copy of a sequence. Ranges and integer arrays stay compact."""
    if values is None or isinstance(values, range):
        return values
    if isinstance(values, np.ndarray) and values.dtype.kind in "iu" and values.ndim == 1:
        return frozen(values.copy())
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{what} must hold one value for each job")
    return tuple(values)


def machine_times(values: Any, name: str) -> NDArray[np.int64] | None:
    if values is None:
        return None
    times = integers(values, name)
    if times.ndim != 1:
        raise InputError(f"{name} must hold one time for each job")
    if times.size and times.min() < 0:
        raise InputError(f"{name} of job {times.argmin()} is {times.min()}, and no time may be negative")
    return frozen(times)


def refuse_inexact_total(p1: Ints, p2: Ints) -> None:
    # The float sum shows whether the exact one can be taken without overflow.
    if p1.sum(dtype=float) + p2.sum(dtype=float) > 2 * MAX_TIME or p1.sum() + p2.sum() > MAX_TIME:
        raise InputError("the times add up to more than 2^53, beyond which makespans are not exact")


def job_count(sizes: dict[str, int]) -> int:
    if not sizes:
        raise InputError("give n, the number of jobs: the edges do not show the jobs that have none")
    if len(set(sizes.values())) > 1:
        raise InputError("the number of jobs differs: " + ", ".join(f"{v} by {k}" for k, v in sizes.items()))
    n = next(iter(sizes.values()))
    if not 0 <= n <= MAX_JOBS:
        raise InputError(f"an instance has 0 to {MAX_JOBS:,} jobs, not {n:,}")
    return n


def dense_from(n: int) -> int:
    """More edges than this are kept as bits."""
    return max(1 << 20, n * n // 64)


def stored_pairs(edges: Any, n: int) -> ListedGraph | BitGraph:
    """The edges as a list or as bits. The choice depends on the edges alone, not on how they came."""
    if isinstance(edges, BitGraph):
        everyone = np.ones(n, np.bool_)
        if edges.degrees(everyone).sum() // 2 > dense_from(n):
            return BitGraph(n, frozen(edges.rows))
        edges = edges.edges_within(everyone)
    listed = simple_edges(vertex_pairs(edges, "edges"), n)
    if len(listed) > dense_from(n):
        return BitGraph(n, frozen(BitGraph.of(n, listed).rows))
    return ListedGraph(n, listed)


def unique_ids(ids: Any, n: int) -> Any:
    if ids is None:
        return range(n)
    if isinstance(ids, range) or (isinstance(ids, np.ndarray) and np.all(ids[1:] > ids[:-1])):
        return ids
    names = tuple(map(str, ids))
    if len(set(names)) < n:
        raise InputError(f"the id {Counter(names).most_common(1)[0][0]!r} names more than one job")
    return names


def numbered_groups(groups: Any) -> tuple[Ints | None, tuple[str, ...]]:
    """Number the groups in the order in which they first appear. None, NaN and "" stand for no group."""
    if groups is None:
        return None, ()
    numbers: dict[str, int] = {}
    codes = [
        -1 if group is None or group == "" or group != group else numbers.setdefault(str(group), len(numbers))
        for group in (groups.tolist() if isinstance(groups, np.ndarray) else groups)
    ]
    return (frozen(np.array(codes, np.int32)), tuple(numbers)) if numbers else (None, ())
