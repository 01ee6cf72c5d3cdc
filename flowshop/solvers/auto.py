"""The strongest method that fits the instance: a search of our own, and CP-SAT for what that leaves open."""

from contextlib import suppress

from flowshop.bounds.registry import lower_bound
from flowshop.errors import UnsupportedInstance
from flowshop.model.answer import Answer
from flowshop.model.classes import InstanceClass
from flowshop.model.instance import Instance
from flowshop.model.recognition import objection
from flowshop.model.schedule import schedule_of
from flowshop.solvers.contract import Budget, Request, makespan_of
from flowshop.solvers.exact import johnson
from flowshop.solvers.heuristics.cover_search import search_cover
from flowshop.solvers.heuristics.phases import search_phases
from flowshop.solvers.heuristics.sequence_search import search_sequences

_MOST_JOBS_FOR_CPSAT = 40  # with general times. On more, it seldom adds to the search or to the bound.


def solve(instance: Instance, request: Request) -> Answer:
    if objection(instance, InstanceClass.NO_CONFLICTS) is None:
        return johnson.solve(instance, request)
    two_cliques = objection(instance, InstanceClass.TWO_CLIQUES) is None
    # Keep some time for winding up and for the check.
    whole = request.budget
    reserve = min(0.03 * whole.seconds, 0.3) + 3e-7 * instance.n
    request = request._replace(budget=Budget(whole.deadline - reserve, whole.work, whole))
    if instance.is_unit and not two_cliques:
        paths, bound = search_cover(instance.agreement_graph, request)
        return Answer(schedule_of(paths), instance.n + bound)
    exact = instance.n <= _MOST_JOBS_FOR_CPSAT
    own = request._replace(budget=request.budget.share(0.7)) if exact else request
    bound = lower_bound(instance)
    if two_cliques:
        schedule = search_phases(instance, bound, own)
    else:
        schedule = search_sequences(instance, bound, own, exact)
    if exact and makespan_of(instance, schedule) > bound and request.budget.left > 0.05:
        from flowshop.solvers.exact.cpsat.intervals import improve_schedule

        with suppress(UnsupportedInstance):  # times too large for its integers
            return improve_schedule(instance, schedule, bound, request)
    return Answer(schedule, bound)
