"""Compile kernels into the cache once, before several workers would each do so."""

from collections.abc import Iterable
from itertools import combinations

from flowshop.model.decoders import schedule_in_order
from flowshop.model.instance import Instance
from flowshop.model.recognition import objection
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.solve import solve


def warm_up(solvers: Iterable[str]) -> None:
    """Solve small instances that lead through all the kernels of these solvers."""
    sun_and_star = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 4), (2, 5), (6, 7), (6, 8), (6, 9)]
    hub_and_cliques = [pair for v in (1, 5, 9) for pair in [(0, v), *combinations(range(v, v + 4), 2)]]
    p1, p2 = [3, 8, 3, 5, 5, 8], [8, 2, 3, 5, 5, 5]
    samples = (
        Instance.from_agreements(sun_and_star, 10),
        Instance.from_agreements(hub_and_cliques, 13),
        Instance.from_conflicts([(0, 3), (1, 2), (1, 3), (2, 4), (3, 4)], p1=p1, p2=p2),
        Instance.from_groups(list("aaabbb"), p1=p1, p2=p2),
    )
    schedule_in_order(samples[2], range(6))  # for users' solvers
    for name in dict.fromkeys(["serial", *solvers]):
        for instance in samples:
            if objection(instance, SOLVERS[name].takes) is None:
                solve(instance, name, time_limit=0.05)
