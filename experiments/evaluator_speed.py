"""The microseconds of processor time that one order costs, by `Evaluator` and by a checked schedule."""

import time
import timeit
from collections.abc import Callable

import numpy as np

import flowshop

ROWS = 500  # orders in one 2-D array


def microseconds(work: Callable[[], object], calls: int) -> float:
    """The best of many rounds, so that compiling and other processes do not count."""
    return min(timeit.repeat(work, timer=time.process_time, number=calls, repeat=40)) / calls * 1e6


def measure(n: int) -> list[float]:
    instance = flowshop.generate("gnp", n=n, conflict_density=0.5, max_time=99)
    evaluate = flowshop.Evaluator(instance)
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(n), (ROWS, 1)), axis=1)
    order = orders[0]
    sequence = np.repeat(order, 2)
    return [
        microseconds(lambda: evaluate.order(order), 200),
        microseconds(lambda: evaluate.operations(sequence), 200),
        microseconds(lambda: evaluate.order(orders), 1) / ROWS,
        microseconds(lambda: flowshop.check(instance, flowshop.schedule_in_order(instance, order)), 10),
    ]


if __name__ == "__main__":
    print("jobs", "order", "sequence", "row", "checked", sep="\t")
    for jobs in (20, 100, 1000):
        print(jobs, *(f"{figure:.1f}" for figure in measure(jobs)), sep="\t")
