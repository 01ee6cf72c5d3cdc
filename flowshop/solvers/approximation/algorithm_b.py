"""Algorithm B: the cover with the fewest short paths and singletons (Theorem 2.5), which has ratio 4/3."""

from flowshop.model.instance import Instance
from flowshop.solvers.contract import Answer, Request
from flowshop.solvers.paper_covers import cover_answer


def solve(instance: Instance, request: Request) -> Answer:
    return cover_answer(instance, request, object_size=2)
