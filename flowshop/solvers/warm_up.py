"""Compile kernels into the cache once, before several workers would each do so."""

from collections.abc import Iterable

from flowshop.model.instance import Instance
from flowshop.solvers.classes import objection
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.solve import solve


def warm_up(solvers: Iterable[str]) -> None:
    sun_and_star = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 4), (2, 5), (6, 7), (6, 8), (6, 9)]
    times = {"p1": [3, 8, 3, 5, 5, 8], "p2": [8, 2, 3, 5, 5, 5]}
    samples = (
        Instance.from_agreements(sun_and_star, 10),
        Instance.from_conflicts([(0, 3), (1, 2), (1, 3), (2, 4), (3, 4)], **times),
        Instance.from_groups("a a a b b b".split(), **times),
    )
    for name in dict.fromkeys(["serial", *solvers]):
        for instance in samples:
            if objection(instance, SOLVERS[name].takes) is None:
                solve(instance, name, time_limit=0.05)
