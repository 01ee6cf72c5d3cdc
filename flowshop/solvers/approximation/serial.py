"""The paper's baseline: one job at a time. Its makespan is at most twice the busier machine's work."""

import numpy as np

from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.contract import Request


def solve(instance: Instance, request: Request) -> Answer:
    """The jobs in the order of their numbers, with no two operations at once. Linear time."""
    start2 = np.cumsum(instance.p1 + instance.p2) - instance.p2
    return Answer(Schedule(start2 - instance.p1, start2))
