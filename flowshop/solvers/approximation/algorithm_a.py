"""Algorithm A: the cover with the fewest singletons (Theorem 2.3), which has ratio 3/2."""

from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.solvers.approximation.paper_covers import cover_answer
from flowshop.solvers.contract import Request


def solve(instance: Instance, request: Request) -> Answer:
    return cover_answer(instance, request, object_size=1)
