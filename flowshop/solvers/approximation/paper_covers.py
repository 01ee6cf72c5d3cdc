"""What Algorithms A and B share: a repaired cover becomes a schedule, a bound and a certificate."""

from flowshop.graph.path_cover.repaired_cover import repaired_cover
from flowshop.model.answer import Answer, Certificate
from flowshop.model.instance import Instance
from flowshop.model.schedule import schedule_of
from flowshop.solvers.contract import Request


def cover_answer(instance: Instance, request: Request, object_size: int) -> Answer:
    """The answer with the fewest *objects*, which are the paths of at most `object_size` jobs."""
    cover = repaired_cover(instance.agreement_graph, object_size, request.seed, request.start)
    certificate = Certificate(
        separator=cover.separators[object_size].tolist(),
        singleton_separator=cover.separators[1].tolist(),
    )
    return Answer(schedule_of(cover.paths), instance.n + cover.fewest_paths, certificate=certificate)
