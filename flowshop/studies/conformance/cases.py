"""The instances of the conformance check. Each kind comes with unit jobs and as two cliques where it can.

So a solver that takes only one of the paper's classes is still tried on each kind of case.
"""

from collections.abc import Iterator
from itertools import combinations

from flowshop.families.registry import generate
from flowshop.model.instance import Instance

_P1, _P2 = [4, 1, 7, 3, 5], [2, 6, 3, 8, 1]
_PATH = [(0, 1), (1, 2), (2, 3), (3, 4)]
_TWO_GROUPS = list("aabbb")
_BEYOND_32_BITS = 2**33

# Small enough for a proof of the optimum in moments, and large enough for a bound to be wrong.
_SMALL_SIZES = (4, 5, 6)
_DENSITIES = (0.3, 0.5, 0.7)
_MEDIUM_SIZE = 9  # for which many schedules are equally good, so that chance shows
_LARGE_SIZE = 300  # on which no search ends by a proof within a short time limit


def edge_cases() -> dict[str, list[Instance]]:
    """By the name of their check."""
    everyone = list(combinations(range(5), 2))
    long1, long2 = ([time * _BEYOND_32_BITS for time in times] for times in (_P1, _P2))
    return {
        "no job": [Instance.from_conflicts([], n=0)],
        "one job": [Instance.from_conflicts([], p1=[3], p2=[4]), Instance.from_conflicts([], n=1)],
        "zero times": [
            *_as_path_and_cliques([0, 3, 0, 2, 4], [5, 0, 0, 1, 0]),
            *_as_path_and_cliques([0] * 5, [0] * 5),
        ],
        "no conflicts": [Instance.from_conflicts([], p1=_P1, p2=_P2), Instance.from_conflicts([], n=5)],
        "all conflicts": [
            Instance.from_conflicts(everyone, p1=_P1, p2=_P2),
            Instance.from_agreements([], n=5),
        ],
        "long times": _as_path_and_cliques(long1, long2),
    }


def _as_path_and_cliques(p1: list[int], p2: list[int]) -> list[Instance]:
    return [Instance.from_conflicts(_PATH, p1=p1, p2=p2), Instance.from_groups(_TWO_GROUPS, p1=p1, p2=p2)]


def small_instances() -> Iterator[Instance]:
    """Random ones, and first one on which no schedule with one order on both machines is optimal.

    That one refutes a bound that comes from a search over orders alone.
    """
    conflicts = [(0, 3), (1, 2), (1, 3), (2, 4), (3, 4)]
    yield Instance.from_conflicts(conflicts, p1=[3, 8, 3, 5, 5, 8], p2=[8, 2, 3, 5, 5, 5])
    for n in _SMALL_SIZES:
        for seed, density in enumerate(_DENSITIES):
            yield generate("gnp", seed=seed, n=n, conflict_density=density, max_time=20)
        yield generate("gnp", n=n, conflict_density=0.5, min_time=0, max_time=3)
        yield generate("gnp", n=n + 2, conflict_density=0.7)
        yield _two_cliques(n)


def medium_instances() -> list[Instance]:
    return _one_of_each_class(_MEDIUM_SIZE)


def large_instances() -> list[Instance]:
    return _one_of_each_class(_LARGE_SIZE)


def _one_of_each_class(n: int) -> list[Instance]:
    sparse = {"n": n, "agreement_degree": 3}
    return [
        generate("gnp", seed=0, max_time=99, **sparse),
        generate("gnp", seed=0, **sparse),
        _two_cliques(n),
    ]


def _two_cliques(n: int) -> Instance:
    times = generate("gnp", n=n, conflict_density=0, max_time=99)
    return Instance.from_groups(["ab"[job % 2] for job in range(n)], p1=times.p1, p2=times.p2)
