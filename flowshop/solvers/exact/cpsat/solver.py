"""The exact baseline. It starts from a simple schedule and our bounds, and searches only if they differ."""

import numpy as np

from flowshop.bounds.johnson import johnson_order
from flowshop.bounds.registry import lower_bound
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.path_cover.reduced_graph import ReducedGraph, open_parts
from flowshop.graph.path_cover.repaired_cover import repair
from flowshop.graph.structures.links import path_counts
from flowshop.graph.structures.paths import break_cycles, links_along
from flowshop.model.answer import Answer
from flowshop.model.classes import InstanceClass
from flowshop.model.decoders import schedule_in_order
from flowshop.model.instance import Instance
from flowshop.model.recognition import objection
from flowshop.model.schedule import schedule_of
from flowshop.solvers.approximation import algorithm_c
from flowshop.solvers.contract import Request, makespan_of
from flowshop.solvers.exact.cpsat.circuit import MAX_EDGES, improve_part
from flowshop.solvers.exact.cpsat.intervals import improve_schedule
from flowshop.solvers.exact.cpsat.search import ModelTooLarge


def solve(instance: Instance, request: Request) -> Answer:
    if instance.is_unit:
        return _solve_unit(instance, request)
    hints = [schedule_in_order(instance, johnson_order(instance.p1, instance.p2))]
    if objection(instance, InstanceClass.TWO_CLIQUES) is None:
        hints.append(algorithm_c.solve(instance, request).schedule)
    hint = min(hints, key=lambda schedule: makespan_of(instance, schedule))
    return improve_schedule(instance, hint, lower_bound(instance), request)


def _solve_unit(instance: Instance, request: Request) -> Answer:
    graph, order = instance.agreement_graph, np.arange(instance.n)
    matching = TwoMatching(graph, request.seed)
    repair(matching, 2)
    links, (component, bounds) = links_along(matching.paths()), matching.path_bounds()
    unsettled = (path_counts(links, component) > bounds)[component]
    largest = int(np.bincount(component, weights=graph.degrees(unsettled)).max(initial=0)) // 2
    if largest > MAX_EDGES:
        raise ModelTooLarge(largest, MAX_EDGES, "agreements in one component")
    core = ReducedGraph(graph.edges_within(unsettled), np.full(instance.n, -1, np.int32))
    bound, waiting = int(bounds.sum()), len(core.edges)
    for part in open_parts(core, links, component, bounds):
        if request.budget.left <= 0:
            break
        size, before = len(part.core.edges), part.bound
        improve_part(part, request._replace(budget=request.budget.share(max(size / waiting, 0.5))))
        part.write_into(links)
        bound, waiting = bound + part.bound - before, waiting - size
    return Answer(schedule_of(break_cycles(links, order)), instance.n + bound)
