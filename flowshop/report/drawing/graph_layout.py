"""Where the vertices of a drawn graph stand."""

import networkx as nx
import numpy as np


def kamada_kawai(n: int, edges: np.ndarray) -> np.ndarray:
    """Kamada and Kawai's layout in the unit square, with its longer side across."""
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges.tolist())
    near = dict(nx.all_pairs_shortest_path_length(graph))
    # Components stand a little further apart than the jobs within one typically do.
    apart = 1.5 + float(np.mean([step for row in near.values() for step in row.values()]))
    distances = {u: {v: near[u].get(v, apart) for v in graph} for u in graph}
    at = np.array(list(nx.kamada_kawai_layout(graph, dist=distances).values()))
    at -= at.mean(axis=0)
    at = at @ np.linalg.eigh(at.T @ at)[1][:, ::-1]
    return 0.5 + (at - (at.min(axis=0) + at.max(axis=0)) / 2) / np.maximum(np.ptp(at, axis=0), 0.5)


def pushed_apart(unit: np.ndarray, widths: np.ndarray, height: float, extent: np.ndarray) -> np.ndarray:
    """Places in points, with the nodes' boxes pushed apart until none covers another."""
    half = np.column_stack([widths, np.full(len(widths), height)]) / 2 + 1.5
    at = half + unit * (extent - 2 * half)
    order = np.sign(np.subtract.outer(np.arange(len(at)), np.arange(len(at))))[:, :, None]
    for _ in range(200):
        offset = at[:, None] - at[None] + 1e-3 * order
        depth = half[:, None] + half[None] - np.abs(offset)
        clash = (depth > 0.1).all(axis=2, keepdims=True) & (order != 0)
        if not clash.any():
            break
        shallowest = depth == depth.min(axis=2, keepdims=True)
        at = np.clip(
            at + (0.6 * depth * np.sign(offset) * (clash & shallowest)).sum(axis=1), half, extent - half
        )
    return at
