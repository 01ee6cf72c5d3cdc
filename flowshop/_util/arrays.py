"""Array types, and the one place where a caller's numbers and edges become arrays."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import kernel, lean
from flowshop.errors import InputError

Ints = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]
Edges = NDArray[np.int32]  # shape (m, 2)

MAX_JOBS = 50_000_000
MAX_TIME = 2**53  # up to here, JSON readers and pandas' floats hold every integer exactly
_DIGIT = 11  # bits


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


def integers(values: Any, what: str) -> NDArray[np.int64]:
    """Copy whole numbers into an array. Nothing is rounded, wrapped or parsed."""
    try:
        array = np.asarray(values if hasattr(values, "__array__") else list(values))
    except (TypeError, ValueError):
        raise InputError(f"{what} must be an array of whole numbers") from None
    if array.size == 0:
        return array.astype(np.int64)
    kind = array.dtype.kind
    if kind not in "iuf" or (kind == "f" and not np.all(array == np.floor(array))):
        raise InputError(f"{what} must be whole numbers of at most 2^53")
    if array.max() > MAX_TIME or array.min() < -MAX_TIME:
        raise InputError(f"{what} must be whole numbers of at most 2^53")
    return array.astype(np.int64)


def vertex_pairs(pairs: Any, what: str) -> NDArray[np.int64]:
    array = integers(pairs, what)
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(f"{what} must have shape (m, 2), not {array.shape}")
    return array.reshape(-1, 2)


def simple_edges(pairs: Ints, n: int) -> Edges:
    """Each edge once, as `u < v` and in sorted order, without loops."""
    if pairs.size and (pairs.min() < 0 or pairs.max() >= n):
        u, v = pairs[((pairs < 0) | (pairs >= n)).any(axis=1)][0]
        raise InputError(f"the edge ({u}, {v}) has an end outside 0..{n - 1}")
    keys, bits = np.empty(len(pairs), np.int64), int(n).bit_length()
    _as_keys(frozen(np.ascontiguousarray(pairs, np.int64).view()), keys)
    keys = sorted_by_bits(keys, range(bits), range(32, 32 + bits))
    edges = np.empty((len(keys), 2), np.int32)
    count = _as_edges(keys, edges)
    return frozen(edges[:count] if 2 * count > len(edges) else edges[:count].copy())


@lean
def _as_keys(pairs: Ints, keys: Ints) -> None:
    for e in range(len(pairs)):
        keys[e] = min(pairs[e, 0], pairs[e, 1]) << 32 | max(pairs[e, 0], pairs[e, 1])


@lean
def _as_edges(keys: Ints, edges: Edges) -> int:
    count, last = 0, -1
    for key in keys:
        edges[count, 0], edges[count, 1] = key >> 32, key & 0xFFFFFFFF
        count += key != last and key >> 32 != key & 0xFFFFFFFF
        last = key
    return count


def sorted_by_bits(keys: Ints, *fields: range) -> Ints:
    """Sort keys by some runs of their bits, the least significant first. It is stable, and spends `keys`."""
    spare = np.empty_like(keys)
    for bits in fields:
        for shift in bits[::_DIGIT]:
            _sort_by_digit(keys, spare, shift, min(_DIGIT, bits.stop - shift))
            keys, spare = spare, keys
    return keys


@kernel
def _sort_by_digit(keys: Ints, result: Ints, shift: int, width: int) -> None:
    mask = (1 << width) - 1
    place = np.zeros(mask + 2, np.int64)
    for key in keys:
        place[(key >> shift & mask) + 1] += 1
    for digit in range(mask):
        place[digit + 1] += place[digit]
    for key in keys:
        result[place[key >> shift & mask]] = key
        place[key >> shift & mask] += 1


def is_networkx(graph: object) -> bool:
    return hasattr(graph, "nodes") and hasattr(graph, "edges")


def numbered(graph: Any) -> tuple[list[Hashable], Edges]:
    """A networkx graph's nodes, and its edges as positions among them.

    Nodes 0..n-1 keep their numbers. Any others come in the graph's own order.
    """
    nodes: list[Hashable] = list(graph.nodes)
    if set(nodes) == set(range(len(nodes))):
        nodes = list(range(len(nodes)))
    position = {node: index for index, node in enumerate(nodes)}
    pairs = [(position[u], position[v]) for u, v in graph.edges()]
    return nodes, simple_edges(vertex_pairs(pairs, "edges"), len(nodes))


def random_source(seed: int, stream: int = 0) -> np.random.Generator:
    """Different streams of one seed are independent."""
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"the seed must be a whole number, 0 or more, not {seed!r}")
    return np.random.default_rng([stream, seed])
