"""Pick the strongest method that fits the instance and the budget."""

from flowshop.model.instance import Instance
from flowshop.solvers import algorithm_b, algorithm_c, cpsat, johnson
from flowshop.solvers.classes import objection
from flowshop.solvers.contract import Answer, Request
from flowshop.solvers.ordering import schedule_in_order
from flowshop.solvers.registry import Takes
from flowshop.solvers.sat_search import ModelTooLarge


def solve(instance: Instance, request: Request) -> Answer:
    if objection(instance, Takes.NO_CONFLICTS) is None:
        return johnson.solve(instance, request)
    try:
        return cpsat.solve(instance, request)
    except ModelTooLarge:
        if instance.is_unit:
            return algorithm_b.solve(instance, request)._replace(certificate=None)
        if objection(instance, Takes.TWO_CLIQUES) is None:
            return algorithm_c.solve(instance, request)
        return Answer(schedule_in_order(instance, johnson.johnson_order(instance.p1, instance.p2)))
