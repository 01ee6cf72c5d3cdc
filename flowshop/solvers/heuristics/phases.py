"""Two cliques: anneal the assignment of operations to phases. The first answer to beat is Algorithm C's."""

from itertools import count, product

import numpy as np

from flowshop._jit.rng import rng_state_from
from flowshop._util.arrays import Ints
from flowshop._util.seeds import random_source
from flowshop.bounds.johnson import johnson_order
from flowshop.bounds.registry import lower_bound
from flowshop.model.answer import Answer
from flowshop.model.instance import Instance
from flowshop.model.recognition import first_clique
from flowshop.model.schedule import Schedule
from flowshop.solvers.approximation import algorithm_c
from flowshop.solvers.contract import Request, makespan_of
from flowshop.solvers.heuristics.phase_kernels import Jobs, anneal, loads_of, starts_of, zipped

_STEPS_PER_WORK = 20e6
_PATIENCE = 300  # annealing runs in a row without a gain


def solve(instance: Instance, request: Request) -> Answer:
    bound = lower_bound(instance)
    return Answer(search_phases(instance, bound, request), bound)


def search_phases(instance: Instance, bound: int, request: Request) -> Schedule:
    schedule = algorithm_c.solve(instance, request).schedule
    if (makespan := makespan_of(instance, schedule)) == bound:
        return schedule
    first, order = first_clique(instance), johnson_order(instance.p1, instance.p2)
    order = np.concatenate([order[first[order]], order[~first[order]]])
    jobs = Jobs(np.array([instance.p1[order], instance.p2[order]]), int(first.sum()))
    phase = _search(jobs, bound, request)
    lengths = _lengths(jobs, phase)
    if lengths.sum() < makespan:
        starts = np.empty_like(jobs.times)
        starts[:, order] = starts_of(jobs, phase, np.cumsum(lengths) - lengths)
        schedule = Schedule(*starts)
    return schedule


def _lengths(jobs: Jobs, phase: Ints) -> Ints:
    return loads_of(jobs, phase, int(phase.max()) + 1).max(axis=1)


def _search(jobs: Jobs, bound: int, request: Request) -> Ints:
    rng, n = random_source(request.seed), jobs.times.shape[1]
    rng_state, budget, mean_time = rng_state_from(rng), request.budget, jobs.times.mean()
    built = [zipped(jobs, opener, overshoot) for opener, overshoot in product(range(2), (False, True))]
    best = min(built, key=lambda phase: _lengths(jobs, phase).sum())
    least, last_gain = int(_lengths(jobs, best).sum()) - bound, 0
    for run in count():
        if least == 0 or budget.left <= 0 or run - last_gain > _PATIENCE:
            break
        phase = (best, _spread(jobs, rng), built[rng.integers(4)], _spread(jobs, rng))[run % 4]
        phase = phase + 2 * (phase.min() < 2)  # empty phases at both ends leave room to grow
        loads = loads_of(jobs, phase := phase.astype(np.int32), int(phase.max()) + 3)
        excess, steps = (
            int(loads.max(axis=1).sum()) - bound,
            min(max(300 * n, 20_000), 40 * n * n) << min(run // 24, 3),
        )
        hottest = mean_time * 10 ** rng.uniform(-2, -0.5) * min(1, 30 / len(loads))
        for slice_, done in budget.cooling(steps, max(12, steps // 200_000)):
            excess = anneal(jobs, phase, loads, rng_state, slice_, hottest * 0.02**done * (done < 1), excess)
            budget.spend(slice_ / _STEPS_PER_WORK)
            if excess < least:
                best, least, last_gain = phase.copy(), excess, run
            if excess == 0:
                break
    return best


def _spread(jobs: Jobs, rng: np.random.Generator) -> Ints:
    """Each clique's jobs in order, shared evenly among a random number of phases."""
    n = jobs.times.shape[1]
    rounds, opener = rng.integers(1, min(n // 2, 12) + 2), rng.integers(2)
    parts = [
        2 * (np.arange(size) * rounds // max(size, 1)) + (clique or 2 * opener)
        for clique, size in enumerate((jobs.in_first, n - jobs.in_first))
    ]
    first = np.concatenate(parts)
    return np.array([first, first + 1])
