"""The exact model for unit jobs: routes from a depot through the agreement graph, one for each path.

It is the vehicle-routing model, by CP-SAT's multiple-circuit constraint: each vertex has one arc in and
one out, and every circuit passes the depot. The objective is the number of arcs that leave the depot.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from flowshop._util.arrays import Edges, Ints
from flowshop.graph.path_cover.subproblems import Subproblem
from flowshop.graph.structures.links import links_of
from flowshop.graph.structures.paths import break_cycles
from flowshop.solvers.contract import Budget, Request
from flowshop.solvers.exact.cpsat.search import Values, minimise

# The exact values of these three are judgements.
MAX_EDGES = 100_000  # in one model. The time and memory to build it grow, and the hope of solving it falls.
_MOST_ARCS_TO_PRESOLVE = 20_000  # presolve cannot be stopped, so on a large model it overruns the deadline
_ARCS_PER_CLOCK_CHECK = 1024  # seldom enough to cost nothing, and often enough to notice the deadline

_FULL_LINEARIZATION = 2  # CP-SAT's strongest linear relaxation: dearer nodes, for a better bound
_DEPOT = -1

_Arc = tuple[int, int]


def improve_subproblem(
    subproblem: Subproblem, request: Request, on_cover: Callable[[Subproblem], None]
) -> None:
    """Search between the component's bound and its cover, which is the hint, and update both.

    If somebody follows the run, the cover is updated at each solution on the way too, and `on_cover` is told.
    """
    graph = subproblem.graph
    n = graph.n
    forced_edges = graph.forced_edges
    edges = np.concatenate([forced_edges, graph.open_edges])
    arcs = _arcs(n, edges)
    first_edge_arc = 2 * n
    known_paths = break_cycles(subproblem.links, np.arange(n)).as_lists()

    model = cp_model.CpModel()
    is_used = _hinted_variables(model, arcs, known_paths, request.budget)
    if is_used is None:
        return
    for forward in range(first_edge_arc, first_edge_arc + len(forced_edges)):
        model.add_exactly_one(is_used[forward], is_used[forward + len(edges)])
    # CP-SAT's depot is node 0.
    model.add_multiple_circuit([(u + 1, v + 1, used) for (u, v), used in zip(arcs, is_used, strict=True)])
    path_count = model.new_int_var(subproblem.bound, len(known_paths), "")
    model.add(cp_model.LinearExpr.sum(is_used[:n]) == path_count)
    model.add_hint(path_count, len(known_paths))
    model.minimize(path_count)

    def links_in(values: Values) -> Ints:
        by_direction = np.array(values[first_edge_arc : len(arcs)], np.bool_).reshape(2, -1)
        return links_of(n, edges[by_direction.any(axis=0)])

    def report(values: Values) -> None:
        subproblem.links = links_in(values)
        on_cover(subproblem)

    is_large = len(arcs) > _MOST_ARCS_TO_PRESOLVE
    solution, proved = minimise(model, request, is_large, report, linearization_level=_FULL_LINEARIZATION)
    subproblem.bound = max(subproblem.bound, proved)
    if solution is not None:
        subproblem.links = links_in(solution)


def _arcs(n: int, edges: Edges) -> list[_Arc]:
    """In this order: from the depot to each vertex, back from each, each edge forwards, each backwards."""
    arcs = [(_DEPOT, v) for v in range(n)]
    arcs += [(v, _DEPOT) for v in range(n)]
    arcs += map(tuple, np.concatenate([edges, edges[:, ::-1]]).tolist())
    return arcs


def _hinted_variables(
    model: cp_model.CpModel, arcs: list[_Arc], known_paths: list[list[int]], budget: Budget
) -> list[cp_model.IntVar] | None:
    """A Boolean for each arc, with the known cover as its hint, or None if the time runs out first."""
    known_arcs: set[_Arc] = set()
    for path in known_paths:
        known_arcs.update(pairwise([_DEPOT, *path, _DEPOT]))
    variables = []
    for arc in arcs:
        variable = model.new_bool_var("")
        model.add_hint(variable, arc in known_arcs)
        variables.append(variable)
        if len(variables) % _ARCS_PER_CLOCK_CHECK == 0 and budget.seconds <= 0:
            return None
    return variables
