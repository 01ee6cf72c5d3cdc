"""Where the vertices of a drawn graph stand: Kamada and Kawai's spring layout, then overlap removal."""

import networkx as nx
import numpy as np

_COMPONENT_GAP = 1.5  # edges by which two components stand further apart than the mean distance within one
_MIN_EXTENT = 0.5  # a flatter layout, such as a path's, is not stretched to fill the square

_CLEARANCE = 1.5  # points around each node
_TOLERANCE = 0.1  # points of overlap that count as none
_TIE_BREAK = 1e-3  # points; gives two nodes at the same place opposite directions
_PUSH = 0.6  # the share of an overlap by which each of the two nodes moves: over half, so that they part
_MAX_ROUNDS = 200  # on a sheet that is too full, the nodes never come to rest


def kamada_kawai(n: int, edges: np.ndarray) -> np.ndarray:
    """A place in the unit square for each vertex, with the layout's longer side across."""
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges.tolist())
    within = dict(nx.all_pairs_shortest_path_length(graph))
    between = _COMPONENT_GAP + float(np.mean([steps for row in within.values() for steps in row.values()]))
    distances = {u: {v: within[u].get(v, between) for v in graph} for u in graph}
    at = np.array(list(nx.kamada_kawai_layout(graph, dist=distances).values()))
    at -= at.mean(axis=0)
    _, principal_axes = np.linalg.eigh(at.T @ at)  # the longest comes last
    at = at @ principal_axes[:, ::-1]
    centre = (at.min(axis=0) + at.max(axis=0)) / 2
    return 0.5 + (at - centre) / np.maximum(np.ptp(at, axis=0), _MIN_EXTENT)


def pushed_apart(unit: np.ndarray, widths: np.ndarray, height: float, extent: np.ndarray) -> np.ndarray:
    """Spread places in the unit square over a sheet of `extent` points, and part the nodes that overlap.

    In each round, every two boxes that overlap move apart along the axis on which they overlap less. A round
    takes O(n²) time, and its arrays are indexed by node, other node and axis. No box leaves the sheet, so
    some may still overlap in the end.
    """
    half = np.column_stack([widths, np.full(len(widths), height)]) / 2 + _CLEARANCE
    at = half + unit * (extent - 2 * half)
    nodes = np.arange(len(at))
    order = np.sign(np.subtract.outer(nodes, nodes))[:, :, None]  # 0 for a node and itself
    for _ in range(_MAX_ROUNDS):
        offset = at[:, None] - at[None] + _TIE_BREAK * order
        depth = half[:, None] + half[None] - np.abs(offset)
        overlap = (depth > _TOLERANCE).all(axis=2, keepdims=True) & (order != 0)
        if not overlap.any():
            break
        shallowest = depth == depth.min(axis=2, keepdims=True)
        pushes = np.where(overlap & shallowest, _PUSH * depth * np.sign(offset), 0)
        at = np.clip(at + pushes.sum(axis=1), half, extent - half)
    return at
