"""The exact model for unit jobs: routes from a depot through the agreement graph, one for each path."""

import numpy as np
from ortools.sat.python import cp_model

from flowshop.arrays import Edges, Ints, Mask
from flowshop.graph.links import Paths, break_cycles, links_along, links_of
from flowshop.graph.views import Graph
from flowshop.solvers.contract import Request
from flowshop.solvers.sat_search import ModelTooLarge, minimise

MAX_EDGES = 100_000


def improve_cover(
    graph: Graph, paths: Paths, component: Ints, bounds: Ints, request: Request
) -> tuple[Paths, int]:
    """Search each component that has more paths than its bound, smallest first. Return cover and bound."""
    counts = np.bincount(component[paths.vertices[paths.offsets[:-1]]], minlength=len(bounds))
    is_open = counts > bounds
    unsettled: Mask = is_open[component]
    sizes = np.bincount(component, weights=graph.degrees(unsettled)).astype(np.int64) // 2
    if sizes.max(initial=0) > MAX_EDGES:
        raise ModelTooLarge(int(sizes.max()), MAX_EDGES, "agreements in one component")
    links, bounds = links_along(paths), bounds.copy()
    edges = graph.edges_within(unsettled)
    edges = edges[np.argsort(component[edges[:, 0]], kind="stable")]
    ends, waiting = np.cumsum(sizes), sizes.sum()
    for label in sorted(np.flatnonzero(is_open), key=sizes.__getitem__):
        if request.budget.left <= 0:
            break
        vertices, local = np.unique(edges[ends[label] - sizes[label] : ends[label]], return_inverse=True)
        hint = np.where(links[vertices] < 0, -1, np.searchsorted(vertices, links[vertices])).astype(np.int32)
        share = request._replace(budget=request.budget.share(max(sizes[label] / waiting, 0.5)))
        better, bounds[label] = _search(
            local.reshape(-1, 2).astype(np.int32), hint, int(bounds[label]), share
        )
        links[vertices] = np.where(better < 0, -1, vertices[better])
        waiting -= sizes[label]
    return break_cycles(links, np.arange(graph.n)), int(bounds.sum())


def _search(edges: Edges, hint: Ints, bound: int, request: Request) -> tuple[Ints, int]:
    n, model = len(hint), cp_model.CpModel()
    known = break_cycles(hint, np.arange(n)).as_lists()
    taken = {arc for path in known for arc in zip([-1, *path], [*path, -1], strict=True)}
    arcs = [(-1, v) for v in range(n)] + [(v, -1) for v in range(n)]
    arcs += map(tuple, np.concatenate([edges, edges[:, ::-1]]).tolist())
    used = []
    for arc in arcs:
        used.append(model.new_bool_var(""))
        model.add_hint(used[-1], arc in taken)
        if len(used) % 1024 == 0 and request.budget.seconds <= 0:
            return hint, bound
    model.add_multiple_circuit([(u + 1, v + 1, on) for (u, v), on in zip(arcs, used, strict=True)])
    count = model.new_int_var(bound, len(known), "")
    model.add(cp_model.LinearExpr.sum(used[:n]) == count)
    model.add_hint(count, len(known))
    model.minimize(count)
    solution, proved = minimise(model, request, linearization_level=2)
    if solution is None:
        return hint, max(bound, proved)
    chosen = np.array(list(solution.response_proto.solution)[2 * n : len(arcs)], np.bool_)
    return links_of(n, edges[chosen.reshape(2, -1).any(axis=0)]), max(bound, proved)
