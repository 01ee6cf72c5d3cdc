"""What Algorithms A and B share: a repaired cover becomes a schedule, a bound and a certificate."""

from flowshop.graph.matching.two_matching import repaired_cover
from flowshop.model.instance import Instance
from flowshop.model.result import Certificate
from flowshop.model.schedule import schedule_of
from flowshop.solvers.contract import Answer, Request


def cover_answer(instance: Instance, request: Request, object_size: int) -> Answer:
    cover = repaired_cover(instance._agreement_graph, object_size, request.seed, request.start)
    certificate = Certificate(cover.separators[object_size].tolist(), cover.separators[1].tolist())
    return Answer(schedule_of(cover.paths), instance.n + cover.fewest_paths, certificate)
