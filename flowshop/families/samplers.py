"""The standard random graph models, as arrays of edges on the vertices 0..n-1.

networkx has most of these models, but builds its graphs of Python objects, which are too slow and too
large for millions of edges. So only dense regular graphs are left to it.
"""

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Ints
from flowshop.graph.structures.bit_matrix import BitGraph, packed, row_blocks
from flowshop.graph.structures.edge_list import simple_edges

# Drawing edges at random and drawing the repeats again is quick only while repeats are rare. Above this
# share of all pairs, a sampler takes another way. The exact value is a judgement, and part of the draw.
_MOST_DENSITY_FOR_REDRAWING = 0.25


def path_edges(vertices: Ints) -> Ints:
    """The edges of the path through these vertices, in their order."""
    return np.column_stack([vertices[:-1], vertices[1:]])


def random_edges(n: int, m: int, rng: Generator) -> Ints:
    """Erdős and Rényi's G(n, m): m different pairs, each set of them as likely as any other."""
    pairs = n * (n - 1) // 2
    if m > _MOST_DENSITY_FOR_REDRAWING * pairs:
        chosen = rng.permutation(pairs)[:m]
    else:
        chosen = np.empty(0, np.int64)
        while len(chosen) < m:
            more = rng.integers(0, pairs, m - len(chosen))
            chosen = np.sort(np.concatenate([chosen, more]))
            is_first_of_its_value = np.diff(chosen, prepend=-1) != 0
            chosen = chosen[is_first_of_its_value]
    # Pair number i joins i % n to the vertex i // n + 1 places further round a circle.
    step, tail = np.divmod(chosen, max(n, 1))
    return np.column_stack([tail, (tail + step + 1) % max(n, 1)])


def random_bits(n: int, probability: float, rng: Generator) -> BitGraph:
    """G(n, p) as a bit matrix, with a coin for each pair. O(n^2) time."""
    rows = np.zeros((n, (n + 7) // 8), np.uint8)
    for block in row_blocks(n):
        # Draw this block of rows from the diagonal on, and mirror it into the same block of columns.
        height = block.stop - block.start
        drawn = rng.random((height, n - block.start), np.float32) < probability
        drawn[:, :height] = np.triu(drawn[:, :height], 1)
        rows[block, block.start // 8 :] |= packed(drawn)
        rows[block.start :, block.start // 8 : (block.stop + 7) // 8] |= packed(drawn.T.copy())
    return BitGraph(n, rows)


def random_tree(n: int, rng: Generator) -> Ints:
    """A uniformly random labelled tree, decoded from a Prüfer sequence in O(n) time.

    The sequence lists the parent of the least leaf, as the leaves are removed one by one from the tree
    with root n - 1.
    """
    if n < 2:
        return np.empty((0, 2), np.int64)
    code = rng.integers(0, n, n - 2)
    children = np.bincount(code, minlength=n).tolist()  # by vertex: its children still to be removed
    # Below `scan` there is no leaf but `leaf`, so the scan for the next one never has to go back.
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
    """A random regular graph, by the configuration model: `degree` stubs at each vertex, paired at random.

    Loops and repeats are repaired, where an exactly uniform sampler would start again.
    """
    # A dense graph does not use this pairing, but the random numbers that it takes are part of the draw.
    edges = _paired(np.repeat(np.arange(n), degree), rng)
    if degree > _MOST_DENSITY_FOR_REDRAWING * n:
        return _dense_regular(n, degree, rng)
    while True:
        good = simple_edges(edges, n)
        if len(good) == len(edges):
            return edges
        # By themselves, the stubs of a loop could only pair up again. So as many good edges are opened.
        free_stubs = np.repeat(np.arange(n), degree - np.bincount(good.ravel(), minlength=n))
        shuffled = rng.permutation(good).astype(np.int64)
        opened = len(free_stubs) // 2
        paired_anew = _paired(np.concatenate([free_stubs, shuffled[:opened].ravel()]), rng)
        edges = np.concatenate([shuffled[opened:], paired_anew])


def _paired(stubs: Ints, rng: Generator) -> Ints:
    """A random pairing of an even number of edge ends, which may hold loops and repeats."""
    return rng.permutation(stubs).reshape(-1, 2)


def _dense_regular(n: int, degree: int, rng: Generator) -> Ints:
    """By networkx's Steger-Wormald sampler, which draws the sparser of the graph and its complement."""
    import networkx as nx

    sparse = nx.random_regular_graph(min(degree, n - 1 - degree), n, seed=int(rng.integers(2**32)))
    graph = sparse if 2 * degree < n else nx.complement(sparse)
    return np.array(graph.edges, np.int64).reshape(-1, 2)


def geometric(n: int, degree: float, rng: Generator) -> Ints:
    """Random points on the unit torus, joined within the radius that gives this mean degree."""
    from scipy.spatial import KDTree

    radius = np.sqrt(degree / (np.pi * max(n - 1, 1)))
    return KDTree(rng.random((n, 2)), boxsize=1).query_pairs(radius, output_type="ndarray")


def power_law(n: int, degree: float, exponent: float, rng: Generator) -> Ints:
    """Chung and Lu's model: both ends of each edge are drawn by weights that fall as a power of rank.

    With these weights, the share of vertices of degree d falls as d^-exponent. Loops and repeats stay in.
    """
    weights = np.arange(1, n + 1) ** (-1 / (exponent - 1))
    edge_count = round(n * degree / 2)
    degrees = rng.multinomial(2 * edge_count, weights / weights.sum())
    return _paired(np.repeat(np.arange(n), degrees), rng)
