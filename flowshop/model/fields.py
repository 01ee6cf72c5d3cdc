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

# An edge in a list takes 64 bits, so a bit matrix is the smaller from n^2 / 64 edges on. But a search sees a
# list whole and a matrix only in samples, so a list of up to 8 MB is kept anyway. The choice enters an
# instance's digest, which journals store.
_BITS_PER_LISTED_EDGE = 64
_ALWAYS_LISTED = 1 << 20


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
    """One machine's times as a read-only copy, or None if none were given."""
    if values is None:
        return None
    times = integers(values, name)
    if times.ndim != 1:
        raise InputError(f"{name} must hold one time for each job")
    if times.size and times.min() < 0:
        raise InputError(f"{name} of job {times.argmin()} is {times.min()}, and no time may be negative")
    return frozen(times)


def refuse_inexact_total(p1: Ints, p2: Ints) -> None:
    """Hold the total work to 2^53, and with it every makespan of a schedule that never stands idle."""
    # The float sum shows whether the exact one can be taken without overflow.
    if p1.sum(dtype=float) + p2.sum(dtype=float) > 2 * MAX_TIME or p1.sum() + p2.sum() > MAX_TIME:
        raise InputError("the times add up to more than 2^53, beyond which makespans are not exact")


def job_count(sizes: dict[str, int]) -> int:
    """The one number of jobs that all arguments show. `sizes` holds it by the argument's name."""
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
    return max(_ALWAYS_LISTED, n * n // _BITS_PER_LISTED_EDGE)


def stored_pairs(edges: Any, n: int) -> ListedGraph | BitGraph:
    """The edges as a list or as bits. The choice depends on the edges alone, not on how they came."""
    if isinstance(edges, BitGraph):
        if edges.degrees().sum() // 2 > dense_from(n):
            return BitGraph(n, frozen(edges.rows))
        edges = edges.edges_within()
    listed = simple_edges(vertex_pairs(edges, "edges"), n)
    if len(listed) > dense_from(n):
        return BitGraph(n, frozen(BitGraph.of(n, listed).rows))
    return ListedGraph(n, listed)


def unique_ids(ids: Any, n: int) -> Any:
    """The ids, if no two are equal as text. Ascending numbers are distinct as they are, and stay numbers."""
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
    codes = []
    for group in groups.tolist() if isinstance(groups, np.ndarray) else groups:
        if group is None or group == "" or group != group:  # only NaN differs from itself
            codes.append(-1)
        else:
            codes.append(numbers.setdefault(str(group), len(numbers)))
    if not numbers:
        return None, ()
    return frozen(np.array(codes, np.int32)), tuple(numbers)
