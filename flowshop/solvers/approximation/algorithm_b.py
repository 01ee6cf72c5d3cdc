"""Algorithm B: the cover with the fewest short paths and singletons (Theorem 2.5), which has ratio 4/3."""

from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.solvers.approximation.paper_covers import cover_answer
from flowshop.solvers.contract import Request


def solve(instance: Instance, request: Request) -> Answer:
    return cover_answer(instance, request, object_size=2)
