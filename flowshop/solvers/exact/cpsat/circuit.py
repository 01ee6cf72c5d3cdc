"""The exact model for unit jobs: routes from a depot through the agreement graph, one for each path."""

import numpy as np
from ortools.sat.python import cp_model

from flowshop.graph.path_cover.reduced_graph import Part
from flowshop.graph.structures.links import links_of
from flowshop.graph.structures.paths import break_cycles
from flowshop.solvers.contract import Request
from flowshop.solvers.exact.cpsat.search import minimise

MAX_EDGES = 100_000


def improve_part(part: Part, request: Request) -> None:
    """Search between the component's bound and its cover, and update both."""
    n, model, forced = part.core.n, cp_model.CpModel(), part.core.forced
    edges = np.concatenate([forced, part.core.edges])
    known = break_cycles(part.links, np.arange(n)).as_lists()
    taken = {arc for path in known for arc in zip([-1, *path], [*path, -1], strict=True)}
    arcs = [(-1, v) for v in range(n)] + [(v, -1) for v in range(n)]
    arcs += map(tuple, np.concatenate([edges, edges[:, ::-1]]).tolist())
    used = []
    for arc in arcs:
        used.append(model.new_bool_var(""))
        model.add_hint(used[-1], arc in taken)
        if len(used) % 1024 == 0 and request.budget.seconds <= 0:
            return
    for forward in range(2 * n, 2 * n + len(forced)):
        model.add_exactly_one(used[forward], used[forward + len(edges)])
    model.add_multiple_circuit([(u + 1, v + 1, on) for (u, v), on in zip(arcs, used, strict=True)])
    count = model.new_int_var(part.bound, len(known), "")
    model.add(cp_model.LinearExpr.sum(used[:n]) == count)
    model.add_hint(count, len(known))
    model.minimize(count)
    solution, proved = minimise(model, request, len(arcs) > 20_000, linearization_level=2)
    part.bound = max(part.bound, proved)
    if solution is not None:
        chosen = np.array(list(solution.response_proto.solution)[2 * n : len(arcs)], np.bool_)
        part.links = links_of(n, edges[chosen.reshape(2, -1).any(axis=0)])
