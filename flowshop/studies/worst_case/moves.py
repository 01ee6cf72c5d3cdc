"""A hunt's new candidates: random starts, the neighbourhood of a local search, and simplifications.

No move knows of a tight family or of a solver. The chances below are judgements, not measured optima. They
decide how soon a bad instance is met, and have no part in measuring it. To change one, or the order of the
random draws, changes the candidates that a seed leads to.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Mask
from flowshop.studies.worst_case.space import Candidate, Kind, Space, across, complete_graph, random_seed

# In a random start, an edge has the chance n^-x. Across communities x is uniform in this range, so that a job
# has from about n^-0.6 to n^0.2 such edges: with many, a good cover would be easy to find.
_EXPONENTS_ACROSS = 0.8, 1.6
# Inside a community, x is this power of a uniform number in [0, 1), which favours near-cliques.
_SKEW_INSIDE = 3

# A neighbour takes a geometric number of steps. Most are one step away, and the rest can cross a dip.
_LAST_STEP_CHANCE = 0.6
# A new order and seed sample the solver's tie-breaks, but may lose the bad luck that the climb has found.
_SHUFFLE_CHANCE = 0.2

# An edge step drops an edge with the first chance, toggles the ends of a short walk with the second, and
# otherwise toggles any pair. In a sparse graph, a random pair would nearly always add an edge.
_DROP_CHANCE = 0.5
_WALK_CHANCE = 0.25
# Joining the ends of such a walk closes a triangle or a 4-cycle, unless the walk turned back.
_SHORTEST_WALK = 2
_LONGEST_WALK = 3
# The chance that a moved job agrees with each neighbour of the job that it joins. Near 1, it becomes a twin.
_INHERIT_CHANCE = 0.7

# Up to this many jobs, shrinking also drops two at once. The pairs grow as n², and each costs a run.
_MOST_JOBS_TO_DROP_PAIRS = 16

_Step = Callable[[Space, Candidate, Generator], Candidate]


def random_candidate(space: Space, rng: Generator) -> Candidate:
    """A start for a climb. The density and the spread of the times are random too, so starts vary widely."""
    agree = _random_graph(space, rng)
    # How many values the times may take is log-uniform, so narrow ranges, which are full of ties, are common.
    values_in_space = space.max_time - space.min_time + 1
    values = int((values_in_space + 1) ** rng.random())
    times = rng.integers(space.min_time, space.min_time + values, (2, space.size))
    return Candidate(agree, times, random_seed(rng))


def _random_graph(space: Space, rng: Generator) -> Mask:
    if space.any_graph:
        return _random_communities(space.size, rng)
    if space.kind is Kind.TWO_CLIQUES:
        places = rng.random(space.size)
        split = rng.random()
        return across(places < split)
    return complete_graph(space.size)


def _random_communities(n: int, rng: Generator) -> Mask:
    """A planted partition model, as a rule denser inside than across. With one community, it is G(n, p)."""
    most_communities = n // 2 + 1
    communities = rng.integers(1, most_communities + 1)
    community_of = rng.integers(communities, size=n)
    chance_across = n ** -rng.uniform(*_EXPONENTS_ACROSS)
    chance_inside = n ** -(rng.random() ** _SKEW_INSIDE)
    chance = np.where(across(community_of), chance_across, chance_inside)
    upper = np.triu(rng.random((n, n)) < chance, 1)
    return upper | upper.T


def neighbour(space: Space, candidate: Candidate, rng: Generator) -> Candidate:
    """The candidate after one random step or a few, and sometimes with other tie-breaks."""
    if steps := _steps_in(space):
        for _ in range(rng.geometric(_LAST_STEP_CHANCE)):
            step = steps[rng.integers(len(steps))]
            candidate = step(space, candidate, rng)
    if rng.random() < _SHUFFLE_CHANCE:
        return candidate.shuffled(rng)
    return candidate


def _steps_in(space: Space) -> list[_Step]:
    """The steps that stay within the space, each repeated by its weight.

    Where any graph and a range of times are allowed, the graph and the times each get half of the steps.
    """
    steps: list[_Step] = []
    if space.any_graph:
        steps += [_toggle_edge, _toggle_edge, _move_job]
    if space.kind is Kind.TWO_CLIQUES:
        steps += [_switch_clique]
    if space.min_time < space.max_time:
        steps += [_change_time, _change_time, _change_time]
    return steps


def _toggle_edge(space: Space, candidate: Candidate, rng: Generator) -> Candidate:
    """Drop an edge, or toggle a pair that a short walk joins, or toggle any pair."""
    choice = rng.random()
    u, v = rng.integers(candidate.n, size=2)
    if choice < _DROP_CHANCE and candidate.agree.any():
        edges = candidate.edges
        u, v = edges[rng.integers(len(edges))]
    elif choice < _DROP_CHANCE + _WALK_CHANCE and candidate.agree[u].any():
        v = u
        for _ in range(rng.integers(_SHORTEST_WALK, _LONGEST_WALK + 1)):
            v = rng.choice(np.flatnonzero(candidate.agree[v]))
    return candidate.toggled(u, v)


def _move_job(space: Space, candidate: Candidate, rng: Generator) -> Candidate:
    """Take a job away from its neighbours, and put it beside another job and most of that one's."""
    job, host = rng.integers(candidate.n, size=2)
    neighbours = candidate.agree[host] & (rng.random(candidate.n) < _INHERIT_CHANCE)
    neighbours[host] = True
    neighbours[job] = False  # last, since the host may be the job itself
    agree = candidate.agree.copy()
    agree[job] = agree[:, job] = neighbours
    return replace(candidate, agree=agree)


def _switch_clique(space: Space, candidate: Candidate, rng: Generator) -> Candidate:
    """Move a job to the other of the two cliques."""
    is_moved = np.arange(candidate.n) == rng.integers(candidate.n)
    is_opposite_job_0 = candidate.agree[0]
    return replace(candidate, agree=across(is_opposite_job_0 ^ is_moved))


def _change_time(space: Space, candidate: Candidate, rng: Generator) -> Candidate:
    """Nudge one operation's time, draw it anew, tie it with another, or push it to an end of the range."""
    machine = int(rng.integers(2))
    job = int(rng.integers(candidate.n))
    old = candidate.times[machine, job]
    any_time = rng.integers(space.min_time, space.max_time + 1)
    time_in_use = rng.choice(candidate.times.ravel())
    new = rng.choice(np.array([old - 1, old + 1, any_time, time_in_use, space.min_time, space.max_time]))
    return candidate.with_time(machine, job, int(np.clip(new, space.min_time, space.max_time)))


def simplifications(space: Space, candidate: Candidate) -> Iterator[Candidate]:
    """With fewer jobs, fewer agreements or smaller times, in that order.

    Each is strictly smaller than the candidate, so a chain of them ends. At least one job stays.
    """
    yield from _with_fewer_jobs(candidate)
    if space.any_graph:
        for u, v in candidate.edges:
            yield candidate.toggled(u, v)
    yield from _with_smaller_times(candidate, space.min_time)


def _with_fewer_jobs(candidate: Candidate) -> Iterator[Candidate]:
    jobs = np.arange(candidate.n)
    most_dropped = 2 if candidate.n <= _MOST_JOBS_TO_DROP_PAIRS else 1
    for count in range(1, min(most_dropped, candidate.n - 1) + 1):
        for dropped in itertools.combinations(jobs, count):
            yield candidate.among(np.delete(jobs, dropped))


def _with_smaller_times(candidate: Candidate, min_time: int) -> Iterator[Candidate]:
    """All times halved, which roughly keeps their proportions. Then each by itself, the boldest cut first."""
    halved = np.maximum(candidate.times // 2, min_time)
    if halved.sum() < candidate.times.sum():
        yield replace(candidate, times=halved)
    for machine, job in np.argwhere(candidate.times > min_time):
        old = int(candidate.times[machine, job])
        for time in sorted({min_time, (min_time + old) // 2, old - 1}):
            yield candidate.with_time(machine, job, time)
