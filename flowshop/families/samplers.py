"""Random and structured graphs as edge arrays, in time linear in their size."""

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Ints
from flowshop.graph.structures.bit_matrix import BitGraph, packed, row_blocks
from flowshop.graph.structures.edge_list import simple_edges


def random_edges(n: int, m: int, rng: Generator) -> Ints:
    """G(n, m): m different pairs, each set of them as likely as any other."""
    pairs = n * (n - 1) // 2
    if 4 * m > pairs:
        index = rng.permutation(pairs)[:m]
    else:
        index = np.empty(0, np.int64)
        while len(index) < m:
            index = np.sort(np.concatenate([index, rng.integers(0, pairs, m - len(index))]))
            index = index[np.diff(index, prepend=-1) != 0]
    # Pair number i joins i % n to the vertex i // n + 1 places further round a circle.
    step, tail = np.divmod(index, max(n, 1))
    return np.column_stack([tail, (tail + step + 1) % max(n, 1)])


def random_bits(n: int, probability: float, rng: Generator) -> BitGraph:
    """G(n, p) as a bit matrix."""
    rows = np.zeros((n, (n + 7) // 8), np.uint8)
    for block in row_blocks(n):
        height = block.stop - block.start
        drawn = rng.random((height, n - block.start), np.float32) < probability
        drawn[:, :height] = np.triu(drawn[:, :height], 1)
        rows[block, block.start // 8 :] |= packed(drawn)
        rows[block.start :, block.start // 8 : (block.stop + 7) // 8] |= packed(drawn.T.copy())
    return BitGraph(n, rows)


def path_edges(vertices: Ints) -> Ints:
    return np.column_stack([vertices[:-1], vertices[1:]])


def triangle_chain(k: int) -> Ints:
    first = 3 * np.arange(k)
    return np.concatenate([path_edges(np.arange(3 * k)), np.column_stack([first, first + 2])])


def random_tree(n: int, rng: Generator) -> Ints:
    """A uniformly random labelled tree, decoded from a Prüfer sequence."""
    if n < 2:
        return np.empty((0, 2), np.int64)
    code = rng.integers(0, n, n - 2)
    children = np.bincount(code, minlength=n).tolist()
    scan = leaf = children.index(0)
    leaves = []
    for parent in code.tolist():
        leaves.append(leaf)
        children[parent] -= 1
        if children[parent] == 0 and parent < scan:
            leaf = parent
        else:
            scan = leaf = children.index(0, scan + 1)
    return np.column_stack([[*leaves, leaf], np.append(code, n - 1)])


def regular(n: int, degree: int, rng: Generator) -> Ints:
    """Pair the stubs at random, then pair each loop or repeat anew along with as many good edges."""
    edges = rng.permutation(np.repeat(np.arange(n), degree)).reshape(-1, 2)
    if 4 * degree > n:  # too dense for the repeats to die out
        import networkx as nx

        sparse = nx.random_regular_graph(min(degree, n - 1 - degree), n, seed=int(rng.integers(2**32)))
        graph = sparse if 2 * degree < n else nx.complement(sparse)
        return np.array(graph.edges, np.int64).reshape(-1, 2)
    while len(good := simple_edges(edges, n)) < len(edges):
        stubs = np.repeat(np.arange(n), degree - np.bincount(good.ravel(), minlength=n))
        edges = rng.permutation(good).astype(np.int64)
        reopened = len(stubs) // 2
        paired = rng.permutation(np.concatenate([stubs, edges[:reopened].ravel()])).reshape(-1, 2)
        edges = np.concatenate([edges[reopened:], paired])
    return edges


def geometric(n: int, degree: float, rng: Generator) -> Ints:
    """Random points on the unit torus, joined within the radius that gives this mean degree."""
    from scipy.spatial import KDTree

    radius = np.sqrt(degree / (np.pi * max(n - 1, 1)))
    return KDTree(rng.random((n, 2)), boxsize=1).query_pairs(radius, output_type="ndarray")


def grid(rows: int, columns: int) -> Ints:
    cell = np.arange(rows * columns).reshape(rows, columns)
    across = np.column_stack([cell[:, :-1].ravel(), cell[:, 1:].ravel()])
    return np.concatenate([across, np.column_stack([cell[:-1].ravel(), cell[1:].ravel()])])


def power_law(n: int, degree: float, exponent: float, rng: Generator) -> Ints:
    """Chung and Lu's model: both ends of each edge are drawn by weights that fall as a power of rank."""
    weights = np.arange(1, n + 1) ** (-1 / (exponent - 1))
    ends = np.repeat(np.arange(n), rng.multinomial(2 * round(n * degree / 2), weights / weights.sum()))
    return rng.permutation(ends).reshape(-1, 2)


def sun_rich(n: int, rng: Generator) -> Ints:
    """Suns, near-suns, triangles and pendant paths, tied to a few separator vertices and to each other."""
    hubs = int(rng.integers(n // 24, n // 8 + 2)) if n > 2 else 0
    edges: list[tuple[int, int]] = []
    placed = hubs
    while placed < n:
        size, piece = _piece(n - placed, rng)
        edges += [(placed + u, placed + v) for u, v in piece]
        for _ in range(rng.integers(1, 3) if placed else 0):
            target = hubs if hubs and rng.random() < 0.75 else placed
            edges.append((placed + int(rng.integers(size)), int(rng.integers(target))))
        placed += size
    return np.array(edges, np.int64).reshape(-1, 2)


def _piece(room: int, rng: Generator) -> tuple[int, list[tuple[int, int]]]:
    kind = rng.random()
    if kind < 0.5 and room >= 6:
        core = min(int(rng.integers(3, 8)), room // 2)
        if kind < 0.35:
            core -= 1 - core % 2
            edges = [(v, (v + 1) % core) for v in range(core)]
        else:
            edges = [(v, int(rng.integers(v))) for v in range(1, core)]
        edges += [(u, v) for u in range(core) for v in range(u) if rng.random() < 0.2]
        return 2 * core, edges + [(v, core + v) for v in range(core)]
    if kind < 0.62 and room >= 3:
        return 3, [(0, 1), (1, 2), (0, 2)]
    size = min(int(rng.choice([1, 1, 2, 2, 2, 3])), room)
    return size, [(v, v + 1) for v in range(size - 1)]
