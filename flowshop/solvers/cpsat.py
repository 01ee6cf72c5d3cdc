"""The exact baseline. It starts from a simple schedule and our bounds, and searches only if they differ."""

from flowshop.graph.covers import TwoMatching
from flowshop.model.instance import Instance
from flowshop.model.schedule import schedule_of
from flowshop.solvers import algorithm_c
from flowshop.solvers.bounds import lower_bound
from flowshop.solvers.classes import objection
from flowshop.solvers.contract import Answer, Request
from flowshop.solvers.johnson import johnson_order
from flowshop.solvers.ordering import schedule_in_order
from flowshop.solvers.registry import Takes
from flowshop.solvers.sat_circuit import improve_cover
from flowshop.solvers.sat_intervals import improve_schedule


def solve(instance: Instance, request: Request) -> Answer:
    if instance.is_unit:
        matching = TwoMatching(instance._agreement_graph, request.seed)
        matching.save_objects(2)
        paths, bound = improve_cover(
            instance._agreement_graph, matching.paths(), *matching.path_bounds(), request
        )
        return Answer(schedule_of(paths), instance.n + bound)
    hints = [schedule_in_order(instance, johnson_order(instance.p1, instance.p2))]
    if objection(instance, Takes.TWO_CLIQUES) is None:
        hints.append(algorithm_c.solve(instance, request).schedule)
    hint = min(hints, key=lambda schedule: (schedule.start2 + instance.p2).max())
    return improve_schedule(instance, hint, lower_bound(instance), request)
